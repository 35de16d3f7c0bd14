import { isAbsolute } from '../locate.js'
import { type Collector, coverageReader } from './coverage.js'
import { count, hit, repeatNumberer, type Source, type Tally, tally } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { refusal, wrongFormat } from './refusal.js'
import { type Attributes, streamXml } from './xml.js'

const EXPECTED = 'a Cobertura report'

function parse(report: Report, collector: Collector): void {
  const { kind, overlaps, ran, cannotRecount } = collector
  const listed = { covered: 0, total: 0, hasExcluded: false }
  const folders: string[] = []
  let root: Attributes = {}
  let source: Source | undefined
  let className = ''
  let method = ''
  let numbered = repeatNumberer()

  const openClass = ({ filename, name = '' }: Attributes): void => {
    const path = filename ?? name
    const based = isAbsolute(path) ? [] : folders.map((folder) => `${folder}/${path}`)
    source = collector.source([...based, path], based.length === 1 ? based[0] : path)
    listed.hasExcluded ||= source.excluded
    className = name
    numbered = repeatNumberer()
  }

  const openLine = (line: Attributes, inMethod: boolean): void => {
    if (!inMethod && kind === 'lines') {
      listed.total++
      if (Number(line.hits) > 0) listed.covered++
    }
    if (!source || source.excluded) return
    // A method's lines repeat its class's, and istanbul lists the declaration there, which is no statement.
    if (inMethod) {
      if (kind === 'functions') source.add(method, ran(line.hits))
    } else if (kind === 'lines') source.addLine(count(report, line.number), ran(line.hits).covered > 0)
    else if (kind === 'branches') {
      const [, covered, total] = /\((\d+)\/(\d+)\)/.exec(line['condition-coverage'] ?? '') ?? []
      overlaps.observe(source, Number(line.hits))
      if (!total) return
      const taken = tally(report, covered, total)
      listed.total += taken.total
      listed.covered += taken.covered
      overlaps.add(
        source,
        numbered(`${className}:${line.number ?? ''}`),
        taken,
        line['missing-branches']?.split(','),
      )
    }
  }

  streamXml(report, {
    expected: EXPECTED,
    cannotRecount,
    roots: ['coverage'],
    open(name, attributes, parents) {
      if (name === 'line') openLine(attributes, parents.at(-2) === 'method')
      else if (name === 'class') openClass(attributes)
      // Equal counts for a line are not of the same branches when its conditions differ.
      else if (name === 'condition' && source) overlaps.observe(source, parseFloat(attributes.coverage ?? ''))
      else if (name === 'method' && kind === 'functions') {
        method = numbered(`${className}.${attributes.name ?? ''}${attributes.signature ?? ''}`)
        source?.add(method, hit(Number(attributes.hits ?? attributes['line-rate'])))
      } else if (name === 'coverage') root = attributes
      else if (name === 'project') throw wrongFormat(report, EXPECTED, 'it looks like Clover')
    },
    text(text, element) {
      if (element === 'source' && text.trim() !== '') folders.push(text.trim())
    },
  })
  const total = root[`${kind}-valid`]
  if (!source && total !== undefined) collector.addTotal(tally(report, root[`${kind}-covered`], total))
  else if (Number(total) > listed.total && (kind === 'lines' || !listed.hasExcluded)) {
    const stated = { covered: Number(root[`${kind}-covered`]), total: Number(total) }
    addUnlisted(report, collector, { stated, listed, roots: folders.length })
  }
}

/** Of two files with the same path under two roots, coverage.py lists one. Its totals have both. */
function addUnlisted(
  report: Report,
  { kind, isWhole, source, warn, addedInVersion2 }: Collector,
  { stated, listed, roots }: { stated: Tally; listed: Tally; roots: number },
): void {
  const rest = { covered: stated.covered - listed.covered, total: stated.total - listed.total }
  const counts = `its totals count ${stated.total} ${kind} but it lists ${listed.total}`
  if (roots < 2 || !(rest.covered >= 0 && rest.covered <= rest.total)) {
    warn(`${counts}, and only those count.`)
    return
  }
  const cause = `${counts}, because files with the same path under its ${roots} sources hide each other`
  const mend = 'measure from one folder above them, or write lcov'
  if (!isWhole) throw refusal(report, cause, mend)
  const unlisted = source(['(not listed)'])
  for (const each of [unlisted, addedInVersion2(unlisted)]) each.addTotal(rest)
  warn(`${cause}. The totals are used; to see every file, ${mend}.`)
}

export const read: Reader = coverageReader(parse)
