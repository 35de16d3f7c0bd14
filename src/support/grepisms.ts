import { piecesOf } from './expression.js'

// In grep and sed these escapes are operators. Everywhere else they are the characters themselves, which is
// how they are read here. So each is doubted only where it stands as the operator would.

/** Tried on an outline, in which a class is `C`, white space is `.` and an escape of no interest is `E`. */
const SIGNS: readonly (readonly [sign: RegExp, doubt: string])[] = [
  [
    /(?<!\w)\\<[\w(]|[\w)+*]\\>(?!\w)/,
    String.raw`\< and \> are the characters < and >, not the ends of a word as in grep; write \b for those, or leave out the backslashes`,
  ],
  [
    /^(?!.*(?<!\\)[|(]).*(?:[^\s|\\]\\\|(?:[\w^@#<]|\\[(<]|E\w))/s,
    String.raw`\| is the character |, not "or" as in grep; write | and ( ) without backslashes for that, or [|] for the character`,
  ],
  [
    /(?:[\w.]|\\\))\\\{(?:\d+,?\d*|,\d+)\\\}/,
    String.raw`\{ and \} are the characters, not a repeat as in grep; leave out the backslashes for that, or write [{] for the character`,
  ],
  [
    /(?:[\w.]|\\\))\\\+(?!\\\+|=)/,
    String.raw`\+ is the character +, not a repeat as in grep; write + for that, or [+] for the character`,
  ],
  [
    /(?:\w|\\\))\\\?(?:(?!\w+=)[a-z]|:\/|$)/,
    String.raw`\? is the character ?, not "optional" as in grep; write ? for that, or [?] for the character`,
  ],
  [
    /^(?!.*(?<!\\)\().*\\\(.*\\\).*\\[1-9]/s,
    String.raw`\( and \) are the characters, so there is no group to refer to; write ( ) without backslashes`,
  ],
]

/** How an expression that was written for grep would quietly count something else, each with its mend. */
export function grepisms(pattern: string): string[] {
  if (!/\\[<>|({+?]|\[:/.test(pattern)) return []
  const pieces = piecesOf(pattern)
  const outline = pieces.map(outlineOf).join('')
  const bare = pieces.find((piece) => /^\[:[a-z]{4,6}:\]$/.test(piece))
  return [
    ...SIGNS.filter(([sign]) => sign.test(outline)).map(([, doubt]) => doubt),
    ...(bare === undefined ? [] : [`${bare} is a choice of those letters; write [${bare}] for the class`]),
  ]
}

function outlineOf(piece: string): string {
  if (piece === '\\s') return '.'
  if (piece.startsWith('[') || /^\\[wdSW]$/.test(piece)) return 'C'
  return piece.startsWith('\\') && !/^\\[<>|(){}+?1-9]$/.test(piece) ? 'E' : piece
}
