import type { Quantity } from '../../../support/quantity.js'
import { keptIn } from '../../../support/remembered.js'
import { normalisePath } from '../locate.js'
import { type Clash, count, hit, type Kind, Source, sum, type Tally } from './covered-source.js'
import type { Contents, Coverage, CoveredFile, Reader, ReadOptions, Report } from './format.js'
import { Overlaps } from './overlaps.js'
import { namesOf, quote, refusal } from './refusal.js'

export const DETAILED = 'have the tool write a detailed report, such as lcov'

export interface Collector {
  kind: Kind
  /** Whether the report is a command's output, which may hold other text too. */
  printed: boolean
  /** The first of the paths that is in the repository names the source, else `fallback` does. */
  source: (paths: readonly string[], fallback?: string) => Source
  /** For a report that names no source file. */
  addTotal: (total: Tally) => void
  /** For counts that do not say which of their things ran. */
  overlaps: Overlaps
  /** Whether a number of runs is above 0. */
  ran: (runs: unknown) => Tally
  /** The value comes from this report alone, and from all of it. */
  isWhole: boolean
  /** A source's twin, to be given the lines that version 1 of the reader did not count. */
  addedInVersion2: (source: Source) => Source
  /** Says that nobody can tell what version 1 counted in this report. */
  cannotRecount: () => void
  warn: (warning: string) => void
}

export function coverageReader(parse: (report: Report, collector: Collector) => void): Reader {
  return (reports, options) => {
    const kind = options.metric === 'branches' || options.metric === 'functions' ? options.metric : 'lines'
    const { coverage, warnings, added } = collect(reports, options, kind, parse)
    const { covered, total } = coverage
    if (total === 0) {
      const mend =
        kind === 'lines'
          ? 'check that the tests ran with coverage on'
          : 'have the tool record them, or choose another "metric"'
      throw refusal(namesOf(reports), `no ${kind} are recorded`, mend)
    }
    const quantityOf = (tally: Tally): Quantity =>
      options.metric === 'uncovered'
        ? { value: tally.total - tally.covered, unit: '' }
        : { value: (tally.covered / tally.total) * 100, unit: '%' }
    const byVersion1 = (): Contents | null =>
      added && added.total < total
        ? {
            kind: 'number',
            quantity: quantityOf({ covered: covered - added.covered, total: total - added.total }),
          }
        : null
    return {
      kind: 'number',
      quantity: quantityOf(coverage),
      coverage,
      warnings: warnings.length > 0 ? warnings : undefined,
      countedBy: added?.covered === 0 && added.total === 0 ? undefined : byVersion1,
    }
  }
}

interface Collected {
  coverage: Coverage
  warnings: string[]
  /** What the sums hold beyond those of version 1 of the reader. Null where that cannot be told. */
  added: Tally | null
}

/** The selected source files of all reports. */
class Sources {
  readonly byPath = new Map<string, Source>()
  firstExcluded: string | undefined

  constructor(private readonly options: ReadOptions) {}

  /** The source at the first of these paths that is a file of the repository, or else at `fallback`. */
  named(paths: readonly string[], fallback: string, report: Report): Source {
    const { locate, isAmbiguous, selects } = this.options
    // Spaces at its ends are padding, unless a file has them in its name.
    const spellings = paths.flatMap((path) => [path, path.trim()])
    const located = spellings.reduce<string | null>((found, path) => found ?? locate(path, report.name), null)
    const name = located ?? normalisePath(fallback.trim())
    if (selects?.(name) === false) {
      this.firstExcluded ??= name
      return new Source(true)
    }
    const known = keptIn(this.byPath, name, () => new Source())
    if (located !== null) return known
    const first = (known.unmappedIn ??= report)
    if (first !== report && isAmbiguous(name)) {
      throw refusal(
        namesOf([first, report]),
        `both name ${quote(name)}, which several files here could be, so they can be neither united nor added`,
        "keep each report in its package's folder, or have the tool write paths from the repository's root",
      )
    }
    return known
  }
}

function collect(
  reports: readonly Report[],
  options: ReadOptions,
  kind: Kind,
  parse: (report: Report, collector: Collector) => void,
): Collected {
  const { exitCode, selects } = options
  const warnings: string[] = []
  const twins = new Map<Source, Source>()
  const sources = new Sources(options)
  const project = new Source()
  const left: { hasTotals?: boolean; isUnknown?: boolean } = {}
  const overlaps = new Overlaps(reports.length > 1)
  for (const report of reports) {
    overlaps.startReport()
    const source: Collector['source'] = (paths, fallback = paths[0] ?? '') =>
      sources.named(paths, fallback, report)
    const addTotal = (total: Tally): void => {
      if (selects)
        throw refusal(
          report,
          'it has only totals, so "include" and "exclude" have no file to select',
          DETAILED,
        )
      left.hasTotals = true
      project.addTotal(total)
    }
    parse(report, {
      kind,
      printed: exitCode !== null,
      source,
      addTotal,
      overlaps,
      // V8's coverage can come out as NaN, which JSON spells null. Its writers take that for not run.
      ran: (runs) => hit(runs === 'NaN' || runs === null ? 0 : count(report, runs)),
      isWhole: reports.length === 1 && !selects,
      addedInVersion2: (own) => keptIn(twins, own, () => new Source()),
      cannotRecount: () => (left.isUnknown = true),
      warn: (warning) => warnings.push(`${report.name}: ${warning}`),
    })
  }
  const clashes = overlaps.settle()
  if (overlaps.guessed && reports.some(({ text }) => text !== reports[0]?.text))
    warnings.push(
      `${namesOf(reports).name}: some ${kind} have equal counts in several reports, which do not say which ran. They count once, so the value may be too low. Merge the runs with the coverage tool, or use lcov.`,
    )
  if (sources.byPath.size === 0 && sources.firstExcluded !== undefined) {
    const cause = `"include" and "exclude" select none of its files (one is ${quote(sources.firstExcluded)})`
    throw refusal(namesOf(reports), cause, "mend the globs, which start from the repository's root")
  }
  const settle = (source: Source, path?: string): Tally => {
    const united = clashes.get(source) ?? source.united()
    if ('total' in united) return united
    throw countedTwice(reports, `the ${kind} of ${path === undefined ? 'the project' : quote(path)}`, united)
  }
  const files: CoveredFile[] = []
  sources.byPath.forEach((source, path) => {
    const { covered, total } = settle(source, path)
    files.push({
      path,
      foreign: source.unmappedIn !== undefined,
      covered,
      total,
      source: kind === 'lines' ? source : null,
    })
  })
  project.addTotal(sum(files))
  return {
    coverage: { ...settle(project), files: left.hasTotals ? null : files },
    warnings,
    added: left.isUnknown
      ? null
      : sum([{ covered: overlaps.gained, total: 0 }, ...Array.from(twins.values(), (twin) => settle(twin))]),
  }
}

function countedTwice(reports: readonly Report[], what: string, { a, b }: Clash): Error {
  const counts = [a, b].map(({ covered, total }) => `${covered} of ${total}`).join(' and ')
  return refusal(
    namesOf(reports),
    `${what} are counted twice (${counts}) with only totals to go by, so they cannot be united`,
    'merge the runs with the coverage tool first, or use a detailed format such as lcov',
  )
}
