import { remoteOf } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import { GitHub } from '../../repo/github/client.js'
import { githubServer, githubToken, isHosted } from './ci.js'

const REMOTE_ADDRESS =
  /^(?:\w+:\/\/)?(?:[^@/]+@)?([^:/]+)(?::\d+(?=\/))?[:/]+([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/

/** GitHub's API for this clone, when a token is set and the remote is on the server that the token is for. */
export async function githubOf(git: Git | null, remote?: string): Promise<GitHub | null> {
  const token = githubToken()
  if (!git || token === undefined) return null
  const address = await git.ask(['config', '--get', `remote.${remote ?? (await remoteOf(git))}.url`])
  const [, host, owner, repo] = REMOTE_ADDRESS.exec(address ?? '') ?? []
  const server = githubServer()
  if (!URL.canParse(server) || !owner || !repo || host?.toLowerCase() !== new URL(server).hostname)
    return null
  const apiUrl = process.env.GITHUB_API_URL ?? (isHosted() ? `https://api.${host}` : `${server}/api/v3`)
  return new GitHub({ owner, repo, token, apiUrl })
}
