import { findingsReader, position, statedLevel } from './findings.js'
import type { Reader } from './format.js'
import { eachJsonObject, isJsonStream, itemsOf, objectOf, parseJson, stringOf } from './json-document.js'
import { quote, wrongFormat } from './refusal.js'
import { noticeUnreadFile } from './unread-files.js'

const EXPECTED = 'a Code Climate or GitLab Code Quality report'

/** GitLab takes a list of issues. A Code Climate engine prints them one by one, each ended by a NUL. */
export const read: Reader = findingsReader((report, add, _options, remarks) => {
  const take = (entry: unknown): void => {
    const { type, description, check_name: rule, severity, location } = objectOf(entry)
    if (type === 'measurement') return
    const { path, lines, positions } = objectOf(location)
    if (typeof description !== 'string' || location === undefined)
      throw wrongFormat(report, EXPECTED, 'an entry lacks "description" or "location"')
    const begin = objectOf(objectOf(positions).begin)
    const { level, unlevelled } = statedLevel(stringOf(severity))
    const finding = {
      path: stringOf(path) ?? null,
      line: position(objectOf(lines).begin ?? begin.line),
      column: position(begin.column),
      rule: stringOf(rule) ?? null,
      blankRule: rule === '',
      level,
      unlevelled,
      message: description,
    }
    noticeUnreadFile(finding, remarks)
    add(finding)
  }
  if (report.text.includes('}\0') || report.text.includes('\n\0') || isJsonStream(report)) {
    const other = eachJsonObject(report, take)
    if (other !== undefined) throw wrongFormat(report, EXPECTED, `${quote(other)} is no issue`)
    return
  }
  const issues = itemsOf(parseJson(report, EXPECTED, 'issues'))
  if (!issues) throw wrongFormat(report, EXPECTED, 'it is no list of issues')
  for (const issue of issues) take(issue)
})
