import { listOf } from '../model/schema.js'
import { isMapping } from '../support/mapping.js'
import type { Draft } from './resolve.js'

// One slip should fail one rule. So while both are in use, a preset's rule leaves to another what that one counts.

type Yielding = (draft: Draft, other: Draft) => Draft

const itsFiles: Yielding = (draft, { keys }) => ({
  ...draft,
  ignored: [...draft.ignored, ...listOf(keys.include).filter((glob) => glob.endsWith('.java'))],
})

function lines({ source }: RegExp): Yielding {
  return (draft) => {
    const { keys, places } = draft
    if (places.unless && !places.unless.file.startsWith('presets/')) return draft
    return { ...draft, keys: { ...keys, unless: [keys.unless ?? [], source].flat().join('|') } }
  }
}

/** The nodes that one of the rule's own `utils` matches. */
function nodes(util: string): Yielding {
  return (draft) => {
    const { ast } = draft.keys
    if (!isMapping(ast) || !isMapping(ast.rule)) return draft
    return {
      ...draft,
      keys: { ...draft.keys, ast: { ...ast, rule: { ...ast.rule, not: { matches: util } } } },
    }
  }
}

// prettier-ignore
const OVERLAPS: readonly (readonly [rule: string, other: string, leaves: Yielding])[] = [
  ['shortcuts/lint-suppression', 'java/lint-suppression', itsFiles],
  ['shortcuts/empty-catch', 'java/empty-catch', itsFiles],
  ['complexity/long-function', 'react/long-component', nodes('in-component')],
  ['typescript/lint-suppression', 'nextjs/img-element', lines(/-line\s+@next\/next\/no-img-element\s*(?:$|\*\/|--)/)],
  ['typescript/lint-suppression', 'shortcuts/empty-catch', lines(/\bcatch\b.*\{\s*\}.*-line\s+no-empty\s*(?:$|\*\/|--)/)],
  ['python/lint-suppression', 'python/mutable-default', lines(/(?:noqa:\s?B006|disable=dangerous-default-value)\s*(?:#|$)/)],
  ['go/lint-suppression', 'go/context-todo', lines(/\bcontext\.TODO\(\).*nolint:contextcheck\s*(?:\/\/|$)/)],
  ['rust/lint-suppression', 'rust/dbg', lines(/\(clippy::dbg_macro\)/)],
  ['java/lint-suppression', 'java/print-stack-trace', lines(/\.printStackTrace\(\);\s*\/\/\s*NO(?:PMD|SONAR)/)],
]

export function withoutOverlaps(drafts: readonly Draft[]): Draft[] {
  return drafts.map((draft) =>
    OVERLAPS.reduce((now, [rule, name, leaves]) => {
      const other = rule === draft.name && draft.preset !== null && drafts.find((each) => each.name === name)
      return other ? leaves(now, other) : now
    }, draft),
  )
}
