import { isDeepStrictEqual } from 'node:util'
import type { Edit } from '../compare/loosening.js'
import { pinsPackages, upgradeIn, withoutMisfits } from '../measure/base/dependencies.js'
import { untrackedIn } from '../measure/base/installed.js'
import { Layout } from '../measure/base/layout.js'
import { beforeMoves, movesOf } from '../measure/base/moves.js'
import { preparationOf } from '../measure/base/preparation.js'
import { stampOfTools } from '../measure/base/tools.js'
import { Builds } from '../measure/build/index.js'
import type { Finding } from '../model/finding.js'
import { fingerprintOf } from '../model/fingerprint.js'
import type { Measurement } from '../model/measurement.js'
import { type BuildRatchet, readsCommit, type Scope } from '../model/ratchet.js'
import type { Stored } from '../model/stored.js'
import { changedFiles, withTexts } from '../repo/git/changed-files.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import type { Git } from '../repo/git/git.js'
import type { BaseRun } from '../repo/store/cache.js'
import { digest } from '../support/digest.js'
import { shortSha } from '../support/plain.js'
import { attempt, Problem } from '../support/problem.js'
import { keptIn, once } from '../support/remembered.js'
import type { Job } from './job.js'

export interface MeasuredBase {
  values: Stored[]
  /** A file by which the change asks for other packages, where the base was measured with those too. */
  upgrade?: string
}

/** Measures the base for each ratchet that asks, once. The caller closes it. */
export class BaseRuns {
  private readonly results = new Map<string, Promise<MeasuredBase>>()
  private readonly untracked = once(() => untrackedIn(this.git))
  private readonly changed = once(async () => {
    const [base, head] = [new CommitTree(this.git, this.sha), this.job.head]
    return withTexts(base, head, await changedFiles(base, head, () => true))
  })
  private current: { preparation: string; layout: Layout } | undefined

  constructor(
    private readonly job: Job,
    private readonly git: Git,
    private readonly sha: string,
    private readonly scope: Scope,
    private readonly edits: readonly Edit[] = [],
  ) {}

  /** `head` is what the same definition measured there. */
  measure(ratchet: BuildRatchet, head: readonly Measurement[]): Promise<MeasuredBase> {
    const key = `${ratchet.name} ${fingerprintOf(ratchet, this.scope)}`
    return keptIn(this.results, key, async () =>
      this.fitted(await this.recallOrRun(key, ratchet, head), head),
    )
  }

  close(): void {
    this.current?.layout.remove()
    this.current = undefined
  }

  /** Drops base findings that the head's packages cause. This depends on the head, so it is not cached. */
  private async fitted(
    { measured, reinstalled }: BaseRun,
    head: readonly Measurement[],
  ): Promise<MeasuredBase> {
    const pins = reinstalled === null ? [] : await this.job.head.changesSince(this.sha, pinsPackages)
    if (reinstalled === null || pins.length === 0) return { values: measured }
    const changed = await this.changed()
    return {
      values: withoutMisfits(measured, head, changed, reinstalled),
      upgrade: upgradeIn(changed, reinstalled),
    }
  }

  private async recallOrRun(
    key: string,
    ratchet: BuildRatchet,
    head: readonly Measurement[],
  ): Promise<BaseRun> {
    const { job, git, sha } = this
    if (readsCommit(ratchet))
      return { measured: (await this.runAcrossMoves(ratchet, head)).flatMap(asStored), reinstalled: null }
    const untracked = await this.untracked()
    const slot =
      job.bases && digest(`${sha} ${key} ${await stampOfTools(ratchet.definition, git, untracked, job.env)}`)
    const kept = slot === undefined ? undefined : job.bases?.get(slot)
    if (kept) return kept

    job.onStep?.(
      `Measuring ${ratchet.name} at ${sha === job.base?.sha ? 'the base' : 'the last commit'}, ${shortSha(sha)}…`,
    )
    const values = await this.runAcrossMoves(ratchet, head)
    const run = {
      measured: values.flatMap(asStored),
      reinstalled: this.current?.layout.reinstalled() ?? null,
    }
    if (slot !== undefined) job.bases?.put(slot, run)
    return run
  }

  /** The definition may name a script or a folder that the change moves. */
  private async runAcrossMoves(ratchet: BuildRatchet, head: readonly Measurement[]): Promise<Measurement[]> {
    const former = this.edits.find((edit) => edit.head?.name === ratchet.name)?.base.definition
    const definition = former && beforeMoves(ratchet.definition, await this.moves())
    if (!definition) return this.run(ratchet, head)
    const withOldNames = (): Promise<Measurement[]> => this.run({ ...ratchet, definition }, head)
    if (isDeepStrictEqual(definition, former)) return withOldNames()
    // The edit goes beyond the move, so a word may only look like a path.
    const values = await attempt(() => this.run(ratchet, head))
    return values instanceof Problem ? withOldNames() : values
  }

  private async run(ratchet: BuildRatchet, head: readonly Measurement[]): Promise<Measurement[]> {
    const { job, git, sha, changed } = this
    if (readsCommit(ratchet))
      return new Builds({ head: new CommitTree(git, sha), env: {}, isCommit: true }).measure(ratchet)
    const untracked = await this.untracked()
    const preparation = preparationOf(ratchet.definition)
    // What another set-up left behind would make the result turn on the order of the ratchets.
    if (this.current?.preparation !== preparation) this.close()
    const inCi = job.history.mayFetch
    const commands = job.config.ratchets.flatMap(
      (each) => (each.kind === 'build' && each.definition.run) || [],
    )
    this.current ??= {
      preparation,
      layout: new Layout({ git, sha, untracked, inCi, changed, commands, head: job.head, env: job.env }),
    }
    return this.current.layout.measure(ratchet, head)
  }

  private async moves(): Promise<Map<string, string>> {
    const base = new CommitTree(this.git, this.sha)
    return movesOf(await this.changed(), await base.paths(), await this.job.head.paths())
  }
}

/** The report's warnings are left out, since the head's report gives them. So are paths that name no file here. */
function asStored({ name, value, unit, kind, amounts, ratio, packages }: Measurement): Stored[] {
  const placed = amounts.map((amount: Finding) => (amount.foreign ? { ...amount, path: null } : amount))
  return value === null ? [] : [{ name, value, unit, kind, ratio, packages, best: value, amounts: placed }]
}
