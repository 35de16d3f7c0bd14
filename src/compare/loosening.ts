import { storesOf } from '../config/load.js'
import { findRatchet } from '../config/model.js'
import type { Config, Ratchet } from '../config/model.js'
import type { RatchetResult, Result } from '../result.js'

/** A ratchet of the base that the change edits or removes. */
export interface Edit {
  base: Ratchet
  /** Undefined when it is gone, or is now of the other kind. */
  head: Ratchet | undefined
  /** The head no longer looks where the base's values are. */
  cutOff: boolean
}

export function editsBetween(base: Config | null, head: Config): Edit[] {
  if (!base || base === head) return []
  return base.ratchets.flatMap((before) => {
    const namesake = findRatchet(head, before.name)
    const after = namesake?.kind === before.kind ? namesake : undefined
    const reachable = (store: Config['store'][number]): boolean =>
      storesOf(before, base).includes(store) &&
      (store !== 'statuses' || base.context.toLowerCase() === head.context.toLowerCase())
    const cutOff = before.kind === 'build' && !!after && !storesOf(after, head).some(reachable)
    const substance = (ratchet?: Ratchet): string => JSON.stringify([ratchet?.definition, ratchet?.policy])
    return cutOff || substance(before) !== substance(after) ? { base: before, head: after, cutOff } : []
  })
}

export function ruleChanges(base: Config | null, head: Config, edits: readonly Edit[]): Result['rules'] {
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
  if (base.kind !== 'build' || base.policy.goal === 'none') return undefined
  if (!head) return 'this change removes or renames the ratchet, which ends its stored series.'
  return cutOff
    ? 'this change cuts the ratchet off from its stored values ("context", "store" or "status").'
    : undefined
}

/** Fails a result that the head's rules let through. `trial` is the verdict of the base's definition, if that is why. */
export function loosened(result: RatchetResult, why: string, trial?: RatchetResult): RatchetResult {
  if (result.outcome === 'error' || result.outcome === 'fail') return result
  return {
    ...result,
    outcome: 'fail',
    breaches: [{ kind: 'loosening', text: `Loosening: ${why}`, blocks: true }],
    new: trial && trial.new.length > 0 ? trial.new : result.new,
    baseCommit: trial?.baseCommit ?? result.baseCommit,
    message: trial?.message ?? result.message,
    suggest: trial?.suggest ?? result.suggest,
  }
}

export function failsByBase({ head }: Edit, trial: RatchetResult): string {
  const reasons = trial.breaches
    .filter(({ blocks }) => blocks)
    .map(({ text }) => text.replace(/^Loosening: t/, 'T'))
  return `this change ${head ? 'edits' : 'removes'} the ratchet, and fails it as the base defines it. ${reasons.join(' ')}`
}
