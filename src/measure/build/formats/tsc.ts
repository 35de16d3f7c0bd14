import { requireCleanRun } from './clean-run.js'
import { findingsReader, levelOf, placed, position, type Stop } from './findings.js'
import type { Reader, ReportFinding } from './format.js'
import { eachLine, namesPlace, refuseBinary, refuseCrash, refuseCutLine, SIGN_LENGTH } from './log.js'
import { withoutPrefix } from './prefixes.js'
import { FINISH_WRITING, quote, refusal, stoppedEarly } from './refusal.js'
import { repeatMarker } from './repeats.js'
import { SYNTAX_ERRORS } from './tsc-codes.js'

const EXPECTED = 'the output of tsc'
const DIAGNOSTIC = /(?:^|\((\d+),(\d+)\):\s|:(\d+):(\d+)\s-\s|: | - |\] )(error|warning)\sTS(\d+):\s/
const SUMMARY = /(?:^|: | - |\] )Found (\d+) errors?\b/

/** Codes that the parser shares with the checker. They stopped it only if nothing else is reported. */
const SHARED_ERRORS: ReadonlySet<number> = new Set([1206, 1228, 1433, 1486, 8038])

export const read: Reader = findingsReader((report, add, options, remarks) => {
  refuseBinary(report, EXPECTED)
  const marked = repeatMarker(report, options)
  const run: {
    found: number
    stated?: number
    pretty: boolean
    stray?: string
  } = {
    found: 0,
    pretty: false,
  }
  // By package. Null once tsc is known to have checked its types.
  const doubts = new Map<string | undefined, Stop | null>()
  eachLine(report.text, (line, number, next) => {
    // Under --pretty, this is a line of the user's source.
    if (next.endsWith('~') && /^\s[\s~]*$/.test(next)) return
    const match = DIAGNOSTIC.exec(line)
    if (!match) {
      const stated = SUMMARY.exec(line.slice(0, SIGN_LENGTH))?.[1]
      if (stated !== undefined) run.stated = (run.stated ?? 0) + Number(stated)
      if (/This is not the tsc command|^tsc: The TypeScript Compiler/.test(line)) {
        throw stoppedEarly(report, line, 'install typescript and run it where tsconfig.json is')
      }
      refuseCrash(report, line)
      // What is indented belongs to the diagnostic above it.
      if (stated === undefined && /^\S/.test(withoutPrefix(line)) && namesPlace(line)) run.stray ??= line
      return
    }
    const [whole, plainRow, plainColumn, row = plainRow, column = plainColumn, severity = '', code = ''] =
      match
    const before = line.slice(0, match.index)
    const written: ReportFinding & { path: string } = {
      path: withoutTaskName(withoutPrefix(before)),
      line: position(row),
      column: position(column),
      rule: `TS${code}`,
      level: levelOf(severity),
      message: line.slice(match.index + whole.length),
    }
    // Version 1 of the reader knew no prefix but a task's name, and took any other for part of the path.
    const olderPath = withoutTaskName(before)
    const recount = { since: 2, before: () => ({ ...written, path: olderPath }) }
    const finding = placed(olderPath === written.path ? written : { ...written, recount }, report, number)
    const { path } = finding
    if (row === undefined || isConfiguration(path, Number(code))) {
      throw stoppedEarly(report, line, 'fix the configuration first, since tsc checks no types until then')
    }
    if (SYNTAX_ERRORS.has(Number(code))) {
      const mend = 'fix the syntax error first, since tsc checks no types until then'
      remarks.gaveUp({ path, sign: line, mend, hidesOthers: true })
    } else if (!SHARED_ERRORS.has(Number(code))) doubts.set(finding.package, null)
    else if (!doubts.has(finding.package))
      doubts.set(finding.package, { path, sign: line, hidesOthers: true })
    run.found++
    run.pretty ||= plainRow === undefined
    add(marked(finding, line))
  })
  refuseCutLine(report)
  for (const doubt of doubts.values()) if (doubt) remarks.gaveUp(doubt)
  if (run.stated !== undefined && run.stated !== run.found) {
    throw refusal(
      report,
      `its summary counts ${run.stated} errors but it lists ${run.found}`,
      "pass on tsc's whole output",
    )
  }
  if (run.pretty && run.stated === undefined && options.exitCode === null) {
    throw refusal(report, 'the report is cut short: it lacks the closing "Found N errors"', FINISH_WRITING)
  }
  if (run.found === 0) requireCleanRun(report, EXPECTED, options, remarks)
  else if (run.stray !== undefined)
    remarks.warn(
      `a line that names a place is not tsc's, and is not counted: ${quote(run.stray)}. "format: gnu" reads other tools too.`,
    )
})

/** Turborepo and pnpm put `task: ` before each line. */
function withoutTaskName(prefix: string): string {
  const colon = prefix.lastIndexOf(': ')
  return (colon === -1 ? prefix : prefix.slice(colon + 2)).trim()
}

function isConfiguration(path: string, code: number): boolean {
  return path.endsWith('.json') && (code >= 5000 || path.includes('sconfig'))
}
