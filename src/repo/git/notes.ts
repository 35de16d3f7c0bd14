import { groupBy } from '../../support/collections.js'
import { CommitTree } from './commit-tree.js'
import type { Entry } from './disk.js'
import { fetchCommit, remoteOf, remoteRefs } from './fetch.js'
import type { Git } from './git.js'

/** Notes need no identity of the user's, and claim none. */
const IDENTITY = {
  GIT_AUTHOR_NAME: 'ratchet',
  GIT_AUTHOR_EMAIL: 'ratchet@invalid',
  GIT_COMMITTER_NAME: 'ratchet',
  GIT_COMMITTER_EMAIL: 'ratchet@invalid',
}

/** One state of a notes ref. */
export class NotesTree {
  private constructor(
    private readonly git: Git,
    readonly tip: string | null,
    /** Each note's blob and the commit of notes that holds it, by the commit that it is about. */
    private readonly notes: ReadonlyMap<string, Entry & { tree: CommitTree }>,
  ) {}

  static async at(git: Git, tip: string | null): Promise<NotesTree> {
    if (tip === null) return new NotesTree(git, null, new Map())
    const tree = new CommitTree(git, tip)
    // Git spreads notes over folders as they grow in number.
    const notes = (await tree.list()).map(
      (entry) => [entry.path.replaceAll('/', ''), { ...entry, tree }] as const,
    )
    return new NotesTree(git, tip, new Map(notes))
  }

  /** The remote's notes refs that match a pattern, fetched. Throws a `Problem` when it cannot be reached. */
  static async fetch(git: Git, pattern: string): Promise<Map<string, string>> {
    const tips = await remoteRefs(git, pattern)
    for (const tip of tips.values()) {
      if ((await git.try(['cat-file', '-e', tip], { env: { GIT_NO_LAZY_FETCH: '1' } })).code !== 0)
        await fetchCommit(git, tip)
    }
    return tips
  }

  static async local(git: Git, pattern: string): Promise<Map<string, string>> {
    const listed = await git.run(['for-each-ref', '--format=%(refname) %(objectname)', pattern])
    return new Map([...listed.matchAll(/^(\S+) (\w+)$/gm)].map(([, ref = '', tip = '']) => [ref, tip]))
  }

  get commits(): string[] {
    return [...this.notes.keys()]
  }

  /** These notes, and those of `other` that are about further commits. */
  union(other: NotesTree): NotesTree {
    return new NotesTree(this.git, this.tip ?? other.tip, new Map([...other.notes, ...this.notes]))
  }

  /** The text of each note that exists. */
  async *read(commits: readonly string[]): AsyncGenerator<[commit: string, text: string]> {
    const wanted = commits.flatMap((commit) => this.notes.get(commit) ?? [])
    for (const tree of new Set(wanted.map((note) => note.tree))) {
      for await (const [{ path }, { bytes }] of tree.read(wanted.filter((note) => note.tree === tree))) {
        yield [path.replaceAll('/', ''), bytes.toString()]
      }
    }
  }

  /** A new commit on top of this state, with one note set. No ref moves. */
  async commitWith(commit: string, text: string): Promise<string> {
    const { git, tip } = this
    const blob = (await git.run(['hash-object', '-w', '--no-filters', '--stdin'], { input: text })).trim()
    const blobs = new Map([...this.notes].map(([sha, { oid }]) => [sha, oid])).set(commit, blob)
    const folders = groupBy(blobs, ([sha]) => sha.slice(0, 2))
    const listings = Array.from(folders.values(), (notes) =>
      notes.map(([sha, oid = '']) => `100644 blob ${oid}\t${sha.slice(2)}\n`).join(''),
    )
    const made = (await git.run(['mktree', '--missing', '--batch'], { input: listings.join('\n') })).split(
      '\n',
    )
    const rows = [...folders.keys()].map((name, index) => `040000 tree ${made[index] ?? ''}\t${name}\n`)
    const root = (await git.run(['mktree'], { input: rows.join('') })).trim()
    const parent = tip === null ? [] : ['-p', tip]
    const args = ['commit-tree', '--no-gpg-sign', ...parent, '-m', `Record the values of ${commit}`, root]
    return (await git.run(args, { env: IDENTITY })).trim()
  }
}

/** Null on success, else git's words. It never forces, so a concurrent writer's notes are never lost. */
export async function pushNotes(git: Git, tip: string, ref: string): Promise<string | null> {
  const alone = ['--no-verify', '--no-follow-tags', '--no-signed', '--recurse-submodules=no']
  const { code, stderr } = await git.contact([
    'push',
    '--quiet',
    ...alone,
    '--end-of-options',
    await remoteOf(git),
    `${tip}:${ref}`,
  ])
  return code === 0 ? null : (stderr.trim().split('\n')[0] ?? '')
}

/** Moves the local ref, unless someone else has since `from`. */
export async function moveNotes(git: Git, ref: string, to: string, from: string | null): Promise<boolean> {
  return (await git.ask(['update-ref', ref, to, from ?? ''], { env: IDENTITY })) !== null
}
