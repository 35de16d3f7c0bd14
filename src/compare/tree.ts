import { findingsOf, type Measurement, type TreeScan } from '../model/measurement.js'
import { hasLimit, type TreeRatchet } from '../model/ratchet.js'
import { loosening } from '../model/result.js'
import { baseOf, type Comparison } from './comparison.js'
import { deltaOf, type Former } from './delta.js'
import { deltaOfSettings, lossInWords } from './weakening.js'

const UNEXPLAINED_NAMED = 5

/** Compares a tree ratchet's findings in the changed files. The totals matter to limits alone. */
export function compareTree(
  ratchet: TreeRatchet,
  { head, files, from, strayed }: TreeScan,
  former: readonly Former[] = [],
): Comparison {
  const isOfSettings = ratchet.definition.variants?.some(({ scale }) => scale) ?? false
  const delta = files && (isOfSettings ? deltaOfSettings(files) : deltaOf(ratchet, files, former))
  const base = delta && baseOf(head, delta)
  const deed = `renames the last files that "include" selects, so the ratchet would guard nothing. Update the glob at ${ratchet.at}.`
  const known = {
    baseFrom: base && base.value !== null ? from : null,
    breaches: strayed ? [loosening(deed)] : [],
    warnings: unexplainedAllowances(ratchet, head),
    remarks:
      head.value === null && hasLimit(ratchet)
        ? ['Its limit was checked against the changed files only.']
        : [],
  }
  return { head, base, delta, known, loss: delta ? lossInWords(ratchet, delta, isOfSettings) : undefined }
}

function unexplainedAllowances({ name }: TreeRatchet, head: Measurement): string[] {
  return findingsOf(head)
    .filter(({ unexplained }) => unexplained)
    .slice(0, UNEXPLAINED_NAMED)
    .map(({ path, line }) => {
      const place = [path, line].filter(Boolean).join(':')
      return `${place}: the allowance has no reason, so it does not count. Write "ratchet-allow: ${name} -- why".`
    })
}
