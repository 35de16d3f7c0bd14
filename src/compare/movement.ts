import type { Marked } from '../model/finding.js'
import type { Exemption, FileFindings, Side } from '../model/measurement.js'
import { isTree, type Ratchet, type TreeDefinition } from '../model/ratchet.js'
import { groupBy } from '../support/collections.js'
import { plural } from '../support/plain.js'
import { viewOf } from './file-view.js'
import { pair, type Pairing } from './pairing.js'

/** What a change did to a ratchet's amounts. */
export interface Movement {
  added: Marked[]
  removed: Marked[]
  /** Those that count on both sides. */
  kept: Pairing['kept']
  /** The base's that left the count with their file. */
  left: Marked[]
  /** Old findings that an allowance now takes out of the count. */
  nowAllowed: Pairing['kept']
  /** New findings that came with an allowance. */
  bornAllowed: Marked[]
  /** For a reviewer. */
  warnings: string[]
  remarks: string[]
}

const NAMED = 10

const counts = ({ allowed }: Marked): boolean => !allowed

/**
 * Findings that leave the count with their file are not fixed, and those that come back with it are not new:
 * both are left out on either side. `former` holds what the base's ratchets found and the change took away.
 */
export function movementOf(
  ratchet: Ratchet,
  all: readonly FileFindings[],
  former: readonly Former[] = [],
): Movement {
  const { policy, name } = ratchet
  const definitions = isTree(ratchet) ? [ratchet.definition] : []
  // Where more matches are better, what leaves the count is a loss like any other.
  const isHidden = (exemption?: Exemption): boolean =>
    !!exemption && !exemption.mends && !(isTree(ratchet) && policy.goal === 'increase')
  const files = all
    .filter(({ exempt, sides }) => !exempt?.base || (!exempt.head && sides.headPath !== undefined))
    .map((file) => {
      const shown = (side: Side): Marked[] =>
        file.exempt?.[side] && !isHidden(file.exempt[side]) ? [] : file[side]
      return { ...file, base: shown('base'), head: shown('head') }
    })
  const hidden = new Set(
    files.flatMap(({ exempt, base, head }) => [...(exempt?.base ? base : []), ...(exempt?.head ? head : [])]),
  )
  const departed = new Set(files.flatMap(({ exempt, base }) => (isHidden(exempt?.head) ? base : [])))

  const pairing = pair(files, { oneAFile: definitions[0]?.count === 'files', definitions })
  const kept = pairing.kept.filter(([, now]) => !hidden.has(now))
  const fresh = withoutSuccessors(
    pairing.new.filter((finding) => !hidden.has(finding)),
    files,
    definitions,
    former,
  )
  const bornAllowed = fresh.filter((finding) => !counts(finding))
  const unallowed = kept.filter(([old, now]) => !counts(old) && counts(now))
  // Unless a new finding has taken the allowance over, only a formatter came between the two.
  const stranded = unallowed
    .filter(([old, now]) => now.stranded === true || keepsItsDistance(old, now, files))
    .map(([, now]) => now)
    .filter(({ path }) => !bornAllowed.some((other) => other.path === path))
  const bared = unallowed.map(([, now]) => now).filter((finding) => !stranded.includes(finding))

  const remarks = (mends: boolean): string[] => {
    const lines = all.flatMap((file) =>
      Boolean(file.exempt?.head?.mends) === mends ? (exemptionRemark(file) ?? []) : [],
    )
    return lines.length > 0 ? [listed(lines, '\n')] : []
  }
  const returned = files.filter(({ exempt, base }) => exempt?.base && base.length > 0)
  return {
    added: [...fresh.filter(counts), ...bared],
    removed: pairing.fixed.filter(
      (finding) => counts(finding) && !hidden.has(finding) && !departed.has(finding),
    ),
    nowAllowed: kept.filter(([old, now]) => counts(old) && !counts(now)),
    bornAllowed,
    kept: kept.filter((both) => both.every(counts)),
    left: pairing.fixed.filter((finding) => departed.has(finding)),
    warnings: [
      ...remarks(false),
      ...(stranded.length > 0
        ? [
            `${places(stranded)}: wrapped away from its allowance, so it counts from now on, though not against this change. Give it a "ratchet-allow: ${name}" of its own.`,
          ]
        : []),
    ],
    remarks: [
      ...remarks(true),
      ...(bared.length > 0
        ? [`${places(bared)}: an allowance reached it at the base, and none does now.`]
        : []),
      ...returned
        .slice(0, NAMED)
        .map(
          ({ sides, base }) =>
            `${sides.headPath ?? ''} is counted from now on. Both sides include its ${plural(base.length, 'old finding')}.`,
        ),
    ],
  }
}

/** Whether the same words lie between a finding and its allowance, though on other lines. */
function keepsItsDistance(old: Marked, now: Marked, files: readonly FileFindings[]): boolean {
  const [before = [], after = []] = (['base', 'head'] as const).map((side) => {
    const finding = side === 'base' ? old : now
    const sides = files.find((file) => file.sides[`${side}Path`] === finding.path)?.sides
    const file = sides && viewOf(sides)
    return file?.waysToAllowances({ finding, side, file })
  })
  // Its own is the nearer one.
  const own = (before[0]?.length ?? Infinity) <= (before[1]?.length ?? Infinity) ? 0 : 1
  return before[own] !== undefined && before[own] === after[own]
}

function places(findings: readonly Marked[]): string {
  const each = findings.map(({ path, line }) => [path, line].filter(Boolean).join(':'))
  return listed(each, ', ')
}

function listed(items: readonly string[], between: string): string {
  return [
    ...items.slice(0, NAMED),
    ...(items.length > NAMED ? [`and ${items.length - NAMED} more`] : []),
  ].join(between)
}

function exemptionRemark({ sides, base, head, exempt }: FileFindings): string | undefined {
  if (!exempt?.head || exempt.base) return undefined
  const { cause, mends } = exempt.head
  const [before, now] = [base.filter(counts).length, head.filter(counts).length]
  if (before > 0) {
    const isPart = base[0]?.line === null && base[0].text === '' && base[0].rule === undefined
    const left = `${sides.basePath ?? ''} left the count${isPart ? '' : ` with ${plural(Math.max(before, now), 'finding')}`}, because ${cause}.`
    return mends ? left : `${left} That is no fix.`
  }
  return now > 0 && !mends
    ? `${sides.headPath ?? ''} has ${plural(now, 'finding')} and is not counted, because ${cause}.`
    : undefined
}

/** What a ratchet of the base found, when the change edits or removes it. */
export interface Former {
  definition: TreeDefinition
  files: readonly FileFindings[]
}

/** A banned name that is renamed together with its ratchet was as much a finding before. */
function withoutSuccessors(
  added: Marked[],
  own: readonly FileFindings[],
  definitions: readonly TreeDefinition[],
  former: readonly Former[],
): Marked[] {
  const placeOf = ({ path, line, column }: Marked): string => `${path}:${line}:${column}`
  const known = new Set(former.length > 0 ? own.flatMap(({ base }) => base.map(placeOf)) : [])
  return former.reduce((rest, { definition: old, files }) => {
    const gone = new Set(rest.length > 0 ? pair(files, { definitions: [old] }).fixed : [])
    const byPath = groupBy(rest, ({ path }) => path)
    const places = files.map(({ sides, base }) => ({
      sides,
      base: base.filter((finding) => gone.has(finding) && !known.has(placeOf(finding))),
      head: byPath.get(sides.headPath ?? '') ?? [],
    }))
    const successors = new Set(
      pair(places, { definitions: [old, ...definitions] }).kept.map(([, now]) => now),
    )
    return rest.filter((finding) => !successors.has(finding))
  }, added)
}
