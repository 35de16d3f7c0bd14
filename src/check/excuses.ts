import { distance } from 'fastest-levenshtein'
import {
  isFor,
  isPlaceholder,
  needsReviewer,
  type Written,
  writtenInCommit,
  writtenInRequest,
} from '../compare/excuses.js'
import { fails } from '../model/outcome.js'
import { type Facts, warned } from '../model/result.js'
import type { ExcuseKind } from '../model/schema.js'
import type { Commit } from '../repo/git/history.js'
import type { GitHub } from '../repo/github/client.js'
import { getPull, mergedPullsOf, type Pull } from '../repo/github/pulls.js'
import { queueEntries } from '../repo/github/queue.js'
import { inTurn } from '../support/collections.js'
import { clip, shortSha } from '../support/plain.js'
import { attempt, Problem } from '../support/problem.js'
import { once, remembered } from '../support/remembered.js'
import { decode } from '../support/source/decode.js'
import { suggestion } from '../support/suggestion.js'
import { reviewReader } from './approvals.js'
import { type Job, treeAt } from './job.js'
import { coversOnlyLanded, landingOf } from './landed-excuses.js'
import { missedAllowances } from './missed-allowances.js'
import { revertOf } from './reverts.js'

/** The number that GitHub puts in the subject of a merge or a squash. */
const PULL_IN_SUBJECT = /^Merge pull request #(\d+) |^.*\(#(\d+)\)$/m
const TEMPLATE = /(?:^|\/)(?:(?:pull|merge)_request_templates?|\.gitmessage)(?:$|[./])/i
const UNMEASURED =
  'The change may come from the unmeasured commits before the base. Re-run once the base has been measured.'
const INJECTED = `does not count in CI, because "excuses" in the base's configuration asks for a review.`
const SECOND_PERSON =
  "Only a second person can excuse this: ask someone who may push to the repository for an approving review with this ratchet's Ratchet-Excuse line."

/** An excuse that was found, before it is known whether it was given for this change. */
interface Claim {
  excuse: Written
  /** Why it is not the word of a person who may give it, if it is not. */
  doubt?: () => Promise<string | undefined>
  /** The commit by which the work that it was given for has already reached the target, if it has. */
  landing?: () => Promise<string | undefined>
  /** The commit that undid that work, if one did. */
  revert?: () => Promise<Commit | undefined>
}

/** Takes the commit whose value the ratchet was compared with. */
type Search = (since: string | undefined) => Promise<Claim[]>

/** A pull request whose excuses may count, with what became of its work. */
type Source = Pick<Claim, 'landing' | 'revert'> & { pull: Pull }
type Sources = (since: string | undefined) => Promise<Source[]>
type Reader = (pull: Pull) => Claim[] | Promise<Claim[]>

/** What all claims are tried against. `names` are those of every ratchet and row. */
type Inquiry = Readonly<{ job: Job; names: string[]; templates: typeof templatesOf }>

/** Adds the excuses of failing ratchets. Nothing is looked up unless something fails, and then the cheapest first. */
export async function withExcuses(
  all: readonly Facts[],
  kinds: readonly ExcuseKind[],
  job: Job,
): Promise<Facts[]> {
  const searches = searchesOf(kinds, job)
  const names = [...new Set([...all, ...job.config.ratchets].map(({ name }) => name))]
  const inquiry = { job, names, templates: remembered(templatesOf) }
  return inTurn(all, async (judged) => {
    const facts = fails(judged) ? await excused(judged, searches, inquiry) : judged
    // Formats for programs print no line to paste, but all of them carry warnings.
    const whomToAsk = fails(facts) && needsReviewer(placesRead(job, kinds)) ? [SECOND_PERSON] : []
    return warned(facts, ...(await missedAllowances(facts, names, kinds, job.head)), ...whomToAsk)
  })
}

/** The accepted places that a failure may advise: those that this run reads, and a review, which is given later. */
export function placesRead({ excuses }: Job, kinds: readonly ExcuseKind[]): string[] {
  const { github, mergeRequest, unwritten } = excuses
  const isRead = (kind: ExcuseKind): boolean =>
    // GitLab's approvals have no text.
    kind === 'review'
      ? !mergeRequest
      : (kind !== 'body' && kind !== 'label') || Boolean(github ?? mergeRequest)
  return kinds.filter(isRead).map((kind) => (kind === 'trailer' && unwritten ? 'variable' : kind))
}

async function excused(facts: Facts, searches: readonly Search[], inquiry: Inquiry): Promise<Facts> {
  const { job, names } = inquiry
  // A pasted report has many lines, so only the one that names this ratchet best is told of for each source.
  const refusals = new Map<string, string>()
  const gap = ({ excuse }: Claim): number => distance(excuse.name, facts.name)
  let failure: Problem | undefined
  for (const search of searches) {
    // The commits between a stored value and the base were never measured, so their excuses count too.
    const found = await attempt(() => search(facts.baseCommit?.sha ?? job.base?.sha))
    if (found instanceof Problem) failure ??= found
    for (const claim of found instanceof Problem ? [] : found.toSorted((a, b) => gap(a) - gap(b))) {
      const { name, source, flaw } = claim.excuse
      const isOwn = isFor(name, [facts.name, facts.ratchetName])
      const [parent = ''] = name.split('/')
      if (!isOwn && (isFor(name, names) || (parent !== facts.ratchetName && isFor(parent, names)))) continue
      const stray = flaw ?? `names "${clip(name, 80)}", which is no ratchet; ${suggestion(name, names)}`
      const refusal = isOwn ? await attempt(() => refusalOf(claim, facts, inquiry)) : stray
      if (refusal === null) return { ...facts, excuse: claim.excuse }
      if (refusal instanceof Problem) failure ??= refusal
      else if (!refusals.has(source)) refusals.set(source, `The excuse in ${source} ${refusal}`)
    }
  }
  const missed = failure
    ? [`An excuse may have been missed, because the look-up failed. ${failure.message}`]
    : []
  return warned(facts, ...refusals.values(), ...missed, ...(facts.baseCommit ? [UNMEASURED] : []))
}

/** Why a claim does not count, or null when it does. It finishes the sentence "The excuse …". */
async function refusalOf(claim: Claim, facts: Facts, { job, templates }: Inquiry): Promise<string | null> {
  const { excuse, doubt, landing, revert } = claim
  if (isPlaceholder(excuse, [facts.message, facts.suggest, ...(await templates(job))].join('\n')))
    return 'has only the placeholder, which is no reason. Put your own reason in its place.'
  const flaw = excuse.flaw ?? (await doubt?.())
  if (flaw) return flaw
  const undone = await revert?.()
  if (undone) return `was for work that ${shortSha(undone.sha)} reverts, so it excuses nothing.`
  const sha = await landing?.()
  if (sha === undefined || (await coversOnlyLanded(facts, sha, job))) return null
  return `was for work that has already landed, as ${shortSha(sha)}, so it excuses nothing more.`
}

/** The texts that a description or a commit message starts from. */
async function templatesOf(job: Job): Promise<string[]> {
  const tree = (job.base && (await treeAt(job, job.base.sha))) ?? job.head
  const paths = (await tree.paths()).filter((path) => TEMPLATE.test(path))
  return [...(await tree.readFiles(paths)).values()].map((bytes) => decode(bytes))
}

function searchesOf(kinds: readonly ExcuseKind[], job: Job): Search[] {
  const { history, base } = job
  const { given, injected = [], mergeRequest, tip, incoming, github, pulls, queued } = job.excuses
  const atHand = [
    ...given,
    ...injected.map((excuse) => (needsReviewer(kinds) ? { ...excuse, flaw: INJECTED } : excuse)),
    ...(mergeRequest ? writtenInRequest(mergeRequest, kinds) : []),
  ]
  const ownCommits = once(async (): Promise<Commit[]> => {
    if (tip === null) return []
    const committed = base ? await history.commitsBetween(base.sha, tip) : await history.commit(tip)
    return [...committed, ...((await incoming?.()) ?? [])]
  })
  // The change may have forked before some of the commits that lead up to its base.
  const unmeasured = remembered(async (since: string | undefined): Promise<Commit[]> =>
    tip === null || since === undefined || !base ? [] : history.commitsBetween(since, base.sha),
  )
  const commitsSince = async (since: string | undefined): Promise<Commit[]> => [
    ...(await ownCommits()),
    ...(await unmeasured(since)),
  ]
  const api = kinds.some((kind) => kind === 'body' || kind === 'label' || kind === 'review') ? github : null
  const readPull = remembered(async (number: number): Promise<Source[]> =>
    github ? [{ pull: await getPull(github, number) }] : [],
  )
  const readPulls = async (numbers: readonly number[]): Promise<Source[]> =>
    (await Promise.all(numbers.map(readPull))).flat()
  const ownPulls: Sources = () => readPulls(pulls)
  const mergedPulls: Sources = remembered(async (since) =>
    api ? mergedSources(api, await commitsSince(since), job) : [],
  )
  const queuedPulls: Sources = remembered(async (since) => {
    if (!api || !queued) return []
    const commits = await commitsSince(since)
    // A rebase puts no number in a subject, and the queue deletes an entry's branch once it has landed.
    const entries = await queueEntries(history, commits)
    return readPulls([...commits.flatMap(pullInSubject), ...entries.map(({ pull }) => pull)])
  })

  const described: Reader = (pull) =>
    writtenInRequest({ ...pull, called: `pull request ${pull.number}` }, kinds).map((excuse) => ({ excuse }))
  const reviewed: Reader = github ? reviewReader(github, kinds) : () => []
  const ofTrailers: Search = async (since) => {
    const [own, commits] = [await ownCommits(), await commitsSince(since)]
    return commits.flatMap((commit) =>
      writtenInCommit(commit, kinds).map((excuse) => ({
        excuse,
        landing: own.includes(commit) ? () => landingOf(excuse, commit, job) : undefined,
        revert: () => revertOf(commit, commits, history),
      })),
    )
  }
  const takesReviews = kinds.includes('review')
  const searches: Search[] = [
    () => Promise.resolve(atHand.map((excuse) => ({ excuse }))),
    optionalUnless(api !== null, searchIn(ownPulls, described)),
    optionalUnless(kinds.includes('trailer'), ofTrailers),
    searchIn(mergedPulls, described),
    searchIn(queuedPulls, described),
    optionalUnless(takesReviews, searchIn(ownPulls, reviewed)),
    ...(takesReviews ? [searchIn(mergedPulls, reviewed), searchIn(queuedPulls, reviewed)] : []),
  ]
  return searches.map((search) => remembered(search))
}

/** A kind that is switched off is read only to say so, and it is no loss if that fails. */
function optionalUnless(isOn: boolean, search: Search): Search {
  return isOn ? search : (since) => search(since).catch(() => [])
}

function searchIn(sources: Sources, read: Reader): Search {
  const claimsOf = async ({ pull, ...fate }: Source): Promise<Claim[]> =>
    (await read(pull)).map((claim) => ({ ...claim, ...fate }))
  return async (since) => (await inTurn(await sources(since), claimsOf)).flat()
}

async function mergedSources(api: GitHub, commits: Commit[], { base, history }: Job): Promise<Source[]> {
  const shas = commits.map(({ sha }) => sha)
  return (await mergedPullsOf(api, shas)).map((pull) => {
    // A stacked change still holds its parent's commits after the parent was squashed or rebased.
    const elsewhere = base && pull.mergedAs && !shas.includes(pull.mergedAs) ? pull.mergedAs : undefined
    const landing = async (): Promise<string | undefined> =>
      base && elsewhere && (await history.mergeBase(elsewhere, base.tip ?? base.sha)) === elsewhere
        ? elsewhere
        : undefined
    const revert: Claim['revert'] = () =>
      revertOf(commits[shas.indexOf(pull.mergedAs ?? '')], commits, history)
    return { pull, landing, revert }
  })
}

function pullInSubject({ message }: Commit): number[] {
  const [, merged, squashed] = PULL_IN_SUBJECT.exec(message.split('\n', 1)[0] ?? '') ?? []
  return (merged ?? squashed) ? [Number(merged ?? squashed)] : []
}
