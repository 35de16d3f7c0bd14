import type { Edit } from '../compare/loosening.js'
import { preparationOf } from '../measure/base/preparation.js'
import { Builds } from '../measure/build/index.js'
import type { Measurement } from '../model/measurement.js'
import { type BuildRatchet, canFail, measuresBase } from '../model/ratchet.js'
import { type Facts, unmeasured } from '../model/result.js'
import { groupBy } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { tryBaseDefinition, withTrial } from './base-definition.js'
import { type BuildStage, judgeBuild } from './build-verdict.js'
import { siteOf } from './job.js'

/** Measures the head's build ratchets in their order, and judges each. The base's definition judges those it edits. */
export async function checkBuilds(
  ratchets: readonly BuildRatchet[],
  edits: readonly Edit[],
  setting: Omit<BuildStage, 'baseRuns'>,
): Promise<readonly Facts[]> {
  const { job, scope } = setting
  const asked = [...ratchets, ...edits.map(({ base }) => base)].some(measuresBase)
  const baseRuns =
    asked && job.git && job.base
      ? new (await import('./base-runs.js')).BaseRuns(job, job.git, job.base.sha, scope, edits)
      : null
  try {
    return await judgeAll(ratchets, edits, { ...setting, baseRuns })
  } finally {
    baseRuns?.close()
  }
}

async function judgeAll(
  ratchets: readonly BuildRatchet[],
  edits: readonly Edit[],
  stage: BuildStage,
): Promise<readonly Facts[]> {
  const { job } = stage
  const builds = new Builds(siteOf(job))
  const measure = async (ratchet: BuildRatchet): Promise<Measurement[]> => {
    if (job.unbuilt !== undefined && canFail(ratchet)) throw new Problem(job.unbuilt)
    return builds.measureSeen(ratchet)
  }
  // The head is measured first, so that nothing which runs at the base can sway it.
  const measured = new Map<BuildRatchet, Measurement[] | Problem>()
  for (const ratchet of ratchets) measured.set(ratchet, await attempt(() => measure(ratchet)))

  const all: Facts[] = []
  // Those that can share a layout of the base go in a row.
  for (const [ratchet, heads] of [
    ...groupBy(measured, ([{ definition }]) => preparationOf(definition)).values(),
  ].flat()) {
    const edit = edits.find(({ head }) => head === ratchet)
    const trial =
      edit && (await tryBaseDefinition(edit, heads instanceof Problem ? [] : heads, builds, stage))
    const judged =
      heads instanceof Problem
        ? heads
        : await attempt(() => judgeBuild(ratchet, heads, stage, { byOldDefinition: trial?.passed }))
    all.push(...withTrial(judged instanceof Problem ? [unmeasured(ratchet, judged.message)] : judged, trial))
  }
  for (const edit of edits.filter(({ head }) => !head))
    all.push(...withTrial([], await tryBaseDefinition(edit, [], builds, stage)))
  return all
}
