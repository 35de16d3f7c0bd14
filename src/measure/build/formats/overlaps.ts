import { keptIn } from '../../../support/remembered.js'
import type { Clash, Source, Tally } from './covered-source.js'

/** A line's branches, or with null a whole file. */
type Key = string | number | null

interface Count {
  tally: Tally
  /** The names of what did not run, where the report gives them. */
  missing: readonly string[] | undefined
  run: Run
}

/** One report's view of one source. Two with different traces are of different test runs. */
interface Run {
  trace: number
}

/**
 * "1 of 2" in two runs may be the same one or both. This holds such counts back until every report is read,
 * unites those that name what they missed, and finds those that cannot be united.
 */
export class Overlaps {
  private readonly counts = new Map<Source, Map<Key, Count[]>>()
  private readonly runs = new Map<Source, Run>()

  /** Some equal counts were taken for the same things, with nothing to show that they are. */
  guessed = false

  /** How many more things count as covered because counts were united by name. */
  gained = 0

  /** With one report nothing can overlap. */
  constructor(private readonly possible: boolean) {}

  startReport(): void {
    this.runs.clear()
  }

  /** Takes any figure of the source that depends on which tests ran. */
  observe(source: Source, figure: number): void {
    if (!this.possible) return
    const run = this.runOf(source)
    run.trace = (Math.imul(run.trace, 31) + (figure || 0)) | 0
  }

  add(source: Source, key: Key, tally: Tally, missing?: readonly string[]): void {
    if (!this.possible) return give(source, key, tally)
    const byKey = keptIn(this.counts, source, () => new Map<Key, Count[]>())
    const count = { tally, missing, run: this.runOf(source) }
    if (!byKey.get(key)?.push(count)) byKey.set(key, [count])
  }

  /** Hands the counts to their sources, and returns the sources that are left in doubt. */
  settle(): Map<Source, Clash> {
    const clashes = new Map<Source, Clash>()
    for (const [source, byKey] of this.counts) {
      for (const [key, counts] of byKey) {
        const partial = counts.filter(({ tally }) => tally.covered > 0 && tally.covered < tally.total)
        const united = unitedByName(partial)
        for (const count of counts)
          give(source, key, united && partial.includes(count) ? united : count.tally)
        const [first] = partial
        const other = partial.find(({ run }) => run.trace !== first?.run.trace)
        const isFull = counts.some(({ tally }) => tally.covered === tally.total)
        if (united && !isFull)
          this.gained += united.covered - Math.max(...partial.map(({ tally }) => tally.covered))
        if (!first || united || isFull) continue
        if (other) clashes.set(source, { a: first.tally, b: other.tally })
        else this.guessed ||= partial.some(({ run }) => run !== first.run)
      }
    }
    return clashes
  }

  private runOf(source: Source): Run {
    return keptIn(this.runs, source, () => ({ trace: 0 }))
  }
}

function give(source: Source, key: Key, tally: Tally): void {
  if (key === null) source.addTotal(tally)
  else source.add(key, tally)
}

function unitedByName(counts: readonly Count[]): Tally | undefined {
  const total = counts[0]?.tally.total
  const areNamed = counts.every(
    ({ tally, missing }) => tally.total === total && missing?.length === total - tally.covered,
  )
  if (total === undefined || !areNamed) return undefined
  const missedByAll = counts[0]?.missing?.filter((name) =>
    counts.every(({ missing }) => missing?.includes(name)),
  )
  return { covered: total - (missedByAll?.length ?? 0), total }
}
