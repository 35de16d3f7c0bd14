import { statSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { type Ratio, sumOf, valueOf } from '../../model/amount.js'
import type { Finding } from '../../model/finding.js'
import { type ChangedLines, type Measurement, ONLY_TOTAL } from '../../model/measurement.js'
import { runsOf } from '../../support/collections.js'
import type { PathTest } from '../../support/globs.js'
import { clip, firstFew, plural } from '../../support/plain.js'
import { Problem, quietly } from '../../support/problem.js'
import type { ChangedCode, CodeChange } from './changed-code.js'
import { DETAILED } from './formats/coverage.js'
import type { Coverage, CoveredFile, MeasuredLines, Report } from './formats/format.js'
import { namesOf, quote, refusal } from './formats/refusal.js'
import { isRunnable } from './runnable.js'

/** Languages whose files one coverage tool measures together. */
const FAMILIES = [
  ['.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '.mts', '.cts'],
  ['.c', '.cc', '.cpp', '.cxx'],
  ['.java', '.kt'],
]

/** Tests, and what else coverage tools leave out by default. */
const NO_SOURCE =
  /(?:^|\/)(?:(?:__)?(?:tests?|specs?|mocks|fixtures)(?:__)?|testdata|e2e)\/|[._-](?:test|spec|stories|bench|config|d)\.\w+$|(?:^|\/)(?:test_[^/]*|conftest\.py|setup\.py|tests?\.\w+)$|Tests?\.\w+$/
/** Top folders that hold no sources, unless the report says so. The root's own files are mostly settings. */
const ASIDE =
  /^(?:|(?:\..*|scripts?|tools?|tooling|bin|configs?|docs?|examples?|demos?|bench(?:es|marks?)?|dist|build|out|public|static|vendor|third[_-]party)\/)$/

const NAMED = 10
/** Files that are written together differ a little in their times. */
const STALE_MILLISECONDS = 5000

interface Context {
  name: string
  reports: readonly Report[]
  selects: PathTest
  root: string
  /** The changed code of a source that the report does not list counts as uncovered. */
  isStrict?: boolean
}

/** The report's files that are in the repository, by path. */
export function measuredFiles(
  coverage: Coverage | undefined,
  reports: readonly Report[],
): Map<string, CoveredFile> {
  const files = coverage?.files ?? []
  const own = files.filter(({ foreign }) => !foreign)
  const first = own.find(({ total }) => total > 0)
  if (files.length === 0 || (first && !first.source?.lines())) throw onlyTotals(reports)
  if (own.length > 0) return new Map(own.map((file) => [file.path, file]))
  const cause = `none of its paths is a file of this repository (one is ${quote(files[0]?.path ?? '')}), so its lines cannot be matched with the change`
  throw refusal(namesOf(reports), cause, "have the tool write paths from the repository's root")
}

function onlyTotals(reports: readonly Report[]): Problem {
  return refusal(namesOf(reports), 'it has only totals, and does not say which lines ran', DETAILED)
}

export function extensionsOf(files: ReadonlyMap<string, unknown>): string[] {
  const own = new Set(Array.from(files.keys(), (path) => posix.extname(path)))
  return [
    ...new Set(
      [...own].flatMap((extension) => FAMILIES.find((family) => family.includes(extension)) ?? extension),
    ),
  ].sort()
}

/** A coverage measurement narrowed to the changed lines. It has no value where there is no base. */
export async function onChangedLines({ name, report }: Measurement): Promise<Measurement> {
  return (await report?.changedLines?.())?.coverage ?? { ...ONLY_TOTAL, name, value: null, unit: '%' }
}

export function coverageOfChange(
  change: CodeChange,
  files: ReadonlyMap<string, CoveredFile>,
  context: Context,
): ChangedLines {
  const byFile = new Map<string, Ratio>()
  const uncovered: Finding[] = []
  const missing: string[] = []
  const unmeasured: string[] = []
  const folders = new Set(Array.from(files.keys(), topFolder))
  const isAmongSources = (path: string): boolean =>
    folders.has(topFolder(path)) || !ASIDE.test(topFolder(path))
  for (const [path, code] of change.files) {
    const file = files.get(path)
    const isLacking = !file?.total && context.selects(path) && isSource(path, code) && isAmongSources(path)
    if (isLacking && !file && code.written.length > 0) missing.push(path)
    if (isLacking && change.removed.has(path)) unmeasured.push(path)
    if (!file && !(isLacking && context.isStrict)) continue
    const measured = file ? fitted(file, code, context.reports) : neverRun(code)
    const lines = [...new Set(code.written.flatMap((line) => measuredLine(line, code, measured) ?? []))].sort(
      (a, b) => a - b,
    )
    const missed = lines.filter((line) => measured.ran.get(line) === false)
    byFile.set(path, { weight: lines.length - missed.length, whole: lines.length })
    uncovered.push(...runsIn(path, missed, code, measured))
  }
  const listed = [...change.files.keys()].filter((path) => files.has(path))
  const warnings = [...unmeasuredWarning(missing, context), ...staleWarning(listed, context)]
  const ratio = { whole: 0, ...sumOf(byFile.values()) }
  const value = ratio.whole > 0 ? valueOf(ratio) : null
  return {
    coverage: { name: context.name, value, unit: '%', kind: 'findings', amounts: uncovered, ratio, warnings },
    byFile,
    unmeasured,
    removed: [...change.removed].reduce((sum, [path, lines]) => sum + (NO_SOURCE.test(path) ? 0 : lines), 0),
  }
}

function fitted({ path, source }: CoveredFile, code: ChangedCode, reports: readonly Report[]): MeasuredLines {
  const measured = source?.lines()
  if (!measured) throw onlyTotals(reports)
  const past = [...measured.ran.keys()].find((line) => line > code.lines.count)
  if (past === undefined) return measured
  const length = code.lines.count - Number(code.lines.get(code.lines.count) === '')
  const cause = `it measures line ${past} of ${path}, which has ${plural(length, 'line')}, so it is of another commit`
  throw refusal(namesOf(reports), cause, 'run the tests again on this one')
}

/** What a report would say of a source that no test loads: the first line of each statement did not run. */
function neverRun({ lines, wrapping }: ChangedCode): MeasuredLines {
  const all = Array.from({ length: lines.count }, (_, index) => index + 1)
  const starts = all.filter(
    (line) => wrapping.holdsCode(line) && wrapping.parent(line) === undefined && /\w/.test(lines.get(line)),
  )
  return { ran: new Map(starts.map((line) => [line, false])), byBlock: false }
}

/** The line that stands for a changed one in the report: itself, or the first of its statement. */
function measuredLine(
  line: number,
  { wrapping, lines }: ChangedCode,
  { ran, byBlock }: MeasuredLines,
): number | undefined {
  if (byBlock && /^[\s)\]}]*$/.test(lines.get(line))) return undefined
  let own: number | undefined = line
  while (own !== undefined && !ran.has(own)) own = wrapping.parent(own)
  return own
}

/** A run goes on over lines that say nothing, and ends at a measured one that is not in it. */
function runsIn(
  path: string,
  missed: readonly number[],
  { lines, wrapping }: ChangedCode,
  { ran, byBlock }: MeasuredLines,
): Finding[] {
  const isSilent = (line: number): boolean => {
    const isBracket = !/\w/.test(lines.get(line))
    if (!wrapping.holdsCode(line) || (byBlock && isBracket)) return true
    return !ran.has(line) && (isBracket || wrapping.parent(line) !== undefined)
  }
  const joins = (last: number, next: number): boolean => {
    for (let line = last + 1; line < next; line++) if (!isSilent(line)) return false
    return true
  }
  return runsOf(missed, joins).map(([line, ...rest]) => ({
    path,
    line,
    endLine: rest.at(-1) ?? line,
    column: null,
    text: clip(lines.get(line).trim(), 300),
  }))
}

function isSource(path: string, { lines }: ChangedCode): boolean {
  return !NO_SOURCE.test(path) && isRunnable(path, lines.text)
}

function topFolder(path: string): string {
  return path.slice(0, path.indexOf('/') + 1)
}

function unmeasuredWarning(paths: readonly string[], { reports, isStrict }: Context): string[] {
  if (paths.length === 0) return []
  const names = firstFew(paths, NAMED)
  return [
    `${isStrict ? 'Counted as uncovered' : 'Changed but not measured'}, because ${namesOf(reports).name} does not list ${paths.length === 1 ? 'it' : 'them'}: ${names}. Probably no test imports that code. Have the coverage tool include all sources, or "exclude" it here.`,
  ]
}

/** On a laptop, the commonest report of another commit is the one from before the last edit. */
function staleWarning(paths: readonly string[], { reports, root }: Context): string[] {
  // A command's output has a name that is no path.
  const timeOf = (path: string): number | undefined => quietly(() => statSync(resolve(root, path)).mtimeMs)
  const written = Math.max(...reports.map(({ name }) => timeOf(name) ?? Infinity))
  const newer = paths.find((path) => (timeOf(path) ?? 0) > written + STALE_MILLISECONDS)
  return newer === undefined
    ? []
    : [`${newer} was saved after ${namesOf(reports).name}, so the lines may not match. Run the tests again.`]
}
