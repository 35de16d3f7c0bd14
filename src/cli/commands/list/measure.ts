import { scopeOf } from '../../../check.js'
import { byPlace } from '../../../compare/judgement.js'
import { findRatchet, isTree } from '../../../config/model.js'
import type { BuildRatchet, Config, Ratchet, TreeRatchet } from '../../../config/model.js'
import type { Tree } from '../../../git/tree.js'
import type { Builds } from '../../../measure/build/index.js'
import { countEntries } from '../../../measure/tree/count.js'
import type { Progress } from '../../../measure/tree/count.js'
import { bare } from '../../../measure/tree/findings.js'
import { Scanner } from '../../../measure/tree/scanner.js'
import { selectionOf } from '../../../measure/tree/selection.js'
import { attempt, Problem } from '../../../problem.js'
import { suggestion } from '../../../text/nearest.js'
import type { ListedRatchet } from './listing.js'

export interface ListJob {
  config: Config
  tree: Tree
  /** For commands. It holds no token. */
  env: Record<string, string>
  onProgress?: Progress
}

/** The named ratchet, or all when there is no name. */
export function ratchetsNamed(config: Config, name: string | undefined): Ratchet[] {
  if (name === undefined) return config.ratchets
  const ratchet = findRatchet(config, name)
  if (ratchet) return [ratchet]
  const names = config.ratchets.map((known) => known.name)
  throw new Problem(`There is no ratchet "${name}"; ${suggestion(name, names)}`)
}

/** The ratchets' values and findings, in their order. Build ratchets are skipped unless `builds` is set. */
export async function measureAll(
  ratchets: readonly Ratchet[],
  job: ListJob,
  builds: boolean,
): Promise<ListedRatchet[]> {
  // The tree goes first, because a build's command may write into it.
  const trees = await measureTrees(ratchets.filter(isTree), job)
  const builder =
    builds && !ratchets.every(isTree)
      ? new (await import('../../../measure/build/index.js')).Builds(job.tree, job.env)
      : null
  const listed: ListedRatchet[] = []
  for (const ratchet of ratchets) {
    if (isTree(ratchet)) listed.push(...trees.filter(({ name }) => name === ratchet.name))
    else if (builder) listed.push(...(await measureBuild(ratchet, builder)))
    else listed.push({ ...unmeasured(ratchet), skipped: true })
  }
  return listed
}

function unmeasured({ name, kind, message, suggest }: Ratchet): ListedRatchet {
  return {
    ...{ name, kind, value: null, unit: '', findings: [], skipped: false, error: null, warnings: [] },
    message: message ?? null,
    suggest: suggest ?? null,
  }
}

async function measureTrees(
  ratchets: readonly TreeRatchet[],
  { config, tree, env, onProgress }: ListJob,
): Promise<ListedRatchet[]> {
  if (ratchets.length === 0) return []
  const context = { ...scopeOf(config), root: tree.root, env }
  const [scanner, entries] = await Promise.all([Scanner.create(ratchets, context), tree.list()])
  const wanted = [...ratchets.keys()]
  const options = { scanner, ratchets, wanted, context, keepFindings: true, onProgress }
  const counted = await countEntries(tree, entries, options)
  return ratchets.map((ratchet, index) => {
    const { definition, preset, at } = ratchet
    const error = scanner.errors[index]
    if (error !== undefined) return { ...unmeasured(ratchet), error }
    const findings = (counted.findings[index] ?? []).sort(byPlace)
    const selects = selectionOf(definition, context)
    const idle =
      preset === null && definition.finder !== 'files' && !entries.some(({ path }) => selects(path))
    const warnings = idle ? [`Its globs select no file. Check "include" and "exclude" at ${at}.`] : []
    return { ...unmeasured(ratchet), value: findings.length, findings, warnings }
  })
}

async function measureBuild(ratchet: BuildRatchet, builder: Builds): Promise<ListedRatchet[]> {
  const values = await attempt(() => builder.measure(ratchet))
  if (values instanceof Problem) return [{ ...unmeasured(ratchet), error: values.message }]
  return values.map(({ findings = [], ...value }) => ({
    ...unmeasured(ratchet),
    ...value,
    findings: findings.map(bare).sort(byPlace),
  }))
}
