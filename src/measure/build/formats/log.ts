import type { Report } from './format.js'
import { FINISH_WRITING, quote, refusal, stoppedEarly, wrongFormat } from './refusal.js'

/** Signs are looked for this far into a line, which keeps every expression cheap on a huge one. */
export const SIGN_LENGTH = 500

export function anyOf(...expressions: RegExp[]): RegExp {
  return new RegExp(expressions.map(({ source }) => source).join('|'))
}

const CRASH = anyOf(
  /^(?:Traceback \(most recent call last\)|Fatal Python error|Exception in thread |Unhandled exception)/,
  /^(?:panic: |goroutine \d+ \[|thread '[^']*'(?: \(\d+\))? panicked)/,
  /^(?:FATAL ERROR: |<--- Last few GCs|Oops! Something went wrong)/,
  /^\s+at \S.*:\d+:\d+\)?$/,
  /^(?:\S+: line \d+: +\d+ )?(?:Segmentation fault|Killed|Aborted|Terminated)(?:$|: \d| \(core| {2})/,
  /^(?:\S*sh|\S+\.sh): .*(?:not found|No such file or directory|Permission denied)/,
  /^\S+ is not recognized as an internal/,
  /^\S*python[\d.]*(?:\.exe)?: No module named/,
  /^npm (?:ERR!|error) (?:Missing script|code E[A-Z\d]+$|could not determine executable|npx canceled|signal )/,
  /KtlintCommandLine -- No files matched/,
  /^error Command (?:"[^"]*" not found|failed with signal)/,
)

const DOCUMENT = anyOf(
  /^\s*(?:\{\s*(?:"[^"]*"\s*:|\}?$)|\[\s*(?:\{\s*(?:"|$)|\]?$))/,
  /^\s*<(?:\?xml|!DOCTYPE|(?:html|checkstyle|testsuites?|coverage|report)[\s>])/,
)

/** A place in a file, spelled in any way and anywhere in a line. A host's port and a version are none. */
const ANY_PLACE = anyOf(
  /\.(?!(?:com|org|net|io|dev|local):)[A-Za-z]\w{0,11}(?::\[?\d+(?![\d.]*\.\d+\.\d)|[([]\d+(?:[,:] ?\d+)*[)\]])/,
  /\.[A-Za-z]\w{0,11}["']?[,:]? \(?(?:on |at )?[Ll]ine:? \d/,
  /\.[A-Za-z]\w{0,11}(?::? \(\d+(?:, ?\d+)?\)[: ]|",\d)|\w\(\d+,\d+\) ?: /,
  /^\s*(?:\d+:\d+|[CRWEF]: *\d+: *\d+:|Line \d+:?|\d+ +\| (?:ERROR|WARNING))\s/,
)

export function namesPlace(line: string): boolean {
  return ANY_PLACE.test(line.slice(0, SIGN_LENGTH))
}

/** A lone CR ends a line too: progress meters write them. */
export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
}

/** Calls `visit` with each line, less trailing white space, and the line after it. */
export function eachLine(text: string, visit: (line: string, number: number, next: string) => void): void {
  const source = withLineFeeds(text)
  let line: string | undefined
  let number = 0
  for (let start = 0; start < source.length;) {
    const found = source.indexOf('\n', start)
    const end = found === -1 ? source.length : found
    const next = source.slice(start, end).trimEnd()
    if (line !== undefined) visit(line, ++number, next)
    line = next
    start = end + 1
  }
  if (line !== undefined) visit(line, number + 1, '')
}

export function refuseCrash(report: Report, line: string): void {
  if (CRASH.test(line.slice(0, SIGN_LENGTH))) throw stoppedEarly(report, line, 'run it by hand to see why')
}

/** Checks what a package manager or a shell printed round a document. */
export function refuseCrashIn(report: Report, noise: string): void {
  eachLine(noise, (line) => refuseCrash(report, line))
}

export function startsDocument(line: string): boolean {
  return DOCUMENT.test(line.slice(0, SIGN_LENGTH).trimStart())
}

export function refuseBinary(report: Report, expected: string): void {
  if (report.text.includes('\0')) throw wrongFormat(report, expected, 'it is binary')
}

/** Plain text has no end mark, but a cut in the middle of a finding's location shows. */
export function refuseCutLine(report: Report): void {
  const last = report.text.slice(report.text.lastIndexOf('\n') + 1)
  const cut = /^\S+\.[A-Za-z]\w*(?:\([\d,]*\)?|:[\d:]*):?(?: -)?(?: (?:e|er|err|erro|error)?(?: T?S?\d*)?)?$/
  if (last.length < SIGN_LENGTH && cut.test(last)) {
    throw refusal(report, `the report is cut short at ${quote(last)}`, FINISH_WRITING)
  }
}
