import { countUpTo } from '../../support/source/lines.js'
import { regionsOf } from '../../support/source/regions.js'
import { withoutAllowance } from '../allowance.js'
import { type Dialect, setOf } from './dialect.js'

export interface Token {
  /** A `property` follows a dot, so it is no keyword. `comment` and `text` are one line of a comment or a long string. */
  kind: 'word' | 'property' | 'literal' | 'mark' | 'comment' | 'text'
  /** The same however a formatter spells it. */
  text: string
  start: number
  /** The start of the first token on its line, if the line were not wrapped inside brackets. */
  lineStart: number
  /** What parts it from the token before. In markup, a `tag` starts or ends there, and no line ends inside one. */
  gap: 'none' | 'space' | 'line' | 'tag'
  /** Set on a bracket that has a partner. */
  bracket: Bracket | undefined
}

export interface Bracket {
  /** A block holds statements. An object or a list holds values, and a hole is code in the text of a JSX element. */
  kind: 'block' | 'object' | 'list' | 'element' | 'hole'
  open: Token
  /** The token before the opening one. */
  before: Token | undefined
  /** It holds the condition of an `if` or a loop, and a statement follows it. */
  isCondition: boolean
}

/** A mark that is in no source. It stands between an `if`, an `else` or a loop and a body that has no braces. */
export const BARE_BODY = '{;'

const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/u
const NUMBER = /(?:\d|(?<![\w.)\]])\.\d)(?:[eE][+-]\d|\.(?![.\p{L}])|\w)*/u
const MARK =
  />>>?=?|<<=?|[=!]==?|[-=]>|\.\.\.|\?\.(?!\d)|(?:&&|\|\||\?\?|\*\*|\/\/)=?|::|\+\+|--|[-+*/%&|^<>:]=|\S/u
const TOKEN = new RegExp(`(${WORD.source})|(${NUMBER.source})|${MARK.source}`, 'gu')
const PARTNERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' }
/** A `<` with two characters before it and one after. Type arguments have no such spaces. */
const LESS_THAN = /< $|^[\w)\]] <\s/
/** An angle bracket that is still open at one of these was a comparison. */
const NOT_IN_ANGLES = setOf(') ] } ; && ||')
/** After these a brace opens a value or a list of names, and elsewhere a block. */
const BEFORE_OBJECT = setOf(`( [ , = : < ? | & ?? || && ...
  return import export default const let var type in as extends satisfies yield`)
const CONDITIONS = setOf('if elseif for foreach while switch')
/** In Go, parentheses after these hold one item a line. */
const GO_GROUPS = setOf('import const var')
/** The last of these before a colon tells whether that ends a `case`. */
const BEFORE_COLON = setOf('case default ? : ; { }')
const BEFORE_PROPERTY = setOf('. ?. ::')
const COMMENT_MARKS = /^(?:\/[/*]+!?|\*+(?![*/])|#+|--+|<!--)|(?:(?<!\*)\*+\/|-->)$/g
const STRING_PREFIX = /\b[bru]{1,2}(?=["']$)/i
const OPENING_QUOTE = /^([a-z]{0,2})["']/i
const TAG_REST = /(?:[^<>"'{]|"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\})*>/.source
/** What follows the tag of a script or a style sheet holds no tags. */
const TAG = new RegExp(`(<(script|style)\\b${TAG_REST})[^]*?(?=</\\2|$)|</?[a-z]${TAG_REST}`, 'gi')

/** Cuts a file into tokens, and matches its brackets. */
export function tokensOf(path: string, text: string, dialect: Dialect): Token[] {
  const regions = regionsOf(path, text)
  const reader = new TokenReader(text, dialect, new Map(regions?.elements))
  let done = 0
  for (const [kind, start, end] of regions?.all() ?? []) {
    if (start < done) continue
    // The `rb` of Python's `rb"..."` is a part of the string.
    const prefix = dialect.isPython && STRING_PREFIX.exec(text.slice(Math.max(done, start - 3), start + 1))
    const from = start - (prefix ? prefix[0].length : 0)
    reader.code(done, from)
    if (kind === 'comments') reader.comment(from, end)
    else reader.string(from, end)
    done = end
  }
  reader.code(done, text.length)
  return reader.tokens
}

export const isCode = ({ kind }: Token): boolean => kind !== 'comment' && kind !== 'text'
export const closes = (token?: Token): boolean => !!token?.bracket && token.bracket.open !== token
export const isKeyword = (token: Token | undefined, keywords: ReadonlySet<string>): boolean =>
  token?.kind === 'word' && keywords.has(token.text)

class TokenReader {
  readonly tokens: Token[] = []
  private readonly open: Bracket[] = []
  private last: Token | undefined
  private lastEnd = 0
  private lineStart = 0
  /** Where the tags of markup start and end, in turn. */
  private readonly tagEdges: number[] = []

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    /** The end of each JSX element, by its start. */
    private readonly elements: ReadonlyMap<number, number>,
  ) {
    for (const { 0: whole, 1: tag = whole, index } of dialect.isMarkup ? text.matchAll(TAG) : [])
      this.tagEdges.push(index, index + tag.length)
  }

  code(from: number, to: number): void {
    const code = this.text.slice(from, to)
    TOKEN.lastIndex = 0
    for (let match = TOKEN.exec(code); match; match = TOKEN.exec(code)) {
      const { 0: found, 1: word, 2: number, index } = match
      const [start, end] = [from + index, from + index + found.length]
      const isProperty = start === this.lastEnd && BEFORE_PROPERTY.has(this.last?.text ?? '')
      // A backslash at the end of a line joins the next one to it.
      const joint = found === '\\' ? /^\\\r?\n/.exec(code.slice(index, index + 3)) : null
      if (joint) this.lastEnd = start + joint[0].length
      else if (word !== undefined) this.add(isProperty ? 'property' : 'word', word, start, end)
      else if (number !== undefined) this.add('literal', spelledNumber(number), start, end)
      // A formatter closes `<br>` as `<br />`.
      else if (found !== '/' || !this.dialect.isMarkup || code[index + 1] !== '>')
        TOKEN.lastIndex = this.mark(found, start) - from
    }
  }

  comment(from: number, to: number): void {
    this.lines('comment', from, to, (line) => withoutAllowance(line).trim().replace(COMMENT_MARKS, ''))
  }

  string(from: number, to: number): void {
    const written = this.text.slice(from, to)
    const { isScript, isPython, isMarkup, hasCharacters } = this.dialect
    const isInElement = this.open.at(-1)?.kind === 'element'
    if (isInElement && this.last?.text !== '=') {
      // A formatter fills the lines of an element's text, so only its words count.
      for (const { 0: word, index } of written.matchAll(/\S+/g))
        this.add('literal', `'${word}'`, from + index, from + index + word.length)
    } else if (written.includes('\n') || /^\w*(?:"""|''')/.test(written)) {
      this.add('literal', spelledString(`${OPENING_QUOTE.exec(written)?.[1] ?? ''}""`, isPython), from, to)
      this.lines('text', from, to, (line) => line.replace(/^\s*\w*(?:"""|'''|`)|(?:"""|'''|`)\s*$/g, ''))
    } else {
      // In Ruby, PHP and the shell, the kind of quotes says whether a string's `$a` and `\n` are read.
      const keepsQuotes = hasCharacters || (!isScript && !isPython && /[$\\]|#\{/.test(written))
      const plain =
        isInElement || isMarkup ? written.replaceAll('&apos;', "'").replaceAll('&quot;', '"') : written
      this.add('literal', keepsQuotes ? written : spelledString(plain, isPython), from, to)
    }
  }

  private lines(kind: Token['kind'], from: number, to: number, content: (line: string) => string): void {
    for (const { 0: line, index } of this.text.slice(from, to).matchAll(/\S.*/g)) {
      const text = content(line).trim().replace(/\s+/g, ' ')
      const [start, gap] = [from + index, index > 0 ? 'line' : this.gapBefore(from)] as const
      if (text !== '') this.tokens.push({ kind, text, start, lineStart: start, gap, bracket: undefined })
    }
  }

  private add(kind: Token['kind'], text: string, start: number, end: number): Token {
    const edges = countUpTo(this.tagEdges, start)
    const isAtEdge = (this.tagEdges[edges - 1] ?? -1) >= this.lastEnd
    const written = this.gapBefore(start)
    const plain = written === 'line' && edges % 2 === 1 && !isAtEdge ? 'space' : written
    const gap = isAtEdge ? 'tag' : plain
    if ((gap === 'line' || isAtEdge) && this.dialect.isUnknown) this.open.length = 0
    if (plain === 'line' && (this.open.at(-1)?.kind ?? 'block') === 'block') this.lineStart = start
    const token: Token = { kind, text, start, lineStart: this.lineStart, gap, bracket: undefined }
    this.tokens.push(token)
    this.last = token
    this.lastEnd = end
    return token
  }

  private gapBefore(start: number): Token['gap'] {
    for (let at = start - 1; at >= this.lastEnd; at--) if (this.text[at] === '\n') return 'line'
    return start > this.lastEnd ? 'space' : 'none'
  }

  /** Adds a mark, follows the bracket that it opens or closes, and returns its end. */
  private mark(found: string, start: number): number {
    const { open, last: before } = this
    const inner = open.at(-1)
    // In `A<B<C>>`, each `>` closes one list. Rust's `?.` is two marks, which a line end may part.
    const isTwo = found === '?.' ? this.dialect.isRust : inner?.open.text === '<' && found.startsWith('>')
    const text = isTwo ? found.charAt(0) : found
    const keyword = this.tokens.at(before?.text === 'await' ? -2 : -1)
    const endsLoop = this.tokens.at(-2)?.bracket?.before?.text === 'do'
    const isCondition = text === '(' && isKeyword(keyword, CONDITIONS) && !endsLoop
    const token = this.add('mark', text, start, start + text.length)
    const kind = this.kindOpenedBy(token, before)
    if (kind) open.push({ kind, open: token, before, isCondition })
    else if (inner?.kind === 'element') {
      if (this.elements.get(inner.open.start) === this.lastEnd) this.close(token)
    } else if (text === '>' && inner?.open.text === '<') this.close(token)
    else if (NOT_IN_ANGLES.has(text)) {
      while (open.at(-1)?.kind === 'list' && open.at(-1)?.open.text === '<') open.pop()
      // So that one stray bracket cannot swallow the file, a brace closes all that was left open inside it.
      while (text === '}' && /[([]/.test(open.at(-1)?.open.text ?? '')) open.pop()
      if (open.length > 0 && open.at(-1)?.open.text === PARTNERS[text]) this.close(token)
    }
    return this.lastEnd
  }

  private close(token: Token): void {
    const bracket = this.open.pop()
    if (bracket) token.bracket = bracket.open.bracket = bracket
  }

  private kindOpenedBy({ text, start }: Token, before: Token | undefined): Bracket['kind'] | undefined {
    const outer = this.open.at(-1)?.kind ?? 'block'
    if (this.elements.has(start)) return 'element'
    if (text === '(' && this.dialect.isGo && isKeyword(before, GO_GROUPS)) return 'object'
    if (text === '(' || text === '[') return 'list'
    if (text === '<' && outer !== 'element' && !this.dialect.isIndented)
      return LESS_THAN.test(this.text.slice(Math.max(start - 2, 0), start + 2)) ? undefined : 'list'
    if (text !== '{') return undefined
    if (outer === 'element') return before?.text === '=' ? 'list' : 'hole'
    if (this.dialect.isPython) return 'list'
    const isEarlier = (token: Token): boolean =>
      token.start < (before?.start ?? 0) && BEFORE_COLON.has(token.text)
    const isCase =
      before?.text === ':' && outer === 'block' && this.tokens.findLast(isEarlier)?.kind === 'word'
    return !isCase && BEFORE_OBJECT.has(before?.text ?? '') ? 'object' : 'block'
  }
}

function spelledNumber(written: string): string {
  const isFraction = /^[\d.]+(?:e[+-]?\d+)?$/i.test(written) && /\D/.test(written)
  return isFraction && !Number.isNaN(Number(written)) ? `${Number(written)}.` : written.toLowerCase()
}

/** With double quotes and no needless escapes. It may be only the piece of a string that lies between its holes. */
function spelledString(written: string, isPython: boolean): string {
  // The braces that an f-string doubles are single in a plain one.
  const isFormat = isPython && /^(?:\}|r?f)/i.test(written)
  return (isFormat ? written.replace(/([{}])\1/g, '$1') : written)
    .replace(
      OPENING_QUOTE,
      (_, prefix: string) => `${prefix.toLowerCase().replace(/[fu]/, '').replace('br', 'rb')}"`,
    )
    .replace(/'$/, '"')
    .replace(
      /\\(["'])|\\[xu][\da-f]{2,4}|\\./gi,
      (escape, quote?: string) => quote ?? (escape.length > 2 ? escape.toLowerCase() : escape),
    )
}
