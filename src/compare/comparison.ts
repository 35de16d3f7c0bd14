import { burdenOf, ratioOf, type Sum, sumOf, valueOf } from '../model/amount.js'
import type { FileAmounts } from '../model/change.js'
import type { Measurement } from '../model/measurement.js'
import type { Policy, Ratchet } from '../model/ratchet.js'
import { type Breach, type Facts, noFacts, type PartDelta } from '../model/result.js'
import { difference } from '../support/quantity.js'
import { type Delta, sideOf } from './delta.js'
import type { Ownership } from './groups.js'
import { better, changeOf, isDeletion, judge } from './judge.js'

/** A head and the base that was chosen for it, ready to be judged. */
export interface Comparison {
  head: Measurement
  /** In the head's unit. Null where there is nothing to compare with. */
  base: Measurement | null
  /** Set where the base's amounts are known. */
  delta?: Delta | null
  /** The best value before this change, where a store knows it. */
  best?: number | null
  /** The amounts by file, with the texts of those that changed. */
  files?: readonly FileAmounts[] | null
  /** Why some findings were not taken for fixed. It ends a failure's text, and is a warning where there is none. */
  doubt?: string
  /** Says how it got worse, in place of the judge's words for that. */
  loss?: string
  /** What came to light while the base was chosen. */
  known?: Partial<Pick<Facts, 'baseFrom' | 'baseCommit' | 'breaches' | 'warnings' | 'remarks'>>
}

const DELETION =
  'It fell, but no more is uncovered than before, as when tested code is deleted. That makes nothing worse.'

/**
 * The base as the head with the change undone. Amounts that the pairing left out, such as those of a file that
 * left the count, are then on neither side.
 */
export function baseOf(head: Measurement, delta: Delta): Measurement {
  const { name, unit, kind, value } = head
  const amounts = [...sideOf(delta.amounts, 'base'), ...delta.nowAllowed]
  if (value === null) return { name, unit, kind, amounts, value }
  return { name, unit, kind, amounts, ...undone(head, sumOf(amounts), sumOf(sideOf(delta.amounts, 'head'))) }
}

/** The value from which the head is as far as `now`, which is some of its amounts, is from `before`. */
export function undone(head: Measurement, before: Sum, now: Sum): Pick<Measurement, 'value' | 'ratio'> {
  const { value, ratio } = head
  if (value === null || !ratio || !before.whole)
    return { value: difference(value ?? 0, now.weight) + before.weight }
  if (now.whole === ratio.whole) return { value: valueOf(before), ratio: ratioOf(before) }
  const move = now.whole ? valueOf(now) - valueOf(before) : 0
  const rest = { weight: ratio.weight - now.weight, whole: ratio.whole - (now.whole ?? 0) }
  return { value: Math.min(Math.max(value - move, 0), 100), ratio: ratioOf(sumOf([before, rest])) }
}

/** Judges a comparison, and sets down all that is known of the ratchet. */
export function factsOf(ratchet: Ratchet, comparison: Comparison, owners?: Ownership): Facts {
  const { policy } = ratchet
  const { head, base, delta, best, doubt, loss, known = {} } = comparison
  const { name, value, unit, ratio } = head
  const breaches = judge(base, head, policy, { delta, best, owners }).map((breach, at) => {
    const text = (['worse', 'strict'].includes(breach.kind) ? loss : undefined) ?? breach.text
    return { ...breach, text: doubt && at === 0 ? `${text} ${doubt}` : text }
  })
  return {
    ...noFacts(ratchet),
    ...known,
    ...(delta && changesIn(head, delta)),
    name,
    value,
    unit,
    ratio,
    base: base?.value ?? null,
    delta: changeOf(comparison),
    best: bestAfter(policy, comparison, breaches),
    breaches: [...breaches, ...(known.breaches ?? [])],
    warnings: [head.warnings, delta?.warnings, known.warnings, breaches.length > 0 ? [] : doubt].flatMap(
      (texts) => texts ?? [],
    ),
    remarks: [delta?.remarks, isDeletion(policy, comparison) ? [DELETION] : [], known.remarks].flatMap(
      (texts) => texts ?? [],
    ),
  }
}

/** A worsening past the tolerance becomes the new best, so that it is blamed only once. */
function bestAfter(policy: Policy, comparison: Comparison, breaches: readonly Breach[]): number | null {
  const {
    head: { value },
    best = null,
  } = comparison
  if (value === null || best === null || policy.goal === 'none' || policy.toleranceFrom === 'base')
    return value
  if (isDeletion(policy, comparison) || breaches.some(({ kind }) => kind === 'worse')) return value
  return better(policy, value, best)
}

function changesIn({ kind }: Measurement, delta: Delta): Partial<Facts> {
  if (kind === 'files') return { parts: movedParts(delta) }
  return { new: delta.new, fixed: delta.fixed, allowances: delta.allowances }
}

/** The files whose value moved. Those that moved most come first. */
function movedParts({ amounts }: Delta): PartDelta[] {
  const parts = amounts.flatMap(({ at, base, head }): PartDelta[] => {
    const [before, now] = [base, head].map((amount) => (amount ? valueOf(sumOf([amount])) : null))
    const rise = (head ? burdenOf(head) : 0) - (base ? burdenOf(base) : 0)
    return before === now && rise === 0
      ? []
      : [{ name: at.path ?? '', value: now ?? null, base: before ?? null, rise }]
  })
  const step = ({ value, base }: PartDelta): number => Math.abs((value ?? 0) - (base ?? 0))
  return parts.sort(
    (a, b) => Math.abs(b.rise) - Math.abs(a.rise) || step(b) - step(a) || (a.name < b.name ? -1 : 1),
  )
}
