import { posix } from 'node:path'
import type { Imported } from '../../model/imported.js'
import { textsOf } from '../../repo/git/changed-files.js'
import type { Entry } from '../../repo/git/disk.js'
import type { Tree } from '../../repo/git/tree.js'
import { groupBy } from '../../support/collections.js'
import { attempt, Problem } from '../../support/problem.js'
import { keptIn, once } from '../../support/remembered.js'

/** Where an import leads: to these files, or to none if it is of other people's code. */
export interface Target {
  files: readonly string[]
  /** Those of the files that the importing one is seen to use, where the import names them all. */
  used?: readonly string[]
}

export const OUTSIDE: Target = { files: [] }

/** Resolves one file's imports. Undefined is an import that looks local, and leads nowhere. */
export type Resolve = (imported: Imported) => Target | undefined

/** Sets up a language for one side, on which these files import something. */
export type Resolver = (
  snapshot: Snapshot,
  files: readonly string[],
) => (path: string) => Resolve | Promise<Resolve>

/** A file's content that is not on the disk. */
type Proposed = Readonly<Record<'path' | 'text', string>>

/** One side's files, as far as resolving imports needs them. Nothing is read from outside them. */
export class Snapshot {
  /** The settings that are broken here, and were read from `repaired`. */
  readonly broken = new Set<string>()
  private readonly entries: Map<string, Entry>
  private readonly nearestByFolder = new Map<string, string | undefined>()
  private readonly byFolder = once(() => groupBy(this.entries.keys(), (path) => posix.dirname(path)))

  constructor(
    private readonly tree: Tree,
    entries: readonly Entry[],
    /** The head, for a base. Settings that are broken at the base must not block their repair. */
    private readonly repaired?: Snapshot,
    private readonly proposed?: Proposed,
  ) {
    this.entries = new Map(
      [...(proposed ? [{ path: proposed.path }] : []), ...entries].map((entry) => [entry.path, entry]),
    )
  }

  has(path: string): boolean {
    return this.entries.has(path)
  }

  matching(expression: RegExp): string[] {
    return [...this.entries.keys()].filter((path) => expression.test(path) && !path.includes('node_modules/'))
  }

  filesIn(folder: string): readonly string[] {
    return this.byFolder().get(folder) ?? []
  }

  /** The file of one of these names that stands nearest above a path. */
  nearest(path: string, ...names: string[]): string | undefined {
    const folder = posix.dirname(path)
    return keptIn(this.nearestByFolder, `${folder}/${names.join()}`, () => {
      const found = names.map((name) => posix.join(folder, name)).find((file) => this.has(file))
      return found ?? (folder === '.' ? undefined : this.nearest(folder, ...names))
    })
  }

  async texts(paths: readonly string[]): Promise<Map<string, string>> {
    const { proposed } = this
    const texts = await textsOf(
      this.tree,
      paths.flatMap((path) => this.entries.get(path) ?? []),
    )
    return proposed && paths.includes(proposed.path) ? texts.set(proposed.path, proposed.text) : texts
  }

  /** A file of settings, by a parser that throws a `Problem` which names it. A missing one is an empty text. */
  async settings<T>(path: string, parse: (path: string, text: string) => T): Promise<T> {
    const parsed = await attempt(async () => parse(path, (await this.texts([path])).get(path) ?? ''))
    if (!(parsed instanceof Problem)) return parsed
    const repaired = this.repairOf(path, parsed)
    const successor = repaired.has(path) ? path : path.replace(/jsconfig\.json$/, 'tsconfig.json')
    return repaired.settings(successor, parse)
  }

  /** At the base, notes that a file is broken and gives the head. At the head, throws. */
  repairOf(path: string, problem: Problem): Snapshot {
    if (!this.repaired) throw problem
    this.broken.add(path)
    return this.repaired
  }
}
