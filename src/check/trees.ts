import type { Former } from '../compare/delta.js'
import type { Ownership } from '../compare/groups.js'
import { asJudge, type Edit, failsByBase, loosened } from '../compare/loosening.js'
import { measureTrees, type TreeRequest } from '../measure/tree/index.js'
import type { ScanContext } from '../measure/tree/scanner.js'
import { selectionOf } from '../measure/tree/selection.js'
import { fingerprintOf } from '../model/fingerprint.js'
import { fails } from '../model/outcome.js'
import { hasLimit, type Ratchet, type TreeRatchet } from '../model/ratchet.js'
import { type Facts, loosening, noFacts, unmeasured } from '../model/result.js'
import type { CommitTree } from '../repo/git/commit-tree.js'
import { attempt, Problem } from '../support/problem.js'
import { Conventions } from './conventions.js'
import type { Job } from './job.js'
import { judgeTree } from './tree-verdict.js'

export interface TreeStage {
  job: Job
  base: CommitTree | null
  context: ScanContext
  owners: Ownership
  /** The names of the ratchets that the change adds. */
  added?: readonly string[]
}

const NO_REPOSITORY =
  'There is no git repository, so no base to compare with. Run it in a clone with git installed, or give the ratchet a "max".'

/** Judges the head's tree ratchets, and the change by the base's definition of those it edits, in one scan. */
export async function checkTrees(
  ratchets: readonly TreeRatchet[],
  edits: readonly Edit[],
  { job, base, context, owners, added = [] }: TreeStage,
): Promise<Facts[]> {
  const own = ratchets
    .filter((ratchet) => job.git !== null || hasLimit(ratchet))
    .map((ratchet) => ({
      ratchet,
      versions: versionsOf(edits.find(({ head }) => head === ratchet)),
      total: job.totals,
    }))
  const trials = edits.flatMap((edit) => {
    if (edit.base.kind !== 'tree') return []
    return {
      edit,
      ratchet: asJudge(edit.base),
      versions: versionsOf(edit),
      total: job.totals && hasLimit(edit.base),
    }
  })
  // A command that only the base's configuration has is never run.
  const runnable = trials.filter(
    ({ ratchet, versions }) =>
      ratchet.definition.each === undefined || ratchet.definition.each === versions?.head.definition.each,
  )
  const requests: TreeRequest[] = [...own, ...runnable]
  const { head, known, onProgress } = job
  const scans = await measureTrees(requests, { base, head, context, known, onProgress })

  const measured = new Map(requests.map(({ ratchet }, index) => [ratchet, scans[index]]))
  // An edited ratchet succeeds its own old definition. One that the change adds may succeed any that it removes.
  const formerOf = (ratchet: TreeRatchet): Former[] =>
    trials.flatMap(({ edit, ratchet: old }) => {
      const scan = measured.get(old)
      const related = edit.head
        ? edit.head === ratchet
        : added.includes(ratchet.name) && ratchets.includes(ratchet)
      return related && scan && !(scan instanceof Problem)
        ? { definition: old.definition, files: scan.files ?? [] }
        : []
    })

  const inUse = [...job.config.ratchets, ...edits.map((edit) => edit.base)]
  const conventions = new Conventions(inUse, head, base ?? head)
  const judge = async (ratchet: TreeRatchet, otherwise: string): Promise<Facts> => {
    const scan = measured.get(ratchet)
    if (!scan) return unmeasured(ratchet, otherwise)
    if (scan instanceof Problem) return unmeasured(ratchet, scan.message)
    const facts = await attempt(() =>
      judgeTree(ratchet, scan, { conventions, owners, former: formerOf(ratchet) }),
    )
    return facts instanceof Problem ? unmeasured(ratchet, facts.message) : facts
  }
  const all = new Map<Ratchet, Facts>()
  for (const ratchet of ratchets)
    all.set(ratchet, {
      ...(await judge(ratchet, NO_REPOSITORY)),
      fingerprint: fingerprintOf(ratchet, context),
    })
  for (const { edit, ratchet } of trials) {
    if (ratchet.policy.severity !== 'error') continue
    const trial = await judge(ratchet, "commands from the base's configuration are not run")
    let breach = fails(trial) ? failsByBase(edit, trial) : undefined
    // Where the base's definition cannot judge, only a change that leaves its files alone is known to be harmless.
    if (
      trial.error !== null &&
      base &&
      (await head.changesSince(base.sha, selectionOf(ratchet.definition, context))).length > 0
    ) {
      breach = loosening(
        `${edit.head ? 'edits' : 'removes'} the ratchet and touches its files, which the base's definition could not judge (${trial.error}).`,
      )
    }
    const subject = edit.head ?? ratchet
    if (breach) all.set(subject, loosened(all.get(subject) ?? noFacts(ratchet), breach, trial))
  }
  return [...all.values()]
}

function versionsOf(edit?: Edit): TreeRequest['versions'] {
  return edit?.base.kind === 'tree' && edit.head?.kind === 'tree'
    ? { base: edit.base, head: edit.head }
    : undefined
}
