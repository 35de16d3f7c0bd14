import type { TreeRatchet } from '../../model/ratchet.js'
import { listOf } from '../../support/collections.js'
import type { PathTest } from '../../support/globs.js'
import { firstFew, plural } from '../../support/plain.js'
import { namesEnding } from '../../support/source/endings.js'
import { FINDERS } from './finders/index.js'
import { selectionOf } from './selection.js'

/** Source files that a glob for a whole folder would seem to guard. */
const SOURCE = /\.(?:kts?|swift|[ch](?:pp|xx)?|cc|hh|mm?|scala|dart|exs?|lua|vue|svelte|astro)$/

/** Tells the files that the globs of an `ast` ratchet name, and for whose language there is no grammar. */
export function lacksGrammar({ definition, preset }: TreeRatchet): PathTest | undefined {
  const { finder, include } = definition
  if (finder !== 'ast' || include === undefined) return undefined
  const selects = selectionOf({ ...definition, finder: undefined })
  const isMeant: PathTest = (path) =>
    (preset === null && SOURCE.test(path)) || namesEnding(listOf(include), path)
  return (path) => !FINDERS.ast.reach?.test(path) && selects(path) && isMeant(path)
}

/** What to say of the files that a ratchet has no grammar for, among these paths, and of those that it passed over. */
export function unsearchedWarnings(
  ratchet: TreeRatchet,
  files: readonly { path: string }[],
  passedOver: readonly string[] = [],
): string[] {
  const lacks = lacksGrammar(ratchet)
  const unknown = lacks ? files.map(({ path }) => path).filter(lacks) : []
  const warning = (paths: readonly string[], cause: string): string[] =>
    paths.length === 0
      ? []
      : [
          `It leaves out ${plural(paths.length, 'file')} ${cause}: ${firstFew(paths.toSorted(), 3)}. Use "exclude" to say that such files are not guarded.`,
        ]
  return [
    ...warning(unknown, 'whose language has no grammar here'),
    ...warning(passedOver, 'too large or too deeply nested to parse'),
  ]
}
