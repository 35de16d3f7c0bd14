import { sameName } from '../../model/ratchet.js'
import type { Facts } from '../../model/result.js'
import { attempt, Problem } from '../../support/problem.js'
import type { Notes } from './notes.js'

/** For a ratchet that two jobs measured differently on one commit. */
export function clashWarning(name: string, own: number, other: number): string {
  return (
    `Two jobs stored different values for ${name} on this commit, ${other} and ${own}, and whichever ends last becomes the base. ` +
    'Give each job of a matrix its own "context" or ratchet names, or measure this ratchet in one job with "only".'
  )
}

/** Warnings for the values that recording this run would replace in the commit's note. */
export async function clashesInNote(
  notes: Notes,
  sha: string,
  ratchets: readonly Facts[],
): Promise<string[]> {
  const read = await attempt(() => notes.valuesOf([sha], 'ours'))
  const stored = read instanceof Problem ? [] : (read.get(sha) ?? [])
  return ratchets.flatMap(({ name, value }) => {
    const other = stored.find((old) => sameName(old.name, name))?.value
    return value === null || other === undefined || other === value ? [] : [clashWarning(name, value, other)]
  })
}
