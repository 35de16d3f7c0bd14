/** Just enough of a language to tell comments and strings from code. */
export interface Syntax {
  /** Matches the next `comment` or `string`, in a group of that name, or the opening of what can nest. */
  tokens: (withBraces: boolean) => RegExp
  /** It is markup with <script> blocks. */
  holdsScripts?: boolean
}

const SLASHES = /\/\/.*/
const BLOCK = /\/\*[^]*?(?:\*\/|$(?![^]))/
const HASH = /#.*/
const SPACED_HASH = /(?<!\S)#.*/
const DASHES = /--.*/
const MARKUP = /<!--[^]*?-->/
// A quote that its line does not close is taken for an apostrophe, so one slip cannot swallow the file.
const DOUBLE = /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"/
const SINGLE = /'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/
const WORD_SINGLE = new RegExp(`(?<!\\w)${SINGLE.source}`)
const CHARACTER = /'(?:[^'\\\n]{1,2}|\\[^\n][^'\n]{0,8})'/
const TRIPLE_DOUBLE = /"""[^]*?"(?<=[^\\](?:\\\\)*")""/
const TRIPLE_SINGLE = /'''[^]*?'(?<=[^\\](?:\\\\)*')''/
/** In a component's prose, a quote straight after a word is an apostrophe. */
const PROSE_SINGLE = new RegExp(`(?<=^|\\W|\\b(?:return|case|from|import|in|of|else|typeof))${SINGLE.source}`)
/** What comes before a value, where `/` and `<` are no operators. */
const BEFORE_VALUE = String.raw`(?:^|[(,=:[&|?{;]|[^\w)\]]!|=>|[^+]\+|\b(?:return|case|typeof|default|yield|await|else)!?)[ \t]{0,80}`
const SCRIPT_EXPRESSION = new RegExp(
  String.raw`/(?<=${BEFORE_VALUE}/)(?![*/])(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/`,
)
const TEMPLATE = /`/
const TEMPLATE_OR_ELEMENT = new RegExp(String.raw`\x60|<(?=[A-Za-z_$>])(?<=${BEFORE_VALUE}<)`)
const NESTING_BLOCK = /\/\*/
const FORMAT_STRING = /\b(?:[fFtT][rR]?|[rR][fFtT])(?:"""|'''|["'])/
const RUST_RAW = /\b[bc]?r(?<hashes>#*)"[^]*?"\k<hashes>/
const CPP_RAW = /\b(?:u8|[uUL])?R"(?<mark>[^\s()\\]{0,16})\([^]*?\)\k<mark>"/
const SWIFT_RAW = /(?<hashes>#+)"[^]*?"\k<hashes>/
const VERBATIM = /@\$?"[^"]*(?:""[^"]*)*"/
const RAW_TRIPLE = /"""[^]*?"{3,}/
const MULTILINE_DOUBLE = /"[^"\\]*(?:\\[^][^"\\]*)*"/

function syntax(comments: RegExp[], strings: RegExp[], opening = /(?!)/): Syntax {
  const any = (parts: RegExp[]): string => parts.map(({ source }) => source).join('|')
  const compile = (more: string): RegExp =>
    new RegExp(`(?<comment>${any(comments)})|(?<string>${any(strings)})|${opening.source}${more}`, 'gm')
  let plain: RegExp | undefined
  let braced: RegExp | undefined
  return { tokens: (withBraces) => (withBraces ? (braced ??= compile('|[{}]')) : (plain ??= compile(''))) }
}

/** The `//` of an address in markup or a style sheet starts no comment. */
const WEB_SLASHES = /(?<!https?:)\/\/.*/
const SCRIPT_STRINGS = [DOUBLE, SINGLE, SCRIPT_EXPRESSION]
export const SCRIPT = syntax([SLASHES, BLOCK], SCRIPT_STRINGS, TEMPLATE)

const SYNTAXES: readonly [extensions: string, syntax: Syntax][] = [
  ['ts mts cts', SCRIPT],
  ['js jsx mjs cjs tsx', syntax([WEB_SLASHES, BLOCK], SCRIPT_STRINGS, TEMPLATE_OR_ELEMENT)],
  [
    'vue svelte astro',
    { ...syntax([WEB_SLASHES, BLOCK, MARKUP], [DOUBLE, PROSE_SINGLE], TEMPLATE), holdsScripts: true },
  ],
  ['c h cc cpp cxx hh hpp m mm proto', syntax([SLASHES, BLOCK], [CPP_RAW, DOUBLE, CHARACTER])],
  ['java', syntax([SLASHES, BLOCK], [TRIPLE_DOUBLE, DOUBLE, CHARACTER])],
  ['cs', syntax([SLASHES, BLOCK], [VERBATIM, RAW_TRIPLE, DOUBLE, CHARACTER])],
  ['kt kts scala', syntax([SLASHES], [RAW_TRIPLE, DOUBLE, CHARACTER], NESTING_BLOCK)],
  ['swift', syntax([SLASHES], [SWIFT_RAW, TRIPLE_DOUBLE, DOUBLE], NESTING_BLOCK)],
  [
    'dart groovy gradle json jsonc json5',
    syntax([SLASHES, BLOCK], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE]),
  ],
  ['go', syntax([SLASHES, BLOCK], [DOUBLE, CHARACTER, /`[^`]*`/])],
  ['rs', syntax([SLASHES], [RUST_RAW, MULTILINE_DOUBLE, /'(?:[^'\\\n]|\\[^\n][^'\n]{0,8})'/], NESTING_BLOCK)],
  ['py pyi', syntax([HASH], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE], FORMAT_STRING)],
  ['toml ex exs', syntax([HASH], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE])],
  ['rb r pl pm ps1 sh bash zsh yml yaml', syntax([SPACED_HASH], [DOUBLE, WORD_SINGLE])],
  ['php', syntax([SLASHES, BLOCK, /#(?!\[).*/], [DOUBLE, SINGLE])],
  ['tf hcl', syntax([HASH, SLASHES, BLOCK], [DOUBLE])],
  ['css', syntax([BLOCK], [DOUBLE, SINGLE])],
  ['scss less', syntax([WEB_SLASHES, BLOCK], [DOUBLE, SINGLE])],
  ['sql', syntax([DASHES, BLOCK], [/'[^']*'/])],
  ['lua', syntax([/--\[\[[^]*?\]\]/, DASHES], [DOUBLE, SINGLE, /\[\[[^]*?\]\]/])],
  ['hs elm', syntax([/\{-[^]*?-\}/, DASHES], [DOUBLE])],
]

const BY_EXTENSION = new Map(
  SYNTAXES.flatMap(([names, found]) => names.split(' ').map((name) => [name, found])),
)

export function syntaxOf(path: string): Syntax | undefined {
  return BY_EXTENSION.get(path.slice(path.lastIndexOf('.') + 1).toLowerCase())
}
