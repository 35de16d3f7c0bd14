import { excuseFor } from '../../compare/excuses.js'
import { type Config, findRatchet, type Ratchet, sameName } from '../../model/ratchet.js'
import type { Excuse } from '../../model/result.js'
import type { DatedCommit } from '../../repo/git/timeline.js'
import { groupBy, runsOf } from '../../support/collections.js'
import { plural } from '../../support/plain.js'
import { convert } from '../../support/quantity.js'
import { type DatedValue, isWorse, type Point, type Series } from './model.js'

const NO_REASON = 'the reason is not stored'

export interface Branch {
  /** Oldest first. */
  commits: readonly DatedCommit[]
  /** Those of commit messages, by the commit that landed them. */
  excuses: ReadonlyMap<string, readonly Excuse[]>
}

/** A value with what its commit and those since the value before add to it. */
interface Placed {
  entry: DatedValue
  commit: DatedCommit
  excuse: string | undefined
}

/** Whether a value is the named ratchet's own, or a row of its `csv` report. */
export function belongsTo(name: string, ratchet: string): boolean {
  return sameName(name, ratchet) || name.toLowerCase().startsWith(`${ratchet.toLowerCase()}/`)
}

export function ratchetOf(config: Config, name: string): Ratchet | undefined {
  return (
    findRatchet(config, name) ??
    config.ratchets.find((ratchet) => ratchet.kind === 'build' && belongsTo(name, ratchet.name))
  )
}

/** Merges values by commit, in the order of the configuration. Of two for one commit, the earlier in the list wins. */
export function seriesOf(
  values: readonly DatedValue[],
  branch: Branch,
  config: Config,
): { series: Series[]; warnings: string[] } {
  const warnings: string[] = []
  const named = [...groupBy(values, ({ name }) => name.toLowerCase()).values()].map((own) => {
    const name = findRatchet(config, own[0].name)?.name ?? own[0].name
    const ratchet = ratchetOf(config, name)
    return { name, ratchet, own, rank: ratchet ? config.ratchets.indexOf(ratchet) : config.ratchets.length }
  })
  named.sort((a, b) => a.rank - b.rank || a.name.localeCompare(b.name, 'en'))
  const series = named.flatMap(({ name, ratchet, own }) => {
    const { placed, displaced } = place(own, branch, [name, ratchet?.name ?? name])
    if (displaced > 0) {
      warnings.push(
        `${name}: the recount by today's definition replaces ${plural(displaced, 'stored value')} of another definition.`,
      )
    }
    return split(placed, { name, goal: ratchet?.policy.goal ?? null })
  })
  return { series, warnings }
}

function place(
  values: readonly DatedValue[],
  { commits, excuses }: Branch,
  names: readonly string[],
): { placed: Placed[]; displaced: number } {
  const byCommit = groupBy(values, ({ sha }) => sha)
  const placed: Placed[] = []
  let displaced = 0
  let recounted: DatedValue | undefined
  let reasons: (string | undefined)[] = []
  for (const commit of commits) {
    const all: DatedValue[] = byCommit.get(commit.sha) ?? []
    // From the first recounted commit on, values of other definitions would make the line zigzag.
    recounted ??= all.find(({ from }) => from === 'git')
    const fitting = all.filter(({ fingerprint }) => !recounted || fingerprint === recounted.fingerprint)
    if (fitting.length < all.length) displaced++
    const trailer = excuseFor(excuses.get(commit.sha) ?? [], names)?.reason
    reasons.push(...[...all.map(({ excuse }) => excuse), trailer].filter((reason) => reason !== undefined))
    const [entry] = fitting
    if (!entry) continue
    const excuse = reasons.length > 0 ? [...new Set(reasons)].filter(Boolean).join('; ') : undefined
    placed.push({ entry, commit, excuse: excuse === '' ? NO_REASON : excuse })
    reasons = []
  }
  return { placed, displaced }
}

/** One series for each stretch of units that convert, in the latest of them. */
function split(placed: readonly Placed[], { name, goal }: Pick<Series, 'name' | 'goal'>): Series[] {
  const stretches = runsOf(placed, (last, next) => convert(next.entry, last.entry.unit) !== null)
  return stretches.flatMap((stretch, index) => {
    const unit = stretch.at(-1)?.entry.unit ?? ''
    const valueOf = (entry: DatedValue): number => convert(entry, unit) ?? entry.value
    const [first, ...rest] = stretch.map(({ entry, commit, excuse = null }, at): Point => {
      const before = stretch[at - 1]?.entry
      const value = valueOf(entry)
      const worse = before ? isWorse(goal, value - valueOf(before)) : entry.excuse !== undefined
      // A series that another tool began goes on unbroken, as it does for a check.
      const redefined =
        !!before?.fingerprint && !!entry.fingerprint && before.fingerprint !== entry.fingerprint
      return { commit, value, from: entry.from, excuse: worse ? excuse : null, redefined }
    })
    return first ? { name, goal, unit, points: [first, ...rest], ended: index < stretches.length - 1 } : []
  })
}
