import { factsOfChangedLines } from '../compare/changed-lines.js'
import { factsOf } from '../compare/comparison.js'
import type { Ownership } from '../compare/groups.js'
import { onChangedLines } from '../measure/build/change-coverage.js'
import { fingerprintOf } from '../model/fingerprint.js'
import { type Measurement, ONLY_TOTAL } from '../model/measurement.js'
import { fails } from '../model/outcome.js'
import {
  type BuildDefinition,
  type BuildRatchet,
  isOfChange,
  measuresBase,
  needsFindings,
  sameName,
  type Scope,
} from '../model/ratchet.js'
import type { Facts } from '../model/result.js'
import { inTurn } from '../support/collections.js'
import { Problem } from '../support/problem.js'
import type { BaseRuns } from './base-runs.js'
import { explained } from './explanations.js'
import { requireReports } from './ground.js'
import type { Job } from './job.js'
import { type ChosenBase, storedBase } from './stored-base.js'

export interface BuildStage {
  job: Job
  scope: Scope
  owners: Ownership
  /** The names of the ratchets that the change adds. */
  added: readonly string[]
  /** Null where no ratchet asks for it, or there is no base. */
  baseRuns: BaseRuns | null
}

interface Options {
  /** The definition that measured the head, where it is not the ratchet's own. The base's commands are never run. */
  measuredBy?: BuildDefinition
  /** The verdicts of the old definition, when the change redefines the ratchet and passes by that one. */
  byOldDefinition?: readonly Facts[]
}

const NO_REPOSITORY = 'There is no git repository, so no line is known to be changed; run it in a clone'
const AFRESH = 'This change redefines it and passes by the old definition, so a new series starts.'

/** Chooses the base for each of a build ratchet's measurements, and judges it. */
export async function judgeBuild(
  ratchet: BuildRatchet,
  heads: readonly Measurement[],
  stage: BuildStage,
  { measuredBy = ratchet.definition, byOldDefinition }: Options,
): Promise<Facts[]> {
  const { job, owners } = stage
  if (isOfChange(ratchet)) {
    return inTurn(heads.slice(0, 1), async (head) => {
      if (!job.git) throw new Problem(NO_REPOSITORY)
      await requireReports(head, job)
      return factsOfChangedLines(ratchet, await onChangedLines(head), job.base !== null)
    })
  }
  const fingerprint = fingerprintOf(ratchet, stage.scope)
  const { comparisons, vanished, withCaveats } = await chooseBase(ratchet, heads, stage, measuredBy)
  const judged = await inTurn(comparisons, async (comparison) => {
    const { head } = comparison
    const compared = withCaveats(
      await explained(ratchet, factsOf(ratchet, comparison, owners), comparison, job),
    )
    const facts = startsAfresh(compared, byOldDefinition) ? afresh(ratchet, head, compared) : compared
    const { packages } = comparison.whole
    // The names of all tests would make each note megabytes long, so they are kept only where a verdict needs them.
    const isBare = ratchet.definition.metric === 'tests' && !needsFindings(ratchet) && !packages
    const { kind, amounts } = isBare ? ONLY_TOTAL : comparison.whole
    return {
      ...facts,
      fingerprint: comparison.fingerprint ?? fingerprint,
      toStore: { kind, amounts, packages },
    }
  })
  return [...judged, ...vanished.map(withCaveats)]
}

async function chooseBase(
  ratchet: BuildRatchet,
  heads: readonly Measurement[],
  stage: BuildStage,
  definition: BuildDefinition,
): Promise<ChosenBase> {
  const { job, scope } = stage
  if (!measuresBase(ratchet) || !job.base) return storedBase(ratchet, heads, job, scope)
  const { measuredBase } = await import('./measured-base.js')
  return measuredBase(ratchet, heads, job.base, definition, stage)
}

/**
 * A stored value measured something else than a redefined ratchet does. So where the old definition passes, that
 * value is no base: it would fail the change, or pass a narrower definition off as an improvement.
 */
function startsAfresh(compared: Facts, byOldDefinition: readonly Facts[] | undefined): boolean {
  // A measured base was measured by the new definition.
  if (!byOldDefinition || compared.baseFrom === 'measured') return false
  const differs = byOldDefinition.some(
    ({ name, value }) => sameName(name, compared.name) && value !== compared.value,
  )
  const onlyByComparison = compared.breaches.every(({ kind }) => ['worse', 'strict', 'per'].includes(kind))
  return (fails(compared) || differs) && onlyByComparison
}

/** The head with no base. What the comparison held against it is waived. */
function afresh(
  ratchet: BuildRatchet,
  head: Measurement,
  { breaches, warnings, likely, baseCommit }: Facts,
): Facts {
  const waived = breaches.map((breach) => ({ ...breach, waived: AFRESH }))
  return {
    ...factsOf(ratchet, { head, base: null }),
    breaches: waived,
    warnings,
    likely,
    baseCommit,
    remarks: [AFRESH],
  }
}
