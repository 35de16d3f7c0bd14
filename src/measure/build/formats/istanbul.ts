import { isMapping, type Mapping } from '../../../support/mapping.js'
import { type Collector, coverageReader } from './coverage.js'
import { count, repeatNumberer, type Source, type Tally, tally } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { listOf, numberOf, objectOf, parseJson } from './json-document.js'
import { quote, wrongFormat } from './refusal.js'

const EXPECTED = "istanbul's coverage-summary.json or coverage-final.json"

function parse(report: Report, collector: Collector): void {
  const document = parseJson(report, EXPECTED)
  if (!isMapping(document)) throw wrongFormat(report, EXPECTED)
  const entries = Object.entries(document)
  for (const [path, entry] of entries) {
    // Some versions of Jest wrap each file in `data`.
    const file = objectOf(objectOf(entry).data ?? entry)
    if (isMapping(file.statementMap) && isMapping(file.s)) {
      addDetails(report, file, collector, collector.source([path]))
    } else if (!isMapping(file.lines)) throw wrongFormat(report, EXPECTED, `${quote(path)} holds no coverage`)
    else if (path !== 'total') addSummary(report, file, collector, collector.source([path]))
    else if (entries.length === 1) collector.addTotal(summary(report, file[collector.kind]))
  }
}

function summary(report: Report, totals: unknown): Tally {
  return isMapping(totals) ? tally(report, totals.covered, totals.total) : { covered: 0, total: 0 }
}

function addSummary(report: Report, file: Mapping, { kind, overlaps }: Collector, source: Source): void {
  if (source.excluded) return
  for (const each of ['lines', 'statements', 'branches', 'functions'])
    overlaps.observe(source, numberOf(objectOf(file[each]).covered))
  overlaps.add(source, null, summary(report, file[kind]))
}

function addDetails(report: Report, file: Mapping, { kind, ran }: Collector, source: Source): void {
  if (source.excluded) return
  if (kind === 'lines') {
    // As in istanbul's own summary, a line is covered when any statement that starts on it ran.
    const runs = objectOf(file.s)
    for (const [id, range] of Object.entries(objectOf(file.statementMap))) {
      source.addLine(count(report, objectOf(objectOf(range).start).line), ran(runs[id]).covered > 0)
    }
    return
  }
  const numbered = repeatNumberer()
  const runs = objectOf(kind === 'functions' ? file.f : file.b)
  // Places are the keys because two runs of V8's coverage number the same function differently.
  for (const [id, item] of Object.entries(objectOf(kind === 'functions' ? file.fnMap : file.branchMap))) {
    const { line, column } = objectOf(objectOf(objectOf(item).loc).start)
    const place = numbered(`${numberOf(line)}:${numberOf(column)}`)
    const arms = kind === 'functions' ? [runs[id]] : listOf(runs[id])
    arms.forEach((taken, arm) => source.add(`${place}/${arm}`, ran(taken ?? 0)))
  }
}

export const read: Reader = coverageReader(parse)
