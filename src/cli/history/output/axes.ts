import { DAY } from '../model.js'

export interface Tick {
  at: number
  label: string
}

const MOST_DATES = 4
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 600, 6000, 60_000]
const DAY_STEPS = [1, 2, 7, 14, 21]

/** Round values, of which the first and the last enclose the range. */
export function valueTicks(low: number, high: number, whole: boolean): Tick[] {
  const room = low === high ? Math.abs(high) / 10 || 1 : 0
  const [from, to] = [low === 0 ? 0 : low - room, high + room]
  const rough = Math.max(to / 4 - from / 4, Math.abs(to) * 1e-11, whole ? 1 : 1e-300)
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10)
  const first = Math.floor(from / step)
  return Array.from({ length: Math.max(Math.ceil(to / step) - first, 1) + 1 }, (_, index) => {
    const at = Number(((first + index) * step).toPrecision(13))
    const notation = at !== 0 && (Math.abs(at) >= 1e13 || Math.abs(at) < 1e-6) ? 'scientific' : 'standard'
    return { at, label: at.toLocaleString('en-US', { maximumSignificantDigits: 13, notation }) }
  })
}

/** A few starts of days, months or years between two times. */
export function dateTicks(from: number, to: number): Tick[] {
  const days = DAY_STEPS.find((step) => (to - from) / (step * DAY) < MOST_DATES)
  if (days !== undefined) {
    return multiples(from / DAY, to / DAY, days).map((day) =>
      dateTick(day * DAY, { month: 'short', day: 'numeric' }),
    )
  }
  const monthOf = (time: number): number =>
    new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth()
  const [first, last] = [monthOf(from - 1) + 1, monthOf(to)]
  const step = MONTH_STEPS.find((months) => multiples(first, last, months).length <= MOST_DATES) ?? 1
  return multiples(first, last, step).map((month, index, all) => {
    const namesYear = month % 12 === 0 || (index === 0 && all.every((other) => other % 12 !== 0))
    return dateTick(Date.UTC(Math.floor(month / 12), month % 12), {
      year: namesYear ? 'numeric' : undefined,
      month: step < 12 ? 'short' : undefined,
    })
  })
}

function dateTick(at: number, parts: Intl.DateTimeFormatOptions): Tick {
  return { at, label: new Date(at).toLocaleDateString('en-US', { ...parts, timeZone: 'UTC' }) }
}

function multiples(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step)
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step)
}
