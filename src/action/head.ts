import { type History, isSha } from '../repo/git/history.js'
import { shortSha } from '../support/plain.js'
import { attempt, Problem } from '../support/problem.js'
import { type Event, statusCommit } from './event.js'

export interface Head {
  sha: string
  /** Says why the test merge that is checked out was not trusted. */
  stale?: string
}

/** The commit to measure. It is the event's, whatever an earlier step checked out or committed. */
export async function headOf(event: Event, checkedOut: string | null, history: History): Promise<Head> {
  const own = statusCommit(event)
  if (!isSha(own))
    throw new Problem(`GITHUB_SHA is "${own}", which is no commit id; leave it as the runner sets it`)
  const target = event.payload.pull_request?.base.ref
  if (target === undefined || checkedOut === own) return { sha: own }
  const merge = await testMergeOf(event, checkedOut, history)
  if (merge === null || merge === own) return { sha: own }

  const parents = await attempt(() => history.parents(merge))
  // With neither a repository nor the API nothing can be told, and limits can still be checked.
  if (parents instanceof Problem) return { sha: merge }
  const [first = '', second] = parents
  const flaw =
    second !== own
      ? `is not of this pull request's head, ${shortSha(own)}`
      : (await isOffTarget(first, target, event, history))
        ? `was not made on ${target}`
        : null
  if (flaw === null) return { sha: merge }
  const isOnDisk =
    checkedOut === null || checkedOut === merge || (await history.isMadeHereOn(checkedOut, merge))
  return { sha: own, stale: isOnDisk ? `GitHub's test merge ${shortSha(merge)} ${flaw}` : undefined }
}

/** In one of GitHub's stacks, a test merge is made on the test merge of the pull request below, which no branch holds. */
async function isOffTarget(parent: string, target: string, event: Event, history: History): Promise<boolean> {
  if ((await history.isOnBranch(parent, target)) !== false) return false
  if (!event.payload.pull_request?.stack) return true
  await history.obtain(parent)
  const [, below] = await history.parents(parent)
  return below === undefined || (await history.isOnBranch(below, target)) === false
}

async function testMergeOf(
  event: Event,
  checkedOut: string | null,
  history: History,
): Promise<string | null> {
  if (checkedOut === null || checkedOut === event.sha) return isSha(event.sha) ? event.sha : null
  // A checkout of refs/pull/N/merge may be a newer test merge than the event's.
  if ((await history.parents(checkedOut))[1] === statusCommit(event)) return checkedOut
  return isSha(event.sha) ? history.resolve(event.sha) : null
}
