import { isAbsolute, posix } from 'node:path'
import type { PathTest } from '../../support/globs.js'
import { Problem } from '../../support/problem.js'
import { once, remembered } from '../../support/remembered.js'
import { type Entry, readEntry } from './disk.js'
import { absentObjects, fetchObjects, obtainFolders } from './fetch.js'
import type { Git } from './git.js'
import type { Content } from './objects.js'
import { type Change, Tree } from './tree.js'

/** Blobs that git may be asked for ahead of their use. */
const READ_AHEAD = 64
const MAX_LINKS = 5

export interface Row {
  mode: string
  oid: string
  path: string
}

export function isRegular(mode: string): boolean {
  return mode.startsWith('100')
}

/** Rows of `ls-files --stage`, after `skip` characters of flags. */
export function indexRow(row: string, skip = 0): Row {
  const tab = row.indexOf('\t')
  return { mode: row.slice(skip, skip + 6), oid: row.slice(skip + 7, tab - 2), path: row.slice(tab + 1) }
}

/** The NUL-ended fields that `-z` prints. */
export function fieldsOf(output: string): string[] {
  return output.split('\0').slice(0, -1)
}

/** A tree whose files may have to come from git's objects. */
export abstract class GitTree extends Tree {
  private readonly absent = once(async () => new Set(await absentObjects(this.git, this.holder)))

  constructor(
    protected readonly git: Git,
    /** A commit that holds the blobs a partial clone might lack. */
    private readonly holder: string,
  ) {
    super(git.root)
  }

  override async *read(entries: readonly Entry[]): AsyncGenerator<[Entry, Content]> {
    await this.fetchAbsent(entries)
    for (let start = 0; start < entries.length; start += READ_AHEAD) {
      const batch = entries.slice(start, start + READ_AHEAD)
      const contents = await Promise.all(batch.map((entry) => this.content(entry)))
      for (const [index, entry] of batch.entries()) {
        const content = contents[index]
        if (content) yield [entry, content]
      }
    }
  }

  protected async content(entry: Entry): Promise<Content | null> {
    return entry.oid === undefined ? readEntry(this.root, entry) : this.git.objects.read(entry.oid)
  }

  /** Left to git, each blob that a sparse checkout lacks would be a fetch of its own. */
  private async fetchAbsent(entries: readonly Entry[]): Promise<void> {
    if (entries.length === 0) return
    const absent = await this.absent()
    const oids = entries.flatMap(({ oid }) => (oid !== undefined && absent.delete(oid) ? oid : []))
    if (oids.length > 0) await fetchObjects(this.git, oids)
  }

  /** Reads small files by path, given how to look paths up. */
  protected async readRows(
    paths: readonly string[],
    lookUp: (paths: string[]) => Promise<Row[]>,
    links = 0,
  ): Promise<Map<string, Buffer>> {
    const inside = paths.filter((path) => !isAbsolute(path) && !path.startsWith('../'))
    const rows = (inside.length > 0 ? await lookUp(inside) : []).filter(({ path }) => inside.includes(path))
    const files = new Map<string, Buffer>()
    const linked = new Set(rows.filter(({ mode }) => mode === '120000').map(({ path }) => path))
    const blobs = rows.filter(({ mode, path }) => isRegular(mode) || linked.has(path))
    for await (const [{ path }, { bytes }] of this.read(blobs)) {
      if (!linked.has(path)) files.set(path, bytes)
      else if (links < MAX_LINKS) {
        const target = posix.join(posix.dirname(path), bytes.toString())
        const content = (await this.readRows([target], lookUp, links + 1)).get(target)
        if (content) files.set(path, content)
      }
    }
    return files
  }
}

/** Plumbing and raw object ids only, so no attribute or diff setting has a say. */
export async function rawChanges(git: Git, command: string, ...args: string[]): Promise<Change[]> {
  const fields = fieldsOf(
    await git.run([command, '--raw', '-z', '--no-renames', '--no-abbrev', ...args, '--']),
  )
  const changes: Change[] = []
  for (let at = 0; at < fields.length; at += 2) {
    const [baseMode = '', headMode = '', baseOid = '', headOid = ''] = (fields[at] ?? '').slice(1).split(' ')
    const path = fields[at + 1] ?? ''
    const side = (mode: string, oid: string): Entry | undefined =>
      isRegular(mode) ? { path, oid: /^0+$/.test(oid) ? undefined : oid } : undefined
    const [base, head] = [side(baseMode, baseOid), side(headMode, headOid)]
    if ((base ?? head) && !(base && base.oid === head?.oid)) changes.push({ path, base, head })
  }
  return changes
}

export class CommitTree extends GitTree {
  private readonly diff = remembered(async (base: string) => {
    for (const commit of [base, this.sha]) await obtainFolders(this.git, commit)
    // A test merge of a branch that is up to date has that branch's files.
    const [before, now] = await Promise.all(
      [base, this.sha].map((commit) => this.git.objects.find(`${commit}:`)),
    )
    if (before && now?.bytes.equals(before.bytes)) return []
    return rawChanges(this.git, 'diff-tree', '-r', base, this.sha)
  })

  constructor(
    git: Git,
    readonly sha: string,
  ) {
    super(git, sha)
  }

  protected async enumerate(): Promise<Entry[]> {
    await obtainFolders(this.git, this.sha)
    const rows = fieldsOf(await this.git.run(['ls-tree', '-z', '-r', this.sha])).filter(isRegular)
    return rows.map((row) => {
      const tab = row.indexOf('\t')
      return { oid: row.slice(row.indexOf(' ', 7) + 1, tab), path: row.slice(tab + 1) }
    })
  }

  async changesSince(base: string, wanted: PathTest): Promise<Change[]> {
    return (await this.diff(base)).filter(({ path }) => wanted(path))
  }

  override readFiles(paths: readonly string[]): Promise<Map<string, Buffer>> {
    return this.readRows(paths, async (inside) =>
      (await Promise.all(inside.map((path) => this.lookUp(path)))).flat(),
    )
  }

  /** Reads the folder's tree object, since starting `ls-tree` would cost more than all else in a small run. */
  private async lookUp(path: string): Promise<Row[]> {
    if (/[\r\n]/.test(path)) return []
    await obtainFolders(this.git, this.sha)
    const slash = path.lastIndexOf('/')
    const folder = await this.git.objects.find(`${this.sha}:${path.slice(0, Math.max(slash, 0))}`)
    if (!folder && slash === -1) {
      throw new Problem(`The commit ${this.sha} is not in this repository; fetch it, or check out afresh`)
    }
    const bytes = folder?.type === 'tree' ? folder.bytes : Buffer.of()
    const wanted = path.slice(slash + 1)
    // Each entry is "MODE NAME", a NUL, and the id in binary.
    for (let at = 0; at < bytes.length;) {
      const [space, end] = [bytes.indexOf(' ', at), bytes.indexOf(0, at)]
      const next = end + 1 + this.sha.length / 2
      if (bytes.toString('utf8', space + 1, end) === wanted) {
        return [
          { mode: bytes.toString('latin1', at, space), oid: bytes.toString('hex', end + 1, next), path },
        ]
      }
      at = next
    }
    return []
  }
}
