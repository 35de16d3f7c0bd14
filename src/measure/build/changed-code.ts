import { posix } from 'node:path'
import type { FileSides } from '../../model/change.js'
import { changedFiles, withTexts } from '../../repo/git/changed-files.js'
import { CommitTree } from '../../repo/git/commit-tree.js'
import { Tree } from '../../repo/git/tree.js'
import { groupBy, runsOf } from '../../support/collections.js'
import { Alignment } from '../../support/source/alignment.js'
import { Lines } from '../../support/source/lines.js'
import { regionsOf } from '../../support/source/regions.js'
import { Statements } from '../../support/source/statements.js'

/** A file's head, with the lines that a change really wrote. */
export interface ChangedCode {
  lines: Lines
  statements: Statements
  /** Ascending. Comments, blank lines and code that only moved or was reformatted are not among them. */
  written: number[]
}

export interface CodeChange {
  files: Map<string, ChangedCode>
  /** How many lines of code each of the base's files lost, other than by a move. */
  removed: Map<string, number>
}

/** A shorter match, such as `return null`, is as likely to be written afresh as to have moved. */
const MOVED = { letters: 20, lines: 2 }
/** Of equal lines, so many are tried as the origin of one. */
const ORIGINS = 20
const STATEMENT_LINES = 30
/** A space in one is content, and not layout. */
const STRING = /"[^"]*"|'[^']*'|`[^`]*`/g

/** One line of code. */
interface Row {
  line: number
  /** The same however the line is indented, quoted, commented or exported. */
  key: string
  /** The other side lacks it at this place, and it has not been traced to a move yet. */
  open: boolean
}

class Version {
  readonly rows: Row[]
  readonly statements: Statements
  /** With an empty line for each that holds no code. */
  readonly keys: string[]

  constructor(
    path: string,
    readonly text: string,
  ) {
    const regions = regionsOf(path, text)
    this.statements = new Statements(text, regions)
    this.keys = (regions?.masked(text, true) ?? text).split('\n').map(keyOf)
    this.rows = this.keys.flatMap((key, index) => (key === '' ? [] : { line: index + 1, key, open: false }))
  }

  /** The statement round a line, as it would read on one line. */
  statementAt(line: number): string {
    const [first, last] = this.statements.around(line, STATEMENT_LINES)
    return this.keys
      .slice(first - 1, last)
      .join('')
      .replace(/[,()]/g, '')
  }
}

function keyOf(line: string): string {
  return line
    .replace(/^\s*(?:export(?:\s+default)?|pub(?:\(\w+\))?)\s/, '')
    .replace(STRING, (string) => string.replaceAll(' ', '\u2423'))
    .replace(/\s+/g, '')
    .replaceAll("'", '"')
    .replace(/(?<=.)[;,]$/, '')
}

/** What a change does to the files with these extensions. */
export async function changedCode(
  base: CommitTree,
  head: Tree,
  extensions: readonly string[],
): Promise<CodeChange> {
  const wanted = (path: string): boolean => extensions.includes(posix.extname(path))
  return codeChangeOf(await withTexts(base, head, await changedFiles(base, head, wanted)))
}

export function codeChangeOf(files: readonly FileSides[]): CodeChange {
  const versions = files.map(({ basePath = '', headPath = '', baseText = '', headText = '' }) => {
    const [before, now] = [new Version(basePath, baseText), new Version(headPath, headText)]
    const alignment = new Alignment(before.keys.join('\n'), now.keys.join('\n'))
    for (const row of before.rows) row.open = alignment.place('base', row.line) % 2 === 1
    for (const row of now.rows) row.open = alignment.isAdded(row.line)
    return { basePath, headPath, before, now }
  })
  const gone = versions.flatMap(({ before }) =>
    before.rows.flatMap(({ open }, at) => (open ? { version: before, at } : [])),
  )
  traceRewrapping(versions)
  const origins = groupBy(gone, ({ version, at }) => version.rows[at]?.key)
  for (const { now } of versions) traceMoves(now.rows, origins)
  const entries = versions
    .filter(({ headPath }) => headPath !== '')
    .map(({ headPath, now: { text, statements, rows } }): [string, ChangedCode] => [
      headPath,
      {
        lines: new Lines(text),
        statements,
        written: writtenIn(rows),
      },
    ])
  const removed = versions.map(({ basePath, before }): [string, number] => [
    basePath,
    before.rows.filter(({ open }) => open).length,
  ])
  return { files: new Map(entries), removed: new Map(removed) }
}

/** Closing brackets with no written code beside them are only those that the diff paired with the wrong twin. */
function writtenIn(rows: readonly Row[]): number[] {
  const open = rows.flatMap((row, at) => (row.open ? { ...row, at } : []))
  return runsOf(open, (last, next) => next.at === last.at + 1)
    .filter((run) => run.some(({ key }) => /[^)\]}]/.test(key)))
    .flatMap((run) => run.map(({ line }) => line))
}

/** Closes the rows of statements that say the same in another number of lines. */
function traceRewrapping(versions: readonly { before: Version; now: Version }[]): void {
  const statementsIn = (version: Version): { key: string; rows: Row[]; span: number }[] => {
    const open = version.rows.filter((row) => row.open)
    return [...groupBy(open, ({ line }) => version.statements.around(line, STATEMENT_LINES).join())].map(
      ([, rows]) => {
        const [first, last] = version.statements.around(rows[0].line, STATEMENT_LINES)
        return { key: version.statementAt(first), rows, span: last - first }
      },
    )
  }
  const old = groupBy(
    versions.flatMap(({ before }) => statementsIn(before)),
    ({ key }) => key,
  )
  for (const { key, rows, span } of versions.flatMap(({ now }) => statementsIn(now))) {
    const twin = old.get(key)?.find((other) => other.span !== span && other.rows[0]?.open)
    if (twin) for (const row of [...rows, ...twin.rows]) row.open = false
  }
}

/** Closes the rows that continue a stretch of removed ones. */
function traceMoves(
  rows: readonly Row[],
  origins: ReadonlyMap<string | undefined, { version: Version; at: number }[]>,
): void {
  for (const [at, row] of rows.entries()) {
    if (!row.open) continue
    const candidates = origins.get(row.key) ?? []
    while (candidates[0] && !candidates[0].version.rows[candidates[0].at]?.open) candidates.shift()
    const stretches = candidates
      .slice(0, ORIGINS)
      .map((origin) => commonStretch(origin.version.rows, origin.at, rows, at))
    const [best] = stretches.filter((stretch) => stretch !== undefined).sort((a, b) => b.length - a.length)
    for (const each of best?.flat() ?? []) each.open = false
  }
}

/** The equal rows round two places, if they are enough to be a move. */
function commonStretch(
  before: readonly Row[],
  from: number,
  now: readonly Row[],
  to: number,
): [Row, Row][] | undefined {
  if (!before[from]?.open) return undefined
  const pairs: [Row, Row][] = []
  let isWholeHunk = true
  for (const step of [1, -1]) {
    for (let offset = Math.min(step, 0); ; offset += step) {
      const [old, fresh] = [before[from + offset], now[to + offset]]
      // A line that stayed where it was cannot have moved too, unless it is only a bracket that the diff kept.
      if (old && fresh && old.key === fresh.key && ((old.open && fresh.open) || !/\w/.test(old.key)))
        pairs.push([old, fresh])
      else {
        isWholeHunk &&= !old?.open
        break
      }
    }
  }
  const letters = pairs.map(([{ key }]) => key.replace(/\W/g, '').length).filter(Boolean)
  const isLong =
    letters.length >= MOVED.lines || letters.reduce((sum, each) => sum + each, 0) >= MOVED.letters
  return isLong || isWholeHunk ? pairs : undefined
}
