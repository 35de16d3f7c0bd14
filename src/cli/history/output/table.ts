import { aligned, paragraphs } from '../../../output/paragraphs.js'
import { sparkline } from '../../../output/sparkline.js'
import { plain } from '../../../support/plain.js'
import { signed } from '../../../support/quantity.js'
import { dayOf, type Series, type ValueHistory } from '../model.js'
import { forecastOf, reachedZero } from '../pace.js'
import { changeOf, excusedOf, extentOf, figuresOf, PACE, redefinitionOf, titleOf } from './wording.js'

const HEADINGS = ['Ratchet', 'First', 'Latest', 'Change', 'Trend', 'Zero']
const FIGURES = new Set([1, 2, 3])

export function historyTable(history: ValueHistory): string {
  const { branch, series, remarks, errors } = history
  if (series.length === 0)
    return `${plain(errors.length > 0 ? `No history of ${branch} could be read.` : `No history found for ${branch}.`)}\n`
  const rows = [HEADINGS, ...series.map(rowOf)].map((row) => row.map(plain))
  const footnotes = series.flatMap((one) => {
    const said = [excusedOf(one), redefinitionOf(one)].filter(Boolean).join('; ')
    return said ? `${titleOf(one)}: ${said}.` : []
  })
  const blocks = [
    [`${branch}: ${extentOf(history)}`],
    aligned(rows, (column) => FIGURES.has(column)),
    [...footnotes, ...(series.some(forecastOf) ? [PACE] : []), ...remarks],
  ]
  return paragraphs(blocks.map((lines) => lines.map(plain)))
}

function rowOf(series: Series): string[] {
  const { first, latest } = figuresOf(series)
  const [change, forecast, reached] = [changeOf(series), forecastOf(series), reachedZero(series)]
  return [
    titleOf(series),
    first,
    latest,
    change === null ? '' : signed(change, series.unit),
    sparkline(series.points.map(({ value }) => value)),
    forecast ? dayOf(forecast.zero) : reached === null ? '' : `reached ${dayOf(reached)}`,
  ]
}
