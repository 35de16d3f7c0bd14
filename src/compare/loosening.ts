import { storesOf } from '../config/load.js'
import { fails } from '../model/outcome.js'
import {
  type Config,
  findRatchet,
  measuresBase,
  needsFindings,
  type Ratchet,
  sameName,
} from '../model/ratchet.js'
import { type Breach, type Facts, loosening, type Run } from '../model/result.js'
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

export function editedNames(base: Config | null, head: Config, edits: readonly Edit[]): Run['rules'] {
  const names = (removed: boolean): string[] =>
    edits.filter((edit) => !findRatchet(head, edit.base.name) === removed).map((edit) => edit.base.name)
  const added = head.ratchets.filter(({ name }) => !findRatchet(base, name)).map(({ name }) => name)
  return { added, changed: names(false), removed: names(true) }
}

/** The base's ratchet as a judge of this change. `exact` would make every tightening fail. */
export function asJudge<R extends Ratchet>(ratchet: R): R {
  return { ...ratchet, policy: { ...ratchet.policy, exact: false } }
}

/** What needs an excuse whatever the values are. */
export function lossOfSeries({ base, head, cutOff }: Edit): string | undefined {
  if (base.kind !== 'build' || (base.policy.goal === 'none' && !needsFindings(base))) return undefined
  if (!head) return 'removes or renames the ratchet, which ends its stored series.'
  return cutOff ? 'cuts the ratchet off from its stored values ("context", "store" or "status").' : undefined
}

/** Adds a breach where the head's ratchets let the change through. `trial` is by the base's definition, if that is why. */
export function loosened(facts: Facts, breach: Breach, trial?: Facts): Facts {
  if (facts.error !== null || fails(facts)) return facts
  return {
    ...facts,
    breaches: [{ ...breach, byBase: true }],
    new: trial && trial.new.length > 0 ? trial.new : facts.new,
    changedLines: trial && trial.new.length > 0 ? trial.changedLines : facts.changedLines,
    parts: trial?.unit === facts.unit ? (trial.parts ?? facts.parts) : facts.parts,
    baseCommit: trial?.baseCommit ?? facts.baseCommit,
    message: trial?.message ?? facts.message,
    suggest: trial?.suggest ?? facts.suggest,
  }
}

/** For a redefined build ratchet whose old definition passes: the stored value measured something else. */
export function startedAfresh(facts: Facts, trials: readonly Facts[]): Facts {
  // Then one definition measured both sides.
  if (facts.baseFrom === 'measured') return facts
  const comparisons = ['worse', 'strict', 'per']
  // A narrower definition improves nothing.
  const differs = trials.some(({ name, value }) => sameName(name, facts.name) && value !== facts.value)
  if (!(fails(facts) || differs) || !facts.breaches.every(({ kind }) => comparisons.includes(kind)))
    return facts
  const remarks = ['This change redefines it and passes by the old definition, so a new series starts.']
  const uncompared = {
    base: null,
    delta: null,
    baseFrom: null,
    new: [],
    fixed: [],
    breaches: [],
    parts: undefined,
    largest: undefined,
    changedLines: undefined,
  }
  return { ...facts, ...uncompared, best: facts.value, remarks }
}

/** One set of facts a name. A ratchet that changes its kind has one from each side, and the base's may hold a breach. */
export function merged(all: readonly Facts[]): Facts[] {
  const namesakes = groupBy(all, ({ name }) => name.toLowerCase())
  return all.flatMap((facts) => {
    const group = namesakes.get(facts.name.toLowerCase()) ?? [facts]
    if (facts !== (group.find(({ value }) => value !== null) ?? group[0])) return []
    return group
      .filter((other) => other !== facts)
      .reduce((kept, other) => {
        const [breach] = other.breaches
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
