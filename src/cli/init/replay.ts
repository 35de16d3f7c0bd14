import type { Conventions } from '../../check/conventions.js'
import { judgeTree } from '../../check/tree-verdict.js'
import type { Progress } from '../../measure/tree/count.js'
import { measureTrees } from '../../measure/tree/index.js'
import type { ScanContext } from '../../measure/tree/scanner.js'
import { fails } from '../../model/outcome.js'
import type { TreeRatchet } from '../../model/ratchet.js'
import { CommitTree } from '../../repo/git/commit-tree.js'
import { shallowEdge } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import { Problem } from '../../support/problem.js'

export const CHANGES = 50
/** Fewer say too little about a team's habits. */
const FEWEST_CHANGES = 20
/** A change of more files is a migration, which shows no habit and would take all the time there is. */
const MOST_FILES = 400

/** The share of changes that may go red before a team stops believing the check. */
const RED_SHARE = 1 / 20

/** For each change, the rules that it would have failed. */
export type Replay = readonly (readonly string[])[]

export interface ReplayJob {
  git: Git
  /** A trunk's commits along first parents, newest first. */
  commits: readonly string[]
  ratchets: readonly TreeRatchet[]
  conventions: Conventions
  context: ScanContext
  /** By `performance.now()`. Past it, only as many changes are replayed as a judgement needs. */
  deadline: number
  onProgress: Progress
}

/** Judges each commit against its parent, as its pull request would have been. */
export async function replay({
  git,
  commits,
  ratchets,
  conventions,
  context,
  deadline,
  onProgress,
}: ReplayJob): Promise<Replay> {
  if (commits.length <= FEWEST_CHANGES) {
    const isShallow = shallowEdge(git).has(commits.at(-1) ?? '')
    throw new Problem(
      isShallow ? 'this clone is shallow ("git fetch --unshallow" mends that)' : 'the history is too short',
    )
  }
  const requests = ratchets.map((ratchet) => ({ ratchet, total: false }))
  const failures: string[][] = []
  for (const [at, parent] of commits.slice(1).entries()) {
    if (performance.now() > deadline && failures.length >= FEWEST_CHANGES) break
    onProgress(at, commits.length - 1)
    const [base, head] = [new CommitTree(git, parent), new CommitTree(git, commits[at] ?? '')]
    if ((await head.changesSince(parent, () => true)).length > MOST_FILES) continue
    const measured = await measureTrees(requests, { base, head, context, known: null })
    const failed: string[] = []
    for (const [index, ratchet] of ratchets.entries()) {
      const scan = measured[index]
      if (!scan || scan instanceof Problem) continue
      if (fails(await judgeTree(ratchet, scan, { conventions }))) failed.push(ratchet.name)
    }
    failures.push(failed)
  }
  return failures
}

export function timesFailed(changes: Replay, name: string): number {
  return changes.filter((failed) => failed.includes(name)).length
}

export function redWithout(changes: Replay, lenient: readonly string[]): number {
  return changes.filter((failed) => failed.some((name) => !lenient.includes(name))).length
}

/**
 * The rules that the team breaks as a matter of course. The most broken go first, until few enough changes are red.
 * A rule that failed once keeps its teeth: that may be the very debt which it is there to stop.
 */
export function habits(changes: Replay): string[] {
  const broken = [...new Set(changes.flat())].sort(
    (a, b) => timesFailed(changes, b) - timesFailed(changes, a),
  )
  const lenient: string[] = []
  for (const name of broken) {
    if (timesFailed(changes, name) < 2 || redWithout(changes, lenient) <= changes.length * RED_SHARE) break
    lenient.push(name)
  }
  return lenient
}
