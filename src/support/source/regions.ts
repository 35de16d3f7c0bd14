import { countUpTo } from './lines.js'
import { HEREDOC, SCRIPT, type Syntax, syntaxOf } from './syntaxes.js'

export type RegionKind = 'comments' | 'strings'

/** The comments and strings of a file, in order. */
export class Regions {
  private readonly starts: number[] = []
  private readonly ends: number[] = []
  private readonly kinds: RegionKind[] = []

  /** Where each JSX element starts and ends, inner ones first. */
  readonly elements: [start: number, end: number][] = []

  add(kind: RegionKind, start: number, end: number): void {
    this.starts.push(start)
    this.ends.push(end)
    this.kinds.push(kind)
  }

  /** Forgets the regions that start at this offset or later. */
  cutAt(offset: number): void {
    this.starts.length = this.ends.length = this.kinds.length = countUpTo(this.starts, offset - 1)
    while ((this.elements.at(-1)?.[0] ?? -1) >= offset) this.elements.pop()
  }

  all(): [kind: RegionKind, start: number, end: number][] {
    return this.kinds.map((kind, index) => [kind, this.starts[index] ?? 0, this.ends[index] ?? 0])
  }

  /** The text with spaces for its comments and, unless they are kept, quotes for its strings. Lines and offsets stay. */
  masked(text: string, keepStrings = false): string {
    let [masked, done] = ['', 0]
    for (const [index, start] of this.starts.entries()) {
      if (keepStrings && this.kinds[index] === 'strings') continue
      const [from, end] = [Math.max(start, done), Math.max(this.ends[index] ?? 0, done)]
      const filler = this.kinds[index] === 'comments' ? ' ' : '"'
      masked +=
        text.slice(done, from) + text.slice(from, end).replace(/[^\n]+/g, (run) => filler.repeat(run.length))
      done = end
    }
    return masked + text.slice(done)
  }

  /** Null in code. */
  kindAt(offset: number): RegionKind | null {
    const index = countUpTo(this.starts, offset) - 1
    return offset < (this.ends[index] ?? 0) ? (this.kinds[index] ?? null) : null
  }
}

const SCRIPT_BLOCK = /<!--[^]*?-->|(<script\b(?:"[^"]*"|[^">])*>)([^]*?)<\/script/g

const FRONT_MATTER = /^(\s*---\n)([^]*?)^---/my

/** Where the scripts of a Vue, Svelte or Astro component are. Undefined for any other file. */
export function scriptsOf(path: string, text: string): { start: number; end: number }[] | undefined {
  if (!syntaxOf(path)?.holdsScripts) return undefined
  FRONT_MATTER.lastIndex = 0
  const front = FRONT_MATTER.exec(text)
  const blocks = [...text.matchAll(SCRIPT_BLOCK)].filter(({ index }) => index >= (front?.[0].length ?? 0))
  return [...(front ? [front] : []), ...blocks].flatMap(({ 1: opening, 2: script = '', index }) =>
    opening === undefined
      ? []
      : { start: index + opening.length, end: index + opening.length + script.length },
  )
}

export function regionsOf(path: string, text: string): Regions | null {
  const syntax = syntaxOf(path)
  if (!syntax) return null
  const regions = new Regions()
  let done = 0
  const lexUpTo = (end: number, as: Syntax): void => {
    new Lexer(text.slice(0, end), as, regions).code(done)
    done = end
  }
  // Read apart, so that a stray backtick in a component's prose cannot swallow its script.
  for (const { 1: tag, 2: script = '', index } of syntax.holdsScripts ? text.matchAll(SCRIPT_BLOCK) : []) {
    if (tag === undefined) continue
    lexUpTo(index + tag.length, syntax)
    lexUpTo(done + script.length, SCRIPT)
  }
  lexUpTo(text.length, syntax)
  return regions
}

const TEMPLATE_STOP = /\\[^]|`|\$\{/g
const COMMENT_STOP = /\/\*|\*\//g
const FORMAT_STOP = /\\N\{[\w -]*\}|\\[^{]|\{\{|\{(?:[^{}]|\{[^{}]*\})*\}|"""|'''|["'\n]/g
const QUOTED = /"[^"\n]*"|'[^'\n]*'/g
const TAG_NAME = /<\/?[\w$.:-]*(?:<[^<>]*>)?/y
const TAG_PART = /\s*(?:[\w$:-]+|=|"[^"]*"|'[^']*'|\/\/.*|\/\*[^]*?\*\/|\{|\/?>)/y
const TEXT_STOP = /[<>{}]/g

/** Each method reads one construct from an offset, and returns the offset after it. */
class Lexer {
  /** Each `<` that proved to start no JSX element, so that none is tried twice. */
  private readonly operators = new Set<number>()

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
    private readonly regions: Regions,
  ) {}

  /** Up to the end of the text or, in a hole of a template or of JSX, up to its closing brace. */
  code(from: number, inHole = false): number {
    const tokens = this.syntax.tokens(inHole)
    let depth = 0
    let at = from
    for (let token = this.next(tokens, at); token; token = this.next(tokens, at)) {
      const { index, groups: { comment, string } = {} } = token
      at = index + token[0].length
      if (comment !== undefined) this.regions.add('comments', index, at)
      else if (string !== undefined) this.regions.add('strings', index, at)
      else if (token[0] === '{') depth++
      else if (token[0] !== '}') at = this.opened(token[0], index)
      else if (--depth < 0) return at
    }
    return this.text.length
  }

  private opened(opening: string, start: number): number {
    if (opening === '`') return this.template(start)
    if (opening === '/*') return this.nestedComment(start)
    if (opening.startsWith('<<')) return this.heredocs(start)
    if (opening !== '<') return this.formatString(start, opening)
    const end = this.operators.has(start) ? undefined : this.element(start)
    if (end !== undefined) return end
    this.operators.add(start)
    this.regions.cutAt(start)
    return start + 1
  }

  private template(start: number): number {
    let piece = start
    let at = start + 1
    for (;;) {
      const stop = this.next(TEMPLATE_STOP, at)
      at = stop ? stop.index + stop[0].length : this.text.length
      if (stop?.[0].startsWith('\\')) continue
      this.regions.add('strings', piece, at)
      if (stop?.[0] !== '${') return at
      at = this.code(at, true)
      piece = at - 1
    }
  }

  /** Ruby's. The rest of the line is code, and the bodies follow it in turn. With no last line, `<<` is an operator. */
  private heredocs(start: number): number {
    const body = this.text.indexOf('\n', start) + 1 || start
    let end = body
    for (const [, quoted, bare] of this.text.slice(start, body).matchAll(HEREDOC)) {
      const last = this.next(new RegExp(`^[ \\t]*${quoted ?? bare}$`, 'gm'), end)
      if (last) end = last.index + last[0].length
    }
    if (end === body) return start + 2
    new Lexer(this.text.slice(0, body), this.syntax, this.regions).code(start + 2)
    this.regions.add('strings', body, end)
    return end
  }

  private nestedComment(start: number): number {
    let at = start + 2
    for (let depth = 1; depth > 0 && at < this.text.length;) {
      const stop = this.next(COMMENT_STOP, at)
      depth += stop?.[0] === '/*' ? 1 : -1
      at = stop ? stop.index + 2 : this.text.length
    }
    this.regions.add('comments', start, at)
    return at
  }

  /** Python's f-string. Its holes are not read as other code is, since `#` means no comment in `{n:#x}`. */
  private formatString(start: number, opening: string): number {
    const quote = opening.replace(/^\w+/, '')
    let piece = start
    let at = start + opening.length
    for (let stop = this.next(FORMAT_STOP, at); stop; stop = this.next(FORMAT_STOP, at)) {
      const { 0: found, index } = stop
      const closes = found.startsWith(quote) || (found === '\n' && quote.length === 1)
      at = index + (closes ? quote.length : found.length)
      if (closes) break
      if (!found.startsWith('{') || found === '{{') continue
      this.regions.add('strings', piece, index + 1)
      for (const inner of found.matchAll(QUOTED))
        this.regions.add('strings', index + inner.index, index + inner.index + inner[0].length)
      piece = at - 1
    }
    this.regions.add('strings', piece, at)
    return at
  }

  /** A JSX element, whose text counts as a string. Undefined when it is none, as in `<T>(value: T) => value`. */
  private element(start: number): number | undefined {
    const open: number[] = []
    let at = start
    for (let stop = this.next(TEXT_STOP, at); stop; stop = this.next(TEXT_STOP, at)) {
      if (stop.index > at) this.regions.add('strings', at, stop.index)
      if (stop[0] === '{') {
        at = this.code(stop.index + 1, true)
        continue
      }
      const end = stop[0] === '<' ? this.tag(stop.index) : undefined
      if (end === undefined) return undefined
      at = end
      const isClosingTag = this.text[stop.index + 1] === '/'
      if (!isClosingTag) open.push(stop.index)
      if (isClosingTag || this.text[end - 2] === '/') this.regions.elements.push([open.pop() ?? start, end])
      if (open.length === 0) return end
    }
    return undefined
  }

  private tag(start: number): number | undefined {
    let at = start + (this.next(TAG_NAME, start)?.[0].length ?? 0)
    for (let match = this.next(TAG_PART, at); match; match = this.next(TAG_PART, at)) {
      const part = match[0].trimStart()
      at += match[0].length
      if (part === '>' || part === '/>') return at
      if (part === '{') at = this.code(at, true)
      else if (/^["'/]/.test(part))
        this.regions.add(part.startsWith('/') ? 'comments' : 'strings', at - part.length, at)
    }
    return undefined
  }

  private next(expression: RegExp, from: number): RegExpExecArray | null {
    expression.lastIndex = from
    return expression.exec(this.text)
  }
}
