import { lstatSync } from 'node:fs'
import { join } from 'node:path'
import type { PathTest } from '../../support/globs.js'
import { quietly } from '../../support/problem.js'
import { once, remembered } from '../../support/remembered.js'
import { CommitTree, fieldsOf, GitTree, indexRow, isRegular, rawChanges, type Row } from './commit-tree.js'
import { Conversions } from './conversions.js'
import type { Entry } from './disk.js'
import { obtainFolders } from './fetch.js'
import type { Git } from './git.js'
import { type Content, isBlob } from './objects.js'
import type { Change } from './tree.js'

/** What a commit made now would hold. */
export class IndexTree extends GitTree {
  constructor(git: Git) {
    super(git, 'HEAD')
  }

  protected async enumerate(): Promise<Entry[]> {
    return (await this.rows([])).filter(({ mode }) => isRegular(mode))
  }

  async changesSince(base: string, wanted: PathTest): Promise<Change[]> {
    await obtainFolders(this.git, base)
    const changes = await rawChanges(this.git, 'diff-index', '--cached', '--ita-invisible-in-index', base)
    return changes.filter(({ path }) => wanted(path))
  }

  override readFiles(paths: readonly string[]): Promise<Map<string, Buffer>> {
    return this.readRows(paths, (inside) => this.rows(inside))
  }

  private async rows(paths: string[]): Promise<Row[]> {
    return fieldsOf(await this.git.run(['ls-files', '-z', '--stage', '--', ...paths])).map((row) =>
      indexRow(row),
    )
  }
}

/** Tracked files, and the untracked ones that git does not ignore, as git would store what is on disk. */
export class WorkTree extends GitTree {
  /** A row for each file: `? PATH` when it is untracked, else a letter (`H` as a rule) and its place in the index. */
  private readonly listing = once(() =>
    this.git.run(['ls-files', '-z', '-v', '--stage', '--others', '--exclude-standard']),
  )
  private readonly diff = remembered((base: string) => this.suspects(base))
  private readonly conversions = new Conversions(this.git, this.listing)

  constructor(git: Git) {
    super(git, 'HEAD')
  }

  /** Git's walk of the folders is most of a check's time, so it starts while the configuration and the base are read. */
  override prepare(): void {
    for (const started of [this.listing(), this.conversions.settings()]) started.catch(() => undefined)
  }

  protected async enumerate(): Promise<Entry[]> {
    const entries: Entry[] = []
    const links: string[] = []
    const [listing] = await Promise.all([this.listing(), this.conversions.settings()])
    for (const row of fieldsOf(listing)) {
      const path = row.slice(row.startsWith('?') ? 2 : row.indexOf('\t') + 1)
      if (row.startsWith('?')) {
        if (this.isFile(path)) entries.push({ path })
        else links.push(`${path}/`)
        // A path in conflict is listed once for each side.
      } else if (row.startsWith('100', 2) && path !== entries.at(-1)?.path) {
        entries.push(row.startsWith('H') && !path.includes('\ufffd') ? { path } : this.unwatched(row))
      }
    }
    // The index still lists the files of a folder that a link has replaced.
    return this.conversions.marked(
      links.length === 0
        ? entries
        : entries.filter(({ path }) => !links.some((link) => path.startsWith(link))),
    )
  }

  override async tracked(): Promise<string[]> {
    return fieldsOf(await this.git.run(['ls-files', '-z']))
  }

  async changesSince(base: string, wanted: PathTest): Promise<Change[]> {
    const [suspects] = await Promise.all([this.diff(base), this.conversions.settings()])
    const changes = new Map(
      suspects.filter(({ path }) => wanted(path)).map((change) => [change.path, change]),
    )
    // Git goes by time stamps, so a file that was only touched is among the suspects.
    const doubtful = [...changes.values()].flatMap(({ base, head }) =>
      base && head && !head.oid ? head : [],
    )
    for await (const [{ path }, { bytes }] of this.read(doubtful)) {
      if (isBlob(changes.get(path)?.base?.oid ?? '', bytes)) changes.delete(path)
    }
    return [...changes.values()]
  }

  override async *read(entries: readonly Entry[]): AsyncGenerator<[Entry, Content]> {
    yield* super.read(await this.conversions.prepared(entries))
  }

  protected override async content(entry: Entry): Promise<Content | null> {
    return this.conversions.contentOf(entry) ?? super.content(entry)
  }

  override async readFiles(paths: readonly string[]): Promise<Map<string, Buffer>> {
    const files = await super.readFiles(paths)
    if (files.size > 0) return files
    // A sparse checkout may have left them off the disk.
    const rows = (await this.unusualRows()).filter((row) => /^s/i.test(row))
    return this.readRows(paths, () => Promise.resolve(rows.map((row) => indexRow(row, 2))))
  }

  private async suspects(base: string): Promise<Change[]> {
    await obtainFolders(this.git, base)
    const [tracked, unusual] = await Promise.all([
      rawChanges(this.git, 'diff-index', '--ignore-submodules=dirty', base),
      this.unusualRows(),
    ])
    const changes = new Map(tracked.map((change) => [change.path, change]))
    const onDisk = (path: string): Entry | undefined => (this.isFile(path) ? { path } : undefined)
    for (const change of tracked)
      change.head &&= onDisk(change.path) ?? (change.head.oid ? change.head : undefined)
    for (const path of unusual.filter((row) => row.startsWith('?')).map((row) => row.slice(2)))
      changes.set(path, { path, base: changes.get(path)?.base, head: onDisk(path) })

    // Git does not look at files marked assume-unchanged or skip-worktree, nor give a conflict's base.
    const conflicted = new Set<string>()
    for (const row of unusual.filter((listed) => !listed.startsWith('?'))) {
      const { mode, oid, path } = indexRow(row, 2)
      if (row.startsWith('M')) conflicted.add(path)
      const head = this.unwatched(row)
      if (!isRegular(mode) || head.oid) continue
      changes.set(path, { ...(changes.get(path) ?? { path, base: { path, oid } }), head: onDisk(path) })
    }
    if (conflicted.size > 0) {
      for (const path of conflicted) changes.set(path, { path, head: onDisk(path) })
      for (const entry of await new CommitTree(this.git, base).list()) {
        if (conflicted.has(entry.path))
          changes.set(entry.path, { ...entry, base: entry, head: onDisk(entry.path) })
      }
    }
    return [...changes.values()].filter((change) => change.base ?? change.head)
  }

  /** Git's copy stands in for a file outside a sparse checkout, and for one whose name is not UTF-8. */
  private unwatched(row: string): Entry {
    const { oid, path } = indexRow(row, 2)
    return (/^s/i.test(row) || path.includes('\ufffd')) && !this.isFile(path) ? { path, oid } : { path }
  }

  private isFile(path: string): boolean {
    return quietly(() => lstatSync(join(this.root, path), { throwIfNoEntry: false }))?.isFile() ?? false
  }

  private async unusualRows(): Promise<string[]> {
    const listing = await this.listing()
    // Starting at the NUL makes the search several times quicker than a look-behind would.
    const rows = [
      /^[^H\0][^\0]*/.exec(listing)?.[0],
      ...Array.from(listing.matchAll(/\0([^H\0][^\0]*)/g), ([, row]) => row),
    ]
    return rows.filter((row) => row !== undefined)
  }
}
