import type { MeasuredLines, Report } from './format.js'
import { LineHits } from './line-hits.js'
import { quote, refusal } from './refusal.js'

export type Kind = 'lines' | 'branches' | 'functions'

export interface Tally {
  readonly covered: number
  readonly total: number
}

/** It bounds the work that a damaged report can cause. */
const LONGEST_BLOCK = 100_000

const HIT: Tally = { covered: 1, total: 1 }
const MISS: Tally = { covered: 0, total: 1 }
const NOTHING: Tally = { covered: 0, total: 0 }

export function hit(count: number): Tally {
  return count > 0 ? HIT : MISS
}

export function tally(report: Report, covered: unknown, total: unknown): Tally {
  const [part, whole] = [count(report, covered), count(report, total)]
  if (part >= 0 && part <= whole) return { covered: part, total: whole }
  throw refusal(report, `it says that ${part} of ${whole} are covered`, 'write the report again')
}

export function count(report: Report, value: unknown): number {
  const number =
    typeof value === 'number' || (typeof value === 'string' && value !== '') ? Number(value) : NaN
  if (Number.isFinite(number)) return number
  const found = typeof value === 'string' ? `${quote(value)} stands` : 'there is no number'
  throw refusal(report, `${found} where a count belongs`, 'write the report again')
}

/** Numbers the repeats of a key, for functions and branches that share a name or a place. */
export function repeatNumberer(): (key: string) => string {
  let seen: Map<string, number> | undefined
  return (key) => {
    seen ??= new Map()
    const repeats = seen.get(key) ?? 0
    seen.set(key, repeats + 1)
    return repeats === 0 ? key : `${key}#${repeats}`
  }
}

/** Two counts of the same things, which do not say which of them ran. */
export interface Clash {
  a: Tally
  b: Tally
}

function clashes(a: Tally, b: Tally): boolean {
  if (a.total !== b.total) return true
  return a.covered !== b.covered && [a, b].every(({ covered, total }) => covered > 0 && covered < total)
}

export function sum(tallies: Iterable<Tally>): Tally {
  let [covered, total] = [0, 0]
  for (const each of tallies) {
    covered += each.covered
    total += each.total
  }
  return { covered, total }
}

/** One source file, as all reports together saw it. */
export class Source {
  private lineHits: LineHits | undefined
  /** All that is not a plain line: branches, functions and blocks. Most sources have none. */
  private tallies: Map<string | number, Tally> | undefined
  private clashing: (Clash & { key: string | number })[] | undefined
  private totals: Tally[] | undefined
  /** The first report in which its path is no file of the repository. */
  unmappedIn: Report | undefined
  /** For a report whose keys are blocks: the lines of each. */
  spanOf: ((key: string) => [first: number, last: number]) | undefined

  /** Nothing that an `excluded` one holds is looked at. */
  constructor(readonly excluded = false) {}

  addLine(line: number, ran: boolean): void {
    if (LineHits.canHold(line)) (this.lineHits ??= new LineHits()).add(line, ran)
    else this.add(line, hit(Number(ran)))
  }

  /** `key` names a branch, block or function in the same way in every report. */
  add(key: string | number, next: Tally): void {
    const known = this.tallies?.get(key)
    if (known !== undefined && clashes(known, next)) (this.clashing ??= []).push({ key, a: known, b: next })
    if (known === undefined || next.covered > known.covered)
      (this.tallies ??= new Map<string | number, Tally>()).set(key, next)
  }

  /** For a report that has only the totals. */
  addTotal(total: Tally): void {
    if (total.total > 0) (this.totals ??= []).push(total)
  }

  lines(): MeasuredLines | null {
    if (!this.lineHits && !this.tallies && this.totals) return null
    const ran = this.lineHits?.toMap() ?? new Map<number, boolean>()
    for (const [key, { covered, total }] of this.tallies ?? []) {
      const [first, last] = typeof key === 'number' ? [key, key] : (this.spanOf?.(key) ?? [1, 0])
      for (let line = first; total > 0 && line <= Math.min(last, first + LONGEST_BLOCK); line++)
        ran.set(line, covered > 0 || ran.get(line) === true)
    }
    return { ran, byBlock: this.spanOf !== undefined }
  }

  united(): Tally | Clash {
    // A third report that covers the whole line settles a clash between two others.
    const open = this.clashing?.find(
      ({ key, a, b }) => a.total !== b.total || this.tallies?.get(key)?.covered !== a.total,
    )
    if (open) return open
    const detailed = this.tallies
      ? sum([this.lineHits ?? NOTHING, sum(this.tallies.values())])
      : this.lineHits
    if (!this.totals) return detailed ?? NOTHING
    const all = detailed ? [detailed, ...this.totals] : this.totals
    const best = all.reduce((a, b) => (b.covered > a.covered ? b : a), all[0] ?? NOTHING)
    const other = all.find((each) => clashes(each, best))
    return other ? { a: other, b: best } : best
  }
}
