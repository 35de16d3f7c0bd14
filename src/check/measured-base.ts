import { factsOf } from '../compare/comparison.js'
import { NoScratch } from '../measure/scratch.js'
import { fingerprintOf } from '../model/fingerprint.js'
import type { Measurement } from '../model/measurement.js'
import {
  type BuildDefinition,
  type BuildRatchet,
  needsBase,
  needsFindings,
  sameName,
} from '../model/ratchet.js'
import { type Facts, warned } from '../model/result.js'
import type { Found, Stored } from '../model/stored.js'
import { findStored, named, type Store } from '../repo/store/store.js'
import { inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { convert, formatQuantity } from '../support/quantity.js'
import type { BuildStage } from './build-verdict.js'
import type { Base } from './job.js'
import { type ChosenBase, storedBase } from './stored-base.js'

/**
 * Chooses the base for `on-missing-base: measure`. The base's own stored value is enough to pass a change, but only
 * a measured one can fail it. `definition` is the one that measured the head.
 */
export async function measuredBase(
  ratchet: BuildRatchet,
  heads: readonly Measurement[],
  base: Base,
  definition: BuildDefinition,
  { job, scope, owners, added, baseRuns }: BuildStage,
): Promise<ChosenBase> {
  const fingerprint = fingerprintOf(ratchet, scope)
  const lookUp = await attempt(() => inTurn(heads, ({ name }) => findStored(job.stores, base, named(name))))
  // Here the stores only save time, so stores that cannot be read count as empty.
  const [stores, found] = lookUp instanceof Problem ? [[], []] : [job.stores, lookUp]
  const from = (chosen: readonly Store[]): Promise<ChosenBase> =>
    storedBase(ratchet, heads, { ...job, stores: chosen }, scope)
  const isCurrent = (each: Found | null): each is Found =>
    each?.distance === 0 && each.values.every((stored) => stored.fingerprint === fingerprint)
  const isEnough = ({ kind }: Stored): boolean => kind !== 'total' || !needsFindings(ratchet)

  if (found.length > 0 && found.every((each) => isCurrent(each) && each.values.every(isEnough))) {
    const passing = await attempt(async () => {
      const chosen = await from(stores)
      const all = [
        ...chosen.comparisons.map((comparison) => factsOf(ratchet, comparison, owners)),
        ...chosen.vanished,
      ]
      return all.some(({ breaches }) => breaches.some(({ blocks }) => blocks)) ? null : chosen
    })
    if (passing && !(passing instanceof Problem)) return passing
  }

  const measured = baseRuns
    ? await attempt(() => baseRuns.measure({ ...ratchet, definition }, heads))
    : new Problem('there is no git repository; run actions/checkout on a runner that has git')
  if (measured instanceof Problem) {
    const isNeeded = needsBase(ratchet) && !added.includes(ratchet.name)
    return { ...(await from(stores)), withCaveats: (facts) => unmeasurable(facts, measured, isNeeded) }
  }
  const earlier = found.flatMap((each) => each?.values ?? [])
  const current = found.filter(isCurrent).flatMap(({ values }) => values)
  const bases = measured.map((stored) => ({
    ...stored,
    fingerprint,
    best: bestOf(stored, namesake(earlier, stored)),
  }))
  const byName = new Map(bases.map((stored) => [stored.name.toLowerCase(), stored]))
  return {
    ...(await from([{ from: 'measured', walk: () => [{ sha: base.sha, values: byName }] }])),
    withCaveats: (facts) => {
      const today = namesake(bases, facts)
      const remarks = [...facts.remarks, ...drift(namesake(current, facts), today)]
      return warned({ ...facts, remarks }, ...(today?.warnings ?? []))
    },
  }
}

function namesake(values: readonly Stored[], { name }: { name: string }): Stored | undefined {
  return values.find((other) => sameName(other.name, name))
}

/** Drops the stored best if the base now measures differently, since another version of the tool found it. */
function bestOf(today: Stored, stored: Stored | undefined): number {
  if (!stored || convert(stored, today.unit) !== today.value) return today.value
  return convert({ value: stored.best, unit: stored.unit }, today.unit) ?? today.value
}

function drift(stored: Stored | undefined, today: Stored | undefined): string[] {
  if (!stored || !today || convert(stored, today.unit) === today.value) return []
  const [then, now] = [stored, today].map(({ value, unit }) =>
    formatQuantity(value, unit, [stored.value, today.value]),
  )
  return [`The base was stored as ${then ?? ''} and measures ${now ?? ''} today, as when a tool has changed.`]
}

function unmeasurable(facts: Facts, problem: Problem, isNeeded: boolean): Facts {
  const { message } = problem
  const isRed = facts.baseFrom === null ? isNeeded : facts.breaches.some(({ blocks }) => blocks)
  // A fault of the machine must not fail the change, nor be something to excuse.
  if (isRed && problem instanceof NoScratch) throw new Problem(`The base could not be measured: ${message}`)
  if (facts.baseFrom !== null)
    return warned(facts, `The stored value serves, because the base could not be measured: ${message}`)
  const text = `There is no stored value, and the base could not be measured: ${message}`
  if (!isNeeded) return warned(facts, text)
  return { ...facts, breaches: [...facts.breaches, { kind: 'missing-base', text, blocks: true }] }
}
