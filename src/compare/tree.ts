import { selectsNoFile } from '../measure/tree/selection.js'
import { sumOf } from '../model/amount.js'
import { tidy } from '../model/finding.js'
import { counted, type TreeMeasurement } from '../model/measurement.js'
import { hasLimit, type TreeRatchet } from '../model/ratchet.js'
import { type Facts, loosening, noFacts } from '../model/result.js'
import { breachesOf } from './breaches.js'
import type { Ownership } from './groups.js'
import { type Former, movementOf } from './movement.js'
import { riseOf, turnoverOf } from './turnover.js'

const UNEXPLAINED_NAMED = 5

/** Judges a tree ratchet by its changed files. The totals matter to limits alone. */
export function judgeTree(
  ratchet: TreeRatchet,
  { files, value, from, selectsNothing, strayed }: TreeMeasurement,
  hasBase: boolean,
  owners: Ownership,
  former: readonly Former[] = [],
): Facts {
  const movement = movementOf(ratchet, files, former)
  const { removed, nowAllowed, bornAllowed } = movement
  const turnover = turnoverOf(files, movement)
  const waived = sumOf(nowAllowed.map(([old]) => old)).weight
  const delta = hasBase ? riseOf(turnover.shifts) - waived : null
  const base = value === null || delta === null ? null : value - delta

  const inChanged = files.flatMap(({ head, exempt }) => (exempt?.head ? [] : head))
  const warnings = inChanged
    .filter(({ unexplained }) => unexplained)
    .slice(0, UNEXPLAINED_NAMED)
    .map(({ path, line }) => {
      const place = [path, line].filter(Boolean).join(':')
      return `${place}: the allowance has no reason, so it does not count. Write "ratchet-allow: ${ratchet.name} -- why".`
    })
  if (selectsNothing && !strayed) warnings.push(selectsNoFile(ratchet))

  const breaches = breachesOf(
    ratchet.policy,
    {
      value,
      atLeast: counted(files, 'head'),
      base,
      best: base,
      unit: '',
      // Towards `increase`, an allowance takes away what is wanted, and is not overlooked.
      move: ratchet.policy.goal === 'increase' || delta === null ? delta : delta + waived,
      turnover: hasBase ? turnover : null,
    },
    owners,
  )
  const deed = `renames the last files that "include" selects, so the ratchet would guard nothing. Update the glob at ${ratchet.at}.`
  return {
    ...noFacts(ratchet),
    value,
    base,
    delta,
    best: value,
    baseFrom: base === null ? null : from,
    new: tidy(turnover.new),
    fixed: tidy([...removed, ...nowAllowed.map(([old]) => old)]),
    allowances: tidy([...bornAllowed, ...nowAllowed.map(([, now]) => now)]),
    breaches: strayed ? [...breaches, loosening(deed)] : breaches,
    warnings: [...movement.warnings, ...warnings],
    remarks: movement.remarks.concat(
      value === null && hasLimit(ratchet) ? 'Its limit was checked against the changed files only.' : [],
    ),
  }
}
