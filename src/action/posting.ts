import { setTimeout as sleep } from 'node:timers/promises'
import { type Config, findRatchet, sameName } from '../model/ratchet.js'
import type { Facts, RatchetOutcome, RatchetResult, Result } from '../model/result.js'
import { headline, valueLine, withOutcome } from '../output/wording.js'
import { ApiProblem } from '../repo/github/client.js'
import { listStatuses, type NewStatus, postStatus, type Status } from '../repo/github/statuses.js'
import { clashWarning } from '../repo/store/clashes.js'
import { describe, ending, type Origin, readTag } from '../repo/store/description.js'
import type { Statuses } from '../repo/store/statuses.js'
import { attempt, Problem } from '../support/problem.js'
import { packedTotals } from './totals.js'

/** Where a run's statuses go. */
export interface Destination {
  statuses: Statuses
  sha: string
  origin: Origin
  /** Reviewers wait for this verdict, so it replaces the one that a trunk gave the same commit. */
  review: boolean
  url: string | undefined
}

/** Past this many ratchets, a tree ratchet posts only when its status serves a purpose. */
const MANY_RATCHETS = 10
/** GitHub allows 80 writes a minute. */
const UNPACED_WRITES = 60
const PACE_MILLISECONDS = 1000

function stateOf(outcome: RatchetOutcome): NewStatus['state'] {
  return outcome === 'fail' ? 'failure' : outcome === 'error' ? 'error' : 'success'
}

/** Writes one run's statuses, one at a time. */
export class Posting {
  private writes = 0
  private warned = false
  /** Once the token is refused or GitHub is down, every further write would fare the same. */
  private blocked: ApiProblem | undefined

  private constructor(
    private readonly to: Destination,
    /** The commit's statuses before this run, newest first. */
    private readonly earlier: readonly Status[],
    /** This run compared nothing, so it leaves the commit's verdict as it found it. */
    private readonly baseless: boolean,
  ) {}

  static async begin(to: Destination, hasBase: boolean): Promise<Posting> {
    const earlier = to.origin === 'trunk' && hasBase ? [] : await attempt(() => to.statuses.on(to.sha))
    return new Posting(to, earlier instanceof Problem ? [] : earlier, !hasBase)
  }

  /** For a run that broke off, and has only an error to post. */
  static unread(to: Destination): Posting {
    return new Posting(to, [], false)
  }

  /** The value with which a ratchet passed when this commit was checked before. */
  passedWith(name: string): number | undefined {
    const before = this.latest(this.to.statuses.contextOf(name))
    return before?.state === 'success' ? readTag(before.description)?.value : undefined
  }

  /** Whether this commit passed as a whole when it was checked before. */
  passedBefore(): boolean {
    return this.latest(this.to.statuses.context)?.state === 'success'
  }

  /** Returns what could not be written: by name, an error for each value that a trunk needed, else warnings. */
  async postRatchets(
    result: Result,
    config: Config,
  ): Promise<{ lost: Map<string, string>; warnings: string[] }> {
    const many = config.ratchets.filter(({ status }) => status !== false).length > MANY_RATCHETS
    const lost = new Map<string, string>()
    const warnings: string[] = []
    for (const ratchet of result.ratchets) {
      const { name, ratchetName, kind, value, outcome } = ratchet
      const wanted = findRatchet(config, ratchetName)?.status
      const before = this.latest(this.to.statuses.contextOf(name))
      const serves =
        kind === 'build' ||
        this.to.origin === 'trunk' ||
        stateOf(outcome) !== 'success' ||
        (before && before.state !== 'success')
      if (outcome === 'skipped' || !(wanted ?? (!many || serves))) continue
      const status = this.statusOf(ratchet, result, config.store.includes('statuses'))
      const problem = status && (await this.write(status))
      if (!problem) continue
      const needed =
        this.to.origin === 'trunk' && kind === 'build' && value !== null && config.store.includes('statuses')
      if (needed)
        lost.set(name, `Its value was not stored, so later changes would lack a base. ${problem.message}`)
      else warnings.push(unposted(problem))
    }
    await this.clearErrorsOfRows(result.ratchets)
    this.warned = warnings.length > 0
    return { lost, warnings }
  }

  /** Warns of values that another job of this trunk run stored. Read after writing, so one of two jobs sees both. */
  async clashes({ ratchets }: Result): Promise<string[]> {
    const { statuses, sha, origin, url } = this.to
    if (origin !== 'trunk' || url === undefined || this.writes === 0 || this.blocked) return []
    const posted = await attempt(() => listStatuses(statuses.github, sha))
    const ofThisRun = posted instanceof Problem ? [] : posted.filter((status) => status.url === url)
    return ratchets.flatMap(({ name, value }) => {
      const other = ofThisRun
        .filter(({ context }) => sameName(context, statuses.contextOf(name)))
        .map(({ description }) => readTag(description))
        .find((tag) => tag?.origin === 'trunk' && tag.value !== value)
      return other && value !== null ? [clashWarning(name, value, other.value)] : []
    })
  }

  /** Returns a warning if it could not be written, unless one was given already. */
  async postOverall(result: Result, config?: Config): Promise<string[]> {
    const { context } = this.to.statuses
    const judgedByTrunk = this.earlier.some(({ description }) => readTag(description)?.origin === 'trunk')
    if (this.yieldsToTrunk && judgedByTrunk && this.latest(context) && !this.to.review) return []
    const culprits = [...withOutcome(result, 'error'), ...withOutcome(result, 'fail')].map(({ name }) => name)
    const cause = culprits.length > 0 ? culprits.join(', ') : result.errors[0]
    const words = headline(result) + (cause === undefined ? '' : `: ${cause}`)
    const { state, words: kept } = this.keeping(context, stateOf(result.outcome), words)
    // An outage may be over by now, and this is the status that matters most.
    if (this.blocked?.reason === 'unavailable') this.blocked = undefined
    const totals = config && this.to.origin !== 'merge' ? packedTotals(result, config) : ''
    const problem = await this.write({ context, state, description: ending(kept, totals) })
    return problem && !this.warned ? [unposted(problem)] : []
  }

  private get yieldsToTrunk(): boolean {
    return this.to.origin !== 'trunk'
  }

  private statusOf(ratchet: RatchetResult, result: Result, stores: boolean): NewStatus | null {
    const { name, outcome, value, best, unit, error, reasons, fingerprint, ratio, toStore } = ratchet
    const context = this.to.statuses.contextOf(name)
    const unusual = reasons.find(({ kind }) => kind !== 'worse')?.text
    const remark = [outcome === 'excused' || outcome === 'warning' ? outcome : '', unusual ?? '']
      .filter(Boolean)
      .join(': ')
    const { state, words } = this.keeping(
      context,
      stateOf(outcome),
      error === null
        ? valueLine(ratchet, result) + (remark && `; ${remark}`)
        : `Could not be checked: ${error}`,
    )
    const trunks = this.earlier
      .filter((status) => sameName(status.context, context) && status.state !== 'error')
      .map(({ description }) => readTag(description))
      .find((tag) => tag?.origin === 'trunk')
    if (trunks && this.yieldsToTrunk) {
      // The verdict may be ours; the value stays the trunk's.
      const replaces = this.to.review && state !== 'error' && state !== this.latest(context)?.state
      return replaces ? { context, state, description: describe(words, trunks) } : null
    }
    const measured = stores && state !== 'error' && value !== null && fingerprint !== undefined
    const tag = measured
      ? {
          value,
          best: best ?? value,
          unit,
          fingerprint,
          origin: this.to.origin,
          ratio,
          packages: toStore?.packages,
        }
      : undefined
    return { context, state, description: describe(words, tag) }
  }

  private keeping(
    context: string,
    state: NewStatus['state'],
    words: string,
  ): { state: NewStatus['state']; words: string } {
    if (state !== 'success' || this.latest(context)?.state !== 'failure') return { state, words }
    if (this.baseless) return { state: 'failure', words: `${words}; failed when it landed` }
    // A branch can pass alone and fail once it is merged, and the run on its push may finish last.
    const overruled = !this.to.review && this.yieldsToTrunk && this.failedOnMerge
    return overruled ? { state: 'failure', words: `${words}; its pull request fails` } : { state, words }
  }

  private get failedOnMerge(): boolean {
    const latest = this.earlier.filter((status) => status === this.latest(status.context))
    return latest.some(
      ({ state, description }) => state === 'failure' && readTag(description)?.origin === 'merge',
    )
  }

  /** A `csv` ratchet posts its error under its own name, and its values under those of its rows. */
  private async clearErrorsOfRows(ratchets: readonly Facts[]): Promise<void> {
    const names = new Set(ratchets.map(({ name }) => name))
    for (const ratchetName of new Set(ratchets.map((ratchet) => ratchet.ratchetName))) {
      const context = this.to.statuses.contextOf(ratchetName)
      if (names.has(ratchetName) || this.latest(context)?.state !== 'error') continue
      await this.write({ context, state: 'success', description: 'Each row has a status of its own' })
    }
  }

  private latest(context: string): Status | undefined {
    return this.earlier.find((status) => sameName(status.context, context))
  }

  private async write(status: NewStatus): Promise<ApiProblem | undefined> {
    if (this.blocked) return this.blocked
    if (++this.writes > UNPACED_WRITES) await sleep(PACE_MILLISECONDS)
    const { statuses, sha, url } = this.to
    const problem = await attempt(() => postStatus(statuses.github, sha, status, url))
    if (!(problem instanceof ApiProblem)) return undefined
    if (problem.reason !== 'invalid') this.blocked = problem
    return problem
  }
}

function unposted({ reason, message }: ApiProblem): string {
  const expected =
    reason === 'refused'
      ? ' That is expected for a fork, whose token is read-only. Require the job and not a status, or the check stays pending ("The check stays pending" in docs/troubleshooting.md).'
      : ''
  return `Statuses were not posted; the job's own result is the verdict.${expected} ${message}`
}
