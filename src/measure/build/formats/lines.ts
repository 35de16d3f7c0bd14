import { compileExpression } from '../../../support/expression.js'
import { LIMITS } from '../../../support/limits.js'
import { plural } from '../../../support/plain.js'
import { Problem } from '../../../support/problem.js'
import { finishesInTime, TOO_SLOW } from '../../time-limit.js'
import { isBanner } from './clean-run.js'
import {
  type AddFinding,
  amended,
  findingsReader,
  placed,
  position,
  type Remarks,
  statedLevel,
} from './findings.js'
import type { Reader, ReadOptions, Recount, Report, ReportFinding } from './format.js'
import { diagnosticOf, REMARK } from './gnu-line.js'
import { ASIDE } from './gnu-signs.js'
import { eachLine, namesPlace, refuseBinary, refuseCrash, SIGN_LENGTH, startsDocument } from './log.js'
import { quote, refusal, wrongFormat } from './refusal.js'
import { noticeUnreadFile } from './unread-files.js'

const EXPECTED = 'a list with one finding a line'
const PLACE = /^((?:[A-Za-z]:(?=[\\/]))?[^:]+):(\d+)(?::(\d+)(?=[:\s]|$))?(?::|\s|$)/

/** Version 1 of the reader read standard output alone. */
const ON_STANDARD_ERROR: Recount = { since: 2 }

/** The version of `gnu`'s shapes that tells a place here, so that a new row there changes no count of this format. */
const SHAPES = 2

/** So many lines share one time limit. */
const BATCH = 20_000

export const read: Reader = findingsReader((report, add, options, remarks) => {
  refuseBinary(report, EXPECTED)
  if (options.capture === undefined) readEveryLine(report, add, options, remarks)
  else readMatches(report, options.capture, add, options, remarks)
})

function readEveryLine(report: Report, add: AddFinding, options: ReadOptions, remarks: Remarks): void {
  const seen = { onlyBanners: true, finding: false }
  const take = (line: string, recount?: Recount, number = 0): void => {
    const finding = findingOf(line.trimStart())
    if (recount) finding.recount = recount
    if (finding.path === null) refuseCrash(report, line)
    seen.finding ||= !isBanner(line)
    add(placed(finding, report, number))
  }
  eachLine(report.text, (line, number) => {
    if (line === '') return
    if (seen.onlyBanners && startsDocument(line)) throw wrongFormat(report, EXPECTED)
    // npm's banner comes before a script's output.
    seen.onlyBanners &&= line.trimStart().startsWith('> ')
    take(line, undefined, number)
  })
  // Standard error holds progress and complaints too, so a line needs a place to count.
  const others: string[] = []
  eachLine(report.stderr ?? '', (line) => {
    refuseCrash(report, line)
    const finding = diagnosticOf(line.trimStart(), undefined, SHAPES)
    if (finding && ASIDE.test(line.slice(0, SIGN_LENGTH)))
      add(amended({ ...findingOf(line), recount: ON_STANDARD_ERROR }, { isDropped: true }))
    else if (finding && finding !== REMARK) take(line, ON_STANDARD_ERROR)
    else if (!isBanner(line) && others.length <= LIMITS.findings) others.push(line)
  })
  const [first] = others
  if (first === undefined) return
  // A failure that the ratchet expects is the tool's way to say that it found something.
  if (!seen.finding && options.exitIsListed && options.exitCode !== 0)
    others.forEach((line) => take(line, ON_STANDARD_ERROR))
  else
    remarks.warn(
      `standard error has ${plural(others.length, 'line')} with no place, such as ${quote(first)}. Add 2>&1 to the command to count such lines, or 2>/dev/null to drop them.`,
    )
}

function findingOf(text: string): ReportFinding {
  const [place = '', path, line, column] = PLACE.exec(text) ?? []
  if (path !== undefined && !/^(?:\d+$|at )/.test(path))
    return plainFinding(path, position(line), position(column), text.slice(place.length).trimStart())
  const other = text.startsWith('at ') || !namesPlace(text) ? null : diagnosticOf(text, undefined, SHAPES)
  const placeless = plainFinding(null, null, null, text)
  if (!other || other === REMARK) return placeless
  const recount = { since: 2, before: () => placeless }
  return { ...plainFinding(other.path, other.line, other.column, other.message), recount }
}

function plainFinding(
  path: string | null,
  line: number | null,
  column: number | null,
  message: string,
): ReportFinding {
  return { path, line, column, rule: null, level: 'error', unlevelled: true, message }
}

function readMatches(
  report: Report,
  capture: string,
  add: AddFinding,
  { exitCode }: ReadOptions,
  remarks: Remarks,
): void {
  const expression = compileExpression(capture)
  const seen: { findings: number; first?: string; placed?: string } = { findings: 0 }
  const take = ([text, number]: [string, number]): void => {
    expression.lastIndex = 0
    const match = expression.exec(text)
    if (!match) {
      refuseCrash(report, text)
      seen.first ??= text
      if (seen.placed === undefined && namesPlace(text)) seen.placed = text
      return
    }
    const { path, line, column, rule, level: word, message = text, key } = match.groups ?? {}
    const { level, unlevelled } = statedLevel(word?.trim())
    const finding = {
      path: filled(path),
      line: position(line),
      column: position(column),
      rule: filled(rule),
      level,
      unlevelled,
      message: message.trim(),
      key: filled(key) ?? undefined,
    }
    if (finding.rule !== null) noticeUnreadFile(finding, remarks)
    seen.findings++
    add(placed(finding, report, number))
  }
  const batch: [line: string, number: number][] = []
  const flush = (): void => {
    if (!finishesInTime(() => batch.splice(0).forEach(take)))
      throw new Problem(`${report.name}: "capture" ${TOO_SLOW}`)
  }
  const queue = (line: string, number: number): void => {
    if (line !== '' && batch.push([line, number]) === BATCH) flush()
  }
  eachLine(report.text, queue)
  eachLine(report.stderr ?? '', (line) => queue(line, 0))
  flush()
  if (seen.findings > 0 || seen.first === undefined) return
  const cause = `"capture" matches no line, such as ${quote(seen.placed ?? seen.first)}`
  if (exitCode !== null && exitCode !== 0)
    throw refusal(report, `the command failed and ${cause}`, 'compare it with what the tool prints')
  if (seen.placed !== undefined) remarks.warn(`${cause}. Compare it with what the tool prints.`)
}

function filled(group: string | undefined): string | null {
  const text = group?.trim() ?? ''
  return text === '' ? null : text
}
