import { viewOf } from '../compare/file-view.js'
import type { Finding } from '../model/finding.js'
import { decided, withMessages } from '../model/outcome.js'
import type { Result } from '../model/result.js'
import { changedFiles, withTexts } from '../repo/git/changed-files.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import type { Git } from '../repo/git/git.js'
import type { History } from '../repo/git/history.js'
import type { Tree } from '../repo/git/tree.js'
import { attempt, Problem } from '../support/problem.js'

/**
 * Moves findings from the test merge's line numbers to those of the pull request's head, which are the
 * ones that GitHub's diff shows. They differ wherever the target branch has shifted or renamed a file.
 */
export async function relocate(
  result: Result,
  merge: Tree,
  sha: string,
  git: Git,
  history: History,
): Promise<Result> {
  const paths = new Set(
    result.ratchets.flatMap((ratchet) => [...ratchet.shown, ...ratchet.allowances]).map(({ path }) => path),
  )
  if (paths.size === 0) return result
  const move = await attempt(async () => {
    await history.obtain(sha)
    return mover(new CommitTree(git, sha), merge, paths)
  })
  if (move instanceof Problem)
    return withMessages(result, { warnings: [`Line numbers are those of the test merge. ${move.message}`] })
  const ratchets = result.ratchets.map((ratchet) => ({
    ...ratchet,
    new: ratchet.new.map(move),
    onlyShown: ratchet.onlyShown?.map(move),
    allowances: ratchet.allowances.map(move),
  }))
  return decided({ ...result, head: { ...result.head, linesAt: sha }, ratchets })
}

async function mover(
  own: CommitTree,
  merge: Tree,
  paths: ReadonlySet<string | null>,
): Promise<(finding: Finding) => Finding> {
  const direct = await merge.changesSince(own.sha, (path) => paths.has(path))
  const changed = direct.every(({ base }) => base) ? direct : await changedFiles(own, merge, () => true)
  const files = changed.filter(({ base, head }) => base && head && paths.has(head.path))
  const moves = new Map((await withTexts(own, merge, files)).map((sides) => [sides.headPath, sides]))
  return (finding) => {
    const sides = moves.get(finding.path ?? '')
    if (!sides?.basePath) return finding
    const { line, endLine } = finding
    const { alignment } = viewOf(sides)
    return {
      ...finding,
      path: sides.basePath,
      line: line && alignment.baseLine(line),
      endLine: endLine && alignment.baseLine(endLine),
    }
  }
}
