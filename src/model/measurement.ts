import type { PathTest } from '../support/globs.js'
import type { Quantity } from '../support/quantity.js'
import { type Amount, type Ratio, sumOf } from './amount.js'
import type { Finding, Marked } from './finding.js'
import type { BaseSource } from './result.js'

export type Side = 'base' | 'head'

/** One file on both sides. A side's path is missing where the file is not, and its text where nothing needs it. */
export interface FileSides {
  basePath?: string
  headPath?: string
  baseText?: string
  headText?: string
}

/** The lines that only one side has. */
export function editedLines({ baseText = '', headText = '' }: FileSides): string[] {
  const [before, after] = [new Set(baseText.split('\n')), new Set(headText.split('\n'))]
  return [...before, ...after].filter((line) => before.has(line) !== after.has(line))
}

/** Why a file's findings are not counted. */
export interface Exemption {
  /** It finishes the sentence "…, because". */
  cause: string
  /** The cause is in its code, so its findings are mended and not only hidden. */
  mends?: boolean
}

/** One ratchet's findings in one file. */
export interface FileFindings {
  sides: FileSides
  /** Its base side, if it has one, is outside this ratchet's globs. */
  arrived?: boolean
  base: Marked[]
  head: Marked[]
  /** The sides whose findings are outside the count. */
  exempt?: Partial<Record<Side, Exemption>>
}

export interface TreeMeasurement {
  /** The changed files that have findings. */
  files: FileFindings[]
  /** The head's total; null when only the changed files were read. */
  value: number | null
  /** Where the unchanged files' share of the total came from. */
  from: BaseSource
  /** The globs select no file at the head. */
  selectsNothing: boolean
  /** The change renames a selected file to a path that is not selected. */
  strayed: boolean
}

/** What a coverage report says of the lines that a change adds or edits. */
export interface ChangeCoverage {
  covered: number
  measured: number
  /** Each run of uncovered lines. */
  uncovered: Finding[]
  /** How many lines of code the change takes away, outside tests. */
  removed: number
  warnings: string[]
}

/** One number of a build ratchet. A `csv` report gives several, each with a name of its own. */
export interface BuildValue extends Quantity {
  name: string
  /** Present for formats that list findings. */
  findings?: Marked[]
  /** Present for built files, and for coverage that names its files. */
  parts?: Amount[]
  /** Files that a coverage report lists with nothing in them to measure. */
  empty?: string[]
  /** The two sums of a coverage percentage. */
  ratio?: Ratio
  /** Present for coverage. Null with no base. It is worked out when asked for, and may throw a `Problem`. */
  ofChange?: () => Promise<ChangeCoverage | null>
  /**
   * Present for the formats that version 1.0.0 counted differently: what it would have measured from the same
   * reports, or null where it would have refused them. It is worked out when asked for.
   */
  formerly?: () => Promise<{ value: number; findings?: Marked[] } | null>
  warnings: string[]
}

/** The sum of the findings that count on one side, in the files that `selects` wants. */
export function counted(files: readonly FileFindings[] | undefined, side: Side, selects?: PathTest): number {
  const findings = (files ?? []).flatMap((file) => (file.exempt?.[side] ? [] : file[side]))
  return sumOf(findings.filter(({ path, allowed }) => !allowed && (!selects || selects(path ?? '')))).weight
}
