import { type Dialect, setOf } from './dialect.js'
import { BARE_BODY, closes, type Token } from './tokens.js'

/** How hard an operator holds on to the value on its left, and to the one on its right. */
type Grip = Record<'left' | 'right', number>
type Row = [operators: string, left: number, right?: number]

const [NONE, YIELD, COMMA, BODY, ASSIGN, ELSE, IF, OR, AND, NOT, CHAIN] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
const [BITS, COMPARE, SHIFT, SUM, PRODUCT, UNARY, POWER, TIGHTEST] = [11, 14, 15, 16, 17, 18, 20, 23]

const COMPARISONS = '== != === !== < > <= >= in is not instanceof as satisfies'
const ASSIGNMENTS = '= += -= *= /= %= &= |= ^= <<= >>= >>>= **= //= &&= ||= ??='

/** The operators that stand between two values, or after one. */
const GRIPS = tableOf([
  [`; ${BARE_BODY} for import else`, NONE],
  [',', COMMA],
  [`${ASSIGNMENTS} :=`, ASSIGN, BODY],
  ['=>', TIGHTEST, BODY],
  [':', ELSE, BODY],
  ['? if', IF, BODY],
  ['|| ?? or', OR],
  ['&& and', AND],
  ['|', BITS],
  ['^', BITS + 1],
  ['&', BITS + 2],
  [COMPARISONS, COMPARE],
  ['<< >> >>>', SHIFT],
  ['+ -', SUM],
  ['* / % // @', PRODUCT],
  ['**', POWER, POWER - 1],
  ['?.', TIGHTEST, TIGHTEST - 1],
  ['. -> :: ( [ ! ++ --', TIGHTEST],
])
const PYTHON_ROWS: Row[] = [
  [COMPARISONS, CHAIN],
  ['else', ELSE, BODY],
  [`${ASSIGNMENTS} ->`, NONE],
]
const PYTHON_GRIPS = new Map([...GRIPS, ...tableOf(PYTHON_ROWS)])
/** The words that stand before a value. A mark in that place is `UNARY`. */
const PREFIXES = tableOf([
  ['return throw raise case default do if elif else while for with del except from import of', NONE],
  ['yield', YIELD],
  ['assert', COMMA],
  ['lambda async ...', BODY],
  ['not', NOT],
  ['await typeof void delete keyof', POWER + 1],
  ['new', TIGHTEST],
])
/** These operators may also start a value. Any other shows that the word before it is a name, as in `from && to`. */
const STARTS_VALUE = setOf('( [ < ! + - ++ -- * ** & not if for import')
/** Parentheses after these are a call's. */
const BEFORE_CALL = setOf('! ++ -- ?.')

function tableOf(rows: Row[]): Map<string, Grip> {
  return new Map(
    rows.flatMap(([names, left, right = left]) => names.split(' ').map((name) => [name, { left, right }])),
  )
}

/** What is known of the tokens inside one pair of brackets. Its `left` and `right` are the weakest grips so far. */
class Level {
  left = Infinity
  right = Infinity
  /** How hard the last token holds on to the next value. Undefined when it is a value itself. */
  pending: number | undefined

  constructor(
    private readonly grips: ReadonlyMap<string, Grip>,
    /** Nothing here holds less hard: in `f(a=(b, c))` the comma needs its parentheses, and in `a = (b, c)` not. */
    private readonly floor: number,
    /** How hard the token before the brackets holds on to them, if they are a mere grouping. */
    private readonly outside = Infinity,
    /** The next `in` is that of a `for`, and no operator. */
    public inLoop = false,
  ) {
    this.pending = floor
  }

  read(token: Token, after: Token | undefined): void {
    const grip = this.gripOf(token, after)
    // A piece of a string that ends with a brace opens a hole.
    if (!grip) this.pending = token.text.endsWith('{') ? NONE : undefined
    else if (grip.left === TIGHTEST && BEFORE_CALL.has(token.text)) this.pending = undefined
    else this.pending = Math.max(grip.right, this.floor)
    if (grip) this.weaken(grip)
    if (grip && ['for', 'in', ';'].includes(token.text)) this.inLoop = token.text === 'for'
  }

  weaken({ left, right }: Grip): void {
    this.left = Math.min(this.left, left)
    this.right = Math.min(this.right, right)
  }

  /** How hard a token holds on to the value before it. */
  pullOf(token: Token | undefined): number {
    if (!token || token.kind === 'literal') return token?.text.startsWith('`') ? TIGHTEST : NONE
    if (closes(token)) return this.floor
    const endsValue = token.text === ':' || token.text === 'else' || (token.text === 'in' && this.inLoop)
    return endsValue ? NONE : (this.grips.get(token.text)?.left ?? NONE)
  }

  /** Whether the tokens would stay together without their brackets, with this pull from the right. */
  holdsTogether(pull: number): boolean {
    const { outside, left, right } = this
    // `a && (b && c)` is `a && b && c`, which cannot be said of `-`. And `(a, b), c` and `(a < b) < c` are no chains.
    const isAssociative = left === outside && (left === OR || left === AND)
    return (
      (left > outside || isAssociative) &&
      (right > pull || (right === pull && pull !== COMMA && pull !== CHAIN))
    )
  }

  /** Undefined for a value. */
  private gripOf({ kind, text }: Token, after: Token | undefined): Grip | undefined {
    if (kind === 'literal' || kind === 'property') return undefined
    const between = this.grips.get(text === 'in' && this.inLoop ? 'for' : text)
    if (between && (this.pending === undefined || !STARTS_VALUE.has(text))) return between
    const right = PREFIXES.get(text)?.right ?? (kind === 'mark' ? UNARY : undefined)
    const startsValue =
      after && !closes(after) && (!this.grips.has(after.text) || STARTS_VALUE.has(after.text))
    return right !== undefined && (kind === 'mark' || startsValue) ? { left: Infinity, right } : undefined
  }
}

/**
 * Leaves out the parentheses without which the code reads the same, because the operators inside them hold tighter
 * than those on either side. `(a + b) * c` keeps them, and `return (a + b)` and `(x) => x` do not.
 * Only the formatters of scripts and Python add and remove them, so elsewhere a condition's own are all that go.
 */
export function withoutNeedlessParentheses(tokens: readonly Token[], dialect: Dialect): Token[] {
  const grips = dialect.isPython ? PYTHON_GRIPS : GRIPS
  const needless = new Set<Token>()
  const outer: Level[] = []
  let level = new Level(grips, NONE)
  tokens.forEach((token, at) => {
    const [{ bracket }, last, after] = [token, tokens[at - 1], tokens[at + 1]]
    if (!bracket) return level.read(token, after)
    const isCondition = bracket.isCondition && dialect.isScript
    if (bracket.open === token) {
      const outside = token.text === '(' && !closes(after) ? level.pending : undefined
      outer.push(level)
      if (isCondition) level = new Level(grips, COMMA, COMMA, level.inLoop)
      else level = new Level(grips, bracket.kind === 'block' ? NONE : COMMA, outside)
      return
    }
    const inner = level
    level = outer.pop() ?? level
    level.pending = isCondition ? NONE : undefined
    const pull = isCondition ? NONE : level.pullOf(after)
    // Without its parentheses, `() => ({})` has a block.
    const isObject =
      bracket.before?.text === '=>' && last?.text === '}' && last.bracket?.before === bracket.open
    const mayGo = dialect.isScript || dialect.isPython || (bracket.isCondition && pull === NONE)
    // Prettier wraps whatever follows `extends` in parentheses when it is long.
    const isParent = token.text === ')' && bracket.before?.text === 'extends'
    if (!mayGo || !(isParent || inner.holdsTogether(pull)) || (isObject && pull <= COMMA)) return
    needless.add(token).add(bracket.open)
    level.weaken(inner)
  })
  return tokens.filter((token) => !needless.has(token))
}
