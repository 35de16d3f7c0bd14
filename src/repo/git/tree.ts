import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import type { PathTest } from '../../support/globs.js'
import { codeOf, messageOf, Problem } from '../../support/problem.js'
import { once } from '../../support/remembered.js'
import { type Entry, readEntry } from './disk.js'
import type { Content } from './objects.js'

/** A path whose content differs between the base and the head. A side without a regular file there is undefined. */
export interface Change {
  path: string
  base?: Entry
  head?: Entry
}

/** The files of one side of a comparison: a commit, the index, the work tree or a plain folder. */
export abstract class Tree {
  /** Every regular file. Links and submodules are left out. */
  readonly list = once(() => this.enumerate())

  constructor(readonly root: string) {}

  async paths(): Promise<string[]> {
    return (await this.list()).map(({ path }) => path)
  }

  /** The paths, less those that nobody has added to git. */
  tracked(): Promise<string[]> {
    return this.paths()
  }

  /** Starts slow work that a check is sure to need. Its failure shows when the result is asked for. */
  prepare(): void {
    // Most trees have none.
  }

  protected abstract enumerate(): Promise<Entry[]>

  /** The wanted paths that differ from a commit. */
  abstract changesSince(base: string, wanted: PathTest): Promise<Change[]>

  /** The entries' contents in their order, leaving out those that have vanished from disk. */
  // eslint-disable-next-line @typescript-eslint/require-await -- trees in git do await
  async *read(entries: readonly Entry[]): AsyncGenerator<[Entry, Content]> {
    for (const entry of entries) {
      const content = readEntry(this.root, entry)
      if (content) yield [entry, content]
    }
  }

  /** Those of a few small files that exist. Unlike a scan, this follows links. */
  readFiles(paths: readonly string[]): Promise<Map<string, Buffer>> {
    const files = new Map<string, Buffer>()
    for (const path of paths) {
      const bytes = this.readFromDisk(path)
      if (bytes) files.set(path, bytes)
    }
    return Promise.resolve(files)
  }

  async readFile(path: string): Promise<Buffer | null> {
    return (await this.readFiles([path])).get(path) ?? null
  }

  readFromDisk(path: string): Buffer | null {
    try {
      return readFileSync(resolve(this.root, path))
    } catch (error) {
      if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return null
      throw new Problem(`${path}: cannot be read (${messageOf(error)}); check that it is a readable file`)
    }
  }
}

/** Files with no repository, as checkout leaves them when the runner has no git. */
export class FolderTree extends Tree {
  protected async enumerate(): Promise<Entry[]> {
    const { default: glob } = await import('fast-glob')
    const ignore = ['**/.git/**', '**/node_modules/**']
    const paths = await glob('**', { cwd: this.root, dot: true, followSymbolicLinks: false, ignore })
    return paths.sort().map((path) => ({ path }))
  }

  override tracked(): Promise<string[]> {
    return Promise.resolve([])
  }

  changesSince(): Promise<Change[]> {
    return Promise.reject(
      new Problem(`${this.root} is not a git repository, so it has no base to compare with`),
    )
  }
}
