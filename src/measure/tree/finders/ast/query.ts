import { Problem } from '../../../../support/problem.js'

/** A rule object as the user wrote it. ast-grep checks its shape. */
export type RuleObject = Record<string, unknown>

export interface Query {
  rule: unknown
  constraints?: unknown
  utils?: unknown
  transform?: unknown
}

const QUERY_KEYS = ['rule', 'constraints', 'utils', 'transform']
export const RELATIONS = ['has', 'inside', 'follows', 'precedes']

/** `where` starts an error: `ratchet.yml:3: "ast"`. */
export function queryOf(written: string | RuleObject, where: string): Query {
  if (typeof written === 'string') return { rule: { pattern: written } }
  if (!('rule' in written)) return { rule: written }
  const stray = Object.keys(written).find((key) => !QUERY_KEYS.includes(key))
  if (stray !== undefined) {
    throw new Problem(`${where} has "${stray}" beside "rule"; keep only ${QUERY_KEYS.join(', ')}`)
  }
  return { ...written, rule: written.rule }
}
