import { sumOf } from '../model/amount.js'
import type { FileSides } from '../model/change.js'
import type { Finding } from '../model/finding.js'
import { findingsOf, type Measurement } from '../model/measurement.js'
import type { Stored } from '../model/stored.js'
import { convert, difference } from '../support/quantity.js'
import { remembered } from '../support/remembered.js'
import { squeeze } from '../support/source/lines.js'
import { viewOf } from './file-view.js'

interface Sides {
  head: Measurement
  stored: Stored
}

/**
 * Makes a base that an older reader counted comparable with today's count. `older` is the head as that reader counts
 * it. What the two counts differ by is taken to have been at the base too, except on lines that the change inserts.
 */
export function acrossUpgrade(
  { head, stored }: Sides,
  older: Measurement,
  changed: readonly FileSides[],
): Sides {
  const isInserted = insertionTest(changed)
  // Old findings must be paired in the older reader's terms, since the stored rules and messages are in those.
  const findings = [
    ...findingsOf(older).filter((found) => !isInserted(found)),
    ...findingsOf(head).filter(isInserted),
  ]
  const isOfFindings = head.kind === 'findings'
  const gap = difference(head.value ?? 0, isOfFindings ? sumOf(findings).weight : (older.value ?? 0))
  const shift = convert({ value: gap, unit: head.unit }, stored.unit) ?? 0
  if (!isOfFindings && shift === 0) return { head, stored }
  return {
    head: isOfFindings ? { ...head, amounts: findings } : head,
    stored: { ...stored, value: difference(stored.value, -shift), best: difference(stored.best, -shift) },
  }
}

/** Whether a finding is on a line that the change inserts. An edited or a moved line may have had it all along. */
function insertionTest(changed: readonly FileSides[]): (finding: Finding) => boolean {
  const byPath = new Map(changed.map((sides) => [sides.headPath, sides]))
  const linesOf = (text = ''): string[] => text.split('\n')
  const replaced = new Map<FileSides, Set<number>>()
  const removed = new Set<string>()
  for (const sides of changed) {
    const places = new Set<number>()
    for (const [index, text] of linesOf(sides.baseText).entries()) {
      const place = viewOf(sides).alignment.place('base', index + 1)
      if (place % 2 === 0 || text.trim() === '') continue
      places.add(place)
      removed.add(squeeze(text))
    }
    replaced.set(sides, places)
  }
  const headLines = remembered((sides: FileSides) => linesOf(sides.headText))
  return ({ path, line }) => {
    const sides = byPath.get(path ?? '')
    if (!sides || removed.has(squeeze(headLines(sides)[(line ?? 0) - 1] ?? ''))) return false
    if (sides.basePath === undefined) return true
    const { alignment } = viewOf(sides)
    return (
      line !== null && alignment.isAdded(line) && !replaced.get(sides)?.has(alignment.place('head', line))
    )
  }
}
