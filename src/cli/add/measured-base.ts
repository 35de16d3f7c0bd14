import { BaseRuns } from '../../check/base-runs.js'
import type { Job } from '../../check/job.js'
import { NoScratch } from '../../measure/scratch.js'
import { scopeOf } from '../../measure/tree/selection.js'
import { formatOf } from '../../model/formats.js'
import type { Measurement } from '../../model/measurement.js'
import type { BuildRatchet } from '../../model/ratchet.js'
import type { RatchetKeys } from '../../model/schema.js'
import { attempt, Problem } from '../../support/problem.js'

export const MEASURE = { 'on-missing-base': 'measure' } as const

/** Whether a new ratchet `needs` a measured base, or `may` have one if that turns out to work. */
export function wishToMeasure(keys: RatchetKeys, hasNotes: boolean): 'needs' | 'may' | undefined {
  if ('on-missing-base' in keys) return undefined
  if ('base-setup' in keys) return 'needs'
  if (keys.run === undefined) return undefined
  if ((keys.strict ?? keys.per) && !hasNotes) return 'needs'
  return formatOf(keys)?.gives === 'findings' && keys.goal !== 'none' ? 'may' : undefined
}

/** Why the command does not work in a layout of the last commit. Undefined when it does. */
export async function obstacleToMeasuring(
  job: Job,
  ratchet: BuildRatchet,
  head: readonly Measurement[],
): Promise<string | undefined> {
  if (!job.git || job.headSha === null) return 'there is no commit to try it on'
  const runs = new BaseRuns(job, job.git, job.headSha, scopeOf(job.config))
  const tried = await attempt(() => runs.measure(ratchet, head)).finally(() => runs.close())
  if (tried instanceof NoScratch) throw tried
  if (tried instanceof Problem) return tried.message
  const isBlind =
    tried.values.every(({ value }) => value === 0) && head.some(({ value }) => value !== null && value > 0)
  return isBlind ? 'the command finds nothing in a fresh copy of the last commit' : undefined
}
