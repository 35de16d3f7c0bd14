import { merged } from '../compare/loosening.js'
import { decided } from '../model/outcome.js'
import { type Config, isTree } from '../model/ratchet.js'
import { type Facts, noFacts, type Result } from '../model/result.js'
import { globExpression } from '../support/globs.js'
import { withAcceptance } from './acceptance.js'
import { placesRead, withExcuses } from './excuses.js'
import { type Job, treeAt } from './job.js'
import { planOf } from './plan.js'
import { checkTrees } from './trees.js'
import { withTrends } from './trends.js'
import { missingFolders } from './unguarded.js'

/**
 * The one pipeline. A front end (action/, or a command's folder in cli/) builds the job, and shows the result with
 * output/.
 *
 * 1. Plan: config/ loads the ratchets of both sides.
 * 2. Measure: measure/ gives each ratchet a `Measurement`, with a finder (tree/finders/) or from a report
 *    (build/formats/). Its kinds of amount are named in model/measurement.ts, and made in build/measurements.ts.
 * 3. Judge: a base is chosen, from git or from repo/store/. Then compare/ pairs the amounts, and judges them once.
 * 4. Excuse: a breach may be let through, and none is taken back.
 * 5. Decide: model/outcome.ts reads each outcome off the facts.
 */
export async function check(job: Job): Promise<Result> {
  const { head } = job
  const base = job.base && (await treeAt(job, job.base.sha))
  // Git compares the two while the configuration is read. A failure shows when the changes are asked for.
  if (base && job.config.ratchets.some(isTree))
    head.changesSince(base.sha, () => false).catch(() => undefined)

  const { config, baseConfig, ratchets, skipped, edits, edited, scope, owners, warnings } = await planOf(
    job,
    base,
  )
  const { added } = edited

  // The tree goes first, because a build's command may write into it.
  const context = { ...scope, root: head.root, env: job.env }
  const judged = await checkTrees(ratchets.filter(isTree), edits, { job, base, context, owners, added })
  const builds = ratchets.filter((ratchet) => ratchet.kind === 'build')
  if (builds.length > 0 || edits.some((edit) => edit.base.kind === 'build')) {
    const { checkBuilds } = await import('./builds.js')
    const stage = { job: withBaseTrunks(job, baseConfig), scope, owners, added }
    judged.push(...(await checkBuilds(builds, edits, stage)))
  }

  const { excuses } = baseConfig ?? config
  const excused = await withAcceptance(await withExcuses(merged(judged), excuses, job), job)
  const facts = [
    ...(await withTrends(excused, job)),
    ...skipped.map((ratchet) => ({ ...noFacts(ratchet), skipped: true })),
  ]

  const order = new Map(config.ratchets.map(({ name }, index) => [name, index]))
  const rank = ({ ratchetName }: Facts): number => order.get(ratchetName) ?? order.size
  return decided({
    base: job.base && { sha: job.base.sha, name: job.base.name },
    head: { sha: job.headSha },
    config: config.path,
    ratchets: facts.sort((a, b) => rank(a) - rank(b)),
    edited,
    excuses: placesRead(job, excuses),
    errors: [],
    warnings: [...warnings, ...(await missingFolders(config, head))],
    remarks: config.remarks,
  })
}

/** Dropping the target from `trunks` must not cut a change off from its ancestors' values. */
function withBaseTrunks(job: Job, baseConfig: Config | null): Job {
  const { base } = job
  const wasTrunk = base?.name && globExpression(baseConfig?.trunks ?? []).test(base.name)
  return wasTrunk ? { ...job, base: { ...base, inherits: true } } : job
}
