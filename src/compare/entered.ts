import { sumOf } from '../model/amount.js'
import type { FileAmounts } from '../model/change.js'
import type { Measurement } from '../model/measurement.js'
import { firstFew } from '../support/plain.js'
import { undone } from './comparison.js'

// An old file enters a coverage report with its first test. Its code was untested before, so nothing got worse.

const NAMED = 10

function entering(files: readonly FileAmounts[] | null): string[] {
  return files?.flatMap(({ sides, exempt }) => (exempt?.base ? (sides.headPath ?? []) : [])) ?? []
}

export function aboutEntries(files: readonly FileAmounts[] | null): string[] {
  const names = firstFew(entering(files), NAMED)
  return names
    ? [
        `${names} entered the report. Its old code is left out on both sides, and the base is adjusted by as much.`,
      ]
    : []
}

/** Whether the head's percentage is lower, and is out of more. */
export function mayHaveEntered(base: Measurement, head: Measurement): boolean {
  const hasGrown = (head.ratio?.whole ?? 0) > (base.ratio?.whole ?? Infinity)
  return head.kind === 'files' && hasGrown && (head.value ?? 0) < (base.value ?? 0)
}

/**
 * With only the base's two sums, any old file may be one that entered, so `files` hold just what the change wrote.
 * The report's growth beyond that is old code, if some old file is small enough to be it.
 */
export function entryByTotals(
  { ratio: before }: Measurement,
  head: Measurement,
  files: readonly FileAmounts[],
): (Pick<Measurement, 'value' | 'ratio'> & { warning: string }) | undefined {
  if (!before || !head.ratio) return undefined
  const old = new Set<string | null>(entering(files))
  const growth = head.ratio.whole - before.whole
  const { weight, whole = 0 } = sumOf([before, ...files.flatMap((file) => file.head)])
  const entered = head.ratio.whole - whole
  if (entered <= 0 || !head.amounts.some((part) => old.has(part.path) && (part.whole ?? 0) <= growth))
    return undefined
  const covered = Math.max(Math.min(weight, head.ratio.weight), head.ratio.weight - entered)
  const warning = `The report measures ${entered} more than the base's and this change account for, as when an old file gets its first test. They are left out, which could hide a lost test. Add notes to "store" to know the file.`
  return { ...undone(head, before, { weight: covered, whole }), warning }
}
