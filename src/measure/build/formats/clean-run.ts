import type { Problem } from '../../../support/problem.js'
import type { Remarks } from './findings.js'
import type { ReadOptions, Report } from './format.js'
import { anyOf, eachLine, namesPlace, SIGN_LENGTH, startsDocument } from './log.js'
import { withoutPrefix } from './prefixes.js'
import { quote, refusal, stoppedEarly, wrongFormat } from './refusal.js'

/** Lines that tools, and what runs them, print when nothing is wrong. */
// prettier-ignore
const BANNER = anyOf(
  /* package managers */ /^(?:[>$+] |yarn run |Done in |npm (?:warn|notice|WARN)|info |Scope: |\(node:\d+\)|\(Use `node |warning (?:\S*\/)?package\.json: )/,
  /* verdicts */ /^\W*(?:Success|All checks passed|No (?:issues|errors|problems|violations)|0 (?:issues|problems|errors)|0$|level=(?:info|warning))/,
  /\bFound 0 (?:errors|warnings and 0 errors|violations)|, 0 remaining\)|\.{3}Passed$|\bno offenses detected|^Summary: 0 error|Issues found: 0 /,
  /* pylint, RuboCop */ /^Your code has been rated at 10|^Inspecting \d+ files?$|^[-.=*]+$/,
  /* progress */ /^\s*(?:Finished|Checking|Checked|Compiling|Linting|Finding:|Linting:|Downloading|Downloaded|Updating|Locking|Blocking|Fresh|Running|Tasks:|go: downloading) /,
  /^\d+\/\d+ files checked|^ *\d+\/\d+ \[.*\] +\d+%$|^markdownlint-cli2 v|^(?:Starting audit\.\.\.|Audit done\.)$|^# [\w./[\]-]+$/,
  /* make, CMake, Ninja */ /^(?:g?make(?:\[\d+\])?: |ninja: |\[ *\d+(?:%|\/\d+)\] |-- [A-Z]| {2}[A-Z]{2,6} {2,}\S+$)/,
  /^(?:\S*(?:cc|[gc]\+\+|clang(?:\+\+)?)(?:-\d+)?|ar|ranlib|ld|rm|mkdir|cp|mv|ln|cd|libtool:) /,
  /* commands that make echoes */ /^(?:\S*\/)?(?:javac|go|cargo|cmake|python3?|mypy|ruff|flake8|pylint|npx|tsc|shellcheck|golangci-lint) [^:]*$/,
  /* formatters */ /^All done!|^\d+ files? (?:would be left unchanged|already formatted)|^All matched files use|\.{3}(?:\(no files to check\))?Skipped$/,
  /* Maven, javac, clang-tidy */ /^\[INFO\]|^Note: |^\d+ warnings? generated\.$|^Suppressed \d+ warnings|^Use -header-filter/,
  /* Maven */ /^\[WARNING\] (?:Using platform encoding|File encoding has not been set)/,
  /* Gradle */ /^(?:Consider enabling configuration cache|To honour the JVM settings|Problems report is available at: )/,
  /* MSBuild, ktlint */ /^ +[\w.-]+ -> .+\.(?:dll|exe)$|^INFO \S+ -- /,
  /* xcodebuild */ /^ {4}(?:\/Applications\/|\/usr\/bin\/|builtin-|cd |export |write-file )|^\w+ [^:]* \(in target '/,
  /* tsc */ /^\[?\d+:\d\d:\d\d(?:\s[AP]M)?(?:\]| -) (?:Project|Building|Starting|Updating|File change)|^ +\* \S+\.json$/,
  /: (?:note|[A-Z]\w+Warning): /,
)

/** A build tool says much that no list could hold, and then this. */
const BUILT = anyOf(
  /^(?:\[INFO\] )?BUILD SUCCESS|^[Bb]uild succeeded|^\s*Tasks: +(\d+) successful, \1 total|Successfully ran target/,
  /^\*\* (?!CLEAN)[A-Z -]+ SUCCEEDED \*\*|^(?:▸ )?Build (?:Succeeded|complete!)/,
)

/** It may start like a banner. */
const FAILED = /^g?make(?:\[\d+\])?: \*\*\*|\bBUILD FAIL|^> Task .* FAILED$/

/** A command names files and has flags such as `-Werror`, and is no complaint for that. */
const COMMAND = /^[a-z./][\w./+-]*(?: [\w./-]+)? --?[A-Za-z]/

const OTHER_FORMAT =
  /^(?:SF:|mode: (?:set|count|atomic)$|::(?:error|warning) )|\b[1-9]\d* (?:problem|error)s?\b/

/** Words and signs of trouble, and a line that starts or ends with a file's name. */
const ALARM = anyOf(
  /(?<!\b(?:0|[Nn]o|without) )\b(?:[Ww]arn(?:ings?)?|WARN(?:ING)?|[Ee]rrors?|ERROR|[Ff]ail(?:ed|ures?)?|FAIL(?:ED)?|[Ii]ssues?|[Pp]roblems?|[Vv]iolations?)\b/,
  /[✖✗×⚠]|^(?:diff |@@ )/,
)
/** Milder words, which "no" or 0 anywhere before them takes back. */
const COMPLAINT =
  /^(?!.*\b(?:no|0|nothing)\b).*\b(?:found|detected|needs?|would|missing|unused|deprecated|invalid|unknown|cannot|unable|not)\b/i
const NAMES_FILE = /^\s*\S*\w\.[A-Za-z]\w{0,5}(?:[:\s]|$)|\w\.[A-Za-z]\w{0,5}$/

export function isBanner(line: string): boolean {
  const start = line.slice(0, SIGN_LENGTH)
  const own = withoutPrefix(start)
  return own === '' || BANNER.test(start) || BANNER.test(own)
}

/**
 * Text with no finding in it is a clean run when all its lines are known. Other lines pass, with a warning,
 * only when the command or its build tool says that it succeeded.
 */
export function requireCleanRun(
  report: Report,
  expected: string,
  { exitCode }: ReadOptions,
  remarks: Remarks,
  isKnown: (line: string) => boolean = () => false,
): void {
  const seen: { built: boolean; unknown?: [number, string]; alarming?: [number, string] } = { built: false }
  let explained = false
  eachLine(report.text, (whole, number) => {
    const line = whole.slice(0, SIGN_LENGTH)
    // What is indented under a warning belongs to it, such as the line that Python warns about.
    explained =
      (explained && /^\s/.test(line)) || /: [A-Z]\w+Warning: /.test(line) || isKnown(withoutPrefix(line))
    if (BUILT.test(withoutPrefix(line))) seen.built = true
    else if (FAILED.test(line))
      throw stoppedEarly(report, line, 'it lists no finding, so run it by hand to see why')
    else if (explained || isBanner(line)) return
    else if (startsDocument(line)) throw wrongFormat(report, expected, `line ${number} is ${quote(line)}`)
    else if (OTHER_FORMAT.test(line) || namesPlace(line)) throw unknownLine(report, expected, number, line)
    else if (COMMAND.test(line) && !/^(?:warn|error|fail)/.test(line)) seen.unknown ??= [number, line]
    else if (ALARM.test(line) || COMPLAINT.test(line) || (NAMES_FILE.test(line) && !line.endsWith('.d.ts')))
      seen.alarming ??= [number, line]
    else seen.unknown ??= [number, line]
  })
  const { built, alarming, unknown } = seen
  const doubted = alarming ?? (built ? undefined : unknown)
  if (!doubted) return
  if (!built && (alarming || exitCode !== 0)) throw unknownLine(report, expected, ...doubted)
  remarks.warn(
    `it lists no finding, but line ${doubted[0]} is not understood: ${quote(doubted[1])}. If that is one, ${describeIt(doubted[1])}.`,
  )
}

export function unknownLine(report: Report, expected: string, number: number, line: string): Problem {
  const cause = `this is not ${expected} (line ${number} is ${quote(line)})`
  return refusal(report, cause, `choose another output of the tool, or ${describeIt(line)}`)
}

export function describeIt(line: string): string {
  return `describe its findings with "format: lines" and a "capture", starting from '${captureFor(line)}'`
}

/** An expression that matches the line, with a group for each part that can be guessed. */
export function captureFor(whole: string): string {
  const line = whole.slice(0, SIGN_LENGTH).trim()
  const file = /[\w./\\@-]*\w\.[A-Za-z]\w{0,11}\b(?![/.]\w)/.exec(line)
  if (!file) return `^\\s*${outline(/^\S{0,30}/.exec(line)?.[0] ?? '')}(?<message>.*)`
  const before = line.slice(0, file.index)
  const [, toLine, toColumn] =
    /^(\D{1,12})\d+(?:(\D{1,12})\d+)?/.exec(line.slice(file.index + file[0].length)) ?? []
  const place = [
    String.raw`(?<path>[\w./\\@-]+\.\w+)`,
    toLine === undefined ? '' : `${outline(toLine)}(?<line>\\d+)`,
    toColumn === undefined ? '' : `${outline(toColumn)}(?<column>\\d+)`,
  ].join('')
  return /\S\s+\S+\s+\S/.test(before)
    ? `^(?<message>.*?)${place}`
    : `^\\s*${outline(before)}${place}(?<message>.*)`
}

/** The text as an expression that fits in single quotes, with any number for each of its numbers. */
function outline(text: string): string {
  return text
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/\d+/g, '\\d+')
    .replace(/\s+/g, '\\s+')
    .replace(/[^ -&(-~]/g, '.')
}
