import { Lines } from '../../../support/source/lines.js'
import { type Collector, coverageReader } from './coverage.js'
import { hit, type Kind, repeatNumberer, type Source, type Tally, tally } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { refuseCrash, withLineFeeds } from './log.js'
import { FINISH_WRITING, quote, refusal, wrongFormat } from './refusal.js'

const TOTALS: Readonly<Record<Kind, readonly [covered: string, total: string]>> = {
  lines: ['LH', 'LF'],
  branches: ['BRH', 'BRF'],
  functions: ['FNH', 'FNF'],
}

const [D, A, COLON, COMMA, ZERO, LINE_FEED] = [68, 65, 58, 44, 48, 10]

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9
}

/** What lies between `SF:` and `end_of_record`. */
class Section {
  private detailed = false
  /** The first line with NaN for a count. */
  private uncounted: (() => Error) | undefined
  private readonly totals: { covered?: string; total?: string } = {}
  private readonly declared = repeatNumberer()
  private readonly called = repeatNumberer()
  private leaders: Map<string, string> | undefined

  constructor(
    private readonly source: Source,
    private readonly kind: Kind,
  ) {}

  /**
   * Takes the run of plain `DA:LINE,COUNT` lines that starts at an offset, and returns where it ends. Nearly all of a
   * report is such lines, and to cut each out as a string takes ten times as long.
   */
  takePlainLines(text: string, from: number): number {
    const counts = this.kind === 'lines' && !this.source.excluded
    for (let start = from; ;) {
      if (
        text.charCodeAt(start) !== D ||
        text.charCodeAt(start + 1) !== A ||
        text.charCodeAt(start + 2) !== COLON
      )
        return start
      let at = start + 3
      let line = 0
      for (; isDigit(text.charCodeAt(at)); at++) line = 10 * line + text.charCodeAt(at) - ZERO
      if (at === start + 3 || text.charCodeAt(at++) !== COMMA || !isDigit(text.charCodeAt(at))) return start
      let ran = false
      for (; isDigit(text.charCodeAt(at)); at++) ran ||= text.charCodeAt(at) !== ZERO
      if (text.charCodeAt(at) !== LINE_FEED) return start
      if (counts) this.addLine(line, ran)
      start = at + 1
    }
  }

  /** False when the fields are not what the tag calls for. */
  take(tag: string, fields: string): boolean {
    if (this.source.excluded) return true
    const [covered, total] = TOTALS[this.kind]
    if (tag === covered || tag === total) this.totals[tag === total ? 'total' : 'covered'] = fields
    if (this.kind === 'lines') return tag !== 'DA' || this.line(fields)
    if (this.kind === 'branches') return tag !== 'BRDA' || this.branch(fields)
    return !['FN', 'FNDA', 'FNL', 'FNA'].includes(tag) || this.function(tag, fields)
  }

  /** V8's coverage can come out as NaN, which its writers take for not run. A line's count needs their totals to vouch for it. */
  takeUncounted(tag: string, fields: string, otherwise: () => Error): boolean {
    const mended = fields.replace(/(?<=^|,)(?:NaN|undefined|null)(?=,|$)/g, '0')
    if (tag === 'DA') this.uncounted ??= otherwise
    return mended !== fields && this.take(tag, mended)
  }

  close(report: Report): void {
    const { covered, total } = this.totals
    if (this.uncounted && covered === undefined) throw this.uncounted()
    if (!this.detailed && total !== undefined) this.source.addTotal(tally(report, covered ?? 0, total))
  }

  /** Converters pass on gcov's marks: five signs for a line that never ran, and a star for one that ran in part. */
  private line(fields: string): boolean {
    const match = /^(\d+), ?(?:(-?\d[\d.eE+]*)\*?|[#=$%]{5})(?:,|$)/.exec(fields)
    return match !== null && this.addLine(Number(match[1]), Number(match[2]) > 0)
  }

  /** The branch between the block and the count may be an expression with commas in it. */
  private branch(fields: string): boolean {
    const last = fields.lastIndexOf(',')
    const taken = fields.slice(last + 1)
    if (!/^\d+,[^,]*,/.test(fields) || !/^(?:-|-?\d[\d.eE+]*)$/.test(taken)) return false
    const unreachable = /^\d+,[ef]*U/.test(fields)
    return unreachable || this.add(fields.slice(0, last), hit(Number(taken)))
  }

  /** Since lcov 2.2, FNL gives a function's place and each FNA one of its names. */
  private function(tag: string, fields: string): boolean {
    const [, first, rest] = /^(-?\d[\d.eE+]*),(.*)$/.exec(fields) ?? []
    if (first === undefined || rest === undefined) return false
    if (tag === 'FN') return this.add(this.declared(rest.replace(/^\d+,/, '')), hit(0))
    if (tag === 'FNDA') return this.add(this.called(rest), hit(Number(first)))
    if (tag === 'FNL') (this.leaders ??= new Map()).set(first, this.declared(`@${rest}`))
    const leader = this.leaders?.get(first)
    return leader !== undefined && this.add(leader, hit(tag === 'FNA' ? parseFloat(rest) : 0))
  }

  private addLine(line: number, ran: boolean): true {
    this.source.addLine(line, ran)
    this.detailed = true
    return true
  }

  private add(key: string, covered: Tally): true {
    this.source.add(key, covered)
    this.detailed = true
    return true
  }
}

function parse(report: Report, collector: Collector): void {
  const text = withLineFeeds(report.text)
  const state: { section?: Section; sections: number } = { sections: 0 }
  /** Lines are counted only for an error. */
  const numberAt = (offset: number): number => new Lines(text.slice(0, offset)).count
  const isLast = (start: number, line: string): boolean => text.slice(start).trim() === line
  const broken = (start: number, line: string): Error =>
    isLast(start, line)
      ? refusal(report, `line ${numberAt(start)} is cut short (${quote(line)})`, FINISH_WRITING)
      : refusal(
          report,
          `line ${numberAt(start)} is malformed or out of place (${quote(line)})`,
          'write the report again, one run to a file',
        )
  const take = (indented: string, start: number): void => {
    const line = indented.trim()
    const colon = line.indexOf(':')
    const tag = colon === -1 ? line : line.slice(0, colon)
    if (tag === 'SF' || tag === 'KF') {
      if (state.section)
        throw refusal(report, `no end_of_record comes before line ${numberAt(start)}`, FINISH_WRITING)
      state.section = new Section(collector.source([indented.trimStart().slice(3)]), collector.kind)
      state.sections++
    } else if (tag === 'end_of_record') {
      state.section?.close(report)
      state.section = undefined
    } else if (state.section) {
      const fields = line.slice(colon + 1)
      if (state.section.take(tag, fields)) return
      if (!state.section.takeUncounted(tag, fields, () => broken(start, line))) throw broken(start, line)
    } else if (/^(?:DA|BRDA|FN|FNDA)$/.test(tag) || (tag === 'TN' && isLast(start, line)))
      throw broken(start, line)
    else refuseCrash(report, indented.trimEnd())
  }
  for (let start = 0; start < text.length;) {
    const feed = text.indexOf('\n', start)
    const end = feed === -1 ? text.length : feed
    take(text.slice(start, end), start)
    start = state.section?.takePlainLines(text, end + 1) ?? end + 1
  }
  if (state.section)
    throw refusal(report, 'the report is cut short: it has no final end_of_record', FINISH_WRITING)
  if (state.sections === 0) throw wrongFormat(report, 'an lcov tracefile')
}

export const read: Reader = coverageReader(parse)
