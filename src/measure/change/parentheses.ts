import type { Dialect } from './dialect.js'
import { closes, type Token } from './tokens.js'

/** How hard an operator holds on to the value on its left, and to the one on its right. */
interface Grip {
  left: number
  right: number
}

const [TIGHTEST, UNARY] = [100, 30]
const COMPARISONS = '== != === !== < > <= >= in is instanceof as satisfies'

/** The operators that stand between two values. */
function gripsOf({ isPython, comparesLast }: Dialect): Map<string, Grip> {
  const rows: [operators: string, left: number, right?: number][] = [
    [',', 1, 0.5],
    ['= += -= *= /= %= &= |= ^= <<= >>= >>>= **= //= &&= ||= ??=', 3, isPython ? 0 : 2],
    ['->', isPython ? 0 : TIGHTEST],
    ['for', 0.2],
    [':=', 3, 2],
    ['=>', TIGHTEST, 2],
    ['? if', 5, 2],
    [': else', 4, 2],
    ['|| ?? or', 6],
    ['&& and', 7],
    ['|', 11],
    ['^', 12],
    ['&', 13],
    [`${COMPARISONS} not`, comparesLast ? 10 : 14],
    ['<< >> >>>', 15],
    ['+ -', 16],
    ['* / % // @', 17],
    ['**', UNARY + 2, UNARY + 1],
    ['. ?. :: ( [ ! ++ --', TIGHTEST],
  ]
  return new Map(
    rows.flatMap(([names, left, right = left]) => names.split(' ').map((name) => [name, { left, right }])),
  )
}

/** How hard the words that stand before a value hold on to it. A mark in that place is `UNARY`. */
const PREFIXES = new Map<string, number>([
  ...'return throw raise case default do if elif else while for with del except async from of'
    .split(' ')
    .map((word): [string, number] => [word, 0]),
  ['assert', 1],
  ['yield', 0.4],
  ['lambda', 2],
  ['...', 2],
  ['not', 8],
  ...'await typeof void delete keyof'.split(' ').map((word): [string, number] => [word, UNARY + 3]),
  ['new', TIGHTEST],
])

/** What is known of the tokens inside one pair of brackets. */
interface Level {
  /** How hard the token before the brackets holds on to them. Undefined where they are no mere grouping. */
  outside: number | undefined
  /** The weakest grip of the operators so far. */
  weakest: Grip
  /** How hard the last token holds on to the next value. Undefined when it is a value itself. */
  pending: number | undefined
  /** The next `in` is that of a `for`, and no operator. */
  inLoop: boolean
}

/**
 * Leaves out the parentheses without which the code reads the same, because the operators inside them hold tighter
 * than those on either side. `(a + b) * c` keeps them, and `return (a + b)` and `(x) => x` do not.
 */
export function withoutNeedlessParentheses(tokens: readonly Token[], dialect: Dialect): Token[] {
  const grips = gripsOf(dialect)
  const start = (outside: number | undefined, pending: number): Level => ({
    outside,
    weakest: { left: Infinity, right: Infinity },
    pending,
    inLoop: false,
  })
  const needless = new Set<Token>()
  const outer: Level[] = []
  let level = start(undefined, 0)
  for (const [at, token] of tokens.entries()) {
    if (closes(token)) {
      const inner = level
      level = outer.pop() ?? level
      const next = gripOnLeft(tokens[at + 1], level, grips)
      const isEmpty = tokens[at - 1] === token.bracket?.open
      if (token.bracket && !isEmpty && holdsTogether(inner, next)) {
        needless.add(token).add(token.bracket.open)
        weaken(level, inner.weakest)
      }
      level.pending = undefined
    } else if (token.bracket) {
      outer.push(level)
      level = start(token.text === '(' ? level.pending : undefined, token.bracket.kind === 'block' ? 0 : 1)
    } else read(level, token, tokens[at - 1], grips, dialect)
  }
  return tokens.filter((token) => !needless.has(token))
}

function holdsTogether({ outside, weakest }: Level, next: number): boolean {
  if (outside === undefined) return false
  // `a && (b && c)` is `(a && b) && c`, which cannot be said of `-`.
  const isAssociative = weakest.left === outside && (outside === 6 || outside === 7)
  return (weakest.left > outside || isAssociative) && weakest.right >= next
}

/** How hard a token holds on to the value before it. */
function gripOnLeft(token: Token | undefined, { inLoop }: Level, grips: Map<string, Grip>): number {
  if (!token || token.kind === 'literal') return token?.text.startsWith('`') ? TIGHTEST : 0
  if (closes(token)) return token.bracket?.kind === 'block' ? 0 : 1
  if (/^(?::|else|for)$/.test(token.text) || (token.text === 'in' && inLoop)) return 0
  return grips.get(token.text)?.left ?? 0
}

function read(
  level: Level,
  token: Token,
  before: Token | undefined,
  grips: Map<string, Grip>,
  dialect: Dialect,
): void {
  const { kind, text } = token
  const isName = kind === 'literal' || before?.text === '.' || before?.text === '?.'
  const between = level.pending === undefined && !isName ? grips.get(text) : undefined
  if (isName) level.pending = text.endsWith('{') ? 0 : undefined
  else if (text === ';' || (text === 'in' && level.inLoop) || (text === 'import' && dialect.isPython)) {
    weaken(level, { left: 0, right: 0 })
    level.pending = 0
  } else if (between) {
    weaken(level, between)
    level.pending = /^(?:!|\+\+|--)$/.test(text) ? undefined : between.right
  } else {
    const prefix = PREFIXES.get(text) ?? (kind === 'mark' ? UNARY : text === 'in' ? level.pending : undefined)
    if (prefix !== undefined) weaken(level, { left: Infinity, right: prefix })
    level.pending = prefix
  }
  if (!isName && (text === 'for' || text === 'in' || text === ';')) level.inLoop = text === 'for'
}

function weaken({ weakest }: Level, { left, right }: Grip): void {
  weakest.left = Math.min(weakest.left, left)
  weakest.right = Math.min(weakest.right, right)
}
