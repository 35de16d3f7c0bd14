import { Survey } from '../../measure/survey.js'
import type { Progress } from '../../measure/tree/count.js'
import { burdenOf } from '../../model/amount.js'
import { inOrder } from '../../model/finding.js'
import { findingsOf, type Measurement } from '../../model/measurement.js'
import { type Config, isTree, namedRatchet, type Ratchet } from '../../model/ratchet.js'
import { Problem } from '../../support/problem.js'
import type { ListedRatchet } from './listing.js'

export function namedOrAll(config: Config, name: string | undefined): Ratchet[] {
  return name === undefined ? config.ratchets : [namedRatchet(config, name)]
}

/** The ratchets' values and findings, in their order. Build ratchets are skipped unless `builds` is set. */
export async function measureAll(
  ratchets: readonly Ratchet[],
  survey: Survey,
  { builds, onProgress }: { builds?: boolean; onProgress?: Progress } = {},
): Promise<ListedRatchet[]> {
  const wanted = builds ? ratchets : ratchets.filter(isTree)
  const measured = await survey.measure(wanted, { keepFindings: true, onProgress })
  return ratchets.flatMap((ratchet) => listed(ratchet, measured.get(ratchet)))
}

function listed(ratchet: Ratchet, measured: Measurement[] | Problem | undefined): ListedRatchet[] {
  const { name, kind, message = null, suggest = null } = ratchet
  const unmeasured: ListedRatchet = {
    name,
    kind,
    value: null,
    unit: '',
    findings: [],
    skipped: false,
    error: null,
    warnings: [],
    message,
    suggest,
  }
  if (!measured) return [{ ...unmeasured, skipped: true }]
  if (measured instanceof Problem) return [{ ...unmeasured, error: measured.message }]
  return measured.map(({ name, value, unit, kind, amounts, advice, warnings = [] }) => ({
    ...unmeasured,
    ...{ name, value, unit, advice, warnings: [...warnings] },
    findings: inOrder(findingsOf({ kind, amounts })).sort((a, b) => (b.size ?? 0) - (a.size ?? 0)),
    parts: kind === 'files' ? amounts.toSorted((a, b) => burdenOf(b) - burdenOf(a)) : undefined,
  }))
}
