import type { BuildValue } from '../model/measurement.js'
import { type BuildRatchet, needsBase, needsFindings, sameName } from '../model/ratchet.js'
import { type Facts, warned } from '../model/result.js'
import type { Measured, Stored } from '../model/stored.js'
import { findStored, named, type Store } from '../repo/store/store.js'
import { inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { convert, formatQuantity } from '../support/quantity.js'
import type { Past } from './stored-base.js'

export interface Hearing {
  past: Past & { start: NonNullable<Past['start']> }
  fingerprint: string
  /** The change adds the ratchet. */
  isNew: boolean
  /** The head's values against what these stores hold. */
  judge: (stores: readonly Store[]) => Promise<Facts[]>
  measure: () => Promise<Measured>
}

/** `on-missing-base: measure`: the base's own stored value can pass a change, and only a measured one can fail it. */
export async function judgeByMeasuring(
  ratchet: BuildRatchet,
  values: readonly BuildValue[],
  { past, fingerprint, isNew, judge, measure }: Hearing,
): Promise<Facts[]> {
  const { start } = past
  const found = await attempt(() => inTurn(values, ({ name }) => findStored(past.stores, start, named(name))))
  // A cache that cannot be read is an empty one.
  const [stores, stored] = found instanceof Problem ? [[], []] : [past.stores, found]
  const serves = (value: Stored): boolean =>
    value.fingerprint === fingerprint && !(needsFindings(ratchet) && !(value.findings ?? value.parts))
  if (stored.length > 0 && stored.every((own) => own?.distance === 0 && own.values.every(serves))) {
    const all = await attempt(() => judge(stores))
    if (!(all instanceof Problem) && !all.some(({ breaches }) => breaches.some(({ blocks }) => blocks)))
      return all
  }

  const measured = await attempt(measure)
  if (measured instanceof Problem)
    return (await judge(stores)).map((facts) => unmeasurable(facts, measured, needsBase(ratchet) && !isNew))
  const earlier = (name: string): Stored | undefined =>
    stored.flatMap((each) => each?.values ?? []).find((other) => sameName(other.name, name))
  const bases = measured.values.map((base) => ({
    ...base,
    fingerprint,
    best: bestOf(base, earlier(base.name)),
  }))
  const all = await judge([storeOf(start.sha, bases)])
  return all.map((facts) => {
    const own = stored.find((each) => each?.distance === 0 && each.values[0] === earlier(facts.name))
      ?.values[0]
    const remarks = [
      ...facts.remarks,
      ...drift(facts, own?.fingerprint === fingerprint ? own : undefined, bases),
    ]
    return warned({ ...facts, remarks }, ...measured.warnings)
  })
}

/** A best that other tools measured says nothing of these. */
function bestOf(base: Stored, stored: Stored | undefined): number {
  if (!stored || convert(stored, base.unit) !== base.value) return base.value
  return convert({ value: stored.best, unit: stored.unit }, base.unit) ?? base.value
}

function storeOf(sha: string, values: readonly Stored[]): Store {
  const byName = new Map(values.map((value) => [value.name.toLowerCase(), value]))
  return { from: 'measured', walk: () => [{ sha, values: byName }] }
}

function drift({ name }: Facts, stored: Stored | undefined, bases: readonly Stored[]): string[] {
  const base = bases.find((other) => sameName(other.name, name))
  if (!stored || !base || convert(stored, base.unit) === base.value) return []
  const [then, now] = [stored, base].map(({ value, unit }) =>
    formatQuantity(value, unit, [stored.value, base.value]),
  )
  return [`The base was stored as ${then ?? ''} and measures ${now ?? ''} today, as when a tool has changed.`]
}

function unmeasurable(facts: Facts, { message }: Problem, isNeeded: boolean): Facts {
  if (facts.baseFrom !== null)
    return warned(facts, `The stored value serves, because the base could not be measured: ${message}`)
  const text = `There is no stored value, and the base could not be measured: ${message}`
  if (!isNeeded) return warned(facts, text)
  return { ...facts, breaches: [...facts.breaches, { kind: 'missing-base', text, blocks: true }] }
}
