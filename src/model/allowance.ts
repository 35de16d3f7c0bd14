import { distance } from 'fastest-levenshtein'

/** Starts a comment that takes one finding out of the count. */
export const ALLOW_MARK = 'ratchet-allow:'

/** A source line as it was before an allowance was put on it. */
export function withoutAllowance(line: string): string {
  const at = line.indexOf(ALLOW_MARK)
  return at === -1 ? line : line.slice(0, at).replace(/(?:\{?\/\*+|\/\/+|<!--|--|#+|%+)\s*$/, '')
}

/** The keys of an excuse and an allowance, and what the users of other tools write for them. */
const KEYS = ['excuse', 'allow', 'ignore', 'disable'].map((word) => `ratchet-${word}`)
/** Two joined words, or two before a colon, so that prose has none. */
const KEY_LIKE =
  /(?<![a-z])r[a-z]{4,8}(?:[-_\u00ad\u2010-\u2015\u2212\uff0d][a-z]{3,9}|[ :]?[a-z]{3,9}(?=[*_`]*:))/gi

/** Splits a line at the first of those keys, even a misspelt one. */
export function keyIn(line: string): Record<'before' | 'key' | 'after', string> | undefined {
  for (const { 0: key, index } of line.matchAll(KEY_LIKE))
    if (KEYS.some((right) => distance(right, key.toLowerCase()) <= 2))
      return { before: line.slice(0, index), key, after: line.slice(index + key.length) }
  return undefined
}
