import { uncoveredLines } from '../compare/changed-lines.js'
import type { Comparison } from '../compare/comparison.js'
import { onEditedLines } from '../compare/likely-new.js'
import { holdsRoot } from '../measure/build/files.js'
import { burdenOf } from '../model/amount.js'
import { formatOf } from '../model/formats.js'
import { type BuildRatchet, measuresBase } from '../model/ratchet.js'
import { type Facts, warned, worsened } from '../model/result.js'
import { firstFew } from '../support/plain.js'
import { attempt, Problem } from '../support/problem.js'
import type { Job } from './job.js'
import { withLikelyCauses } from './likely-new.js'

// What is shown beside a build ratchet's verdict, to say where to look. None of it changes the verdict.

const NAMED = 10

export async function explained(
  ratchet: BuildRatchet,
  facts: Facts,
  comparison: Comparison,
  job: Job,
): Promise<Facts> {
  const { head, delta, files } = comparison
  if (head.report?.changedLines) return withUncoveredLines(facts, comparison)
  if (head.kind === 'files') {
    const shown = delta || facts.breaches.length === 0 ? facts : withLargest(facts, comparison)
    const holder = facts.delta && head.amounts.find(({ path }) => holdsRoot(job.head.root, path ?? ''))
    if (!holder) return shown
    const text = `${holder.path ?? ''} holds the absolute path ${job.head.root}, so its size can depend on where it is built. Have the build write relative paths.`
    return { ...shown, remarks: [...shown.remarks, text] }
  }
  // What was lost is not among the head's findings, so there is nothing to guess from.
  if (head.kind !== 'findings' || ratchet.policy.goal === 'increase') return facts
  const guessed = files && !delta ? { ...facts, onlyShown: onEditedLines(files), likely: true } : facts
  return measuresBase(ratchet) || formatOf(ratchet.definition)?.isOfTests
    ? guessed
    : withLikelyCauses(guessed, head.amounts, job)
}

/** With only a total for the base, nobody knows which built file grew. */
function withLargest(facts: Facts, { head }: Comparison): Facts {
  const parts = head.amounts.map(({ path, weight = 0 }) => ({
    name: path ?? '',
    value: weight,
    base: null,
    rise: 0,
  }))
  return { ...facts, largest: parts.sort((a, b) => b.value - a.value).slice(0, NAMED) }
}

/** Coverage that got worse shows the uncovered changed lines, where the report has lines to show. */
async function withUncoveredLines(facts: Facts, { head, base }: Comparison): Promise<Facts> {
  const [before, now] = [base?.ratio, head.ratio]
  // A file that drops out of the report can raise the percentage. Where the parts are known, they name that file.
  const lost = before && now && !facts.parts ? before.whole - now.whole : 0
  if (!worsened(facts) && lost <= 0 && !facts.breaches.some(({ blocks }) => blocks)) return facts
  const changed = await attempt(async () => head.report?.changedLines?.())
  if (!changed || changed instanceof Problem) return facts

  const { coverage, removed, unmeasured } = changed
  const isDeletion = before && now && burdenOf(now) <= burdenOf(before)
  const shown =
    facts.breaches.length > 0 || (worsened(facts) && !isDeletion)
      ? warned({ ...facts, ...uncoveredLines(coverage) }, ...(coverage.warnings ?? []))
      : facts
  if (lost > 0 && unmeasured.length > 0) {
    const text = `${firstFew(unmeasured, NAMED)} may have left the count: the report has nothing on that code, and measures ${lost} fewer than the base's. That is no fix.`
    return warned(shown, text)
  }
  if (lost <= 0 || removed > 0) return shown
  return warned(
    shown,
    `The report measures ${lost} fewer than the base's, though this change deletes no code. A file may have dropped out of it, as when its last test is removed.`,
  )
}
