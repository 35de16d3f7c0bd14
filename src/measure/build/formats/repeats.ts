import { remembered } from '../../../support/remembered.js'
import { normalisePath } from '../locate.js'
import { amended } from './findings.js'
import type { ReadOptions, Report, ReportFinding } from './format.js'

/** Two findings on a line look alike where there is no column. But headers and projects are read many times over. */
const READ_OFTEN = /\.(?:h|hh|hpp|hxx|inc|inl|\w*proj|props|targets)$/

/** Marks what one log repeats, as a compiler does for each target and for each file that includes a header. */
export function repeatMarker(report: Report, { locate, isAmbiguous }: ReadOptions) {
  // A place is a number where it can be, since a text for each finding would take as much memory as the finding.
  const messagesOf = remembered<string, Map<number | string, string>>(() => new Map())
  return (finding: ReportFinding, written: string): ReportFinding => {
    const { path, line, column, level, rule, message } = finding
    if (path !== null && column === null && !READ_OFTEN.test(path)) return finding
    const [file, plain] = path === null ? ['', ''] : [locate(path, report.name), normalisePath(path)]
    // Each package of a monorepo may have a `src/index.ts` with the same slip. A task's name tells them apart,
    // and a time or MSBuild's number for a project is no such name.
    if (file === null && isAmbiguous(plain)) return finding
    const prefix = written.substring(0, written.indexOf(path ?? '')).replace(/^[\d\WTZ]+/, '')
    const task = prefix !== '' && (file === null || isAmbiguous(plain)) ? prefix : ''
    const messages = messagesOf(`${task}\n${file ?? plain}\n${level}\n${rule ?? ''}`)
    const [row, at] = [line ?? 0, column ?? 0]
    const place = at < 1000 ? row * 1000 + at : `${row}:${at}`
    const key = (messages.get(place) ?? message) === message ? place : `${place} ${message}`
    if (messages.has(key)) return amended(finding, { isDropped: true })
    messages.set(key, message)
    return finding
  }
}
