import { buildClientSchema, graphql } from 'graphql'
import { excerpt } from './excerpt.js'
import { AUTHOR } from './hub-reviews.js'

let schema

const actor = (login) => (login ? { __typename: 'User', login } : null)

/** Runs a query against GitHub's published schema, so a field that GitHub lacks is an error here too. */
export function answerGraphql(hub, { query, variables }) {
  schema ??= buildClientSchema(excerpt('graphql'), { assumeValid: true })
  const page = (items, { first }) => {
    if (!(first <= 100)) throw new Error('A connection needs "first", of at most 100')
    return { nodes: items.slice(0, first) }
  }
  const commit = (oid, parents = []) => ({
    __typename: 'Commit',
    oid,
    parents: (args) =>
      page(
        parents.map((parent) => ({ oid: parent })),
        args,
      ),
    history: (args) => {
      const rows = hub.origin.git('rev-list', '--parents', '--date-order', oid).split('\n')
      return page(
        rows.map((row) => commit(row.split(' ')[0], row.split(' ').slice(1))),
        args,
      )
    },
    committedDate: () => hub.origin.git('log', '-1', '--format=%cI', oid),
    messageHeadline: () => hub.origin.git('log', '-1', '--format=%s', oid),
    status: () => {
      const contexts = Object.values(hub.latest(oid)).map((status) => ({
        ...status,
        state: status.state.toUpperCase(),
      }))
      return contexts.length > 0 ? { contexts } : null
    },
    associatedPullRequests: (args) =>
      page(
        hub.pullsOf(oid).map((pull) => ({
          ...pull,
          author: actor(pull.author ?? AUTHOR),
          reviews: (paging) => page(hub.reviewsOf(pull.number), paging),
          merged: pull.state === 'merged',
          baseRefName: pull.target,
          mergeCommit: pull.mergedAs ? { oid: pull.mergedAs } : null,
          labels: (paging) =>
            page(
              pull.labels.map((name) => ({ name })),
              paging,
            ),
        })),
        args,
      ),
  })
  const rootValue = {
    repository: () => ({ object: ({ oid }) => (hub.resolve(oid) ? commit(oid) : null) }),
    node: ({ id }) => ({
      __typename: 'PullRequestReview',
      editor: actor(hub.reviews.find((review) => id === `PRR_${review.id}`).editor),
    }),
  }
  return graphql({ schema, source: query, variableValues: variables, rootValue })
}
