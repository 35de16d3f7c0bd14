import { AUTHOR, giteaReviewJson } from './hub-reviews.js'

const PAGE_SIZE = 30
const REPO = { id: 1 }

/** Gitea ignores `per_page`, so only the link tells that there is more. */
function page(items, url) {
  const number = Number(url.searchParams.get('page') ?? 1)
  const more = items.length > number * PAGE_SIZE
  const link = `<${url.origin}${url.pathname}?page=${number + 1}>; rel="next"`
  return [200, items.slice((number - 1) * PAGE_SIZE, number * PAGE_SIZE), more ? { link } : {}]
}

function pullJson({ number, body, labels, target, branch, mergedAs, fork, author = AUTHOR }) {
  return {
    number,
    user: { login: author },
    body,
    labels: labels.map((name) => ({ name })),
    base: { ref: target, repo: REPO },
    head: { ref: branch, repo: fork ? { id: 2 } : REPO },
    merge_commit_sha: mergedAs ?? null,
  }
}

/** What Gitea 1.25 answers, as `[status, body, headers]`. It has no GraphQL, and none of the routes that are left out. */
export function answerAsGitea(hub, method, url, body) {
  const line = `${method} ${url.pathname.replace('/api/v1/repos/org/repo', '')}`
  const [id] = /(?<=\/)[0-9a-f]+(?=\/|$)/.exec(line) ?? []
  switch (line.replace(`/${id}`, '/{id}')) {
    case 'POST /statuses/{id}':
      hub.addStatus(id, body)
      return [201, {}]
    case 'GET /commits/{id}/statuses': {
      if (!hub.resolve(id))
        return [404, { message: 'not found', errors: [`object does not exist [id: ${id}]`] }]
      // It sorts by the second, and within one lists the oldest first.
      const all = hub.statusesOf(id).toReversed()
      return page(
        all.map(({ state, ...rest }, index) => ({ ...rest, id: index + 1, status: state })),
        url,
      )
    }
    case 'GET /commits/{id}/pull': {
      const pull = hub.pulls.find(({ mergedAs }) => mergedAs === id)
      return pull ? [200, pullJson(pull)] : [404, { message: 'pull request does not exist [id: 0]' }]
    }
    case 'GET /pulls':
      // It has no filter by head.
      return page(
        hub.pulls
          .filter(({ state }) => state === 'open')
          .toReversed()
          .map(pullJson),
        url,
      )
    case 'GET /pulls/{id}':
      return [200, pullJson(hub.pulls[id - 1])]
    case 'GET /pulls/{id}/reviews': {
      // It gives a count and no link, and takes others' drafts out of a page after cutting it.
      const all = hub.reviewsOf(id)
      const shown = page(all, url)[1].filter(({ state }) => state !== 'PENDING')
      return [200, shown.map((review) => giteaReviewJson(hub, review)), { 'x-total-count': all.length }]
    }
    default:
      throw new Error(`Not a route to ask Gitea for: ${line}`)
  }
}
