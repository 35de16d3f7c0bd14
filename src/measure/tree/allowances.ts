import { ALLOW_MARK } from '../../model/allowance.js'
import { sameName } from '../../model/ratchet.js'
import type { LineRange } from '../../support/source/wrapping.js'
import type { SourceFile } from './source-file.js'

export interface Allowance {
  names: string[]
  /** Empty when the comment gives none, and then it allows nothing. */
  reason: string
  /** No code shares its line, so it speaks for the next one. */
  alone: boolean
}

/** For languages whose syntax is not known. */
const COMMENT_OPENER = /\/\/|\/\*|<!--|\(\*|\{-|--|[#;%]|^\s*(?:\*|'|"|rem\b|dnl\b|\.\.|::)/i
const COMMENT_CLOSER = /\s*(?:\*\/|-->|\*\)|-\}|#\}|%\}|%>).*$/

/** No formatter wraps one line into more. */
const WRAPPED_LINES = 30

const parsed = new WeakMap<SourceFile, Map<number, Allowance>>()

/** The file's `ratchet-allow` comments, by line. */
function allowancesOf(file: SourceFile): Map<number, Allowance> {
  let allowances = parsed.get(file)
  if (allowances) return allowances
  parsed.set(file, (allowances = new Map<number, Allowance>()))
  const { text, lines } = file
  for (let at = text.indexOf(ALLOW_MARK); at !== -1; at = text.indexOf(ALLOW_MARK, at + 1)) {
    const line = lines.lineAt(at)
    const before = text.slice(lines.start(line), at)
    const inComment = file.regions ? file.regions.kindAt(at) === 'comments' : COMMENT_OPENER.test(before)
    if (!inComment || /[\w-]$/.test(before.replace(/--$/, ''))) continue
    const written = text.slice(at + ALLOW_MARK.length, lines.end(line))
    const [, names = '', reason = ''] =
      /^(.*?)(?:\s--\s(.*))?$/s.exec(`${written.replace(COMMENT_CLOSER, '')} `) ?? []
    const codeAfter = /\w/.test(COMMENT_CLOSER.exec(written)?.[0] ?? '')
    allowances.set(line, {
      names: names.split(',').map((name) => name.trim()),
      reason: reason.trim(),
      alone: !codeAfter && !/\w/.test(before.split(COMMENT_OPENER, 1)[0] ?? ''),
    })
  }
  return allowances
}

/** An allowance's reason; or only `stranded`, for a line that was wrapped away from one. */
export interface Reached {
  allowance?: string
  stranded?: boolean
}

/**
 * What the allowances that name a ratchet do for each line with a hit. One reaches its own line, or the next
 * when it stands alone. With no hit there, it reaches the first hit of what a formatter wrapped that line into.
 * Null stands for a hit with no line, which any of them reaches.
 */
export function allowedLines(
  file: SourceFile,
  name: string,
  hitLines: ReadonlySet<number | null>,
): Map<number | null, Reached> {
  const reached = new Map<number | null, Reached>()
  const allowances = allowancesOf(file)
  for (const [line, { names, reason, alone }] of allowances) {
    if (!names.some((named) => sameName(named, name))) continue
    let subject = alone ? line + 1 : line
    while (alone && allowances.get(subject)?.alone) subject++
    const { wrapping } = file
    // A formatter wraps a long reason into more lines of comment.
    while (alone && !hitLines.has(subject) && !wrapping.holdsCode(subject) && file.lines.get(subject).trim())
      subject++
    // Prettier moves a comment after a signature's brace to the next line.
    const subjects = [line, subject, ...(alone && wrapping.opensBlock(line - 1) ? [line - 1] : [])]
    const wrapped = subjects
      .filter((each) => wrapping.holdsCode(each))
      .map((each) => linesIn(wrapping.unwrapped(each, WRAPPED_LINES)).filter((other) => hitLines.has(other)))
    const direct = [line, subject].filter((each) => hitLines.has(each))
    const allowed = direct.length > 0 ? direct : wrapped.flat().slice(0, 1)
    for (const each of wrapped.flat()) if (!reached.has(each)) reached.set(each, { stranded: true })
    for (const each of [...allowed, null])
      if (!reached.get(each)?.allowance) reached.set(each, { allowance: reason })
  }
  return reached
}

function linesIn([first, last]: LineRange): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
}
