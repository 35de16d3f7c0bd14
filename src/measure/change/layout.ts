import type { Dialect } from './dialect.js'
import { withoutNeedlessParentheses } from './parentheses.js'
import { type Bracket, closes, type Token } from './tokens.js'

/** A line that ends with one of these is half of a statement. */
const OPEN_END =
  /^(?:[^\w)\]};!>?*&]|[^\w]+=|[-=]>|([&|?*:<>])\1+|\?\.|else|do|new|as|satisfies|extends|in|instanceof)$/
/** These end a line in the middle of a statement only after a space: `a *` goes on, and `String?` does not. */
const SPACED_END = /^[>?*&]$/
const OPEN_START =
  /^(?:[.,?:=>|{]|\?\.|[-=]>|[=!]==?|[<>]=|&&|\|\||\?\?|as|satisfies|extends|implements|instanceof|in)$/
const SPACED_START = /^[-+*/%&^<]$/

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
  for (const [at, token] of tokens.entries()) {
    if (closes(token)) open.pop()
    visit(token, at, open.at(-1))
    if (token.bracket && !closes(token)) open.push(token.bracket)
  }
}

function withSeparators(tokens: readonly Token[], dialect: Dialect): Token[] {
  const result: Token[] = []
  walk(tokens, (token, at, inside) => {
    const before = tokens[at - 1]
    const kind = dialect.isUnknown ? 'block' : (inside?.kind ?? 'block')
    // The members of a type may be parted by commas, semicolons or line ends.
    const separator = kind === 'object' ? ',' : ';'
    const mayEnd = before && token.gap === 'line' && !closes(token) && (kind === 'block' || kind === 'object')
    if (mayEnd && kind === 'block' && before.text === ',') result.pop()
    if (mayEnd && (before.text === ',' ? kind === 'block' : !goesOn(before, token, tokens[at + 1], dialect)))
      result.push({ ...before, kind: 'mark', text: separator, bracket: undefined })
    if (token.text !== ';' || kind !== 'object') result.push(token)
    else result.push({ ...token, text: separator })
  })
  return result
}

function goesOn(before: Token, token: Token, after: Token | undefined, dialect: Dialect): boolean {
  if (before.text === ';' || (before.bracket && !closes(before) && !dialect.isUnknown)) return true
  if (dialect.isIndented) return token.text === '.' && after?.gap === 'none' && !dialect.isPython
  if (before.text === ')' && /^(?:if|for|while)$/.test(before.bracket?.before?.text ?? '')) return true
  if (before.kind !== 'literal' && OPEN_END.test(before.text)) return true
  if (SPACED_END.test(before.text) && before.gap === 'space' && !before.bracket) return true
  // In `{ a: 1 \n in: 2 }`, the word is a member's name.
  if (token.kind === 'word' && /^[:?(]$/.test(after?.text ?? '') && after?.gap === 'none') return false
  return OPEN_START.test(token.text) || (SPACED_START.test(token.text) && after?.gap === 'space')
}

function withPlainSpelling(tokens: readonly Token[], dialect: Dialect): Token[] {
  const result: Token[] = []
  const commas = new Map<Bracket | undefined, number>()
  walk(tokens, (token, at, inside) => {
    const [before, after] = [result.at(-1), tokens[at + 1]]
    if (token.text === ',') {
      commas.set(inside, (commas.get(inside) ?? 0) + 1)
      if (closes(after) && !(dialect.isPython && commas.get(inside) === 1 && makesTuple(inside))) return
    } else if (token.text === '|' && dialect.isScript && before && startsType(before)) return
    else if (closes(token) && before && inside?.kind === 'element' && isSpaceInBraces(result)) {
      result.length -= 2
      return
    } else if (
      token.text === ')' &&
      before?.text === '(' &&
      /^(?:new|class)$/.test(result.at(-3)?.text ?? '')
    ) {
      result.pop()
      return
    } else if (before && inside?.kind !== 'element' && isString(before) && token.text.startsWith('"')) {
      result[result.length - 1] = { ...before, text: before.text.slice(0, -1) + token.text.slice(1) }
      return
    }
    const isKey = dialect.isScript && inside?.open.text === '{' && /^[{,;]$/.test(before?.text ?? '')
    const name = isKey && /^[:?(=]$/.test(after?.text ?? '') && /^"([\p{L}\d_$]+)"$/u.exec(token.text)?.[1]
    result.push(name ? { ...token, kind: 'word', text: name } : token)
  })
  return result
}

/** Whether a lone comma in these brackets makes a tuple in Python: `(a,)` and `x[a,]`, but not `f(a,)` or `[a,]`. */
function makesTuple(bracket: Bracket | undefined): boolean {
  const { open, before } = bracket ?? {}
  const followsValue =
    open?.gap === 'none' && before !== undefined && (before.kind !== 'mark' || closes(before))
  return open?.text === '['
    ? followsValue
    : open?.text === '(' && !followsValue && !/^(?:import|with)$/.test(before?.text ?? '')
}

/** A union that is wrapped gets a `|` before its first member too. */
function startsType(before: Token): boolean {
  return before.kind === 'mark' ? !closes(before) : /^(?:as|satisfies|extends|is)$/.test(before.text)
}

/** JSX needs `{" "}` for a space at the end of a line. */
function isSpaceInBraces(tokens: readonly Token[]): boolean {
  return tokens.at(-1)?.text === '" "' && tokens.at(-2)?.text === '{'
}

/** Strings that follow each other are one string. */
function isString({ kind, text }: Token): boolean {
  return kind === 'literal' && text.endsWith('"')
}
