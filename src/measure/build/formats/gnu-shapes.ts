// How tools spell a finding on one line. To teach `gnu` a tool, add a row here and a line of its output to the tests.
// In each table the first row that matches is taken, and what it matched is cut from the line.

export interface Shape {
  /** Its named groups are `path`, `line`, `column`, `level`, `rule` and `alias`, a second name of the rule. */
  expression: RegExp
  /** It ends the line, where the others start it. */
  trails: boolean
  /** It holds only for these files. */
  files?: RegExp
}

const GROUPS: Readonly<Record<string, string>> = {
  PATH: String.raw`(?<path>(?:file:/*)?(?:/?[A-Za-z]:(?=[\\/]))?[^\s:"][^:"]{0,400}?)`,
  // Where little else marks a place, only an absolute path may hold a space.
  WORD: String.raw`(?<path>(?:file:/*)?(?:(?:/?[A-Za-z]:[\\/]|/)[^:"]{0,400}?|[^\s:"]{1,400}?))`,
  LINE: String.raw`(?<line>\d+)`,
  COLUMN: String.raw`(?<column>\d+)`,
  LEVEL: `(?<level>${['error', 'warning', 'warn', 'note', 'notice', 'info', 'information', 'hint', 'help', 'remark', 'style', 'suggestion', 'performance', 'portability', 'fatal'].flatMap(spellings).join('|')})`,
  CODE: String.raw`(?<rule>[A-Z]{1,8}\d{1,5})`,
  NAME: String.raw`(?<rule>(?!https?:)[A-Za-z@#-][\w@#+=,./:-]*)`,
}

function spellings(word: string): string[] {
  return [word, word.toUpperCase(), word.charAt(0).toUpperCase() + word.slice(1)]
}

/** A row is a regular expression in which the capital words of `GROUPS` stand for their groups. */
function shape({ source }: RegExp, files?: RegExp): Shape {
  const expression = new RegExp(
    source.replace(/PATH|WORD|LINE|COLUMN|LEVEL|CODE|NAME/g, (word) => GROUPS[word] ?? word),
  )
  return { expression, trails: !source.startsWith('^'), files }
}

/** What may come before the place. */
// prettier-ignore
export const OPENINGS: readonly Shape[] = [
  /* Maven, sbt, Azure */ shape(/^(?:##)?\[LEVEL\] *(?:-- )?/),
  /* kotlinc */ shape(/^(?<level>[ew]): /),
  /* dart, Bazel */ shape(/^LEVEL(?::| -| •) +(?:[\w-]+@[\d.]+: )?/),
  /* a list */ shape(/^[-*•] /),
  /* pnpm, any program's name */ shape(/^(?:[\w./@-]+ (?=[a-z]))?[\w@/+-]+(?::[a-z][\w-]*)*: +(?=\S+\.\w+[:(]\[?\d)/),
  /* hadolint */ shape(/^hadolint:/),
]

// prettier-ignore
export const PLACES: readonly Shape[] = [
  /* a.c:1:2: */ shape(/^PATH:LINE(?:[:.]COLUMN)?(?::\d+:\d+|-\d+(?:[:.]\d+)?)?:(?: |$)/),
  /* a.ipynb:cell 3:1:2: */ shape(/^PATH:cell \d+(?::\d+)*: /),
  /* A.java:[1,2] */ shape(/^PATH:\[LINE(?:,(?:COLUMN|-1))?\]:? */),
  /* a.cs(1,2): */ shape(/^PATH ?\(LINE(?:, ?COLUMN)?(?:[,-]\d+)*\) ?: */),
  /* a.kt: (1, 2): */ shape(/^PATH: \(LINE, COLUMN\):? /),
  /* a.js: line 1, col 2, */ shape(/^PATH: line LINE, col COLUMN, /),
  /* [a.c:1]: */ shape(/^\[PATH:LINE(?::COLUMN)?\](?: -> \[[^\]]*\])*:? /),
  /* a.md:1:2 text, a.php:1:text */ shape(/^WORD:LINE(?::COLUMN)?(?::(?!\d+(?:[:\s]|$))\s*|\s+(?:- )?|$)/),
  /* a.d(1,2) text, a.ts[1, 2]: */ shape(/^WORD[([]LINE, ?COLUMN[)\]]:? +/),
  /* GitHub's annotations */ shape(/^::LEVEL (?=(?:[^:]*,)?file=(?<path>[^,:]+))(?=(?:[^:]*,)?line=LINE|)(?=(?:[^:]*,)?col=COLUMN|)(?=(?:[^:]*,)?title=(?:\w+ \()?(?<rule>[\w@/.-]+(?:\((?<alias>[\w/-]+)\))?)|).*?::(?:\d+:\d+ )?/),
  /* Biome, on a whole file */ shape(/^WORD (?<rule>format|parse|organizeImports|assist\S*) +(?=(?:FIXABLE +)?━)/),
  /* a.py: error: */ shape(/^PATH ?: (?=\S)/),
]

/** The place of a finding that stands under its file's name, as ESLint, stylelint and yamllint print by default. */
export const UNDER_HEADING = shape(/^LINE:COLUMN\s+(?<level>error|warning|[✖×⚠‼ℹ])\s+/)

// prettier-ignore
export const LEVELS: readonly Shape[] = [
  /* gcc, rustc */ shape(/^LEVEL(?:\[(?<rule>[^\]\s]+)\])?:(?: +|$)/),
  /* MSBuild, tsc */ shape(/^(?:fatal )?LEVEL (?:(?:: )?(?<rule>[A-Za-z]*\d+) ?)?: */),
  /* gcc, clang */ shape(/^(?<level>[Ff]atal) [Ee]rror: /),
  /* hadolint */ shape(/^CODE LEVEL: /),
  /* pylint */ shape(/^(?=(?<level>[CRWEFI])\d{4}: )/),
  /* pylint -f parseable */ shape(/^\[(?<rule>(?<level>[CRWEFI])\d{4})\((?<alias>[\w-]+)\)[^\]]*\] /),
  /* RuboCop */ shape(/^(?<level>[CRWEFI]): (?:\[(?:Correct\w+|Todo)\] )?/),
  /* haml-lint, slim-lint */ shape(/^\[(?<level>[EW])\] /),
  /* oxlint */ shape(/^(?<level>[!x×⚠]) (?:(?<rule>[\w-]+\((?<alias>[\w/-]+)\)): |(?=[A-Z][a-z]))/),
  /* yamllint, Cppcheck */ shape(/^[[(]LEVEL[\])]:? /),
  /* PHP_CodeSniffer, markdownlint */ shape(/^LEVEL (?:- |(?=MD\d))/),
  /* ESLint, oxlint, stylelint */ shape(/ \[LEVEL(?:\/(?<rule>[^\]\s(]+(?:\((?<alias>[^)]+)\))?))?\]$/),
]

/** Where the message starts with something like a code, these still win. */
// prettier-ignore
export const CERTAIN_RULES: readonly Shape[] = [
  /* golangci-lint, staticcheck */ shape(/ \((?<rule>[\w-]+)\)$/, /\.go$/),
  /* gcc, clang, mypy */ shape(/(?: (?=\[-W)| {2})\[NAME\]$/),
]

// prettier-ignore
export const RULES: readonly Shape[] = [
  /* pylint */ shape(/^(?<rule>[CRWEFI]\d{4}): (?=.*\((?<alias>[a-z][a-z\d-]*)\)$)/),
  /* markdownlint */ shape(/^CODE\/(?<alias>[\w-]+)\S* /),
  /* flake8, ruff */ shape(/^(?<rule>[A-Z]{1,8}\d{1,5}|invalid-syntax):? (?:\[\*\] )?/),
  /* ruff --preview */ shape(/^(?<rule>[a-z][a-z\d-]*): (?:\[\*\] )?/, /\.(?:pyi?|ipynb)$/),
  /* RuboCop, Biome */ shape(/^(?<rule>[A-Z]\w+(?:\/[A-Z]\w+)+(?=:)|(?:lint|assist|suppressions)\/[\w/]+|parse(?= +━)):? +/),
  /* javac, luacheck */ shape(/^(?:\[|\((?=[EW]\d{3}\)))NAME[\])] /),
  /* Checkstyle in Maven, PMD, Psalm, haml-lint */ shape(/^(?:\(\w+\) )?(?<rule>[A-Z][a-z]+(?:[A-Z][a-z\d]*)+):\s/, /\.(?:java|php|haml|slim)$/),
  /* Vale */ shape(/^(?<rule>[\w-]+\.[A-Z]\w+):(?=\S)/),
  /* cpplint */ shape(/ \[NAME\] \[\d\]$/),
  /* clang-tidy, ShellCheck, PHPStan */ shape(/ \[(?:identifier=)?NAME\]$/),
  /* yamllint, stylelint, pyright, SwiftLint */ shape(/(?<! word) \(NAME\)$/),
  /* dart */ shape(/ - (?<rule>[a-z_]+)$/, /\.dart$/),
]

/** Under a heading, the rule is the last column. */
export const LAST_COLUMN = shape(/\s{2}\(?NAME\)?$/)
