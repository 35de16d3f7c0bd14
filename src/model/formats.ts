import type { Goal } from './ratchet.js'

export interface Format {
  gives: 'number' | 'coverage' | 'findings' | 'rows'
  /** Each metric with its default goal. The first is the default metric. */
  metrics?: Readonly<Record<string, Goal>>
  /** Its findings are tests. They are known by name, so it matters little where they stand. */
  isOfTests?: boolean
  /** The files whose comments say what its reports leave out. */
  sources?: RegExp
  /** Compilers print their findings on standard error, so a command's two streams are read as one. */
  bothStreams?: boolean
  /** Of its reader; 1 unless given. Raise it only when a report that was accepted now counts differently. Readers share code, so they share the numbers, and may skip one. */
  version?: number
}

const COVERAGE = {
  lines: 'increase',
  branches: 'increase',
  functions: 'increase',
  uncovered: 'decrease',
  'changed-lines': 'none',
} as const
const STATEMENTS = { lines: 'increase', uncovered: 'decrease', 'changed-lines': 'none' } as const
const TESTS = { skipped: 'decrease', failures: 'decrease', errors: 'decrease', tests: 'increase' } as const

/** The report formats. Their readers are in measure/build/formats/. */
export const FORMATS = {
  lcov: { gives: 'coverage', metrics: COVERAGE, version: 2 },
  cobertura: { gives: 'coverage', metrics: COVERAGE, version: 2 },
  jacoco: { gives: 'coverage', metrics: COVERAGE, version: 2 },
  clover: { gives: 'coverage', metrics: COVERAGE, version: 2 },
  istanbul: { gives: 'coverage', metrics: COVERAGE, version: 2 },
  gocover: { gives: 'coverage', metrics: STATEMENTS },
  simplecov: { gives: 'coverage', metrics: COVERAGE, sources: /\.(?:rb|rake|ru|erb|jbuilder)$/ },
  junit: { gives: 'findings', metrics: TESTS, isOfTests: true, version: 2 },
  trx: { gives: 'findings', metrics: TESTS, isOfTests: true },
  gotest: { gives: 'findings', metrics: TESTS, isOfTests: true },
  sarif: { gives: 'findings', version: 3 },
  eslint: { gives: 'findings' },
  checkstyle: { gives: 'findings', version: 3 },
  codeclimate: { gives: 'findings', version: 3 },
  rdjson: { gives: 'findings', version: 3 },
  cargo: { gives: 'findings' },
  pyright: { gives: 'findings' },
  tsc: { gives: 'findings', bothStreams: true, version: 3 },
  gnu: { gives: 'findings', bothStreams: true, version: 3 },
  lines: { gives: 'findings', version: 3 },
  json: { gives: 'number' },
  csv: { gives: 'rows', version: 2 },
} satisfies Record<string, Format>

export type FormatName = keyof typeof FORMATS

interface ReaderKeys {
  format?: FormatName
  fields?: object
  pick?: string
}

/** How a ratchet's reports are read. Undefined for a plain number. */
export function formatOf({ format, fields, pick }: ReaderKeys): Format | undefined {
  if (!format) return pick === 'each' ? { gives: 'rows' } : undefined
  if (format !== 'json' || !fields) return FORMATS[format]
  return { gives: Object.keys(fields).sort().join() === 'key,value' ? 'rows' : 'findings' }
}
