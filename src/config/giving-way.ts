import type { WayGiven } from '../model/preset-keys.js'
import { listOf } from '../support/collections.js'
import { isMapping } from '../support/mapping.js'
import type { Draft } from './resolve.js'

/** One slip should fail one rule. So a preset's rule leaves out what it `gives-way` on, while the other rule is in use. */
export function givingWay(drafts: readonly Draft[]): Draft[] {
  const originals = drafts.filter(({ keys }) => !drafts.some(({ name }) => name === keys['same-as']))
  return originals.map((draft) =>
    (draft.preset === null ? [] : (draft.keys['gives-way'] ?? [])).reduce((narrowed, way) => {
      const other = drafts.find(({ name }) => name === way.to)
      return other ? narrow(narrowed, way, other) : narrowed
    }, draft),
  )
}

function narrow(draft: Draft, { files, lines, nodes }: WayGiven, other: Draft): Draft {
  const keys = { ...draft.keys }
  const { unless } = draft.places
  // An `unless` that the user wrote stays as they wrote it.
  if (lines !== undefined && (!unless || unless.file.startsWith('presets/')))
    keys.unless = [...listOf(keys.unless), lines].join('|')
  if (nodes !== undefined && isMapping(keys.ast) && isMapping(keys.ast.rule))
    keys.ast = { ...keys.ast, rule: { ...keys.ast.rule, not: { matches: nodes } } }
  const theirs = files === undefined ? [] : listOf(other.keys.include).filter((glob) => glob.endsWith(files))
  return { ...draft, keys, ignored: [...draft.ignored, ...theirs] }
}
