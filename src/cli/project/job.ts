import { type Job, siteOf } from '../../check/job.js'
import { needsReviewer } from '../../compare/excuses.js'
import { Survey } from '../../measure/survey.js'
import type { Messages } from '../../model/outcome.js'
import { type Config, isTree } from '../../model/ratchet.js'
import type { Excuse, Result } from '../../model/result.js'
import { cachedBases, cachedTotals } from '../../repo/store/cache.js'
import { helpUrl } from '../../support/help.js'
import { shortSha } from '../../support/plain.js'
import { attempt, Problem } from '../../support/problem.js'
import { type LocalBase, localBase } from './base.js'
import { ciMergeRequest, inCi } from './ci.js'
import type { Project } from './project.js'
import { incomingCommits, mergeHeads } from './underway.js'

export interface LocalOptions {
  base?: string
  only?: readonly string[]
  builds?: boolean
  /** False reads changed files only. */
  totals?: boolean
  /** The base is HEAD, as for a commit about to be made. */
  staged?: boolean
  cache?: boolean
  record?: boolean
  excuses?: Excuse[]
}

export interface LocalJob extends Job {
  base: LocalBase | null
}

/** A check of the project's files against the base that the command line means. */
export async function localJob(project: Project, config: Config, options: LocalOptions): Promise<LocalJob> {
  const { git, history, tree, env } = project
  const { only = [], builds = false, totals = true, staged = false, cache = true, excuses = [] } = options
  const headSha = await history.resolve('HEAD')
  let base: LocalBase | null = null
  if (git && headSha !== null) {
    // A merge commit brings in other people's findings, which HEAD as the base would blame on it.
    const againstHead = staged && options.base === undefined && mergeHeads(git).length === 0
    base = againstHead
      ? { sha: headSha, name: 'HEAD', inherits: true }
      : await localBase(git, history, headSha, options.base, config)
  }
  const incoming = git && headSha !== null ? () => incomingCommits(git, history, headSha) : undefined
  const injected = excuses.filter(({ source }) => source === 'RATCHET_EXCUSE' && inCi())
  return {
    git,
    history,
    config,
    head: tree,
    headSha,
    base,
    only,
    builds,
    env,
    fromFile: true,
    // With no base, every file is part of the change.
    totals: totals || base === null,
    known: git && base && cache ? cachedTotals(git.commonDir, base.sha) : null,
    bases: git && cache ? cachedBases(git.commonDir) : undefined,
    stores:
      builds && (options.record || !config.ratchets.every(isTree))
        ? await (await import('./stores.js')).localStores(project, config, base?.remote)
        : [],
    excuses: {
      given: excuses.filter((excuse) => !injected.includes(excuse)),
      injected,
      tip: headSha,
      incoming,
      mergeRequest: ciMergeRequest(),
      unwritten: staged,
      github: null,
      pulls: [],
      queued: false,
    },
  }
}

/** What a reader has to know of how the base was chosen. */
export function baseMessages(
  base: LocalBase | null,
  { outcome }: Result,
): Required<Omit<Messages, 'errors'>> {
  if (!base) return { remarks: [], warnings: [] }
  const name = base.name ?? 'the trunk'
  const remarks = [
    base.guessed === true &&
      outcome === 'fail' &&
      `The base is ${shortSha(base.sha)}, where this work left ${name}. If it builds on another branch, name that with --base.`,
    base.behind !== undefined &&
      outcome === 'pass' &&
      `${name} has commits that ${base.behind} lacks, and they were not judged. If they are yours, use --base ${base.behind}.`,
  ]
  return { remarks: remarks.filter((remark) => remark !== false), warnings: base.warnings ?? [] }
}

/** How GitLab can lose an excuse, and what stands in for a review. */
export function reviewRemarks({ ratchets, excuses }: Result): string[] {
  const review = ciMergeRequest()
  const has = (outcome: string): boolean => ratchets.some((ratchet) => ratchet.outcome === outcome)
  return [
    needsReviewer(excuses) &&
      has('fail') &&
      'Only the action reads reviews. The command line takes --excuse, and outside CI also RATCHET_EXCUSE.',
    review?.isCut === true &&
      has('fail') &&
      'GitLab gave this job only the first 2,700 characters of the description. Put an excuse near its top.',
    review !== undefined &&
      (has('fail') || has('excused')) &&
      "After the merge only commit messages are read, and GitLab's default squash keeps just the title. For an excuse to last, put %{all_commits} and %{description} in the project's commit templates.",
  ].filter((remark) => remark !== false)
}

/** What a laptop may lack, which would otherwise pass for a clean result. */
export function blindSpots(
  { base, config, stores }: Job,
  { ratchets }: Result,
  baseWasChosen: boolean,
): string[] {
  const baseless = ratchets.some(
    ({ kind, value, baseFrom, ofChange }) => kind === 'build' && value !== null && !baseFrom && !ofChange,
  )
  const unread =
    baseless && config.store.includes('statuses') && !stores.some(({ from }) => from === 'status')
  return [
    base?.name === 'HEAD' &&
      !baseWasChosen &&
      'No default branch was found, so only uncommitted work is compared. --base names one.',
    unread &&
      `Stored statuses were not read; that takes GITHUB_TOKEN or GH_TOKEN, and a remote on that GitHub. See ${helpUrl('laptop')}`,
  ].filter((remark) => remark !== false)
}

/** The project's files as they are. Builds are told the base that a check would tell them, if it can be found. */
export function surveyOf(project: Project, config: Config): Survey {
  return new Survey(config, project.tree, project.env, async () => {
    const job = await attempt(() => localJob(project, config, {}))
    if (!(job instanceof Problem)) return siteOf(job)
    const mend = 'fetch the default branch with its history, or use "ratchet check --all --base REF"'
    const unknown = new Problem(`The base cannot be found, so no line is known to be changed; ${mend}`)
    const own = await localJob(project, config, { base: 'HEAD' })
    return { ...siteOf({ ...own, base: null }), base: () => Promise.reject(unknown) }
  })
}
