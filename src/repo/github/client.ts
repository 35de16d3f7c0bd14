import { setTimeout as sleep } from 'node:timers/promises'
import type { Octokit } from '@octokit/rest'
import { clip } from '../../support/plain.js'
import { messageOf, Problem } from '../../support/problem.js'
import { once } from '../../support/remembered.js'

export interface Repository {
  owner: string
  repo: string
}

export interface Connection extends Repository {
  token: string
  apiUrl: string
}

export interface Purpose {
  /** Finishes "Could not …". */
  to: string
  /** The line under `permissions:` that it takes. */
  needs: string
}

/** GitHub said no, or nothing. Neither says anything about the change. */
export class ApiProblem extends Problem {
  constructor(
    message: string,
    /** `refused`: the token may not. `unavailable`: retries ran out. `invalid`: this one request is wrong. */
    readonly reason: 'refused' | 'unavailable' | 'invalid',
    /** GitHub's own words. */
    readonly said = '',
  ) {
    super(message)
  }
}

const ATTEMPTS = 3
const BACKOFF_MILLISECONDS = 500
/** GitHub itself gives up on a request after this long. */
const REQUEST_SECONDS = 10
/** All waits for rate limits in one run together. */
const PATIENCE_SECONDS = 90
/** What GitHub asks of a client that hit a secondary limit and was told no time. */
const SECONDARY_LIMIT_SECONDS = 60

interface Failure {
  status?: number
  headers?: Record<string, string | undefined>
  response?: { headers?: Record<string, string | undefined> }
  errors?: { type?: string }[]
}

/** The one gateway to GitHub's API. It loads the client library on the first request. */
export class GitHub {
  readonly repository: Repository
  /** Gitea and its fork Forgejo run actions too. Their API is like GitHub's, but has no GraphQL. */
  readonly isGitea: boolean
  private readonly client = once(() => connect(this.connection))
  private patience = PATIENCE_SECONDS
  /** After retries ran out once, later requests get one attempt each, which bounds the whole run. */
  private struggling = false

  constructor(private readonly connection: Connection) {
    this.repository = { owner: connection.owner, repo: connection.repo }
    this.isGitea = /\/api\/v1\/*$/.test(connection.apiUrl)
  }

  /** Loads the library while the run waits for git. A failure shows at the first request. */
  prepare(): void {
    this.client().catch(() => undefined)
  }

  async call<T>(purpose: Purpose, request: (octokit: Octokit) => Promise<T>): Promise<T> {
    if (this.connection.token === '') {
      throw new ApiProblem(
        `Could not ${purpose.to}: there is no token. Leave the "token" input at its default.`,
        'refused',
      )
    }
    const octokit = await this.client()
    const forge = this.isGitea ? 'Gitea or Forgejo' : 'GitHub'
    for (let attempt = 1; ; attempt++) {
      try {
        const answer = await request(octokit)
        this.struggling = false
        return answer
      } catch (error) {
        const failure = error as Failure
        const said = clip(messageOf(error).replaceAll(this.connection.token, '***').replace(/\s+/g, ' '), 200)
        const cause = `${failure.status ?? ''} ${said.replace(/ - https:\S+$/, '')}`.trim()
        const limit = rateLimitWait(failure, said)
        if (limit === null && isFinal(failure)) throw finalProblem(purpose, failure, cause, forge)
        if (attempt === ATTEMPTS || this.struggling || (limit ?? 0) > this.patience) {
          this.struggling = true
          const state =
            limit === null ? `${forge} is not answering properly` : `${forge}'s rate limit is used up`
          throw new ApiProblem(
            `Could not ${purpose.to}: ${state} (${cause}). This says nothing about your change; re-run the job later.`,
            'unavailable',
          )
        }
        this.patience -= limit ?? 0
        await sleep(limit === null ? BACKOFF_MILLISECONDS * attempt ** 2 : limit * 1000)
      }
    }
  }
}

async function connect({ token, apiUrl }: Connection): Promise<Octokit> {
  // Only @actions/github knows the runner's proxy. It reads the address from here when it loads.
  process.env.GITHUB_API_URL = apiUrl
  const [{ Octokit }, { defaults }] = await Promise.all([
    import('@octokit/rest'),
    import('@actions/github/lib/utils'),
  ])
  const proxied = (defaults.request?.fetch ?? fetch) as typeof fetch
  const seconds = Number(process.env.RATCHET_API_TIMEOUT) || REQUEST_SECONDS
  const quiet = (): void => undefined
  return new Octokit({
    auth: token,
    baseUrl: apiUrl.replace(/\/+$/, ''),
    userAgent: 'ratchet-action',
    log: { debug: quiet, info: quiet, warn: quiet, error: quiet },
    request: {
      async fetch(url: string, init: RequestInit): Promise<Response> {
        const response = await proxied(url, { ...init, signal: AbortSignal.timeout(seconds * 1000) })
        // Octokit takes a body that breaks off for an empty one, which would read as "nothing stored".
        const body = await response.text()
        if (response.ok && response.status !== 204) JSON.parse(body)
        return new Response(body || null, { status: response.status, headers: [...response.headers] })
      },
    },
  })
}

/** Seconds to wait, or null when the failure is no rate limit. */
function rateLimitWait(failure: Failure, message: string): number | null {
  const headers = failure.response?.headers ?? failure.headers ?? {}
  const exhausted = headers['x-ratelimit-remaining'] === '0'
  const limited =
    failure.status === 429 ||
    (failure.status === 403 &&
      (exhausted || 'retry-after' in headers || /rate limit|abuse/i.test(message))) ||
    failure.errors?.some(({ type }) => type?.startsWith('RATE_LIMIT'))
  if (!limited) return null
  const reset = exhausted ? Number(headers['x-ratelimit-reset']) - Date.now() / 1000 : NaN
  const wait = [Number(headers['retry-after']), reset].find(Number.isFinite)
  return Math.max(wait ?? (/secondary|abuse/i.test(message) ? SECONDARY_LIMIT_SECONDS : 1), 1)
}

function isFinal({ status, errors }: Failure): boolean {
  return status === undefined
    ? (errors?.some(({ type }) => type !== undefined) ?? false)
    : status < 500 && status !== 408
}

function finalProblem({ to, needs }: Purpose, { status }: Failure, cause: string, forge: string): ApiProblem {
  if (status === 401)
    return new ApiProblem(
      `Could not ${to}: ${forge} does not accept the token (${cause}). Renew it.`,
      'refused',
      cause,
    )
  if (status !== undefined && status !== 403 && status !== 404) {
    return new ApiProblem(`Could not ${to}: ${forge} refused the request (${cause}).`, 'invalid', cause)
  }
  const lines = [...new Set(['contents: read', needs])].map((line) => `\n  ${line}`).join('')
  return new ApiProblem(
    `Could not ${to}: the token lacks "${needs}" (${cause}). Add to the workflow:\npermissions:${lines}`,
    'refused',
    cause,
  )
}

const PAGE_SIZE = 100

type Page<T> = { data: T[]; headers: { link?: string; 'x-total-count'?: string | number } }

/** Every item of a paged list, with each page retried on its own. */
export async function allPages<T>(
  github: GitHub,
  purpose: Purpose,
  page: (octokit: Octokit, paging: { per_page: number; page: number }) => Promise<Page<T>>,
): Promise<T[]> {
  const items: T[] = []
  for (let number = 1; ; number++) {
    const { data, headers } = await github.call(purpose, (octokit) =>
      page(octokit, { per_page: PAGE_SIZE, page: number }),
    )
    items.push(...data)
    // Gitea ignores the size that is asked for. For reviews it gives no link, only a count that includes hidden drafts.
    const isShort = data.length > 0 && items.length < Number(headers['x-total-count'])
    const hasMore = github.isGitea
      ? (headers.link?.includes('rel="next"') ?? isShort)
      : data.length === PAGE_SIZE
    if (!hasMore) return items
  }
}
