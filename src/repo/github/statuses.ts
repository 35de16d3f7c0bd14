import { shortSha } from '../../support/plain.js'
import { allPages, ApiProblem, type GitHub } from './client.js'

export interface Status {
  context: string
  /** `success`, `failure`, `error` or `pending`. */
  state: string
  description: string
  /** The run that posted it. Only a commit's full list tells. */
  url?: string
}

export interface NewStatus extends Status {
  state: 'success' | 'failure' | 'error'
}

export interface CommitStatuses {
  sha: string
  firstParent: string | undefined
  statuses: Status[]
}

const HISTORY = `query ($owner: String!, $repo: String!, $sha: GitObjectID!) {
  repository(owner: $owner, name: $repo) {
    object(oid: $sha) {
      ... on Commit {
        history(first: 100) {
          nodes {
            oid
            parents(first: 1) { nodes { oid } }
            status { contexts { context state description } }
          }
        }
      }
    }
  }
}`

interface WrittenStatus {
  context: string
  state?: string
  /** Gitea's name for the state. */
  status?: string
  description: string | null
}

interface HistoryAnswer {
  repository: {
    object: {
      history: {
        nodes: {
          oid: string
          parents: { nodes: { oid: string }[] }
          status: { contexts: WrittenStatus[] } | null
        }[]
      }
    } | null
  }
}

function statusOf({ context, state, status, description }: WrittenStatus): Status {
  return { context, state: (state ?? status ?? 'pending').toLowerCase(), description: description ?? '' }
}

/** Newest first. */
export async function listStatuses(github: GitHub, sha: string): Promise<Status[]> {
  const purpose = { to: `read the statuses of ${shortSha(sha)}`, needs: 'statuses: write' }
  const listed = await allPages(github, purpose, ({ repos }, paging) =>
    repos.listCommitStatusesForRef({ ...github.repository, ref: sha, ...paging }),
  ).catch((error: unknown) => {
    // A laptop's base may not be pushed yet.
    if (error instanceof ApiProblem && /No commit found|object does not exist/i.test(error.said)) return []
    throw error
  })
  // Of those that were posted within one second, Gitea lists the oldest first.
  if (github.isGitea) listed.sort((a, b) => b.id - a.id)
  return listed.map((status) => ({ ...statusOf(status), url: status.target_url ?? undefined }))
}

/** A commit and up to 99 of its ancestors, along all parents, each with the newest status of every context. */
export function statusHistory(github: GitHub, sha: string): Promise<Map<string, CommitStatuses>> {
  const purpose = { to: `read the statuses before ${shortSha(sha)}`, needs: 'statuses: write' }
  return github.call(purpose, async ({ graphql }) => {
    const { repository } = await graphql<HistoryAnswer>(HISTORY, { ...github.repository, sha })
    return new Map(
      repository.object?.history.nodes.map(({ oid, parents, status }) => [
        oid,
        { sha: oid, firstParent: parents.nodes[0]?.oid, statuses: status?.contexts.map(statusOf) ?? [] },
      ]),
    )
  })
}

export async function postStatus(
  github: GitHub,
  sha: string,
  { context, state, description }: NewStatus,
  url?: string,
): Promise<void> {
  await github.call({ to: `post the status "${context}"`, needs: 'statuses: write' }, ({ repos }) =>
    repos.createCommitStatus({ ...github.repository, sha, context, state, description, target_url: url }),
  )
}
