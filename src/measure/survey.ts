import type { Measurement } from '../model/measurement.js'
import {
  type Config,
  followsImports,
  isOfChange,
  isTree,
  type Ratchet,
  type TreeRatchet,
} from '../model/ratchet.js'
import type { Tree } from '../repo/git/tree.js'
import { inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { formatQuantity } from '../support/quantity.js'
import type { Site } from './build/index.js'
import { countEntries, type CountOptions } from './tree/count.js'
import { type ScanContext, Scanner } from './tree/scanner.js'
import { idleWarning, scopeOf } from './tree/selection.js'
import { unsearchedWarnings } from './tree/unsearched.js'

/** One measurement for each ratchet, unless its report has rows. */
type Measurements = Map<Ratchet, Measurement[] | Problem>

type SurveyOptions = Pick<CountOptions, 'keepFindings' | 'onProgress'>

/** A configuration's ratchets set up on one tree, for whatever measures without comparing. */
export class Survey {
  readonly context: ScanContext

  constructor(
    readonly config: Config,
    readonly tree: Tree,
    /** For commands. It holds no token. */
    env: Record<string, string>,
    /** It is asked for only when a build runs. */
    private readonly site: () => Promise<Site>,
  ) {
    this.context = { ...scopeOf(config), root: tree.root, env }
  }

  /** The same ratchets on another commit. */
  at(tree: Tree): Survey {
    return new Survey(this.config, tree, this.context.env, this.site)
  }

  scanner(ratchets: readonly TreeRatchet[]): Promise<Scanner> {
    return Scanner.create(ratchets, this.context)
  }

  async measure(ratchets: readonly Ratchet[], options: SurveyOptions = {}): Promise<Measurements> {
    // The tree goes first, because a build's command may write into it.
    const trees = ratchets.filter(isTree)
    const all = await this.count(
      trees.filter((ratchet) => !followsImports(ratchet)),
      options,
    )
    const linked = trees.filter(followsImports).map((ratchet) => ({ ratchet, total: true }))
    const job = {
      base: null,
      head: this.tree,
      context: this.context,
      known: null,
      onProgress: options.onProgress,
    }
    const scans = linked.length > 0 ? await (await import('./links/index.js')).measureLinked(linked, job) : []
    for (const [index, { ratchet }] of linked.entries()) {
      const scan = scans[index]
      if (scan) all.set(ratchet, scan instanceof Problem ? scan : [scan.head])
    }
    const built = ratchets.filter((ratchet) => ratchet.kind === 'build')
    if (built.length === 0) return all
    const [{ Builds }, { onChangedLines }] = await Promise.all([
      import('./build/index.js'),
      import('./build/change-coverage.js'),
    ])
    const builds = new Builds(await this.site())
    for (const ratchet of built) {
      const values = await attempt(async () => {
        const measured = await builds.measure(ratchet)
        return isOfChange(ratchet) ? inTurn(measured, onChangedLines) : measured
      })
      all.set(ratchet, values)
    }
    return all
  }

  private async count(ratchets: readonly TreeRatchet[], options: SurveyOptions): Promise<Measurements> {
    const all: Measurements = new Map()
    if (ratchets.length === 0) return all
    const { tree, context } = this
    const [scanner, entries] = await Promise.all([this.scanner(ratchets), tree.list()])
    const wanted = [...ratchets.keys()]
    const { counts, findings } = await countEntries(tree, entries, { ...options, scanner, wanted })
    for (const [index, ratchet] of ratchets.entries()) {
      const { name } = ratchet
      const error = scanner.errors[index]
      const warnings = idleWarning(ratchet, context, entries)
      const [value, amounts] = [counts[index] ?? 0, findings[index] ?? []]
      const selectsNothing = warnings.length > 0
      warnings.push(...unsearchedWarnings(ratchet, entries, scanner.unsearched(index)))
      const kind = options.keepFindings ? 'findings' : 'total'
      all.set(
        ratchet,
        error
          ? new Problem(error.message)
          : [{ name, value, unit: '', kind, amounts, warnings, selectsNothing }],
      )
    }
    return all
  }
}

export const NO_CHANGED_LINE = 'no measured changed line'

export function valuesText(measurements: readonly Measurement[]): string {
  const figures = measurements
    .map(({ value, unit }) => (value === null ? NO_CHANGED_LINE : formatQuantity(value, unit)))
    .join(', ')
  return measurements.some(({ selectsNothing }) => selectsNothing)
    ? `${figures} (its globs select no file that it can read; check "include" and "exclude")`
    : figures
}

export function needsOnlyFiles(ratchet: Ratchet): ratchet is TreeRatchet {
  return isTree(ratchet) && ratchet.definition.finder !== 'each'
}
