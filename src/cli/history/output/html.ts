import { createHash } from 'node:crypto'
import type { BaseSource } from '../../../model/result.js'
import { grouped } from '../../../output/amounts.js'
import type { DatedCommit } from '../../../repo/git/timeline.js'
import { clip, plain, plainJson, shortSha } from '../../../support/plain.js'
import { difference, formatQuantity, signed } from '../../../support/quantity.js'
import { dayOf, isWorse, type Series, timeOf, type ValueHistory } from '../model.js'
import { forecastOf, reachedZero } from '../pace.js'
import { type Chart, chartOf } from './chart.js'
import { Markup, markup } from './markup.js'
import { SCRIPT } from './page-script.js'
import { STYLE } from './page-style.js'
import { changeOf, excusedOf, extentOf, figuresOf, PACE, redefinitionOf, titleOf } from './wording.js'

const SOURCES: Readonly<Record<BaseSource, string>> = {
  git: 'recounted',
  notes: 'note',
  status: 'status',
  commitstat: 'commitstat',
  measured: 'measured',
}
const AIMS = { decrease: 'should fall', increase: 'should rise', none: 'no goal' } as const
const DETAIL_LENGTH = 200

/** One page that loads nothing. Its charts are complete without its script, which adds the details of a commit. */
export function historyPage(history: ValueHistory): string {
  const { branch, series, errors, warnings, remarks } = history
  const charts = series.map((one) => ({ series: one, ...chartOf(one) }))
  const hash = createHash('sha256').update(SCRIPT).digest('base64')
  const footnotes = [
    ...remarks,
    ...(series.some(forecastOf) ? [PACE] : []),
    'Point at a chart, or focus it and use the arrow keys, to see each commit. Times are in UTC.',
  ]
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Ratchet history of ${branch}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<h1>Ratchet history of ${branch}</h1>
<p>${series.length > 0 ? extentOf(history) : 'No values to show.'}</p>
${errors.map((error) => markup`<p class="remark error">${error}</p>`)}
${warnings.map((warning) => markup`<p class="remark">${warning}</p>`)}
</header>
<main>
${charts.map((chart) => card(chart.series, chart))}
</main>
<footer>${series.length > 0 && footnotes.map((text) => markup`<p>${text}</p>`)}</footer>
<script type="application/json" id="details">${details(charts)}</script>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`.source
}

function card(series: Series, { svg, gutter, showsZero }: Chart): Markup {
  const { goal, unit, points } = series
  const { first, latest } = figuresOf(series)
  const change = changeOf(series)
  const since = markup`<time>${dayOf(points[0].commit.time)}</time>`
  const tone = !change || goal === null || goal === 'none' ? '' : isWorse(goal, change) ? 'worse' : 'better'
  const movement =
    change === null
      ? 'one value so far'
      : change === 0
        ? markup`same as on ${since}`
        : markup`<b class="${tone}">${grouped(signed(change, unit))}</b> from ${grouped(first)} on ${since}`
  const redefinition = redefinitionOf(series)
  return markup`<section>
<div class="name"><h2>${titleOf(series)}</h2><span>${goal === null ? 'not in the configuration' : AIMS[goal]}</span></div>
<p class="figures"><strong>${grouped(latest)}</strong> <span>${movement}</span></p>
<div class="chart" style="--gutter:${gutter}" tabindex="0" role="slider" aria-label="${titleOf(series)} by commit" aria-valuemin="1" aria-valuemax="${points.length}" aria-valuenow="${points.length}" aria-valuetext="${latest}">${svg}</div>
${[outlook(series, showsZero), redefinition !== null && markup`<p class="key redefinition">The ${redefinition}</p>`, excuses(series)]}
</section>
`
}

function outlook(series: Series, drawn: boolean): Markup | null {
  const [forecast, reached] = [forecastOf(series), reachedZero(series)]
  if (reached !== null) return markup`<p class="key reached">Reached zero on <b>${dayOf(reached)}</b></p>`
  if (!forecast) return null
  const weekly = formatQuantity(Number((forecast.perDay * -7).toPrecision(2)), series.unit)
  return markup`<p class="key ${drawn ? 'outlook' : 'distant'}">Zero on <b>${dayOf(forecast.zero)}</b> at the present pace, ${grouped(weekly)} a week</p>`
}

function excuses(series: Series): Markup | null {
  const summary = excusedOf(series)
  if (summary === null) return null
  const items = series.points.map(
    ({ commit, excuse }) =>
      excuse !== null &&
      markup`<li>${dayOf(commit.time)} <code>${shortSha(commit.sha)}</code> ${excuse}</li>`,
  )
  return markup`<details><summary class="key">${summary}</summary><ul>${items}</ul></details>`
}

/** What the script shows, in the order that it reads. A commit is written once for all charts. */
function details(charts: readonly (Chart & { series: Series })[]): Markup {
  const shown = (text: string): string => plain(clip(text, DETAIL_LENGTH))
  const commits = new Map<DatedCommit, number>()
  const points = charts.map(({ series: { unit }, plotted }) =>
    plotted.map(({ x, y, point: { commit, value, from, excuse, redefined } }, at) => {
      if (!commits.has(commit)) commits.set(commit, commits.size)
      const before = plotted[at - 1]?.point.value ?? value
      // Where commits were passed over, the change is not this one's alone.
      const gap = commit.position - (plotted[at - 1]?.point.commit.position ?? commit.position)
      const over = gap > 1 ? ` over ${gap} commits` : ''
      const step = value === before ? '' : grouped(signed(difference(value, before), unit)) + over
      const remark = [redefined && 'The definition changed here.', excuse !== null && `Excused: ${excuse}`]
      const words = [
        grouped(formatQuantity(value, unit, [before])),
        step,
        SOURCES[from],
        remark.filter(Boolean).join(' '),
      ]
      return [x, y, commits.get(commit), ...words.map(shown)]
    }),
  )
  const about = [...commits.keys()].map(({ sha, time, author, subject }) =>
    [subject, `${shortSha(sha)} · ${author}`, timeOf(time).replace(/T(.{5}).*/, ' $1')].map(shown),
  )
  return new Markup(plainJson({ commits: about, charts: points }, 0).replaceAll('<', '\\u003c'))
}
