import {
  excusesOfCommits,
  excusesOfPulls,
  excusesOfReview,
  isFor,
  isPlaceholder,
} from '../compare/excuses.js'
import { fails } from '../model/outcome.js'
import { type Excuse, type Facts, warned } from '../model/result.js'
import type { ExcuseKind } from '../model/schema.js'
import type { Commit } from '../repo/git/history.js'
import { getPull, mergedPullsOf, type Pull } from '../repo/github/pulls.js'
import { queueEntries } from '../repo/github/queue.js'
import { inTurn } from '../support/collections.js'
import { shortSha } from '../support/plain.js'
import { attempt, Problem } from '../support/problem.js'
import { remembered } from '../support/remembered.js'
import type { Job } from './job.js'
import { coversOnlyLanded, landingOf } from './landed-excuses.js'

/** The number that GitHub puts in the subject of a merge or a squash. */
const PULL_IN_SUBJECT = /^Merge pull request #(\d+) |^.*\(#(\d+)\)$/m
const UNMEASURED =
  'The change may come from the unmeasured commits before the base. Re-run once the base has been measured.'

/** An excuse that was found, before it is known whether it was given for this change. */
interface Claim {
  excuse: Excuse
  /** The commit by which the work that it was given for has already reached the target, if it has. */
  landing?: () => Promise<string | undefined>
}

/** Takes the commit whose value the ratchet was compared with. */
type Search = (since: string | undefined) => Promise<Claim[]>

/** Adds the excuses of failing ratchets. Nothing is looked up unless something fails, and then the cheapest first. */
export async function withExcuses(
  all: readonly Facts[],
  kinds: readonly ExcuseKind[],
  job: Job,
): Promise<Facts[]> {
  const searches = searchesOf(kinds, job)
  return inTurn(all, async (facts) => (fails(facts) ? excused(facts, searches, job) : facts))
}

async function excused(facts: Facts, searches: readonly Search[], job: Job): Promise<Facts> {
  const refusals = new Set<string>()
  let failure: Problem | undefined
  for (const search of searches) {
    // The commits between a stored value and the base were never measured, so their excuses count too.
    const found = await attempt(() => search(facts.baseCommit?.sha ?? job.base?.sha))
    if (found instanceof Problem) failure ??= found
    for (const claim of found instanceof Problem ? [] : found) {
      if (!isFor(claim.excuse, [facts.name, facts.ratchetName])) continue
      const refusal = await attempt(() => refusalOf(claim, facts, job))
      if (refusal === null) return { ...facts, excuse: claim.excuse }
      if (refusal instanceof Problem) failure ??= refusal
      else refusals.add(refusal)
    }
  }
  const missed = failure
    ? [`An excuse may have been missed, because the look-up failed. ${failure.message}`]
    : []
  return warned(facts, ...refusals, ...missed, ...(facts.baseCommit ? [UNMEASURED] : []))
}

/** Why a claim does not count, or null when it does. */
async function refusalOf({ excuse, landing }: Claim, facts: Facts, job: Job): Promise<string | null> {
  if (isPlaceholder(excuse, [facts.message, facts.suggest].join('\n')))
    return `The excuse in ${excuse.source} has only the placeholder, which is no reason. Put your own reason in its place.`
  const sha = await landing?.()
  if (sha === undefined || (await coversOnlyLanded(facts, sha, job))) return null
  return `The excuse in ${excuse.source} was for work that has already landed, as ${shortSha(sha)}, so it excuses nothing more.`
}

function searchesOf(kinds: readonly ExcuseKind[], job: Job): Search[] {
  const { history, base } = job
  const { review, tip, incoming, github, pulls, queued } = job.excuses
  const given = [...job.excuses.given, ...(review ? excusesOfReview(review, kinds) : [])]
  const ownCommits = remembered<null, Promise<Commit[]>>(async () => {
    if (tip === null) return []
    const committed = base ? await history.commitsBetween(base.sha, tip) : await history.commit(tip)
    return [...committed, ...((await incoming?.()) ?? [])]
  })
  // The change may have forked before some of the commits that lead up to its base.
  const unmeasured = remembered(async (since: string | undefined): Promise<Commit[]> =>
    tip === null || since === undefined || !base ? [] : history.commitsBetween(since, base.sha),
  )
  const commitsSince = async (since: string | undefined): Promise<Commit[]> => [
    ...(await ownCommits(null)),
    ...(await unmeasured(since)),
  ]
  const api = kinds.includes('body') || kinds.includes('label') ? github : null
  const readPull = remembered((number: number): Promise<Pull[]> =>
    api ? getPull(api, number).then((pull) => [pull]) : Promise.resolve([]),
  )
  const claims = (excuses: readonly Excuse[]): Claim[] => excuses.map((excuse) => ({ excuse }))
  const ofPulls = async (numbers: readonly number[]): Promise<Claim[]> =>
    claims(excusesOfPulls((await Promise.all(numbers.map(readPull))).flat(), kinds))

  const ofTrailers: Search = async (since) => {
    if (!kinds.includes('trailer')) return []
    const own = (await ownCommits(null)).flatMap((commit) =>
      excusesOfCommits([commit], kinds).map((excuse) => ({
        excuse,
        landing: () => landingOf(excuse, commit, job),
      })),
    )
    return [...own, ...claims(excusesOfCommits(await unmeasured(since), kinds))]
  }
  const ofMergedPulls: Search = async (since) => {
    if (!api) return []
    const shas = (await commitsSince(since)).map(({ sha }) => sha)
    return (await mergedPullsOf(api, shas)).flatMap((pull) => {
      // A stacked change still holds its parent's commits after the parent was squashed or rebased.
      const elsewhere = base && pull.mergedAs && !shas.includes(pull.mergedAs) ? pull.mergedAs : undefined
      const landing = async (): Promise<string | undefined> =>
        base && elsewhere && (await history.mergeBase(elsewhere, base.tip ?? base.sha)) === elsewhere
          ? elsewhere
          : undefined
      return excusesOfPulls([pull], kinds).map((excuse) => ({ excuse, landing }))
    })
  }
  const ofQueuedPulls: Search = async (since) => {
    if (!api || !queued) return []
    const commits = await commitsSince(since)
    // A rebase puts no number in a subject, and the queue deletes an entry's branch once it has landed.
    const entries = await queueEntries(history, commits)
    return ofPulls([...commits.flatMap(pullInSubject), ...entries.map(({ pull }) => pull)])
  }
  const searches: Search[] = [
    () => Promise.resolve(claims(given)),
    () => ofPulls(pulls),
    ofTrailers,
    ofMergedPulls,
    ofQueuedPulls,
  ]
  return searches.map((search) => remembered(search))
}

function pullInSubject({ message }: Commit): number[] {
  const [, merged, squashed] = PULL_IN_SUBJECT.exec(message.split('\n', 1)[0] ?? '') ?? []
  return (merged ?? squashed) ? [Number(merged ?? squashed)] : []
}
