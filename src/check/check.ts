import { editedNames, editsBetween, isRenamed, merged } from '../compare/loosening.js'
import { loadBaseConfig, requireRatchets } from '../config/load.js'
import { readOwners } from '../config/owners.js'
import { scopeOf } from '../measure/tree/selection.js'
import { decided } from '../model/outcome.js'
import { type Config, findRatchet, isTree, namedRatchet, type Ratchet, sameName } from '../model/ratchet.js'
import { type Facts, noFacts, type Result } from '../model/result.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import { globExpression } from '../support/globs.js'
import { Problem } from '../support/problem.js'
import { withExcuses } from './excuses.js'
import type { Job } from './job.js'
import { checkTrees } from './trees.js'
import { withAcceptance, withTrends } from './trends.js'
import { missingFolders, presetsDropped } from './unguarded.js'

const BROKEN_BASE = "The base's configuration is broken, so edits to the rules were not checked."

/** The main job: configure, measure, compare, decide. The action and the command line show what it returns. */
export async function check(job: Job): Promise<Result> {
  const { git, head } = job
  if (job.base) await job.history.obtain(job.base.sha)
  const base = git && job.base && new CommitTree(git, job.base.sha)
  // Git compares the two while the configuration is read. A failure shows when the changes are asked for.
  if (base && job.config.ratchets.some(isTree))
    head.changesSince(base.sha, () => false).catch(() => undefined)

  // Configure. The base's ratchets judge too, so that a change cannot pass by editing them.
  const loaded = base && job.fromFile ? await loadBaseConfig(base, head, job.config) : null
  const config = withContext(job.config, job.context)
  const baseConfig = loaded instanceof Problem ? null : loaded && withContext(loaded, job.context)
  if (!loaded) requireRatchets(config)
  const runs = selection(job, config, baseConfig)
  const ratchets = config.ratchets.filter(runs)
  const allEdits = editsBetween(baseConfig, config)
  const edits = allEdits.filter((edit) => (edit.head ? runs(edit.head) : !isRenamed(edit, ratchets)))
  // With no base, or no file on either side, no ratchet is news.
  const rules = editedNames(baseConfig ?? (base && config.path !== null ? null : config), config, allEdits)
  const { excuses } = baseConfig ?? config
  const scope = scopeOf(config, baseConfig)
  const needsOwners = [...ratchets, ...edits.map((edit) => edit.base)].some(({ policy }) =>
    policy.per.includes('owner'),
  )
  const owners = needsOwners ? { head: await readOwners(head), base: base && (await readOwners(base)) } : {}

  // Measure and compare. The tree goes first, because a build's command may write into it.
  const context = { ...scope, root: head.root, env: job.env }
  const judged = await checkTrees(ratchets.filter(isTree), edits, {
    job,
    base,
    context,
    owners,
    added: rules.added,
  })
  const builds = ratchets.filter((ratchet) => ratchet.kind === 'build')
  if (builds.length > 0 || edits.some((edit) => edit.base.kind === 'build')) {
    const { checkBuilds } = await import('./builds.js')
    judged.push(
      ...(await checkBuilds(builds, edits, {
        job: withBaseTrunks(job, baseConfig),
        scope,
        owners,
        added: rules.added,
      })),
    )
  }

  // Add what may let a breach through, and what a reader wants beside it.
  const excused = await withExcuses(merged(judged), excuses, job)
  const facts = await withAcceptance(await withTrends(excused, job), job)
  const skipped = config.ratchets
    .filter((other) => !runs(other))
    .map((other) => ({ ...noFacts(other), skipped: true }))
  const order = new Map(config.ratchets.map(({ name }, index) => [name, index]))
  const rank = ({ ratchetName }: Facts): number => order.get(ratchetName) ?? order.size

  // Decide. No stage above sets an outcome: `outcomeOf` reads it off the facts.
  return decided({
    base: job.base && { sha: job.base.sha, name: job.base.name },
    head: { sha: job.headSha },
    config: config.path,
    ratchets: [...facts, ...skipped].sort((a, b) => rank(a) - rank(b)),
    rules,
    excuses,
    errors: [],
    warnings: [
      ...(loaded instanceof Problem ? [BROKEN_BASE] : []),
      ...(base && !loaded ? await presetsDropped(base, config) : []),
      ...(await missingFolders(config, head)),
    ],
    remarks: config.remarks,
  })
}

/** Dropping the target from `trunks` must not cut a change off from its ancestors' values. */
function withBaseTrunks(job: Job, baseConfig: Config | null): Job {
  const { base } = job
  const wasTrunk = base?.name && globExpression(baseConfig?.trunks ?? []).test(base.name)
  return wasTrunk ? { ...job, base: { ...base, inherits: true } } : job
}

function withContext(config: Config, context: string | undefined): Config {
  return context === undefined ? config : { ...config, context }
}

/** Which of the head's ratchets this run measures. */
function selection(
  { only, builds }: Job,
  config: Config,
  baseConfig: Config | null,
): (ratchet: Ratchet) => boolean {
  const names = only.map((name) => (findRatchet(baseConfig, name) ?? namedRatchet(config, name)).name)
  return (ratchet) =>
    (builds || isTree(ratchet)) && (only.length === 0 || names.some((name) => sameName(name, ratchet.name)))
}
