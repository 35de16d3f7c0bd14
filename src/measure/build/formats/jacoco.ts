import { type Collector, coverageReader } from './coverage.js'
import { count, hit, type Source, type Tally, tally } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { type Attributes, streamXml } from './xml.js'

const COUNTERS = { lines: 'LINE', branches: 'BRANCH', functions: 'METHOD' } as const

function parse(report: Report, collector: Collector): void {
  const { kind, overlaps, cannotRecount } = collector
  const groups: string[] = []
  let folder = ''
  let source: Source | undefined
  let className = ''
  let method = ''
  let sourceIsCounted = false
  let reportIsCounted = false

  const openSource = (file: string): void => {
    const path = folder === '' ? file : `${folder}/${file}`
    // The groups of an aggregate report are modules, which may each have a file of this name.
    const inModule = [...groups, path].join('/')
    source = collector.source([path], inModule)
    sourceIsCounted = false
  }

  const add = (key: string | number, part: Tally): void => {
    if (part.total > 0 && source && kind === 'branches') overlaps.add(source, key, part)
    else if (kind === 'lines' && typeof key === 'number') source?.addLine(key, part.covered > 0)
    else if (part.total > 0) source?.add(key, part)
    sourceIsCounted = reportIsCounted = true
  }

  const counter = (covered: string | undefined, missed: string | undefined): Tally =>
    tally(report, covered ?? 0, count(report, covered ?? 0) + count(report, missed ?? 0))

  const openCounter = ({ covered, missed }: Attributes, parent: string | undefined): void => {
    if (parent === 'method' && kind === 'functions') add(method, counter(covered, missed))
    else if (parent === 'report' && !reportIsCounted) collector.addTotal(counter(covered, missed))
    else if (parent === 'sourcefile' && kind !== 'functions' && !sourceIsCounted) {
      source?.addTotal(counter(covered, missed))
      reportIsCounted = true
    }
  }

  streamXml(report, {
    expected: 'a JaCoCo XML report',
    cannotRecount,
    roots: ['report'],
    open(element, attributes, parents) {
      const { name = '' } = attributes
      const isInSource = element === 'line' || parents.at(-1) === 'method' || parents.at(-1) === 'sourcefile'
      if (isInSource && source?.excluded) reportIsCounted = true
      else if (element === 'line' && kind !== 'functions') {
        const { nr, ci = 0, cb, mb } = attributes
        if (source && kind === 'branches') overlaps.observe(source, Number(ci))
        add(count(report, nr), kind === 'lines' ? hit(count(report, ci)) : counter(cb, mb))
      } else if (element === 'counter' && attributes.type === COUNTERS[kind])
        openCounter(attributes, parents.at(-1))
      else if (element === 'method') method = `${className}.${name}${attributes.desc ?? ''}`
      else if (element === 'sourcefile') openSource(name)
      else if (element === 'package') folder = name
      else if (element === 'group') groups.push(name)
      else if (element === 'class' && kind === 'functions') {
        className = name
        openSource(attributes.sourcefilename ?? name)
      }
    },
    close(element) {
      if (element === 'group') groups.pop()
    },
  })
}

export const read: Reader = coverageReader(parse)
