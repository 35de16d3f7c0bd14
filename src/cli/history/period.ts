import type { DatedCommit } from '../../repo/git/timeline.js'
import { Problem } from '../../support/problem.js'
import { DAY, dayOf } from './model.js'

const SPAN = /^(\d{1,4})[ .]?(d|days?|w|weeks?|m|months?|y|years?)(?:[ .]ago)?$/i
const DAYS: Readonly<Record<string, number>> = { d: 1, w: 7, m: 365.25 / 12, y: 365.25 }

/** Git's own reading of dates is not used, because it takes any misspelling for today. */
export function parseSince(text: string, now: number): number {
  const [, count, unit = ''] = SPAN.exec(text.trim()) ?? []
  const days = DAYS[unit.charAt(0).toLowerCase()]
  if (days !== undefined) return now - Number(count) * days * DAY
  const time = Date.parse(`${text}T00:00:00Z`)
  if (!Number.isNaN(time) && dayOf(time) === text) return time
  throw new Problem(`--since cannot be "${text}"; write a day such as 2026-01-31, or 30d, 8w, 6m or 1y`)
}

export function commitsSince(commits: readonly DatedCommit[], since: number): DatedCommit[] {
  return commits.slice(commits.findLastIndex(({ time }) => time < since) + 1)
}

/** That many commits, as evenly apart in time as they come. The newest is always one, and next the oldest. */
export function spread(commits: readonly DatedCommit[], count: number): DatedCommit[] {
  const [first, last] = [commits[0], commits.at(-1)]
  if (!first || !last || commits.length <= count) return [...commits]
  if (count === 1) return [last]
  const chosen = [first]
  for (let step = 1, at = 1; step < count - 1; step++, at++) {
    const due = first.time + ((last.time - first.time) * step) / (count - 1)
    const furthest = commits.length - (count - step)
    const share = (step * (commits.length - 1)) / (count - 1)
    for (; at < furthest; at++) {
      const between = ((commits[at] ?? last).time + (commits[at + 1] ?? last).time) / 2
      // Among commits of one second, only their order can tell how far along they are.
      if (between === due ? at + 1 > share : between > due) break
    }
    chosen.push(commits[at] ?? last)
  }
  return [...chosen, last]
}
