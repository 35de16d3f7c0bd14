import { NAMED_EXPRESSIONS } from './generated.js'
import { messageOf, Problem, quietly } from './problem.js'

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  ascii: '\\x00-\\x7f',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-\\/:-@\\[-`{-~',
  space: '\\s',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
}

const FOREIGN_ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?![^])',
  a: '\\x07',
  e: '\\x1b',
}

/** As BSD's grep spells the start and the end of a word. */
const WORD_EDGES: Readonly<Record<string, string>> = { '[[:<:]]': '\\b(?=\\w)', '[[:>:]]': '\\b(?<=\\w)' }

/** A class by name, or one character as `[.-.]` or `[=a=]`. */
const NAMED = String.raw`\[:(?:\^?\w+|[<>]):\]|\[\.[^]\.\]|\[=[^]=\]`
const ESCAPE = String.raw`\\Q[^]*?(?:\\E|$)|\\[pPux]\{[^}]*\}|\\[pP][A-Z]|\\[^]`
/** A `]` straight after the opening is a member, as everywhere but in JavaScript, whose `[^]` still works. */
const CLASS = String.raw`\[(?:\^\](?=\])|\^|\])?(?:${NAMED}|\\[^]|[^\]\\])*\]`
const PIECE = new RegExp(String.raw`${ESCAPE}|${CLASS}|\(\?P<|\(\?P=\w+\)|\{\d*,\d+\}|\{\d+,?\}|[{}\]]`, 'gu')
const CLASS_PIECE = new RegExp(String.raw`${ESCAPE}|${NAMED}|\]`, 'gu')

export function escapeLiteral(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
}

/**
 * Compiles a JavaScript expression, or one pasted from Python, Go, Rust or grep, to search a whole file.
 * Throws a `Problem` that says what is wrong with it.
 */
export function compileExpression(pattern: string): RegExp {
  const [, letters = '', rest = ''] =
    /^((?:\(\?[imsux]+\))*)([^]*)$/.exec(NAMED_EXPRESSIONS.get(pattern) ?? pattern) ?? []
  const body = letters.includes('x') ? dropLayout(rest) : rest
  const source = body.replace(PIECE, translate)
  const needsUnicode = /(?<!\\)(?:\\\\)*\\[pPu]\{|[\ud800-\udfff]/.test(source)
  const flags = `gm${letters.includes('i') ? 'i' : ''}${letters.includes('s') ? 's' : ''}${needsUnicode ? 'u' : ''}`
  try {
    return new RegExp(source, flags)
  } catch (error) {
    throw new Problem(messageOf(error).split(': ').at(-1)?.toLowerCase())
  }
}

/** The expression's escapes, classes and single characters, in order. */
export function piecesOf(pattern: string): string[] {
  const body = /^(?:\(\?[imsu]+\))*\(\?[imsu]*x/.test(pattern) ? dropLayout(pattern) : pattern
  return body.match(new RegExp(`${ESCAPE}|${CLASS}|[^]`, 'gu')) ?? []
}

function dropLayout(pattern: string): string {
  const layout = new RegExp(String.raw`(${ESCAPE}|${CLASS})|\s+|#.*`, 'gu')
  return pattern.replace(layout, (_, kept?: string) => kept ?? '')
}

function translate(piece: string): string {
  if (piece.startsWith('\\')) return translateEscape(piece)
  if (piece.length === 1) return `\\${piece}`
  if (piece.startsWith('['))
    return WORD_EDGES[piece] ?? `[${piece.slice(1, -1).replace(CLASS_PIECE, translateInClass)}]`
  if (piece === '(?P<') return '(?<'
  if (piece.startsWith('(?P=')) return `\\k<${piece.slice(4, -1)}>`
  return piece.replace('{,', '{0,')
}

function translateInClass(piece: string): string {
  if (piece === ']' || piece === '\\-') return `\\${piece.slice(-1)}`
  if (/^\\[AzZ]/.test(piece)) throw new Problem(`${piece} means nothing inside [ ]`)
  if (piece.startsWith('\\')) return translateEscape(piece)
  if (!piece.startsWith('[:')) return piece.slice(2, -2).replace(/[\\\]^-]/, '\\$&')
  const members = POSIX_CLASSES[piece.slice(2, -2)]
  if (typeof members !== 'string') throw new Problem(`there is no class ${piece}`)
  return members
}

function translateEscape(escape: string): string {
  const escaped = escape.slice(1)
  if (escaped.startsWith('Q')) return escapeLiteral(escaped.slice(1).replace(/\\E$/, ''))
  if (escaped.startsWith('x{')) return `\\u${escaped.slice(1)}`
  if (/^[pP][A-Z]$/.test(escaped)) return `\\${escaped.charAt(0)}{${escaped.charAt(1)}}`
  // Go and Rust name a script bare; JavaScript wants it called one.
  if (/^[pP]\{\w+\}$/.test(escaped) && !compiles(escape)) return escape.replace('{', '{Script=')
  if (/^[pPu]\{|^[bBcdDfknrsStuvwWx\d]$/.test(escaped)) return escape
  if (!/^[a-z]$/i.test(escaped)) return escapeLiteral(escaped)
  const translated = FOREIGN_ESCAPES[escaped]
  // JavaScript would read it as the bare letter and quietly count something else.
  if (translated === undefined) throw new Problem(`${escape} is not supported`)
  return translated
}

function compiles(source: string): boolean {
  return quietly(() => new RegExp(source, 'u')) !== undefined
}

/** How many groups a compiled expression has, and the names of those with one. */
export function groupsOf(expression: RegExp): { count: number; names: string[] } {
  const match = new RegExp(`|${expression.source}`, expression.flags).exec('')
  return { count: (match?.length ?? 1) - 1, names: Object.keys(match?.groups ?? {}) }
}
