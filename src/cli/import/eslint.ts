import type { RatchetKeys } from '../../model/schema.js'
import { plural } from '../../support/plain.js'
import type { Conversion, Source } from './conversion.js'

/** So many errors of one rule were tolerated in one file. */
export interface Tolerated {
  rule: string
  count: number
}

interface Tool {
  /** Where ESLint runs, from the root. */
  folder: string
  /** ESLint's command, with the old tool switched off. The base still has that tool's file. */
  command: string
  advice: string
}

/** The old errors may not grow in any file, and the rules that had none may get none. Both share one run of ESLint. */
export function eslintRatchets({ path }: Source, rows: readonly Tolerated[], tool: Tool): Conversion {
  const { folder, command, advice } = tool
  const rules = [...new Set(rows.map(({ rule }) => rule))].sort()
  const total = rows.reduce((sum, { count }) => sum + count, 0)
  const name = folder === '.' ? 'eslint' : `eslint-${folder.replace(/[^\p{L}\p{N}_.]+/gu, '-')}`
  const enter = folder === '.' ? '' : `cd ${shellWord(folder)} && `
  const errors: RatchetKeys = {
    run: `${enter}${command} --format json .`,
    format: 'eslint',
    level: 'error',
    'on-missing-base': 'measure',
  }
  const others = { ...errors, rules: rules.map((rule) => `!${rule}`), max: 0 }
  return {
    ratchets:
      rules.length === 0
        ? [{ name, keys: others }]
        : [
            { name, keys: { ...errors, rules, per: ['file', 'rule'] } },
            { name: `${name}-other-rules`, keys: others },
          ],
    left: [],
    remarks: [
      `${path} tolerates ${plural(total, 'error')}. The counts are not copied: ESLint counts the base again when it has to.`,
      advice,
      'Without that file, ESLint alone fails on the old errors, so let these ratchets be its check in CI. The job has to install your packages first.',
    ],
  }
}

function shellWord(path: string): string {
  return /^\w[\w./-]*$/.test(path) ? path : `'./${path.replaceAll("'", "'\\''")}'`
}
