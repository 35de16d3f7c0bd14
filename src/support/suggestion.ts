import { distance } from 'fastest-levenshtein'

/** The end of an error message about a wrong word: the nearest valid one, or else all of them. */
export function suggestion(word: string, valid: readonly string[]): string {
  const gap = (other: string): number => distance(word.toLowerCase(), other.toLowerCase())
  const [nearest] = valid.toSorted((a, b) => gap(a) - gap(b))
  if (nearest === undefined) return 'there is none to choose from'
  if (gap(nearest) <= Math.max(2, word.length / 2) || valid.length > 12) return `did you mean "${nearest}"?`
  return `use one of ${valid.join(', ')}`
}
