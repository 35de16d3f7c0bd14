import type { Commit, History } from '../repo/git/history.js'

const REVERTS = /^\s*This reverts commit (\w{7,})(?:, reversing\s+changes made to (\w+))?/gm

/** The one of the commits that undoes `own`, and is not undone itself. */
export async function revertOf(
  own: Commit | undefined,
  commits: Commit[],
  history: History,
): Promise<Commit | undefined> {
  if (!own) return undefined
  const [subject = ''] = own.message.split('\n', 1)
  const titles = [`Revert "${subject}"`, `Reapply ${subject.replace(/^Revert /, '')}`]
  for (const later of commits) {
    for (const [, id = '', mainline] of later.message.matchAll(REVERTS)) {
      const named = commits.find(({ sha }) => sha.startsWith(id))
      const undone = named && mainline ? await history.commitsBetween(mainline, named.sha) : [named]
      // A rebase gives the commits new ids, and leaves the old one in the message.
      const undoes = named
        ? undone.some((commit) => commit?.sha === own.sha)
        : titles.some((title) => later.message.startsWith(title)) &&
          (await history.mergeBase(own.sha, later.sha)) === own.sha
      if (undoes && !(await revertOf(later, commits, history))) return later
    }
  }
  return undefined
}
