import { allPages, ApiProblem, type GitHub } from './client.js'

export interface Comment {
  id: number
  body: string
}

const PURPOSE = { to: 'comment on the pull request', needs: 'pull-requests: write' }

/** Our comment that starts with the marker. Somebody else's copy of the marker is not ours to edit. */
export async function findComment(
  github: GitHub,
  pull: number,
  marker: string,
): Promise<Comment | undefined> {
  const all = await allPages(github, PURPOSE, ({ issues }, paging) =>
    issues.listComments({ ...github.repository, issue_number: pull, ...paging }),
  )
  const marked = all.filter(({ body }) => body?.startsWith(marker))
  const login = marked.some(({ user }) => user?.type !== 'Bot') ? await ownLogin(github) : null
  const own = marked.find(({ user }) => (login === null ? user?.type === 'Bot' : user?.login === login))
  return own && { id: own.id, body: own.body ?? '' }
}

/** Null for a workflow's or an app's token, which is no user. */
function ownLogin(github: GitHub): Promise<string | null> {
  return github
    .call(PURPOSE, async ({ users }) => (await users.getAuthenticated()).data.login)
    .catch((error: unknown) => {
      if (error instanceof ApiProblem && error.reason === 'refused') return null
      throw error
    })
}

export async function writeComment(
  github: GitHub,
  pull: number,
  body: string,
  existing?: Comment,
): Promise<void> {
  const { repository } = github
  await github.call<unknown>(PURPOSE, ({ issues }) =>
    existing
      ? issues.updateComment({ ...repository, comment_id: existing.id, body })
      : issues.createComment({ ...repository, issue_number: pull, body }),
  )
}
