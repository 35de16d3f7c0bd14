import { type Finding, isReported } from '../model/finding.js'
import type { RatchetResult, Result } from '../model/result.js'
import { clip, plain, plainLines } from '../support/plain.js'
import { amountSentence, namedText, partsSentence } from './amounts.js'
import { excuseAdvice, flagged, namesLine, verdictLine } from './wording.js'

export interface Annotation {
  level: 'error' | 'warning' | 'notice'
  title: string
  message: string
  file?: string
  line?: number
  endLine?: number
  column?: number
  endColumn?: number
}

type Unlevelled = Omit<Annotation, 'level'>

/** GitHub keeps the first ten of each level. */
const SLOTS = 10
const MESSAGE_LENGTH = 4000

/** What to annotate, shared out so that every ratchet gets one before any gets a second. */
export function annotationsOf(result: Result): Annotation[] {
  const general = (texts: readonly string[], title: string): Unlevelled[] =>
    texts.map((text) => ({ title: plain(title), message: clip(plainLines(text), MESSAGE_LENGTH) }))
  const queues = (...outcomes: string[]): Unlevelled[][] =>
    result.ratchets
      .filter(({ outcome }) => outcomes.includes(outcome))
      .map((ratchet) => queueOf(ratchet, result))
  const errors = [general(result.errors, 'ratchet'), ...queues('error', 'fail')].filter(
    (queue) => queue.length > 0,
  )
  const warnings = [
    ...queues('warning', 'pass'),
    general(result.warnings, 'ratchet'),
    ...result.ratchets.map(({ warnings: texts, name }) => general(texts, name)),
  ]
  // With more than ten failing ratchets, the others borrow the lower levels' slots rather than go unseen.
  const levels: [Annotation['level'], Unlevelled[]][] = [
    ['error', inTurns(errors.slice(0, SLOTS))],
    ['warning', inTurns([...errors.slice(SLOTS, 2 * SLOTS), ...warnings])],
    ['notice', inTurns([...errors.slice(2 * SLOTS), ...queues('excused')])],
  ]
  return levels.flatMap(([level, annotations]) => annotations.map((annotation) => ({ level, ...annotation })))
}

function inTurns(queues: readonly Unlevelled[][]): Unlevelled[] {
  return Array.from({ length: SLOTS }, (_, turn) => queues.flatMap((queue) => queue[turn] ?? []))
    .flat()
    .slice(0, SLOTS)
}

function likelihood({ size }: Finding): string {
  return size === undefined
    ? 'Only a total is known for the base, so this is the finding that is likely new.'
    : 'This finding is in an edited file, so it may be one that grew.'
}

function queueOf(ratchet: RatchetResult, result: Result): Unlevelled[] {
  const advice = excuseAdvice(ratchet, result)
  const message = (finding?: Finding): string => {
    const lines = [
      finding && amountSentence(finding),
      finding && isReported(finding) && `${namedText(finding)}${finding.rule ? ` (${finding.rule})` : ''}`,
      ratchet.error === null ? ratchet.message : null,
      ratchet.error === null && ratchet.suggest !== null ? `Instead: ${ratchet.suggest}` : null,
      verdictLine(ratchet),
      namesLine(ratchet),
      partsSentence(ratchet),
      finding && ratchet.likely ? likelihood(finding) : null,
      ratchet.excuse && `Excused by ${ratchet.excuse.source}: ${ratchet.excuse.reason}`,
      ...(ratchet.outcome === 'fail' ? [advice.text, advice.line] : []),
    ]
    return clip(plainLines(lines.filter(Boolean).join('\n')), MESSAGE_LENGTH)
  }
  const title = plain(ratchet.name)
  const located = flagged(ratchet).filter(({ path, foreign }) => path !== null && !foreign)
  if (located.length === 0) return ratchet.outcome === 'pass' ? [] : [{ title, message: message() }]
  return located.slice(0, SLOTS).map((finding) => {
    const { path, line, endLine, column, match } = finding
    const endColumn = column !== null && match ? column + Math.max(match[1] - match[0], 1) - 1 : undefined
    const file = path?.replace(/(?![\t\n\r])\p{Cc}/gu, '\ufffd')
    const place = { file, line: line ?? undefined, endLine, column: column ?? undefined, endColumn }
    return { title, message: message(finding), ...place }
  })
}
