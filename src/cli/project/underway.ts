import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Git } from '../../repo/git/git.js'
import { type Commit, type History, isSha } from '../../repo/git/history.js'

function stateFile(git: Git, name: string): string {
  const file = join(git.gitDir, name)
  return existsSync(file) ? readFileSync(file, 'utf8') : ''
}

/** The commits of a `merge --squash`, newest first. */
function squashed(git: Git): string[] {
  return stateFile(git, 'SQUASH_MSG').match(/(?<=^commit )[0-9a-f]{40,64}/gm) ?? []
}

/** The commits that are being merged into HEAD. */
export function mergeHeads(git: Git): string[] {
  // Git runs the pre-merge-commit hook before it writes MERGE_HEAD, and names them only in the environment.
  const announced = Object.keys(process.env).map((name) => /^GITHEAD_(\w+)$/.exec(name)?.[1] ?? '')
  const heads = [...stateFile(git, 'MERGE_HEAD').split('\n'), ...squashed(git).slice(0, 1), ...announced]
  return [...new Set(heads.filter(isSha))]
}

/** The commits whose work is in the files and not yet in HEAD, during a merge, squash, cherry-pick or rebase. */
export async function incomingCommits(git: Git, history: History, head: string): Promise<Commit[]> {
  // REBASE_HEAD can outlive its rebase.
  const rebasing = ['rebase-merge', 'rebase-apply'].some((name) => existsSync(join(git.gitDir, name)))
  const mayBePicking = ['CHERRY_PICK_HEAD', 'reftable'].some((name) => existsSync(join(git.gitDir, name)))
  const picked = [
    mayBePicking ? await history.resolve('CHERRY_PICK_HEAD') : null,
    rebasing ? await history.resolve('REBASE_HEAD') : null,
  ]
  const commits: Commit[] = []
  for (const sha of picked) if (sha !== null) commits.push(...(await history.commit(sha)))
  for (const sha of mergeHeads(git)) commits.push(...(await history.commitsBetween(head, sha)))
  return commits
}
