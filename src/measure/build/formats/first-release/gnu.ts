// Frozen: this is how version 1.0.0 counted, which an upgrade compares with. Mend nothing here.

import { type AddFinding, describe, findingsReader } from '../findings.js'
import type { Reader, ReadOptions, Report } from '../format.js'
import { anyOf, eachLine, refuseBinary, refuseCrash, refuseCutLine, SIGN_LENGTH } from '../log.js'
import { refusal, stoppedEarly } from '../refusal.js'
import { type Diagnostic, diagnosticOf, type Tool, trailingRule } from './gnu-line.js'
import { refuseUnreadFile, requireCleanRun } from './signs.js'

const EXPECTED = 'a list of "path:line: message" lines'

const FATAL =
  /^(?:[A-Za-z]:)?[^:]*(?::\d+){0,2}: (?:fatal error|internal compiler error|error: INTERNAL ERROR)\b/

const STOPPED = anyOf(
  /\(errors prevented further checking\)$/,
  /: note: \(Skipping most remaining errors/,
  /^(?:compilation terminated|ninja: build stopped: subcommand|ruff failed|vet: |There was a critical error)/,
  /^(?:[\w+.-]+: )?(?:fatal )?error: /,
  /^(?:mypy: can't |There are no \.py\[i\] files|warning: No Python files found)/,
  /^(?:level=error |ERRO |Error: )|^level=info .* issues .* were hidden/,
  /^g?make(?:\[\d+\])?: \*\*\* No (?:rule|targets)/,
)

const SUMMARIES: readonly (readonly [Tool, RegExp])[] = [
  ['mypy', /^Found (\d+) errors? in \d+ files?/],
  ['ruff', /^Found \d+ errors? \(\d+ fixed, (\d+) remaining\)/],
  ['ruff', /^Found (\d+) errors?\.?$/],
  ['golangci-lint', /^(\d+) issues?[:.]$/],
]

/** How many lines `mypy --pretty` may wrap a message over before its code. */
const WRAPPED_LINES = 20

class Run {
  private readonly found = new Map<Tool, number>()
  private readonly stated = new Map<Tool, number>()
  private readonly make = { failed: false, keptGoing: false, failedObject: '' }
  private syntaxError: Diagnostic | undefined
  /** The newest finding, held back because its rule may be on a later line. */
  private held: { finding: Diagnostic; wrapped: string[] } | undefined

  constructor(
    private readonly report: Report,
    private readonly add: AddFinding,
  ) {}

  take(line: string, next: string): void {
    const start = line.slice(0, SIGN_LENGTH)
    if (line === '' || isExcerpt(start, next, this.held !== undefined)) {
      this.release()
      return
    }
    // ruff's and rustc's long forms give the place on the line after the message.
    const place = next.includes('--> ') ? /^ *--> (.+)/.exec(next)?.[1] : undefined
    if (FATAL.test(start)) throw stoppedEarly(this.report, line)
    const finding = diagnosticOf(place === undefined ? line : `${place}: ${line}`)
    if (finding) {
      this.release()
      this.held = { finding, wrapped: [] }
    } else if (!this.continues(line)) this.takeOther(start)
  }

  finish(options: ReadOptions): void {
    this.release()
    const { report, found, stated, make } = this
    const total = (counts: Map<Tool, number>): number => [...counts.values()].reduce((a, b) => a + b, 0)
    refuseCutLine(report)
    if (make.failedObject !== '' && !make.keptGoing)
      throw stoppedEarly(report, make.failedObject, 'fix that first, or run make with -k')
    if (this.syntaxError && !stated.has('mypy')) throw stoppedEarly(report, describe(this.syntaxError))
    // make exits with 2 whenever its command fails, so there the code says nothing about mypy.
    if (options.exitCode === 2 && found.has('mypy') && !(make.failed && stated.has('mypy'))) {
      throw stoppedEarly(report, 'exit code 2', 'fix what keeps mypy from checking the rest')
    }
    for (const [tool, count] of stated) {
      const listed = found.get(tool) ?? 0
      if (count === listed || total(stated) === total(found)) continue
      throw refusal(
        report,
        `its summary counts ${count} findings but it lists ${listed}`,
        "pass on the tool's whole output, one finding a line",
      )
    }
    if (found.size === 0) requireCleanRun(report, EXPECTED, options)
  }

  /** True when the line ends the message of the finding before it. */
  private continues(line: string): boolean {
    if (this.held?.finding.tool !== 'mypy' || this.held.finding.rule !== null) return false
    const { finding, wrapped } = this.held
    if (wrapped.length === WRAPPED_LINES || line.includes(': note: ')) {
      this.release()
      return false
    }
    wrapped.push(line)
    const whole = line.endsWith(']')
      ? trailingRule([finding.message, ...wrapped].join(' ').trimStart())
      : null
    if (whole) Object.assign(finding, whole)
    return whole !== null
  }

  private release(): void {
    if (!this.held) return
    const { finding } = this.held
    this.held = undefined
    refuseUnreadFile(this.report, finding)
    if (finding.tool === 'mypy' && finding.rule === 'syntax') this.syntaxError ??= finding
    this.found.set(finding.tool, (this.found.get(finding.tool) ?? 0) + 1)
    this.add(finding)
  }

  private takeOther(line: string): void {
    if (line.startsWith('error: could not compile')) {
      throw stoppedEarly(
        this.report,
        line,
        'fix the errors first, and leave warnings as warnings (no -D warnings)',
      )
    }
    if (STOPPED.test(line)) throw stoppedEarly(this.report, line)
    refuseCrash(this.report, line)
    if (/^g?make(?:\[\d+\])?: /.test(line)) {
      this.make.failed ||= line.includes('***')
      this.make.keptGoing ||= line.includes('not remade because of errors')
      if (/\.o(?:bj)?\] Error \d+$/.test(line)) this.make.failedObject = line
    }
    for (const [tool, summary] of SUMMARIES) {
      const count = summary.exec(line)?.[1]
      if (count !== undefined) this.stated.set(tool, (this.stated.get(tool) ?? 0) + Number(count))
    }
  }
}

/** A line of the user's source may look like anything. It has a gutter, or a finding above and a caret below. */
function isExcerpt(line: string, next: string, afterFinding: boolean): boolean {
  if (/^[ \d]*(?:\||[-+] )/.test(line)) return true
  return afterFinding && /^[\s~]*\^[\s~^.]*$/.test(next.slice(0, SIGN_LENGTH))
}

export const read: Reader = findingsReader((report, add, options) => {
  refuseBinary(report, EXPECTED)
  const run = new Run(report, add)
  eachLine(report.text, (line, _number, next) => run.take(line, next))
  run.finish(options)
})
