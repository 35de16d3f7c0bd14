import { type Dialect, setOf } from './dialect.js'
import { withoutNeedlessParentheses } from './parentheses.js'
import { BARE_BODY, type Bracket, closes, isKeyword, type Token } from './tokens.js'

/** A line that ends with any other mark is half of a statement. */
const LAST_MARKS = setOf(') ] } ; ! ++ -- ... > ? * &')
/** These end a line in the middle of a statement only after a space: `a *` goes on, and `String?` does not. */
const SPACED_END = setOf('> ? * &')
const OPEN_END = setOf('else do new as satisfies extends implements in instanceof')
/** A line that starts with one of these goes on with the one before. */
const OPEN_START = setOf(`. ?. , ? : = > | { -> => == != === !== <= >= && || ?? << >> >>> **
  as satisfies extends implements throws instanceof in`)
const SPACED_START = setOf('- + * / % & ^ <')
const AFTER_KEY = setOf(': ? ( = <')
const BEFORE_KEY = setOf('{ } , ; static async get set readonly')
const BEFORE_CLASS = setOf('new class')
const BEFORE_TYPE = setOf('as satisfies extends is')
/** Where a tuple of Python ends when it has no brackets. */
const AFTER_TUPLE = setOf('; = in')
const STRING_START = /^[a-z]*"/

const endsValue = (token?: Token): boolean => !!token && (token.kind !== 'mark' || closes(token))

/**
 * The code's tokens without all that a formatter may add or take away, and with a `;` wherever the end of a line ends a
 * statement. So two layouts of the same code give the same tokens.
 */
export function withoutLayout(tokens: readonly Token[], dialect: Dialect): Token[] {
  return withoutNeedlessParentheses(withPlainSpelling(withSeparators(tokens, dialect), dialect), dialect)
}

/** Calls `visit` with each token and the bracket that it stands in. A bracket's own two tokens stand outside it. */
function walk(tokens: readonly Token[], visit: (token: Token, at: number, inside?: Bracket) => void): void {
  const open: Bracket[] = []
  tokens.forEach((token, at) => {
    if (closes(token)) open.pop()
    visit(token, at, open.at(-1))
    if (token.bracket?.open === token) open.push(token.bracket)
  })
}

function withSeparators(tokens: readonly Token[], dialect: Dialect): Token[] {
  const result: Token[] = []
  walk(tokens, (token, at, inside) => {
    const before = tokens[at - 1]
    const kind = inside?.kind ?? 'block'
    // The members of a type may be parted by commas, semicolons or line ends.
    const separator = kind === 'object' ? ',' : ';'
    if (before && !closes(token) && (kind === 'block' || kind === 'object')) {
      const isBody = dialect.hasBareBodies && startsBareBody(before, token)
      const ends =
        token.gap === 'tag' || (token.gap === 'line' && !goesOn(before, token, tokens[at + 1], dialect))
      if (ends || isBody)
        result.push({ ...before, kind: 'mark', text: ends ? separator : BARE_BODY, bracket: undefined })
    }
    result.push(token.text === ';' ? { ...token, text: separator } : token)
  })
  return result
}

function startsBareBody(before: Token, { text }: Token): boolean {
  if (text === '{' || text === ':') return false
  if (before.kind === 'word') return before.text === 'else' && text !== 'if'
  return closes(before) && before.bracket?.isCondition === true
}

function goesOn(before: Token, token: Token, after: Token | undefined, dialect: Dialect): boolean {
  if (dialect.isPython) return false
  if (before.text === ';' || before.text === ',' || before.bracket?.open === before) return true
  if (dialect.isIndented)
    return /^(?:\.|&\.$)/.test(token.text + (after?.text ?? '')) && after?.gap === 'none'
  if (leavesOpen(before)) return true
  // In `{ a: 1 \n in: 2 }`, the word is a member's name.
  if (token.kind === 'word' && after?.gap === 'none' && AFTER_KEY.has(after.text)) return false
  return OPEN_START.has(token.text) || (SPACED_START.has(token.text) && after?.gap === 'space')
}

/** Whether a statement cannot end with this token. */
function leavesOpen(last: Token): boolean {
  const { kind, text, gap, bracket } = last
  if (bracket) return bracket.isCondition
  if (kind !== 'mark') return isKeyword(last, OPEN_END)
  return !LAST_MARKS.has(text) || (SPACED_END.has(text) && gap === 'space')
}

function withPlainSpelling(tokens: readonly Token[], dialect: Dialect): Token[] {
  const result: Token[] = []
  /** The lists that have had a comma. The one without brackets ends with its tuple. */
  const parted = new Set<Bracket | undefined>()
  walk(tokens, (token, at, inside) => {
    const [before, after] = [result.at(-1), tokens[at + 1]]
    if (AFTER_TUPLE.has(token.text)) parted.delete(undefined)
    if (token.text === ',') {
      const isLast = closes(after) || (dialect.isPython && AFTER_TUPLE.has(after?.text ?? ';'))
      if (isLast && (parted.has(inside) || !makesTuple(inside, dialect))) return
      parted.add(inside)
    }
    // A union that is wrapped gets a `|` before its first member too.
    if (token.text === '|' && dialect.isScript && (!endsValue(before) || isKeyword(before, BEFORE_TYPE)))
      return
    const needless = closes(token) ? needlessBefore(tokens, at) : 0
    const mayJoin = inside?.kind !== 'element'
    // The closing quote goes at once, since to cut it from a long joined string later would copy all of that.
    const text = mayJoin && areOneString(token, after) ? token.text.slice(0, -1) : token.text
    const rest = mayJoin ? restOfLiteral(tokens[at - 1], token, text) : undefined
    if (needless > 0) result.length -= needless
    else if (before && rest !== undefined) result[result.length - 1] = { ...before, text: before.text + rest }
    else if (text !== token.text) result.push({ ...token, text })
    else result.push(dialect.isScript && inside?.open.text === '{' ? unquoted(token, before, after) : token)
  })
  return result
}

/** Whether a lone comma here makes a tuple in Python: `a,` and `(a,)` and `x[a,]`, but not `f(a,)` or `[a,]`. Rust has only `(a,)`. */
function makesTuple(bracket: Bracket | undefined, { isPython, isRust }: Dialect): boolean {
  if (!isPython && !(isRust && bracket?.open.text === '(' && bracket.before?.text !== '!')) return false
  if (!bracket) return true
  const { open, before } = bracket
  const followsValue = open.gap === 'none' && endsValue(before)
  if (open.text !== '(') return open.text === '[' && followsValue
  return !followsValue && before?.text !== 'import' && before?.text !== 'with'
}

/** How many tokens go with a closing bracket that says nothing: in `new A()`, `class A():` and the `{" "}` of JSX. */
function needlessBefore(tokens: readonly Token[], at: number): number {
  const { kind, open } = tokens[at]?.bracket ?? {}
  if (kind === 'hole') return tokens[at - 2] === open && tokens[at - 1]?.text === '" "' ? 2 : 0
  if (open?.text !== '(' || tokens[at - 1] !== open) return 0
  let name = at - 2
  while (tokens[name]?.kind === 'property') name -= 2
  return tokens[name]?.kind === 'word' && isKeyword(tokens[name - 1], BEFORE_CLASS) ? 1 : 0
}

/** Strings of one kind that follow each other are one string. */
function areOneString({ kind, text }: Token, next: Token | undefined): boolean {
  if (kind !== 'literal' || next?.kind !== 'literal' || !text.endsWith('"')) return false
  return STRING_START.exec(next.text)?.[0] === (STRING_START.exec(text)?.[0] ?? '"')
}

/** What a token adds to the literal before it: more of a string, or the flags of an expression, which have no order. */
function restOfLiteral(before: Token | undefined, token: Token, text: string): string | undefined {
  if (before?.kind !== 'literal') return undefined
  if (areOneString(before, token)) return text.replace(STRING_START, '')
  const isFlags = before.text.endsWith('/') && token.kind === 'word' && token.gap === 'none'
  return isFlags ? Array.from(text).sort().join('') : undefined
}

/** The name of a member is the same with and without quotes. */
function unquoted(token: Token, before: Token | undefined, after: Token | undefined): Token {
  const isKey =
    token.kind === 'literal' && BEFORE_KEY.has(before?.text ?? '') && AFTER_KEY.has(after?.text ?? '')
  const name = isKey && /^"([\p{L}\d_$]+)"$/u.exec(token.text)?.[1]
  return name ? { ...token, kind: 'word', text: name } : token
}
