import type { Kind } from './covered-source.js'

export type Span = [first: number, last: number]

const TOGGLE = /^\s*#\s*:nocov:/
const DIRECTIVE = /#\s*simplecov\s*:\s*(disable|enable)\b((?:[\s,]+(?:line|branch|method)\b)*)/
const WORDS: Readonly<Record<Kind, string>> = { lines: 'line', branches: 'branch', functions: 'method' }

/** The lines that a source's comments take out of coverage. SimpleCov drops them only after it writes its result set. */
export function unmeasuredSpans(text: string, kind: Kind): Span[] {
  if (!/:nocov:|simplecov/.test(text)) return []
  const spans: Span[] = []
  const open = new Map<RegExp, Span>()
  const turn = (mark: RegExp, line: number, isOff: boolean): void => {
    const span = open.get(mark) ?? [line, Infinity]
    if (isOff && !open.has(mark)) spans.push(span)
    if (isOff) open.set(mark, span)
    else if (open.delete(mark)) span[1] = line
  }
  text.split('\n').forEach((line, at) => {
    if (TOGGLE.test(line)) turn(TOGGLE, at + 1, !open.has(TOGGLE))
    const [, verb, kinds] = DIRECTIVE.exec(line) ?? []
    if (verb === undefined || (kinds && !kinds.includes(WORDS[kind]))) return
    if (/^\s*#\s*simplecov/.test(line)) turn(DIRECTIVE, at + 1, verb === 'disable')
    else if (verb === 'disable') spans.push([at + 1, at + 1])
  })
  return spans
}
