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
const MULTILINE_SINGLE = /'[^'\\]*(?:\\[^][^'\\]*)*'/

/** Brackets and what they hold, one more pair of them included. */
const pair = (open: string, close: string, inner = '[^OC\\\\]|\\\\[^]'): string =>
  `O(?:${inner}|O(?:${inner})*C)*C`.replaceAll('O', `\\${open}`).replaceAll('C', `\\${close}`)
/** A string whose holes, which start with `sign`, may hold strings of their own. */
const withHoles = (sign: string, open = '{', close = '}', prefix = ''): RegExp => {
  const hole = sign + pair(open, close, `[^OC"\\n]|${DOUBLE.source}`)
  return new RegExp(String.raw`${prefix}"(?:${hole}|(?!${sign}${`\\${open}`})(?:[^"\\\n]|\\[^])){0,2000}"`)
}

const RUBY_COMMENTS = [/(?<![?$\\])#.*/, /^=begin\b[^]*?^=end\b.*/, /^__END__$[^]*/]
/** After a name, a space before `/` or `%` and none after it makes an argument. */
const RUBY_VALUE = String.raw`(?<=${BEFORE_VALUE}.|[-~!*<][ \t]?.|\w .(?![\s=])|\b(?:if|unless|when) .)`
/** `$"` is a variable, and `?"` a character. */
const NO_CHARACTER = String.raw`(?<![$\\]|\W\?)`
const RUBY_STRINGS = [
  withHoles('#', '{', '}', NO_CHARACTER),
  new RegExp(
    String.raw`${NO_CHARACTER}(?:${MULTILINE_DOUBLE.source}|${MULTILINE_SINGLE.source}|\x60.*?\x60)`,
  ),
  new RegExp(String.raw`/${RUBY_VALUE}(?:[^/\\\n]|\\.)+/`),
  new RegExp(
    String.raw`%${RUBY_VALUE}[qQwWiIrsx]?(?:${pair('(', ')')}|${pair('[', ']')}|${pair('{', '}')}|${pair('<', '>')}|(?<mark>[|!/"'])[^]*?(?<!\\)\k<mark>)`,
  ),
]
export const HEREDOC = /<<[~-]?(?:(?:"|'|`)([\w -]+)["'`]|([A-Za-z_]\w*))/g

const PHP_COMMENTS = [/(?:\/\/|#(?!\[)).*?(?=\?>|$)/, BLOCK]
const PHP_TAG = String.raw`<\?(?:php|PHP|=|\s)`
/** Text outside the tags is printed, as a string is. A fragment with neither tags nor markup is read as code. */
const PHP_TEXT = new RegExp(
  String.raw`(?:\?>|(?<![^])(?!${PHP_TAG})(?=\s*<|[^]*?${PHP_TAG}))[^]*?(?=${PHP_TAG}|(?![^]))`,
)
const PHP_HEREDOC = /<<<[ \t]*["']?(?<tag>\w+)["']?\n[^]*?^[ \t]*\k<tag>\b/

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
const RUBY = syntax(RUBY_COMMENTS, RUBY_STRINGS, HEREDOC)
/** A Blade template has code outside PHP's tags too. */
const BLADE = syntax(PHP_COMMENTS, [DOUBLE, SINGLE])

const SYNTAXES: readonly [extensions: string, syntax: Syntax][] = [
  ['ts mts cts', SCRIPT],
  ['js jsx mjs cjs tsx', syntax([WEB_SLASHES, BLOCK], SCRIPT_STRINGS, TEMPLATE_OR_ELEMENT)],
  [
    'vue svelte astro',
    { ...syntax([WEB_SLASHES, BLOCK, MARKUP], [DOUBLE, PROSE_SINGLE], TEMPLATE), holdsScripts: true },
  ],
  [
    'c h cc cpp cxx c++ hh hpp hxx h++ inl ipp tpp tcc cppm ixx cu cuh m mm proto',
    syntax([SLASHES, BLOCK], [CPP_RAW, DOUBLE, CHARACTER]),
  ],
  ['java', syntax([SLASHES, BLOCK], [TRIPLE_DOUBLE, DOUBLE, CHARACTER])],
  [
    'cs csx',
    syntax([SLASHES, BLOCK], [VERBATIM, RAW_TRIPLE, withHoles('', '{', '}', '(?<=\\$)'), DOUBLE, CHARACTER]),
  ],
  ['kt kts scala', syntax([SLASHES], [RAW_TRIPLE, withHoles('\\$'), DOUBLE, CHARACTER], NESTING_BLOCK)],
  [
    'swift',
    syntax([SLASHES], [SWIFT_RAW, TRIPLE_DOUBLE, withHoles('\\\\', '(', ')'), DOUBLE], NESTING_BLOCK),
  ],
  [
    'dart groovy gradle json jsonc json5',
    syntax([SLASHES, BLOCK], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE]),
  ],
  ['go', syntax([SLASHES, BLOCK], [DOUBLE, CHARACTER, /`[^`]*`/])],
  ['rs', syntax([SLASHES], [RUST_RAW, MULTILINE_DOUBLE, /'(?:[^'\\\n]|\\[^\n][^'\n]{0,8})'/], NESTING_BLOCK)],
  ['py pyi', syntax([HASH], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE], FORMAT_STRING)],
  ['toml ex exs', syntax([HASH], [TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE])],
  ['rb rbw rbi rake gemspec ru podspec jbuilder', RUBY],
  ['r pl pm ps1 sh bash zsh yml yaml', syntax([SPACED_HASH], [DOUBLE, WORD_SINGLE])],
  ['php phtml', syntax(PHP_COMMENTS, [PHP_TEXT, PHP_HEREDOC, MULTILINE_DOUBLE, MULTILINE_SINGLE])],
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
  if (path.endsWith('.blade.php')) return BLADE
  if (/(?:^|\/)(?:Gem|Rake|Pod|Fast)file$/.test(path)) return RUBY
  return BY_EXTENSION.get(path.slice(path.lastIndexOf('.') + 1).toLowerCase())
}
