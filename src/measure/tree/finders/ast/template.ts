import { isMapping } from '../../../../support/mapping.js'
import { Problem } from '../../../../support/problem.js'
import type { Query } from './query.js'

const VARIABLE = /\$(?:\$\$)?[A-Z][A-Z\d_]*/g
/** `$$$` and `$_` match code without capturing it. */
const NAMELESS = /\$\$\$(?![A-Z])|\$_/

/** The metavariables in a text, by their spelling: `$A`, `$$$REST`. */
export function variablesIn(text: string): string[] {
  return text.match(VARIABLE) ?? []
}

/** The rule's own pattern, where that spells out the whole of a match. */
export function wholePattern({ rule }: Query): string | undefined {
  const pattern = isMapping(rule) ? rule.pattern : undefined
  return typeof pattern === 'string' && !NAMELESS.test(pattern) ? pattern.trim() : undefined
}

/** A metavariable that nothing captures would be written into the source as it stands. */
export function strayVariable(fix: string, query: Query): string | undefined {
  if (/\$\$\$(?![A-Z])/.test(fix))
    return 'has $$$, which captures nothing; name it on both sides, as in $$$ARGS'
  const bare = (variable: string): string => variable.replace(/^\$+/, '')
  const derived = isMapping(query.transform) ? Object.keys(query.transform) : []
  const known = [...variablesIn(JSON.stringify(query)).map(bare), ...derived]
  const stray = variablesIn(fix).find((variable) => !known.includes(bare(variable)))
  return stray && `has ${stray}, which "ast" does not capture; spell it as the pattern does`
}

export interface Site {
  /** The matched code. */
  text: string
  /** Of the line that it starts on. */
  indent: string
  captures: ReadonlyMap<string, string>
}

/** The fix for one match. A pattern also matches code with more in it, such as a second declarator, `async` or a comment. */
export function filledIn(
  fix: string,
  pattern: string | undefined,
  { text, indent, captures }: Site,
): string | Problem {
  const fill = (template: string): string =>
    template.replace(VARIABLE, (variable) => captures.get(variable) ?? variable)
  const words = (code: string): number => code.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0
  if (pattern !== undefined && words(text) > words(fill(pattern)))
    return new Problem('the match holds more than the pattern names, which the fix would delete')
  const filled = fill(fix.replace(/\n(?=.)/g, `\n${indent}`))
  const losesEnd = text.endsWith(';') && /[^;}\s]$/.test(filled)
  return losesEnd ? `${filled};` : filled
}
