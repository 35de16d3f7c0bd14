import { ONLY_TOTAL } from '../../model/measurement.js'
import type { Stored } from '../../model/stored.js'
import { keptIn, remembered } from '../../support/remembered.js'
import type { GitHub } from '../github/client.js'
import { type CommitStatuses, listStatuses, type Status, statusHistory } from '../github/statuses.js'
import { readCommitstat, readTag, statusName } from './description.js'
import type { Snapshot, Store } from './store.js'

/** Each query moves at least one step along first parents, and usually a hundred. */
const MAX_QUERIES = 4
/** A long run of broken builds must not cost a request each. */
const MAX_LISTS = 5

/** Commit statuses as a store. Whatever it reads, it reads once for all ratchets. */
export class Statuses {
  private readonly lists = new Map<string, Promise<Status[]>>()
  private readonly pageFrom = remembered((sha: string) => statusHistory(this.github, sha))

  constructor(
    readonly github: GitHub,
    readonly context: string,
  ) {}

  /** Every status of a commit, newest first. */
  on(sha: string): Promise<Status[]> {
    return keptIn(this.lists, sha, () => listStatuses(this.github, sha))
  }

  contextOf(name: string): string {
    return `${this.context}/${statusName(this.context, name)}`
  }

  get ours(): Store {
    return { from: 'status', walk: (sha) => this.walk(sha, (statuses) => this.ownValues(statuses)) }
  }

  get commitstat(): Store {
    return { from: 'commitstat', foreign: true, walk: (sha) => this.walk(sha, commitstatValues) }
  }

  /** The newest own value of each ratchet, except that only a trunk's value replaces a trunk's. */
  ownValues(statuses: readonly Status[]): Snapshot['values'] {
    const prefix = `${this.context.toLowerCase()}/`
    const values = new StatusValues(this.context)
    const settled = new Set<string>()
    for (const { context, state, description } of statuses) {
      const tag = state !== 'error' && context.toLowerCase().startsWith(prefix) ? readTag(description) : null
      const name = context.slice(prefix.length)
      const key = name.toLowerCase()
      if (!tag || tag.origin === 'merge' || settled.has(key)) continue
      if (tag.origin === 'trunk') settled.add(key)
      if (tag.origin === 'trunk' || !values.has(key)) values.set(key, { ...tag, ...ONLY_TOTAL, name })
    }
    return values
  }

  /** A later error, or a run on a test merge, may hide a value that the full list still has. */
  private async unhidden({ sha, statuses }: CommitStatuses): Promise<Status[]> {
    const prefix = `${this.context.toLowerCase()}/`
    const hides = ({ context, state, description }: Status): boolean =>
      context.toLowerCase().startsWith(prefix) &&
      (state === 'error' || readTag(description)?.origin === 'merge')
    return statuses.some(hides) && (this.lists.has(sha) || this.lists.size < MAX_LISTS)
      ? this.on(sha)
      : statuses
  }

  private async *walk(
    start: string,
    read: (statuses: Status[]) => Snapshot['values'],
  ): AsyncGenerator<Snapshot> {
    // The list also has the statuses that newer ones hide; GraphQL has only the newest of each context.
    yield { sha: start, values: read(await this.on(start)) }
    if (this.github.isGitea) return
    let sha: string | undefined = start
    for (let queries = 0; sha !== undefined && queries < MAX_QUERIES; queries++) {
      const commits: Map<string, CommitStatuses> = await this.pageFrom(sha)
      if (!commits.has(sha)) return
      for (let commit = commits.get(sha); commit; commit = commits.get(sha ?? '')) {
        if (commit.sha !== start) yield { sha: commit.sha, values: read(await this.unhidden(commit)) }
        sha = commit.firstParent
      }
    }
  }
}

/** Finds a value by its ratchet's name, though the context may hold a shortened one. */
class StatusValues extends Map<string, Stored> {
  constructor(private readonly context: string) {
    super()
  }

  override get(name: string): Stored | undefined {
    return super.get(statusName(this.context, name).toLowerCase())
  }
}

/** Commitstat stores a first value with the state `error`, so the state says nothing. */
export function commitstatValues(statuses: readonly Status[]): Snapshot['values'] {
  const values = new Map<string, Stored>()
  for (const { context, description } of statuses.toReversed()) {
    const name = /^commitstat\/(.+)/i.exec(context)?.[1]
    const quantity = name === undefined ? null : readCommitstat(description)
    if (name !== undefined && quantity)
      values.set(name.toLowerCase(), { ...quantity, ...ONLY_TOTAL, name, best: quantity.value })
  }
  return values
}
