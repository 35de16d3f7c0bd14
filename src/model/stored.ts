import type { Measurement } from './measurement.js'
import type { BaseSource } from './result.js'

/** A measurement as a store keeps it. A status has only the total, and a note only hashes of a finding's words. */
export interface Stored extends Measurement {
  value: number
  /** The best so far, in the same unit. */
  best: number
  /** Of the definition that measured it. Another tool's values have none. */
  fingerprint?: string
  /** Why it was allowed to get worse at this commit. */
  excuse?: string
  /** The distinct values before it, oldest first. */
  earlier?: number[]
}

/** Where stored values were found. */
export interface Provenance {
  from: BaseSource
  sha: string
  /** First-parent steps from the commit that was asked about. */
  distance: number
}

export interface Found extends Provenance {
  values: Stored[]
}

/** Totals of the base commit's tree ratchets that someone counted before. */
export interface KnownTotals {
  from: BaseSource
  get: (name: string, fingerprint: string) => Promise<number | undefined>
  /** Takes the base's totals by fingerprint, after a full count. */
  put?: (totals: Map<string, number>) => void
}
