import { excusesOfCommits } from '../../compare/excuses.js'
import type { Progress } from '../../measure/tree/count.js'
import { type Config, findRatchet, isOfChange, isTree } from '../../model/ratchet.js'
import { hasRemote, shallowEdge } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import { type DatedCommit, landedWith, timeline } from '../../repo/git/timeline.js'
import { plural } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { suggestion } from '../../support/suggestion.js'
import { mayBeOld } from '../project/branches.js'
import { surveyOf } from '../project/job.js'
import type { Project } from '../project/project.js'
import { localStatuses } from '../project/stores.js'
import { dayOf, type Gathered, type ValueHistory } from './model.js'
import { commitsSince, spread } from './period.js'
import { recount } from './recount.js'
import { belongsTo, ratchetOf, seriesOf } from './series.js'
import { fromGitRatchet, fromNotes, fromStatuses } from './stored.js'

export interface HistoryJob extends Project {
  git: Git
  config: Config
  branch: { name: string; sha: string }
  name: string | undefined
  since: number | undefined
  /** How many commits to recount. */
  backfill: number | undefined
  onProgress: Progress
}

const NO_TOKEN = 'Statuses were not read; that takes GITHUB_TOKEN or GH_TOKEN, and a remote on that GitHub.'
const HOW_TO_GET_SOME =
  'To count tree ratchets over the past year, run "ratchet history --backfill 100 --since 1y". ' +
  'To keep every value from now on, set "store: [statuses, notes]".'

/** The values along a branch's first parents: recounted, else from notes, else from statuses, else from other tools. */
export async function gatherHistory(job: HistoryJob): Promise<ValueHistory> {
  const { git, history, config, branch, name, since } = job
  const all = await timeline(git, branch.sha)
  const commits = since === undefined ? all : commitsSince(all, since)
  const shas = commits.map(({ sha }) => sha)
  const stored = [...(await readStores(job, shas)), await fromGitRatchet(git, history, shas, config)]
  const isWanted = (other: { name: string }): boolean => name === undefined || belongsTo(other.name, name)
  const known = [...config.ratchets, ...stored.flatMap(({ dated }) => dated)]
  if (name !== undefined && !known.some(isWanted)) {
    const names = [...new Set(known.map((other) => other.name))]
    const unread = stored.flatMap(({ errors = [], warnings = [] }) => [...errors, ...warnings])
    throw new Problem([`There is no ratchet "${name}"; ${suggestion(name, names)}`, ...unread].join('\n'))
  }

  const counted = chosen(job, commits)
  const sources = [await backfill(job, counted, isWanted), ...stored]
  const landed = [...(await landedWith(git, branch.sha, 'Ratchet-Excuse:'))]
  const excuses = new Map(landed.map(([sha, brought]) => [sha, excusesOfCommits(brought, config.excuses)]))
  const dated = sources.flatMap((source) => source.dated).filter(isWanted)
  const { series, warnings } = seriesOf(dated, { commits, excuses }, config)
  const errors = sources.flatMap((source) => source.errors ?? [])
  warnings.push(...sources.flatMap((source) => source.warnings ?? []), ...mayBeOld(git, branch.name))

  const [oldest] = all
  if (oldest && oldest === commits[0] && shallowEdge(git).has(oldest.sha)) {
    warnings.push(
      `This clone is shallow: it holds ${plural(all.length, 'commit')} of ${branch.name}, and none before ${dayOf(oldest.time)}. ` +
        'For the rest, run "git fetch --unshallow", or check out with "fetch-depth: 0".',
    )
  }
  if (commits.length === 0) warnings.push(`${branch.name} has no commit in that period; widen --since.`)
  else if (series.length === 0 && errors.length === 0) warnings.push(HOW_TO_GET_SOME)

  const remarks = [...config.remarks]
  const shown = new Set(series.map((one) => ratchetOf(config, one.name)))
  const absent = config.ratchets.filter(
    (ratchet) => isWanted(ratchet) && !shown.has(ratchet) && !isOfChange(ratchet),
  )
  if (series.length > 0 && absent.length > 0)
    remarks.push(`No values for ${absent.map((ratchet) => ratchet.name).join(', ')}.`)
  if (since === undefined && counted.length > 0 && counted.length < commits.length) {
    remarks.push(
      `--backfill took the latest ${counted.length} of ${commits.length} commits; --since 1y spreads them over a year.`,
    )
  }
  return { branch: branch.name, series, errors, warnings, remarks }
}

async function readStores(job: HistoryJob, shas: readonly string[]): Promise<Gathered[]> {
  const { git, history, config } = job
  const notes = await fromNotes(git, history, shas, config.store.includes('notes'))
  if (!config.store.includes('statuses')) return [notes]
  const statuses = await localStatuses(job, config)
  if (statuses) {
    const names = new Set([...notes.dated, ...config.ratchets].map(({ name }) => name))
    return [notes, await fromStatuses(git, statuses, shas, [...names])]
  }
  const missed = notes.dated.length === 0 && (await hasRemote(git))
  return [notes, { dated: [], warnings: missed ? [NO_TOKEN] : [] }]
}

function chosen({ backfill: count, since }: HistoryJob, commits: readonly DatedCommit[]): DatedCommit[] {
  if (count === undefined) return []
  return since === undefined ? commits.slice(-count) : spread(commits, count)
}

async function backfill(
  job: HistoryJob,
  commits: readonly DatedCommit[],
  isWanted: (ratchet: { name: string }) => boolean,
): Promise<Gathered> {
  const { git, config, name, onProgress } = job
  if (commits.length === 0) return { dated: [] }
  const ratchets = config.ratchets.filter(isTree).filter(isWanted)
  if (ratchets.length === 0) {
    const subject =
      name === undefined ? 'there is none' : `${findRatchet(config, name)?.name ?? name} is not one`
    return { dated: [], warnings: [`Only a tree ratchet can be recounted, and ${subject}.`] }
  }
  const shas = commits.map(({ sha }) => sha)
  return recount(git, shas, ratchets, surveyOf(job, config), onProgress)
}
