import { factsOf } from '../compare/comparison.js'
import { isDocument } from '../compare/touched.js'
import { NoScratch } from '../measure/scratch.js'
import { fingerprintOf } from '../model/fingerprint.js'
import type { Measurement } from '../model/measurement.js'
import {
  type BuildDefinition,
  type BuildRatchet,
  needsBase,
  needsFindings,
  readsCommit,
  sameName,
} from '../model/ratchet.js'
import { type Facts, warned } from '../model/result.js'
import type { Found, Stored } from '../model/stored.js'
import { findStored, named, type Store } from '../repo/store/store.js'
import { inTurn } from '../support/collections.js'
import { attempt, caught, Problem } from '../support/problem.js'
import { convert, formatQuantity } from '../support/quantity.js'
import type { BuildStage } from './build-verdict.js'
import { type Base, type Job, treeAt } from './job.js'
import { type ChosenBase, storedBase } from './stored-base.js'
import { totalMayMislead } from './unjudged-packages.js'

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
  const current = found.filter(isCurrent).flatMap(({ values }) => values)
  const isStored = found.length > 0 && found.every(isCurrent)
  const stored = isStored ? await attempt(() => from(stores)) : undefined
  const byStored = stored instanceof Problem ? undefined : stored
  const fails = ({ comparisons, vanished }: ChosenBase): boolean =>
    [...comparisons.map((comparison) => factsOf(ratchet, comparison, owners)), ...vanished].some(
      ({ breaches }) => breaches.some(({ blocks }) => blocks),
    )
  const [head] = heads
  const total = current.find(({ kind }) => kind === 'total')
  const needsAmounts = head && total && (needsFindings(ratchet) || (await totalMayMislead(head, total, job)))
  if (byStored && caught(() => fails(byStored)) === false && !needsAmounts && !readsCommit(ratchet))
    return byStored

  const measured = await attempt(async () => {
    if (!baseRuns)
      throw new Problem('there is no git repository; run actions/checkout on a runner that has git')
    const run = await baseRuns.measure({ ...ratchet, definition }, heads)
    refuseFewerPackages(run.values, current)
    return run
  })
  if (measured instanceof Problem) {
    const isNeeded = needsBase(ratchet) && !added.includes(ratchet.name)
    return { ...(await from(stores)), withCaveats: (facts) => unmeasurable(facts, measured, isNeeded) }
  }
  const earlier = found.flatMap((each) => each?.values ?? [])
  const bases = measured.values.map((stored) => ({
    ...stored,
    fingerprint,
    best: bestOf(stored, namesake(earlier, stored)),
  }))
  const byName = new Map(bases.map((stored) => [stored.name.toLowerCase(), stored]))
  const chosen = await from([{ from: 'measured', walk: () => [{ sha: base.sha, values: byName }] }])
  const { upgrade } = measured
  // An upgrade is part of the change, and a base that has it too would hide what it breaks.
  const witness =
    upgrade === undefined
      ? undefined
      : (byStored ?? ((await isAsGood(found, fingerprint, base, job)) ? await from(stores) : undefined))
  if (upgrade !== undefined && witness && caught(() => fails(witness)) === true && !fails(chosen)) {
    const remark = `This change edits ${upgrade}, and the base fares as badly with the new packages. So they are the likely cause, and the stored value serves.`
    return { ...witness, withCaveats: (facts) => ({ ...facts, remarks: [...facts.remarks, remark] }) }
  }
  const unjudged = `This change edits ${upgrade ?? ''}, and the base was measured with the new packages too, so what they break was not judged. "base-setup" can install the base's own.`
  return {
    ...chosen,
    withCaveats: (facts) => {
      const today = namesake(bases, facts)
      const remarks = [...facts.remarks, ...drift(namesake(current, facts), today)]
      const isUnjudged = upgrade !== undefined && !witness
      return warned({ ...facts, remarks }, ...(today?.warnings ?? []), ...(isUnjudged ? [unjudged] : []))
    },
  }
}

/** Whether an ancestor's values hold for the base too, since only documents lie between them. */
async function isAsGood(
  found: readonly (Found | null)[],
  fingerprint: string,
  base: Base,
  job: Job,
): Promise<boolean> {
  const [first] = found
  if (!first?.distance || first.values.some((stored) => stored.fingerprint !== fingerprint)) return false
  await job.history.obtain(first.sha)
  const tree = await treeAt(job, base.sha)
  return (await tree?.changesSince(first.sha, (path) => !isDocument(path)))?.length === 0
}

/** A command that runs only the affected packages finds few or none at the base. */
function refuseFewerPackages(measured: readonly Stored[], stored: readonly Stored[]): void {
  for (const { name, packages } of measured) {
    const count = namesake(stored, { name })?.packages?.count ?? 0
    if (packages && packages.count < count)
      throw new Problem(`only ${packages.count} of its ${count} packages ran there; have them all run`)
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
