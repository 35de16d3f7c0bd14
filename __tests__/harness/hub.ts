import { spawnSync } from 'node:child_process'
import { createServer } from 'node:http'
import { expect, onTestFinished } from 'vitest'
import { looseRef } from './git-files.js'
import { answerAsGitea } from './hub-gitea.js'
import { answerGraphql } from './hub-graphql.js'
import { Refusal, ROUTES } from './hub-routes.js'
import { requestFlaws, responseFlaws } from './openapi.js'
import { cleanEnv } from './process.js'

export const TOKEN = 'ghs_standInTokenOfTheTests0123456789'

/**
 * A stand-in for GitHub on loopback, over a real bare repository. It enforces the documented limits and
 * permissions, and fails the test whose request or answer does not fit GitHub's OpenAPI description.
 * Under /api/v1 it answers as Gitea does.
 */
export class Hub {
  statuses = []
  pulls = []
  comments = []
  /** Oldest first. `editor` is who last edited one's text. */
  reviews = []
  /** `{ login: role }`. Anyone else is a stranger. */
  roles = {}
  /** `METHOD path` of each API request. */
  requests = []
  permissions = { contents: 'read', statuses: 'write', 'pull-requests': 'read' }
  /** Sees each API request first, and returns true when it has dealt with it. */
  fault = undefined
  url = ''
  private flaws = []
  /** Those that git has confirmed. Like GitHub, the stand-in never forgets one. */
  private commits = new Set()

  /** Reads a commit without starting git, where that can be done. */
  loose = () => undefined

  private constructor(readonly origin) {}

  static async start(origin) {
    const hub = new Hub(origin)
    const server = createServer((request, response) => {
      hub.serve(request, response).catch((error) => {
        hub.flaws.push(error.stack)
        response.destroy()
      })
    })
    await new Promise((done) => server.listen(0, '127.0.0.1', done))
    hub.url = `http://127.0.0.1:${server.address().port}`
    onTestFinished(() => {
      server.closeAllConnections()
      server.close()
      expect(hub.flaws).toEqual([])
    })
    return hub
  }

  get reads() {
    return this.requests.filter((request) => /^GET |graphql$/.test(request))
  }

  resolve(ref) {
    const known = this.commits.has(ref)
      ? ref
      : /^refs\/heads\//.test(ref) && looseRef(this.origin.gitDir, ref)
    if (known) return known
    try {
      const sha = this.origin.git('rev-parse', '--verify', '--quiet', `${ref}^{commit}`)
      this.commits.add(sha)
      return sha
    } catch {
      return null
    }
  }

  /** Takes what was just pushed, and its ancestors, as confirmed. */
  learn(sha) {
    if (this.commits.has(sha) || !this.loose(sha)) return
    this.commits.add(sha)
    for (const parent of this.loose(sha).parents) this.learn(parent)
  }

  commit(sha) {
    const loose = this.loose(sha)
    if (loose) return loose
    const [parents, message] = this.origin.git('log', '-1', '--format=%x00%P%x00%B', sha).split('\0').slice(1)
    return { parents: parents.split(' ').filter(Boolean), message }
  }

  addStatus(sha, status) {
    this.statuses.unshift({ sha, state: 'success', description: '', ...status })
  }

  /** Newest first. */
  statusesOf(sha) {
    return this.statuses.filter((status) => status.sha === sha)
  }

  /** The newest status of each context. */
  latest(sha) {
    return Object.fromEntries(
      this.statusesOf(sha)
        .reverse()
        .map((status) => [status.context.toLowerCase(), status]),
    )
  }

  /** `{ context: state }` */
  states(sha) {
    return Object.fromEntries(Object.values(this.latest(sha)).map(({ context, state }) => [context, state]))
  }

  addReview({ number }, login, state, body = '') {
    this.reviews.push({ id: this.reviews.length + 1, pull: number, login, state, body })
    return this.reviews.at(-1)
  }

  reviewsOf(number) {
    return this.reviews.filter(({ pull }) => pull === Number(number))
  }

  pullsOf(sha) {
    return this.pulls.filter(({ commits }) => commits.includes(sha))
  }

  private async serve(request, response) {
    const chunks = []
    for await (const chunk of request) chunks.push(chunk)
    const url = new URL(request.url, this.url)
    if (url.pathname.startsWith('/org/repo.git/'))
      return this.serveGit(request, url, Buffer.concat(chunks), response)

    const line = `${request.method} ${url.pathname}`
    this.requests.push(line)
    const send = (status, body, headers = {}) => {
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body))
      return true
    }
    if (await this.fault?.(line, send, response)) return
    if (request.headers.authorization !== `token ${TOKEN}`) return send(401, { message: 'Bad credentials' })
    const body = chunks.length > 0 ? JSON.parse(Buffer.concat(chunks).toString()) : undefined
    if (url.pathname.startsWith('/api/v1/')) return send(...answerAsGitea(this, request.method, url, body))
    if (/^POST (?:\/api)?\/graphql$/.test(line)) {
      const needs = body.query.includes('PullRequest') ? 'pull-requests' : 'statuses'
      const errors = [{ type: 'FORBIDDEN', message: 'Resource not accessible by integration' }]
      const answer = this.permissions[needs] ? await answerGraphql(this, body) : { data: null, errors }
      if (this.permissions[needs] && answer.errors) this.flaws.push(...answer.errors.map(String))
      return send(200, answer)
    }
    if (line === 'GET /user') return send(403, { message: 'Resource not accessible by integration' })
    try {
      send(...this.route(request.method, url, body))
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      send(error.status, { message: error.message })
    }
  }

  private route(method, url, body) {
    for (const [route, [permission, answer]] of Object.entries(ROUTES)) {
      const [verb, path] = route.split(' ')
      const shape = new RegExp(`^(?:/api/v3)?/repos/org/repo${path.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`)
      const match = verb === method ? shape.exec(url.pathname) : null
      if (!match) continue
      // Every token has this one, and a workflow cannot list it.
      const granted = permission === 'metadata' ? 'read' : this.permissions[permission]
      if (!granted || (method !== 'GET' && granted !== 'write'))
        throw new Refusal(403, 'Resource not accessible by integration')
      const documented = `${verb} /repos/{owner}/{repo}${path}`
      const status = method === 'POST' ? 201 : 200
      const json = answer(this, { ...match.groups, query: url.searchParams, body })
      this.flaws.push(...requestFlaws(documented, body), ...responseFlaws(documented, status, json))
      return [status, json]
    }
    throw new Error(`No such route: ${method} ${url.pathname}`)
  }

  /** The repository as a private one: git's own HTTP backend behind the token. */
  private serveGit(request, url, input, response) {
    const basic = `Basic ${Buffer.from(`x-access-token:${TOKEN}`).toString('base64')}`
    const headers = request.rawHeaders.filter((name) => name.toLowerCase() === 'authorization')
    if (headers.length > 1) return response.writeHead(400).end('Duplicate header: "Authorization"')
    if (request.headers.authorization !== basic)
      return response.writeHead(401, { 'www-authenticate': 'Basic' }).end()
    if (request.url.includes('receive-pack') && this.permissions.contents !== 'write') {
      return response
        .writeHead(403, { 'content-type': 'text/plain' })
        .end('Write access to repository not granted.')
    }
    const env = {
      ...cleanEnv,
      GIT_PROJECT_ROOT: this.origin.dir,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: request.headers['git-protocol'],
      REMOTE_USER: 'action',
      PATH_INFO: url.pathname.slice('/org/repo.git'.length),
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
    }
    const { stdout } = spawnSync('git', ['http-backend'], { env, input, maxBuffer: 1e9 })
    const end = stdout.indexOf('\r\n\r\n')
    const fields = stdout.subarray(0, end).toString().split('\r\n')
    response
      .writeHead(200, Object.fromEntries(fields.map((field) => field.split(': '))))
      .end(stdout.subarray(end + 4))
  }
}
