import type { Finding } from '../model/finding.js'
import type { RatchetOutcome, RatchetResult, Result } from '../model/result.js'
import { helpUrl } from '../support/help.js'
import { firstFew, plain, plural } from '../support/plain.js'
import { namedText, partsTable, predicateOf } from './amounts.js'
import { aligned, paragraphs } from './paragraphs.js'
import {
  byFamily,
  byUrgency,
  deltaCounts,
  excuseAdvice,
  flagged,
  goneFindings,
  headline,
  isImprovement,
  likelyRemark,
  needsDetail,
  place,
  puzzles,
  ratchetEdits,
  skippedNames,
  valueLine,
  verdictLine,
} from './wording.js'

export interface TerminalOptions {
  colour: boolean
  /** Findings shown for each ratchet. */
  most?: number
  /** How to run the ratchets that were skipped. */
  hint?: string
}

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 }
export type Paint = (style: keyof typeof CODES, text: string) => string

export function painter(colour: boolean): Paint {
  return (style, text) => (colour && text ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text)
}

const MARKS: Record<RatchetOutcome, [mark: string, style: keyof typeof CODES]> = {
  pass: ['✓', 'green'],
  fail: ['✗', 'red'],
  error: ['!', 'red'],
  warning: ['⚠', 'yellow'],
  excused: ['~', 'yellow'],
  skipped: ['-', 'dim'],
}

/** Past this many, ratchets that did not move share one line. */
const QUIET_ROWS = 12
const NAMED = 8
const PARTS = 10
const QUIET_PARTS = 3

export function renderTerminal(
  result: Result,
  { colour, most = Infinity, hint = '' }: TerminalOptions,
): string {
  const paint = painter(colour)
  const ran = byUrgency(result.ratchets).filter(({ outcome }) => outcome !== 'skipped')
  const plainRows = ran.filter((ratchet) => !needsDetail(ratchet))
  const idle = new Set(
    plainRows.length > QUIET_ROWS ? plainRows.filter(({ value, delta }) => !value && !delta) : [],
  )
  const rows = plainRows.filter((ratchet) => !idle.has(ratchet))
  const width = Math.min(40, Math.max(0, ...rows.map(({ name }) => name.length)))
  const title = (ratchet: RatchetResult, pad = 0): string => {
    const [mark, style] = MARKS[ratchet.outcome]
    const figures = paint(isImprovement(ratchet) ? 'green' : 'dim', plain(valueLine(ratchet, result)))
    return `${paint(style, mark)} ${paint('bold', plain(ratchet.name.padEnd(pad)))}  ${figures}`
  }
  const skipped = skippedNames(result)
  const blocks = [
    result.remarks.map((remark) => paint('dim', plain(remark))),
    [
      ...rows.flatMap((ratchet) => [
        title(ratchet, width),
        ...partLines(ratchet, paint, QUIET_PARTS)
          .map((line) => line && `  ${line}`)
          .filter(Boolean),
        ...ratchet.remarks.map((remark) => `  ${paint('dim', plain(remark))}`),
      ]),
      ...(idle.size > 0
        ? [
            `${paint('green', '✓')} ${paint('dim', `${idle.size} ${rows.length > 0 ? 'more' : 'ratchets'} found nothing`)}`,
          ]
        : []),
      ...(skipped.length > 0 ? [paint('dim', plain(`- skipped: ${firstFew(skipped, NAMED)}${hint}`))] : []),
    ],
    // The worst comes last, where a terminal leaves the eye.
    ...ran
      .filter(needsDetail)
      .sort((a, b) => Number(isBad(a)) - Number(isBad(b)))
      .map((ratchet) => [
        title(ratchet),
        ...details(ratchet, result, paint, most).map((line) => line && `  ${line}`),
      ]),
    ratchetEdits(result).map(([verb, names]) =>
      plain(
        `This change ${verb} ${plural(names.length, 'ratchet')}: ${firstFew(byFamily(names, result), NAMED)}`,
      ),
    ),
    result.warnings.flatMap((warning) => linesOf(warning).map((line) => paint('yellow', line))),
    result.errors.flatMap((error) => linesOf(error).map((line) => paint('red', line))),
    puzzles(result).map((topic) => paint('dim', `Help: ${helpUrl(topic)}`)),
    [paint('bold', paint(result.outcome === 'pass' ? 'green' : 'red', `${headline(result)}.`))],
  ]
  return paragraphs(blocks)
}

function isBad({ outcome }: RatchetResult): boolean {
  return outcome === 'fail' || outcome === 'error'
}

function linesOf(text: string | null): string[] {
  return text ? text.split('\n').map(plain) : []
}

function details(ratchet: RatchetResult, result: Result, paint: Paint, most: number): string[] {
  const findings = flagged(ratchet)
  const explained = ratchet.error === null && (ratchet.reasons.length > 0 || findings.length > 0)
  const advice = excuseAdvice(ratchet, result)
  const { excuse, fixed } = ratchet
  return [
    ...linesOf(verdictLine(ratchet)),
    ...(ratchet.reasons.length > 0 && fixed.length > 0
      ? [
          `${ratchet.shown.length === 0 && ratchet.goal !== 'increase' ? '0 new, ' : ''}${deltaCounts(ratchet)}.`,
        ]
      : []),
    ...linesOf(excuse && `Excused by ${excuse.source}: ${excuse.reason}`),
    ...(explained
      ? [...linesOf(ratchet.message), ...linesOf(ratchet.suggest && `Instead: ${ratchet.suggest}`)]
      : []),
    ...partLines(ratchet, paint, PARTS),
    ...(findings.length > 0 && ratchet.likely ? [paint('dim', likelyRemark(ratchet))] : []),
    ...findings.slice(0, most).flatMap((finding) => ['', ...excerpt(finding, paint)]),
    ...(findings.length > most
      ? ['', `and ${findings.length - most} more; "--format compact" lists them all`]
      : []),
    ...(findings.length > 0 ? [''] : []),
    ...goneFindings(ratchet)
      .slice(0, most)
      .map((finding) => goneLine(finding, ratchet, paint)),
    ...ratchet.allowances.map((finding) => plain(`Allowed at ${place(finding)}: ${finding.allowed ?? ''}`)),
    ...ratchet.remarks.map((remark) => paint('dim', plain(remark))),
    ...ratchet.warnings.flatMap(linesOf).map((line) => paint('yellow', line)),
    ...(ratchet.outcome === 'fail'
      ? [paint('dim', advice.text), ...linesOf(advice.line && `  ${advice.line}`)]
      : []),
  ].filter((line, index, all) => line !== '' || Boolean(all[index + 1]))
}

function goneLine(finding: Finding, { goal }: RatchetResult, paint: Paint): string {
  const [word, style] = goal === 'increase' ? (['Lost', 'red'] as const) : (['Fixed', 'green'] as const)
  const where = finding.path === null && finding.key !== undefined ? '' : ` at ${place(finding)}`
  const said = namedText(finding)
  return paint(style, plain(`${word}${where}${said && `: ${said}`}`))
}

function partLines(ratchet: RatchetResult, paint: Paint, most: number): string[] {
  const table = partsTable(ratchet, most)
  if (!table) return []
  const rows = [[table.title, ...table.headings.slice(1)], ...table.rows].map((row) => row.map(plain))
  const [headings = '', ...lines] = aligned(rows, (column) => column > 0)
  const remarks = [table.more > 0 ? `and ${table.more} more` : '', table.hint].filter(Boolean)
  return ['', paint('dim', headings), ...lines, ...remarks.map((remark) => paint('dim', remark)), '']
}

/** The place, then the source line with its match marked. */
function excerpt(finding: Finding, paint: Paint): string[] {
  const { text, match, rule, path } = finding
  const predicate = predicateOf(finding)
  const heading =
    paint('cyan', plain(place(finding, true))) +
    (predicate && ` ${predicate}`) +
    (rule ? `  ${paint('dim', plain(rule))}` : '')
  const gutter = paint('dim', '│')
  const shown = (from: number, to?: number): string => plain(text.slice(from, to)).replaceAll('\t', ' ')
  if (!match || finding.scale)
    return text === path
      ? [heading]
      : [heading, ...linesOf(namedText(finding)).map((line) => `${gutter} ${line}`)]
  const [start, end] = match
  // Escaping goes by the whole line, or a runner's command could form where the pieces meet.
  const [line, from, to] = [shown(0), shown(0, start).length, shown(0, end).length]
  return [
    heading,
    `${gutter} ${line.slice(0, from)}${paint('red', line.slice(from, to))}${line.slice(to)}`,
    `${gutter} ${' '.repeat(from)}${paint('red', '^'.repeat(Math.max(to - from, 1)))}`,
  ]
}
