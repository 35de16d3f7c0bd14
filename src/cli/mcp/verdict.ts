import type { Ratchet } from '../../model/ratchet.js'
import type { RatchetResult, Result } from '../../model/result.js'
import { findingJson } from '../../output/json.js'
import { flagged, headline, namesLine, needsDetail, verdictLine } from '../../output/wording.js'
import type { Answer } from './tool.js'
import { leftOut } from './workspace.js'

/** Findings shown in all, shared between the ratchets, since an answer takes room in the agent's context. */
const MOST_FINDINGS = 100

export const MEND_OR_ASK =
  'When a ratchet fails, mend the code, or stop and ask a person. Never weaken a check to pass: do not delete or skip ' +
  'a test, loosen a type checker, a linter or a ratchet, lower a floor, ignore a failure or grow a baseline. ' +
  'Never write your own excuse or "ratchet-allow" comment.'

/** A result for an agent: the ratchets that moved or have something to say, and no line that would excuse them. */
export function verdictOf(result: Result, configured: readonly Ratchet[]): Answer {
  const { outcome, errors, warnings, remarks } = result
  const notable = result.ratchets.filter(
    (ratchet) =>
      needsDetail(ratchet) || Boolean(ratchet.delta) || ratchet.shown.length + ratchet.fixed.length > 0,
  )
  const room = Math.ceil(MOST_FINDINGS / Math.max(notable.filter(needsDetail).length, 1))
  return {
    outcome,
    summary: headline(result),
    ratchets: notable.map((ratchet) => ratchetOf(ratchet, room)),
    leftOut: leftOut(configured),
    errors,
    warnings,
    notes: outcome === 'fail' ? [...remarks, MEND_OR_ASK] : remarks,
  }
}

function ratchetOf(ratchet: RatchetResult, room: number): object {
  const { name, outcome, value, base, delta, message, suggest, excuse, warnings, remarks } = ratchet
  return {
    name,
    outcome,
    value,
    base,
    delta,
    verdict: [verdictLine(ratchet), namesLine(ratchet)].filter(Boolean).join(' '),
    message,
    suggest,
    new: flagged(ratchet).slice(0, room).map(findingJson),
    newCount: ratchet.shown.length,
    fixedCount: ratchet.fixed.length,
    allowances: ratchet.allowances.slice(0, room).map(findingJson),
    excuse,
    warnings,
    notes: remarks,
  }
}
