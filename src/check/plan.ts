import type { Ownership } from '../compare/groups.js'
import { type Edit, editedNames, editsBetween, isRenamed } from '../compare/loosening.js'
import { loadBaseConfig, requireRatchets } from '../config/load.js'
import { readOwners } from '../config/owners.js'
import { scopeOf } from '../measure/tree/selection.js'
import {
  type Config,
  findRatchet,
  isTree,
  namedRatchet,
  type Ratchet,
  sameName,
  type Scope,
} from '../model/ratchet.js'
import type { Run } from '../model/result.js'
import type { CommitTree } from '../repo/git/commit-tree.js'
import { Problem } from '../support/problem.js'
import type { Job } from './job.js'
import { presetsDropped } from './unguarded.js'
import { upgradedRules } from './upgraded-rules.js'

/** What a check is going to measure, and by which definitions. */
export interface Plan {
  config: Config
  /** Null where the base has none, or a broken one. */
  baseConfig: Config | null
  /** The head's ratchets that this run measures, and those that it leaves out. */
  ratchets: Ratchet[]
  skipped: Ratchet[]
  /** The base's ratchets that the change edits or removes. They judge it too, so that it cannot pass by editing them. */
  edits: Edit[]
  edited: Run['edited']
  scope: Scope
  owners: Ownership
  warnings: string[]
}

const BROKEN_BASE = "The base's configuration is broken, so edits to the rules were not checked."

export async function planOf(job: Job, base: CommitTree | null): Promise<Plan> {
  const { head } = job
  const loaded = base && job.fromFile ? await loadBaseConfig(base, head, job.config) : null
  const config = withContext(job.config, job.context)
  const baseConfig = loaded instanceof Problem ? null : loaded && withContext(loaded, job.context)
  if (!loaded) requireRatchets(config)

  const runs = selection(job, config, baseConfig)
  const ratchets = config.ratchets.filter(runs)
  const allEdits = editsBetween(baseConfig, config)
  const edits = allEdits.filter((edit) => (edit.head ? runs(edit.head) : !isRenamed(edit, ratchets)))
  // All ratchets are new when the change adds the file. With no base, or no file on either side, none is.
  const before = baseConfig ?? (base && config.path !== null ? null : config)
  const needsOwners = [...ratchets, ...edits.map((edit) => edit.base)].some(({ policy }) =>
    policy.per.includes('owner'),
  )
  return {
    config,
    baseConfig,
    ratchets,
    skipped: config.ratchets.filter((ratchet) => !runs(ratchet)),
    edits,
    edited: editedNames(before, config, allEdits),
    scope: scopeOf(config, baseConfig),
    owners: needsOwners ? { head: await readOwners(head), base: base && (await readOwners(base)) } : {},
    warnings: [
      ...config.warnings,
      ...(base && baseConfig ? await upgradedRules(baseConfig, base, job) : []),
      ...(baseConfig ? widenedExcuses(baseConfig, config) : []),
      ...(loaded instanceof Problem ? [BROKEN_BASE] : []),
      ...(base && !loaded ? await presetsDropped(base, config) : []),
    ],
  }
}

/** The base's setting judges this change, so nothing else would tell a reviewer. */
function widenedExcuses(base: Config, head: Config): string[] {
  const added = head.excuses.filter((kind) => kind !== 'review' && !base.excuses.includes(kind))
  return added.length > 0
    ? [`This change edits "excuses", so that later changes can also be excused by: ${added.join(', ')}.`]
    : []
}

function withContext(config: Config, context: string | undefined): Config {
  return context === undefined ? config : { ...config, context }
}

/** Which of the head's ratchets this run measures. */
function selection(
  { only, builds }: Job,
  config: Config,
  baseConfig: Config | null,
): (ratchet: Ratchet) => boolean {
  const names = only.map((name) => (findRatchet(baseConfig, name) ?? namedRatchet(config, name)).name)
  return (ratchet) =>
    (builds || isTree(ratchet)) && (only.length === 0 || names.some((name) => sameName(name, ratchet.name)))
}
