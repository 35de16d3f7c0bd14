// How tools spell a finding on one line. To teach `gnu` a tool, add a row here and a line of its output to the tests.
// In each table the first row that matches is taken, and what it matched is cut from the line.
// A row starts with the version of the reader that first had it, so that values which older versions stored can be
// adjusted. A row that only reads what was refused before may take the current version.

export interface Shape {
  /** Its named groups are `path`, `line`, `column`, `level`, `rule` and `alias`, a second name of the rule. */
  expression: RegExp
  /** It ends the line, where the others start it. */
  trails: boolean
  /** It holds only for these files. */
  files?: RegExp
  since: number
  /** Older versions did not take this for a place at all, so a command that printed only such lines could pass as clean. */
  overlooked?: boolean
}

const GROUPS: Readonly<Record<string, string>> = {
  PATH: String.raw`(?<path>(?:file:/*)?(?:/?[A-Za-z]:(?=[\\/]))?[^\s:"][^:"]{0,400}?)`,
  // Where little else marks a place, only an absolute path may hold a space.
  WORD: String.raw`(?<path>(?:file:/*)?(?:(?:/?[A-Za-z]:[\\/]|/)[^:"]{0,400}?|[^\s:"]{1,400}?))`,
  LINE: String.raw`(?<line>\d+)`,
  COLUMN: String.raw`(?<column>\d+)`,
  LEVEL: `(?<level>${['error', 'warning', 'warn', 'note', 'notice', 'info', 'information', 'hint', 'help', 'remark', 'style', 'suggestion', 'performance', 'portability', 'fatal'].flatMap(spellings).join('|')})`,
  SEVERITY: `(?<level>${['error', 'warning', 'note', 'help', 'info', 'remark', 'style'].flatMap(spellings).join('|')})`,
  CODE: String.raw`(?<rule>[A-Z]{1,8}\d{1,5})`,
  NAME: String.raw`(?<rule>(?!https?:)[A-Za-z@#-][\w@#+=,./:-]*)`,
}

function spellings(word: string): string[] {
  return [word, word.toUpperCase(), word.charAt(0).toUpperCase() + word.slice(1)]
}

/** A row is a regular expression in which the capital words of `GROUPS` stand for their groups. */
function shape(since: number, { source }: RegExp, files?: RegExp): Shape {
  const expression = new RegExp(
    source.replace(/PATH|WORD|LINE|COLUMN|LEVEL|SEVERITY|CODE|NAME/g, (word) => GROUPS[word] ?? word),
  )
  return { expression, trails: !source.startsWith('^'), files, since }
}

function overlooked(row: Shape): Shape {
  return { ...row, overlooked: true }
}

/** What may come before the place. */
// prettier-ignore
export const OPENINGS: readonly Shape[] = [
  /* Maven, sbt, Azure */ shape(2, /^(?:##)?\[LEVEL\] *(?:-- )?/),
  /* kotlinc */ shape(2, /^(?<level>[ew]): /),
  /* dart, Bazel */ shape(2, /^LEVEL(?::| -| •) +(?:[\w-]+@[\d.]+: )?/),
  /* a list */ shape(2, /^[-*•] /),
  /* pnpm, any program's name */ shape(2, /^(?:[\w./@-]+ (?=[a-z]))?[\w@/+-]+(?::[a-z][\w-]*)*: +(?=\S+\.\w+[:(]\[?\d)/),
  /* hadolint */ shape(2, /^hadolint:/),
]

// prettier-ignore
export const PLACES: readonly Shape[] = [
  /* PHPStan, in a trait */ shape(3, /^PATH \(in context of [^()]{1,400}\):LINE: ?/),
  /* the same, on GitHub */ shape(3, /^::LEVEL file=PATH \(in context of [^()]{1,400}\),line=LINE,col=\d+::/),
  /* Sphinx, where it knows no line of the file */ shape(3, /^PATH:(?:None|docstring of [^\s:]+(?::\d*)?)?: (?=[A-Z]+: )/),
  /* a.c:1:2: */ shape(1, /^PATH:LINE(?:[:.]COLUMN)?(?::\d+:\d+)?:(?: (?!\s)|$)/),
  /* a.c:1.2-5:, and cpplint's two spaces */ shape(2, /^PATH:LINE(?:[:.]COLUMN)?(?::\d+:\d+|-\d+(?:[:.]\d+)?)?:(?: |$)/),
  /* a.ipynb:cell 3:1:2: */ shape(1, /^PATH:cell \d+(?::\d+)*: /),
  /* A.java:[1,2] */ overlooked(shape(2, /^PATH:\[LINE(?:,(?:COLUMN|-1))?\]:? */)),
  /* a.cs(1,2): */ shape(2, /^PATH ?\(LINE(?:, ?COLUMN)?(?:[,-]\d+)*\) ?: */),
  /* a.kt: (1, 2): */ overlooked(shape(2, /^PATH: \(LINE, COLUMN\):? /)),
  /* a.js: line 1, col 2, */ overlooked(shape(2, /^PATH: line LINE, col COLUMN, /)),
  /* [a.c:1]: */ overlooked(shape(2, /^\[PATH:LINE(?::COLUMN)?\](?: -> \[[^\]]*\])*:? /)),
  /* a.md:1:2 text, a.php:1:text */ shape(2, /^WORD:LINE(?::COLUMN)?(?::(?!\d+(?:[:\s]|$))\s*|\s+(?:- )?|$)/),
  /* a.d(1,2) text, a.ts[1, 2]: */ shape(2, /^WORD[([]LINE, ?COLUMN[)\]]:? +/),
  /* GitHub's annotations */ shape(2, /^::LEVEL (?=(?:[^:]*,)?file=(?<path>[^,:]+))(?=(?:[^:]*,)?line=LINE|)(?=(?:[^:]*,)?col=COLUMN|)(?=(?:[^:]*,)?title=(?:\w+ \()?(?<rule>[\w@/.-]+(?:\((?<alias>[\w/-]+)\))?)|).*?::(?:\d+:\d+ )?/),
  /* Biome, on a whole file */ overlooked(shape(2, /^WORD (?<rule>format|parse|organizeImports|assist\S*) +(?=(?:FIXABLE +)?━)/)),
  /* a.py: error: */ shape(1, /^PATH ?: (?=\S)/),
]

/** Warnings about the build as a whole. What else says "warning" may be about the machine, and must fail no change. */
// prettier-ignore
export const PLACELESS: readonly Shape[] = [
  /* kotlinc */ overlooked(shape(3, /^(?<level>w): /)),
  /* MSBuild and its tools */ overlooked(shape(3, /^(?:[\w.-]+ ?: (?:Command line )?)?(?<level>warning) (?:(?<rule>[A-Z]\w+) ?)?: /)),
  /* javac, clang, Xcode */ overlooked(shape(3, /^(?<level>warning): (?=\[[a-z-]+\] |.* \[-W\S+\]$|.* \(in target ')/)),
  /* compilers and linkers */ shape(3, /^(?:(?:\S*[/-])?(?:cc1\w*|g?cc|[gc]\+\+|clang(?:\+\+)?|f951|lto1|lto-wrapper|l?ld|ranlib|libtool)(?:-\d+)?|<command.line>): (?<level>warning): /),
  /* Sphinx. After this word, pip and Java go on with a capital */ shape(3, /^(?<level>WARNING): (?=[a-z]|.* \[[a-z_]+\.[\w.]+\]$)/),
]

/** The place of a finding that stands under its file's name, as ESLint, stylelint and yamllint print by default. */
export const UNDER_HEADING = shape(2, /^LINE:COLUMN\s+(?<level>error|warning|[✖×⚠‼ℹ])\s+/)

// prettier-ignore
export const LEVELS: readonly Shape[] = [
  /* gcc, rustc */ shape(1, /^SEVERITY(?:\[(?<rule>[^\]\s]+)\])?:(?: +|$)/),
  /* Cppcheck, and other words */ shape(2, /^LEVEL(?:\[(?<rule>[^\]\s]+)\])?:(?: +|$)/),
  /* MSBuild, tsc */ shape(2, /^(?:fatal )?LEVEL (?:(?:: )?(?<rule>[A-Za-z]*\d+) ?)?: */),
  /* gcc, clang */ shape(2, /^(?<level>[Ff]atal) [Ee]rror: /),
  /* hadolint */ shape(2, /^CODE LEVEL: /),
  /* pylint */ shape(2, /^(?=(?<level>[CRWEFI])\d{4}: )/),
  /* pylint -f parseable */ shape(2, /^\[(?<rule>(?<level>[CRWEFI])\d{4})\((?<alias>[\w-]+)\)[^\]]*\] /),
  /* RuboCop */ shape(2, /^(?<level>[CRWEFI]): (?:\[(?:Correct\w+|Todo)\] )?/),
  /* haml-lint, slim-lint */ shape(2, /^\[(?<level>[EW])\] /),
  /* oxlint */ shape(2, /^(?<level>[!x×⚠]) (?:(?<rule>[\w-]+\((?<alias>[\w/-]+)\)): |(?=[A-Z][a-z]))/),
  /* yamllint, Cppcheck */ shape(2, /^[[(]LEVEL[\])]:? /),
  /* PHP_CodeSniffer, markdownlint */ shape(2, /^LEVEL (?:- |(?=MD\d))/),
  /* ESLint, oxlint, stylelint */ shape(2, / \[LEVEL(?:\/(?<rule>[^\]\s(]+(?:\((?<alias>[^)]+)\))?))?\]$/),
]

/** Where the message starts with something like a code, these still win. */
// prettier-ignore
export const CERTAIN_RULES: readonly Shape[] = [
  /* golangci-lint, staticcheck */ shape(1, / \((?<rule>[\w-]+)\)$/, /\.go$/),
  /* gcc, clang, mypy */ shape(1, /(?: (?=\[-W)| {2})\[NAME\]$/),
]

// prettier-ignore
export const RULES: readonly Shape[] = [
  /* pylint */ shape(2, /^(?<rule>[CRWEFI]\d{4}): (?=.*\((?<alias>[a-z][a-z\d-]*)\)$)/),
  /* markdownlint */ shape(2, /^CODE\/(?<alias>[\w-]+)\S* /),
  /* flake8, ruff */ shape(1, /^(?<rule>[A-Z]{1,8}\d{1,5}|invalid-syntax):? (?:\[\*\] )?/),
  /* ruff --preview */ shape(1, /^(?<rule>[a-z][a-z\d-]*): (?:\[\*\] )?/, /\.(?:pyi?|ipynb)$/),
  /* RuboCop, Biome */ shape(2, /^(?<rule>[A-Z]\w+(?:\/[A-Z]\w+)+(?=:)|(?:lint|assist|suppressions)\/[\w/]+|parse(?= +━)):? +/),
  /* javac, luacheck */ shape(2, /^(?:\[|\((?=[EW]\d{3}\)))NAME[\])] /),
  /* Checkstyle in Maven, PMD, Psalm, haml-lint */ shape(2, /^(?:\(\w+\) )?(?<rule>[A-Z][a-z]+(?:[A-Z][a-z\d]*)+):\s/, /\.(?:java|php|haml|slim)$/),
  /* Vale */ shape(2, /^(?<rule>[\w-]+\.[A-Z]\w+):(?=\S)/),
  /* cpplint */ shape(2, / \[NAME\] \[\d\]$/),
  /* PHPStan */ shape(2, / \[identifier=NAME\]$/),
  /* clang-tidy, with warnings as errors */ shape(2, / \[NAME,-warnings-as-errors\]$/),
  /* clang-tidy, ShellCheck */ shape(1, / \[NAME\]$/),
  /* yamllint, stylelint, pyright, SwiftLint */ shape(2, /(?<! word) \(NAME\)$/),
  /* dart */ shape(2, / - (?<rule>[a-z_]+)$/, /\.dart$/),
]

/** Under a heading, the rule is the last column. */
export const LAST_COLUMN = shape(2, /\s{2}\(?NAME\)?$/)
