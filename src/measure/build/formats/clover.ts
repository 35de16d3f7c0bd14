import { type Collector, coverageReader } from './coverage.js'
import { count, type Source, type Tally, tally } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { wrongFormat } from './refusal.js'
import { type Attributes, streamXml } from './xml.js'

const EXPECTED = 'a Clover report'
const METRICS = { lines: 'statements', branches: 'conditionals', functions: 'methods' } as const

/** A line on which PHPUnit says that a method starts. */
interface Method {
  line: number
  ran: Tally
  /** A statement is listed between it and the next method. */
  hasBody: boolean
}

interface OpenFile {
  source: Source
  total?: Tally
  detailed: boolean
  listed: { covered: number; total: number }
  methods: Method[]
}

/**
 * PHPUnit lists a line once, so a statement on a method's first line shows only in the file's totals.
 * They say how many there are and how many ran. Methods with no other statement are the first to hold one.
 */
function addHiddenStatements(
  { source, total, listed, methods }: OpenFile,
  { addedInVersion2 }: Collector,
): void {
  if (!total || total.total <= listed.total) return
  const left = { ran: total.covered - listed.covered, all: total.total - listed.total }
  if (left.ran < 0 || left.ran > left.all) return
  const likeliest = methods.sort((a, b) => Number(a.hasBody) - Number(b.hasBody))
  const ran = likeliest.filter((method) => method.ran.covered > 0)
  const idle = likeliest.filter((method) => method.ran.covered === 0)
  const covered = ran.splice(0, left.ran)
  const missed = [...idle, ...ran].slice(0, left.all - left.ran)
  for (const each of [source, addedInVersion2(source)]) {
    for (const { line } of covered) each.addLine(line, true)
    for (const { line } of missed) each.addLine(line, false)
  }
}

function parse(report: Report, collector: Collector): void {
  const { kind, overlaps, ran, cannotRecount } = collector
  const project: { total?: Tally; hasFiles: boolean } = { hasFiles: false }
  let file: OpenFile | undefined

  const totalOf = (metrics: Attributes): Tally | undefined => {
    const total = metrics[METRICS[kind]]
    return total === undefined ? undefined : tally(report, metrics[`covered${METRICS[kind]}`], total)
  }

  // Branches come from the totals alone: truecount is a number of runs to OpenClover and of branches to istanbul.
  const openLine = ({ num, type, name = '', signature = name, count: runs, crap }: Attributes): void => {
    if (file && kind === 'branches') overlaps.observe(file.source, Number(runs))
    if (!file || runs === undefined) return
    // Only PHPUnit writes `crap`. Other writers list such a line twice.
    if (kind === 'lines' && type === 'method' && crap !== undefined)
      file.methods.push({ line: count(report, num), ran: ran(runs), hasBody: false })
    if (kind !== (type === 'method' ? 'functions' : 'lines')) return
    const line = count(report, num)
    const own = ran(runs)
    if (kind === 'lines') file.source.addLine(line, own.covered > 0)
    else file.source.add(`${line}:${signature}`, own)
    file.detailed = true
    file.listed.covered += own.covered
    file.listed.total++
    const method = file.methods.at(-1)
    if (method) method.hasBody = true
  }

  streamXml(report, {
    expected: EXPECTED,
    cannotRecount,
    roots: ['coverage'],
    open(name, attributes, parents) {
      if (name === 'packages') throw wrongFormat(report, EXPECTED, 'it looks like Cobertura')
      // The other child, <testproject>, is the coverage of the tests themselves.
      if (parents[1] !== 'project' || file?.source.excluded) return
      if (name === 'line') openLine(attributes)
      else if (name === 'file') {
        const source = collector.source([attributes.path ?? attributes.name ?? ''])
        file = { source, detailed: false, listed: { covered: 0, total: 0 }, methods: [] }
        project.hasFiles = true
      } else if (name === 'metrics' && parents.at(-1) === 'file' && file) file.total = totalOf(attributes)
      else if (name === 'metrics' && parents.length === 2) project.total = totalOf(attributes)
    },
    close(name) {
      if (name !== 'file') return
      if (file?.total && !file.detailed) overlaps.add(file.source, null, file.total)
      else if (file) addHiddenStatements(file, collector)
      file = undefined
    },
  })
  if (project.total && !project.hasFiles) collector.addTotal(project.total)
}

export const read: Reader = coverageReader(parse)
