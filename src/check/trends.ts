import { attempt, Problem } from '../problem.js'
import { findStored, named } from '../store/store.js'
import { convert } from '../text/quantity.js'
import type { Job, Verdict } from './job.js'

const POINTS = 20

/** Gives each result its latest distinct values. A note carries its own, so a shallow clone has them too. */
export async function addTrends(verdicts: readonly Verdict[], { stores, base, headSha }: Job): Promise<void> {
  const notes = stores.filter(({ from, foreign }) => from === 'notes' && !foreign)
  const sha = base?.sha ?? headSha
  if (notes.length === 0 || sha === null) return
  for (const { result } of verdicts) {
    const { name, value, unit } = result
    if (value === null) continue
    const found = await attempt(() => findStored(notes, { sha, inherits: true }, named(name)))
    // A trend is not worth an error, nor a second try.
    if (found instanceof Problem) return
    const past = (found?.values ?? []).flatMap((stored) =>
      [...(stored.earlier ?? []), stored.value].flatMap(
        (number) => convert({ value: number, unit: stored.unit }, unit) ?? [],
      ),
    )
    result.trend = [...past, value].filter((number, index, all) => number !== all[index - 1]).slice(-POINTS)
  }
}
