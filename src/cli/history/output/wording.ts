import { plural } from '../../../support/plain.js'
import { difference, formatQuantity } from '../../../support/quantity.js'
import { dayOf, latestOf, type Series, type ValueHistory } from '../model.js'
import { PACE_DAYS } from '../pace.js'

// What the table and the page share. It is raw text: each escapes it in its own way.

export const PACE = `A zero date carries on the average fall over the last ${PACE_DAYS} days of values.`

export function titleOf(series: Series): string {
  return series.ended ? `${series.name} (until ${dayOf(latestOf(series).commit.time)})` : series.name
}

/** Null for a single value. */
export function changeOf(series: Series): number | null {
  return series.points.length > 1 ? difference(latestOf(series).value, series.points[0].value) : null
}

export function figuresOf(series: Series): Record<'first' | 'latest', string> {
  const [first, latest] = [series.points[0].value, latestOf(series).value]
  return {
    first: formatQuantity(first, series.unit, [latest]),
    latest: formatQuantity(latest, series.unit, [first]),
  }
}

/** `120 commits, 2026-01-05 to 2026-12-18` */
export function extentOf({ series }: ValueHistory): string {
  const commits = new Set(series.flatMap(({ points }) => points.map(({ commit }) => commit)))
  const times = [...commits].map(({ time }) => time).sort((a, b) => a - b)
  const days = new Set([times[0] ?? 0, times.at(-1) ?? 0].map(dayOf))
  return `${plural(commits.size, 'commit')}, ${[...days].join(' to ')}`
}

/** `2 excused rises` */
export function excusedOf({ points, goal }: Series): string | null {
  const count = points.filter(({ excuse }) => excuse !== null).length
  return count > 0 ? plural(count, goal === 'increase' ? 'excused drop' : 'excused rise') : null
}

export function redefinitionOf({ points }: Series): string | null {
  const changes = points.filter(({ redefined }) => redefined)
  const last = changes.at(-1)
  if (!last) return null
  return `definition changed ${changes.length > 1 ? `${changes.length} times, last ` : ''}on ${dayOf(last.commit.time)}`
}
