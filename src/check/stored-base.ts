import { better } from '../compare/breaches.js'
import { type BuildEvidence, hasAmounts } from '../compare/build.js'
import { withoutHashes } from '../compare/built-names.js'
import { restated } from '../compare/upgrade.js'
import { isFirstReading } from '../measure/fingerprint.js'
import { unselected } from '../measure/tree/exemptions.js'
import { selectionOf } from '../measure/tree/selection.js'
import type { Amount } from '../model/amount.js'
import { asFinding, type Marked } from '../model/finding.js'
import type { BuildValue, FileFindings, FileSides, Side } from '../model/measurement.js'
import { type BuildRatchet, needsFindings } from '../model/ratchet.js'
import type { Found, Stored, StoredFinding } from '../model/stored.js'
import { changedFiles, withTexts } from '../repo/git/changed-files.js'
import type { CommitTree } from '../repo/git/commit-tree.js'
import type { Tree } from '../repo/git/tree.js'
import { findStored, named, type Store } from '../repo/store/store.js'
import type { PathTest } from '../support/globs.js'

export interface Past {
  stores: readonly Store[]
  /** Where to look for stored values: the base, or the head itself when there is no base. */
  start: { sha: string; inherits: boolean } | null
  hasBase: boolean
  head: Tree
  /** A commit's files, fetched if need be. Null with no repository. */
  treeAt: (sha: string) => Promise<CommitTree | null>
}

export async function gatherEvidence(
  ratchet: BuildRatchet,
  measured: BuildValue,
  fingerprint: string,
  past: Past,
): Promise<BuildEvidence> {
  const { stores, start } = past
  const found = start && (await baseOf(stores, start, measured.name, ratchet))
  const value = found?.values[0]
  if (!found || !value) return evidenceOf(ratchet, { measured, fingerprint, stored: null }, past)
  const former = isFirstReading(value.fingerprint) ? await measured.formerly?.() : null
  const base = former?.findings && past.hasBase ? await past.treeAt(found.sha) : null
  const changed = base
    ? await withTexts(base, past.head, await changedFiles(base, past.head, () => true))
    : []
  const both = former ? restated({ measured, stored: value }, former, changed) : { measured, stored: value }
  const known = { measured: both.measured, fingerprint, stored: { ...found, value: both.stored } }
  const evidence = await evidenceOf(ratchet, known, past)
  return both.stored.value === value.value ? evidence : { ...evidence, restatedFrom: value }
}

/** Sets both sides' amounts out by file. */
export async function evidenceOf(
  { definition }: BuildRatchet,
  known: Pick<BuildEvidence, 'measured' | 'stored' | 'fingerprint'>,
  { start, hasBase, head, treeAt }: Past,
): Promise<BuildEvidence> {
  const { measured, stored } = known
  const exact = hasAmounts(known) ? stored : null
  const alone = { ...known, hasBase, files: null }
  if (!hasBase || !start || !(measured.findings ?? exact)) return alone
  const parts = { base: exact?.value.parts ?? [], head: measured.parts ?? [] }
  if (definition.size !== undefined)
    return { ...alone, files: byFile([], amountsOf(withoutHashes(parts.base, parts.head))) }

  // Stored findings carry the line numbers of the commit that they were stored for.
  const base = await treeAt(exact?.sha ?? start.sha)
  if (!base) return alone
  const before =
    exact?.value.findings?.map((finding) => ({ text: '', ...finding, weight: finding.size })) ?? []
  const amounts = measured.findings ? { base: before, head: measured.findings } : amountsOf(parts)
  const reported = new Set([...amounts.base, ...amounts.head].map(({ path }) => path))
  const changed = (await changedFiles(base, head, () => true)).filter((file) =>
    [file.base, file.head].some((entry) => entry && reported.has(entry.path)),
  )
  const files = byFile(await withTexts(base, head, changed), amounts)
  const present = new Set(measured.findings ? [] : (await head.list()).map(({ path }) => path))
  for (const path of measured.empty ?? []) present.delete(path)
  return { ...alone, files: files.map((file) => withDeparture(file, selectionOf(definition), present)) }
}

function amountsOf({ base, head }: Record<Side, readonly Amount[]>): Record<Side, Marked[]> {
  return { base: base.map(asFinding), head: head.map(asFinding) }
}

/** `present` holds the files that a coverage report would list, if it measured them. */
function withDeparture(file: FileFindings, selects: PathTest, present: ReadonlySet<string>): FileFindings {
  const { basePath, headPath } = file.sides
  if (file.head.length > 0 || !basePath || !headPath) return file
  if (basePath !== headPath && !selects(headPath))
    return { ...file, exempt: { head: unselected(basePath, headPath) } }
  const cause = 'the report no longer measures it, though it is still there'
  const hasLeft = present.has(headPath) && selects(headPath) && !isHollowed(file.sides)
  return hasLeft ? { ...file, exempt: { head: { cause } } } : file
}

/** A file whose code went elsewhere may keep only types, and then no tool lists it. */
function isHollowed({ baseText = '', headText = '' }: FileSides): boolean {
  return headText.length < baseText.length / 2
}

/**
 * A merge queue's commits have statuses and no notes, so a policy that needs findings looks further back.
 * It does not look past a worsening, for which this change would then be blamed.
 */
async function baseOf(
  stores: readonly Store[],
  start: NonNullable<Past['start']>,
  name: string,
  ratchet: BuildRatchet,
): Promise<Found | null> {
  const select = named(name)
  const nearest = await findStored(stores, start, select)
  const [latest] = nearest?.values ?? []
  const isDetailed = ({ findings, parts }: Stored): boolean => (findings ?? parts) !== undefined
  if (!needsFindings(ratchet) || !latest || isDetailed(latest)) return nearest
  const noted = await findStored(stores, start, (values) => select(values).filter(isDetailed))
  const [older] = noted?.values ?? []
  return older && better(ratchet.policy, latest.value, older.value) === latest.value ? noted : nearest
}

/** The rows that the nearest stored `csv` report had and this one lacks. `others` are names that ratchets own. */
export async function vanishedRows(
  { name }: BuildRatchet,
  rows: readonly BuildValue[],
  others: readonly string[],
  { stores, start, hasBase }: Past,
): Promise<(Omit<Found, 'values'> & { value: Stored })[]> {
  if (!start || !hasBase) return []
  const taken = new Set(others.map((other) => other.toLowerCase()))
  let still = new Set<Stored | undefined>()
  const found = await findStored(
    stores.filter(({ foreign }) => !foreign),
    start,
    (values) => {
      still = new Set([...still, ...rows.map((row) => values.get(row.name.toLowerCase()))])
      return [...values]
        .filter(([key]) => key.startsWith(`${name.toLowerCase()}/`) && !taken.has(key))
        .map(([, value]) => value)
    },
  )
  return found?.values.filter((value) => !still.has(value)).map((value) => ({ ...found, value })) ?? []
}

function byFile(changed: readonly FileSides[], amounts: Record<Side, readonly Marked[]>): FileFindings[] {
  const files: FileFindings[] = []
  const index = { base: new Map<unknown, FileFindings>(), head: new Map<unknown, FileFindings>() }
  const add = (sides: FileSides): FileFindings => {
    const file: FileFindings = { sides, base: [], head: [] }
    files.push(file)
    index.base.set(sides.basePath, file)
    index.head.set(sides.headPath, file)
    return file
  }
  for (const sides of changed) add(sides)
  const fileOf = (side: 'base' | 'head', path: string): FileFindings =>
    index[side].get(path) ?? add({ basePath: path, headPath: path })
  // A path outside the repository differs between machines, so such findings go by their message alone.
  for (const finding of amounts.base)
    fileOf('base', finding.foreign ? '' : (finding.path ?? '')).base.push(finding)
  for (const finding of amounts.head)
    fileOf('head', finding.foreign ? '' : (finding.path ?? '')).head.push(finding)
  return files
}

export function storedFindings(findings: readonly Marked[]): StoredFinding[] {
  return findings.map(({ path, line, column, rule = null, detail = '', foreign, size }) => ({
    path: foreign ? null : path,
    line,
    column,
    rule,
    detail,
    size,
  }))
}
