import { scopeOf } from '../measure/tree/selection.js'
import { fingerprintOf } from '../model/fingerprint.js'
import { type Config, sameName } from '../model/ratchet.js'
import type { Result } from '../model/result.js'
import type { KnownTotals } from '../model/stored.js'
import { packTotals, postingNone, unpackTotals } from '../repo/store/packed-totals.js'
import type { Statuses } from '../repo/store/statuses.js'
import { attempt, Problem } from '../support/problem.js'
import { once } from '../support/remembered.js'

function fingerprintsOf(config: Config): string[] {
  const scope = scopeOf(config)
  return postingNone(config).map((ratchet) => fingerprintOf(ratchet, scope))
}

/** What the overall status has to carry of this result. */
export function packedTotals({ ratchets }: Result, config: Config): string {
  if (!config.store.includes('statuses')) return ''
  const values = new Map(ratchets.map(({ fingerprint, value }) => [fingerprint, value]))
  return packTotals(
    fingerprintsOf(config).map((fingerprint) => ({ fingerprint, value: values.get(fingerprint) ?? null })),
  )
}

/** Adds the totals in a commit's overall status to those in its ratchets' own. */
export function withPackedTotals(
  own: KnownTotals,
  statuses: Statuses,
  sha: string,
  config: Config,
): KnownTotals {
  const packed = once(async () => {
    const posted = await attempt(() => statuses.on(sha))
    const fingerprints = fingerprintsOf(config)
    return (posted instanceof Problem ? [] : posted)
      .filter(({ context }) => sameName(context, statuses.context))
      .flatMap(({ description }) => unpackTotals(description, fingerprints) ?? [])[0]
  })
  return {
    from: own.from,
    get: async (name, fingerprint) =>
      (await own.get(name, fingerprint)) ?? (await packed())?.get(fingerprint),
  }
}
