import { AUTHOR, permissionJson, reviewJson, userJson } from './hub-reviews.js'
import { least } from './openapi.js'

export class Refusal extends Error {
  constructor(
    readonly status,
    message,
  ) {
    super(message)
  }
}

function paged(items, query) {
  const size = Math.min(Number(query.get('per_page') ?? 30), 100)
  const page = Number(query.get('page') ?? 1)
  return items.slice((page - 1) * size, page * size)
}

function commitJson(hub, sha) {
  const { parents, message } = hub.commit(sha)
  const blank = least('commit')
  const parentsJson = parents.map((parent) => ({ sha: parent, url: '' }))
  return { ...blank, sha, parents: parentsJson, commit: { ...blank.commit, message } }
}

function pullJson(pull, schema) {
  const blank = least(schema)
  return {
    ...blank,
    number: pull.number,
    user: userJson(pull.author ?? AUTHOR),
    body: pull.body || null,
    state: pull.state === 'open' ? 'open' : 'closed',
    merged_at: pull.state === 'merged' ? '2026-01-01T00:00:00Z' : null,
    merge_commit_sha: pull.mergedAs ?? null,
    labels: pull.labels.map((name) => ({ ...least('label'), description: '', name })),
    base: { ...blank.base, ref: pull.target },
    head: { ...blank.head, ref: pull.branch },
  }
}

function known(hub, ref, status = 404) {
  const sha = hub.resolve(ref)
  if (!sha) throw new Refusal(status, `No commit found for SHA: ${ref}`)
  return sha
}

function commentJson({ id, body, login = 'github-actions[bot]' }) {
  return { ...least('issue-comment'), id, body, user: userJson(login) }
}

function commentBody({ body }) {
  if (body.length > 65536) throw new Refusal(422, 'Body is too long (maximum is 65536 characters)')
  return body
}

/** By path under /repos/{owner}/{repo}: the permission that a route needs, and its answer. */
export const ROUTES = {
  'GET ': ['contents', () => ({ ...least('full-repository'), default_branch: 'main' })],
  'POST /statuses/{sha}': [
    'statuses',
    (hub, { sha, body }) => {
      const { context, description = '', target_url: url } = body
      known(hub, sha, 422)
      if (description.length > 140)
        throw new Refusal(422, 'description is too long (maximum is 140 characters)')
      if (/[\ud800-\udfff]/.test(description + context))
        throw new Refusal(422, "doesn't accept 4-byte Unicode")
      if (context.length > 255) throw new Refusal(422, 'context is too long (maximum is 255 characters)')
      if (url && !/^https?:/.test(url)) throw new Refusal(422, 'target_url must use http(s) scheme')
      if (hub.statusesOf(sha).filter((old) => old.context === context).length >= 1000) {
        throw new Refusal(422, 'This SHA and context has reached the maximum number of statuses.')
      }
      hub.addStatus(sha, body)
      return { ...least('status'), ...body }
    },
  ],
  'GET /commits/{ref}/statuses': [
    'statuses',
    (hub, { ref, query }) =>
      paged(hub.statusesOf(known(hub, ref)), query).map((status) => ({ ...least('status'), ...status })),
  ],
  'GET /commits/{commit_sha}/pulls': [
    'pull-requests',
    (hub, { commit_sha: sha }) =>
      hub.pullsOf(known(hub, sha, 422)).map((pull) => pullJson(pull, 'pull-request-simple')),
  ],
  'GET /commits/{ref}': ['contents', (hub, { ref }) => commitJson(hub, known(hub, ref, 422))],
  'GET /compare/{basehead}': [
    'contents',
    (hub, { basehead, query }) => {
      const [base, head] = basehead.split('...').map((ref) => known(hub, ref))
      const shas = hub.origin.git('rev-list', '--reverse', `${base}..${head}`).split('\n').filter(Boolean)
      let mergeBase
      try {
        mergeBase = hub.origin.git('merge-base', base, head)
      } catch {
        throw new Refusal(404, `No common ancestor between ${base} and ${head}.`)
      }
      return {
        ...least('commit-comparison'),
        merge_base_commit: commitJson(hub, mergeBase),
        total_commits: shas.length,
        commits: paged(shas, query).map((sha) => commitJson(hub, sha)),
      }
    },
  ],
  'GET /pulls': [
    'pull-requests',
    (hub, { query }) =>
      hub.pulls
        .filter(({ state, branch }) => state === query.get('state') && `org:${branch}` === query.get('head'))
        .map((pull) => pullJson(pull, 'pull-request-simple')),
  ],
  'GET /pulls/{pull_number}': [
    'pull-requests',
    (hub, { pull_number: number }) => {
      if (!hub.pulls[number - 1]) throw new Refusal(404, 'Not Found')
      return pullJson(hub.pulls[number - 1], 'pull-request')
    },
  ],
  'GET /pulls/{pull_number}/reviews': [
    'pull-requests',
    (hub, { pull_number: number, query }) => paged(hub.reviewsOf(number), query).map(reviewJson),
  ],
  'GET /collaborators/{username}/permission': [
    'metadata',
    (hub, { username }) => {
      if (username === 'Copilot') throw new Refusal(404, `${username} is not a user`)
      return permissionJson(hub, username)
    },
  ],
  'GET /issues/{issue_number}/comments': [
    'pull-requests',
    (hub, { issue_number: number, query }) =>
      paged(
        hub.comments.filter(({ pull }) => pull === Number(number)),
        query,
      ).map(commentJson),
  ],
  'POST /issues/{issue_number}/comments': [
    'pull-requests',
    (hub, { issue_number: number, body }) => {
      hub.comments.push({ id: hub.comments.length + 1, pull: Number(number), body: commentBody(body) })
      return commentJson(hub.comments.at(-1))
    },
  ],
  'PATCH /issues/comments/{comment_id}': [
    'pull-requests',
    (hub, { comment_id: id, body }) =>
      commentJson(Object.assign(hub.comments[id - 1], { body: commentBody(body) })),
  ],
}
