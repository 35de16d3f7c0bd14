import { type Collector, coverageReader } from './coverage.js'
import { hit, type Kind, repeatNumberer, type Source, type Tally, tally } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { eachLine, refuseCrash } from './log.js'
import { FINISH_WRITING, quote, refusal, wrongFormat } from './refusal.js'

const TOTALS: Readonly<Record<Kind, readonly [covered: string, total: string]>> = {
  lines: ['LH', 'LF'],
  branches: ['BRH', 'BRF'],
  functions: ['FNH', 'FNF'],
}

/** What lies between `SF:` and `end_of_record`. */
class Section {
  private detailed = false
  /** The first line with NaN for a count. */
  private uncounted: Error | undefined
  private readonly totals = new Map<string, string>()
  private readonly declared = repeatNumberer()
  private readonly called = repeatNumberer()
  private readonly leaders = new Map<string, string>()

  constructor(
    private readonly source: Source,
    private readonly kind: Kind,
  ) {}

  /** False when the fields are not what the tag calls for. */
  take(tag: string, fields: string): boolean {
    if (this.source.excluded) return true
    if (TOTALS[this.kind].includes(tag)) this.totals.set(tag, fields)
    if (this.kind === 'lines') return tag !== 'DA' || this.line(fields)
    if (this.kind === 'branches') return tag !== 'BRDA' || this.branch(fields)
    return !['FN', 'FNDA', 'FNL', 'FNA'].includes(tag) || this.function(tag, fields)
  }

  /** V8's coverage can come out as NaN, which its writers take for not run. A line's count needs their totals to vouch for it. */
  takeUncounted(tag: string, fields: string, otherwise: () => Error): boolean {
    const mended = fields.replace(/(?<=^|,)(?:NaN|undefined|null)(?=,|$)/g, '0')
    if (tag === 'DA') this.uncounted ??= otherwise()
    return mended !== fields && this.take(tag, mended)
  }

  close(report: Report): void {
    const [covered, total] = TOTALS[this.kind].map((tag) => this.totals.get(tag))
    if (this.uncounted && covered === undefined) throw this.uncounted
    if (!this.detailed && total !== undefined) this.source.addTotal(tally(report, covered ?? 0, total))
  }

  private line(fields: string): boolean {
    const match = /^(\d+), ?(-?\d[\d.eE+]*)(?:,|$)/.exec(fields)
    return match !== null && this.add(Number(match[1]), hit(Number(match[2])))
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
    if (tag === 'FNL') this.leaders.set(first, this.declared(`@${rest}`))
    const leader = this.leaders.get(first)
    return leader !== undefined && this.add(leader, hit(tag === 'FNA' ? parseFloat(rest) : 0))
  }

  private add(key: string | number, covered: Tally): true {
    this.source.add(key, covered)
    this.detailed = true
    return true
  }
}

function parse(report: Report, collector: Collector): void {
  const state: { section?: Section; sections: number } = { sections: 0 }
  const broken = (number: number, line: string): Error =>
    report.text.slice(report.text.trimEnd().lastIndexOf('\n') + 1).trim() === line
      ? refusal(report, `line ${number} is cut short (${quote(line)})`, FINISH_WRITING)
      : refusal(
          report,
          `line ${number} is malformed or out of place (${quote(line)})`,
          'write the report again, one run to a file',
        )
  eachLine(report.text, (indented, number, next) => {
    const line = indented.trimStart()
    const colon = line.indexOf(':')
    const tag = colon === -1 ? line : line.slice(0, colon)
    if (tag === 'SF' || tag === 'KF') {
      if (state.section) throw refusal(report, `no end_of_record comes before line ${number}`, FINISH_WRITING)
      state.section = new Section(collector.source([line.slice(3).trim()]), collector.kind)
      state.sections++
    } else if (tag === 'end_of_record') {
      state.section?.close(report)
      state.section = undefined
    } else if (state.section) {
      const fields = line.slice(colon + 1)
      if (state.section.take(tag, fields)) return
      if (!state.section.takeUncounted(tag, fields, () => broken(number, line))) throw broken(number, line)
    } else if (
      /^(?:DA|BRDA|FN|FNDA)$/.test(tag) ||
      (tag === 'TN' && next === '' && report.text.trimEnd().endsWith(line))
    ) {
      throw broken(number, line)
    } else refuseCrash(report, indented)
  })
  if (state.section)
    throw refusal(report, 'the report is cut short: it has no final end_of_record', FINISH_WRITING)
  if (state.sections === 0) throw wrongFormat(report, 'an lcov tracefile')
}

export const read: Reader = coverageReader(parse)
