import type { Format } from '../../../model/formats.js'
import type { Fields } from '../../../model/schema.js'
import type { Quantity } from '../../../support/quantity.js'

/** One file or one command's output: decoded, with LF line ends and no colour codes. */
export interface Report {
  /** What to call it in an error: a path, or `the output of "…"`. */
  name: string
  text: string
  /** A command's standard error, where `text` is only its standard output. */
  stderr?: string
  /** Where standard error starts in `text`, which holds both streams. */
  stderrAt?: number
  /** It is a file of the repository, so a finding with no path of its own stands in it. */
  isTracked?: boolean
  /** The package in whose folder the report lies. */
  package?: string
  /** For a task runner's log: the package that printed a finding on that line, and the path from the root. */
  place?: (line: number, path: string | null) => Pick<ReportFinding, 'package' | 'path'>
}

export type Level = 'error' | 'warning' | 'note'

export interface ReportFinding {
  /** As the tool wrote it, with any base that the report itself declares put in front. */
  path: string | null
  line: number | null
  column: number | null
  rule: string | null
  /** Other names that the tool prints for the rule, parted by commas, which `rules` may use too. */
  alias?: string
  /** The format has a place for the rule, and the tool left it blank. */
  blankRule?: boolean
  level: Level
  /** The tool gave no level, so `level` is the default. */
  unlevelled?: boolean
  message: string
  key?: string
  size?: number
  /** The package whose report or task gave it. */
  package?: string
  /** Set where an older version of the reader counted its line differently. */
  recount?: Recount
  /** Only older versions count the line: it repeats a finding, or is none. */
  isDropped?: boolean
}

/** How a line of a report was counted before a version of the reader. */
export interface Recount {
  /** The first version that counts it as it is counted today. */
  since: number
  /** The finding that the line was before. Without this, or where it gives null, the line was not counted. */
  before?: (version: number) => ReportFinding | null
  /** Older versions refused the whole report if lines like this were its only findings. */
  refusedAlone?: boolean
}

export interface ReadOptions {
  /** One of the format's metrics, or undefined for a format that has none. */
  metric: string | undefined
  /** The `path` key of the `json` format. */
  path: string | undefined
  fields?: Fields
  gives?: Format['gives']
  decimal: '.' | ',' | undefined
  /** The `capture` key of the `lines` format. */
  capture?: string
  /** Takes each finding as it is read, so that a million of them are not held twice. */
  take: (finding: ReportFinding, report: string) => void
  /** The levels that the ratchet asks for by name. */
  levels?: readonly Level[]
  /** The command's exit code, or null when the reports are files. */
  exitCode: number | null
  /** The ratchet lists that code under `exit-codes`. */
  exitIsListed?: boolean
  /** The repository path for a path in the named report, or null when there is no such file. */
  locate: (path: string, report: string) => string | null
  /** Whether the paths of several files in the repository end in this one. */
  isAmbiguous: (path: string) => boolean
  /** The text of a repository's file, for a format that has `sources`. */
  textOf?: (path: string) => string
  /** Whether `include` and `exclude` keep a path: the repository's, or the report's own where none maps. Default: all. */
  selects?: (path: string) => boolean
}

/** One source file, as a coverage report measures it. */
export interface CoveredFile {
  path: string
  /** It is no file of the repository. */
  foreign: boolean
  covered: number
  total: number
  /** Tells whether each measured line ran. Null where the metric is not about lines, or the report has only totals. */
  source: { lines: () => MeasuredLines | null } | null
}

export interface MeasuredLines {
  ran: ReadonlyMap<number, boolean>
  /** The report measures blocks, so it takes in the lines that only close one. */
  byBlock: boolean
}

export interface Coverage {
  covered: number
  total: number
  /** Null when they do not make up the totals. */
  files: CoveredFile[] | null
}

export interface Row extends Quantity {
  name: string
  warnings?: string[]
}

/** What a reader found in a ratchet's reports. */
export type Contents = {
  warnings?: string[]
  /** Present where an older version of the reader found something else, and no `recount` says so: what it found, or null if that cannot be told. */
  countedBy?: (version: number) => Contents | null
} & (
  | { kind: 'number'; quantity: Quantity; coverage?: Coverage }
  | { kind: 'findings'; count: number; errors: number }
  | { kind: 'rows'; rows: Row[] }
)

/** Reads all of a ratchet's reports as one. Throws a `Problem` that names the report it cannot trust. */
export type Reader = (reports: readonly Report[], options: ReadOptions) => Contents
