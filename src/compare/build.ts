import { definitionIn } from '../measure/fingerprint.js'
import { type Amount, burdenOf, sumOf, valueOf } from '../model/amount.js'
import { tidy } from '../model/finding.js'
import type { BuildValue, FileFindings } from '../model/measurement.js'
import {
  type BuildRatchet,
  canFail,
  hasLimit,
  measuresBase,
  needsBase,
  needsFindings,
} from '../model/ratchet.js'
import { type Facts, noFacts } from '../model/result.js'
import type { Found, Stored } from '../model/stored.js'
import { plural, shortSha } from '../support/plain.js'
import { Problem } from '../support/problem.js'
import { convert, difference, formatQuantity, type Quantity } from '../support/quantity.js'
import { bestAfter, better, breachesOf, type Comparison, isDeletion } from './breaches.js'
import { viewOf } from './file-view.js'
import type { Ownership } from './groups.js'
import { type Movement, movementOf } from './movement.js'
import { movedParts, type Turnover, turnoverOf } from './turnover.js'

/** One value of a build ratchet with all that it is compared to. */
export interface BuildEvidence {
  measured: BuildValue
  /** With no base, this is the head's own earlier value, which only lends its best. */
  stored: (Omit<Found, 'values'> & { value: Stored }) | null
  hasBase: boolean
  /** The findings or parts by file. The base's are there when the store holds them. */
  files: FileFindings[] | null
  /** The definition's, to notice that the stored value came from another. */
  fingerprint: string
  /** The stored value as an older release counted it, when that differs. */
  restatedFrom?: Quantity
}

const LARGEST = 10

export function judgeBuild(ratchet: BuildRatchet, evidence: BuildEvidence, owners: Ownership): Facts {
  const { policy } = ratchet
  const { measured, hasBase, fingerprint, files } = evidence
  const { name, value, unit, ratio } = measured
  const movement = files && hasAmounts(evidence) ? movementOf(ratchet, files) : null
  const turnover = files && movement && turnoverOf(files, movement, !measured.findings)
  const stored = evidence.stored && {
    ...evidence.stored,
    value: without(evidence.stored.value, movement?.left ?? []),
  }
  const earlier = stored && convert(stored.value, unit)
  const earlierBest = stored && convert({ value: stored.value.best, unit: stored.value.unit }, unit)
  const base = hasBase ? earlier : null
  const delta = base === null ? null : difference(value, base)
  // The goal may have turned round since the best was stored.
  const best = earlier === null || earlierBest === null ? null : better(policy, earlier, earlierBest)
  const uncoveredRise = ratio && stored?.value.ratio && burdenOf(ratio) - burdenOf(stored.value.ratio)
  const comparison: Comparison = {
    value,
    atLeast: value,
    base,
    best,
    unit,
    move: delta,
    turnover,
    uncoveredRise,
  }
  const amiss = hasBase ? amissWithBase(ratchet, evidence, base) : {}
  const breaches = [...breachesOf(policy, comparison, owners), ...(amiss.breaches ?? [])]
  const deletion = isDeletion(policy, comparison)
    ? [
        'It fell, but no more is uncovered than before, as when tested code is deleted. That makes nothing worse.',
      ]
    : []
  return {
    ...noFacts(ratchet),
    ...(turnover ? exactChanges(turnover, movement) : likelyChanges(ratchet, evidence, breaches.length > 0)),
    name,
    value,
    unit,
    base,
    delta,
    ratio,
    fingerprint,
    baseFrom: hasBase && stored ? stored.from : null,
    baseCommit:
      hasBase && stored && stored.distance > 0 ? { sha: stored.sha, distance: stored.distance } : null,
    best: bestAfter(policy, comparison),
    breaches,
    warnings: [...measured.warnings, ...(movement?.warnings ?? []), ...(amiss.warnings ?? [])],
    remarks: hasBase ? [...deletion, ...notesOnBase(ratchet, evidence)] : [],
  }
}

/** Whether the base's single amounts are known, and are of the head's kind. */
export function hasAmounts({ measured, stored }: Pick<BuildEvidence, 'measured' | 'stored'>): boolean {
  if (measured.findings) return stored?.value.findings !== undefined
  return (
    measured.parts !== undefined && stored?.value.parts !== undefined && stored.value.unit === measured.unit
  )
}

/** A base value as it would be without the amounts that left the count. */
function without(stored: Stored, left: readonly Amount[]): Stored {
  if (left.length === 0) return stored
  const gone = sumOf(left)
  const ratio = stored.ratio && {
    weight: stored.ratio.weight - gone.weight,
    whole: stored.ratio.whole - (gone.whole ?? 0),
  }
  if (ratio?.whole === 0) return stored
  const value = ratio ? valueOf(ratio) : difference(stored.value, gone.weight)
  return { ...stored, ratio, value, best: difference(stored.best, difference(stored.value, value)) }
}

function exactChanges(turnover: Turnover, { removed }: Movement): Partial<Facts> {
  return turnover.ofParts
    ? { parts: movedParts(turnover) }
    : { new: tidy(turnover.new), fixed: tidy(removed) }
}

/** What there is to show with only a number for the base. */
function likelyChanges(
  { definition }: BuildRatchet,
  { measured, files }: BuildEvidence,
  isBreached: boolean,
): Partial<Facts> {
  if (definition.size !== undefined && isBreached) {
    const parts = (measured.parts ?? []).map(({ path, weight = 0 }) => ({
      name: path ?? '',
      value: weight,
      base: null,
      rise: 0,
    }))
    return { largest: parts.sort((a, b) => b.value - a.value).slice(0, LARGEST) }
  }
  if (!files || !measured.findings) return {}
  const likely = files.flatMap(({ sides, head }) => {
    const view = viewOf(sides)
    // What makes a function more complex is not on the line that its finding is on.
    return head.filter(
      ({ line, size }) =>
        sides.basePath === undefined ||
        (view.changed && (size !== undefined || (line !== null && view.alignment.isAdded(line)))),
    )
  })
  return { new: tidy(likely), likely: true }
}

function notesOnBase(ratchet: BuildRatchet, { stored, fingerprint, restatedFrom }: BuildEvidence): string[] {
  return [
    ratchet.policy.goal === 'none' &&
      (canFail(ratchet)
        ? `Its goal is none, so it may move either way, but its ${hasLimit(ratchet) ? 'limit' : 'rule on new findings'} holds.`
        : 'Its goal is none, so it is shown and not compared.'),
    !!stored?.distance &&
      `The base has no value of its own; this is the value of ${shortSha(stored.sha)}, ${plural(stored.distance, 'commit')} before it.`,
    definitionIn(stored?.value.fingerprint ?? fingerprint) !== definitionIn(fingerprint) &&
      'The base value was measured by another definition.',
    !!restatedFrom &&
      `An older release stored ${formatQuantity(restatedFrom.value, restatedFrom.unit)} for the base. This one counts the report differently, and the base is adjusted by as much.`,
  ].filter((remark) => remark !== false)
}

function amissWithBase(
  ratchet: BuildRatchet,
  { measured, stored }: BuildEvidence,
  base: number | null,
): Partial<Pick<Facts, 'breaches' | 'warnings'>> {
  const { policy } = ratchet
  const missing = (text: string, warnings: string[] = []): Partial<Facts> =>
    policy.onMissingBase === 'fail'
      ? {
          warnings,
          breaches: [{ kind: 'missing-base', text: `${text} "on-missing-base" is fail.`, blocks: true }],
        }
      : { warnings: [...warnings, text] }
  if (!stored) {
    // Where the base is measured, what went wrong with that is said instead.
    if (!needsBase(ratchet) || measuresBase(ratchet)) return {}
    return missing(
      'There is no base value to compare with. A run on a push to the base branch stores one, or "on-missing-base: measure" measures it.',
    )
  }
  if (base === null && policy.goal !== 'none') {
    const [before, now] = [stored.value, measured].map(({ value, unit }) => formatQuantity(value, unit))
    const text = `The unit changed: ${before ?? ''} at the base, ${now ?? ''} now. An excuse starts a new series.`
    return { breaches: [{ kind: 'unit', text, blocks: true }] }
  }
  if (!needsFindings(ratchet)) return {}
  const vague = measured.findings?.filter(({ foreign, path }) => foreign && path !== null) ?? []
  const warning = `"strict" and "per" go by the message alone for ${plural(vague.length, 'finding')} whose path fits no one file (such as ${vague[0]?.path ?? ''}). Have the tool write paths from the repository's root.`
  const warnings = vague.length > 0 && measured.warnings.length === 0 ? [warning] : []
  if (hasAmounts({ measured, stored })) return { warnings }
  if (!measured.findings && !measured.parts)
    throw new Problem(
      `"per" needs each file's coverage, and the report has only totals; have the tool write a detailed report, such as lcov`,
    )
  return missing(
    `${measured.findings ? '"strict" and "per" were' : '"per" was'} not checked: no note holds the base's ${measured.findings ? 'findings' : 'files'}. A run on the base branch with "contents: write" stores them.`,
    warnings,
  )
}
