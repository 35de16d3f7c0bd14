import { Problem } from '../../support/problem.js'
import { allPages, ApiProblem, type GitHub } from './client.js'

export interface Review {
  nodeId: string
  /** Null for a bot, and for an account that was deleted. */
  person: string | null
  /** `APPROVED`, `DISMISSED`, or the forge's word for another kind. */
  state: string
  body: string
  /** Whether Gitea counts it towards a merge. It tells only admins who may push. */
  official?: boolean
}

const NEEDS = 'pull-requests: read'
const EDITOR = 'query ($id: ID!) { node(id: $id) { ... on PullRequestReview { editor { login } } } }'

/** Oldest first, as they are now. */
export async function reviewsOf(github: GitHub, pull: number): Promise<Review[]> {
  const purpose = { to: `read the reviews of pull request ${pull}`, needs: NEEDS }
  const listed = await allPages(github, purpose, ({ pulls }, paging) =>
    pulls.listReviews({ ...github.repository, pull_number: pull, ...paging }),
  )
  return listed.map(({ node_id: nodeId, user, state, body, ...gitea }) => ({
    nodeId,
    person: user && user.type !== 'Bot' ? user.login : null,
    state: 'dismissed' in gitea && gitea.dismissed ? 'DISMISSED' : state,
    body,
    official: github.isGitea ? 'official' in gitea && gitea.official === true : undefined,
  }))
}

/** `permission` is the base of every role, a custom one too: `maintain` reads as `write`, and `triage` as `read`. */
export async function mayPush(github: GitHub, username: string): Promise<boolean> {
  const purpose = { to: `ask whether ${username} may push`, needs: 'metadata: read' }
  try {
    const { data } = await github.call(purpose, ({ repos }) =>
      repos.getCollaboratorPermissionLevel({ ...github.repository, username }),
    )
    return data.permission === 'admin' || data.permission === 'write'
  } catch (error) {
    if (!(error instanceof ApiProblem) || error.reason !== 'refused') throw error
    if (/is not a user/.test(error.said)) return false
    // The usual advice would not do, since a workflow cannot list this permission.
    throw new Problem(
      `Could not ${purpose.to} (${error.said}). Give the "token" input one that has "${purpose.needs}" and, if it is a person's, push access.`,
    )
  }
}

/** Who last edited a review's text, if anyone did. Gitea does not tell. */
export async function editorOf(github: GitHub, { nodeId: id }: Review): Promise<string | undefined> {
  if (github.isGitea) return undefined
  const { node } = await github.call({ to: 'ask who edited a review', needs: NEEDS }, ({ graphql }) =>
    graphql<{ node: { editor: { login: string } | null } }>(EDITOR, { id }),
  )
  return node.editor?.login
}
