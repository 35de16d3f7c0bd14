import type { Base } from '../check/job.js'
import type { Config } from '../model/ratchet.js'
import { type History, isSha } from '../repo/git/history.js'
import { type Branch, type Fork, listedTrunks, nearestFork, startOfPush } from '../repo/git/trunks.js'
import type { GitHub } from '../repo/github/client.js'
import { defaultBranch } from '../repo/github/history.js'
import { openPullsFrom } from '../repo/github/pulls.js'
import { QUEUE_REF } from '../repo/github/queue.js'
import type { Origin } from '../repo/store/description.js'
import { globExpression } from '../support/globs.js'
import { shortSha } from '../support/plain.js'
import { attempt, Problem } from '../support/problem.js'
import type { Event } from './event.js'

/** What an event means: section "Head and base" of docs/how-it-decides.md. */
export interface Situation {
  base: Base | null
  origin: Origin
  /** The pull requests whose excuses count. */
  pulls: number[]
  warnings: string[]
  /** A commit with the base's files. Its stored values serve for a stack's test merge, which never has any. */
  twin?: string
}

interface Surroundings {
  event: Event
  history: History
  github: GitHub
  config: Config
}

function situation(
  origin: Origin,
  base: Base | null,
  pulls: number[] = [],
  warnings: string[] = [],
): Situation {
  return { origin, base, pulls, warnings }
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
  const forkedFrom = async (name: string, known?: string | null, others: Branch[] = []): Promise<Base> => {
    const tip = known === undefined ? await history.tip(name) : known
    const { sha, branch: left } = await forkPoint(history, head, name, tip, others)
    return { ...on(left.name, sha), tip: left.sha }
  }
  const override =
    named === undefined
      ? undefined
      : { ...(await forkedFrom(named, await namedTip(history, named))), inherits: true }

  if (pull) {
    const target = pull.base.ref
    if (head === pull.head.sha) return situation('own', override ?? (await forkedFrom(target)), [pull.number])
    // The payload's base.sha can lag behind the commit that the test merge was made on.
    const [parent] = await history.parents(head)
    const base = override ?? (parent ? on(target, parent) : await forkedFrom(target))
    const twin = pull.stack && !base.inherits ? await history.twinOf(base.sha) : undefined
    return { ...situation('merge', base, [pull.number]), twin }
  }
  // A workflow that runs on every push also runs on the queue's branches, and must agree with the queue's own run.
  const [, queue, number, queuedOn] = QUEUE_REF.exec(group?.head_ref ?? event.ref) ?? []
  const queueTarget = group?.base_ref.replace(/^refs\/heads\//, '') ?? queue
  if (queueTarget !== undefined) {
    const entry = { branch: queueTarget, head, before: queuedOn, others: () => Promise.resolve([]) }
    const sha = group?.base_sha ?? (await startOfPush(history, entry)).from?.sha
    const base = sha === undefined ? null : { sha, name: queueTarget, inherits: true }
    return situation('own', override ?? base, number === undefined ? [] : [Number(number)])
  }
  if (branch === undefined) return situation('own', override ?? null)
  if (isTrunk(branch)) {
    if (override || event.name !== 'push') return situation('trunk', override ?? null)
    const others = async (): Promise<Branch[]> => {
      const sha = branch === main ? null : await history.tip(main)
      return sha === null ? [] : [{ name: main, sha }, ...(await listedTrunks(history, config.trunks))]
    }
    const { from, warnings } = await startOfPush(history, {
      branch,
      head,
      before: event.payload.before,
      others,
    })
    return situation('trunk', from && on(from.name, from.sha), [], warnings)
  }

  const found = await attempt(() => openPullsFrom(around.github, branch))
  const pulls = found instanceof Problem ? [] : found
  const target = (pulls.find((open) => open.target === main) ?? pulls[0])?.target ?? main
  // Until a pull request names a target, the branch builds on the trunk that it was cut from.
  const others = pulls.length > 0 || override ? [] : await listedTrunks(history, config.trunks)
  const base = override ?? (await forkedFrom(target, undefined, others))
  const warnings =
    found instanceof Problem
      ? [`The branch was compared with ${base.name ?? main}, not knowing its target. ${found.message}`]
      : []
  const numbers = pulls.filter((open) => open.target === target).map(({ number }) => number)
  return situation('own', base, numbers, warnings)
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
  tip: string | null,
  others: readonly Branch[],
): Promise<Fork> {
  if (tip === null)
    throw new Problem(
      `The base "${name}" cannot be found; check the name, and that the job has "contents: read"`,
    )
  const fork = await nearestFork(history, [{ name, sha: tip }, ...others], head)
  if (fork) return fork
  throw new Problem(
    `${shortSha(head)} shares no history with ${name}; name another "base", or list the branch under "trunks"`,
  )
}
