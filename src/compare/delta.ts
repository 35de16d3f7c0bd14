import { type Amount, sumOf } from '../model/amount.js'
import type { Exemption, FileAmounts, Side } from '../model/change.js'
import { type Finding, inOrder } from '../model/finding.js'
import { formatOf } from '../model/formats.js'
import { isTree, type Ratchet, type TreeDefinition } from '../model/ratchet.js'
import { groupBy } from '../support/collections.js'
import { difference } from '../support/quantity.js'
import { viewOf } from './file-view.js'
import { aboutAllowances, aboutExemptions } from './left-out.js'
import { pair } from './pairing.js'

/** One amount on both sides of a change. A new one has no base, and a fixed one no head. */
export interface AmountDelta {
  /** Where it is now, or would be. */
  at: Pick<Finding, 'path' | 'rule'>
  base?: Amount
  head?: Amount
}

/** What differs between a ratchet's amounts at the base and at the head. */
export interface Delta {
  /** All that count, also those that did not change. */
  amounts: readonly AmountDelta[]
  /** Those that appeared or grew. */
  new: readonly Finding[]
  /** Those that went, or got an allowance. Where more is better, also those that shrank. */
  fixed: readonly Finding[]
  /** The base's findings that an allowance now takes out of the count. They are not among `amounts`. */
  nowAllowed: readonly Finding[]
  /** The head's findings whose allowance the change adds. */
  allowances: readonly Finding[]
  addedFiles: ReadonlySet<string>
  deletedFiles: ReadonlySet<string>
  warnings: readonly string[]
  remarks: readonly string[]
}

export function sideOf(amounts: readonly AmountDelta[], side: Side): Amount[] {
  return amounts.flatMap((amount) => amount[side] ?? [])
}

/** By how much the sum of the weights rose. */
export function riseOf(amounts: readonly AmountDelta[]): number {
  return difference(sumOf(sideOf(amounts, 'head')).weight, sumOf(sideOf(amounts, 'base')).weight)
}

/** Where more findings are better, what leaves the count is a loss like any other. */
function wantsMore(ratchet: Ratchet): boolean {
  return (
    ratchet.policy.goal === 'increase' &&
    (isTree(ratchet) || formatOf(ratchet.definition)?.gives === 'findings')
  )
}

const counts = ({ allowed }: Finding): boolean => !allowed

/**
 * Pairs the amounts of both sides. Findings that leave the count with their file are not fixed, and those that come
 * back with it are not new: both are left out on either side.
 */
export function deltaOf(
  ratchet: Ratchet,
  all: readonly FileAmounts[],
  former: readonly Former[] = [],
): Delta {
  const definitions = isTree(ratchet) ? [ratchet.definition] : []
  const { files, hidden, departed } = toBePaired(ratchet, all)
  const { pairs, headOnly, baseOnly } = pair(files, {
    oneAFile: definitions[0]?.count === 'files',
    definitions,
  })
  const kept = pairs.filter(([, now]) => !hidden.has(now))
  const fresh = withoutSuccessors(
    headOnly.filter((finding) => !hidden.has(finding)),
    files,
    definitions,
    former,
  )
  const removed = baseOnly.filter(
    (finding) => counts(finding) && !hidden.has(finding) && !departed.has(finding),
  )

  const bornAllowed = fresh.filter((finding) => !counts(finding))
  const nowAllowed = kept.filter(([old, now]) => counts(old) && !counts(now))
  const noLongerAllowed = kept.filter(([old, now]) => !counts(old) && counts(now))
  // A formatter can wrap a finding away from its allowance. That is no fault of the change, unless a new finding
  // in the same file now uses the allowance.
  const wrappedAway = noLongerAllowed
    .filter(([old, now]) => now.stranded === true || keepsItsDistance(old, now, files))
    .map(([, now]) => now)
    .filter(({ path }) => !bornAllowed.some((other) => other.path === path))
  const lostAllowance = noLongerAllowed
    .map(([, now]) => now)
    .filter((finding) => !wrappedAway.includes(finding))

  const added = [...fresh.filter(counts), ...lostAllowance]
  const counted = kept.filter((both) => both.every(counts))
  const resized = (sign: number): Finding[] =>
    counted.flatMap(([old, now]) =>
      sign * (now.weight ?? 1) > sign * (old.weight ?? 1) ? { ...now, baseSize: old.size } : [],
    )
  const headPaths = new Map(all.map(({ sides }) => [sides.basePath, sides.headPath]))
  const [ofFiles, ofAllowances] = [
    aboutExemptions(all, files, wantsMore(ratchet)),
    aboutAllowances(ratchet, wrappedAway, lostAllowance),
  ]
  return {
    amounts: [
      ...added.map((head) => ({ at: head, head })),
      ...removed.map((base) => ({
        at: { path: headPaths.get(base.path ?? '') ?? base.path, rule: base.rule },
        base,
      })),
      ...counted.map(([base, head]) => ({ at: head, base, head })),
    ],
    new: inOrder([...added, ...resized(1)]),
    fixed: inOrder([
      ...removed,
      ...nowAllowed.map(([old]) => old),
      ...(wantsMore(ratchet) ? resized(-1) : []),
    ]),
    nowAllowed: nowAllowed.map(([old]) => old),
    allowances: inOrder([...bornAllowed, ...nowAllowed.map(([, now]) => now)]),
    addedFiles: new Set(
      all.flatMap(({ sides, arrived }) =>
        arrived === true || sides.basePath === undefined ? (sides.headPath ?? []) : [],
      ),
    ),
    deletedFiles: new Set(
      all.flatMap(({ sides }) => (sides.headPath === undefined ? (sides.basePath ?? []) : [])),
    ),
    warnings: [...ofFiles.hidden, ...ofAllowances.warnings],
    remarks: [...ofFiles.mended, ...ofAllowances.remarks, ...ofFiles.returned],
  }
}

/**
 * The files to pair. An exempt side's findings take part, so that their partners are known, and are `hidden` from the
 * count. `departed` are the base's findings in files whose head is exempt.
 */
function toBePaired(
  ratchet: Ratchet,
  all: readonly FileAmounts[],
): { files: FileAmounts[]; hidden: Set<Finding>; departed: Set<Finding> } {
  const hides = (exemption?: Exemption): boolean => !!exemption && !exemption.mends && !wantsMore(ratchet)
  const files = all
    .filter(({ exempt, sides }) => !exempt?.base || (!exempt.head && sides.headPath !== undefined))
    .map((file) => {
      const present = (side: Side): Finding[] =>
        file.exempt?.[side] && !hides(file.exempt[side]) ? [] : file[side]
      return { ...file, base: present('base'), head: present('head') }
    })
  return {
    files,
    hidden: new Set(
      files.flatMap(({ exempt, base, head }) => [
        ...(exempt?.base ? base : []),
        ...(exempt?.head ? head : []),
      ]),
    ),
    departed: new Set(files.flatMap(({ exempt, base }) => (hides(exempt?.head) ? base : []))),
  }
}

/** Whether the same words lie between a finding and its allowance, though on other lines. */
function keepsItsDistance(old: Finding, now: Finding, files: readonly FileAmounts[]): boolean {
  const [before = [], after = []] = (['base', 'head'] as const).map((side) => {
    const finding = side === 'base' ? old : now
    const sides = files.find((file) => file.sides[`${side}Path`] === finding.path)?.sides
    return sides && viewOf(sides).waysToAllowances(side, finding)
  })
  // Of the allowances before and after it, the nearer one is its own.
  const own = (before[0]?.length ?? Infinity) <= (before[1]?.length ?? Infinity) ? 0 : 1
  return before[own] !== undefined && before[own] === after[own]
}

/** What a ratchet of the base found, when the change edits or removes it. */
export interface Former {
  definition: TreeDefinition
  files: readonly FileAmounts[]
}

/**
 * Leaves out the added findings that take the place of one which the base's definition found. When a change renames
 * a banned function and updates the ratchet to the new name, its calls are not new.
 */
function withoutSuccessors(
  added: Finding[],
  own: readonly FileAmounts[],
  definitions: readonly TreeDefinition[],
  former: readonly Former[],
): Finding[] {
  const placeOf = ({ path, line, column }: Finding): string => `${path}:${line}:${column}`
  const known = new Set(former.length > 0 ? own.flatMap(({ base }) => base.map(placeOf)) : [])
  return former.reduce((rest, { definition: old, files }) => {
    const gone = new Set(rest.length > 0 ? pair(files, { definitions: [old] }).baseOnly : [])
    const byPath = groupBy(rest, ({ path }) => path)
    const places = files.map(({ sides, base }) => ({
      sides,
      base: base.filter((finding) => gone.has(finding) && !known.has(placeOf(finding))),
      head: byPath.get(sides.headPath ?? '') ?? [],
    }))
    const successors = new Set(
      pair(places, { definitions: [old, ...definitions] }).pairs.map(([, now]) => now),
    )
    return rest.filter((finding) => !successors.has(finding))
  }, added)
}
