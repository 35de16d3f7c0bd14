import { sumOf } from '../model/amount.js'
import type { FileSides } from '../model/change.js'
import { ChangeMap } from '../model/code/map.js'
import { outlinesOf } from '../model/code/outlines.js'
import { detailOf, type Finding } from '../model/finding.js'
import { findingsOf, type Measurement } from '../model/measurement.js'
import type { Stored } from '../model/stored.js'
import { groupBy } from '../support/collections.js'
import { convert, difference } from '../support/quantity.js'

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
  const shifted = {
    ...stored,
    value: difference(stored.value, -shift),
    best: difference(stored.best, -shift),
  }
  if (!isOfFindings) return { head, stored: shifted }
  return {
    head: { ...head, amounts: withoutRepeats(findings) },
    stored: { ...shifted, amounts: withoutRepeats(findingsOf(stored)) },
  }
}

/** Whether a finding is on a statement that the change adds. An edited or a moved one may have had it all along. */
export function insertionTest(changed: readonly FileSides[]): (finding: Finding) => boolean {
  const byPath = new Map(changed.map((sides) => [sides.headPath, sides]))
  const map = new ChangeMap(changed)
  return ({ path, line, column, package: folder = '' }) => {
    // An older reader left a path as the package printed it.
    const sides = byPath.get(path ?? '') ?? byPath.get(`${folder}/${path ?? ''}`)
    if (!sides || line === null) return sides !== undefined && sides.basePath === undefined
    return map.linksOf(outlinesOf(sides).head.at(line, column)).length === 0
  }
}

/** An older reader counted a warning once for each file that includes its header, and the change may add such a file. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const same = groupBy(findings, (finding) => {
    const { path, line, column, rule, foreign } = finding
    return column === null || path === null || foreign
      ? finding
      : JSON.stringify([path, line, column, rule, detailOf(finding)])
  })
  return Array.from(same.values(), ([first]) => first)
}
