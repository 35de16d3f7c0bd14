import { setOf } from './dialect.js'
import type { Statement } from './statements.js'

const TYPES = 'any unknown string number boolean void str int bool char byte short long float double'
/** Words that many unrelated statements share, and that moving or porting code adds and removes. */
const KEYWORDS =
  setOf(`import export default require from use using include package const let var val function async await
  return yield new def fn fun func lambda class struct enum interface type impl pub mut public private protected static
  final unsafe this self if elif else for while do of in is as not and or with switch case try except catch finally rescue
  end raise throw throws assert match pass break continue null nil none undefined true false ${TYPES}`)
const BEFORE_NAME = setOf(
  `const let var val mut function def fn fun func class struct enum interface type ${TYPES}`,
)
const AFTER_NAME = setOf(`= : := ? ${TYPES}`)
const CONTROL = setOf(
  'if elif else for while do with switch case try except catch finally rescue match return',
)
const IMPORTS = /^(?:import|from|use|using|#\ninclude)\n|\nfrom\n"/
/** Decorators, attributes and pragmas, which speak of another statement. */
const ATTACHED = /^(?:@\n|#\n(?:[![]|pragma))/
const CLAUSE = /^(?:else|except|catch|finally|rescue|case|default)(?:\n|$)/
/** The start of a long statement says enough of it, and keeps the time linear. */
const MOST_CHARACTERS = 1500
/** A function is looked for no further out than this. */
const DEEPEST = 20
/** So many own words make a short statement. */
const SHORT = 3

const WORDS = /[\p{L}_$][\p{L}\p{N}_$]*/gu
const PIECES = /[\p{L}\p{N}_$]+|[^\s'"`,;]/gu

/** A formatter may change a word's case, and a naming rule turns `user_id` into `userId`. */
export function folded(text: string): string {
  return (text.includes('_') ? text.replace(/([^\W_])_(?=[^\W_])/g, '$1') : text).toLowerCase()
}

export function wordsIn(text: string): string[] {
  return text.match(WORDS) ?? []
}

export function isWord(piece: string): boolean {
  return /^[\p{L}_$]/u.test(piece)
}

/** The words, numbers and marks of a statement, also those inside its strings. */
export function piecesOf(key: string): string[] {
  return key.slice(0, MOST_CHARACTERS).match(PIECES) ?? []
}

/** Its distinct pieces, in one spelling. */
export function shapeOf(statement: Statement): readonly string[] {
  return (statement.shape ??= [...new Set(piecesOf(folded(statement.key.slice(0, MOST_CHARACTERS))))])
}

/** The words that are the statement's own, which keywords and numbers are not. */
export function ownWords(statement: Statement): readonly string[] {
  // A filtered list keeps room for more, which a copy gives back.
  return (statement.ownWords ??= ownWordsIn(statement.key).slice())
}

function ownWordsIn(key: string): string[] {
  const words = [...new Set(wordsIn(folded(key.slice(0, MOST_CHARACTERS))))]
  // What is assigned to is a name, though it may be a keyword of another language.
  return words.filter((word, at) => !KEYWORDS.has(word) || (at === 0 && /^\w+\n=\n/.test(key)))
}

/** For an import or an item of one, the module that it takes names from. That is empty where it names only modules. */
export function importSource(statement: Statement): string | undefined {
  const isListed = statement.kind === 'item' || statement.kind === 'member'
  const key = (isListed ? statement.parent : statement)?.key.slice(0, MOST_CHARACTERS) ?? ''
  return IMPORTS.test(key) ? (/(?:^|\n)from\n([^]*?)(?:\nimport\n|$)/.exec(key)?.[1] ?? '') : undefined
}

/** The name that a statement defines or assigns. What it imports is no such name. */
export function declaredName(statement: Statement): string | undefined {
  const tokens = statement.key.split('\n', 8)
  const words = tokens.map((token) => token.toLowerCase())
  const at = words.findIndex((word) => !KEYWORDS.has(word) && isWord(word))
  const declares =
    at !== -1 &&
    !CONTROL.has(words[0] ?? '') &&
    (BEFORE_NAME.has(words[at - 1] ?? '') || AFTER_NAME.has(words[at + 1] ?? ''))
  return declares && importSource(statement) === undefined ? tokens[at] : undefined
}

/** Whether it opens a function or a class. */
export function isDefinition(statement: Statement): boolean {
  const opensBlock = statement.firstChild?.kind === 'code' || /(?:\{\n\}|:)$/.test(statement.key.slice(-3))
  return opensBlock && declaredName(statement) !== undefined
}

/** The function, or the like, that a statement stands in. Undefined at the top of a file. */
export function scopeOf(statement: Statement): Statement | undefined {
  let outer = statement.parent
  for (let steps = 0; outer && steps < DEEPEST; outer = outer.parent, steps++)
    if (outer.kind === 'code' && !CONTROL.has(outer.key.split('\n', 1)[0] ?? '')) return outer
  return undefined
}

/** What a function is called, also where no keyword says that it is one. */
export function nameOf(scope: Statement): string {
  const key = scope.key.slice(0, MOST_CHARACTERS)
  return folded(declaredName(scope) ?? /(\w+)\n\(/.exec(key)?.[1] ?? key)
}

/** The words of a statement that a message could name, also those in the items of its lists. */
export function namesIn(statement: Statement): string[] {
  const words = wordsIn(statement.key.slice(0, MOST_CHARACTERS))
  for (let item = statement.firstChild; item && words.length < MOST_CHARACTERS; item = item.next)
    if (item.kind === 'item' || item.kind === 'member')
      words.push(...wordsIn(item.key.slice(0, MOST_CHARACTERS)))
  // A keyword such as `is` or `import` is more likely a word of the message's own.
  return words.filter((word) => !KEYWORDS.has(word) || TYPES.split(' ').includes(word))
}

/**
 * A stock statement is written afresh all the time, so to find it again elsewhere says nothing: `except:`,
 * `return err`, a comment that silences a linter. It is known by the statements beside it.
 */
export function isStock(statement: Statement): boolean {
  return (statement.isStock ??= saysLittle(statement))
}

/** A short statement, such as `panic(err)`, is as likely to be written afresh as to have moved to another function. */
export function isShort(statement: Statement): boolean {
  return statement.firstChild?.kind !== 'code' && ownWords(statement).length <= SHORT
}

function saysLittle({ kind, key }: Statement): boolean {
  // A sentence starts with a plain word, and a directive does not, whatever reason follows it.
  if (kind === 'comment') return !/^(?:\p{Lu}\S*|\p{L}+) \S+ \S/u.test(key)
  if (ATTACHED.test(key)) return true
  const { length } = ownWordsIn(key)
  if (CLAUSE.test(key)) return length <= SHORT
  return length === 0 || (length === 1 && /^(?:return|if|while|raise|throw|assert)\n[^(]*$/.test(key))
}
