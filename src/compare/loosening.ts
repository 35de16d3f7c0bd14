import { fails } from '../model/outcome.js'
import {
  type Config,
  findRatchet,
  measuresBase,
  needsFindings,
  type Ratchet,
  sameName,
  storesOf,
} from '../model/ratchet.js'
import { type Breach, type Facts, findingsToShow, loosening, reasonsOf, type Run } from '../model/result.js'
import { groupBy } from '../support/collections.js'

/** A ratchet of the base that the change edits or removes. */
export interface Edit {
  base: Ratchet
  /** Undefined when it is gone, or is now of the other kind. */
  head: Ratchet | undefined
  /** The head no longer looks where the base's values are. */
  cutOff: boolean
}

function substance(ratchet?: Ratchet): string {
  return JSON.stringify([ratchet?.definition, ratchet?.policy])
}

/** A tree ratchet that only has a new name is judged under that name, which its allowances now carry. */
export function isRenamed({ base, head }: Edit, running: readonly Ratchet[]): boolean {
  return base.kind === 'tree' && !head && running.some((other) => substance(other) === substance(base))
}

export function editsBetween(base: Config | null, head: Config): Edit[] {
  if (!base || base === head) return []
  return base.ratchets.flatMap((before) => {
    const namesake = findRatchet(head, before.name)
    const after = namesake?.kind === before.kind ? namesake : undefined
    const reachable = (store: Config['store'][number]): boolean =>
      storesOf(before, base).includes(store) && (store !== 'statuses' || sameName(base.context, head.context))
    const useful = after
      ? storesOf(after, head).filter((store) => store === 'notes' || !needsFindings(before))
      : []
    const cutOff = before.kind === 'build' && !!after && !measuresBase(after) && !useful.some(reachable)
    return cutOff || substance(before) !== substance(after) ? { base: before, head: after, cutOff } : []
  })
}

export function editedNames(base: Config | null, head: Config, edits: readonly Edit[]): Run['edited'] {
  const names = (removed: boolean): string[] =>
    edits.filter((edit) => !findRatchet(head, edit.base.name) === removed).map((edit) => edit.base.name)
  const added = head.ratchets.filter(({ name }) => !findRatchet(base, name)).map(({ name }) => name)
  return { added, changed: names(false), removed: names(true) }
}

/** The base's ratchet, to judge this change by. Its `exact` is off, or lowering a `max` would always fail. */
export function asJudge<R extends Ratchet>(ratchet: R): R {
  return { ...ratchet, policy: { ...ratchet.policy, exact: false } }
}

/** How an edit ends a build ratchet's stored series, if it does. That needs an excuse whatever the values are. */
export function lossOfSeries({ base, head, cutOff }: Edit): string | undefined {
  if (base.kind !== 'build' || (base.policy.goal === 'none' && !needsFindings(base))) return undefined
  if (!head) return 'removes or renames the ratchet, which ends its stored series.'
  return cutOff ? 'cuts the ratchet off from its stored values ("context", "store" or "status").' : undefined
}

/**
 * Adds the base's objection to a change that the head's definition lets through. `trial` holds what the base's
 * definition found, if that is the reason.
 */
export function loosened(facts: Facts, breach: Breach, trial?: Facts): Facts {
  if (facts.error !== null || fails(facts)) return facts
  const waived = "it does not block, and the base's definition does"
  const found = trial ? findingsToShow(trial) : []
  return {
    ...facts,
    ...(found.length > 0 && { onlyShown: found, changedLines: trial?.changedLines }),
    breaches: [...facts.breaches.map((own) => ({ ...own, waived })), { ...breach, byBase: true }],
    parts: trial?.unit === facts.unit ? (trial.parts ?? facts.parts) : facts.parts,
    baseCommit: trial?.baseCommit ?? facts.baseCommit,
    message: trial?.message ?? facts.message,
    suggest: trial?.suggest ?? facts.suggest,
  }
}

/** Joins facts of the same name. A ratchet that turns from a tree ratchet into a build one, or back, has two sets. */
export function merged(all: readonly Facts[]): Facts[] {
  const namesakes = groupBy(all, ({ name }) => name.toLowerCase())
  return all.flatMap((facts) => {
    const group = namesakes.get(facts.name.toLowerCase()) ?? [facts]
    if (facts !== (group.find(({ value }) => value !== null) ?? group[0])) return []
    return group
      .filter((other) => other !== facts)
      .reduce((kept, other) => {
        const [breach] = reasonsOf(other)
        return other.error !== null ? other : breach ? loosened(kept, breach, other) : kept
      }, facts)
  })
}

export function failsByBase({ head }: Edit, { breaches }: Facts): Breach {
  const reasons = breaches
    .filter(({ blocks }) => blocks)
    .map(({ text, deed }) => (deed ? `This change ${deed}` : text))
  return loosening(
    `${head ? 'edits' : 'removes'} the ratchet, and fails it as the base defines it. ${reasons.join(' ')}`,
  )
}
