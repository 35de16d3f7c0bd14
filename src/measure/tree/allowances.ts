import { sameName } from '../../config/model.js'
import type { SourceFile } from './source-file.js'

export const ALLOW_MARK = 'ratchet-allow:'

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

/** The comment that names the ratchet on this line or alone above it. With no line, anywhere in the file. */
export function allowanceFor(file: SourceFile, name: string, line: number | null): Allowance | undefined {
  const allowances = allowancesOf(file)
  const above = line === null ? undefined : allowances.get(line - 1)
  const near =
    line === null ? [...allowances.values()] : [allowances.get(line), above?.alone ? above : undefined]
  return near.find((allowance) => allowance?.names.some((named) => sameName(named, name)))
}

/** A source line as it was before an allowance was put on it. */
export function withoutAllowance(line: string): string {
  const at = line.indexOf(ALLOW_MARK)
  return at === -1 ? line : line.slice(0, at).replace(/(?:\{?\/\*+|\/\/+|<!--|--|#+|%+)\s*$/, '')
}
