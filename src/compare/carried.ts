import { ratioOf, sumOf, valueOf } from '../model/amount.js'
import type { Finding } from '../model/finding.js'
import type { Measurement } from '../model/measurement.js'
import { holderAmong } from '../model/packages.js'

/** Finds an amount's package: the one that holds its file, or else the one that reported it. */
export function packageAmong(folders: Iterable<string>): (amount: Finding) => string | undefined {
  const holderOf = holderAmong(folders)
  return ({ path, foreign, package: reporter }) => {
    const holder = path === null || foreign ? undefined : holderOf(path)
    return holder === '.' ? (reporter ?? holder) : (holder ?? reporter)
  }
}

/** The head, with base amounts standing in for what its run did not look at. */
export function withCarried(head: Measurement, carried: readonly Finding[], base: Measurement): Measurement {
  const { kind, unit } = base
  const placeOf = ({ path, line, column, rule, key }: Finding): string =>
    JSON.stringify([path, line, column, rule, key])
  // One package may report on another's files, but on only a part of them. So where both sides have an amount, the
  // base's serves.
  const places = new Set(carried.filter(({ path }) => path !== null).map(placeOf))
  const paths = new Set(carried.map(({ path }) => path))
  const own = head.amounts.filter((amount) => !paths.has(amount.path) || !places.has(placeOf(amount)))
  const amounts = [...own, ...carried.map((amount) => ({ ...amount }))]
  const sum = sumOf(amounts)
  const olderOf = head.report?.countedBy
  const countedBy = (version: number): Measurement | null => {
    const older = olderOf?.(version)
    return older?.kind === kind ? withCarried(older, carried, base) : null
  }
  const report = { ...head.report, countedBy: olderOf && countedBy }
  return { ...head, kind, unit, amounts, value: valueOf(sum), ratio: ratioOf(sum), report }
}
