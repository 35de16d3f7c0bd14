import type { FileAmounts } from '../../model/change.js'
import type { Finding } from '../../model/finding.js'
import type { TreeScan } from '../../model/measurement.js'
import type { TreeRatchet } from '../../model/ratchet.js'
import { changedFiles, entriesAfter } from '../../repo/git/changed-files.js'
import type { Tree } from '../../repo/git/tree.js'
import { inTurn } from '../../support/collections.js'
import { attempt, Problem } from '../../support/problem.js'
import { addHits, scanChanges } from '../tree/changes.js'
import { countEntries } from '../tree/count.js'
import { reachOf, type TreeJob, type TreeRequest } from '../tree/index.js'
import { type ScanContext, Scanner } from '../tree/scanner.js'
import { idleWarning } from '../tree/selection.js'
import type { SourceFile } from '../tree/source-file.js'
import { linkedScan } from './scan.js'
import { Snapshot } from './snapshot.js'

/** Measures the ratchets that follow imports. An unchanged file is read once for both sides and all of them. */
export async function measureLinked(
  requests: readonly TreeRequest[],
  { base, head, context, onProgress }: TreeJob,
): Promise<(TreeScan | Problem)[]> {
  const ratchets = requests.map(({ ratchet }) => ratchet)
  const scanner = await Scanner.create(ratchets, { ...context, allImports: true })
  const changed = base ? await changedFiles(base, head, () => true) : []
  const reaches = requests.map((request) => reachOf(request, context))
  const inChanged = base ? await scanChanges({ base, head }, changed, reaches, scanner) : []
  const changedPaths = new Set(changed.map((file) => file.head?.path))
  const entries = await entriesAfter(head, changed)
  const options = { scanner, wanted: [...ratchets.keys()], keepFindings: true, onProgress }
  const { findings } = await countEntries(
    head,
    entries.filter(({ path }) => !changedPaths.has(path)),
    options,
  )

  const now = new Snapshot(head, entries)
  const sides = {
    head: now,
    base: base ? new Snapshot(base, await base.list(), now) : undefined,
    changed: changed.map((file) => ({ basePath: file.base?.path, headPath: file.head?.path })),
  }
  return inTurn(ratchets.entries(), async ([index, ratchet]) => {
    const error = scanner.errors[index]
    if (error !== undefined) return new Problem(error.message)
    const imports = { unchanged: findings[index] ?? [], changed: inChanged[index] ?? [] }
    const scan = await attempt(() => linkedScan(ratchet, imports, sides))
    const idle = idleWarning(ratchet, context, entries)
    if (scan instanceof Problem || idle.length === 0) return scan
    return {
      ...scan,
      head: { ...scan.head, warnings: [...idle, ...(scan.head.warnings ?? [])], selectsNothing: true },
    }
  })
}

/** Compares a tree with itself, once one file has this content. */
export async function measureProposed(
  ratchet: TreeRatchet,
  proposed: SourceFile,
  tree: Tree,
  context: ScanContext,
): Promise<TreeScan> {
  const { path } = proposed
  const scanner = await Scanner.create([ratchet], { ...context, allImports: true })
  const entries = await tree.list()
  const [all = []] = (await countEntries(tree, entries, { scanner, wanted: [0], keepFindings: true }))
    .findings
  const isOwn = (finding: Finding): boolean => finding.path === path
  const sides = { basePath: entries.find((entry) => entry.path === path)?.path, headPath: path }
  const file: FileAmounts = { sides, base: all.filter(isOwn), head: [] }
  const tasks = [{ file: proposed, ratchets: [0] }]
  await scanner.scan(
    () => tasks.pop(),
    (source, _, hits) => addHits(file, 'head', source, hits),
  )
  if (scanner.errors[0]) throw new Problem(scanner.errors[0].message)
  const imports = { unchanged: all.filter((finding) => !isOwn(finding)), changed: [file] }
  return linkedScan(ratchet, imports, {
    base: new Snapshot(tree, entries),
    head: new Snapshot(tree, entries, undefined, proposed),
  })
}
