import { fails } from '../model/outcome.js'
import { findRatchet } from '../model/ratchet.js'
import type { Facts } from '../model/result.js'
import { findStored, named } from '../repo/store/store.js'
import { inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { convert } from '../support/quantity.js'
import type { Job } from './job.js'

const POINTS = 20

/** Gives each ratchet its latest distinct values. A note carries its own, so a shallow clone has them too. */
export async function withTrends(
  all: readonly Facts[],
  { stores, base, headSha }: Job,
): Promise<readonly Facts[]> {
  const notes = stores.filter(({ from, foreign }) => from === 'notes' && !foreign)
  const sha = base?.sha ?? headSha
  if (notes.length === 0 || sha === null) return all
  const withTrend = async (facts: Facts): Promise<Facts> => {
    const { name, value, unit } = facts
    if (value === null || facts.ofChange) return facts
    const found = await findStored(notes, { sha, inherits: true }, named(name))
    const past = (found?.values ?? []).flatMap((stored) =>
      [...(stored.earlier ?? []), stored.value].flatMap(
        (number) => convert({ value: number, unit: stored.unit }, unit) ?? [],
      ),
    )
    const trend = [...past, value].filter((number, index, values) => number !== values[index - 1])
    return { ...facts, trend: trend.slice(-POINTS) }
  }
  const traced = await attempt(() => inTurn(all, withTrend))
  // A trend is not worth an error, nor a second try.
  return traced instanceof Problem ? all : traced
}

/** With no base, a broken limit that was let through when the commit landed is accepted while the value stays. */
export function withAcceptance(
  all: readonly Facts[],
  { base, config, passedWith, passedBefore }: Job,
): Promise<Facts[]> {
  const acceptance = async ({ name, value }: Facts): Promise<string | undefined> => {
    if ((await passedWith?.(name)) === value) return 'It already was so when this commit was first checked.'
    // A preset's rule depends on the commit alone, so only an upgrade can have changed its value.
    if (findRatchet(config, name)?.preset && (await passedBefore?.()))
      return 'This commit passed when it was first checked. An upgrade can make a preset count more.'
    return undefined
  }
  return inTurn(all, async (facts) => {
    const remark = base === null && fails(facts) ? await acceptance(facts) : undefined
    return remark === undefined ? facts : { ...facts, accepted: true, remarks: [...facts.remarks, remark] }
  })
}
