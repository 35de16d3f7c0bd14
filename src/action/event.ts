import { context } from '@actions/github'
import * as v from 'valibot'
import { isSha } from '../repo/git/history.js'
import type { Repository } from '../repo/github/client.js'
import { Problem } from '../support/problem.js'

const sha = v.pipe(v.string(), v.check(isSha))

/** The little that is used of a payload. Every commit id is checked, since it becomes an argument of git. */
const payloadSchema = v.object({
  repository: v.optional(v.object({ default_branch: v.optional(v.string()) })),
  pull_request: v.optional(
    v.object({
      number: v.number(),
      state: v.optional(v.string()),
      head: v.object({ sha }),
      base: v.object({ ref: v.string() }),
      stack: v.optional(v.unknown()),
    }),
  ),
  merge_group: v.optional(
    v.object({ head_sha: sha, base_sha: sha, head_ref: v.string(), base_ref: v.string() }),
  ),
  before: v.optional(v.string()),
  after: v.optional(v.string()),
  deleted: v.optional(v.boolean()),
})

export interface Event {
  name: string
  /** `GITHUB_SHA` and `GITHUB_REF`. */
  sha: string
  ref: string
  payload: v.InferOutput<typeof payloadSchema>
  repository: Repository
  apiUrl: string
  serverUrl: string
  repositoryUrl: string
  runUrl: string | undefined
}

const REFUSED: Readonly<Record<string, string>> = {
  pull_request_target:
    "it checks out the target branch, not the change, and runs with a token that a fork's code must not get",
  workflow_run: 'it runs on the default branch, not on the change',
}

export function readEvent(): Event {
  const { eventName: name, serverUrl, apiUrl, runId } = context
  if (!name || !process.env.GITHUB_REPOSITORY) {
    throw new Problem(
      'This is the entry for GitHub Actions, and no event is set; elsewhere run "node dist/cli/index.js check"',
    )
  }
  const why = REFUSED[name]
  if (why !== undefined)
    throw new Problem(
      `The ${name} event is refused: ${why}. Use "on: pull_request", which works for forks too.`,
    )
  const parsed = v.safeParse(payloadSchema, context.payload)
  if (!parsed.success) {
    throw new Problem(
      `The ${name} event has no valid "${v.getDotPath(parsed.issues[0]) ?? 'payload'}"; check GITHUB_EVENT_PATH`,
    )
  }
  const repository = context.repo
  const repositoryUrl = `${serverUrl}/${repository.owner}/${repository.repo}`
  // A re-run keeps the run's id, and must not be taken for another job of the same attempt.
  const attempt = context.runAttempt > 1 ? `/attempts/${context.runAttempt}` : ''
  const runUrl = Number.isNaN(runId) ? undefined : `${repositoryUrl}/actions/runs/${runId}${attempt}`
  const { GITHUB_SHA = '', GITHUB_REF = '' } = process.env
  return {
    name,
    sha: GITHUB_SHA,
    ref: GITHUB_REF,
    payload: parsed.output,
    repository,
    apiUrl,
    serverUrl,
    repositoryUrl,
    runUrl,
  }
}

/** Why the event brings no change to check, if it brings none. */
export function whyIdle({ name, payload }: Event): string | null {
  // A label or an edit starts a run even after the merge, and GITHUB_SHA is then no test merge.
  if (payload.pull_request?.state === 'closed') return 'The pull request is closed'
  const deletes = name === 'push' && (payload.deleted === true || /^0+$/.test(payload.after ?? ''))
  return deletes || name === 'delete' ? 'The branch was deleted' : null
}

/** The commit that reviewers and required checks look at. */
export function statusCommit({ payload, sha: own }: Event): string {
  return payload.pull_request?.head.sha ?? payload.merge_group?.head_sha ?? own
}
