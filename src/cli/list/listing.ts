import type { Amount } from '../../model/amount.js'
import type { Finding } from '../../model/finding.js'
import type { Ratchet } from '../../model/ratchet.js'
import type { Blame } from '../../repo/git/blame.js'

export interface ListedFinding extends Finding {
  /** Undefined when nobody asked; null when git cannot tell. */
  blame?: Blame | null
}

export interface Group {
  name: string
  /** The sum of its findings or bytes. For coverage, how much is uncovered. */
  count: number
  /** For built and covered files, their value taken together. */
  value?: number
}

/** A ratchet as it stands, with no base. What was not measured is null, never 0. */
export interface ListedRatchet {
  name: string
  kind: Ratchet['kind']
  value: number | null
  unit: string
  /** Those with a size come largest first. */
  findings: ListedFinding[]
  /** Built or covered files, those with most bytes or most uncovered first. */
  parts?: Amount[]
  /** Largest first, when asked for. */
  groups?: Group[]
  /** Where to start. */
  advice?: () => string[]
  skipped: boolean
  error: string | null
  warnings: string[]
  message: string | null
  suggest: string | null
}

export interface Listing {
  ratchets: ListedRatchet[]
  /** What could not be done, beyond single ratchets. */
  errors: string[]
  remarks: string[]
}

export function isComplete({ ratchets, errors }: Listing): boolean {
  return errors.length === 0 && ratchets.every(({ error }) => error === null)
}
