import { inTurn } from '../../support/collections.js'
import { isSha } from '../git/history.js'
import { allPages, ApiProblem, type GitHub, type Purpose } from './client.js'

export interface Pull {
  number: number
  author: string | undefined
  body: string
  labels: string[]
  target: string
  /** Once it is merged: the merge, the squash or the last rebased commit. */
  mergedAs: string | undefined
  /** Its reviews came with it and none speaks of an excuse, which spares a large merge a request for each. */
  hasPlainReviews?: boolean
}

const NEEDS = 'pull-requests: read'
/** Past this many commits, one GraphQL query is cheaper than a request each. */
const FEW_COMMITS = 2
const COMMITS_A_QUERY = 50
const REVIEWS_A_PULL = 100

interface RestPull {
  number: number
  user: { login: string } | null
  body: string | null
  labels: { name: string }[]
  base: { ref: string }
  merge_commit_sha?: string | null
}

interface GraphPull {
  number: number
  body: string
  author: { login: string } | null
  merged: boolean
  baseRefName: string
  mergeCommit: { oid: string } | null
  labels: { nodes: { name: string }[] } | null
  reviews: { nodes: { body: string }[] } | null
}

function pullOf({ number, user, body, labels, base, merge_commit_sha: sha }: RestPull): Pull {
  const mergedAs = sha && isSha(sha) ? sha : undefined
  const names = labels.map(({ name }) => name)
  return { number, author: user?.login, body: body ?? '', labels: names, target: base.ref, mergedAs }
}

function pullOfGraph({
  author: user,
  baseRefName: ref,
  labels,
  mergeCommit,
  reviews,
  ...rest
}: GraphPull): Pull {
  const texts = reviews?.nodes.map(({ body }) => body) ?? []
  return {
    ...pullOf({
      ...rest,
      user,
      labels: labels?.nodes ?? [],
      base: { ref },
      merge_commit_sha: mergeCommit?.oid,
    }),
    hasPlainReviews: texts.length < REVIEWS_A_PULL && !/excuse/i.test(texts.join()),
  }
}

/** As it is now; a re-run's payload shows it as it was. */
export function getPull(github: GitHub, number: number): Promise<Pull> {
  return github.call({ to: `read pull request ${number}`, needs: NEEDS }, async ({ pulls }) =>
    pullOf((await pulls.get({ ...github.repository, pull_number: number })).data),
  )
}

export async function openPullsFrom(github: GitHub, branch: string): Promise<Pull[]> {
  const purpose = { to: "look for the branch's pull request", needs: NEEDS }
  const head = `${github.repository.owner}:${branch}`
  const open = await allPages(github, purpose, ({ pulls }, paging) =>
    pulls.list({ ...github.repository, state: 'open', head, ...paging }),
  )
  // Gitea ignores the filter. There, the head of a deleted fork has no repository.
  const isOwn = (pull: {
    head: { ref: string; repo: { id: number } | null }
    base: { repo: { id: number } }
  }): boolean => pull.head.ref === branch && pull.head.repo?.id === pull.base.repo.id
  return open.filter((pull) => !github.isGitea || isOwn(pull)).map(pullOf)
}

/** Only merged ones: anyone can open a pull request that holds somebody else's commit. */
export async function mergedPullsOf(github: GitHub, commits: readonly string[]): Promise<Pull[]> {
  const purpose = { to: "read the commits' pull requests", needs: NEEDS }
  const found: Pull[] = []
  if (github.isGitea) return (await inTurn(commits, (sha) => mergedOnGitea(github, sha, purpose))).flat()
  if (commits.length <= FEW_COMMITS) {
    for (const sha of commits) {
      const { data } = await github.call(purpose, ({ repos }) =>
        repos.listPullRequestsAssociatedWithCommit({ ...github.repository, commit_sha: sha }),
      )
      found.push(...data.filter((pull) => pull.merged_at !== null).map(pullOf))
    }
    return found
  }
  for (let start = 0; start < commits.length; start += COMMITS_A_QUERY) {
    const query = associationQuery(commits.slice(start, start + COMMITS_A_QUERY))
    const pulls = await github.call(purpose, async ({ graphql }) => {
      type Answer = { repository: Record<string, { associatedPullRequests: { nodes: GraphPull[] } } | null> }
      const { repository } = await graphql<Answer>(query, { ...github.repository })
      return Object.values(repository).flatMap((commit) => commit?.associatedPullRequests.nodes ?? [])
    })
    found.push(...pulls.filter(({ merged }) => merged).map(pullOfGraph))
  }
  return found
}

/** Gitea links a pull request only to the commit that it was merged as. */
function mergedOnGitea(github: GitHub, sha: string, purpose: Purpose): Promise<Pull[]> {
  const route = 'GET /repos/{owner}/{repo}/commits/{sha}/pull'
  return github
    .call(purpose, async ({ request }) => [
      pullOf((await request(route, { ...github.repository, sha })).data as RestPull),
    ])
    .catch((error: unknown) => {
      if (error instanceof ApiProblem && /does not exist/.test(error.said)) return []
      throw error
    })
}

function associationQuery(commits: readonly string[]): string {
  const fields = commits.map((sha, index) => `c${index}: object(oid: ${JSON.stringify(sha)}) { ...pulls }`)
  return `query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) { ${fields.join(' ')} } }
    fragment pulls on Commit {
      associatedPullRequests(first: 10) { nodes {
        number author { login } body merged baseRefName mergeCommit { oid }
        labels(first: 100) { nodes { name } } reviews(first: ${REVIEWS_A_PULL}) { nodes { body } }
      } }
    }`
}
