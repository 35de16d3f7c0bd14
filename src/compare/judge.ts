import { burdenOf, ratioOf, type Sum, sumOf, valueOf } from '../model/amount.js'
import { type Measurement, ONLY_TOTAL } from '../model/measurement.js'
import type { Goal, Policy } from '../model/ratchet.js'
import { type Breach, loosening } from '../model/result.js'
import { groupBy } from '../support/collections.js'
import { plural } from '../support/plain.js'
import { Problem } from '../support/problem.js'
import { convert, difference, formatChange, formatQuantity, type Quantity } from '../support/quantity.js'
import { type AmountDelta, type Delta, riseOf, sideOf } from './delta.js'
import { grouping, type Ownership } from './groups.js'

/** What a policy may need besides the two measurements. */
export interface Circumstances {
  /** Both sides' amounts, paired. Without it, `strict` and `per` are not checked. */
  delta?: Delta | null
  /** The best value before this change. By default it is the base's. */
  best?: number | null
  owners?: Ownership
}

interface Sides extends Circumstances {
  base: Measurement | null
  head: Measurement
}

const GROUPS_NAMED = 5
const GAINS = { changed: 'new', resized: 'grown', where: ' in added files', mending: 'fixing' }
const LOSSES = { changed: 'lost', resized: 'shrunk', where: ' in deleted files', mending: 'adding' }

/** Every way in which the head goes against the policy. Both sides are in one unit. */
export function judge(
  base: Measurement | null,
  head: Measurement,
  policy: Policy,
  circumstances: Circumstances = {},
): Breach[] {
  const sides = { ...circumstances, base, head }
  return [
    ...worsening(policy, sides),
    ...limit('max', policy, sides),
    ...limit('min', policy, sides),
    ...strictness(policy, sides),
    ...worseGroups(policy, sides),
  ]
}

/** The head's value less the base's. Where there are no totals, the paired amounts still tell. */
export function changeOf({ base, head, delta }: Sides): number | null {
  if (!base) return null
  if (head.value !== null && base.value !== null) return difference(head.value, base.value)
  return delta ? difference(riseOf(delta.amounts), sumOf(delta.nowAllowed).weight) : null
}

/** Deleting tested code lowers a percentage, and makes nothing worse. */
export function isDeletion({ goal }: Policy, sides: Sides): boolean {
  const [before, now] = [sides.base?.ratio, sides.head.ratio]
  if (goal !== 'increase' || !before || !now) return false
  return (changeOf(sides) ?? 0) < 0 && burdenOf(now) <= burdenOf(before)
}

export function better({ goal }: Policy, a: number, b: number): number {
  return goal === 'increase' ? Math.max(a, b) : Math.min(a, b)
}

/** The change that the policy goes by. An allowance on an old finding earns no credit. */
function moveOf(sides: Sides): number | null {
  const change = changeOf(sides)
  return change === null ? null : change + sumOf(sides.delta?.nowAllowed ?? []).weight
}

function inUnit(key: string, amount: Quantity, unit: string): number {
  const converted = amount.unit === '' ? amount.value : convert(amount, unit)
  if (converted !== null) return converted
  const measured = unit === '' ? 'has no unit' : `is in ${unit}`
  throw new Problem(
    `"${key}" is in ${amount.unit} but the value ${measured}; capture the unit too, or write "${key}" without one`,
  )
}

/** In the value's unit. A tolerance in per cent is a share of the best, unless the value is a percentage itself. */
function toleranceOf({ tolerance }: Policy, best: number | null, unit: string): number {
  if (!tolerance) return 0
  if (tolerance.unit === '%' && unit !== '%') return Math.abs(best ?? 0) * (tolerance.value / 100)
  return inUnit('tolerance', tolerance, unit)
}

function worsening(policy: Policy, sides: Sides): Breach[] {
  const { value, unit } = sides.head
  const base = sides.base?.value ?? null
  const best = policy.toleranceFrom === 'base' ? base : (sides.best ?? base)
  const allowed = toleranceOf(policy, best, unit)
  const move = moveOf(sides)
  const sign = policy.goal === 'increase' ? -1 : 1
  if (policy.goal === 'none' || move === null || sign * move <= 0 || isDeletion(policy, sides)) return []
  const hasTolerance = policy.tolerance !== undefined && value !== null && best !== null
  if (hasTolerance && difference(sign * difference(value, best), allowed) <= 0) return []

  if (value !== null && sides.delta && move !== changeOf(sides)) {
    const text = `${plural(sides.delta.new.length, 'new finding')}; an allowance on an old finding does not pay for a new one.`
    return [{ kind: 'worse', text, blocks: true }]
  }
  // A base that was worked out anew may differ from the best by binary noise, which no digits need to show.
  const shownBest = best?.toPrecision(12) === base?.toPrecision(12) ? base : best
  const show = (number: number): string => formatQuantity(number, unit, [value, base, shownBest])
  const span = value === null || base === null ? '' : `, from ${show(base)} to ${show(value)}`
  const room = formatChange(unit === 'B' ? Math.floor(allowed) : allowed, unit)
  const slack = hasTolerance
    ? `, and may be at most ${room} from ${policy.toleranceFrom === 'base' ? 'the base' : `its best, ${show(shownBest ?? best)}`}`
    : ''
  const text = `${move > 0 ? 'Rose' : 'Fell'} by ${formatChange(Math.abs(move), unit)}${span}${slack}.`
  return [{ kind: 'worse', text, blocks: true }]
}

function limit(kind: 'max' | 'min', policy: Policy, sides: Sides): Breach[] {
  const { value, unit, amounts } = sides.head
  const base = sides.base?.value ?? null
  const amount = policy[kind]
  if (!amount || (value === null && kind === 'min')) return []
  const bound = inUnit(kind, amount, unit)
  const sign = kind === 'max' ? 1 : -1
  // In binary, 57 lines of 100 come to 56.99999999999999%.
  const rounded = (number: number): number => (unit === '%' ? Number(number.toPrecision(14)) : number)
  // With no total, the findings in the changed files can still be too many.
  const reached = rounded(value ?? sumOf(amounts).weight)
  const shown = `${value === null ? 'At least ' : ''}${formatQuantity(reached, unit, [bound])}`
  const named = `the ${kind} of ${formatQuantity(bound, unit, [reached])}`
  if (sign * reached > sign * bound) {
    const move = moveOf(sides)
    const wasBroken =
      move !== null && sign * move <= 0 && (base === null || sign * rounded(base) > sign * bound)
    const before = wasBroken ? ' It already was at the base, and this change does not make it worse.' : ''
    const text = `${shown} is ${kind === 'max' ? 'above' : 'below'} ${named}.${before}`
    return [{ kind, text, blocks: !wasBroken }]
  }
  if (kind === 'max' && policy.exact && value !== null && base !== null && value < base && reached < bound) {
    const text = `${shown} leaves ${named} too high. Run "ratchet tighten" and commit the result.`
    return [{ kind: 'exact', text, blocks: true }]
  }
  return []
}

function strictness({ strict, goal }: Policy, { head, delta }: Sides): Breach[] {
  if (!strict || !delta || head.kind !== 'findings') return []
  const isLoss = goal === 'increase'
  const [findings, files] = isLoss ? [delta.fixed, delta.deletedFiles] : [delta.new, delta.addedFiles]
  const refused = findings.filter(({ path }) => strict === true || files.has(path ?? ''))
  if (refused.length === 0) return []
  const { changed, resized, where, mending } = isLoss ? LOSSES : GAINS
  const kind = refused.some(({ baseSize }) => baseSize !== undefined) ? `${changed} or ${resized}` : changed
  const text = `${plural(refused.length, `${kind} finding`)}${strict === true ? '' : where}; this ratchet is strict, so ${mending} others does not make up for it.`
  return [{ kind: 'strict', text, blocks: true }]
}

function worseGroups(policy: Policy, { head, delta, owners = {} }: Sides): Breach[] {
  const { per } = policy
  if (per.length === 0 || !delta) return []
  if (per.includes('owner') && !owners.head) {
    throw new Problem('"per: owner" needs a CODEOWNERS file; add one in .github/, or group by a folder glob')
  }
  const complaints = (side: keyof Ownership): string[] => {
    const groupOf = grouping(per, owners[side])
    const texts = [...groupBy(delta.amounts, ({ at }) => groupOf(at))].flatMap(([group, amounts]) =>
      judgeGroup(amounts, head, policy).map((text) => `In ${group}: ${text}`),
    )
    const more = texts.length - GROUPS_NAMED
    return more > 0
      ? [...texts.slice(0, GROUPS_NAMED), `${plural(more, 'more group')} got worse too.`]
      : texts
  }
  const own = complaints('head')
  if (own.length > 0 || !per.includes('owner') || !owners.base)
    return own.map((text) => ({ kind: 'per', text, blocks: true }))
  const byBase = complaints('base').join(' ')
  return byBase === '' ? [] : [loosening(`edits CODEOWNERS, and fails by the base's owners. ${byBase}`)]
}

/** A group is held to the goal as the total is. Returns how it got worse, if it did. */
function judgeGroup(
  amounts: readonly AmountDelta[],
  { name, unit, kind }: Measurement,
  policy: Policy,
): string[] {
  const [before, now] = [sideOf(amounts, 'base'), sideOf(amounts, 'head')]
  const worse = (overrides: Partial<Policy>): Breach[] => {
    const total = (sum: Sum): Measurement => ({
      ...ONLY_TOTAL,
      name,
      unit,
      value: valueOf(sum),
      ratio: ratioOf(sum),
    })
    return worsening(
      { ...policy, toleranceFrom: 'base', ...overrides },
      { base: total(sumOf(before)), head: total(sumOf(now)) },
    )
  }
  if (kind === 'files') {
    // A group of files that is new or gone has no value to be held to.
    if (before.length === 0 || now.length === 0) return []
    return worse({}).map(({ text }) => text.replace(/^./, (letter) => letter.toLowerCase()))
  }
  // Findings are unwanted even where their total is only shown.
  const goal = policy.goal === 'none' ? 'decrease' : policy.goal
  return worse({ goal }).map(() => describeFindings(amounts, goal))
}

function describeFindings(amounts: readonly AmountDelta[], goal: Goal): string {
  const rise = riseOf(amounts)
  if (amounts.some(({ base, head }) => [base, head].some((amount) => (amount?.weight ?? 1) !== 1)))
    return `${rise < 0 ? 'fell' : 'rose'} by ${formatChange(Math.abs(rise), '')}.`
  const [added, gone] = [
    amounts.filter(({ base }) => !base).length,
    amounts.filter(({ head }) => !head).length,
  ]
  return goal === 'increase' ? `${added} added, ${gone} lost.` : `${added} new, ${gone} fixed.`
}
