import { DAY, dayOf, latestOf, type Point, type Series } from '../model.js'
import { forecastOf } from '../pace.js'
import { dateTicks, type Tick, valueTicks } from './axes.js'
import { markup, type Markup } from './markup.js'

// Everything is placed in percent, so a chart fits any width while its text and its marks keep their size.

/** Past this many points, their dots would hide the line. */
const FEW_POINTS = 24

interface Plotted {
  point: Point
  x: number
  y: number
}

export interface Chart {
  svg: Markup
  plotted: Plotted[]
  /** The length of the longest label on the value axis. */
  gutter: number
  /** Whether the zero date is near enough to be drawn. */
  showsZero: boolean
}

export function chartOf(series: Series): Chart {
  const { points } = series
  const { along, dates, zero } = timeScale(series)
  const values = points.map(({ value }) => value).sort((a, b) => a - b)
  const [low = 0, high = 0] = [values[0], values.at(-1)]
  // On a cut axis, a count that has a long way to go would seem nearly done.
  const isDebt = series.goal === 'decrease' && series.unit === ''
  const fromZero = low >= 0 && (isDebt || zero !== null || low < high / 2)
  const ticks = valueTicks(fromZero ? 0 : low, high, values.every(Number.isInteger))
  const [bottom = 0, top = 1] = [ticks[0]?.at, ticks.at(-1)?.at]
  const height = (value: number): number => percent((top - value) / (top - bottom))
  const plotted = points.map((point, at) => ({ point, x: along[at] ?? 0, y: height(point.value) }))
  const last = plotted.slice(-1)
  const dot = (kind: string, radius: number) => (at: Plotted) =>
    markup`<circle class="${kind}" cx="${at.x}%" cy="${at.y}%" r="${radius}"/>`

  const svg = markup`<svg aria-hidden="true">${[
    ticks.map(({ at, label }) => {
      const y = height(at)
      return markup`<line class="grid" x2="100%" y1="${y}%" y2="${y}%"/><text x="-8" y="${y}%" dy="4" text-anchor="end">${label}</text>`
    }),
    dates.map(({ at, label }) => {
      const anchor = at > 96 ? 'end' : 'middle'
      return markup`<line class="tick" x1="${at}%" x2="${at}%" y1="100%" y2="103%"/><text x="${at}%" y="100%" dy="20" text-anchor="${anchor}">${label}</text>`
    }),
    markup`<svg viewBox="0 0 100 100" preserveAspectRatio="none">${[
      bottom === 0 && markup`<path class="area" d="${steps(plotted, false)}V100H${plotted[0]?.x ?? 0}Z"/>`,
      markup`<path class="line" d="${steps(plotted, true)}"/>`,
    ]}</svg>`,
    zero !== null &&
      last.map(({ x, y }) => markup`<line class="forecast" x1="${x}%" y1="${y}%" x2="${zero}%" y2="100%"/>`),
    plotted
      .filter(({ point }) => point.redefined)
      .map(({ x }) => markup`<line class="redefined" x1="${x}%" x2="${x}%" y2="100%"/>`),
    (plotted.length <= FEW_POINTS ? plotted : last).map(dot('dot', 3)),
    plotted.filter(({ point }) => point.excuse !== null).map(dot('excused', 4.5)),
  ]}</svg>`
  return {
    svg,
    plotted,
    showsZero: zero !== null,
    gutter: Math.max(...ticks.map(({ label }) => label.length)),
  }
}

/** Where each point, each date and, if it is near enough to draw, the zero date lie from left to right. */
function timeScale(series: Series): { along: number[]; dates: Tick[]; zero: number | null } {
  const { points } = series
  const [start, end] = [points[0].commit.time, latestOf(series).commit.time]
  if (end - start < DAY) {
    const along = points.map((_, at) => (points.length === 1 ? 50 : percent(at / (points.length - 1))))
    return { along, dates: [{ at: 50, label: dayOf(end) }], zero: null }
  }
  const zero = forecastOf(series)?.zero ?? Infinity
  const edge = zero - end <= end - start ? zero : end
  const place = (time: number): number => percent((time - start) / (edge - start))
  // Clocks disagree, and the line must not run backwards.
  let reached = start
  return {
    along: points.map(({ commit }) => place((reached = Math.min(Math.max(reached, commit.time), end)))),
    dates: dateTicks(start, edge).map(({ at, label }) => ({ at: place(at), label })),
    zero: edge === zero ? 100 : null,
  }
}

/** A value holds until the next one. */
function steps(plotted: readonly Plotted[], breaks: boolean): string {
  return plotted
    .map(({ point, x, y }, at) => {
      if (at === 0) return `M${x} ${y}`
      if (breaks && point.redefined) return `H${x}M${x} ${y}`
      return y === plotted[at - 1]?.y && at < plotted.length - 1 ? '' : `H${x}V${y}`
    })
    .join('')
}

function percent(share: number): number {
  return Math.round(share * 10_000) / 100
}
