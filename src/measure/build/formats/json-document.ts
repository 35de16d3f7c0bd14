import { isMapping, type Mapping } from '../../../mapping.js'
import { messageOf } from '../../../problem.js'
import type { Report } from './format.js'
import { refuseCrashIn } from './log.js'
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

export function stringOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined
}

/** Reads the one JSON document in a report, past the lines that a package manager prints round it. */
export function parseJson(report: Report, expected: string): unknown {
  try {
    return JSON.parse(report.text)
  } catch {
    return parseAmidNoise(report, expected)
  }
}

function parseAmidNoise(report: Report, expected: string): unknown {
  const text = report.text.trimStart()
  const start = text.search(OPENING)
  refuseCrashIn(report, start === -1 ? text : text.slice(0, start))
  if (start === -1) throw wrongFormat(report, expected)
  const end = endOfValue(text, start)
  if (end === -1) throw refusal(report, 'the JSON is cut short', FINISH_WRITING)
  const after = text.slice(end).trimStart()
  if (OPENING.test(after) || /^[,\]}]/.test(after)) {
    throw refusal(report, 'more JSON follows the first document', 'write one whole report to each file')
  }
  refuseCrashIn(report, after)
  try {
    return JSON.parse(text.slice(start, end))
  } catch (error) {
    throw refusal(
      report,
      `the JSON is broken (${quote(messageOf(error))})`,
      'keep other output out of the report',
    )
  }
}

function endOfValue(text: string, start: number): number {
  let depth = 0
  let inString = false
  for (let at = start; at < text.length; at++) {
    const character = text[at]
    if (character === '"') inString = !inString
    else if (inString) at += character === '\\' ? 1 : 0
    else if (character === '{' || character === '[') depth++
    else if ((character === '}' || character === ']') && --depth === 0) return at + 1
  }
  return -1
}
