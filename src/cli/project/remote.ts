import { remoteOf } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import { GitHub } from '../../repo/github/client.js'
import { githubToken } from './ci.js'

const REMOTE_ADDRESS =
  /^(?:\w+:\/\/)?(?:[^@/]+@)?([^:/]+)(?::\d+(?=\/))?[:/]+([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/

/** GitHub's API for this clone, when a token is set and the remote is on the server that the token is for. */
export async function githubOf(git: Git | null, remote?: string): Promise<GitHub | null> {
  const { GITHUB_SERVER_URL, GITHUB_API_URL, GH_HOST } = process.env
  const token = githubToken()
  if (!git || token === undefined) return null
  const address = await git.ask(['config', '--get', `remote.${remote ?? (await remoteOf(git))}.url`])
  const [, host, owner, repo] = REMOTE_ADDRESS.exec(address ?? '') ?? []
  const server = GITHUB_SERVER_URL ?? `https://${GH_HOST ?? 'github.com'}`
  if (!URL.canParse(server) || !owner || !repo || host?.toLowerCase() !== new URL(server).hostname)
    return null
  const apiUrl = GITHUB_API_URL ?? (host === 'github.com' ? 'https://api.github.com' : `${server}/api/v3`)
  return new GitHub({ owner, repo, token, apiUrl })
}
