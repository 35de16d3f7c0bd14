import { type BuildEvidence, judgeBuild } from '../compare/build.js'
import { explainedBy, judgeChange } from '../compare/change-coverage.js'
import type { Ownership } from '../compare/groups.js'
import type { Edit } from '../compare/loosening.js'
import { preparationOf } from '../measure/base/preparation.js'
import { FORMATS } from '../measure/build/formats/index.js'
import { Builds } from '../measure/build/index.js'
import { fingerprintOf } from '../measure/fingerprint.js'
import type { Scope } from '../measure/tree/selection.js'
import type { BuildValue } from '../model/measurement.js'
import { type BuildRatchet, canFail, isOfChange, measuresBase } from '../model/ratchet.js'
import { type Breach, type Facts, noFacts, unmeasured, warned, worsened } from '../model/result.js'
import type { Stored } from '../model/stored.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import { groupBy, inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import type { BaseRuns } from './base-runs.js'
import { tryEdit } from './build-edits.js'
import type { Job } from './job.js'
import { withSuspects } from './likely-new.js'
import { gatherEvidence, type Past, storedFindings, vanishedRows } from './stored-base.js'

interface Stage {
  job: Job
  past: Past
  scope: Scope
  owners: Ownership
  /** The ratchets that the change adds. */
  added: readonly string[]
  /** Null where no ratchet asks for it, or there is no base. */
  baseRuns: BaseRuns | null
}

/** Measures the head's build ratchets in their order, then tries the change by the base's definition of those it edits. */
export async function checkBuilds(
  ratchets: readonly BuildRatchet[],
  edits: readonly Edit[],
  setting: Omit<Stage, 'past' | 'baseRuns'>,
): Promise<readonly Facts[]> {
  const { job, scope } = setting
  const asked = [...ratchets, ...edits.map(({ base }) => base)].some(measuresBase)
  const baseRuns =
    asked && job.git && job.base
      ? new (await import('./base-runs.js')).BaseRuns(job, job.git, job.base.sha, scope, edits)
      : null
  try {
    return await judgeAll(ratchets, edits, { ...setting, baseRuns, past: pastOf(job) })
  } finally {
    baseRuns?.close()
  }
}

async function judgeAll(
  ratchets: readonly BuildRatchet[],
  edits: readonly Edit[],
  stage: Stage,
): Promise<readonly Facts[]> {
  const { job, past } = stage
  const env = { ...job.env, RATCHET_BASE: job.base?.sha ?? '', RATCHET_HEAD: job.headSha ?? '' }
  const base = (): ReturnType<Past['treeAt']> =>
    job.base ? past.treeAt(job.base.sha) : Promise.resolve(null)
  const builds = new Builds({ head: job.head, env, base, input: job.input })
  // The head is done first, so that nothing which runs at the base can sway it.
  const measured = new Map<unknown, BuildValue[] | Problem>()
  for (const ratchet of ratchets) measured.set(ratchet, await attempt(() => builds.measure(ratchet)))

  let all: readonly Facts[] = []
  // Those that can share a layout of the base go in a row.
  for (const ratchet of [
    ...groupBy(ratchets, ({ definition }) => preparationOf(definition)).values(),
  ].flat()) {
    const values = measured.get(ratchet) ?? []
    const judged = values instanceof Problem ? values : await attempt(() => judge(ratchet, values, stage))
    all = all.concat(judged instanceof Problem ? unmeasured(ratchet, judged.message) : judged)
  }

  for (const edit of edits) {
    if (edit.base.kind !== 'build') continue
    const headValues = measured.get(edit.head)
    all = await tryEdit(edit.base, edit, all, {
      builds: job.builds ? builds : null,
      headValues: headValues instanceof Problem ? undefined : headValues,
      judge: (ratchet, values, measuredBy) => judge(ratchet, values, stage, measuredBy),
    })
  }
  return all
}

/** `measuredBy` gave the values. It differs from the judge when that is the base's, whose commands are never run. */
async function judge(
  ratchet: BuildRatchet,
  values: readonly BuildValue[],
  stage: Stage,
  measuredBy = ratchet.definition,
): Promise<Facts[]> {
  const { job, past, scope, added, baseRuns } = stage
  if (!measuresBase(ratchet) || !job.base) {
    const all = await judgeValues(ratchet, values, stage)
    return inTurn(all, (facts) => withSuspects(facts, values, past))
  }
  const { judgeByMeasuring } = await import('./measured-base.js')
  return judgeByMeasuring(ratchet, values, {
    past: { ...past, start: job.base },
    fingerprint: fingerprintOf(ratchet, scope),
    isNew: added.includes(ratchet.name),
    judge: (stores) => judgeValues(ratchet, values, { ...stage, past: { ...past, stores } }),
    measure: () =>
      baseRuns?.measure({ ...ratchet, definition: measuredBy }, values) ??
      Promise.reject(
        new Problem('there is no git repository; run actions/checkout on a runner that has git'),
      ),
  })
}

function pastOf({ git, history, stores, base, head, headSha }: Job): Past {
  return {
    stores,
    start: base ?? (headSha === null ? null : { sha: headSha, inherits: true }),
    hasBase: base !== null,
    head,
    async treeAt(sha) {
      await history.obtain(sha)
      return git && new CommitTree(git, sha)
    },
  }
}

async function judgeValues(
  ratchet: BuildRatchet,
  values: readonly BuildValue[],
  { job, past, scope, owners }: Stage,
): Promise<Facts[]> {
  const fingerprint = fingerprintOf(ratchet, scope)
  const all: Facts[] = []
  for (const measured of values) {
    const { findings, parts, ofChange } = measured
    if (isOfChange(ratchet)) {
      if (!job.git)
        throw new Problem('There is no git repository, so no line is known to be changed; run it in a clone')
      return [judgeChange(ratchet, (await ofChange?.()) ?? null)]
    }
    const evidence = await attempt(() => gatherEvidence(ratchet, measured, fingerprint, past))
    if (!(evidence instanceof Problem)) {
      const details = (): Pick<Stored, 'findings' | 'parts'> => ({
        findings: findings && storedFindings(findings),
        parts,
      })
      all.push({ ...(await explained(judgeBuild(ratchet, evidence, owners), evidence)), details })
    } else if (canFail(ratchet)) throw evidence
    else {
      // No verdict turns on the base of a figure that is only shown.
      const alone = { measured, stored: null, hasBase: false, files: null, fingerprint }
      all.push(warned(judgeBuild(ratchet, alone, owners), evidence.message))
    }
  }
  const hasRows = FORMATS[ratchet.definition.format ?? '']?.gives === 'rows'
  if (!hasRows || ratchet.policy.goal === 'none' || values.length === 0) return all

  const others = job.config.ratchets.map(({ name }) => name)
  const text =
    'The report no longer has this row, and what is not measured cannot pass. Bring it back, or excuse its removal.'
  const breaches: Breach[] = [{ kind: 'loosening', text, blocks: true }]
  for (const { from, value } of await vanishedRows(ratchet, values, others, past)) {
    const { name, unit } = value
    all.push({ ...noFacts(ratchet), name, base: value.value, unit, baseFrom: from, breaches })
  }
  return all
}

/** Coverage that got worse shows the uncovered changed lines, where the report has lines to show. */
async function explained(facts: Facts, { measured, stored }: BuildEvidence): Promise<Facts> {
  const { breaches } = facts
  // A file that drops out of the report can raise the percentage too.
  const shrank = !facts.parts && (facts.ratio?.whole ?? Infinity) < (stored?.value.ratio?.whole ?? 0)
  if (!measured.ofChange || !(worsened(facts) || shrank || breaches.some(({ blocks }) => blocks)))
    return facts
  const coverage = await attempt(measured.ofChange)
  return coverage === null || coverage instanceof Problem
    ? facts
    : explainedBy(facts, coverage, stored?.value ?? {})
}
