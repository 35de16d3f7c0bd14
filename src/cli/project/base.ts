import type { Base } from '../../check/job.js'
import type { Config } from '../../model/ratchet.js'
import { hasRemote, refusalOf } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import { type History, isSha } from '../../repo/git/history.js'
import { type Fork, nearestFork, startOfPush } from '../../repo/git/trunks.js'
import { globExpression } from '../../support/globs.js'
import { attempt, Problem } from '../../support/problem.js'
import {
  copiesIn,
  type Copy,
  currentBranch,
  defaultBranch,
  mayBeOld,
  notFound,
  shortlist,
  trunksOf,
} from './branches.js'
import {
  ciBefore,
  ciBranch,
  ciIsPush,
  ciPassedBefore,
  ciTarget,
  ciTargetCommit,
  ciTargetRemote,
  ciTestMerge,
  inCi,
  inKnownSystem,
} from './ci.js'
import { mergeHeads } from './underway.js'

/** By custom, changes go from any other remote to `origin`, and from there to `upstream`. */
const SENIOR_REMOTES = ['upstream', 'origin']

/** A base, and how the command line came by it. */
export interface LocalBase extends Base {
  /** The remote whose branch it is on. */
  remote?: string
  /** Nobody named it, and another could have been meant. */
  guessed?: boolean
  /** Another remote's copy of the trunk, which lacks commits of the base. */
  behind?: string
  warnings?: string[]
}

/** The merge base of HEAD with the named revision, the CI system's target or the nearest trunk. */
export async function localBase(
  git: Git,
  history: History,
  head: string,
  named: string | undefined,
  config: Config,
): Promise<LocalBase> {
  const target = named ?? ciTarget()
  if (target === undefined) return guessedBase(git, history, head, config)
  const told = named === undefined ? await toldTarget(git, history, head, target) : undefined
  const copies = told ? [told] : await copiesOf(git, history, target, named !== undefined)
  const warnings = mayBeOld(git, target)
  // A test merge's first parent takes no history to find, which a checkout without credentials cannot fetch.
  const isParent = told && (await history.parents(head))[0] === told.sha
  const fork = isParent
    ? { sha: told.sha, branch: told }
    : await forkFrom(history, copies, head, mergeHeads(git))
  if (named === undefined && fork.sha === head)
    warnings.push(
      `${target} already holds this commit, so no commit was judged. If this clone is a fork's, fetch the real target and name it with --base.`,
    )
  const inherits =
    named !== undefined ||
    globExpression(config.trunks).test(target) ||
    target === (await defaultBranch(git, history))?.name
  const { sha: tip, remote } = fork.branch
  return { sha: fork.sha, name: isSha(target) ? null : target, inherits, tip, remote, warnings }
}

/** The target as the CI system gives it, which counts for more than the branch of that name on `origin`. */
async function toldTarget(git: Git, history: History, head: string, name: string): Promise<Copy | undefined> {
  const { merge, of } = ciTestMerge()
  // An earlier step may have committed on top of the test merge, or checked out a newer one.
  for (const sha of of === undefined ? [] : [head, merge && (await history.resolve(merge))]) {
    const [first, second] = sha ? await history.parents(sha) : []
    if (first !== undefined && second === of) return { name, sha: first }
  }
  const [sha, remote] = [ciTargetCommit(), ciTargetRemote()]
  if (sha !== undefined) return { name, sha }
  if (remote === undefined) return undefined
  return (await copiesIn(git)).find((copy) => copy.remote === remote && copy.name === name)
}

async function guessedBase(git: Git, history: History, head: string, config: Config): Promise<LocalBase> {
  const built = ciBranch()
  const own = built ?? (await currentBranch(git))
  const trunks = await trunksOf(git, history, config.trunks, own)
  if (trunks.length === 0 && inCi() && (await hasRemote(git))) {
    const mend = refusalOf(git) ?? 'Name it with --base.'
    throw new Problem(`The default branch cannot be found, so there is no base. ${mend}`)
  }
  if (trunks.length === 0) return { sha: head, name: 'HEAD', inherits: true }
  const merging = mergeHeads(git)
  const likely = merging.length > 0 ? trunks : await shortlist(git, trunks, head)
  const { sha, branch } = await forkFrom(history, likely.length > 0 ? likely : trunks, head, merging)

  // A trunk already holds what was pushed to it, so comparing the two would pass anything.
  const isPipeline = inKnownSystem() || (inCi() && built !== undefined)
  if (isPipeline && ciIsPush() && sha === head && branch.name === own) {
    const pushed = await pushBase(git, history, head, own, config)
    if (pushed) return pushed
  }
  const rivals = trunks.filter(
    ({ name, remote }) => name === branch.name && remote && remote !== branch.remote,
  )
  const isPlain = trunks.every(
    (other) => !other.remote || other.remote === branch.remote || other.sha === branch.sha,
  )
  return {
    sha,
    name: isPlain ? branch.name : fullName(branch),
    inherits: true,
    tip: branch.sha,
    remote: branch.remote,
    guessed: sha !== head || trunks.length > 1,
    behind: await seniorBehind(history, { sha, branch }, rivals),
    warnings: mayBeOld(git, branch.name),
  }
}

/** Where the trunk was before the push of `head`. Null when that brings nothing to judge. */
export async function pushBase(
  git: Git,
  history: History,
  head: string,
  branch: string | undefined,
  { trunks }: Config,
): Promise<LocalBase | null> {
  const before = ciBefore()
  // The last commit of a push that passed as a whole may fail on its own.
  if (before === head && ciPassedBefore()) return { sha: head, name: branch ?? null, inherits: true }
  const { from, warnings } = await startOfPush(history, {
    branch: branch ?? 'the trunk',
    head,
    before,
    others: async () =>
      branch === (await defaultBranch(git, history))?.name ? [] : trunksOf(git, history, trunks, branch),
  })
  return from && { sha: from.sha, name: branch === undefined ? null : from.name, inherits: true, warnings }
}

async function forkFrom(
  history: History,
  branches: readonly Copy[],
  head: string,
  merging: readonly string[],
): Promise<Fork<Copy>> {
  const fork = await nearestFork(history, branches, head, merging)
  if (fork) return fork
  throw new Problem(`HEAD shares no history with ${branches[0]?.name ?? ''}; name another base with --base`)
}

function fullName({ remote, name }: Copy): string {
  return remote === undefined ? name : `${remote}/${name}`
}

/** A fork's trunk may be ahead by one's own work or by other people's, and the commits do not say which. */
async function seniorBehind(
  history: History,
  { sha, branch }: Fork<Copy>,
  rivals: readonly Copy[],
): Promise<string | undefined> {
  for (const remote of branch.remote === undefined ? [] : SENIOR_REMOTES) {
    if (remote === branch.remote) break
    const rival = rivals.find((copy) => copy.remote === remote)
    if (rival)
      return (await attempt(() => history.mergeBase(rival.sha, sha))) === sha ? undefined : fullName(rival)
  }
  return undefined
}

/** What a name may mean. A local branch is often behind the remote's copy that the work was cut from. */
async function copiesOf(git: Git, history: History, name: string, byUser: boolean): Promise<Copy[]> {
  const exact = byUser ? await history.resolve(name) : null
  const sha = exact ?? (await history.tip(name.replace(/^origin\//, '')))
  const remote = (await copiesIn(git)).filter(
    (copy) => copy.remote && [copy.name, fullName(copy)].includes(name),
  )
  // A CI system's workspace may remember the branch as an earlier job fetched it.
  const current = exact !== null && remote.length > 0 ? await history.tip(remote[0]?.name ?? name) : null
  const asked = history.mayFetch && remote[0]?.remote === 'origin' ? current : null
  const others = [sha, asked].flatMap((tip) => (tip === null ? [] : [{ name, sha: tip }]))
  const copies = byUser || sha === null ? [...remote, ...others] : others
  if (copies.length > 0) return copies
  if (isSha(name) && inCi()) return [{ name, sha: name }]
  throw notFound(git, `The base "${name}"`)
}
