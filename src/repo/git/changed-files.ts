import { posix } from 'node:path'
import type { FileSides } from '../../model/change.js'
import type { PathTest } from '../../support/globs.js'
import { decode, encodingOf } from '../../support/source/decode.js'
import type { CommitTree } from './commit-tree.js'
import type { Entry } from './disk.js'
import { detectRenames, type Sketch, sketchOf, stemOf } from './renames.js'
import type { Change, Tree } from './tree.js'

/** One file on the two sides of a change. A renamed file has two paths; an added or deleted one has one side. */
export type ChangedFile = Pick<Change, 'base' | 'head'>

/** The wanted files that differ, with renames joined. A rename may lead to a path that is not wanted. */
export async function changedFiles(base: CommitTree, head: Tree, wanted: PathTest): Promise<ChangedFile[]> {
  const changes = await head.changesSince(base.sha, wanted)
  const renames = await renamesAmong(base, head, deletedIn(changes), addedIn(changes))
  const taken = new Set([...renames].flatMap(([to, from]) => [to.path, from.path]))
  const rest = changes.filter(({ path }) => !taken.has(path))
  const [deleted, added] = [deletedIn(rest), addedIn(rest)]
  const others =
    deleted.length + added.length > 0 ? await head.changesSince(base.sha, (path) => !wanted(path)) : []
  // Of the files that come from outside, only those with a new extension are taken for the same file.
  const stems = new Set(added.map(({ path }) => stemOf(path)))
  const extensions = [...new Set(added.map(({ path }) => posix.extname(path)))]
  const ported = deletedIn(others).filter(
    ({ path }) => stems.has(stemOf(path)) || extensions.some((extension) => wanted(stemOf(path) + extension)),
  )
  const across = [
    ...(await renamesAmong(base, head, deleted, addedIn(others))),
    ...(await renamesAmong(base, head, ported, added)),
  ]
  const joined = new Map<string, ChangedFile | null>()
  for (const [to, from] of [...renames, ...across]) {
    const [place, other] = wanted(to.path) ? [to, from] : [from, to]
    joined.set(other.path, null).set(place.path, { base: from, head: to })
  }
  return changes.flatMap((change) => (joined.has(change.path) ? (joined.get(change.path) ?? []) : change))
}

function deletedIn(changes: readonly Change[]): Entry[] {
  return changes.flatMap(({ base, head }) => (head ? [] : (base ?? [])))
}

function addedIn(changes: readonly Change[]): Entry[] {
  return changes.flatMap(({ base, head }) => (base ? [] : (head ?? [])))
}

/** For each added file that is a deleted one under a new name, that deleted one. */
async function renamesAmong(
  base: Tree,
  head: Tree,
  deleted: Entry[],
  added: Entry[],
): Promise<Map<Entry, Entry>> {
  if (deleted.length === 0 || added.length === 0) return new Map()
  const renames = detectRenames(await sketches(base, deleted), await sketches(head, added))
  const origins = new Map(deleted.map((entry) => [entry.path, entry]))
  return new Map(
    added.flatMap((to): [Entry, Entry][] => {
      const from = origins.get(renames.get(to.path) ?? '')
      return from ? [[to, from]] : []
    }),
  )
}

/** Changed files with the texts of both sides. A binary file's is empty. */
export async function withTexts(base: Tree, head: Tree, files: readonly ChangedFile[]): Promise<FileSides[]> {
  const entries = (side: keyof ChangedFile): Entry[] => files.flatMap((file) => file[side] ?? [])
  const [before, now] = [await textsOf(base, entries('base')), await textsOf(head, entries('head'))]
  return files.map((file) => {
    const [basePath, headPath] = [file.base?.path, file.head?.path]
    return { basePath, headPath, baseText: before.get(basePath ?? ''), headText: now.get(headPath ?? '') }
  })
}

export async function textsOf(tree: Tree, entries: readonly Entry[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>()
  for await (const [{ path }, { bytes }] of tree.read(entries)) texts.set(path, textOf(bytes))
  return texts
}

async function sketches(tree: Tree, entries: readonly Entry[]): Promise<Sketch[]> {
  const all: Sketch[] = []
  for await (const [{ path }, { bytes }] of tree.read(entries)) all.push(sketchOf(path, textOf(bytes), bytes))
  return all
}

function textOf(bytes: Buffer): string {
  return encodingOf(bytes) === 'binary' ? '' : decode(bytes)
}

/** The head's files. A work tree's own list still has those that were deleted without `git rm`. */
export async function entriesAfter(head: Tree, changed: readonly ChangedFile[]): Promise<Entry[]> {
  const gone = new Set(changed.map(({ base }) => base?.path))
  for (const file of changed) gone.delete(file.head?.path)
  return (await head.list()).filter(({ path }) => !gone.has(path))
}
