/** Just enough of a language to tell comments and strings from code. */
export interface Syntax {
  /** Matches the next token, in a group `comment`, `string` or `nesting` (JavaScript's backtick and braces). */
  tokens: () => RegExp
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
const TRIPLE_DOUBLE = /"""(?:[^\\]|\\[^])*?"""/
const TRIPLE_SINGLE = /'''(?:[^\\]|\\[^])*?'''/
const SCRIPT_SINGLE = new RegExp(
  `(?<=^|\\W|\\b(?:return|case|from|import|in|of|else|typeof))${SINGLE.source}`,
)
const SCRIPT_EXPRESSION =
  /\/(?<=(?:^|[(,=:[!&|?{;]|=>|\breturn) {0,80}\/)(?![*>])(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//
const RUST_RAW = /\bb?r(?<hashes>#*)"[^]*?"\k<hashes>/
const MULTILINE_DOUBLE = /"[^"\\]*(?:\\[^][^"\\]*)*"/

function syntax(comments: RegExp[], strings: RegExp[], nesting = /(?!)/): Syntax {
  const any = (parts: RegExp[]): string => parts.map(({ source }) => source).join('|') || '(?!)'
  const source = `(?<comment>${any(comments)})|(?<string>${any(strings)})|(?<nesting>${nesting.source})`
  let compiled: RegExp | undefined
  return { tokens: () => (compiled ??= new RegExp(source, 'gm')) }
}

/** The `//` of an address in JSX text or a style sheet starts no comment. */
const WEB_SLASHES = /(?<!https?:)\/\/.*/
const SCRIPT_STRINGS = [DOUBLE, SCRIPT_SINGLE, SCRIPT_EXPRESSION]

const SYNTAXES: readonly [extensions: string, syntax: Syntax][] = [
  ['js jsx mjs cjs ts tsx mts cts', syntax([WEB_SLASHES, BLOCK], SCRIPT_STRINGS, /[`{}]/)],
  ['vue svelte astro', syntax([WEB_SLASHES, BLOCK, MARKUP], [DOUBLE, SCRIPT_SINGLE], /[`{}]/)],
  ['c h cc cpp cxx hh hpp m mm proto', syntax([SLASHES, BLOCK], [DOUBLE, CHARACTER])],
  ['java kt kts scala swift cs', syntax([SLASHES, BLOCK], [TRIPLE_DOUBLE, DOUBLE, CHARACTER])],
  [
    'dart groovy gradle json jsonc json5',
    syntax([SLASHES, BLOCK], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE]),
  ],
  ['go', syntax([SLASHES, BLOCK], [DOUBLE, CHARACTER, /`[^`]*`/])],
  ['rs', syntax([SLASHES, BLOCK], [RUST_RAW, MULTILINE_DOUBLE, /'(?:[^'\\\n]|\\[^\n][^'\n]{0,8})'/])],
  ['py pyi toml ex exs', syntax([HASH], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE])],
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
