import { type Finding, isReported } from '../model/finding.js'
import type { RatchetOutcome, RatchetResult, Result } from '../model/result.js'
import { helpUrl, TOPICS } from '../support/help.js'
import { clip, firstFew, plural } from '../support/plain.js'
import { namedText, partsTable, predicateOf } from './amounts.js'
import { block, code, prose, proseWithCode, urlPath } from './markdown-text.js'
import { sparkline } from './sparkline.js'
import {
  baseName,
  byUrgency,
  deltaCounts,
  excuseAdvice,
  figures,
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
  uncoveredShare,
  valueLine,
  verdictLine,
} from './wording.js'

export interface SummaryOptions {
  /** `https://github.com/owner/repo`, to link lines. */
  repositoryUrl?: string
  maxBytes?: number
}

/** How much a summary shows: findings for each ratchet, and ratchets. */
interface Room {
  findings: number
  ratchets: number
}

/** GitHub drops a summary over 1 MiB whole. */
const SUMMARY_BYTES = 1_000_000
const ROOMS: readonly Room[] = [
  { findings: 50, ratchets: 1000 },
  { findings: 10, ratchets: 1000 },
  { findings: 3, ratchets: 200 },
  { findings: 3, ratchets: 20 },
  { findings: 0, ratchets: 5 },
]
/** Past this many, the rows that did not move are folded away. */
const QUIET_ROWS = 8
const PARTS = 10
const LONGEST_TEXT = 4000

const ICONS: Record<RatchetOutcome, string> = {
  pass: '✅',
  fail: '❌',
  error: '🛑',
  warning: '⚠️',
  excused: '☑️',
  skipped: '⏭️',
}

/** The verdict, one table, then each failure with what to do. It shrinks until it fits. */
export function renderSummary(
  result: Result,
  { repositoryUrl, maxBytes = SUMMARY_BYTES }: SummaryOptions = {},
): string {
  const sha = result.head.linesAt ?? result.head.sha
  const blobUrl = repositoryUrl !== undefined && sha !== null ? `${repositoryUrl}/blob/${sha}` : null
  for (const room of ROOMS) {
    const text = `${sections(result, room, blobUrl).filter(Boolean).join('\n\n')}\n`
    if (Buffer.byteLength(text) <= maxBytes) return text
  }
  return `## ${ICONS[result.outcome]} ${headline(result)}\n\nThe details do not fit here; the log has them.\n`
}

function sections(result: Result, room: Room, blobUrl: string | null): string[] {
  const ran = byUrgency(result.ratchets).filter(({ outcome }) => outcome !== 'skipped')
  const shown = ran.slice(0, room.ratchets)
  const still = shown.filter((ratchet) => !needsDetail(ratchet) && !ratchet.delta)
  const folded = new Set(still.length > QUIET_ROWS ? still : [])
  const names = (all: readonly string[]): string => firstFew(all.map(code), room.ratchets)
  const skipped = skippedNames(result)
  const footnotes = [
    ...ratchetEdits(result).map(([verb, all]) => `This change ${verb} ${names(all)}.`),
    ...(skipped.length > 0 ? [`Skipped in this run: ${names(skipped)}.`] : []),
    ...shown
      .filter((ratchet) => !needsDetail(ratchet))
      .flatMap(({ name, remarks }) => remarks.map((remark) => `${code(name)}: ${prose(remark)}`)),
    ...result.remarks.map(prose),
    ...puzzles(result).map((topic) => `Help: [${TOPICS[topic]}](${helpUrl(topic)})`),
  ]
  return [
    `## ${ICONS[result.outcome]} ${headline(result)}`,
    ...result.errors.map((error) => block(clip(error, 10 * LONGEST_TEXT))),
    table(
      shown.filter((ratchet) => !folded.has(ratchet)),
      result,
    ),
    ran.length > shown.length
      ? `${ran.length - shown.length} more ratchets are left out here; the log has them.`
      : '',
    ...shown.filter(needsDetail).flatMap((ratchet) => detail(ratchet, result, room, blobUrl)),
    ...shown.flatMap((ratchet) => {
      const parts = needsDetail(ratchet) ? '' : partsOf(ratchet, room)
      return (
        parts && `<details><summary>What moved in ${prose(ratchet.name)}</summary>\n\n${parts}\n\n</details>`
      )
    }),
    folded.size > 0
      ? `<details><summary>${folded.size} unchanged</summary>\n\n${table([...folded], result)}\n\n</details>`
      : '',
    ...result.warnings.map((warning) => paragraph(warning, '⚠️ ')),
    footnotes.length > 0 && shown.some(needsDetail) ? '---' : '',
    footnotes.map((footnote) => `- ${footnote}`).join('\n'),
  ]
}

function table(ratchets: readonly RatchetResult[], result: Result): string {
  if (ratchets.length === 0) return ''
  const trends = ratchets.some(({ trend }) => trend.length > 1)
  const row = (cells: string[], trend: string): string =>
    `| ${[...cells, ...(trends ? [trend] : [])].join(' | ')} |`
  const baseHeading = result.base ? `Base (${prose(clip(baseName(result), 40))})` : 'Base'
  return [
    row(['Ratchet', baseHeading, 'Head', 'Change', 'Result'], 'Trend'),
    row([':--', '--:', '--:', '--:', ':--'], ':--'),
    ...ratchets.map((ratchet) => {
      const { name, outcome, trend } = ratchet
      const { base, value, change } = figures(ratchet)
      const step = change ?? '–'
      const both =
        ratchet.shown.length > 0 && (ratchet.fixed.length > 0 || ratchet.delta === 0)
          ? ` (${deltaCounts(ratchet)})`
          : ''
      const word = outcome === 'pass' && isImprovement(ratchet) ? 'improved' : outcome
      const cells = [
        code(name),
        base ?? '–',
        ratchet.ofChange ? valueLine(ratchet, result) : (value ?? '–'),
        (outcome === 'fail' ? `**${step}**` : step) + both,
      ]
      return row([...cells, `${ICONS[outcome]} ${word}`], trend.length > 1 ? sparkline(trend) : '')
    }),
  ].join('\n')
}

/** The first line as prose; any others, such as lines to add or a command's output, as they are. */
function paragraph(text: string, prefix = ''): string {
  const [first = '', ...rest] = clip(text, LONGEST_TEXT).split('\n')
  return first && `${prefix}${prose(first)}${rest.length > 0 ? `\n\n${block(rest.join('\n'))}` : ''}`
}

/** Figures are hard to pick out of a paragraph, so each reason about coverage or size has a line. */
function verdict(ratchet: RatchetResult): string {
  const { error, parts, changedLines, reasons } = ratchet
  return error === null && (parts ?? changedLines)
    ? reasons.map(({ text }) => paragraph(text)).join('  \n')
    : paragraph(verdictLine(ratchet))
}

function detail(ratchet: RatchetResult, result: Result, room: Room, blobUrl: string | null): string[] {
  const { outcome, excuse, message, suggest } = ratchet
  const findings = flagged(ratchet)
  const uncovered = uncoveredShare(ratchet)
  const explained = ratchet.error === null && (ratchet.reasons.length > 0 || findings.length > 0)
  const advice = excuseAdvice(ratchet, result)
  const list = (all: readonly Finding[], describe: (finding: Finding) => string, url = blobUrl): string =>
    [
      ...all.slice(0, room.findings).map((finding) => `- ${link(finding, url)}${describe(finding)}`),
      ...(all.length > room.findings
        ? [`- and ${all.length - room.findings} more, left out here; the log has them all`]
        : []),
    ].join('\n')
  return [
    `### ${ICONS[outcome === 'pass' ? 'warning' : outcome]} ${code(ratchet.name)}`,
    verdict(ratchet),
    excuse ? `**Excused** by ${prose(excuse.source)}: ${prose(clip(excuse.reason, LONGEST_TEXT))}` : '',
    uncovered && `**${uncovered}:**`,
    list(findings, quoted),
    partsOf(ratchet, room),
    findings.length > 0 && ratchet.likely ? prose(likelyRemark(ratchet)) : '',
    explained && message ? `**Why:** ${proseWithCode(clip(message, LONGEST_TEXT))}` : '',
    explained && suggest ? `**Instead:** ${proseWithCode(clip(suggest, LONGEST_TEXT))}` : '',
    goneFindings(ratchet).length > 0
      ? `${ratchet.goal === 'increase' ? 'Lost in' : 'Fixed by'} this change, with their lines at the base:`
      : '',
    list(goneFindings(ratchet), quoted, null),
    ratchet.allowances.length > 0 ? 'Allowances that this change adds:' : '',
    list(ratchet.allowances, ({ allowed = '' }) => `: ${prose(clip(allowed, 300))}`),
    ...ratchet.remarks.map(prose),
    ...ratchet.warnings.map((warning) => paragraph(warning, outcome === 'pass' ? '' : '⚠️ ')),
    ...(outcome === 'fail' ? [advice.text, advice.line === null ? '' : block(advice.line)] : []),
  ]
}

function partsOf(ratchet: RatchetResult, room: Room): string {
  const table = partsTable(ratchet, Math.min(PARTS, room.findings))
  if (!table?.rows[0]) return ''
  const { title, headings, rows, culprits, more, hint } = table
  const lines = [
    [title, ...headings.slice(1)],
    headings.map((_, column) => (column === 0 ? ':--' : '--:')),
    ...rows.map(([name = '', ...figures], row) =>
      [code(clip(name, 200)), ...figures].map((cell) => (row < culprits ? `**${cell}**` : cell)),
    ),
  ].map((cells) => `| ${cells.join(' | ')} |`)
  return [lines.join('\n'), more > 0 && `${plural(more, 'more file')} moved.`, prose(hint)]
    .filter(Boolean)
    .join('\n\n')
}

function quoted(finding: Finding): string {
  const { text, path, rule, endLine } = finding
  const predicate = predicateOf(finding)
  const said = predicate && endLine === undefined ? ` **${predicate}**${text === path ? '' : ':'}` : ''
  if (!isReported(finding)) return text === path ? said : `${said} ${code(clip(text, 200))}`
  return `${said} ${prose(clip(namedText(finding), 300))}${rule ? ` ${code(clip(rule, 100))}` : ''}`
}

function link(finding: Finding, blobUrl: string | null): string {
  const { path, line, endLine = line, foreign } = finding
  if (blobUrl === null || path === null || foreign) return code(place(finding))
  // Rendered files, such as Markdown, show line numbers only in their plain view.
  const view = /\.(?:md|mdx|rst|csv|ipynb|svg)$/i.test(path) ? '?plain=1' : ''
  return `[${prose(place(finding))}](${blobUrl}/${urlPath(path)}${line === null ? '' : `${view}#L${line}${endLine === line ? '' : `-L${endLine}`}`})`
}
