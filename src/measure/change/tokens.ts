import { withoutAllowance } from '../../model/allowance.js'
import { regionsOf } from '../../support/source/regions.js'
import type { Dialect } from './dialect.js'

export interface Token {
  /** `comment` and `text` are one line each, of a comment or of a string that has several. */
  kind: 'word' | 'literal' | 'mark' | 'comment' | 'text'
  /** The same however a formatter spells it. */
  text: string
  start: number
  /** What parts it from the token before. */
  gap: 'none' | 'space' | 'line'
  /** Set on a bracket that has a partner. */
  bracket: Bracket | undefined
}

export interface Bracket {
  /** A block holds statements. An object or a list holds values, and a hole is code in the text of a JSX element. */
  kind: 'block' | 'object' | 'list' | 'element' | 'hole'
  open: Token
  /** The token before the opening one. */
  before: Token | undefined
}

const TOKEN =
  /([\p{L}_$][\p{L}\p{N}_$]*)|((?:\d|(?<![\w.)\]])\.\d)(?:[eE][+-]\d|\.(?![.\p{L}])|\w)*)|(?<= )>>>?=?|<<=?|[=!]==?|[-=]>|\.\.\.|\?\.(?!\d)|([&|?*/:+-])\3=?|[-+*/%&|^<>:]=|\S/gu
const PARTNERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' }
/** After these a brace opens a value or a list of names, and elsewhere a block. */
const BEFORE_OBJECT =
  /^(?:[([,=:<?|&]|\?\?|\|\||&&|\.\.\.|return|import|export|default|const|let|var|type|in|as|extends|satisfies|yield)$/
const COMMENT_MARKS = /^(?:\/[/*]+!?|\*+(?!\/)|#+|--+|<!--)|(?:\*+\/|-->)$/g
const OPENING_QUOTE = /^([a-z]{0,2})("""|'''|["'])/i

/** Cuts a file into tokens, and matches its brackets. */
export function tokensOf(path: string, text: string, dialect: Dialect): Token[] {
  const regions = regionsOf(path, text)
  const reader = new TokenReader(text, dialect, new Map(regions?.elements))
  let done = 0
  for (const [kind, start, end] of regions?.all() ?? []) {
    if (start < done) continue
    reader.code(done, start)
    if (kind === 'comments') reader.comment(start, end)
    else reader.string(start, end)
    done = end
  }
  reader.code(done, text.length)
  return reader.tokens
}

export function isCode({ kind }: Token): boolean {
  return kind !== 'comment' && kind !== 'text'
}

export function closes(token: Token | undefined): boolean {
  return token?.bracket !== undefined && token.bracket.open !== token
}

class TokenReader {
  readonly tokens: Token[] = []
  private readonly open: Bracket[] = []
  private last: Token | undefined
  private lastEnd = 0

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    /** The end of each JSX element, by its start. */
    private readonly elements: ReadonlyMap<number, number>,
  ) {}

  code(from: number, to: number): void {
    const code = this.text.slice(from, to)
    TOKEN.lastIndex = 0
    for (let match = TOKEN.exec(code); match; match = TOKEN.exec(code)) {
      const { 0: found, 1: word, 2: number, index } = match
      const [before, start] = [this.last, from + index]
      if (word !== undefined) this.add('word', word, start, start + found.length)
      else if (number !== undefined) this.add('literal', spelledNumber(number), start, start + found.length)
      else if (found !== '\\') this.follow(this.add('mark', found, start, start + found.length), before)
      // A backslash at the end of a line joins the next one to it.
      else this.lastEnd = start + (/^\\\r?\n/.exec(code.slice(index, index + 3))?.[0].length ?? 1)
    }
  }

  comment(from: number, to: number): void {
    this.lines('comment', from, to, (line) => withoutAllowance(line).trim().replace(COMMENT_MARKS, ''))
  }

  string(from: number, to: number): void {
    const written = this.text.slice(from, to)
    if (this.open.at(-1)?.kind === 'element' && this.last?.text !== '=') {
      // A formatter fills the lines of an element's text, so only its words count.
      for (const { 0: word, index } of written.matchAll(/\S+/g))
        this.add('literal', `'${word}'`, from + index, from + index + word.length)
    } else if (written.includes('\n') || /^\w*(?:"""|''')/.test(written)) {
      this.add('literal', '""', from, to)
      this.lines('text', from, to, (line) => line.replace(/^\s*\w*(?:"""|'''|`)|(?:"""|'''|`)\s*$/g, ''))
    } else {
      // In Ruby, PHP and the shell, the kind of quotes says whether a string's `$a` and `\n` are read.
      const keepsQuotes = !this.dialect.isScript && !this.dialect.isPython && /[$\\]|#\{/.test(written)
      this.add('literal', keepsQuotes ? written : spelledString(written), from, to)
    }
  }

  private lines(kind: Token['kind'], from: number, to: number, content: (line: string) => string): void {
    for (const { 0: line, index } of this.text.slice(from, to).matchAll(/\S.*/g)) {
      const text = content(line).trim().replace(/\s+/g, ' ')
      const gap = index > 0 ? 'line' : this.gapBefore(from)
      if (text !== '') this.tokens.push({ kind, text, start: from + index, gap, bracket: undefined })
    }
  }

  private add(kind: Token['kind'], text: string, start: number, end: number): Token {
    const token: Token = { kind, text, start, gap: this.gapBefore(start), bracket: undefined }
    this.tokens.push(token)
    this.last = token
    this.lastEnd = end
    return token
  }

  private gapBefore(start: number): Token['gap'] {
    for (let at = start - 1; at >= this.lastEnd; at--) if (this.text[at] === '\n') return 'line'
    return start > this.lastEnd ? 'space' : 'none'
  }

  private follow(token: Token, before: Token | undefined): void {
    const { open, dialect } = this
    const { text, start } = token
    if (this.elements.has(start)) open.push({ kind: 'element', open: token, before })
    else if (text === '(' || text === '[') open.push({ kind: 'list', open: token, before })
    else if (text === '{') open.push({ kind: this.kindOfBrace(before), open: token, before })
    else if (open.at(-1)?.kind === 'element') {
      if (this.elements.get(open.at(-1)?.open.start ?? -1) === start + 1) this.close(token)
    } else if (text === '<') {
      if (!dialect.isIndented && this.text[start + 1] !== ' ')
        open.push({ kind: 'list', open: token, before })
    } else if (text === '>') {
      if (open.at(-1)?.open.text === '<') this.close(token)
    } else if (/^(?:[)\]};]|&&|\|\|)$/.test(text)) {
      // An angle bracket that is still open here was a comparison.
      while (open.at(-1)?.kind === 'list' && open.at(-1)?.open.text === '<') open.pop()
      // So that one stray bracket cannot swallow the file, a brace closes all that was left open inside it.
      while (text === '}' && /[([]/.test(open.at(-1)?.open.text ?? '')) open.pop()
      if (open.length > 0 && open.at(-1)?.open.text === PARTNERS[text]) this.close(token)
    }
  }

  private close(token: Token): void {
    const bracket = this.open.pop()
    if (bracket) token.bracket = bracket.open.bracket = bracket
  }

  private kindOfBrace(before: Token | undefined): Bracket['kind'] {
    const outer = this.open.at(-1)?.kind
    if (outer === 'element') return before?.text === '=' ? 'list' : 'hole'
    if (this.dialect.isPython) return 'list'
    // Among statements, a colon before a brace ends a `case`, or starts a type that reads well enough as a block.
    if (before?.text === ':' && (outer ?? 'block') === 'block') return 'block'
    return BEFORE_OBJECT.test(before?.text ?? '') ? 'object' : 'block'
  }
}

function spelledNumber(written: string): string {
  const isFraction = /^[\d.]+(?:e[+-]?\d+)?$/i.test(written) && /\D/.test(written)
  return isFraction && !Number.isNaN(Number(written)) ? `${Number(written)}.` : written.toLowerCase()
}

/** With double quotes and no needless escapes. It may be only the piece of a string that lies between its holes. */
function spelledString(written: string): string {
  return written
    .replace(OPENING_QUOTE, (_, prefix: string) => `${prefix.toLowerCase().replace(/[fu]/, '')}"`)
    .replace(/'$/, '"')
    .replace(
      /\\(["'])|\\[xu][\da-f]{2,4}|\\./gi,
      (escape, quote?: string) => quote ?? (escape.length > 2 ? escape.toLowerCase() : escape),
    )
    .replace(/&(apos|quot);/g, (_, name) => (name === 'apos' ? "'" : '"'))
}
