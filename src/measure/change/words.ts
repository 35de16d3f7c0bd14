import type { Statement } from './statements.js'

/** Words that many unrelated statements share, and that moving or porting code adds and removes. */
const KEYWORDS = new Set(
  `import export default require from use using include package const let var val function async await return yield new
  def fn fun func lambda class struct enum interface type impl pub mut public private protected static final this self
  if elif else for while do of in is as not and or with switch case try except catch finally rescue end raise throw
  throws pass break continue null nil none undefined true false any string number boolean void str int bool`.split(/\s+/),
)
const DECLARES = /^(?:const|let|var|val|mut|function|def|fn|fun|func|class|struct|enum|interface|type)$/
const IMPORTS = /^(?:import|from|use|using|require|#\ninclude)\n|\nfrom\n"/
/** Clauses, decorators and attributes, which cannot stand without another statement. */
const DEPENDS = /^(?:(?:else|except|catch|finally|rescue|case|default)(?:\n|$)|@\n|#\n[![])/
/** The start of a long statement says enough of it, and keeps the time linear. */
const MOST_CHARACTERS = 1500

const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/u
const WORDS = new RegExp(WORD, 'gu')
const PIECES = new RegExp(`${WORD.source}|\\d\\w*|[^\\s'"\`,;]`, 'gu')

/** A formatter may change a word's case, and a naming rule turns `user_id` into `userId`. */
export function folded(text: string): string {
  return text.toLowerCase().replace(/(?<=[^\W_])_(?=[^\W_])/g, '')
}

export function wordsIn(text: string): string[] {
  return text.match(WORDS) ?? []
}

/** Its words, numbers and marks, also those inside its strings. */
export function piecesOf(text: string): string[] {
  return text.slice(0, MOST_CHARACTERS).match(PIECES) ?? []
}

/** The words that are the statement's own, which keywords and numbers are not. */
export function ownWords({ key }: Statement): string[] {
  const words = piecesOf(folded(key.slice(0, MOST_CHARACTERS)))
  return [...new Set(words)].filter((word) => !KEYWORDS.has(word) && /^[\p{L}_$]/u.test(word))
}

export function isImport(statement: Statement): boolean {
  const isListed = statement.kind === 'item' || statement.kind === 'member'
  return IMPORTS.test((isListed ? statement.parent : statement)?.key ?? '')
}

/** The name that a statement defines or assigns. What it imports is no such name. */
export function declaredName(statement: Statement): string | undefined {
  if (statement.kind === 'comment' || statement.kind === 'text' || isImport(statement)) return undefined
  const tokens = statement.key.split('\n', 8)
  const at = tokens.findIndex((token) => !KEYWORDS.has(token) && WORD.exec(token)?.index === 0)
  const isAssigned = /^(?:=|:=?)$/.test(tokens[at + 1] ?? '') && (at === 0 || !DEPENDS.test(statement.key))
  return at !== -1 && (isAssigned || DECLARES.test(tokens[at - 1] ?? '')) ? tokens[at] : undefined
}

/**
 * A stock statement is written afresh all the time, so to find it again elsewhere says nothing: `except:`,
 * `// @ts-ignore`, `return err`. It is known by the statements beside it.
 */
export function isStock(statement: Statement): boolean {
  const { kind, key } = statement
  if (kind === 'comment') return (key.match(/(?<!\S)\p{L}+[.,:]?(?!\S)/gu)?.length ?? 0) < 3
  const { length } = ownWords(statement)
  if (DEPENDS.test(key)) return length <= 3
  return length === 0 || (length === 1 && /^(?:return|if|while|raise|throw)\n[^(]*$/.test(key))
}
