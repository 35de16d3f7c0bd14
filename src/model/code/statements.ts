import { countUpTo, Lines } from '../../support/source/lines.js'
import { type Dialect, dialectOf, setOf } from './dialect.js'
import { withoutLayout } from './layout.js'
import { BARE_BODY, type Bracket, closes, isCode, type Token, tokensOf } from './tokens.js'

/**
 * A statement without the statements inside it. So that a large one is not taken for a single piece of code, these are
 * statements too: each `item` of a long list, each `member` of a long object, a JSX element or hole, and each line of a comment
 * or of a string's `text`.
 */
export class Statement {
  /** Its tokens, one a line. It is the same in any layout. */
  key = ''
  /** Where each of those tokens starts. */
  starts: number[] = []
  previous: Statement | undefined
  next: Statement | undefined = undefined
  firstChild: Statement | undefined = undefined
  lastChild: Statement | undefined = undefined
  /** `wording.ts` keeps here what it has worked out. */
  shape: readonly string[] | undefined = undefined
  ownWords: readonly string[] | undefined = undefined
  isStock: boolean | undefined = undefined

  constructor(
    readonly kind: 'file' | 'code' | 'item' | 'member' | 'comment' | 'text',
    readonly outline: Outline,
    /** Its place among the statements of the file. */
    readonly index: number,
    readonly parent?: Statement,
  ) {
    this.previous = parent?.lastChild
    if (this.previous) this.previous.next = this
    if (parent) parent.firstChild ??= this
    if (parent) parent.lastChild = this
  }
}

/** A list with more words than this is cut into its items. */
const SHORT_LIST = 12
/** It goes on with the statement before it, and is taken for a part of that. */
const CLAUSE = setOf('else elif elsif elseif except catch finally rescue ensure')
/** The braces round the body of one of these are layout. */
const BODY_HEADS = setOf('if else elseif for foreach while')
/** The statement that starts with one of these ends at its colon. */
const LABELS = setOf('case default')
const PYTHON_HEADS = setOf('case if elif else for while with try except finally def class async')
/** In Go these hold semicolons with no brackets round them. */
const GO_HEADS = setOf('if else for switch')
/** Moving code to another file adds these. */
const EXPORTS = setOf('export pub')
/** After these a comma goes on with the statement. Elsewhere in a block it parts fields, variants or cases. */
const LISTS = setOf('const let var import class extends implements throws where case')

/** A file as a tree of statements. It goes by brackets, operators and indentation, so one reading serves every language. */
export class Outline {
  readonly lines: Lines
  readonly dialect: Dialect
  /** In the order of their starts. The first is the file itself. */
  readonly statements: Statement[] = []
  /** Where each token starts, and whose it is. */
  private readonly starts: number[] = []
  private readonly owners: Statement[] = []

  /** `byLine` takes each line for a statement, or each piece between semicolons, which needs far less memory. */
  constructor(path: string, text: string, byLine: boolean) {
    this.lines = new Lines(text)
    this.dialect = dialectOf(path)
    const { file, dialect } = this
    if (byLine) {
      for (const { 0: piece, index } of text.matchAll(/[^\s;][^\n;]*/g)) {
        const statement = this.add('code', file)
        statement.key = piece.trim().replace(/\s\s+|\t/g, ' ')
        this.give(statement, index)
      }
      return
    }
    const tokens = tokensOf(path, text, dialect)
    const code = withoutLayout(tokens.filter(isCode), dialect)
    const others = tokens.filter((token) => !isCode(token))
    new Cutter(this, dialect, longLists(code)).cut(code, others)
  }

  get file(): Statement {
    return this.statements[0] ?? this.add('file')
  }

  add(kind: Statement['kind'], parent?: Statement): Statement {
    const statement = new Statement(kind, this, this.statements.length, parent)
    this.statements.push(statement)
    return statement
  }

  give(statement: Statement, start: number): void {
    // A list that has been added to keeps room for more, and most statements are short.
    if (statement.starts.length < SHORT_LIST) statement.starts = statement.starts.concat(start)
    else statement.starts.push(start)
    this.starts.push(start)
    this.owners.push(statement)
  }

  /** The statement at a column. Before a line's first token it is that token's, and on an empty line the next one's. */
  at(line: number, column: number | null): Statement {
    const [lineStart, lineEnd] = [this.lines.start(line), this.lines.end(line)]
    const first = countUpTo(this.starts, lineStart - 1)
    const last = countUpTo(this.starts, Math.min(lineStart + (column ?? 1) - 1, lineEnd)) - 1
    return this.owners[Math.max(first, last)] ?? this.owners.at(-1) ?? this.file
  }

  /** The statements on a line, unless it has more than `most` tokens. For a line with none, those before and after it. */
  on(line: number, most = Infinity): Statement[] {
    const from = countUpTo(this.starts, this.lines.start(line) - 1)
    const to = countUpTo(this.starts, this.lines.end(line))
    const [first, end] = from < to ? [from, to] : [Math.max(from - 1, 0), to + 1]
    return end - first > most ? [] : [...new Set(this.owners.slice(first, end))]
  }
}

function longLists(code: readonly Token[]): Set<Bracket> {
  const long = new Set<Bracket>()
  const open: { words: number; hasComma: boolean }[] = []
  let words = 0
  for (const token of code) {
    const inner = open.at(-1)
    if (token.kind !== 'mark') words++
    else if (token.text === ',' && inner) inner.hasComma = true
    else if (token.bracket && !closes(token)) open.push({ words, hasComma: false })
    else if (token.bracket && open.pop()?.hasComma && words - (inner?.words ?? 0) > SHORT_LIST)
      long.add(token.bracket)
  }
  return long
}

/** A bracket whose contents are statements of their own. */
interface Frame {
  bracket?: Bracket
  kind: Statement['kind']
  owner: Statement
  /** The statement that is being read, its tokens so far, and how many brackets are open in it. */
  current?: Statement
  texts: string[]
  depth: number
  /** The last statement that was no clause, and the `if`, `else` or loop whose body without braces is being read. */
  latest?: Statement
  bareHead?: Statement
  /** In an indented language, the statements that the next one may be inside. */
  heads: { statement: Statement; first: Token }[]
}

class Cutter {
  private readonly outer: Frame[] = []
  private frame: Frame
  private last: Statement

  constructor(
    private readonly outline: Outline,
    private readonly dialect: Dialect,
    private readonly long: ReadonlySet<Bracket>,
  ) {
    this.last = outline.file
    this.frame = { kind: 'code', owner: outline.file, texts: [], depth: 0, heads: [] }
  }

  /** `others` are the lines of comments and strings, which stand between the code's tokens. */
  cut(code: readonly Token[], others: Token[]): void {
    others.reverse()
    for (const [at, token] of code.entries()) {
      while ((others.at(-1)?.start ?? Infinity) < token.start) this.line(others.pop(), token)
      this.take(token, code[at - 1], code[at + 1])
    }
    while (others.length > 0) this.line(others.pop())
    this.end()
  }

  /** A comment after code belongs to that code. One on its own line stands beside the statement after it. */
  private line(token: Token | undefined, next?: Token): void {
    if (!token) return
    const isInside = token.kind === 'text' || token.gap !== 'line'
    const parent = isInside ? this.last : (this.frame.current ?? this.parentAt(next ?? token))
    const statement = this.outline.add(token.kind === 'text' ? 'text' : 'comment', parent)
    statement.key = token.text
    this.outline.give(statement, token.start)
  }

  private take(token: Token, before: Token | undefined, after: Token | undefined): void {
    const { text, bracket } = token
    if (bracket && bracket === this.frame.bracket) return this.leave(token, after)
    if (bracket?.kind === 'element' || bracket?.kind === 'hole') {
      const isChild = this.frame.bracket?.kind === 'element'
      this.enter(bracket, isChild ? 'member' : 'item', this.frame.current ?? this.parentAt(token))
      return this.append(token)
    }
    const { frame } = this
    if (token.kind === 'mark' && frame.depth === 0 && this.isSeparator(text, after))
      return this.end(text === ',' ? frame.bareHead : undefined)
    if (text === BARE_BODY) return this.isInHead() ? this.end(frame.current) : undefined
    if (bracket?.kind === 'block' && this.isInHead())
      return this.enter(bracket, 'code', frame.current ?? this.last)
    const isExport = EXPORTS.has(text) || (text === 'default' && before?.text === 'export')
    if (!frame.current && isExport && after?.kind === 'word') return
    this.append(token)
    if (bracket && closes(token)) frame.depth--
    else if (bracket?.kind === 'block') this.enter(bracket, 'code', this.last)
    else if (bracket && this.long.has(bracket))
      this.enter(bracket, text === '{' ? 'member' : 'item', this.last)
    else if (bracket) frame.depth++
    if (frame === this.frame && frame.depth === 0 && this.endsHead(text, after)) this.end()
  }

  private isInHead(): boolean {
    const { kind, depth, texts } = this.frame
    return kind === 'code' && depth === 0 && BODY_HEADS.has(texts[0] ?? '')
  }

  private isSeparator(text: string, after: Token | undefined): boolean {
    const { kind, texts } = this.frame
    if (kind !== 'code') return text === ','
    const { isPython, isIndented, isGo } = this.dialect
    if (text !== ',' || isPython) return text === ';' && !(isGo && GO_HEADS.has(texts[0] ?? ''))
    // In some languages `a, b = f()` is one statement, so only a comma at the end of a line parts two.
    return isIndented || isGo ? after?.gap === 'line' : !texts.some((word) => LISTS.has(word))
  }

  /** A label or a decorator is a statement of its own, also where more follows on its line. */
  private endsHead(text: string, after: Token | undefined): boolean {
    const { isPython, hasDecorators } = this.dialect
    const first = this.frame.kind === 'code' ? (this.frame.texts[0] ?? '') : ''
    if (first === '@') return hasDecorators && text !== '@' && (after?.kind === 'word' || after?.text === '@')
    return text === ':' && (isPython ? PYTHON_HEADS : LABELS).has(first) && after?.bracket?.kind !== 'block'
  }

  private enter(bracket: Bracket, kind: Frame['kind'], owner: Statement): void {
    this.outer.push(this.frame)
    this.frame = { bracket, kind, owner, texts: [], depth: 0, heads: [] }
  }

  private leave(token: Token, after: Token | undefined): void {
    const kind = token.bracket?.kind
    const isOwn = kind === 'element' || kind === 'hole'
    if (isOwn) this.append(token)
    this.end()
    this.frame = this.outer.pop() ?? this.frame
    if (isOwn) return
    if (kind !== 'block' || !this.isInHead()) this.append(token)
    const endsStatement = kind === 'block' && this.frame.kind === 'code' && this.frame.depth === 0
    if (endsStatement && after?.text !== ',') this.end()
  }

  private append(token: Token): void {
    this.last = this.frame.current ?? this.start(token)
    this.frame.texts.push(token.text)
    this.outline.give(this.last, token.start)
  }

  private start(token: Token): Statement {
    const { frame } = this
    let parent = this.parentAt(token)
    const isClause = frame.kind === 'code' && CLAUSE.has(token.text)
    if (isClause) parent = this.headOf(token, parent) ?? parent
    frame.current = this.outline.add(frame.kind, parent)
    if (!isClause) frame.latest = frame.current
    if (this.dialect.isIndented && frame.kind === 'code')
      frame.heads.push({ statement: frame.current, first: token })
    return frame.current
  }

  /** The statement that a clause goes on with. For an `else` it is the innermost `if` that has none yet. */
  private headOf(clause: Token, parent: Statement): Statement | undefined {
    let head = this.dialect.isIndented ? parent.lastChild : this.frame.latest
    while (head?.kind === 'comment') head = head.previous
    const lacksElse = ({ key, lastChild }: Statement): boolean =>
      key.startsWith('if\n') && lastChild?.key !== 'else'
    while (clause.text.startsWith('else') && head && head.parent !== parent && !lacksElse(head))
      head = head.parent
    return head
  }

  private parentAt(token: Token): Statement {
    const { heads, owner, bareHead } = this.frame
    for (let head = heads.at(-1); head; head = heads.at(-1)) {
      const isAfterColon = head.first.lineStart === token.lineStart && head.statement.key.endsWith(':')
      if (isAfterColon || this.indentOf(head.first) < this.indentOf(token)) return head.statement
      heads.pop()
    }
    return bareHead ?? owner
  }

  private indentOf({ lineStart }: Token): number {
    const { lines } = this.outline
    return lineStart - lines.start(lines.lineAt(lineStart))
  }

  private end(bareHead?: Statement): void {
    const { frame } = this
    frame.bareHead = bareHead
    if (frame.current) frame.current.key = frame.texts.join('\n')
    frame.current = undefined
    frame.texts = []
  }
}
