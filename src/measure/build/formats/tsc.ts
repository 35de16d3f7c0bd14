import { findingsReader, levelOf, position } from './findings.js'
import type { Reader } from './format.js'
import { eachLine, refuseBinary, refuseCrash, refuseCutLine, requireCleanRun, SIGN_LENGTH } from './log.js'
import { FINISH_WRITING, refusal, stoppedEarly } from './refusal.js'

const EXPECTED = 'the output of tsc'
const DIAGNOSTIC = /(?:^|\((\d+),(\d+)\):\s|:(\d+):(\d+)\s-\s|: | - |\] )(error|warning)\sTS(\d+):\s/
const SUMMARY = /(?:^|: | - |\] )Found (\d+) errors?\b/

/**
 * The codes of the scanner and the parser. After one of them tsc checks no types at all. The rest of
 * TS1xxx comes from the checker (TS1192, TS1484 and so on) and hides nothing.
 */
const SYNTAX_ERRORS: ReadonlySet<number> = new Set([
  1002, 1003, 1005, 1007, 1010, 1011, 1012, 1034, 1068, 1084, 1109, 1110, 1121, 1124, 1125, 1126, 1127, 1128,
  1129, 1130, 1131, 1132, 1134, 1135, 1136, 1137, 1138, 1139, 1140, 1142, 1144, 1145, 1146, 1160, 1161, 1177,
  1178, 1179, 1180, 1181, 1185, 1198, 1199, 1209, 1260, 1327, 1328, 1351, 1352, 1353, 1357, 1359, 1381, 1382,
  1385, 1386, 1387, 1388, 1389, 1390, 1434, 1435, 1436, 1437, 1438, 1439, 1440, 1441, 1442, 1443, 1453, 1472,
  1477, 1478, 1487, 1488, 1489, 1490, 2458, 2657, 2754, 2809, 2819, 6188, 6189, 8002, 8003, 8004, 8005, 8006,
  8008, 8009, 8010, 8011, 8012, 8013, 8016, 8017, 8037, 17002, 17006, 17007, 17008, 17014, 17015, 17021,
  18009, 18026, 18029, 18030,
])

/** Codes that the parser shares with the checker. They stopped it only if nothing else is reported. */
const SHARED_ERRORS: ReadonlySet<number> = new Set([1206, 1228, 1433, 1486, 8038])

export const read: Reader = findingsReader((report, add, options) => {
  refuseBinary(report, EXPECTED)
  const run: { found: number; stated?: number; pretty: boolean; checked: boolean; doubt?: string } = {
    found: 0,
    pretty: false,
    checked: false,
  }
  eachLine(report.text, (line, _number, next) => {
    // Under --pretty, this is a line of the user's source.
    if (next.endsWith('~') && /^\s[\s~]*$/.test(next)) return
    const match = DIAGNOSTIC.exec(line)
    if (!match) {
      const stated = SUMMARY.exec(line.slice(0, SIGN_LENGTH))?.[1]
      if (stated !== undefined) run.stated = (run.stated ?? 0) + Number(stated)
      if (/This is not the tsc command|^tsc: The TypeScript Compiler/.test(line)) {
        throw stoppedEarly(report, line, 'install typescript and run it where tsconfig.json is')
      }
      refuseCrash(report, line)
      return
    }
    const [whole, plainRow, plainColumn, row = plainRow, column = plainColumn, severity = '', code = ''] =
      match
    const path = withoutTaskName(line.slice(0, match.index))
    if (row === undefined || isConfiguration(path, Number(code))) {
      throw stoppedEarly(report, line, 'fix the configuration first, since tsc checks no types until then')
    }
    if (SYNTAX_ERRORS.has(Number(code))) {
      throw stoppedEarly(report, line, 'fix the syntax error first, since tsc checks no types until then')
    }
    if (SHARED_ERRORS.has(Number(code))) run.doubt ??= line
    else run.checked = true
    run.found++
    run.pretty ||= plainRow === undefined
    const message = line.slice(match.index + whole.length)
    add({
      path,
      line: position(row),
      column: position(column),
      rule: `TS${code}`,
      level: levelOf(severity),
      message,
    })
  })
  refuseCutLine(report)
  if (run.doubt !== undefined && !run.checked) throw stoppedEarly(report, run.doubt)
  if (run.stated !== undefined && run.stated !== run.found) {
    throw refusal(
      report,
      `its summary counts ${run.stated} errors but it lists ${run.found}`,
      "pass on tsc's whole output",
    )
  }
  if (run.pretty && run.stated === undefined && options.exitCode === null) {
    throw refusal(report, 'the report is cut short: it lacks the closing "Found N errors"', FINISH_WRITING)
  }
  if (run.found === 0) requireCleanRun(report, EXPECTED, options)
})

/** Turborepo and pnpm put `task: ` before each line. */
function withoutTaskName(prefix: string): string {
  const colon = prefix.lastIndexOf(': ')
  return (colon === -1 ? prefix : prefix.slice(colon + 2)).trim()
}

function isConfiguration(path: string, code: number): boolean {
  return path.endsWith('.json') && (code >= 5000 || path.includes('sconfig'))
}
