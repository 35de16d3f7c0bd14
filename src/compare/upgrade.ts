import { sumOf } from '../model/amount.js'
import type { Marked } from '../model/finding.js'
import type { BuildValue, FileSides } from '../model/measurement.js'
import type { Stored } from '../model/stored.js'
import { convert, difference } from '../support/quantity.js'
import { remembered } from '../support/remembered.js'
import { squeeze } from '../support/source/lines.js'
import { viewOf } from './file-view.js'

export interface Restated {
  measured: BuildValue
  stored: Stored
}

/**
 * Makes a base that an older release counted comparable with this one's count. What the two ways of counting differ by
 * at the head is taken to have been at the base too, except on the lines that the change inserts, which the base had not.
 */
export function restated(
  { measured, stored }: Restated,
  former: { value: number; findings?: Marked[] },
  changed: readonly FileSides[],
): Restated {
  const isInserted = insertionTest(changed)
  // These pair with the stored findings, whose rules and messages were read the old way.
  const findings = former.findings &&
    measured.findings && [
      ...former.findings.filter((found) => !isInserted(found)),
      ...measured.findings.filter(isInserted),
    ]
  const gap = difference(measured.value, findings ? sumOf(findings).weight : former.value)
  const shift = convert({ value: gap, unit: measured.unit }, stored.unit) ?? 0
  return {
    measured: { ...measured, findings },
    stored: { ...stored, value: difference(stored.value, -shift), best: difference(stored.best, -shift) },
  }
}

/** An edited or a moved line may have had its finding all along. */
function insertionTest(changed: readonly FileSides[]): (finding: Marked) => boolean {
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
