import type { ReportFinding } from './format.js'
import { anyOf } from './log.js'

// What the lines between the findings say about the run.

const RAISE_CAP = "raise the tool's limit, since findings past it cannot be seen"

/** Each sign that the tool stopped early, with the mend. */
// prettier-ignore
export const STOPS: readonly (readonly [RegExp, string])[] = [
  [/^error: could not compile/, 'fix the errors first, and leave warnings as warnings (no -D warnings)'],
  [/only showing the first \d+ /, 'pass javac a higher -Xmaxwarns and -Xmaxerrs'],
  [/^level=info .* issues .* were hidden|^Diagnostics not shown: |diagnostics exceeds the limit|Result is limited to the first/, RAISE_CAP],
  [/: note: \(Skipping most remaining errors|too many errors emitted/, RAISE_CAP],
  [
    anyOf(
      /^\[ERROR\] COMPILATION ERROR|^\[ERROR\] Failed to execute goal .*Compilation failure|^\[INFO\] .* \.+ SKIPPED$/,
      /^> Task \S*:compile\w* FAILED|^> Compilation (?:failed|error)|^\[error\] .*Compilation failed|^Build FAILED\.$/,
      /^Build failed with \d+ error|^\W*\*\* [A-Z -]+ (?:FAILED|INTERRUPTED) \*\*|^The following build commands failed:/,
    ),
    'fix the errors first, and leave warnings as warnings, since nothing that depends on that code was compiled',
  ],
  [
    anyOf(
      /\(errors prevented further checking\)$/,
      /^(?:compilation terminated|ninja: build stopped: subcommand|ruff failed|vet: |There was a critical error)/,
      /^(?:[\w+.-]+ ?: )?(?:fatal )?error(?: [A-Z]+\d+)?: |^[\w+.-]+: internal compiler error/,
      /^(?:mypy: can't |There are no \.py\[i\] files|warning: No Python files found|No source files found)/,
      /^(?:level=error |level=warning .*Can't run linter|ERRO |Error: |An error occurred while |(?:PHP )?(?:Parse|Fatal) error: )/,
      /^g?make(?:\[\d+\])?: \*\*\* No (?:rule|targets)|^-: .*\(compile\)$|^0 files inspected/,
    ),
    'fix that first',
  ],
]

/** What a compiler says after the finding that stopped it. It is no second sign. */
export const AFTERMATH = /^compilation terminated\.$/

/** clang-tidy names the file that it could not compile. */
export const UNPROCESSED = /^Error while processing (.+)\.$/

/** A complaint about a whole file, in no shape that is known. javac's advice on -Xlint is none, nor is a logger's class. */
export const ABOUT_FILE =
  /^\W{0,3}(?:warn(?:ing)?|error)\W{1,3}\S+\.[a-z]\w*(?:$|:? (?!-- |.*(?:uses? |Recompile)))/i

/** A complaint with no place, in no shape that is known. rustc's count of its warnings is none. */
export const ABOUT_NOTHING = /^(?:(?:\S+ ?: )?(?:warning|WARNING)|e): (?!.*\b\d+ warnings?\b)/

/** ruff's words on its own settings and on a `noqa` that it cannot read, and Xcode's on a target with no App Intents. */
export const ASIDE = anyOf(
  /^warning: (?:[A-Z][a-z]+ .* (?:on|at) .*\.(?:pyi?|ipynb):\d|The (?:top-level linter|following rules?) |Selection `)/,
  /^warning: (?:Rule )?`.* (?:has been remapped|are incompatible|is deprecated and will)|^appintents\S* warning: /,
)

/** Lines that name a place only to say more about something else. */
export const MENTION = anyOf(
  /^\s*(?:In file included )?from |^\s*(?:--> |::: |[,╭][-─]\[)|^\s*inlined from |^\s*= (?:note|help)|^\s*(?:note|help): /,
  /^g?make(?:\[\d+\])?: |^level=(?:info|warning) |^[>$+] |^\s+at \S+\(|^Found \d+ errors? in /,
)

/** Whose closing summary counts a finding. */
export type Tool = 'mypy' | 'ruff' | 'golangci-lint' | 'other'

export function toolOf({ path, level, unlevelled, rule }: ReportFinding & { path: string }): Tool {
  if (path.endsWith('.go')) return 'golangci-lint'
  if (unlevelled) return rule === null ? 'other' : 'ruff'
  const isMypy =
    level === 'error' && /\.pyi?$/.test(path.slice(-4)) && !/^(?:[A-Z]|report[A-Z])/.test(rule ?? '')
  return isMypy ? 'mypy' : 'other'
}

/** Summaries that give the very number of one tool's findings. */
export const SUMMARIES: readonly (readonly [Tool, RegExp])[] = [
  ['mypy', /^Found (\d+) errors? in \d+ files?/],
  ['ruff', /^Found \d+ errors? \(\d+ fixed, (\d+) remaining\)/],
  ['ruff', /^Found (\d+) errors?\.?$/],
  ['golangci-lint', /^(\d+) issues?[:.]$/],
]

/** Summaries of tools that cannot be told by their lines. The log must list at least the sum of the groups. */
// prettier-ignore
export const LEAST = anyOf(
  /* ESLint, stylelint, oxlint */ /^\W{0,2}(\d+) problems?(?: \(|$)/,
  /* pyright */ /^(\d+) errors?, (\d+) warnings?, (\d+) (?:information|note)s?$/,
  /* RuboCop */ /^\d+ files? inspected, (\d+) offenses? detected/,
  /* javac, MSBuild */ /^(\d+) (?:warning|error)s?$|^ +(\d+) (?:Warning|Error)\(s\)$/,
  /* markdownlint, SwiftLint */ /^Summary: (\d+) error|^Done linting! Found (\d+) violation/,
)
