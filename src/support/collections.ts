export type Some<T> = [T, ...T[]]

/** Each item under every one of its keys. */
export function indexBy<T, Key>(items: Iterable<T>, keysOf: (item: T) => Key[]): Map<Key, Some<T>> {
  const index = new Map<Key, Some<T>>()
  for (const item of items) {
    for (const key of keysOf(item)) if (!index.get(key)?.push(item)) index.set(key, [item])
  }
  return index
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, Some<T>> {
  const groups = new Map<Key, Some<T>>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return groups
}

/** Cuts a list wherever an item does not join the one before it. */
export function runsOf<T>(items: readonly T[], joins: (last: T, next: T) => boolean): Some<T>[] {
  const runs: Some<T>[] = []
  for (const item of items) {
    const run = runs.at(-1)
    if (run && joins(run.at(-1) ?? run[0], item)) run.push(item)
    else runs.push([item])
  }
  return runs
}

/** `map` for work that must not overlap, such as requests that share a rate limit. */
export async function inTurn<T, Mapped>(
  items: Iterable<T>,
  map: (item: T) => Promise<Mapped>,
): Promise<Mapped[]> {
  const mapped: Mapped[] = []
  for (const item of items) mapped.push(await map(item))
  return mapped
}

export function keysOf<T extends object>(table: T): (keyof T & string)[] {
  return Object.keys(table) as (keyof T & string)[]
}

/** A key that takes a list takes a single value too. */
export function listOf<T>(value: T | T[] | undefined): T[] {
  if (value === undefined) return []
  return Array.isArray(value) ? value : [value]
}
