import { burdenOf, valueOf } from '../model/amount.js'
import { tidy } from '../model/finding.js'
import type { ChangeCoverage } from '../model/measurement.js'
import type { BuildRatchet } from '../model/ratchet.js'
import { type Facts, noFacts, warned, worsened } from '../model/result.js'
import type { Stored } from '../model/stored.js'
import { plural } from '../support/plain.js'
import { breachesOf } from './breaches.js'

/** Judges `metric: changed-lines`, which has a limit and no base value. `coverage` is null with no base. */
export function judgeChange(ratchet: BuildRatchet, coverage: ChangeCoverage | null): Facts {
  const facts = { ...noFacts(ratchet), unit: '%', ofChange: true }
  if (!coverage) return { ...facts, remarks: ['This run has no base, so no line is changed.'] }
  const { covered, measured, warnings } = coverage
  if (measured === 0)
    return { ...facts, warnings, remarks: ['The change adds or edits no line that the report measures.'] }
  const value = valueOf({ weight: covered, whole: measured })
  const shown = { ...withUncovered(facts, coverage), value }
  const least = ratchet.definition['min-lines'] ?? 1
  if (measured < least)
    return {
      ...shown,
      remarks: [
        `It has ${plural(measured, 'changed line')}, fewer than the ${least} of "min-lines", so it is not judged.`,
      ],
    }
  const comparison = { value, atLeast: value, base: null, best: null, unit: '%', move: null, turnover: null }
  return { ...shown, breaches: breachesOf(ratchet.policy, comparison, {}) }
}

export function withUncovered(
  facts: Facts,
  { covered, measured, uncovered, warnings }: ChangeCoverage,
): Facts {
  return warned({ ...facts, new: tidy(uncovered), changedLines: { covered, measured } }, ...warnings)
}

/** Any other coverage metric, with what the change's own lines say about its move. */
export function explainedBy(facts: Facts, coverage: ChangeCoverage, { ratio }: Pick<Stored, 'ratio'>): Facts {
  const { breaches, parts } = facts
  const isDeletion = ratio && facts.ratio && burdenOf(facts.ratio) <= burdenOf(ratio)
  const shown =
    breaches.length > 0 || (worsened(facts) && !isDeletion) ? withUncovered(facts, coverage) : facts
  const lost = ratio && facts.ratio ? ratio.whole - facts.ratio.whole : 0
  // With its parts, the files that left the report are named already.
  if (parts || coverage.removed > 0 || lost <= 0) return shown
  return warned(
    shown,
    `The report measures ${lost} fewer than the base's, though this change deletes no code. A file may have dropped out of it, as when its last test is removed.`,
  )
}
