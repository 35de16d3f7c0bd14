import type { Quantity } from '../support/quantity.js'
import type { Amount, Ratio } from './amount.js'
import type { BaseSource } from './result.js'

/** What is kept of a report's finding: enough to know it again, and none of its words. */
export interface StoredFinding {
  path: string | null
  line: number | null
  column: number | null
  rule: string | null
  /** A hash of the message. */
  detail: string
  size?: number
  /** The message. Only a measured base has it. */
  text?: string
}

export interface Stored extends Quantity {
  name: string
  /** The best so far, in the same unit. */
  best: number
  /** Of the definition that measured it. Another tool's values have none. */
  fingerprint?: string
  findings?: StoredFinding[]
  parts?: Amount[]
  /** Of a coverage percentage. The first release did not store it. */
  ratio?: Ratio
  /** Why it was allowed to get worse at this commit. */
  excuse?: string
  /** The distinct values before it, oldest first. */
  earlier?: number[]
}

export interface Found {
  from: BaseSource
  sha: string
  /** First-parent steps from the commit that was asked about. */
  distance: number
  values: Stored[]
}

/** What one ratchet's definition found when the base was measured. */
export interface Measured {
  values: Stored[]
  warnings: string[]
}
