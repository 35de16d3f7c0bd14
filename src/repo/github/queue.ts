import type { Commit, History } from '../git/history.js'

/** A merge queue keeps a branch for each entry, named for its target, its pull request and the commit under it. */
export const QUEUE_REF = /^(?:refs\/heads\/)?gh-readonly-queue\/(.+)\/pr-(\d+)-(\w+)$/

export interface QueueEntry {
  pull: number
  sha: string
  base: string
}

/** The entries that end in one of these commits. */
export async function queueEntries(history: History, commits: readonly Commit[]): Promise<QueueEntry[]> {
  return (commits.length > 0 ? await history.remoteBranches() : []).flatMap(({ name, sha }) => {
    const [, , pull, base] = QUEUE_REF.exec(name) ?? []
    return base && commits.some((commit) => commit.sha === sha) ? { pull: Number(pull), sha, base } : []
  })
}
