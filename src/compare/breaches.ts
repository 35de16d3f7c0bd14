import { burdenOf, valueOf } from '../model/amount.js'
import type { Policy } from '../model/ratchet.js'
import { type Breach, loosening } from '../model/result.js'
import { groupBy } from '../support/collections.js'
import { plural } from '../support/plain.js'
import { Problem } from '../support/problem.js'
import { convert, difference, formatChange, formatQuantity, type Quantity } from '../support/quantity.js'
import { grouping, type Grouping, type Ownership } from './groups.js'
import { riseOf, type Shift, sideOf, type Turnover } from './turnover.js'

/** The facts that a verdict rests on, all in one unit. */
export interface Comparison {
  value: number | null
  /** The value is at least this. It stands in for the value when only changed files were read. */
  atLeast: number
  base: number | null
  /** The best before this change. */
  best: number | null
  unit: string
  /** How far the change moves the value, with no credit for allowances put on old findings. Null with no base. */
  move: number | null
  turnover: Turnover | null
  /** For a coverage percentage, by how much the uncovered part grew, where that is known. */
  uncoveredRise?: number
}

const GROUPS_NAMED = 5

/** Every way in which the facts go against the policy. */
export function breachesOf(policy: Policy, facts: Comparison, owners: Ownership): Breach[] {
  return [
    ...worsening(policy, facts),
    ...limit('max', policy, facts),
    ...limit('min', policy, facts),
    ...strictness(policy, facts),
    ...groups(policy, facts, owners),
  ]
}

/** The best so far after this change. A worsening past the tolerance becomes the new best, so it is blamed once. */
export function bestAfter(policy: Policy, facts: Comparison): number | null {
  const { value, best } = facts
  if (value === null || best === null || policy.goal === 'none' || policy.toleranceFrom === 'base')
    return value
  if (isDeletion(policy, facts) || worsening(policy, facts).length > 0) return value
  return better(policy, value, best)
}

/** Deleting tested code lowers a percentage, and makes nothing worse. */
export function isDeletion({ goal }: Policy, { move, uncoveredRise }: Comparison): boolean {
  return goal === 'increase' && move !== null && move < 0 && uncoveredRise !== undefined && uncoveredRise <= 0
}

export function better({ goal }: Policy, a: number, b: number): number {
  return goal === 'increase' ? Math.max(a, b) : Math.min(a, b)
}

function inUnit(key: string, amount: Quantity, unit: string): number {
  const converted = amount.unit === '' ? amount.value : convert(amount, unit)
  if (converted !== null) return converted
  const measured = unit === '' ? 'has no unit' : `is in ${unit}`
  throw new Problem(
    `"${key}" is in ${amount.unit} but the value ${measured}; capture the unit too, or write "${key}" without one`,
  )
}

function worsening(policy: Policy, facts: Comparison): Breach[] {
  const { value, base, unit, move, turnover } = facts
  const best = policy.toleranceFrom === 'base' ? base : facts.best
  const sign = policy.goal === 'increase' ? -1 : 1
  const { tolerance } = policy
  const relative = tolerance?.unit === '%' && unit !== '%'
  const allowed = !tolerance
    ? 0
    : relative
      ? Math.abs(best ?? 0) * (tolerance.value / 100)
      : inUnit('tolerance', tolerance, unit)
  if (policy.goal === 'none' || move === null || sign * move <= 0 || isDeletion(policy, facts)) return []
  if (
    tolerance &&
    value !== null &&
    best !== null &&
    difference(sign * difference(value, best), allowed) <= 0
  )
    return []

  const show = (number: number): string => formatQuantity(number, unit, [value, base, best])
  if (value !== null && base !== null && difference(value, base) !== move && turnover?.ofParts === false) {
    const text = `${plural(turnover.new.length, 'new finding')}; an allowance on an old finding does not pay for a new one.`
    return [{ kind: 'worse', text, blocks: true }]
  }
  const span = value === null || base === null ? '' : `, from ${show(base)} to ${show(value)}`
  const room = formatChange(unit === 'B' ? Math.floor(allowed) : allowed, unit)
  const slack =
    tolerance && best !== null
      ? `, and may be at most ${room} from ${policy.toleranceFrom === 'base' ? 'the base' : `its best, ${show(best)}`}`
      : ''
  const text = `${move > 0 ? 'Rose' : 'Fell'} by ${formatChange(Math.abs(move), unit)}${span}${slack}.`
  return [{ kind: 'worse', text, blocks: true }]
}

function limit(
  kind: 'max' | 'min',
  policy: Policy,
  { value, atLeast, base, unit, move }: Comparison,
): Breach[] {
  const amount = policy[kind]
  if (!amount || (value === null && kind === 'min')) return []
  const bound = inUnit(kind, amount, unit)
  const sign = kind === 'max' ? 1 : -1
  // In binary, 57 lines of 100 come to 56.99999999999999%.
  const rounded = (number: number): number => (unit === '%' ? Number(number.toPrecision(14)) : number)
  const reached = rounded(value ?? atLeast)
  const shown = `${value === null ? 'At least ' : ''}${formatQuantity(reached, unit, [bound])}`
  const named = `the ${kind} of ${formatQuantity(bound, unit, [reached])}`
  if (sign * reached > sign * bound) {
    const wasBroken =
      move !== null && sign * move <= 0 && (base === null || sign * rounded(base) > sign * bound)
    const before = wasBroken ? ' It already was at the base, and this change does not make it worse.' : ''
    return [
      {
        kind,
        text: `${shown} is ${kind === 'max' ? 'above' : 'below'} ${named}.${before}`,
        blocks: !wasBroken,
      },
    ]
  }
  if (kind === 'max' && policy.exact && value !== null && base !== null && value < base && reached < bound) {
    return [
      {
        kind: 'exact',
        text: `${shown} leaves ${named} too high. Run "ratchet tighten" and commit the result.`,
        blocks: true,
      },
    ]
  }
  return []
}

function strictness({ strict }: Policy, { turnover }: Comparison): Breach[] {
  if (!strict || !turnover) return []
  const refused = turnover.new.filter(({ path }) => strict === true || turnover.addedFiles.has(path ?? ''))
  if (refused.length === 0) return []
  const where = strict === true ? '' : ' in added files'
  const text = `${plural(refused.length, refused.some(({ baseSize }) => baseSize !== undefined) ? 'new or grown finding' : 'new finding')}${where}; this ratchet is strict, so fixing others does not make up for it.`
  return [{ kind: 'strict', text, blocks: true }]
}

function groups(policy: Policy, { turnover, unit }: Comparison, owners: Ownership): Breach[] {
  const { per } = policy
  if (per.length === 0 || !turnover) return []
  if (per.includes('owner') && !owners.head) {
    throw new Problem('"per: owner" needs a CODEOWNERS file; add one in .github/, or group by a folder glob')
  }
  const judge = turnover.ofParts ? (shifts: Shift[]) => worsePart(policy, shifts, unit) : risenFindings
  const own = worseGroups(turnover, grouping(per, owners.head), judge)
  if (own.length > 0 || !per.includes('owner') || !owners.base)
    return own.map((text) => ({ kind: 'per', text, blocks: true }))
  const byBase = worseGroups(turnover, grouping(per, owners.base), judge).join(' ')
  return byBase === '' ? [] : [loosening(`edits CODEOWNERS, and fails by the base's owners. ${byBase}`)]
}

/** A sentence for each of the first groups that `judge` has something against. */
function worseGroups(
  { shifts }: Turnover,
  groupOf: Grouping,
  judge: (shifts: Shift[]) => string | undefined,
): string[] {
  const texts = [...groupBy(shifts, ({ at }) => groupOf(at))].flatMap(([group, own]) => {
    const text = judge(own)
    return text === undefined ? [] : `In ${group}: ${text}`
  })
  const more = texts.length - GROUPS_NAMED
  return more > 0 ? [...texts.slice(0, GROUPS_NAMED), `${plural(more, 'more group')} got worse too.`] : texts
}

function risenFindings(shifts: readonly Shift[]): string | undefined {
  const rise = riseOf(shifts)
  if (rise <= 0) return undefined
  if (shifts.some(({ base, head }) => ((head ?? base)?.weight ?? 1) !== 1))
    return `rose by ${formatChange(rise, '')}.`
  return `${shifts.filter(({ base }) => !base).length} new, ${shifts.filter(({ head }) => !head).length} fixed.`
}

/** A group of files is held to the goal and the tolerance as the total is. One that is new or gone has nothing to be held to. */
function worsePart(policy: Policy, shifts: readonly Shift[], unit: string): string | undefined {
  const [before, now] = [sideOf(shifts, 'base'), sideOf(shifts, 'head')]
  if (!before || !now) return undefined
  const [base, value] = [valueOf(before), valueOf(now)]
  const uncoveredRise = now.whole === undefined ? undefined : burdenOf(now) - burdenOf(before)
  const comparison = {
    value,
    atLeast: value,
    base,
    best: base,
    unit,
    move: difference(value, base),
    turnover: null,
    uncoveredRise,
  }
  const [breach] = worsening({ ...policy, toleranceFrom: 'base' }, comparison)
  return breach?.text.replace(/^./, (letter) => letter.toLowerCase())
}
