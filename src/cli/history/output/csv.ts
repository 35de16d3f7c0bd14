import { plain } from '../../../support/plain.js'
import { timeOf, type ValueHistory } from '../model.js'

/** Where a spreadsheet would see a formula begin. Some split cells at semicolons and tabs, quoted or not. */
const FORMULA = /(?<=^|[;\t])(?=[\s"]*[=+\-@＝＋－＠])/g

export function historyCsv({ series }: ValueHistory): string {
  const rows = series.flatMap(({ name, unit, points }) =>
    points.map(({ commit, value }) => ({
      position: commit.position,
      line: [timeOf(commit.time), commit.sha, cell(name), value, cell(unit)].join(','),
    })),
  )
  rows.sort((a, b) => a.position - b.position)
  return `${['time,commit,name,value,unit', ...rows.map(({ line }) => line)].join('\n')}\n`
}

function cell(text: string): string {
  const safe = plain(text).replace(FORMULA, "'")
  return /[",;\t]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
}
