import { type Finding, isReported } from '../model/finding.js'
import type { RatchetOutcome, RatchetResult, Result } from '../model/result.js'
import { amountSentence, namedText, partsSentence } from './amounts.js'
import { flagged, namesLine, verdictLine } from './wording.js'

/** One remark in the manner of a compiler. It is raw text: each format escapes it in its own way. */
export interface Diagnostic {
  level: 'error' | 'warning' | 'note'
  /** The ratchet; null for the run as a whole. */
  name: string | null
  message: string
  finding?: Finding
}

const LEVELS: Record<RatchetOutcome, Diagnostic['level']> = {
  error: 'error',
  fail: 'error',
  warning: 'warning',
  pass: 'warning',
  excused: 'note',
  skipped: 'note',
}

export function diagnosticsOf(result: Result): Diagnostic[] {
  return [
    ...result.ratchets.flatMap(ratchetDiagnostics),
    ...result.warnings.map((message) => ({ level: 'warning', name: null, message }) as const),
    ...result.errors.map((message) => ({ level: 'error', name: null, message }) as const),
  ]
}

export function ratchetDiagnostics(ratchet: RatchetResult): Diagnostic[] {
  const { name, outcome, error, excuse, reasons } = ratchet
  const level = LEVELS[outcome]
  const findings = flagged(ratchet)
  const excused = excuse && `Excused by ${excuse.source}: ${excuse.reason}`
  const verdict = verdictLine(ratchet)
  // Findings alone would not tell why a ratchet that the change removed or edited still counts.
  const needsVerdict =
    verdict !== '' &&
    (findings.length === 0 ||
      error !== null ||
      ratchet.goal === 'increase' ||
      (ratchet.changedLines !== undefined && reasons.length > 0) ||
      reasons.some(({ kind }) => kind === 'loosening'))
  return [
    ...findings.map((finding) => ({
      level,
      name,
      finding,
      message: sentences(findingMessage(finding, ratchet), ratchet.likely && '(likely new)', excused),
    })),
    ...(needsVerdict
      ? [
          {
            level,
            name,
            message: sentences(
              verdict,
              namesLine(ratchet),
              partsSentence(ratchet),
              error === null && ratchet.message,
              excused,
            ),
          },
        ]
      : []),
    ...ratchet.warnings.map((message) => ({ level: 'warning', name, message }) as const),
  ]
}

/** What a report said about the finding, else why the ratchet minds it, else what was found. */
export function findingMessage(
  finding: Finding,
  { message, suggest }: Pick<RatchetResult, 'message' | 'suggest'>,
): string {
  const { text, match, rule, path } = finding
  const amount = amountSentence(finding)
  if (isReported(finding)) return sentences(namedText(finding), amount, rule && `(${rule})`)
  if (amount) return sentences(amount, match && `(${text})`, message, suggest && `Instead: ${suggest}`)
  const said = match || text === path ? '' : text
  const why =
    message === null ? said || (match ? text : 'This file counts.') : sentences(message, said && `(${said})`)
  return sentences(why, suggest && `Instead: ${suggest}`)
}

function sentences(...parts: (string | false | null | undefined)[]): string {
  return parts
    .map((part) => (part ? part.trim() : ''))
    .filter(Boolean)
    .join(' ')
}
