import { getHeapStatistics } from 'node:v8'

const MB = 1_000_000

/** Each is far above real use. Past one comes a refusal, never a skip. docs/guarantees.md lists them. */
export const LIMITS = {
  configBytes: 1 * MB,
  yamlAliases: 1000,
  scannedBytes: 100 * MB,
  /** A syntax tree takes up to a hundred times the memory of its text. */
  parsedBytes: 5 * MB,
  reportBytes: 500 * MB,
  /** Of one ratchet, where each is kept: in its reports, in one file, in the changed files, or in a list. */
  findings: 2_000_000,
  /** Each row of a `csv` report is a ratchet of its own. */
  rows: 100_000,
  expressionSeconds: 10,
  commandSeconds: 1800,
  eachSeconds: 60,
  gitNetworkSeconds: 600,
  /** How many commits along first parents are searched for a stored value. */
  ancestors: 100,
} as const

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MB)} MB`
}

export const TOO_MANY_FINDINGS = `has more findings than the limit of ${LIMITS.findings / 1e6} million`

/** About how much more heap each takes while it is paired and shown. A character is one of a finding's text. */
const BYTES = { findings: 600, statements: 800, character: 4 }

/** Says so where this many would fill the heap. Then V8 aborts, which nothing can catch. */
export function pastTheHeap(
  count: number,
  characters: number,
  what: 'findings' | 'statements' = 'findings',
): string | undefined {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics()
  if (count * BYTES[what] + characters * BYTES.character <= limit - used) return undefined
  return `has too many ${what} for Node's heap of ${megabytes(limit)}, which --max-old-space-size in NODE_OPTIONS raises`
}
