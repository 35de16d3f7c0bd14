import type { BaseSource } from '../../model/result.js'
import type { Found, KnownTotals, Stored } from '../../model/stored.js'
import { LIMITS } from '../../support/limits.js'
import { attempt, Problem } from '../../support/problem.js'

/** The values that are one commit's own, by lower-case name. */
export interface Snapshot {
  sha: string
  values: Map<string, Stored>
}

export interface Store {
  from: BaseSource
  /** Another tool's values, read only where we have none. */
  foreign?: boolean
  /** The commit, then its first parents, each fetched only when asked for. Throws a `Problem` when it cannot read. */
  walk: (sha: string) => AsyncIterable<Snapshot> | Iterable<Snapshot>
}

export function named(name: string): (values: Snapshot['values']) => Stored[] {
  return (values) => [values.get(name.toLowerCase()) ?? []].flat()
}

/**
 * The nearest commit that has values which `select` wants. Between equally near stores the first wins.
 * A store that cannot be read is an error, unless another has the commit's own value.
 */
export async function findStored(
  stores: readonly Store[],
  start: { sha: string; inherits: boolean },
  select: (values: Snapshot['values']) => Stored[],
): Promise<Found | null> {
  let nearest: Found | null = null
  let trouble: Problem | undefined
  for (const store of stores) {
    if (store.foreign && (nearest ?? trouble)) continue
    const reach: number = nearest?.distance ?? (start.inherits ? LIMITS.ancestors : 1)
    const found = await attempt(() => search(store, start.sha, reach, select))
    if (found instanceof Problem) trouble ??= found
    else nearest = found ?? nearest
  }
  if (trouble && nearest?.distance !== 0) throw trouble
  return nearest
}

/** The tree totals of that very commit. What cannot be read is recounted. */
export function totalsIn(store: Store, sha: string): KnownTotals {
  return {
    from: store.from,
    async get(name, fingerprint) {
      const found = await attempt(() => search(store, sha, 1, named(name)))
      const stored = found instanceof Problem ? undefined : found?.values[0]
      return stored?.fingerprint === fingerprint && Number.isInteger(stored.value) ? stored.value : undefined
    },
  }
}

async function search(
  store: Store,
  start: string,
  reach: number,
  select: (values: Snapshot['values']) => Stored[],
): Promise<Found | null> {
  if (reach === 0) return null
  let distance = 0
  for await (const { sha, values: all } of store.walk(start)) {
    const values = select(all)
    if (values.length > 0) return { from: store.from, sha, distance, values }
    if (++distance === reach) break
  }
  return null
}
