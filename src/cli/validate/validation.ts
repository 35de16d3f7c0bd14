import { missingFolders } from '../../check/unguarded.js'
import { Survey } from '../../measure/survey.js'
import { idleWarning } from '../../measure/tree/selection.js'
import { unsearchedWarnings } from '../../measure/tree/unsearched.js'
import { followsImports, isTree } from '../../model/ratchet.js'
import { Problem } from '../../support/problem.js'
import { examplesOf } from './examples.js'
import { failuresOf } from './trial.js'

export interface Validation {
  /** How many were run. */
  examples: number
  errors: string[]
  /** Settings that can do nothing, and globs and folders that select nothing here. */
  warnings: string[]
}

/** What loading cannot tell: whether each finder can be made, each fix filled in, and whether the examples hold. */
export async function validate(survey: Survey): Promise<Validation> {
  const { config, tree } = survey
  // An example may stand in any file, one with the configuration's name too.
  const context = { ...survey.context, unscanned: [], tree }
  // Finders take a preset's rule on trust, though the user may have overridden it.
  const ratchets = config.ratchets.filter(isTree).map((ratchet) => ({ ...ratchet, preset: null }))
  const scanner = await survey.scanner(ratchets)
  const errors = ratchets.flatMap(
    (_, index) => scanner.errors[index]?.message ?? scanner.matcher(index)?.flawOfFix() ?? [],
  )
  const broken = ratchets.filter((_, index) => scanner.errors[index] !== undefined).map(({ name }) => name)

  const runnable = (await examplesOf(config, tree)).filter(({ ratchet }) => !broken.includes(ratchet.name))
  const entries = await tree.list()
  const existing = entries.map(({ path }) => path)
  for (const illustrated of runnable) {
    // A preset's examples must hold whatever files this repository has.
    const paths = illustrated.ratchet.preset === null ? existing : []
    errors.push(...(await failuresOf(illustrated, paths, context)))
  }
  const linked = await survey.measure(config.ratchets.filter(isTree).filter(followsImports))
  for (const [{ name }, measured] of linked)
    if (measured instanceof Problem) errors.push(`${name}: ${measured.message}`)
  const warnings = [
    ...config.warnings,
    ...config.ratchets.filter(isTree).flatMap((ratchet) => {
      const measured = linked.get(ratchet)
      const texts = Array.isArray(measured)
        ? measured[0]?.warnings
        : [...idleWarning(ratchet, survey.context, entries), ...unsearchedWarnings(ratchet, entries)]
      return texts?.map((text) => `${ratchet.name}: ${text}`) ?? []
    }),
    ...(await missingFolders(config, tree)),
  ]
  return { examples: runnable.flatMap(({ examples }) => examples).length, errors, warnings }
}
