import { keysOf } from '../../../support/collections.js'
import type { Mapping } from '../../../support/mapping.js'
import { plural } from '../../../support/plain.js'
import { findingsReader, levelOf, position } from './findings.js'
import type { Level, Reader, Report } from './format.js'
import { itemsOf, numberOf, objectOf, parseJson, stringOf } from './json-document.js'
import { refusal, wrongFormat } from './refusal.js'
import { noticeUnreadFile } from './unread-files.js'

const EXPECTED = 'the output of "pyright --outputjson"'

/** From here up, pyright's exit code means a crash, or settings that it could not read. */
const FIRST_FAILURE = 2

const COUNTS = { error: 'errorCount', warning: 'warningCount', note: 'informationCount' } as const

export const read: Reader = findingsReader((report, add, { exitCode, levels = [] }, remarks) => {
  const { generalDiagnostics, summary } = objectOf(parseJson(report, EXPECTED, 'generalDiagnostics'))
  const diagnostics = itemsOf(generalDiagnostics)
  if (!diagnostics) throw wrongFormat(report, EXPECTED, 'it has no "generalDiagnostics"')
  if ((exitCode ?? 0) >= FIRST_FAILURE)
    remarks.gaveUp({
      path: null,
      sign: `exit code ${exitCode}`,
      mend: "check pyright's configuration and flags",
    })
  const { filesAnalyzed } = objectOf(summary)
  if (filesAnalyzed === 0)
    throw refusal(report, 'pyright checked no file', 'check its "include" and the paths that it is given')
  const listed = { error: 0, warning: 0, note: 0 }
  for (const diagnostic of diagnostics) {
    const { file, severity, message, range, rule } = objectOf(diagnostic)
    if (typeof message !== 'string') throw wrongFormat(report, EXPECTED, 'a diagnostic lacks "message"')
    const { line, character } = objectOf(objectOf(range).start)
    const finding = {
      path: stringOf(file) ?? null,
      line: fromZero(line),
      column: fromZero(character),
      rule: stringOf(rule) ?? null,
      level: levelOf(stringOf(severity) ?? 'error'),
      message: message.includes('\n')
        ? message
            .split('\n')
            .map((part) => part.trim())
            .join(' ')
        : message,
    }
    noticeUnreadFile(finding, remarks)
    add(finding)
    listed[finding.level]++
  }
  requireWholeList(report, listed, objectOf(summary), levels)
})

/** With `--level`, pyright leaves the milder levels out of its list and still counts them in its summary. */
function requireWholeList(
  report: Report,
  listed: Record<Level, number>,
  summary: Mapping,
  wanted: readonly Level[],
): void {
  const length = listed.error + listed.warning + listed.note
  const counts = (level: Level): number => numberOf(summary[COUNTS[level]] ?? 0)
  const unlisted: Level[] = listed.note > 0 ? [] : listed.warning > 0 ? ['note'] : ['warning', 'note']
  const missed = unlisted.find((level) => wanted.includes(level) && counts(level) > 0)
  if (missed)
    throw refusal(
      report,
      `it lists none of its ${plural(counts(missed), missed)}, which "level" asks for`,
      "lower pyright's --level",
    )
  const stated = keysOf(COUNTS).reduce(
    (sum, level) => sum + (unlisted.includes(level) ? 0 : counts(level)),
    0,
  )
  if (stated > length)
    throw refusal(
      report,
      `its summary counts ${stated} findings but it lists ${length}`,
      'pass the report on as pyright wrote it',
    )
}

function fromZero(index: unknown): number | null {
  return typeof index === 'number' ? position(index + 1) : null
}
