import { scopeOf } from '../check.js'
import { isTree } from '../config/model.js'
import type { Config, Ratchet } from '../config/model.js'
import { measureTrees } from '../measure/tree/index.js'
import { attempt, Problem } from '../problem.js'
import { formatQuantity } from '../text/quantity.js'
import type { Quantity } from '../text/quantity.js'
import { localJob } from './local-job.js'
import type { Project } from './project.js'
import { withProgress } from './screen.js'

export interface Present {
  /** One, unless a report has rows. */
  values: Quantity[]
  selectsNothing: boolean
}

/** What some of a configuration's ratchets measure in the work tree, with nothing compared. */
export function presentValues(
  project: Project,
  config: Config,
  ratchets: readonly Ratchet[],
): Promise<Map<Ratchet, Present | Problem>> {
  return withProgress('files', async (onProgress) => {
    const { tree: head, env } = project
    const present = new Map<Ratchet, Present | Problem>()
    const requests = ratchets.filter(isTree).map((ratchet) => ({ ratchet, total: true }))
    const context = { ...scopeOf(config), root: head.root, env }
    const counts = await measureTrees(requests, { base: null, head, context, known: null, onProgress })
    for (const [index, { ratchet }] of requests.entries()) {
      const count = counts[index]
      if (count instanceof Problem) present.set(ratchet, count)
      else if (typeof count?.value === 'number')
        present.set(ratchet, {
          values: [{ value: count.value, unit: '' }],
          selectsNothing: count.selectsNothing,
        })
    }

    const built = ratchets.filter((ratchet) => ratchet.kind === 'build')
    if (built.length === 0) return present
    const [{ Builds }, { base, headSha }] = await Promise.all([
      import('../measure/build/index.js'),
      localJob(project, config, {}),
    ])
    const builds = new Builds(head, { ...env, RATCHET_BASE: base?.sha ?? '', RATCHET_HEAD: headSha ?? '' })
    for (const ratchet of built) {
      present.set(
        ratchet,
        await attempt(async () => ({ values: await builds.measure(ratchet), selectsNothing: false })),
      )
    }
    return present
  })
}

export function presentText({ values, selectsNothing }: Present): string {
  const figures = values.map(({ value, unit }) => formatQuantity(value, unit)).join(', ')
  return selectsNothing ? `${figures} (its globs select no file; check "include" and "exclude")` : figures
}
