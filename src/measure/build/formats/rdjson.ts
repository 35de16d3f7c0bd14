import { isMapping, type Mapping } from '../../../support/mapping.js'
import { findingsReader, position, statedLevel } from './findings.js'
import type { Reader } from './format.js'
import { eachJsonObject, isJsonStream, itemsOf, objectOf, parseJson, stringOf } from './json-document.js'
import { quote, wrongFormat } from './refusal.js'
import { noticeUnreadFile } from './unread-files.js'

const EXPECTED = "reviewdog's rdjson or rdjsonl"

/** Protocol Buffers' JSON may give a severity by its number. */
const SEVERITIES = [undefined, 'ERROR', 'WARNING', 'INFO']

export const read: Reader = findingsReader((report, add, { exitCode }, remarks) => {
  const takeDiagnostic = (diagnostic: unknown, overall?: string): void => {
    const { message, location, severity, code } = objectOf(diagnostic)
    if (typeof message !== 'string' && typeof objectOf(location).path !== 'string')
      throw wrongFormat(report, EXPECTED, 'a diagnostic has neither "message" nor "location"')
    const { path, range } = objectOf(location)
    const { line, column } = objectOf(objectOf(range).start)
    const { level, unlevelled } = statedLevel(severityOf(severity) ?? overall)
    const finding = {
      path: stringOf(path) ?? null,
      line: position(line),
      column: position(column),
      rule: stringOf(objectOf(code).value) ?? null,
      level,
      unlevelled,
      message: stringOf(message) ?? '',
    }
    noticeUnreadFile(finding, remarks)
    add(finding)
  }
  const take = (object: Mapping): void => {
    if (!isResult(object)) takeDiagnostic(object)
    else
      for (const each of itemsOf(object.diagnostics) ?? []) takeDiagnostic(each, severityOf(object.severity))
  }
  // A clean run leaves nothing in the one-a-line form, but so does a crash before the other is written.
  if (report.text.trim() === '' && (exitCode === 0 || /\.(?:(?:rd)?jsonl|ndjson)$/.test(report.name))) return
  // A whole result on one long line is better read as a document.
  if (isJsonStream(report) && /[\n\r\0]/.test(report.text.trim())) {
    const other = eachJsonObject(report, take)
    if (other !== undefined) remarks.warn(`a line that is no JSON is not counted: ${quote(other)}.`)
    return
  }
  const document = parseJson(report, EXPECTED, 'diagnostics')
  if (!isMapping(document) || itemsOf(document))
    throw wrongFormat(report, EXPECTED, 'it has no "diagnostics"')
  take(document)
})

/** An empty list may be left out, or be null. */
function isResult(object: Mapping): boolean {
  const { diagnostics = null } = object
  const hasOnlyItsKeys = (): boolean =>
    Object.keys(object).every((key) => ['diagnostics', 'source', 'severity'].includes(key))
  return itemsOf(diagnostics) !== undefined || (diagnostics === null && hasOnlyItsKeys())
}

function severityOf(severity: unknown): string | undefined {
  if (typeof severity === 'number') return SEVERITIES[severity]
  return severity === 'UNKNOWN_SEVERITY' ? undefined : stringOf(severity)
}
