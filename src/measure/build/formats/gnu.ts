import { plural } from '../../../support/plain.js'
import { describeIt, isBanner, requireCleanRun, unknownLine } from './clean-run.js'
import { type AddFinding, amended, describe, findingsReader, placed, type Remarks } from './findings.js'
import type { Reader, ReadOptions, Report } from './format.js'
import { Doubts } from './gnu-doubts.js'
import {
  closingRule,
  type Diagnostic,
  diagnosticOf,
  isExcerpt,
  lacksName,
  placelessOf,
  recountOf,
  REMARK,
} from './gnu-line.js'
import {
  ABOUT_FILE,
  ABOUT_NOTHING,
  AFTERMATH,
  ASIDE,
  LEAST,
  MENTION,
  STOPS,
  SUMMARIES,
  type Tool,
  toolOf,
  UNPROCESSED,
} from './gnu-signs.js'
import {
  eachLine,
  namesPlace,
  refuseBinary,
  refuseCrash,
  refuseCutLine,
  SIGN_LENGTH,
  startsDocument,
} from './log.js'
import { withoutPrefix } from './prefixes.js'
import { quote, refusal, stoppedEarly } from './refusal.js'
import { repeatMarker } from './repeats.js'
import { noticeUnreadFile } from './unread-files.js'

const EXPECTED = 'a list of "path:line: message" lines'

/** The long forms of ruff, rustc and oxlint give the place on the line after the message. */
const PLACE_BELOW = /^ *(?:--> |[,╭][-─]\[)(.+?)\]?$/

/** Such a place, a stack's frame, and go vet's word that it could not compile. */
const NO_FINDING = /^(?:--> |::: |[,╭][-─]\[|at |vet: )/

/** How many lines mypy and pyright may wrap a message over before its rule. */
const WRAPPED_LINES = 20

class Run {
  private readonly found = new Map<Tool, number>()
  private readonly stated = new Map<Tool, number>()
  private readonly counts = { least: 0, placeless: 0 }
  private readonly doubts = new Doubts()
  private readonly make = { failed: false, keptGoing: false, failedObject: '' }
  /** MSBuild lists its warnings again when it has finished. */
  private readonly msbuild = { listed: new Set<string>(), repeats: false }
  private readonly hasRecap: boolean
  private readonly marked: ReturnType<typeof repeatMarker>
  private syntaxError: Diagnostic | undefined
  /** The last finding stopped the tool, in a file that is left out. */
  private isExcused = false
  /** The indentation of the finding that the lines now belong to. */
  private block: number | undefined
  private heading: string | undefined
  private stray: { first: string; count: number } | undefined
  /** The newest finding, held back because its rule may be on a later line. */
  private held: { finding: Diagnostic; written: string; wrapped: string[]; quoted: number } | undefined

  constructor(
    private readonly report: Report,
    private readonly add: AddFinding,
    private readonly remarks: Remarks,
    private readonly options: ReadOptions,
  ) {
    this.hasRecap = report.text.includes('Build succeeded')
    this.marked = repeatMarker(report, options)
  }

  /** `line` and `next` are without their prefixes, and `written` is the line as it stands. */
  take(line: string, number: number, next: string, written: string): void {
    const start = line.slice(0, SIGN_LENGTH)
    const isAside = this.quotes(line) || ASIDE.test(start)
    if (line === '') this.block = undefined
    if (line === '' || isExcerpt(start, next, this.held !== undefined)) {
      if (!this.held || !(this.held.quoted > 0 || lacksName(this.held.finding))) this.release()
      return
    }
    const text = line.trimStart()
    const indent = line.length - text.length
    const finding = this.findingIn(text, next, written)
    if (isAside) {
      if (finding && finding !== REMARK) this.add(amended(finding, { isDropped: true }))
      return
    }
    const isUnder = this.block !== undefined && indent > this.block
    if (!isUnder) this.block = undefined
    // Go indents the places that belong to the finding above.
    if (finding === REMARK || (isUnder && finding?.rule === null && finding.path.endsWith('.go'))) {
      if (!isUnder) this.release()
      this.refuseStop(start)
    } else if (finding) {
      this.release()
      this.held = { finding: placed(finding, this.report, number), written, wrapped: [], quoted: 0 }
      this.block = indent
    } else if (!this.continues(text)) {
      this.takeOther(start)
      if (!isUnder && !MENTION.test(start)) this.takeStray(start, number)
    }
  }

  private findingIn(text: string, next: string, written: string): ReturnType<typeof diagnosticOf> {
    if (NO_FINDING.test(text) || startsDocument(text)) return null
    const place = PLACE_BELOW.exec(next.slice(0, SIGN_LENGTH))?.[1]
    const line = place === undefined ? text : `${place}: ${text}`
    const finding = diagnosticOf(line, this.heading) ?? placelessOf(line)
    if (!finding || finding === REMARK) return finding
    // Version 1 knew no prefix and no indentation, and no place below a message but that after an arrow.
    const olderLine = text === written && next.includes('--> ') ? line : written
    if (finding.since > 1 || olderLine !== line)
      finding.recount = recountOf(finding, line, olderLine, this.options)
    return finding
  }

  finish(): void {
    this.release()
    const { report, found, stated, make, remarks, stray, options } = this
    refuseCutLine(report)
    if (make.failedObject !== '' && !make.keptGoing)
      throw stoppedEarly(report, make.failedObject, 'fix that first, or run make with -k')
    if (this.syntaxError && !stated.has('mypy'))
      remarks.gaveUp({ path: this.syntaxError.path, sign: describe(this.syntaxError), hidesOthers: true })
    // make exits with 2 whenever its command fails, so there the code says nothing about mypy.
    if (options.exitCode === 2 && found.has('mypy') && !(make.failed && stated.has('mypy'))) {
      throw stoppedEarly(report, 'exit code 2', 'fix what keeps mypy from checking the rest')
    }
    this.checkSummaries()
    // A warning with no place does not show that any code was checked.
    const isKnown = (line: string): boolean => ASIDE.test(line) || placelessOf(line.trimStart()) !== null
    if (found.size === 0) requireCleanRun(report, EXPECTED, options, remarks, isKnown)
    if (stray) {
      remarks.warn(
        `${plural(stray.count, 'line')} with a file or a warning ${stray.count === 1 ? 'is' : 'are'} not counted, such as ${quote(stray.first)}. If that is a finding, ${describeIt(stray.first)}.`,
      )
    }
    this.doubts.all().forEach(remarks.warn)
  }

  private checkSummaries(): void {
    const { report, found, stated, counts } = this
    const total = (each: Map<Tool, number>): number => [...each.values()].reduce((a, b) => a + b, 0)
    const mismatch = (count: number, listed: number): Error =>
      refusal(
        report,
        `its summary counts ${count} findings but it lists ${listed}`,
        "pass on the tool's whole output, one finding a line",
      )
    for (const [tool, count] of stated) {
      const listed = found.get(tool) ?? 0
      if (count !== listed && total(stated) !== total(found) && total(stated) + counts.least !== total(found))
        throw mismatch(count, listed)
    }
    if (counts.least > total(found) + counts.placeless) throw mismatch(counts.least, total(found))
  }

  /** True for the copies that pylint's R0801 names, and for the code that it quotes, which may look like anything. */
  private quotes(line: string): boolean {
    const { held } = this
    if (held?.finding.rule !== 'R0801') return false
    const [, module, first = 0, last = Infinity] = /^==(\S+):(?:\[(\d+):(\d+)\]|\d+)$/.exec(line) ?? []
    if (module !== undefined) {
      // Without its modules, every such message would say the same.
      const message = `${held.finding.message} ==${module}`
      held.finding = amended(held.finding, { alias: 'duplicate-code', message })
      held.quoted = Math.max(held.quoted, Number(last) - Number(first))
      return true
    }
    // Some templates put no name at the end. But pylint pins its next message on the same file.
    const isQuoted = held.quoted > 0 && !(line.includes(held.finding.path) && /\b[RI]\d{4}\b/.test(line))
    held.quoted = isQuoted && !line.endsWith(' (duplicate-code)') ? held.quoted - 1 : 0
    return isQuoted
  }

  /** True when the line ends the message of the finding before it. */
  private continues(line: string): boolean {
    if (this.held && lacksName(this.held.finding)) {
      const alias = / \(([a-z\d]+-[a-z\d-]+)\)$/.exec(line.slice(-SIGN_LENGTH))?.[1]
      if (alias !== undefined) this.held.finding = amended(this.held.finding, { alias })
      return alias !== undefined
    }
    if (this.held?.finding.rule !== null || this.held.finding.unlevelled) return false
    const { finding, wrapped } = this.held
    if (wrapped.length === WRAPPED_LINES || !/\.pyi?$/.test(finding.path)) return false
    wrapped.push(line)
    const whole = /[\])]$/.test(line.slice(-1))
      ? closingRule([finding.message, ...wrapped].join(' ').trimStart())
      : null
    if (whole) Object.assign(finding, whole)
    return whole !== null
  }

  private release(): void {
    if (!this.held) return
    const { finding, written } = this.held
    const { path } = finding
    this.held = undefined
    if (this.isInRecap(finding)) return this.add(amended(finding, { isDropped: true }, 2))
    this.add(this.marked(path === '' ? { ...finding, path: null } : finding, written))
    if (path === '') {
      this.counts.placeless++
      return
    }
    // A header is compiled as part of other files.
    if (finding.isFatal)
      this.remarks.gaveUp({
        path,
        sign: `${describe(finding)} (a fatal error)`,
        hidesOthers: !/\.(?:c|cc|cpp|cxx|mm?)$/.test(path),
      })
    this.isExcused = finding.isFatal || noticeUnreadFile(finding, this.remarks)
    const tool = toolOf(finding)
    if (tool === 'mypy' && finding.rule === 'syntax') this.syntaxError ??= finding
    if (!this.isExcused) this.doubts.takeFinding(finding)
    this.found.set(tool, (this.found.get(tool) ?? 0) + 1)
  }

  private isInRecap(finding: Diagnostic): boolean {
    if (!this.hasRecap) return false
    const { listed, repeats } = this.msbuild
    const key = `${finding.column} ${describe(finding)}`
    if (!repeats) listed.add(key)
    return repeats && listed.has(key)
  }

  private refuseStop(line: string): void {
    if (AFTERMATH.test(line)) {
      this.release()
      if (this.isExcused) return
    }
    const [, mend] = STOPS.find(([sign]) => sign.test(line)) ?? []
    if (mend === undefined) return
    // The finding above may be the cause, and says more.
    this.release()
    throw stoppedEarly(this.report, line, mend)
  }

  private takeOther(line: string): void {
    this.refuseStop(line)
    refuseCrash(this.report, line)
    this.doubts.takeOther(line)
    const path = UNPROCESSED.exec(line)?.[1]
    if (path !== undefined) this.remarks.gaveUp({ path, sign: line })
    if (/^\S.*\.\w+$|^\S+$/.test(line)) this.heading = line
    if (line.startsWith('Build succeeded')) {
      this.release()
      this.msbuild.repeats = true
    } else if (line.startsWith('Time Elapsed')) {
      this.release()
      Object.assign(this.msbuild, { listed: new Set(), repeats: false })
    } else if (/^g?make(?:\[\d+\])?: /.test(line)) {
      this.make.failed ||= line.includes('***')
      this.make.keptGoing ||= line.includes('not remade because of errors')
      if (/\.o(?:bj)?\] Error \d+$/.test(line)) this.make.failedObject = line
    } else if (/(?:^|: )warning(?: \w+)? ?: /.test(line)) this.counts.placeless++
    for (const [tool, summary] of SUMMARIES) {
      const count = summary.exec(line)?.[1]
      if (count !== undefined) this.stated.set(tool, (this.stated.get(tool) ?? 0) + Number(count))
    }
    for (const count of LEAST.exec(line)?.slice(1) ?? []) this.counts.least += Number(count) || 0
  }

  /** One that reads like a finding is refused, since the count would be too low. Any other may be only a mention. */
  private takeStray(line: string, number: number): void {
    const isPlaced = namesPlace(line)
    if (!isPlaced && !ABOUT_FILE.test(line) && (!ABOUT_NOTHING.test(line) || isBanner(line))) return
    if (
      isPlaced &&
      /\b(?:errors?|warn(?:ing)?s?)\b|^\W*(?:In |File )?\S*[\w"][:(, ]+(?:line )?\d/i.test(line)
    )
      throw unknownLine(this.report, EXPECTED, number, line)
    this.stray ??= { first: line, count: 0 }
    this.stray.count++
  }
}

export const read: Reader = findingsReader((report, add, options, remarks) => {
  refuseBinary(report, EXPECTED)
  const run = new Run(report, add, remarks, options)
  let line: string | undefined
  eachLine(report.text, (written, number, next) => {
    const following = withoutPrefix(next)
    run.take(line ?? withoutPrefix(written), number, following, written)
    line = following
  })
  run.finish()
})
