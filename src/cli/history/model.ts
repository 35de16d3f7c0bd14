import type { Goal } from '../../model/ratchet.js'
import type { BaseSource } from '../../model/result.js'
import type { DatedCommit } from '../../repo/git/timeline.js'
import type { Quantity } from '../../support/quantity.js'

export const DAY = 86_400_000

/** One ratchet's value at one commit, as one source has it. */
export interface DatedValue extends Quantity {
  name: string
  sha: string
  from: BaseSource
  /** Another tool's values have none. */
  fingerprint?: string
  /** Empty when it was excused and the source does not keep the reason. */
  excuse?: string
}

interface Messages {
  /** What could not be read or counted. */
  errors: string[]
  /** What the values lack, though nothing failed. */
  warnings: string[]
}

/** What one source gave. */
export interface Gathered extends Partial<Messages> {
  dated: DatedValue[]
}

export interface Point {
  commit: DatedCommit
  /** In the unit of its series. */
  value: number
  from: BaseSource
  /** Why it was allowed to get worse since the point before. */
  excuse: string | null
  /** It was measured by another definition than the point before. */
  redefined: boolean
}

export interface Series {
  name: string
  unit: string
  /** Null for a name that today's configuration does not have. */
  goal: Goal | null
  /** Oldest first. */
  points: [Point, ...Point[]]
  /** A later series of this name goes on in a unit that this one does not convert to. */
  ended: boolean
}

export interface ValueHistory extends Messages {
  branch: string
  series: Series[]
  remarks: string[]
}

export function latestOf({ points }: Series): Point {
  return points.at(-1) ?? points[0]
}

export function isWorse(goal: Goal | null, change: number): boolean {
  return goal === 'increase' ? change < 0 : change > 0
}

/** `2026-03-01`, in UTC. */
export function dayOf(time: number): string {
  return timeOf(time).replace(/T.*/, '')
}

export function timeOf(time: number): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, 'Z')
}
