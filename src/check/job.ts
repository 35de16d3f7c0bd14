import type { ChangeRequest } from '../compare/excuses.js'
import type { Report } from '../measure/build/formats/format.js'
import type { Site } from '../measure/build/index.js'
import type { Progress } from '../measure/tree/count.js'
import type { Config } from '../model/ratchet.js'
import type { Excuse } from '../model/result.js'
import type { KnownTotals } from '../model/stored.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import type { Git } from '../repo/git/git.js'
import type { Commit, History } from '../repo/git/history.js'
import type { Tree } from '../repo/git/tree.js'
import type { GitHub } from '../repo/github/client.js'
import type { MeasuredBases } from '../repo/store/cache.js'
import type { Store } from '../repo/store/store.js'
import { listOf } from '../support/collections.js'
import { reportTest } from '../support/globs.js'

export interface Base {
  sha: string
  /** What people call it: a branch, usually. */
  name: string | null
  /** It is on a trunk, so an ancestor's value may stand in for its own. */
  inherits: boolean
  /** The target's newest commit, where the base is the point at which the head left it. */
  tip?: string
}

/** Where the excuses of a change may be written. */
interface ExcuseSources {
  /** Given on the command line. */
  given: Excuse[]
  /** Given in a CI job's environment, which an author can often set with no trace in the change. */
  injected?: Excuse[]
  /** The change's newest commit; null when nothing is committed. */
  tip: string | null
  /** The commits that a merge, cherry-pick or rebase under way is bringing in. */
  incoming?: () => Promise<Commit[]>
  /** The change's description and labels, where the CI system hands them over. */
  mergeRequest?: ChangeRequest
  /** The check is of a commit about to be made, whose message cannot be read yet. */
  unwritten?: boolean
  github: GitHub | null
  /** The pull requests under review. */
  pulls: number[]
  /** In a merge queue, the commits before the head belong to pull requests that are not merged yet. */
  queued: boolean
}

/** All that the action or the command line has to settle before a check. */
export interface Job {
  git: Git | null
  history: History
  config: Config
  /** False when the configuration is a single stat, which says nothing about the repository's ratchets. */
  fromFile: boolean
  /** A status prefix that overrides both sides' configuration. */
  context?: string
  head: Tree
  headSha: string | null
  base: Base | null
  /** Empty for all. */
  only: readonly string[]
  /** Whether build ratchets are measured. */
  builds: boolean
  /** Set when the files on disk are not the head's. It is the error of each build ratchet that can fail. */
  unbuilt?: string
  /** False reads changed files only. */
  totals: boolean
  known: KnownTotals | null
  /** In order of preference. */
  stores: readonly Store[]
  excuses: ExcuseSources
  /** The value with which a ratchet passed when this commit was first checked. */
  passedWith?: (name: string) => Promise<number | undefined>
  /** Whether this commit passed as a whole then. */
  passedBefore?: () => Promise<boolean>
  /** For commands. It holds no token. */
  env: Record<string, string>
  /** Stands in for the file `-`. */
  input?: Report
  onProgress?: Progress
  /** Told of a step that may take minutes. */
  onStep?: (step: string) => void
  /** Bases that earlier runs on this machine measured. */
  bases?: MeasuredBases
}

/** A commit's files, fetched if need be. Null with no repository. */
export async function treeAt({ git, history }: Job, sha: string): Promise<CommitTree | null> {
  await history.obtain(sha)
  return git && new CommitTree(git, sha)
}

/** The paths that differ from a commit, less the ratchets' own files and the reports that they name. */
export async function changedPaths({ head, history, config }: Job, sha: string): Promise<string[]> {
  await history.obtain(sha)
  const reports = config.ratchets.flatMap(({ kind, definition }) =>
    kind === 'build' ? reportTest(listOf(definition.file), definition.folder) : [],
  )
  // On a laptop, a report that git does not ignore looks like a file that the change adds.
  const changes = await head.changesSince(sha, (path) => !config.files.includes(path))
  return changes
    .filter(({ path, base }) => base ?? !reports.some((names) => names(path)))
    .map(({ path }) => path)
}

/** Where the head's build ratchets are measured, and what their commands are told of the change. */
export function siteOf(job: Job): Site {
  const { head, input, base, headSha } = job
  const env = { ...job.env, RATCHET_BASE: base?.sha ?? '', RATCHET_HEAD: headSha ?? '' }
  return { head, input, env, base: async () => base && treeAt(job, base.sha) }
}
