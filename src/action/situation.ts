import type { Base } from '../check/job.js'
import type { Config } from '../config/model.js'
import { isSha } from '../git/history.js'
import type { History } from '../git/history.js'
import type { GitHub } from '../github/client.js'
import { defaultBranch } from '../github/history.js'
import { openPullsFrom } from '../github/pulls.js'
import { attempt, Problem } from '../problem.js'
import type { Origin } from '../store/description.js'
import { globExpression } from '../text/globs.js'
import { shortSha } from '../text/plain.js'
import { statusCommit } from './event.js'
import type { Event } from './event.js'

/** What an event means: section "Head and base" of docs/how-it-decides.md. */
export interface Situation {
  base: Base | null
  origin: Origin
  /** The pull requests whose excuses count. */
  pulls: number[]
  warnings: string[]
}

export const QUEUE_REFS = 'refs/heads/gh-readonly-queue/'
const QUEUE_REF = /gh-readonly-queue\/(.+)\/pr-(\d+)-(\w+)$/

interface Surroundings {
  event: Event
  history: History
  github: GitHub
  config: Config
}

/** The commit to measure. It is the event's, whatever an earlier step checked out or committed. */
export async function headOf(event: Event, checkedOut: string | null, history: History): Promise<string> {
  const own = statusCommit(event)
  if (!isSha(own))
    throw new Problem(`GITHUB_SHA is "${own}", which is no commit id; leave it as the runner sets it`)
  if (!event.payload.pull_request || checkedOut === own) return own
  if (checkedOut === null || checkedOut === event.sha) return isSha(event.sha) ? event.sha : own
  // A checkout of refs/pull/N/merge may be a newer test merge than the event's.
  if ((await history.parents(checkedOut))[1] === own) return checkedOut
  return isSha(event.sha) && (await history.resolve(event.sha)) ? event.sha : own
}

export async function situationOf(
  head: string,
  named: string | undefined,
  around: Surroundings,
): Promise<Situation> {
  const { event, history, config } = around
  const { pull_request: pull, merge_group: group, repository } = event.payload
  const branch = /^refs\/heads\/(.+)/s.exec(event.ref)?.[1]
  // A schedule's payload may name no repository, but it always runs on the default branch.
  const main =
    repository?.default_branch ??
    (event.name === 'schedule' ? branch : undefined) ??
    (await defaultBranch(around.github))
  const trunks = globExpression(config.trunks)
  const isTrunk = (name: string): boolean => name === main || trunks.test(name)
  const on = (name: string, sha: string): Base => ({ sha, name, inherits: isTrunk(name) })
  const forkedFrom = async (name: string, tip?: string | null): Promise<Base> =>
    on(name, await forkPoint(history, head, name, tip))
  const override =
    named === undefined
      ? undefined
      : { ...(await forkedFrom(named, await namedTip(history, named))), inherits: true }
  const situation = (
    origin: Origin,
    base: Base | null,
    pulls: number[] = [],
    warnings: string[] = [],
  ): Situation => ({
    origin,
    base,
    pulls,
    warnings,
  })

  if (pull) {
    const target = pull.base.ref
    if (head === pull.head.sha) return situation('own', override ?? (await forkedFrom(target)), [pull.number])
    // The payload's base.sha can lag behind the commit that the test merge was made on.
    const [parent] = await history.parents(head)
    return situation('merge', override ?? (parent ? on(target, parent) : await forkedFrom(target)), [
      pull.number,
    ])
  }
  // A workflow that runs on every push also runs on the queue's branches, and must agree with the queue's own run.
  const [, queue, number, queuedOn] = QUEUE_REF.exec(group?.head_ref ?? event.ref) ?? []
  const queueTarget = group?.base_ref.replace(/^refs\/heads\//, '') ?? queue
  if (queueTarget !== undefined) {
    const sha = group?.base_sha ?? (await history.previousTip(head, queuedOn))
    const base = sha === undefined ? null : { sha, name: queueTarget, inherits: true }
    return situation('own', override ?? base, number === undefined ? [] : [Number(number)])
  }
  if (branch === undefined) return situation('own', override ?? null)
  if (isTrunk(branch)) {
    const before =
      override || event.name !== 'push' ? undefined : await history.previousTip(head, event.payload.before)
    return situation('trunk', override ?? (before === undefined ? null : on(branch, before)))
  }

  const found = await attempt(() => openPullsFrom(around.github, branch))
  const pulls = found instanceof Problem ? [] : found
  const target = (pulls.find((open) => open.target === main) ?? pulls[0])?.target ?? main
  const warnings =
    found instanceof Problem
      ? [`The branch was compared with ${main}, not knowing its target. ${found.message}`]
      : []
  const numbers = pulls.filter((open) => open.target === target).map(({ number }) => number)
  return situation('own', override ?? (await forkedFrom(target)), numbers, warnings)
}

async function namedTip(history: History, name: string): Promise<string | null> {
  return isSha(name)
    ? name
    : ((await history.tip(name.replace(/^(?:origin|refs\/heads)\//, ''))) ?? history.resolve(name))
}

async function forkPoint(
  history: History,
  head: string,
  name: string,
  known?: string | null,
): Promise<string> {
  const tip = known === undefined ? await history.tip(name) : known
  if (tip === null)
    throw new Problem(
      `The base "${name}" cannot be found; check the name, and that the job has "contents: read"`,
    )
  const sha = await history.mergeBase(tip, head)
  if (sha !== null) return sha
  throw new Problem(
    `${shortSha(head)} shares no history with ${name}; name another "base", or list the branch under "trunks"`,
  )
}
