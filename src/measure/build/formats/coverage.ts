import { normalisePath } from '../locate.js'
import type { Reader, ReadOptions, Report } from './format.js'
import { namesOf, quote, refusal } from './refusal.js'

export type Kind = 'lines' | 'branches' | 'functions'

export interface Tally {
  readonly covered: number
  readonly total: number
}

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
  const seen = new Map<string, number>()
  return (key) => {
    const repeats = seen.get(key) ?? 0
    seen.set(key, repeats + 1)
    return repeats === 0 ? key : `${key}#${repeats}`
  }
}

/** Two counts of the same things, which do not say which of them ran. */
interface Clash {
  a: Tally
  b: Tally
}

function clashes(a: Tally, b: Tally): boolean {
  if (a.total !== b.total) return true
  return a.covered !== b.covered && [a, b].every(({ covered, total }) => covered > 0 && covered < total)
}

function sum(tallies: Iterable<Tally>): Tally {
  let [covered, total] = [0, 0]
  for (const each of tallies) {
    covered += each.covered
    total += each.total
  }
  return { covered, total }
}

/** One source file, as all reports together saw it. */
export class Source {
  private readonly parts = new Map<string | number, Tally>()
  private readonly clashing: (Clash & { key: string | number })[] = []
  private readonly totals: Tally[] = []

  /** `key` names a line, branch, block or function in the same way in every report. */
  add(key: string | number, next: Tally): void {
    const known = this.parts.get(key)
    if (known !== undefined && clashes(known, next)) this.clashing.push({ key, a: known, b: next })
    if (known === undefined || next.covered > known.covered) this.parts.set(key, next)
  }

  /** For a report that has only the totals. */
  addTotal(total: Tally): void {
    if (total.total > 0) this.totals.push(total)
  }

  united(): Tally | Clash {
    // A third report that covers the whole part settles a clash between two others.
    const open = this.clashing.find(
      ({ key, a, b }) => a.total !== b.total || this.parts.get(key)?.covered !== a.total,
    )
    if (open) return open
    const all = this.parts.size > 0 ? [sum(this.parts.values()), ...this.totals] : this.totals
    const best = all.reduce((a, b) => (b.covered > a.covered ? b : a), all[0] ?? NOTHING)
    const other = all.find((each) => clashes(each, best))
    return other ? { a: other, b: best } : best
  }
}

export interface Collector {
  kind: Kind
  /** Whether the report is a command's output, which may hold other text too. */
  printed: boolean
  /** The first of the paths that is in the repository names the source, else `fallback` does. */
  source: (paths: readonly string[], fallback?: string) => Source
  /** For a report that names no source file. */
  addTotal: (total: Tally) => void
}

export function coverageReader(parse: (report: Report, collector: Collector) => void): Reader {
  return (reports, options) => {
    const kind = options.metric === 'branches' || options.metric === 'functions' ? options.metric : 'lines'
    const { covered, total } = collect(reports, options, kind, parse)
    if (total === 0) {
      const mend =
        kind === 'lines'
          ? 'check that the tests ran with coverage on'
          : 'have the tool record them, or choose another "metric"'
      throw refusal(namesOf(reports), `no ${kind} are recorded`, mend)
    }
    const quantity =
      options.metric === 'uncovered'
        ? { value: total - covered, unit: '' }
        : { value: (covered / total) * 100, unit: '%' }
    return { kind: 'number', quantity }
  }
}

function collect(
  reports: readonly Report[],
  { locate, isAmbiguous, exitCode }: ReadOptions,
  kind: Kind,
  parse: (report: Report, collector: Collector) => void,
): Tally {
  const sources = new Map<string, Source>()
  const project = new Source()
  const unmapped = new Map<string, Report>()
  for (const report of reports) {
    const source: Collector['source'] = (paths, fallback = paths[0] ?? '') => {
      const located = paths.reduce<string | null>((found, path) => found ?? locate(path, report.name), null)
      const name = located ?? normalisePath(fallback)
      const first = unmapped.get(name) ?? report
      if (located === null) unmapped.set(name, first)
      if (located === null && first !== report && isAmbiguous(name)) {
        throw refusal(
          namesOf([first, report]),
          `both name ${quote(name)}, which several files here could be, so they can be neither united nor added`,
          "keep each report in its package's folder, or have the tool write paths from the repository's root",
        )
      }
      const known = sources.get(name) ?? new Source()
      sources.set(name, known)
      return known
    }
    parse(report, { kind, printed: exitCode !== null, source, addTotal: (total) => project.addTotal(total) })
  }
  const settle = (name: string, source: Source): Tally => {
    const united = source.united()
    if ('total' in united) return united
    const counts = [united.a, united.b].map(({ covered, total }) => `${covered} of ${total}`).join(' and ')
    throw refusal(
      namesOf(reports),
      `the ${kind} of ${name} are counted twice (${counts}) with only totals to go by, so they cannot be united`,
      'merge the runs with the coverage tool first, or use a detailed format such as lcov',
    )
  }
  project.addTotal(sum(Array.from(sources, ([name, source]) => settle(quote(name), source))))
  return settle('the project', project)
}
