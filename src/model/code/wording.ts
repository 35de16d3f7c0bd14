import type { Statement } from './statements.js'

/** Words that many unrelated statements share, and that moving or porting code adds and removes. */
const KEYWORDS = new Set(
  `import export default require from use using include package const let var val function async await return yield new
  def fn fun func lambda class struct enum interface type impl pub mut public private protected static final this self
  if elif else for while do of in is as not and or with switch case try except catch finally rescue end raise throw
  throws assert match pass break continue null nil none undefined true false any string number boolean void str int bool`.split(
    /\s+/,
  ),
)
const DECLARES = /^(?:const|let|var|val|mut|function|def|fn|fun|func|class|struct|enum|interface|type)$/
const IMPORTS = /^(?:import|from|use|using|#\ninclude)\n|\nfrom\n"/
/** Clauses, decorators and attributes, which cannot stand without another statement. */
const DEPENDS = /^(?:(?:else|except|catch|finally|rescue|case|default)(?:\n|$)|@\n|#\n[![])/
/** The start of a long statement says enough of it, and keeps the time linear. */
const MOST_CHARACTERS = 1500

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
  return [...new Set(wordsIn(folded(key.slice(0, MOST_CHARACTERS))))].filter((word) => !KEYWORDS.has(word))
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
  const at = tokens.findIndex((token) => !KEYWORDS.has(token) && isWord(token))
  const isAssigned = /^(?:=|:=?)$/.test(tokens[at + 1] ?? '') && (at === 0 || tokens[at + 2] !== undefined)
  const declares = at !== -1 && (isAssigned || DECLARES.test(tokens[at - 1] ?? ''))
  return declares && importSource(statement) === undefined ? tokens[at] : undefined
}

/** Whether it opens a function or a class. */
export function isDefinition(statement: Statement): boolean {
  return /(?:\{\n\}|:)$/.test(statement.key.slice(-3)) && declaredName(statement) !== undefined
}

/** Every word in a statement as a tool sees it, which is with the items of its lists. */
export function wordsWithItems(statement: Statement): string[] {
  const words = wordsIn(statement.key.slice(0, MOST_CHARACTERS))
  for (let item = statement.firstChild; item && words.length < MOST_CHARACTERS; item = item.next)
    if (item.kind === 'item' || item.kind === 'member')
      words.push(...wordsIn(item.key.slice(0, MOST_CHARACTERS)))
  return words
}

/**
 * A stock statement is written afresh all the time, so to find it again elsewhere says nothing: `except:`,
 * `return err`, a comment that silences a linter. It is known by the statements beside it.
 */
export function isStock(statement: Statement): boolean {
  return (statement.isStock ??= saysLittle(statement))
}

function saysLittle({ kind, key }: Statement): boolean {
  if (kind === 'comment') return (key.match(/(?<!\S)\p{L}+[.,:]?(?!\S)/gu)?.length ?? 0) < 3
  const { length } = ownWordsIn(key)
  if (DEPENDS.test(key)) return length <= 3
  return length === 0 || (length === 1 && /^(?:return|if|while|raise|throw|assert)\n[^(]*$/.test(key))
}
