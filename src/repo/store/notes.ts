import { setTimeout as sleep } from 'node:timers/promises'
import { ONLY_TOTAL } from '../../model/measurement.js'
import { sameName } from '../../model/ratchet.js'
import type { Facts } from '../../model/result.js'
import type { Stored } from '../../model/stored.js'
import { LIMITS } from '../../support/limits.js'
import { attempt, Problem } from '../../support/problem.js'
import { once, remembered } from '../../support/remembered.js'
import { hasRemote } from '../git/fetch.js'
import type { Git } from '../git/git.js'
import type { History } from '../git/history.js'
import { moveNotes, NotesTree, pushNotes } from '../git/notes.js'
import { readGitRatchetNote, readNote, writeNote } from './note.js'
import type { Snapshot, Store } from './store.js'

const NOTES_REF = 'refs/notes/ratchet'
const GIT_RATCHET_REFS = 'refs/notes/git-ratchet-1-*'

/** Every round has a winner, so this many jobs can write at the same moment. */
const WRITE_ATTEMPTS = 30
/** A push that fails this often while the remote stands still was refused, not outrun. */
const STILL_ATTEMPTS = 3

/** `required`: an unreachable remote is a failed read. `optional`: the local copy serves then. `never`: it always does. */
export type Fetching = 'required' | 'optional' | 'never'

/** Git notes as a store. */
export class Notes {
  private readonly trees = {
    ours: once(() => this.loadOurs()),
    'git-ratchet': once(() => this.loadGitRatchet()),
  }
  private readonly ancestry = remembered((sha: string) => this.history.firstParents(sha, LIMITS.ancestors))

  constructor(
    private readonly git: Git,
    private readonly history: History,
    private readonly fetching: Fetching,
  ) {}

  get ours(): Store {
    return this.store(
      this.trees.ours,
      (sha, text) => new Map(readNote(sha, text).map((value) => [value.name.toLowerCase(), value])),
    )
  }

  get gitRatchet(): Store {
    const read = (_: string, text: string): Snapshot['values'] =>
      new RowValues(readGitRatchetNote(text).map((value) => [value.name.toLowerCase(), value]))
    return { ...this.store(this.trees['git-ratchet'], read), foreign: true }
  }

  /** The values, without findings, of those commits that have a note. */
  async valuesOf(commits: readonly string[], whose: 'ours' | 'git-ratchet'): Promise<Map<string, Stored[]>> {
    const values = new Map<string, Stored[]>()
    for await (const [sha, text] of (await this.trees[whose]()).read(commits))
      values.set(sha, whose === 'ours' ? readNote(sha, text, false) : readGitRatchetNote(text))
    return values
  }

  /** Adds a run's values to the commit's note, beside those of other jobs. Throws a `Problem` when it cannot. */
  async record(sha: string, ratchets: readonly Facts[]): Promise<void> {
    const values = ratchets.flatMap(storedOf)
    if (values.length === 0) return
    const shared = await hasRemote(this.git)
    let outrunAt: string | null | undefined
    let still = 0
    for (let round = 1; ; round++) {
      const local = await this.localTree()
      const remote = shared ? await this.remoteTree() : local
      const tree = remote.union(local)
      const kept: Stored[] = []
      for await (const [, text] of tree.read([sha])) kept.push(...readNote(sha, text))
      const others = kept.filter((old) => !values.some(({ name }) => sameName(name, old.name)))
      // A later run on the same commit compares nothing, so it knows of no excuse.
      const fresh = values.map((value) => ({
        ...value,
        excuse: value.excuse ?? kept.find(({ name }) => sameName(name, value.name))?.excuse,
      }))
      const tip = await tree.commitWith(sha, writeNote([...others, ...fresh]))
      const refusal = shared ? await pushNotes(this.git, tip, NOTES_REF) : null
      if (refusal === null && ((await moveNotes(this.git, NOTES_REF, tip, local.tip)) || shared)) return

      still = remote.tip === outrunAt ? still + 1 : 1
      outrunAt = remote.tip
      if (still === STILL_ATTEMPTS || round === WRITE_ATTEMPTS) {
        throw new Problem(
          `The values were not stored: ${NOTES_REF} could not be written (${refusal ?? 'it is locked'}). ` +
            'The job must be allowed to push; in a workflow, add:\npermissions:\n  contents: write',
        )
      }
      await sleep(Math.random() * 200 * Math.min(round, 10))
    }
  }

  private store(
    load: () => Promise<NotesTree>,
    read: (sha: string, text: string) => Snapshot['values'],
  ): Store {
    const snapshot = remembered(async (sha: string): Promise<Snapshot> => {
      for await (const [, text] of (await load()).read([sha])) return { sha, values: read(sha, text) }
      return { sha, values: new Map() }
    })
    const { ancestry } = this
    return {
      from: 'notes',
      async *walk(start) {
        if ((await load()).tip === null) return
        yield await snapshot(start)
        for (const sha of (await ancestry(start)).slice(1)) yield await snapshot(sha)
      },
    }
  }

  private async loadOurs(): Promise<NotesTree> {
    const local = await this.localTree()
    const tip = (await this.remoteTips(NOTES_REF)).get(NOTES_REF)
    if (tip === undefined || tip === local.tip) return local
    const remote = await NotesTree.at(this.git, tip)
    const all = remote.union(local)
    // The copy serves a laptop that is offline later. Notes that were never pushed keep the ref where it is.
    if (all.commits.length === remote.commits.length) await moveNotes(this.git, NOTES_REF, tip, local.tip)
    return all
  }

  private async loadGitRatchet(): Promise<NotesTree> {
    const tips = new Map([
      ...(await NotesTree.local(this.git, GIT_RATCHET_REFS)),
      ...(await this.remoteTips(GIT_RATCHET_REFS)),
    ])
    let all = await NotesTree.at(this.git, tips.get(GIT_RATCHET_REFS.replace('*', 'master')) ?? null)
    for (const tip of tips.values()) all = all.union(await NotesTree.at(this.git, tip))
    return all
  }

  private async remoteTips(pattern: string): Promise<Map<string, string>> {
    if (this.fetching === 'never' || !(await hasRemote(this.git))) return new Map()
    const tips = await attempt(() => NotesTree.fetch(this.git, pattern))
    if (!(tips instanceof Problem)) return tips
    if (this.fetching === 'required') throw tips
    return new Map()
  }

  private async localTree(): Promise<NotesTree> {
    return NotesTree.at(this.git, await this.history.resolve(NOTES_REF))
  }

  private async remoteTree(): Promise<NotesTree> {
    return NotesTree.at(this.git, (await NotesTree.fetch(this.git, NOTES_REF)).get(NOTES_REF) ?? null)
  }
}

/** git-ratchet knows a row of a `csv` report without our ratchet's name before it. */
class RowValues extends Map<string, Stored> {
  override get(name: string): Stored | undefined {
    return super.get(name) ?? super.get(name.slice(name.indexOf('/') + 1))
  }
}

function storedOf(facts: Facts): Stored[] {
  const { name, error, value, unit, best, excuse, trend, fingerprint, ratio, toStore = ONLY_TOTAL } = facts
  if (value === null || fingerprint === undefined || error !== null) return []
  const history = { excuse: excuse?.reason, earlier: trend.slice(0, -1) }
  return [{ name, value, unit, best: best ?? value, fingerprint, ratio, ...history, ...toStore }]
}
