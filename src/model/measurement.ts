import type { Amount, Ratio } from './amount.js'
import type { FileAmounts } from './change.js'
import type { Finding } from './finding.js'
import type { Ground, Packages } from './packages.js'
import type { BaseSource } from './result.js'

/** One side's amounts: what a ratchet, or one row of its `csv` report, measures at the base or at the head. */
export interface Measurement {
  name: string
  /** Null where there is no total: only the changed files were read, or no changed line is measured. */
  value: number | null
  unit: string
  /** What the amounts are. A `total` has none. */
  kind: 'findings' | 'files' | 'total'
  /** All of them, except that a check of the tree keeps only those in the changed files. */
  amounts: readonly Amount[]
  /** The two sums of a percentage. */
  ratio?: Ratio
  packages?: Packages
  warnings?: readonly string[]
  /** The ratchet's globs select no file, so its 0 means nothing. */
  selectsNothing?: boolean
  /** Where to start on paying it down. It is worked out only for a listing. */
  advice?: () => string[]
  report?: ReportDetails
}

export const ONLY_TOTAL = { kind: 'total', amounts: [] } as const

export function findingsOf({ kind, amounts }: Pick<Measurement, 'kind' | 'amounts'>): readonly Finding[] {
  return kind === 'findings' ? amounts : []
}

/** What a report can tell besides its amounts. The functions do their work only when they are called. */
export interface ReportDetails {
  /** Present where the repository has packages that the run may have left out. */
  ground?: Ground
  /** The command failed, and is of a kind that can stop before its last package without a word. */
  mayHaveStopped?: boolean
  /** Files that a coverage report lists with nothing in them to measure. */
  emptyFiles?: readonly string[]
  /** For coverage. Null with no base. It may throw a `Problem`. */
  changedLines?: () => Promise<ChangedLines | null>
  /**
   * Present where an older version of the format's reader counted this report differently: what that version
   * measured, or null where that cannot be told.
   */
  countedBy?: (version: number) => Measurement | null
}

/** A coverage report, narrowed to the lines that a change adds or edits. */
export interface ChangedLines {
  /** Its findings are the runs of uncovered lines. */
  coverage: Measurement
  /** Each changed file's share of its ratio. */
  byFile: ReadonlyMap<string, Ratio>
  /** The edited sources in which the report measures nothing. */
  unmeasured: readonly string[]
  /** How many lines of code the change takes away, outside tests. */
  removed: number
}

/** What a scan found for one tree ratchet. */
export interface TreeScan {
  head: Measurement
  /** The changed files that have findings on either side. Null with no base. */
  files: FileAmounts[] | null
  /** Where the unchanged files' share of the total came from. */
  from: BaseSource
  /** The change renames the last selected files to paths that are not selected. */
  strayed?: boolean
}
