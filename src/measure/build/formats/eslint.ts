import { describe, findingsReader, isSelected, position } from './findings.js'
import type { Reader, ReportFinding } from './format.js'
import { isList, itemsOf, numberOf, objectOf, parseJson, stringOf } from './json-document.js'
import { quote, refusal, wrongFormat } from './refusal.js'

const EXPECTED = 'the output of "eslint --format json"'

export const read: Reader = findingsReader((report, add, options, remarks) => {
  const document = parseJson(report, EXPECTED, 'results')
  // The json-with-metadata formatter puts the same list under `results`.
  const files = itemsOf(document) ?? itemsOf(objectOf(document).results)
  if (!files) throw wrongFormat(report, EXPECTED, 'it is no list of files')
  for (const file of files) {
    const { filePath: path, messages, errorCount = 0, warningCount = 0 } = objectOf(file)
    if (typeof path !== 'string' || !isList(messages)) {
      throw wrongFormat(report, EXPECTED, 'an entry lacks "filePath" or "messages"')
    }
    const stated = numberOf(errorCount) + numberOf(warningCount)
    if (stated > messages.length && isSelected(path, report, options)) {
      const cause = `it counts ${stated} problems in ${quote(path)} but lists ${messages.length}`
      throw refusal(report, cause, 'pass the report on as ESLint wrote it')
    }
    for (const entry of messages) {
      const { line, column, ruleId, severity, message, fatal } = objectOf(entry)
      const finding: ReportFinding = {
        path,
        line: position(line),
        column: position(column),
        rule: stringOf(ruleId) ?? null,
        level: numberOf(severity) === 1 ? 'warning' : 'error',
        message: stringOf(message) ?? '',
      }
      if (fatal === true)
        remarks.gaveUp({ path, sign: describe(finding), mend: 'fix the file, or have ESLint ignore it' })
      add(finding)
    }
  }
})
