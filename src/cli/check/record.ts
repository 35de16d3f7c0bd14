import { check } from '../../check/check.js'
import type { Job } from '../../check/job.js'
import { withMessages } from '../../model/outcome.js'
import { type Config, isTree } from '../../model/ratchet.js'
import type { Result } from '../../model/result.js'
import { CommitTree } from '../../repo/git/commit-tree.js'
import { hasRemote } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import type { History } from '../../repo/git/history.js'
import { WorkTree } from '../../repo/git/local-trees.js'
import { clashesInNote } from '../../repo/store/clashes.js'
import { Notes } from '../../repo/store/notes.js'
import { globExpression } from '../../support/globs.js'
import { shortSha } from '../../support/plain.js'
import { attempt, Problem } from '../../support/problem.js'
import { pushBase } from '../project/base.js'
import { currentBranch, defaultBranch } from '../project/branches.js'
import { ciBranch, ciIsPush, ciTarget, inCi } from '../project/ci.js'
import { baseMessages, localJob, type LocalOptions } from '../project/job.js'
import type { Project } from '../project/project.js'

/**
 * `check --record`: what the action does on a push, for any other CI system. It measures the commit,
 * not the work tree, and stores values on trunks only, so one command serves every pipeline.
 */
export async function checkAndRecord(
  project: Project,
  written: Config,
  options: LocalOptions & Pick<Job, 'onProgress' | 'onStep'>,
): Promise<Result> {
  const { git, history } = project
  const sha = await history.resolve('HEAD')
  if (!git || sha === null)
    throw new Problem('--record stores values on a commit, and there is none; commit first')
  const config: Config = { ...written, store: [...new Set([...written.store, 'notes' as const])] }
  const branch = ciBranch() ?? (await currentBranch(git))
  const onTrunk = ciTarget() === undefined && (await isOnTrunk(git, history, config, sha, branch))
  if (onTrunk && !inCi()) await refuseUncommitted(git, config)

  const job = await localJob({ ...project, tree: new CommitTree(git, sha) }, config, {
    ...options,
    base: options.base ?? (onTrunk ? sha : undefined),
  })
  if (onTrunk && options.base === undefined) job.base = await pushBase(git, history, sha, branch, config)
  // A trunk always counts in full, so that no slip in a kept total can be stored.
  const checked = await check({
    ...job,
    config: written,
    known: onTrunk ? null : job.known,
    onProgress: options.onProgress,
    onStep: options.onStep,
  })
  const result = withMessages(checked, baseMessages(job.base, checked))
  if (!onTrunk)
    return withMessages(result, { remarks: ['Nothing was recorded, because this commit is not on a trunk.'] })
  const warnings = written.store.includes('notes')
    ? []
    : ['Add notes to "store" in the configuration, or other clones will not fetch what is recorded.']
  const notes = new Notes(git, history, 'required')
  if (inCi() && ciIsPush()) warnings.push(...(await clashesInNote(notes, sha, result.ratchets)))
  const problem = await attempt(() => notes.record(sha, result.ratchets))
  if (problem instanceof Problem) return withMessages(result, { warnings, errors: [problem.message] })
  return withMessages(result, {
    warnings,
    remarks: [`The values are recorded in the note on ${shortSha(sha)}.`],
  })
}

async function isOnTrunk(
  git: Git,
  history: History,
  { trunks }: Config,
  sha: string,
  branch: string | undefined,
): Promise<boolean> {
  if (branch !== undefined && globExpression(trunks).test(branch)) return true
  const main = await defaultBranch(git, history)
  if (branch === undefined) return main !== null && (await history.mergeBase(main.sha, sha)) === sha
  // A repository that is shared with nobody may call its one branch anything.
  return main ? branch === main.name : !(await hasRemote(git))
}

/** A build reads the disk, and its value would become everybody's base. A pipeline's own steps may edit files. */
async function refuseUncommitted(git: Git, { ratchets }: Config): Promise<void> {
  if (ratchets.every(isTree)) return
  const changes = await new WorkTree(git).changesSince('HEAD', () => true)
  const edited = changes.find(({ base }) => base)
  if (!edited) return
  throw new Problem(
    `${edited.path} has uncommitted changes, and --record would store their effect as the commit's; commit or stash them`,
  )
}
