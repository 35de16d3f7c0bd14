import { sumOf } from '../../model/amount.js'
import { countedIn } from '../../model/change.js'
import { fingerprintOf } from '../../model/fingerprint.js'
import type { TreeScan } from '../../model/measurement.js'
import { followsImports, hasLimit, type TreeRatchet } from '../../model/ratchet.js'
import type { KnownTotals } from '../../model/stored.js'
import { changedFiles } from '../../repo/git/changed-files.js'
import type { CommitTree } from '../../repo/git/commit-tree.js'
import type { Tree } from '../../repo/git/tree.js'
import { Problem } from '../../support/problem.js'
import { type Reach, scanChanges, sidesCounted } from './changes.js'
import { countEntries, type Progress } from './count.js'
import { type ScanContext, Scanner } from './scanner.js'
import { expectsFiles, selectionOf, selectsNoFile } from './selection.js'
import { Surroundings } from './surroundings.js'
import { lacksGrammar, unsearchedWarnings } from './unsearched.js'

/** A ratchet to measure, with its definitions on both sides when the change edits it. */
export interface TreeRequest {
  ratchet: TreeRatchet
  versions?: { base: TreeRatchet; head: TreeRatchet }
  /** False when only the changed files matter. */
  total: boolean
}

export interface TreeJob {
  base: CommitTree | null
  head: Tree
  context: ScanContext
  known: KnownTotals | null
  onProgress?: Progress
}

export function reachOf(
  { ratchet, versions }: TreeRequest,
  context: ScanContext,
): Reach & { ratchet: TreeRatchet } {
  const select = ({ definition }: TreeRatchet): Reach['selects'] => selectionOf(definition, context)
  return {
    ratchet,
    selects: select(ratchet),
    versions: versions && { base: select(versions.base), head: select(versions.head) },
  }
}

/** One scan for each request, in their order. */
export async function measureTrees(
  requests: readonly TreeRequest[],
  job: TreeJob,
): Promise<(TreeScan | Problem)[]> {
  const linked = requests.filter(({ ratchet }) => followsImports(ratchet))
  const byFile = await measureByFile(
    requests.filter((request) => !linked.includes(request)),
    job,
  )
  const byLinks =
    linked.length > 0 ? await (await import('../links/index.js')).measureLinked(linked, job) : []
  return requests.flatMap((request) => (linked.includes(request) ? byLinks : byFile).shift() ?? [])
}

/** Only a change that touches such files is told of them. */
async function touchedWithoutGrammar(
  ratchets: readonly TreeRatchet[],
  { base, head }: Pick<TreeJob, 'base' | 'head'>,
): Promise<readonly { path: string }[]> {
  const tests = ratchets.flatMap((ratchet) => lacksGrammar(ratchet) ?? [])
  if (tests.length === 0) return []
  if (!base) return head.list()
  const changes = await head.changesSince(base.sha, (path) => tests.some((lacks) => lacks(path)))
  return changes.flatMap((change) => change.head ?? [])
}

/** Reads the changed files on both sides, and the unchanged ones only for totals that nobody knows yet. */
async function measureByFile(
  requests: readonly TreeRequest[],
  { base, head, context, known, onProgress }: TreeJob,
): Promise<(TreeScan | Problem)[]> {
  if (requests.length === 0) return []
  const ratchets = requests.map(({ ratchet }) => ratchet)
  const reaches = requests.map((request) => reachOf(request, context))
  const anySelects = (path: string): boolean =>
    reaches.some(({ selects, versions }) => selects(path) || versions?.base(path))
  const [changed, scanner, stored] = await Promise.all([
    base ? changedFiles(base, head, anySelects) : [],
    Scanner.create(ratchets, context),
    Promise.all(
      // A limit turns on the total itself, and a stored total never decides a verdict.
      requests.map(async ({ ratchet, total }) =>
        total && !hasLimit(ratchet) ? known?.get(ratchet.name, fingerprintOf(ratchet, context)) : undefined,
      ),
    ),
  ])
  const found = base ? await scanChanges({ base, head }, changed, reaches, scanner) : []

  const inChanged = reaches.map(({ selects }, index) => ({
    base: sumOf(countedIn(found[index] ?? [], 'base', selects)).weight,
    head: countedIn(found[index] ?? [], 'head'),
  }))
  const unchanged = stored.map((total, index) => {
    const rest = (total ?? -1) - (inChanged[index]?.base ?? 0)
    return rest >= 0 ? rest : undefined
  })
  const wanted = requests.flatMap(({ total }, index) =>
    total && unchanged[index] === undefined ? index : [],
  )
  const changedPaths = new Set(changed.flatMap((file) => [file.base?.path, file.head?.path]))
  if (wanted.length > 0) {
    const entries = (await head.list()).filter(({ path }) => !changedPaths.has(path))
    const { counts } = await countEntries(head, entries, { scanner, wanted, onProgress })
    const totals = new Map<string, number>()
    for (const [index, ratchet] of ratchets.entries()) {
      if (!wanted.includes(index) || scanner.errors[index] !== undefined) continue
      const count = (unchanged[index] = counts[index] ?? 0)
      totals.set(fingerprintOf(ratchet, context), count + (inChanged[index]?.base ?? 0))
    }
    known?.put?.(totals)
  }

  const unreadable = await touchedWithoutGrammar(ratchets, { base, head })
  const files = base && (await new Surroundings({ base, head }, scanner).adjust(found))
  return Promise.all(
    reaches.map(async (reach, index) => {
      const error = scanner.errors[index]
      if (error !== undefined) return new Problem(error.message)
      const rest = unchanged[index]
      const amounts = inChanged[index]?.head ?? []
      const value = rest === undefined ? null : sumOf([{ weight: rest }, ...amounts]).weight
      const sides = changed.map((file) => sidesCounted(file, reach))
      const emptied = !sides.some((side) => side.head) && sides.some((side) => side.base)
      const { ratchet } = reach
      const selectsNothing =
        expectsFiles(ratchet) &&
        (emptied || value === 0) &&
        !sides.some((side) => side.head) &&
        !(await head.list()).some(({ path }) => reach.selects(path) && !changedPaths.has(path))
      const strayed = selectsNothing && emptied && changed.some((file, at) => file.head && sides[at]?.base)
      const from = known && rest !== undefined && !wanted.includes(index) ? known.from : 'git'
      const warnings = selectsNothing && !strayed ? [selectsNoFile(ratchet)] : []
      warnings.push(...unsearchedWarnings(ratchet, unreadable, scanner.unsearched(index)))
      const measurement = {
        name: ratchet.name,
        kind: 'findings',
        unit: '',
        value,
        amounts,
        warnings,
      } as const
      return { head: measurement, files: files?.[index] ?? null, from, strayed }
    }),
  )
}
