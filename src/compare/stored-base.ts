import type { FileAmounts } from '../model/change.js'
import { readFingerprint } from '../model/fingerprint.js'
import { findingsOf, type Measurement } from '../model/measurement.js'
import {
  type BuildRatchet,
  canFail,
  hasLimit,
  measuresBase,
  needsBase,
  needsFindings,
} from '../model/ratchet.js'
import type { Facts } from '../model/result.js'
import type { Provenance, Stored } from '../model/stored.js'
import { firstFew, plural, shortSha } from '../support/plain.js'
import { Problem } from '../support/problem.js'
import { convert, difference, formatQuantity } from '../support/quantity.js'
import { sharedNames } from './built-names.js'
import { baseOf, type Comparison } from './comparison.js'
import { deltaOf } from './delta.js'
import { aboutEntries, entryByTotals } from './entered.js'
import { better } from './judge.js'

/** What the stores hold for one measurement of a build ratchet. */
export interface StoredBase extends Provenance {
  stored: Stored
  /** The value as it was stored, where an older reader counted it and `stored` is adjusted for that. */
  unadjusted?: Stored
}

/** Whether the base's single amounts are known, and are of the head's kind. */
export function canPair(base: Measurement | undefined, head: Measurement): boolean {
  return head.kind !== 'total' && base?.kind === head.kind && base.unit === head.unit
}

/** The best value so far in the head's unit, or null where the units do not convert. */
export function bestOf({ policy }: BuildRatchet, stored: Stored, unit: string): number | null {
  const [value, best] = [convert(stored, unit), convert({ value: stored.best, unit: stored.unit }, unit)]
  // The goal may have turned round since the best was stored.
  return value === null || best === null ? null : better(policy, value, best)
}

/** `files` holds the head's amounts by file, and the base's where they can be paired. */
export function compareWithStored(
  ratchet: BuildRatchet,
  head: Measurement,
  found: StoredBase | null,
  { files, fingerprint }: { files: readonly FileAmounts[] | null; fingerprint: string },
): Comparison {
  const delta = files && canPair(found?.stored, head) ? deltaOf(ratchet, files) : null
  const entry = found && files && !delta ? entryByTotals(found.stored, head, files) : undefined
  const adjusted = delta ? baseOf(head, delta) : entry
  const stored = found && (adjusted ? restated(found.stored, adjusted) : found.stored)
  const value = stored && convert(stored, head.unit)
  const base = stored && value !== null ? { ...stored, value, unit: head.unit } : null
  const known = {
    baseFrom: found?.from ?? null,
    baseCommit: found?.distance ? { sha: found.sha, distance: found.distance } : null,
    remarks: [...remarksOnBase(ratchet, found, fingerprint), ...(delta ? aboutEntries(files) : [])],
    ...flawsOfBase(ratchet, head, stored, base !== null),
  }
  if (entry) known.warnings = [...(known.warnings ?? []), entry.warning]
  return { head, base, delta, files, known, best: stored && bestOf(ratchet, stored, head.unit) }
}

/** The stored value as if the files that left or entered the count were on neither side. Its best moves by as much. */
function restated(stored: Stored, { value, ratio }: Pick<Measurement, 'value' | 'ratio'>): Stored {
  // When every covered file has left the count, there is no percentage to take its place.
  if (value === null || (stored.ratio && !ratio)) return stored
  const left = difference(stored.value, value)
  return { ...stored, value, ratio, best: left === 0 ? stored.best : difference(stored.best, left) }
}

function remarksOnBase(ratchet: BuildRatchet, found: StoredBase | null, fingerprint: string): string[] {
  const { definition } = readFingerprint(found?.stored.fingerprint ?? fingerprint)
  return [
    ratchet.policy.goal === 'none' &&
      (canFail(ratchet)
        ? `Its goal is none, so it may move either way, but its ${hasLimit(ratchet) ? 'limit' : 'rule on new findings'} holds.`
        : 'Its goal is none, so it is shown and not compared.'),
    !!found?.distance &&
      `The base has no value of its own; this is the value of ${shortSha(found.sha)}, ${plural(found.distance, 'commit')} before it.`,
    definition !== readFingerprint(fingerprint).definition &&
      'The base value was measured by another definition.',
    !!found?.unadjusted &&
      `An older release stored ${formatQuantity(found.unadjusted.value, found.unadjusted.unit)} for the base. This one counts the report differently, and the base is adjusted by as much.`,
  ].filter((remark) => remark !== false)
}

/** That the base is missing, as a warning or as a breach. `warnings` stand either way. */
export function missingBase(
  { policy }: BuildRatchet,
  text: string,
  warnings: string[] = [],
): Partial<Pick<Facts, 'breaches' | 'warnings'>> {
  if (policy.onMissingBase !== 'fail') return { warnings: [...warnings, text] }
  return {
    warnings,
    breaches: [{ kind: 'missing-base', text: `${text} "on-missing-base" is fail.`, blocks: true }],
  }
}

/** What keeps the policy from being checked in full: no stored value, one in another unit, or one with no amounts. */
function flawsOfBase(
  ratchet: BuildRatchet,
  head: Measurement,
  stored: Stored | null,
  unitConverts: boolean,
): Partial<Pick<Facts, 'breaches' | 'warnings'>> {
  const { policy, definition } = ratchet
  if (!stored) {
    // Where the base is measured, the step that tried it says why there is no value.
    if (!needsBase(ratchet) || measuresBase(ratchet)) return {}
    return missingBase(
      ratchet,
      'There is no base value to compare with. A run on a push to the base branch stores one, or "on-missing-base: measure" measures it.',
    )
  }
  if (!unitConverts && policy.goal !== 'none') {
    const [before, now] = [stored, head].map(({ value, unit }) => formatQuantity(value ?? NaN, unit))
    const text = `The unit changed: ${before ?? ''} at the base, ${now ?? ''} now. An excuse starts a new series.`
    return { breaches: [{ kind: 'unit', text, blocks: true }] }
  }
  if (!needsFindings(ratchet)) return {}
  const findings = findingsOf(head)
  const vague = findings.filter(({ foreign, path, key }) => foreign && path !== null && key === undefined)
  const warning = `"strict" and "per" go by the message alone for ${plural(vague.length, 'finding')} whose path fits no one file (such as ${vague[0]?.path ?? ''}). Have the tool write paths from the repository's root.`
  const warnings = vague.length > 0 && !head.warnings?.length ? [warning] : []
  if (policy.per.includes('rule') && findings.length > 0 && findings.every(({ rule }) => rule === null))
    warnings.push(
      'No finding in the report names a rule, so "per: rule" holds them as one group. Check the tool\'s flags.',
    )
  const shared =
    definition.size && policy.per.includes('file') ? sharedNames(stored.amounts, head.amounts) : []
  if (shared.length > 0)
    warnings.push(
      `Several files are named ${firstFew(shared, 5)}. They were added up, so one may have grown unseen. Give each a name of its own.`,
    )
  if (canPair(stored, head)) return { warnings }
  if (head.kind === 'total')
    throw new Problem(
      `"per" needs each file's coverage, and the report has only totals; have the tool write a detailed report, such as lcov`,
    )
  return missingBase(
    ratchet,
    `${head.kind === 'findings' ? '"strict" and "per" were' : '"per" was'} not checked: no note holds the base's ${head.kind}. A run on the base branch with "contents: write" stores them.`,
    warnings,
  )
}
