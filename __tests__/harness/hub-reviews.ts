import { least } from './openapi.js'

/** Who opens every pull request that names no other `author`. */
export const AUTHOR = 'ann'

/** The legacy `permission` that each role is built on. The last two are custom roles. */
const BASE_ROLES = {
  admin: 'admin',
  maintain: 'write',
  write: 'write',
  triage: 'read',
  read: 'read',
  releaser: 'write',
  'write-docs': 'read',
}

export function userJson(login) {
  return { ...least('simple-user'), login, type: login.endsWith('[bot]') ? 'Bot' : 'User' }
}

/** A deleted account has no user. The association is a member's for everyone, since it proves nothing. */
export function reviewJson({ id, login, state, body }) {
  return {
    ...least('pull-request-review'),
    id,
    node_id: `PRR_${id}`,
    user: login && userJson(login),
    state,
    body,
    author_association: 'MEMBER',
  }
}

/** As on a public repository, where a stranger may read. */
export function permissionJson(hub, login) {
  const role = hub.roles[login] ?? 'read'
  return { permission: BASE_ROLES[role], role_name: role, user: null }
}

/** Gitea has its own words for the states, and a dismissed approval keeps its state. */
export function giteaReviewJson(hub, { id, login, state, body }) {
  const words = { COMMENTED: 'COMMENT', CHANGES_REQUESTED: 'REQUEST_CHANGES', DISMISSED: 'APPROVED' }
  return {
    id,
    user: { login },
    state: words[state] ?? state,
    body,
    dismissed: state === 'DISMISSED',
    official: permissionJson(hub, login).permission !== 'read',
  }
}
