import {
  asJudge,
  type Edit,
  failsByBase,
  loosened,
  lossOfSeries,
  startedAfresh,
} from '../compare/loosening.js'
import type { Builds } from '../measure/build/index.js'
import type { BuildValue } from '../model/measurement.js'
import { fails, outcomeOf } from '../model/outcome.js'
import { type BuildDefinition, type BuildRatchet, canFail, measuresBase, sameName } from '../model/ratchet.js'
import { type Breach, type Facts, loosening, noFacts, warned } from '../model/result.js'
import { attempt, Problem } from '../support/problem.js'

export interface Trial {
  /** Null when this run measures no build ratchet. */
  builds: Builds | null
  /** What the head's definition measured, if it did. */
  headValues: BuildValue[] | undefined
  judge: (
    ratchet: BuildRatchet,
    values: readonly BuildValue[],
    measuredBy: BuildDefinition,
  ) => Promise<Facts[]>
}

/** The facts so far, with what the base's definition of a build ratchet says of a change that edits it. */
export async function tryEdit(
  base: BuildRatchet,
  edit: Edit,
  known: readonly Facts[],
  { builds, headValues, judge }: Trial,
): Promise<readonly Facts[]> {
  const isOwn = ({ ratchetName }: Facts): boolean => ratchetName === edit.head?.name
  const withBreach = (all: readonly Facts[], breach: Breach, trial?: Facts): Facts[] => {
    const name = trial?.name ?? base.name
    const isMeant = (facts: Facts): boolean =>
      isOwn(facts) && (sameName(facts.name, name) || sameName(facts.ratchetName, name))
    return all.some(isMeant)
      ? all.map((facts) => (isMeant(facts) ? loosened(facts, breach, trial) : facts))
      : [...all, loosened({ ...noFacts(base), name }, breach, trial)]
  }
  const loss = lossOfSeries(edit)
  if (loss !== undefined) return withBreach(known, loosening(loss))
  if (!builds) return known

  let all = known
  const remeasured = builds.wouldRun(base.definition)
    ? new Problem("the base's command is not run")
    : await attempt(() => builds.measure(base))
  const now = edit.head?.kind === 'build' ? edit.head.definition : undefined
  const setup = now?.['base-setup']
  const untried =
    remeasured instanceof Problem
      ? remeasured.message
      : now &&
        measuresBase(base) &&
        setup !== base.definition['base-setup'] &&
        `the base's "base-setup" is not run`
  if (untried) {
    const cause = `the old way of measuring could not be tried (${untried})`
    if (!edit.head && canFail(base)) return withBreach(all, loosening(`removes the ratchet, and ${cause}.`))
    const warning = `This change edits how it is measured, and ${cause}. Review the edit.`
    all = all.map((facts) => (isOwn(facts) ? warned(facts, warning) : facts))
  }
  const trials = await attempt(() =>
    remeasured instanceof Problem
      ? judge(asJudge(base), headValues ?? [], now ?? {})
      : judge(asJudge(base), remeasured, { ...base.definition, 'base-setup': setup }),
  )
  if (trials instanceof Problem)
    return withBreach(
      all,
      loosening(`edits the ratchet, and the base's definition could not judge it. ${trials.message}`),
    )
  for (const trial of trials.filter(fails)) all = withBreach(all, failsByBase(edit, trial), trial)

  const redefined = JSON.stringify(base.definition) !== JSON.stringify(edit.head?.definition)
  const harmless =
    !(remeasured instanceof Problem) &&
    trials.every((trial) => trial.base !== null && outcomeOf(trial) === 'pass')
  if (!redefined || !harmless || base.policy.goal !== edit.head?.policy.goal) return all
  return all.map((facts) => (isOwn(facts) ? startedAfresh(facts, trials) : facts))
}
