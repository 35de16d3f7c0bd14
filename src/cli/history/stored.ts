import { type Config, findRatchet, isTree } from '../../model/ratchet.js'
import type { BaseSource } from '../../model/result.js'
import type { Stored } from '../../model/stored.js'
import type { Git } from '../../repo/git/git.js'
import type { History } from '../../repo/git/history.js'
import { unpushed } from '../../repo/git/timeline.js'
import { type CommitStatuses, statusHistory } from '../../repo/github/statuses.js'
import { statusName, tellsOfExcuse } from '../../repo/store/description.js'
import { Notes } from '../../repo/store/notes.js'
import { commitstatValues, type Statuses } from '../../repo/store/statuses.js'
import { plural } from '../../support/plain.js'
import { attempt, Problem } from '../../support/problem.js'
import type { DatedValue, Gathered } from './model.js'

/** Each brings up to a hundred commits. */
const MAX_QUERIES = 20
/** So many queries in a row with no value, after some with values, have passed the point where statuses expire. */
const BARREN_QUERIES = 3

/** A check may quietly make do with the clone's copy of the notes. Here the gap would pass for the history. */
export async function fromNotes(
  git: Git,
  history: History,
  commits: readonly string[],
  fetches: boolean,
): Promise<Gathered> {
  const store = new Notes(git, history, fetches ? 'required' : 'never')
  const notes = await attempt(() => store.valuesOf(commits, 'ours'))
  if (!(notes instanceof Problem)) return { dated: datedValuesIn(notes) }
  const copy = fetches ? await fromNotes(git, history, commits, false) : { dated: [] }
  const state = copy.dated.length > 0 ? ", so this clone's copy is shown" : ''
  return { dated: copy.dated, errors: [`The notes could not be read${state}. ${notes.message}`] }
}

/** Its measures become the ratchet of their name, else rows of the first `csv` ratchet, as they do for a check. */
export async function fromGitRatchet(
  git: Git,
  history: History,
  commits: readonly string[],
  config: Config,
): Promise<Gathered> {
  const notes = new Notes(git, history, config.store.includes('notes') ? 'optional' : 'never')
  const table = config.ratchets.find((ratchet) => !isTree(ratchet) && ratchet.definition.format === 'csv')
  const dated = datedValuesIn(await notes.valuesOf(commits, 'git-ratchet')).map((entry) =>
    table && !findRatchet(config, entry.name) ? { ...entry, name: `${table.name}/${entry.name}` } : entry,
  )
  return { dated }
}

function datedValuesIn(notes: ReadonlyMap<string, readonly Stored[]>): DatedValue[] {
  return [...notes].flatMap(([sha, values]) => values.map((value) => datedValueOf(value, sha, 'notes')))
}

function datedValueOf(
  { name, value, unit, fingerprint, excuse }: Stored,
  sha: string,
  from: BaseSource,
): DatedValue {
  return { name, value, unit, fingerprint, excuse, sha, from }
}

/** Reads from the newest commit back. `names` give their full spelling to those that a context had to shorten. */
export async function fromStatuses(
  git: Git,
  statuses: Statuses,
  commits: readonly string[],
  names: readonly string[],
): Promise<Gathered> {
  const spellings = new Map(names.map((name) => [statusName(statuses.context, name).toLowerCase(), name]))
  const dated: DatedValue[] = []
  const left = [...commits]
  for (let queries = 0, barren = 0; barren < BARREN_QUERIES; queries++) {
    const start = left.at(-1)
    if (start === undefined) break
    if (queries === MAX_QUERIES) {
      const read = plural(commits.length - left.length, 'commit')
      return {
        dated,
        warnings: [`Statuses were read for the latest ${read} only; notes have no such limit.`],
      }
    }
    const page = await attempt(() => statusHistory(statuses.github, start))
    if (page instanceof Problem) return { dated, errors: [`Values in statuses are missing. ${page.message}`] }
    if (!page.has(start)) {
      const local = await unpushed(git, start)
      const pushed = left.findLastIndex((sha) => sha !== start && !local.has(sha))
      if (pushed === -1)
        return { dated, warnings: ['GitHub does not know these commits, so they have no statuses.'] }
      left.length = pushed + 1
      continue
    }
    const before = dated.length
    for (let commit = page.get(start); commit; commit = page.get(left.at(-1) ?? '')) {
      dated.push(...datedValuesOf(commit, statuses, spellings))
      left.pop()
    }
    barren = before > 0 && dated.length === before ? barren + 1 : 0
  }
  return { dated }
}

function datedValuesOf(
  { sha, statuses: posted }: CommitStatuses,
  statuses: Statuses,
  spellings: ReadonlyMap<string, string>,
): DatedValue[] {
  const excused = statuses.ownValues(posted.filter(({ description }) => tellsOfExcuse(description)))
  const own = [...statuses.ownValues(posted)].map(([key, value]) => ({
    ...datedValueOf(value, sha, 'status'),
    name: spellings.get(key) ?? value.name,
    excuse: excused.has(key) ? '' : undefined,
  }))
  return [
    ...own,
    ...[...commitstatValues(posted).values()].map((value) => datedValueOf(value, sha, 'commitstat')),
  ]
}
