import { CommitTree, fieldsOf, isRegular } from './commit-tree.js'
import type { Git } from './git.js'
import type { Change } from './tree.js'

/** Starting git costs several times what a usual diff does. The bound is for memory, and for steady progress. */
const DIFFS_A_PROCESS = 100

export interface Step {
  tree: CommitTree
  /** They have no base side. */
  changes: Change[]
}

/** Each commit with the files that differ from the one before it in the list. For the first, that is all of them. */
export async function* stepsThrough(git: Git, commits: readonly string[]): AsyncGenerator<Step> {
  const [first, ...later] = commits
  if (first === undefined) return
  const tree = new CommitTree(git, first)
  yield { tree, changes: (await tree.list()).map((head) => ({ path: head.path, head })) }
  const pairs = later.map((sha, at) => `${sha} ${commits[at] ?? ''}\n`)
  while (pairs.length > 0) yield* await diffs(git, pairs.splice(0, DIFFS_A_PROCESS).join(''))
}

async function diffs(git: Git, input: string): Promise<Step[]> {
  const args = ['diff-tree', '--stdin', '--always', '-r', '--raw', '-z', '--no-renames', '--no-abbrev']
  const fields = fieldsOf(await git.run(args, { input }))
  const steps: Step[] = []
  // A commit's id, then for each file ":MODE MODE ID ID STATUS" and its path.
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] ?? ''
    if (field.startsWith(':')) {
      const [, mode = '', , oid] = field.split(' ')
      const path = fields[++at] ?? ''
      steps.at(-1)?.changes.push({ path, head: isRegular(mode) ? { path, oid } : undefined })
    } else steps.push({ tree: new CommitTree(git, field), changes: [] })
  }
  return steps
}
