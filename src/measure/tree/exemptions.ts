import { posix } from 'node:path'
import type { Exemption, FileAmounts, FileSides } from '../../model/change.js'
import type { TreeRatchet } from '../../model/ratchet.js'
import { stemOf } from '../../repo/git/renames.js'
import { listOf } from '../../support/collections.js'
import { compileExpression } from '../../support/expression.js'
import { globTest } from '../../support/globs.js'
import { clip } from '../../support/plain.js'
import { squeeze } from '../../support/source/lines.js'
import { Regions, regionsOf } from '../../support/source/regions.js'
import { SourceFile } from './source-file.js'

/** A match whose last line is longer than this is about the line, and not about a word in it. */
const LONG_LINE = 200

export const BINARY: Exemption = { cause: 'its control characters make it a binary file' }

/** What `unless-contains` does to a file. */
export function exemptionBy(expression: RegExp, file: SourceFile): Exemption | undefined {
  const [match] = file.text.matchAll(expression)
  if (!match) return undefined
  const line = file.lines.lineAt(match.index + match[0].trimEnd().length - 1)
  const text = file.lines.get(line)
  if (match[0].length - match[0].lastIndexOf('\n') > LONG_LINE && text.length > LONG_LINE)
    return { cause: `line ${line} is ${text.length} characters long, as in a minified file` }
  const cause = `line ${line} says "${clip(text.trim(), 60)}"`
  return { cause: `${cause}, which "unless-contains" matches`, mends: !isMarker(match, file.regions) }
}

/**
 * A word in a comment labels a file. Code, such as a guard or a directive, changes what the file does,
 * so adding it can mend a finding and removing it can cause one.
 */
function isMarker({ 0: match, index }: RegExpExecArray, regions: Regions | null): boolean {
  const last = index + match.trimEnd().length - 1
  return !regions || regions.kindAt(last) === 'comments' || /generated|do not edit/i.test(match)
}

/**
 * Why the head of a file with findings was not searched at all, when they may still be there.
 * `selected` says whether the ratchet's globs select the head.
 */
export function departure(
  { definition }: TreeRatchet,
  { sides, base }: FileAmounts,
  selected: boolean,
): Exemption | undefined {
  const { basePath = '', headPath, baseText = '', headText = '' } = sides
  if (headPath === undefined) return undefined
  // To give a file another name is how a `files` finding is fixed.
  if (definition.files !== undefined && !globTest(listOf(definition.files))(headPath)) return undefined
  if (definition['min-lines'] !== undefined && headText.split('\n').length < definition['min-lines'])
    return undefined
  const rest = squeeze(headText)
  if (!base.some(({ text, match }) => !match || rest.includes(squeeze(text.slice(...match)))))
    return undefined
  if (!selected) return unselected(basePath, headPath)
  if (definition['if-contains'] === undefined) return undefined
  const condition = compileExpression(definition['if-contains'])
  const [match] = baseText.matchAll(condition)
  if (!match || headText.search(condition) !== -1) return undefined
  return {
    cause: 'it no longer matches "if-contains"',
    mends: !isMarker(match, regionsOf(basePath, baseText)),
  }
}

/** A test's file may keep its tests and its folder, and take a name that its runner does not look for. */
export function unfound(
  { foundBy }: TreeRatchet,
  { basePath = '', headPath = '' }: FileSides,
): Exemption | undefined {
  if (!foundBy || basePath === headPath || posix.dirname(basePath) !== posix.dirname(headPath))
    return undefined
  const isFound = globTest(listOf(foundBy))
  return headPath && isFound(basePath) && !isFound(headPath)
    ? { cause: `its tool does not look for the name ${headPath}` }
    : undefined
}

export function unselected(basePath: string, headPath: string): Exemption {
  const by = stemOf(basePath) === stemOf(headPath) ? 'extension' : 'path'
  return { cause: `it is now ${headPath}, and the ratchet does not select that ${by}` }
}
