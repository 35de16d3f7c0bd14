import { asJudge, type Edit, failsByBase, loosened, lossOfSeries } from '../compare/loosening.js'
import type { Builds } from '../measure/build/index.js'
import type { Measurement } from '../model/measurement.js'
import { fails, outcomeOf } from '../model/outcome.js'
import { type BuildRatchet, canFail, measuresBase, sameName } from '../model/ratchet.js'
import { type Breach, type Facts, loosening, noFacts, warned } from '../model/result.js'
import { attempt, Problem } from '../support/problem.js'
import { type BuildStage, judgeBuild } from './build-verdict.js'

/** What the base's definition of a build ratchet says of a change that edits or removes it. */
export interface Trial {
  ratchet: BuildRatchet
  /** Each breach with the facts that led to it, where the base's definition could judge. */
  objections: { breach: Breach; facts?: Facts }[]
  warnings: string[]
  /** Set when the change redefines the ratchet, and passes by the old definition. */
  passed?: readonly Facts[]
}

/** `heads` is what the head's definition measured. It stands in where the base's cannot be measured. */
export async function tryBaseDefinition(
  edit: Edit,
  heads: readonly Measurement[],
  builds: Builds,
  stage: BuildStage,
): Promise<Trial | undefined> {
  const { base, head } = edit
  if (base.kind !== 'build') return undefined
  const refused = (deed: string): Trial => ({
    ratchet: base,
    objections: [{ breach: loosening(deed) }],
    warnings: [],
  })
  const loss = lossOfSeries(edit)
  if (loss !== undefined) return refused(loss)
  const isUnbuilt = stage.job.unbuilt !== undefined && head !== undefined && canFail(head)
  if (!stage.job.builds || isUnbuilt) return undefined

  const remeasured = builds.wouldRun(base.definition)
    ? new Problem("the base's command is not run")
    : await attempt(() => builds.measureSeen(base))
  const now = head?.kind === 'build' ? head.definition : undefined
  const setup = now?.['base-setup']
  const hasOtherSetup = now !== undefined && measuresBase(base) && setup !== base.definition['base-setup']
  const obstacle =
    remeasured instanceof Problem ? remeasured.message : hasOtherSetup && `the base's "base-setup" is not run`
  const untried = obstacle && `the old way of measuring could not be tried (${obstacle})`
  if (untried && !head && canFail(base)) return refused(`removes the ratchet, and ${untried}.`)
  const warnings = untried ? [`This change edits how it is measured, and ${untried}. Review the edit.`] : []

  const verdicts = await attempt(() =>
    remeasured instanceof Problem
      ? judgeBuild(asJudge(base), heads, stage, { measuredBy: now ?? {} })
      : judgeBuild(asJudge(base), remeasured, stage, {
          measuredBy: { ...base.definition, 'base-setup': setup },
        }),
  )
  if (verdicts instanceof Problem)
    return {
      ...refused(`edits the ratchet, and the base's definition could not judge it. ${verdicts.message}`),
      warnings,
    }

  const isRedefined =
    JSON.stringify(base.definition) !== JSON.stringify(now) && base.policy.goal === head?.policy.goal
  const passes =
    !(remeasured instanceof Problem) &&
    verdicts.every((facts) => facts.base !== null && outcomeOf(facts) === 'pass')
  return {
    ratchet: base,
    objections: verdicts.filter(fails).map((facts) => ({ breach: failsByBase(edit, facts), facts })),
    warnings,
    passed: isRedefined && passes ? verdicts : undefined,
  }
}

/** Adds a trial to the facts of the head's ratchet. An objection to something that the head lacks gets facts of its own. */
export function withTrial(own: readonly Facts[], trial: Trial | undefined): readonly Facts[] {
  if (!trial) return own
  let all = own.map((facts) => warned(facts, ...trial.warnings))
  for (const { breach, facts: byBase } of trial.objections) {
    const name = byBase?.name ?? trial.ratchet.name
    const isMeant = (facts: Facts): boolean => sameName(facts.name, name) || sameName(facts.ratchetName, name)
    if (!all.some(isMeant)) all.push({ ...noFacts(trial.ratchet), name })
    all = all.map((facts) => (isMeant(facts) ? loosened(facts, breach, byBase) : facts))
  }
  return all
}
