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
