import { globExpression } from '../../support/globs.js'
import { shortSha } from '../../support/plain.js'
import { attempt, Problem } from '../../support/problem.js'
import { type History, isSha } from './history.js'

export interface Branch {
  name: string
  sha: string
}

/** Where a change left a branch. */
export interface Fork<Left extends Branch = Branch> {
  branch: Left
  sha: string
}

/** Each costs a request or a fetch, and a project may keep hundreds of old release branches. */
const MOST_TRUNKS = 12

/** The listed trunks as the remote has them now: `own` and those named in full, then the highest versions. */
export async function listedTrunks(
  history: History,
  trunks: readonly string[],
  own?: string,
): Promise<Branch[]> {
  if (trunks.length === 0) return []
  const listed = globExpression(trunks)
  const inFull = ({ name }: Branch): number => Number(name === own || trunks.includes(name))
  return (await history.remoteBranches())
    .filter(({ name }) => listed.test(name))
    .sort((a, b) => inFull(b) - inFull(a) || b.name.localeCompare(a.name, 'en', { numeric: true }))
    .slice(0, MOST_TRUNKS)
}

/**
 * The branch that `head` left last, or the first of several that it left at one commit. Null when it
 * shares no history with any. `merging` are the commits that are being merged into it.
 */
export async function nearestFork<Left extends Branch>(
  history: History,
  branches: readonly Left[],
  head: string,
  merging: readonly string[] = [],
): Promise<Fork<Left> | null> {
  const distance = async (sha: string): Promise<number> => {
    let commits = 0
    for (const tip of [head, ...merging]) commits += (await history.commitsBetween(sha, tip)).length
    return commits
  }
  const isNearer = async (sha: string, than: string): Promise<boolean> => {
    const shared = await history.mergeBase(sha, than)
    return shared !== sha && (shared === than || (await distance(sha)) < (await distance(than)))
  }
  let nearest: Fork<Left> | null = null
  let problem: Problem | undefined
  for (const [index, branch] of branches.entries()) {
    if (branches.findIndex(({ sha }) => sha === branch.sha) < index) continue
    const sha = await attempt(() => history.mergeBase(branch.sha, head, merging))
    // What lies beyond the edge of a laptop's shallow clone is not nearer than what lies within it.
    if (sha instanceof Problem && history.mayFetch) throw sha
    if (sha instanceof Problem) problem ??= sha
    else if (sha !== null && (nearest === null || (await isNearer(sha, nearest.sha))))
      nearest = { branch, sha }
  }
  if (nearest === null && problem) throw problem
  return nearest
}

export interface Push {
  branch: string
  head: string
  /** Where the branch was. All zeros when it is new. */
  before: string | undefined
  /** The trunks that it may have been cut from. */
  others: () => Promise<Branch[]>
}

/** What a push to a trunk builds on. `from` is null when it brings no commit that has a parent. */
export async function startOfPush(
  history: History,
  { branch, head, before = '', others }: Push,
): Promise<{ from: Branch | null; warnings: string[] }> {
  const at = (sha: string | undefined, name = branch): Branch | null =>
    sha === undefined || sha === head ? null : { name, sha }
  const parents = await history.parents(head)
  if (parents.includes(before)) return { from: at(before), warnings: [] }
  if (/^0+$/.test(before)) {
    const cutFrom = (await others()).filter(({ name }) => name !== branch)
    const fork = await nearestFork(history, cutFrom, head)
    if (fork) return { from: at(fork.sha, fork.branch.name), warnings: [] }
  }
  if (!isSha(before) || parents.length === 0) return { from: at(parents[0]), warnings: [] }
  // After a force push, `before` is no ancestor.
  const shared = await attempt(() => history.mergeBase(before, head))
  if (typeof shared === 'string' && before !== head) return { from: at(shared), warnings: [] }
  const flaw = shared === null ? 'shares no history with this commit' : 'cannot be fetched'
  const cause =
    before === head
      ? 'this is a second run of the commit, and the CI system no longer says where the push began'
      : `${branch} was at ${shortSha(before)}, which ${flaw}`
  const warning =
    `Only the last commit of this push was judged, and any before it were not: ${cause}. ` +
    'To judge them, name the commit that they build on as the base.'
  return { from: at(parents[0]), warnings: [warning] }
}
