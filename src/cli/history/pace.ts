import { DAY, latestOf, type Series } from './model.js'

export const PACE_DAYS = 90
/** A date further off than this says only that the value hardly moves. */
const HORIZON = 100 * 365 * DAY

export interface Forecast {
  /** The change a day, which is below zero. */
  perDay: number
  /** When the stretch that the pace is taken over began. */
  since: number
  zero: number
}

/** Carries on the straight line from the value that held `PACE_DAYS` before the latest one, through that one. */
export function forecastOf(series: Series): Forecast | null {
  const latest = latestOf(series)
  if (series.goal !== 'decrease' || series.ended || latest.value <= 0) return null
  const from = series.points.findLast(
    ({ redefined, commit }, at) =>
      at === 0 || redefined || commit.time <= latest.commit.time - PACE_DAYS * DAY,
  )
  if (!from) return null
  const days = (latest.commit.time - from.commit.time) / DAY
  if (days < 1 || latest.value >= from.value) return null
  const perDay = (latest.value - from.value) / days
  const left = Math.round((latest.value / -perDay) * DAY)
  return left > HORIZON ? null : { perDay, since: from.commit.time, zero: latest.commit.time + left }
}

/** When a value that should fall came down to the zero where it still is. */
export function reachedZero({ goal, points }: Series): number | null {
  const lastAbove = points.findLastIndex(({ value }) => value !== 0)
  return goal === 'decrease' && lastAbove !== -1 ? (points[lastAbove + 1]?.commit.time ?? null) : null
}
