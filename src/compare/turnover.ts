import { type Amount, burdenOf, type Sum, sumOf, valueOf } from '../model/amount.js'
import { bare, type Finding } from '../model/finding.js'
import type { FileFindings, Side } from '../model/measurement.js'
import type { PartDelta } from '../model/result.js'
import { difference } from '../support/quantity.js'
import type { Movement } from './movement.js'

/** One amount on both sides of a change, at the place where it is now. */
export interface Shift {
  at: Pick<Finding, 'path' | 'rule'>
  base?: Amount
  head?: Amount
}

/** Exactly what a change brought, took away and resized. */
export interface Turnover {
  /** The findings that appeared or grew. */
  new: readonly Finding[]
  shifts: readonly Shift[]
  addedFiles: ReadonlySet<string>
  /** The amounts are whole files, and all of them are here. */
  ofParts: boolean
}

export function turnoverOf(
  files: readonly FileFindings[],
  { added, removed, kept }: Movement,
  ofParts = false,
): Turnover {
  const headPaths = new Map(files.map(({ sides }) => [sides.basePath, sides.headPath]))
  const grown = kept.flatMap(([old, now]) =>
    (now.weight ?? 1) > (old.weight ?? 1) ? { ...bare(now), baseSize: old.size } : [],
  )
  return {
    new: ofParts ? [] : [...added, ...grown],
    shifts: [
      ...added.map((head) => ({ at: head, head })),
      ...removed.map((base) => ({
        at: { path: headPaths.get(base.path ?? '') ?? base.path, rule: base.rule },
        base,
      })),
      ...kept.map(([base, head]) => ({ at: head, base, head })),
    ],
    addedFiles: new Set(
      files.flatMap(({ sides, arrived }) =>
        arrived === true || sides.basePath === undefined ? (sides.headPath ?? []) : [],
      ),
    ),
    ofParts,
  }
}

/** A side's sum, or null when nothing is there. */
export function sideOf(shifts: readonly Shift[], side: Side): Sum | null {
  const amounts = shifts.flatMap((shift) => shift[side] ?? [])
  return amounts.length > 0 ? sumOf(amounts) : null
}

/** By how much the shifts raise the sum of weights. */
export function riseOf(shifts: readonly Shift[]): number {
  return difference(sideOf(shifts, 'head')?.weight ?? 0, sideOf(shifts, 'base')?.weight ?? 0)
}

/** The files whose value moved. Those that moved most come first. */
export function movedParts({ shifts }: Turnover): PartDelta[] {
  const parts = shifts.flatMap(({ at, base, head }): PartDelta[] => {
    const [before, now] = [base, head].map((amount) => (amount ? valueOf(sumOf([amount])) : null))
    const rise = (head ? burdenOf(head) : 0) - (base ? burdenOf(base) : 0)
    return before === now && rise === 0
      ? []
      : [{ name: at.path ?? '', value: now ?? null, base: before ?? null, rise }]
  })
  const step = ({ value, base }: PartDelta): number => Math.abs((value ?? 0) - (base ?? 0))
  return parts.sort(
    (a, b) => Math.abs(b.rise) - Math.abs(a.rise) || step(b) - step(a) || (a.name < b.name ? -1 : 1),
  )
}
