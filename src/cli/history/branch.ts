import { Git } from '../../repo/git/git.js'
import { History } from '../../repo/git/history.js'
import { Problem } from '../../support/problem.js'
import { defaultBranch, notFound } from '../project/branches.js'
import type { HistoryJob } from './gather.js'

/** The branch whose past is shown: the named one, else the default one, else HEAD. */
export async function branchOf(
  git: Git,
  history: History,
  named: string | undefined,
): Promise<HistoryJob['branch']> {
  if (named !== undefined) {
    const sha = (await history.resolve(named)) ?? (await history.tip(named.replace(/^origin\//, '')))
    if (sha !== null) return { name: named, sha }
    throw notFound(git, `"${named}"`)
  }
  const main = await defaultBranch(git, history)
  if (main) {
    // That is the remote's copy, which lacks what has been committed here since.
    const local = await history.resolve(`refs/heads/${main.name}`)
    const isAhead =
      local !== null && (await git.ask(['merge-base', '--is-ancestor', main.sha, local])) !== null
    return isAhead ? { name: main.name, sha: local } : { name: main.name, sha: main.sha }
  }
  const sha = await history.resolve('HEAD')
  if (sha === null) throw new Problem('This repository has no commit, so no history; commit first')
  return { name: 'HEAD', sha }
}
