import { randomUUID } from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { KnownTotals } from '../measure/tree/index.js'
import { digest } from '../text/digest.js'

const MAX_LINES = 2000

/**
 * Base totals from earlier local runs, a line each. Every line carries its own checksum and the file is
 * replaced whole, so damage, deletion or a concurrent run costs a recount and nothing else.
 */
export function cachedTotals(gitDir: string, sha: string): KnownTotals {
  const folder = join(gitDir, 'ratchet')
  const file = join(folder, 'totals')
  const lineOf = (fingerprint: string, total: number): string => {
    const entry = `${sha} ${fingerprint} ${total}`
    return `${entry} ${digest(entry)}`
  }
  const read = (): string[] => {
    try {
      return readFileSync(file, 'latin1').split('\n').slice(0, MAX_LINES)
    } catch {
      return []
    }
  }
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
      const draft = join(folder, randomUUID())
      try {
        mkdirSync(folder, { recursive: true })
        writeFileSync(draft, [...new Set([...fresh, ...kept])].join('\n'))
        try {
          renameSync(draft, file)
        } finally {
          rmSync(draft, { force: true })
        }
      } catch {
        // A read-only git folder only means that the next run counts again.
      }
    },
  }
}
