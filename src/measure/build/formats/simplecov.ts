import { isMapping, type Mapping } from '../../../support/mapping.js'
import { type Collector, coverageReader } from './coverage.js'
import { type Kind, repeatNumberer, type Source } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { isList, listOf, numberOf, objectOf, parseJson } from './json-document.js'
import { quote, wrongFormat } from './refusal.js'
import { type Span, unmeasuredSpans } from './simplecov-marks.js'

const EXPECTED = "SimpleCov's .resultset.json or coverage.json"
/** The result set's key for a branch or a method ends in its first line and column, and its last. */
const PLACE = /(\d+), ?\d+, ?(\d+), ?\d+\]$/

/** A result set keeps the suites of earlier runs. SimpleCov's own limit is a setting that it does not record. */
const STALE_HOURS = 6

/** A line, a branch or a method, with the number of its runs. */
type Item = [first: number, last: number, runs: unknown]

/** A result set has an entry for each suite, and coverage.json is one such entry. */
function filesOf(report: Report, { warn }: Collector): [path: string, file: Mapping, isRaw: boolean][] {
  let document = objectOf(parseJson(report, EXPECTED))
  const isRaw = objectOf(document.meta).simplecov_version === undefined
  // The gem simplecov-json writes a coverage.json too, which lists what a result set holds.
  const listed = listOf(document.files).map((file) => [objectOf(file).filename, objectOf(file).coverage])
  if (listed.length > 0) document = { listed: { coverage: Object.fromEntries(listed) as unknown } }
  const suites = isRaw ? Object.values(document).map(objectOf) : [document]
  if (suites.length === 0 || !suites.every(({ coverage }) => isMapping(coverage)))
    throw wrongFormat(report, EXPECTED)
  const newest = Math.max(...suites.map(({ timestamp }) => numberOf(timestamp)))
  const fresh = suites.filter(({ timestamp }) => !(numberOf(timestamp) < newest - STALE_HOURS * 3600))
  if (fresh.length < suites.length)
    warn(`suites that ran over ${STALE_HOURS} hours before its last do not count.`)
  return fresh.flatMap(({ coverage }) =>
    Object.entries(objectOf(coverage)).map(([path, entry]): [string, Mapping, boolean] => {
      // Before version 0.18, a file was only the list of its lines.
      const file = isList(entry) ? { lines: entry } : objectOf(entry)
      if (isList(file.lines) || (file.branches ?? file.methods)) return [path, file, isRaw]
      throw wrongFormat(report, EXPECTED, `${quote(path)} holds no coverage`)
    }),
  )
}

function itemsOf({ lines, branches, methods }: Mapping, kind: Kind): Item[] {
  if (kind === 'lines') return listOf(lines).map((runs, at) => [at + 1, at + 1, runs])
  const table = kind === 'branches' ? branches : methods
  if (isList(table))
    return table.map(objectOf).map((it) => [numberOf(it.start_line), numberOf(it.end_line), it.coverage])
  const groups = kind === 'branches' ? Object.values(objectOf(table)) : [table]
  return groups
    .flatMap((group) => Object.entries(objectOf(group)))
    .map(([key, runs]) => [Number(PLACE.exec(key)?.[1]), Number(PLACE.exec(key)?.[2]), runs])
}

function add(source: Source, file: Mapping, left: readonly Span[], { kind, ran }: Collector): void {
  const numbered = repeatNumberer()
  for (const [first, last, runs] of itemsOf(file, kind)) {
    // Only lines name a place in both of SimpleCov's files.
    const key = kind === 'lines' ? undefined : numbered(`${first}-${last}`)
    if (runs === null || runs === 'ignored' || left.some(([from, to]) => first <= to && last >= from))
      continue
    if (key === undefined) source.addLine(first, ran(runs).covered > 0)
    else source.add(key, ran(runs))
  }
}

export const read: Reader = (reports, options) => {
  const loaded = new Set<Source>()
  const guesses: [Source, () => void][] = []
  return coverageReader((report, collector) => {
    for (const [path, file, isRaw] of filesOf(report, collector)) {
      const source = collector.source([path])
      if (source.excluded) continue
      const own = isRaw ? options.locate(path, report.name) : null
      const left = own === null ? [] : unmeasuredSpans(options.textOf?.(own) ?? '', collector.kind)
      if (listOf(file.lines).some((runs) => numberOf(runs) > 0)) {
        loaded.add(source)
        add(source, file, left, collector)
      } else guesses.push([source, () => add(source, file, left, collector)])
    }
    // For a file that a suite never loaded, SimpleCov guesses what could run, and takes in each `end` and `else`.
    if (report === reports.at(-1))
      for (const [source, addGuess] of guesses) if (!loaded.has(source)) addGuess()
  })(reports, options)
}
