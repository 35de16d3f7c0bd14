import { valueOf } from '../model/amount.js'
import type { BuildValue } from '../model/measurement.js'
import { type Config, isOfChange, isTree, type Ratchet, type TreeRatchet } from '../model/ratchet.js'
import type { Tree } from '../repo/git/tree.js'
import { inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { formatQuantity } from '../support/quantity.js'
import type { Site } from './build/index.js'
import { countEntries, type Progress } from './tree/count.js'
import { type ScanContext, Scanner } from './tree/scanner.js'
import { idleWarning, scopeOf } from './tree/selection.js'

/** Null for the coverage of a change that has no measured line. */
export type PresentValue = Omit<BuildValue, 'value'> & { value: number | null }

export interface Present {
  /** One, unless a report has rows. */
  values: PresentValue[]
  selectsNothing: boolean
}

type Presents = Map<Ratchet, Present | Problem>

export interface SurveyOptions {
  keepFindings?: boolean
  onProgress?: Progress
}

/** A configuration's ratchets set up on one tree, for whatever measures without comparing. */
export class Survey {
  readonly context: ScanContext

  constructor(
    readonly config: Config,
    readonly tree: Tree,
    /** For commands. It holds no token. */
    env: Record<string, string>,
    /** What builds get besides. It is asked for only when one runs. */
    private readonly forBuilds: () => Promise<Pick<Site, 'env' | 'base'>>,
  ) {
    this.context = { ...scopeOf(config), root: tree.root, env }
  }

  scanner(ratchets: readonly TreeRatchet[]): Promise<Scanner> {
    return Scanner.create(ratchets, this.context)
  }

  async measure(ratchets: readonly Ratchet[], options: SurveyOptions = {}): Promise<Presents> {
    // The tree goes first, because a build's command may write into it.
    const present = await this.count(ratchets.filter(isTree), options)
    const built = ratchets.filter((ratchet) => ratchet.kind === 'build')
    if (built.length === 0) return present
    const { Builds } = await import('./build/index.js')
    const { env, base } = await this.forBuilds()
    const builds = new Builds({ head: this.tree, env: { ...this.context.env, ...env }, base })
    for (const ratchet of built) {
      const values = await attempt(async () => {
        const measured = await builds.measure(ratchet)
        return isOfChange(ratchet) ? inTurn(measured, ofChange) : measured
      })
      present.set(ratchet, values instanceof Problem ? values : { values, selectsNothing: false })
    }
    return present
  }

  private async count(ratchets: readonly TreeRatchet[], options: SurveyOptions): Promise<Presents> {
    const present: Presents = new Map()
    if (ratchets.length === 0) return present
    const { tree, context } = this
    const [scanner, entries] = await Promise.all([this.scanner(ratchets), tree.list()])
    const wanted = [...ratchets.keys()]
    const { counts, findings } = await countEntries(tree, entries, {
      ...options,
      scanner,
      ratchets,
      wanted,
      context,
    })
    for (const [index, ratchet] of ratchets.entries()) {
      const { name } = ratchet
      const error = scanner.errors[index]
      const warnings = idleWarning(ratchet, context, entries)
      const values = [{ name, value: counts[index] ?? 0, unit: '', findings: findings[index], warnings }]
      present.set(
        ratchet,
        error ? new Problem(error.message) : { values, selectsNothing: warnings.length > 0 },
      )
    }
    return present
  }
}

async function ofChange({ name, ofChange: measure }: BuildValue): Promise<PresentValue> {
  const { covered = 0, measured = 0, uncovered = [], warnings = [] } = (await measure?.()) ?? {}
  const value = measured > 0 ? valueOf({ weight: covered, whole: measured }) : null
  return { name, value, unit: '%', findings: uncovered, warnings }
}

export const NO_CHANGED_LINE = 'no measured changed line'

export function presentText({ values, selectsNothing }: Present): string {
  const figures = values
    .map(({ value, unit }) => (value === null ? NO_CHANGED_LINE : formatQuantity(value, unit)))
    .join(', ')
  return selectsNothing
    ? `${figures} (its globs select no file that it can read; check "include" and "exclude")`
    : figures
}

export function needsOnlyFiles(ratchet: Ratchet): ratchet is TreeRatchet {
  return isTree(ratchet) && ratchet.definition.finder !== 'each'
}
