import { clip, firstFew, plain } from '../../../support/plain.js'
import { Problem } from '../../../support/problem.js'
import type { Report } from './format.js'

export const FINISH_WRITING = 'let the tool finish before the report is read'
const CHECK_FORMAT = 'check "format" and the flag that sets the tool\'s output'

export function refusal(report: Pick<Report, 'name'>, cause: string, mend: string): Problem {
  return new Problem(`${report.name}: ${cause}; ${mend}`)
}

export function stoppedEarly(report: Report, sign: string, mend = 'fix that first'): Problem {
  return refusal(report, `the tool stopped early, so the result is incomplete (${quote(sign)})`, mend)
}

export function wrongFormat(report: Report, expected: string, why?: string): Problem {
  const start = /\S[^\n]{0,200}/.exec(report.text)?.[0]
  if (start === undefined)
    return refusal(report, 'the report is empty', `check that the tool ran and wrote ${expected}`)
  return refusal(report, `this is not ${expected} (${why ?? `it starts with ${quote(start)}`})`, CHECK_FORMAT)
}

export function namesOf(reports: readonly Report[]): Pick<Report, 'name'> {
  const names = reports.map(({ name }) => name)
  return { name: firstFew(names, 3) }
}

export function quote(text: string): string {
  return `"${plain(clip(text.trim(), 200))}"`
}
