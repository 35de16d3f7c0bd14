import { posix } from 'node:path'
import { withoutHashes } from '../compare/built-names.js'
import { viewOf } from '../compare/file-view.js'
import { withRenamedTests } from '../compare/renamed-tests.js'
import type { StoredBase } from '../compare/stored-base.js'
import { unselected } from '../measure/tree/exemptions.js'
import { selectionOf } from '../measure/tree/selection.js'
import type { FileAmounts, FileSides, Side } from '../model/change.js'
import { type Finding, wordsOf } from '../model/finding.js'
import { formatOf } from '../model/formats.js'
import type { Measurement } from '../model/measurement.js'
import { holderAmong } from '../model/packages.js'
import type { BuildRatchet } from '../model/ratchet.js'
import { changedFiles, textsOf, withTexts } from '../repo/git/changed-files.js'
import type { Tree } from '../repo/git/tree.js'
import type { PathTest } from '../support/globs.js'
import { withComingsAndGoings } from './covered-files.js'
import { type Job, treeAt } from './job.js'

/**
 * Sets out the head's amounts by file, with the base's where `found` holds them. Null where there is nothing to pair
 * and no finding to show.
 */
export async function amountsByFile(
  { definition }: BuildRatchet,
  head: Measurement,
  found: StoredBase | null,
  job: Job,
): Promise<FileAmounts[] | null> {
  if (!job.base || !(found ?? head.kind === 'findings')) return null
  const amounts = { base: found?.stored.amounts ?? [], head: head.amounts }
  // Built files are not in git, so only their names tell which is which.
  if (definition.size !== undefined) return byFile([], withoutHashes(amounts.base, amounts.head))

  // Stored findings carry the line numbers of the commit that they were stored for.
  const base = await treeAt(job, found?.sha ?? job.base.sha)
  if (!base) return null
  const reported = new Set<string | null>()
  for (const side of [amounts.base, amounts.head]) for (const { path } of side) reported.add(path)
  // A message may hold a name that is renamed in a file with no findings.
  const isPaired = found !== null && head.kind === 'findings'
  const extensions = new Set(isPaired ? Array.from(reported, (path) => posix.extname(path ?? '')) : [])
  // Carried amounts are the base's own, so their files count as unchanged, even where an earlier commit edited them.
  const { folders = [], outdated = [] } = head.packages ?? {}
  const holderOf = holderAmong(folders)
  const all = await changedFiles(base, job.head, (path) => !outdated.includes(holderOf(path) ?? ''))
  const changed = all.filter((file) =>
    [file.base, file.head].some(
      (entry) => entry && (reported.has(entry.path) || extensions.has(posix.extname(entry.path))),
    ),
  )
  if (formatOf(definition)?.isOfTests) {
    const paths = all.map((file) => ({ basePath: file.base?.path, headPath: file.head?.path }))
    amounts.base = withRenamedTests(amounts.base, amounts.head, paths)
  }
  const files = byFile(await withTexts(base, job.head, changed), amounts)
  if (isPaired) await readReworded(files, job.head)
  const selects = selectionOf(definition)
  const marked = files.map((file) => withDeparture(file, selects))
  if (head.kind !== 'files') return marked
  const present = new Set((await job.head.paths()).filter(selects))
  return withComingsAndGoings(marked, head, definition, present)
}

/** An untouched file is read only where its messages differ, to see whether they now name other words of it. */
async function readReworded(files: readonly FileAmounts[], tree: Tree): Promise<void> {
  const differs = (old: Finding, now: Finding | undefined): boolean =>
    now !== undefined &&
    now.key === undefined &&
    (old.text === '' ? (old.words ?? wordsOf(now)) !== wordsOf(now) : old.text !== now.text)
  const reworded = files.filter(
    ({ sides, base, head }) =>
      !viewOf(sides).hasText && sides.headPath && base.some((old, at) => differs(old, head[at])),
  )
  const paths = new Set(reworded.map(({ sides }) => sides.headPath))
  const entries = paths.size > 0 ? (await tree.list()).filter(({ path }) => paths.has(path)) : []
  const texts = await textsOf(tree, entries)
  for (const file of reworded) {
    const text = texts.get(file.sides.headPath ?? '')
    file.sides = { ...file.sides, baseText: text, headText: text }
  }
}

function byFile(changed: readonly FileSides[], amounts: Record<Side, readonly Finding[]>): FileAmounts[] {
  const files: FileAmounts[] = []
  const index = { base: new Map<unknown, FileAmounts>(), head: new Map<unknown, FileAmounts>() }
  const add = (sides: FileSides): FileAmounts => {
    const file: FileAmounts = { sides, base: [], head: [] }
    files.push(file)
    index.base.set(sides.basePath, file)
    index.head.set(sides.headPath, file)
    return file
  }
  for (const sides of changed) add(sides)
  const fileOf = (side: 'base' | 'head', path: string): FileAmounts =>
    index[side].get(path) ?? add({ basePath: path, headPath: path })
  // A path outside the repository differs between machines, so such findings go by their message alone.
  for (const finding of amounts.base)
    fileOf('base', finding.foreign ? '' : (finding.path ?? '')).base.push(finding)
  for (const finding of amounts.head)
    fileOf('head', finding.foreign ? '' : (finding.path ?? '')).head.push(finding)
  return files
}

/** Marks a file whose amounts vanished because it moved to a path that is not selected. */
function withDeparture(file: FileAmounts, selects: PathTest): FileAmounts {
  const { basePath, headPath } = file.sides
  if (file.head.length > 0 || !basePath || !headPath || basePath === headPath || selects(headPath))
    return file
  return { ...file, exempt: { head: unselected(basePath, headPath) } }
}
