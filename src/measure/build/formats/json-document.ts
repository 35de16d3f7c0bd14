import { isMapping, type Mapping } from '../../../support/mapping.js'
import { messageOf, type Problem } from '../../../support/problem.js'
import { isBanner } from './clean-run.js'
import type { Report } from './format.js'
import { eachLine, refuseCrash, refuseCrashIn } from './log.js'
import { closingQuote, LongList, parseWithLongLists, TooLarge } from './long-lists.js'
import { FINISH_WRITING, quote, refusal, wrongFormat } from './refusal.js'

/** Narrow enough to pass over log lines such as `[info] …` and `[1/4] …`. */
const OPENING = /^(?:\{\s*(?:["}]|$(?![^]))|\[\s*(?:[[{\]"]|$(?![^])))/m

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value)
}

export function objectOf(value: unknown): Mapping {
  return isMapping(value) ? value : {}
}

export function listOf(value: unknown): readonly unknown[] {
  return isList(value) ? value : []
}

/** `Number` alone throws on an object whose `toString` is data. */
export function numberOf(value: unknown): number {
  return typeof value === 'object' && value !== null ? NaN : Number(value)
}

export function stringOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined
}

/** The items of a list that may be a long one. Undefined for anything else. */
export function itemsOf(value: unknown): Iterable<unknown> | undefined {
  return isList(value) || value instanceof LongList ? value : undefined
}

/**
 * Reads the one JSON document in a report, past the lines that a package manager prints round it. With `listKey`, the
 * lists under that key, and a document that is a list, must be read with `itemsOf`.
 */
export function parseJson(report: Report, expected: string, listKey?: string): unknown {
  const refuse = (text: string, error: unknown): Problem =>
    error instanceof TooLarge
      ? refusal(
          report,
          error.message,
          'split it into several files, or raise --max-old-space-size in NODE_OPTIONS',
        )
      : unparsed(report, text, error)
  const parse = (text: string): unknown => parseWithLongLists(text, listKey, (error) => refuse(text, error))
  try {
    return parse(report.text)
  } catch (error) {
    if (error instanceof TooLarge) throw refuse(report.text, error)
  }
  const text = amidNoise(report, expected)
  try {
    return parse(text)
  } catch (error) {
    throw refuse(text, error)
  }
}

/** The text of the document, or all from its start on where it never ends. */
function amidNoise(report: Report, expected: string): string {
  const text = report.text.trimStart()
  const start = text.search(OPENING)
  refuseCrashIn(report, start === -1 ? text : text.slice(0, start))
  if (start === -1) throw wrongFormat(report, expected)
  const end = endOfValue(text, start)
  if (end === -1) return text.slice(start).trimEnd()
  const after = text.slice(end).trimStart()
  if (OPENING.test(after) || /^[,\]}]/.test(after)) {
    throw refusal(report, 'more JSON follows the first document', 'write one whole report to each file')
  }
  refuseCrashIn(report, after)
  return text.slice(start, end)
}

/** Text that is sound as far as it goes is cut short. Any other is broken. */
function unparsed(report: Report, text: string, error: unknown, what = 'the JSON', isLast = true): Problem {
  const complaint = messageOf(error)
  const isAtEnd =
    complaint.includes('Unexpected end') || Number(/at position (\d+)/.exec(complaint)?.[1]) >= text.length
  if (isAtEnd && isLast) return refusal(report, `${what} is cut short`, FINISH_WRITING)
  return refusal(report, `${what} is broken (${quote(complaint)})`, 'keep other output out of the report')
}

/**
 * Visits each object of a report that has one a line, or ends each with a NUL.
 * Returns the first other line that is no banner.
 */
export function eachJsonObject(report: Report, visit: (object: Mapping) => void): string | undefined {
  const { text } = report
  let other: string | undefined
  const take = (record: string, number: number): void => {
    if (!/^\{\s*(?:["}]|$)/.test(record)) {
      refuseCrash(report, ` ${record}`)
      refuseCrash(report, record)
      if (record !== '' && !isBanner(record)) other ??= record
      return
    }
    let object: unknown
    try {
      object = JSON.parse(record)
    } catch (error) {
      throw unparsed(report, record, error, `the JSON of record ${number}`, text.trimEnd().endsWith(record))
    }
    visit(objectOf(object))
  }
  if (text.includes('\0')) text.split('\0').forEach((record, index) => take(record.trim(), index + 1))
  else eachLine(text, (line, number) => take(line.trimStart(), number))
  return other
}

/** Whether the first JSON in a report is an object that ends on its own line, as in a stream of them. */
export function isJsonStream({ text }: Report): boolean {
  const start = text.search(OPENING)
  if (text[start] !== '{') return false
  const end = endOfValue(text, start)
  return end !== -1 && !/[\n\r]/.test(text.slice(start, end))
}

function endOfValue(text: string, start: number): number {
  let depth = 0
  for (let at = start; at < text.length; at++) {
    const character = text[at]
    if (character === '"') at = closingQuote(text, at)
    else if (character === '{' || character === '[') depth++
    else if ((character === '}' || character === ']') && --depth === 0) return at + 1
  }
  return -1
}
