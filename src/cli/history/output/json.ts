import { plainJson } from '../../../support/plain.js'
import { dayOf, latestOf, timeOf, type ValueHistory } from '../model.js'
import { forecastOf } from '../pace.js'
import { changeOf } from './wording.js'

export function historyJson({ branch, series, errors, warnings, remarks }: ValueHistory): string {
  const ratchets = series.map((one) => {
    const { name, unit, goal, points } = one
    const forecast = forecastOf(one)
    return {
      name,
      unit,
      goal,
      first: points[0].value,
      latest: latestOf(one).value,
      change: changeOf(one),
      forecast: forecast && {
        perDay: forecast.perDay,
        since: dayOf(forecast.since),
        zero: dayOf(forecast.zero),
      },
      points: points.map(({ commit: { time, sha, author, subject }, ...point }) => ({
        time: timeOf(time),
        commit: sha,
        author,
        subject,
        ...point,
      })),
    }
  })
  return `${plainJson({ version: 1, branch, ratchets, errors, warnings, notes: remarks })}\n`
}
