import { isAbsolute } from '../locate.js'
import { position, statedLevel } from './findings.js'
import type { ReadOptions, Recount, ReportFinding } from './format.js'
import {
  CERTAIN_RULES,
  LAST_COLUMN,
  LEVELS,
  OPENINGS,
  PLACELESS,
  PLACES,
  RULES,
  type Shape,
  UNDER_HEADING,
} from './gnu-shapes.js'
import { SIGN_LENGTH } from './log.js'

/** A trailing mark is looked for this far from the end. */
const TAIL_LENGTH = 160

export interface Diagnostic extends ReportFinding {
  path: string
  /** The compiler stopped here. */
  isFatal: boolean
  /** The highest version among the rows of gnu-shapes.ts that matched the line. */
  since: number
  /** One of those rows is `overlooked`. */
  overlooked: boolean
}

/** A line with a place that is no finding, but says more about one. */
export const REMARK = Symbol('remark')

/** What is left of a line, and what has been cut from it. */
class Pieces {
  path = ''
  line: string | undefined
  column: string | undefined
  level: string | undefined
  rule: string | undefined
  alias: string | undefined

  since = 1
  overlooked = false

  constructor(
    public text: string,
    private readonly version: number,
  ) {}

  take(shapes: readonly Shape[]): boolean {
    const { text } = this
    for (const { expression, trails, files, since, overlooked = false } of shapes) {
      if (since > this.version || (files && !files.test(this.path))) continue
      const match = expression.exec(trails ? text.slice(-TAIL_LENGTH) : text)
      if (!match) continue
      const { path, line, column, level, rule, alias } = match.groups ?? {}
      this.since = Math.max(this.since, since)
      this.overlooked ||= overlooked
      this.path = path ?? this.path
      this.line ??= line
      this.column ??= column
      this.level = level ?? this.level
      this.rule ??= rule
      this.alias ??= alias
      this.text = trails ? text.slice(0, -match[0].length).trimEnd() : text.slice(match[0].length)
      return true
    }
    return false
  }
}

/**
 * Reads a line that has no indentation. Null when no place starts it. `heading` is the file that the lines above named.
 * With a `version`, newer rows are passed over.
 */
export function diagnosticOf(
  line: string,
  heading?: string,
  version = Infinity,
): Diagnostic | typeof REMARK | null {
  const pieces = new Pieces(line, version)
  if (heading !== undefined && pieces.take([UNDER_HEADING])) {
    pieces.path = heading
    pieces.take([LAST_COLUMN])
    return finished(pieces, false)
  }
  pieces.take(OPENINGS)
  const placed = pieces.text
  if (!pieces.take(PLACES) || !isFile(pieces, placed)) return null
  const { text } = pieces
  if (pieces.line !== undefined && isContext(pieces.path, text)) return REMARK
  pieces.text = text.trimStart()
  const hasLevel = pieces.take(LEVELS)
  if (pieces.rule === undefined && !pieces.take(CERTAIN_RULES)) pieces.take(RULES)
  const isPlaced = pieces.line !== undefined || placed.includes(':cell ')
  if (
    isPlaced
      ? text === '' && pieces.level === undefined
      : !hasLevel && pieces.rule === undefined && !line.startsWith('::')
  )
    return null
  if (/^(?:note|help|remark)$/i.test(pieces.level ?? '')) {
    // ShellCheck calls its mildest findings notes, which count since version 2. Those of compilers have no code.
    if (version < 2 || !/^[A-Z]+\d+$/.test(pieces.rule ?? '')) return REMARK
    pieces.since = Math.max(pieces.since, 2)
  }
  const isFatal = /^(?:[Ff]atal [Ee]rror|internal compiler error|error: INTERNAL ERROR)\b/.test(text)
  const finding = finished(pieces, isFatal)
  if (finding.rule !== null) return finding
  // In these shapes of ESLint and oxlint, a rule's finding always has its name beside the level.
  finding.blankRule = text.endsWith(' [Error]') || /^[x×]$/.test(pieces.level ?? '')
  // kotlinc prints no warning once it has an error.
  finding.isFatal ||=
    /^(?:e|error)$/.test(pieces.level ?? '') && finding.column !== null && /\.kts?$/.test(pieces.path)
  return finding
}

/** Reads a warning that has no place, and leaves its path empty. */
export function placelessOf(line: string): Diagnostic | null {
  const pieces = new Pieces(line, Infinity)
  if (!pieces.take(PLACELESS)) return null
  if (pieces.rule === undefined && !line.endsWith('proj]')) pieces.take(RULES)
  return finished(pieces, false)
}

function finished(
  { path, line, column, level: word, rule, alias, text, since, overlooked }: Pieces,
  isFatal: boolean,
): Diagnostic {
  const { level, unlevelled } = statedLevel(word)
  return {
    path,
    line: position(line),
    column: position(column),
    rule: rule === undefined ? null : plainRule(rule),
    alias,
    level,
    unlevelled,
    // MSBuild adds the project, and Biome draws a line.
    message: /[\]━]$/.test(text.slice(-1))
      ? text.replace(/ \[[^[\]]+\.\w*proj(?:::[^[\]]*)?\]$|(?:FIXABLE +)?(?<!━)━+$/, '')
      : text,
    isFatal,
    since,
    overlooked,
  }
}

/** A warning keeps its name when it is made an error. */
function plainRule(rule: string): string {
  return rule.startsWith('-Werror') ? rule.replace(/^-Werror(?:=|,-W)/, '-W') : rule
}

/** Tells `Dockerfile:3` from a time of day, and `a.md:3 text` from a host's port. */
function isFile({ path, line, column }: Pieces, placed: string): boolean {
  const ending = path.slice(-20)
  if (/\.[A-Za-z][\w+]*$/.test(ending))
    return column !== undefined || !/\.(?:com|org|net|io|dev|local)$/.test(ending)
  // MSVC names the standard library's headers, which have no extension, by their whole path.
  if (line !== undefined && isAbsolute(path)) return true
  if (line === undefined || (/\s|^[\d[\]T/.-]+$/.test(path) && path !== '-')) return false
  return column !== undefined || /file$/.test(ending) || placed.startsWith(`${path}:${line}:`)
}

/** gcc's include and template chains, make's own remarks, and warnings of the Python that runs the tool. */
function isContext(path: string, text: string): boolean {
  return (
    /^(?:In file included )?from /.test(path) ||
    /^(?:\s\s|recipe for target|[A-Z]\w+Warning: )/.test(text.slice(0, SIGN_LENGTH))
  )
}

/** The rule at the end of a message that was wrapped over several lines. */
export function closingRule(text: string): { rule: string; message: string } | null {
  const [mark, bracketed, named] =
    / \[([a-z][a-z-]*)\]$| \((report[A-Z]\w+)\)$/.exec(text.slice(-TAIL_LENGTH)) ?? []
  const rule = bracketed ?? named
  return mark === undefined || rule === undefined
    ? null
    : { rule, message: text.slice(0, -mark.length).trimEnd() }
}

/** How older versions of the reader took a line that today's reads as `finding`. Version 1 saw it as `raw`. */
export function recountOf(finding: Diagnostic, line: string, raw: string, options: ReadOptions): Recount {
  const before = (version: number): Diagnostic | null => {
    const older = diagnosticOf(version < 2 ? raw : line, undefined, version)
    return older === REMARK ? null : older
  }
  // Version 1 accepted a log of only notes, or of lines that it did not know if the command exited with 0.
  // For version 2, the word of success that such a row's build tool prints was enough.
  const passedAsClean =
    raw.includes(': note: ') || (finding.overlooked && (options.exitCode === 0 || finding.since > 2))
  return { since: Math.max(finding.since, 2), before, refusedAlone: !passedAsClean }
}

/** pylint prints a rule's name after the whole message, which may have several lines. */
export function lacksName({ path, rule, alias }: Diagnostic): boolean {
  return alias === undefined && /^[CRWEFI]\d{4}$/.test(rule ?? '') && /\.pyi?$/.test(path)
}

/** A line of the user's source may look like anything. It has a gutter, or a finding above and a caret below. */
export function isExcerpt(line: string, next: string, afterFinding: boolean): boolean {
  if (/^(?:[ \d>]*[|│]| *\d+ +[-+~] | +\+\+\+ \|)/.test(line))
    return !/^ *\d+ \| (?:ERROR|WARNING) +\|/.test(line)
  return afterFinding && /^[\s~]*\^[\s~^.]*$/.test(next.slice(0, SIGN_LENGTH))
}
