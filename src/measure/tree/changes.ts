import { posix } from 'node:path'
import type { Exemption, FileAmounts, FileSides, Side } from '../../model/change.js'
import { type ChangedFile, withTexts } from '../../repo/git/changed-files.js'
import { stemOf } from '../../repo/git/renames.js'
import type { Tree } from '../../repo/git/tree.js'
import type { PathTest } from '../../support/globs.js'
import { syntaxOf } from '../../support/source/syntaxes.js'
import { BINARY, departure, unfound } from './exemptions.js'
import { findingOf, findingsLimit } from './findings.js'
import type { Hit } from './matcher.js'
import type { Scanner, Sink } from './scanner.js'
import { SourceFile } from './source-file.js'

/** Which files a ratchet looks at, and which it looks at by each side's own configuration. */
export interface Reach {
  selects: PathTest
  versions?: { base: PathTest; head: PathTest }
}

/** Whether each side of a file counts for a ratchet. */
export function sidesCounted(
  { base, head }: ChangedFile,
  { selects, versions }: Reach,
): Record<'base' | 'head', boolean> {
  if (base && head && base.path !== head.path && versions) {
    // A file that moved together with the glob that names it has neither come nor gone.
    const selected = versions.base(base.path)
    if (selected === versions.head(head.path)) return { base: selected, head: selected }
  }
  // Its lines may live on in files under the glob's new folder, too changed to be taken for a rename.
  if (base && !head && versions?.base(base.path)) return { base: true, head: false }
  return { base: !!base && selects(base.path), head: !!head && selects(head.path) }
}

/** A binary file may be a spoilt source, so it is searched all the same: up to this size, or if it had findings. */
const SPOILT_BYTES = 1_000_000

const OTHER_EXTENSION: Exemption = { cause: 'the ratchet did not select its extension' }

/** One changed file as all ratchets see it. */
interface ScannedFile {
  file: ChangedFile
  sides: FileSides
  counted: Record<Side, boolean>[]
  /** By ratchet. */
  found: Map<number, FileAmounts>
}

/** Puts one side's hits in their place. */
export function addHits(
  findings: FileAmounts,
  side: Side,
  file: SourceFile,
  hits: readonly Hit[],
  exemption = hits[0]?.exemption,
): void {
  findings.sides[`${side}Text`] = file.text
  findings[side] = hits.map((hit) => findingOf(file, hit))
  if (exemption) findings.exempt = { ...findings.exempt, [side]: exemption }
}

/** For each ratchet, its findings on both sides of the changed files, and those that a side keeps out of the count. */
export async function scanChanges(
  trees: Record<Side, Tree>,
  changed: readonly ChangedFile[],
  reaches: readonly Reach[],
  scanner: Scanner,
): Promise<FileAmounts[][]> {
  const files = changed.map((file): ScannedFile => ({
    file,
    sides: { basePath: file.base?.path, headPath: file.head?.path },
    counted: reaches.map((reach) => sidesCounted(file, reach)),
    found: new Map(),
  }))
  const isPorted = ({ sides: { basePath, headPath }, counted }: ScannedFile, ratchet: number): boolean =>
    !!basePath &&
    !!headPath &&
    posix.extname(basePath) !== posix.extname(headPath) &&
    // It may be renamed as well, as long as only its extension kept it out.
    (stemOf(basePath) === stemOf(headPath) ||
      reaches[ratchet]?.selects(stemOf(basePath) + posix.extname(headPath)) === true) &&
    counted[ratchet]?.base === false &&
    counted[ratchet].head &&
    isSearch(scanner, ratchet)
  const admit = findingsLimit()
  const sink =
    (scanned: ScannedFile | undefined, side: Side, exemption?: Exemption): Sink =>
    (file, ratchet, hits) => {
      if (!scanned) return
      admit(ratchet, hits)
      const { sides, counted, found } = scanned
      const ported = isPorted(scanned, ratchet)
      const findings = found.get(ratchet) ?? {
        sides,
        base: [],
        head: [],
        arrived: !counted[ratchet]?.base && !ported,
      }
      addHits(findings, side, file, hits, ported && side === 'base' ? OTHER_EXTENSION : exemption)
      found.set(ratchet, findings)
    }

  const binaries: [ScannedFile, Side, SourceFile][] = []
  for (const side of ['base', 'head'] as const) {
    const ratchetsOf = (scanned: ScannedFile): number[] =>
      scanned.counted.flatMap((counts, ratchet) =>
        counts[side] || isPorted(scanned, ratchet) ? ratchet : [],
      )
    const wanted = files.filter((scanned) => scanned.file[side] && ratchetsOf(scanned).length > 0)
    const byPath = new Map(wanted.map((scanned) => [scanned.file[side]?.path, scanned]))
    const open = (file: SourceFile): number[] => {
      const scanned = byPath.get(file.path)
      if (scanned && file.encoding === 'binary' && (file.size <= SPOILT_BYTES || scanned.found.size > 0))
        binaries.push([scanned, side, file])
      return scanned ? ratchetsOf(scanned) : []
    }
    await scanner.scanEntries(
      trees[side],
      wanted.flatMap(({ file }) => file[side] ?? []),
      open,
      (file, ...rest) => sink(byPath.get(file.path), side)(file, ...rest),
    )
  }

  for (const [scanned, side, { path, bytes }] of binaries) {
    const isNewSource = !scanned.file.base && syntaxOf(path) !== undefined
    const ratchets = scanned.counted.flatMap((counts, ratchet) =>
      counts[side] && (isNewSource || scanned.found.has(ratchet)) && isSearch(scanner, ratchet)
        ? ratchet
        : [],
    )
    const tasks = [{ file: new SourceFile(path, bytes, bytes.length, 'utf-8'), ratchets }]
    if (ratchets.length > 0) await scanner.scan(() => tasks.pop(), sink(scanned, side, BINARY))
  }

  await completeTexts(
    trees,
    files.filter(({ found }) => found.size > 0),
  )
  return reaches.map((_, ratchet) => files.flatMap((scanned) => findingsIn(scanned, ratchet, scanner) ?? []))
}

/** With the cause, where the head has none only because it was not searched. */
function findingsIn(
  { found, counted, sides }: ScannedFile,
  ratchet: number,
  scanner: Scanner,
): FileAmounts | undefined {
  // With one side unknown, the other's findings are neither new nor fixed.
  if (scanner.unsearched(ratchet).some((path) => [sides.basePath, sides.headPath].includes(path)))
    return undefined
  const [findings, matcher] = [found.get(ratchet), scanner.matcher(ratchet)]
  if (!findings || !matcher) return findings
  const selected = counted[ratchet]?.head === true || counted[ratchet]?.base === false
  const head =
    findings.head.length > 0
      ? unfound(matcher.ratchet, findings.sides)
      : departure(matcher.ratchet, findings, selected)
  return head ? { ...findings, exempt: { ...findings.exempt, head } } : findings
}

/** Whether a ratchet only searches a text, so that it is safe and of use on a file that it would not count. */
function isSearch(scanner: Scanner, ratchet: number): boolean {
  return !['each', 'files', undefined].includes(scanner.matcher(ratchet)?.ratchet.definition.finder)
}

/** A side with no hit has no text yet, and all the other side's lines would look changed. */
async function completeTexts(trees: Record<Side, Tree>, files: readonly ScannedFile[]): Promise<void> {
  const lacking = files.map(({ file, sides }) => ({
    base: sides.baseText === undefined ? file.base : undefined,
    head: sides.headText === undefined ? file.head : undefined,
  }))
  const texts = await withTexts(trees.base, trees.head, lacking)
  for (const [index, { sides }] of files.entries()) {
    sides.baseText ??= texts[index]?.baseText
    sides.headText ??= texts[index]?.headText
  }
}
