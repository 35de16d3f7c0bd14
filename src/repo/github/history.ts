import { shortSha } from '../../support/plain.js'
import type { HistoryServer } from '../git/history.js'
import { allPages, ApiProblem, type GitHub, type Purpose } from './client.js'

function comparing(base: string, head: string): Purpose {
  return { to: `compare ${shortSha(base)} with ${shortSha(head)}`, needs: 'contents: read' }
}

/** Null for Gitea, whose comparison names no merge base. Git then fetches what it needs to tell. */
export function historyServer(github: GitHub): HistoryServer | null {
  if (github.isGitea) return null
  const { repository } = github
  return {
    parents: (sha) =>
      github.call({ to: `read the commit ${shortSha(sha)}`, needs: 'contents: read' }, async ({ repos }) => {
        const { data } = await repos.getCommit({ ...repository, ref: sha, per_page: 1 })
        return data.parents.map((parent) => parent.sha)
      }),

    mergeBase: (a, b) =>
      github
        .call(comparing(a, b), async ({ repos }) => {
          const { data } = await repos.compareCommitsWithBasehead({
            ...repository,
            basehead: `${a}...${b}`,
            per_page: 1,
          })
          return data.merge_base_commit.sha
        })
        .catch((error: unknown) => {
          if (error instanceof ApiProblem && /no common ancestor/i.test(error.said)) return null
          throw error
        }),

    commitsBetween: (base, head) =>
      allPages(github, comparing(base, head), async ({ repos }, paging) => {
        const { data, headers } = await repos.compareCommitsWithBasehead({
          ...repository,
          basehead: `${base}...${head}`,
          ...paging,
        })
        return { headers, data: data.commits.map(({ sha, commit }) => ({ sha, message: commit.message })) }
      }),
  }
}

export function defaultBranch(github: GitHub): Promise<string> {
  return github.call({ to: 'find the default branch', needs: 'contents: read' }, async ({ repos }) => {
    return (await repos.get({ ...github.repository })).data.default_branch
  })
}
