import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { KnownTotals, Stored } from '../../model/stored.js'
import { digest } from '../../support/digest.js'
import { quietly } from '../../support/problem.js'

const MAX_LINES = 2000
const MAX_BASES = 50
/** Part of each base's checksum. Raise it when `Stored` changes its shape, and older files are measured again. */
const BASES_VERSION = 3

/**
 * Base totals from earlier local runs, a line each. Every line carries its own checksum and the file is
 * replaced whole, so damage, deletion or a concurrent run costs a recount and nothing else.
 */
export function cachedTotals(gitDir: string, sha: string): KnownTotals {
  const file = join(gitDir, 'ratchet', 'totals')
  const lineOf = (fingerprint: string, total: number): string => {
    const entry = `${sha} ${fingerprint} ${total}`
    return `${entry} ${digest(entry)}`
  }
  const read = (): string[] => quietly(() => readFileSync(file, 'latin1').split('\n', MAX_LINES)) ?? []
  let lines: string[] | undefined
  return {
    // These totals were counted from git, if not just now.
    from: 'git',
    get(_, fingerprint) {
      const line = (lines ??= read()).find((candidate) => candidate.startsWith(`${sha} ${fingerprint} `))
      const total = Number(line?.split(' ')[2])
      return Promise.resolve(line === lineOf(fingerprint, total) ? total : undefined)
    },
    put(totals) {
      const fresh = [...totals].map(([fingerprint, total]) => lineOf(fingerprint, total))
      const kept = read().filter((line) => /^\w+ \w+ \d+ \w+$/.test(line))
      replace(file, [...new Set([...fresh, ...kept])].join('\n'))
    },
  }
}

export interface BaseRun {
  measured: Stored[]
  /** The packages that it had its own of, beside the head's. Null when it had none of the head's. */
  reinstalled: string[] | null
}

export interface MeasuredBases {
  get: (key: string) => BaseRun | undefined
  put: (key: string, run: BaseRun) => void
}

/** What earlier local runs measured at a base, a file each, under a checksum. */
export function cachedBases(gitDir: string): MeasuredBases {
  const folder = join(gitDir, 'ratchet', 'bases')
  const checksum = (key: string, json: string): string => digest(`${BASES_VERSION} ${key}${json}`)
  return {
    get(key) {
      const [sum, json = ''] = quietly(() => readFileSync(join(folder, key), 'utf8').split('\n')) ?? []
      return sum === checksum(key, json) ? quietly(() => JSON.parse(json) as BaseRun) : undefined
    },
    put(key, run) {
      const json = JSON.stringify(run)
      if (!replace(join(folder, key), `${checksum(key, json)}\n${json}`)) return
      const timeOf = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0
      const files = readdirSync(folder).map((name) => join(folder, name))
      for (const file of files.sort((a, b) => timeOf(b) - timeOf(a)).slice(MAX_BASES))
        rmSync(file, { force: true })
    },
  }
}

function replace(file: string, text: string): boolean {
  const draft = join(dirname(file), randomUUID())
  // A read-only git folder only means that the next run does the work again.
  const isWritten = quietly(() => {
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(draft, text)
    renameSync(draft, file)
    return true
  })
  quietly(() => rmSync(draft, { force: true }))
  return isWritten ?? false
}
