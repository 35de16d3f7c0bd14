import { readFileSync } from 'node:fs'
import type { ChangeRequest } from '../../compare/excuses.js'
import { isSha } from '../../repo/git/history.js'
import { mappingIn } from '../../support/mapping.js'
import { quietly } from '../../support/problem.js'

// docs/other-ci.md lists these variables by system, and a test holds the two together.

/** Each is set by one system only. Azure Pipelines, TeamCity and an older Jenkins set no `CI`. */
const SYSTEM_VARIABLES = [
  'GITHUB_ACTIONS',
  'GITLAB_CI',
  'BITBUCKET_BUILD_NUMBER',
  'TF_BUILD',
  'BUILDKITE',
  'CIRCLECI',
  'DRONE',
  'TEAMCITY_VERSION',
]

/** Where CI systems name the branch that a change is to be merged into. */
const TARGET_VARIABLES = [
  'GITHUB_BASE_REF',
  'CI_MERGE_REQUEST_TARGET_BRANCH_NAME',
  'CI_EXTERNAL_PULL_REQUEST_TARGET_BRANCH_NAME',
  'BITBUCKET_PR_DESTINATION_BRANCH',
  'SYSTEM_PULLREQUEST_TARGETBRANCH',
  'BUILDKITE_PULL_REQUEST_BASE_BRANCH',
  'CHANGE_TARGET',
  'ghprbTargetBranch',
]

/** Where they name the branch that is being built, since they check out a detached commit. */
const BRANCH_VARIABLES = [
  'GITHUB_REF_NAME',
  'CI_COMMIT_BRANCH',
  'BITBUCKET_BRANCH',
  'BUILD_SOURCEBRANCH',
  'BUILDKITE_BRANCH',
  'CIRCLE_BRANCH',
  'DRONE_SOURCE_BRANCH',
  'BRANCH_NAME',
]

/** Where they name the commit that the branch was at before this push. On a rebuild, Jenkins' previous one is the head. */
const BEFORE_VARIABLES = [
  'CI_COMMIT_BEFORE_SHA',
  'DRONE_COMMIT_BEFORE',
  'GIT_PREVIOUS_SUCCESSFUL_COMMIT',
  'GIT_PREVIOUS_COMMIT',
]

/** Buildkite's is left out: it is a setting of the pipeline, and may name any branch. */
const DEFAULT_VARIABLES = ['CI_DEFAULT_BRANCH', 'CI_REPO_DEFAULT_BRANCH', 'DRONE_REPO_BRANCH']

/** Where they say what started the run. */
const CAUSE_VARIABLES = [
  'GITHUB_EVENT_NAME',
  'CI_PIPELINE_SOURCE',
  'BUILD_REASON',
  'BUILDKITE_SOURCE',
  'DRONE_BUILD_EVENT',
  'CI_PIPELINE_EVENT',
]

const OFF = /^(?:|0|false)$/i

function firstSet(names: readonly string[]): string | undefined {
  return names.map((name) => process.env[name]?.replace(/^refs\/heads\//, '')).find(Boolean)
}

function firstSha(names: readonly string[]): string | undefined {
  return names.map((name) => process.env[name] ?? '').find(isSha)
}

/** People also set `JENKINS_URL` on laptops, for Jenkins' own command line. */
function inJenkins(): boolean {
  return Boolean(firstSet(['JENKINS_URL', 'JENKINS_HOME']) && process.env.BUILD_NUMBER)
}

/** More than `CI`, which people and tools also set just to switch prompts off. */
export function inKnownSystem(): boolean {
  const { env } = process
  return env.CI === 'woodpecker' || inJenkins() || SYSTEM_VARIABLES.some((name) => !OFF.test(env[name] ?? ''))
}

export function inCi(): boolean {
  return !OFF.test(process.env.CI ?? '') || inKnownSystem()
}

/** `CI=false` switches build ratchets off. The clone is still a CI system's, and its base has to be fetched. */
export function buildsByDefault(): boolean {
  return process.env.CI === undefined ? inKnownSystem() : !OFF.test(process.env.CI)
}

export function ciTarget(): string | undefined {
  const { DRONE_PULL_REQUEST, CI_PIPELINE_EVENT = 'pull_request' } = process.env
  // Drone and an older Woodpecker name a target on a plain push too: the pushed branch itself.
  const target = firstSet([
    ...TARGET_VARIABLES,
    ...(CI_PIPELINE_EVENT.startsWith('pull_request') ? ['CI_COMMIT_TARGET_BRANCH'] : []),
    ...(DRONE_PULL_REQUEST ? ['DRONE_TARGET_BRANCH'] : []),
  ])
  // In a stack, GitHub's variable names the trunk at the bottom, and only the event names the branch below.
  return target && (stackedPull()?.base?.ref ?? target)
}

/** A commit of the target, where the branch of that name on `origin` may be a fork's, or lack a merge train's cars. */
export function ciTargetCommit(): string | undefined {
  const { CI_PROJECT_ID, CI_MERGE_REQUEST_PROJECT_ID } = process.env
  const isAtHome = CI_PROJECT_ID !== undefined && CI_PROJECT_ID === CI_MERGE_REQUEST_PROJECT_ID
  return firstSha([
    'CI_MERGE_REQUEST_TARGET_BRANCH_SHA',
    ...(isAtHome ? [] : ['CI_MERGE_REQUEST_DIFF_BASE_SHA']),
  ])
}

/** For a fork on Bitbucket, Jenkins clones the fork, and fetches the target from a second remote. */
export function ciTargetRemote(): string | undefined {
  return process.env.CHANGE_FORK ? 'upstream' : undefined
}

/** The system's test merge and the change's own head. GitHub's is trusted only in a stack, since it can be stale. */
export function ciTestMerge(): { merge?: string; of?: string } {
  const of = stackedPull()?.head?.sha ?? firstSha(['SYSTEM_PULLREQUEST_SOURCECOMMITID'])
  return { merge: firstSha(['GITHUB_SHA', 'BUILD_SOURCEVERSION']), of }
}

export function ciBranch(): string | undefined {
  // A Jenkins job that is no multibranch pipeline has only the git plugin's name, with the remote before it.
  const plugin = inJenkins()
    ? firstSet(['GIT_BRANCH'])?.replace(/^(?:refs\/remotes\/)?origin\//, '')
    : undefined
  return firstSet(BRANCH_VARIABLES) ?? plugin
}

export function ciDefaultBranch(): string | undefined {
  return firstSet(DEFAULT_VARIABLES)
}

/** False for a schedule or a run by hand, which brings no commits. True where the system does not say. */
export function ciIsPush(): boolean {
  return /^(?:push|webhook|IndividualCI|BatchedCI|parent_pipeline)$/.test(firstSet(CAUSE_VARIABLES) ?? 'push')
}

/** All zeros for a new branch. */
export function ciBefore(): string | undefined {
  if (!ciIsPush()) return undefined
  const { CI_PREV_PIPELINE_EVENT, CI_PREV_COMMIT_BRANCH, CI_PREV_COMMIT_SHA } = process.env
  // Woodpecker tells of the previous pipeline, which may have been a pull request's.
  const followsPush = CI_PREV_PIPELINE_EVENT === 'push' && CI_PREV_COMMIT_BRANCH === ciBranch()
  return firstSet(BEFORE_VARIABLES) ?? (followsPush ? CI_PREV_COMMIT_SHA : githubEvent().before)
}

/** Whether the run that `ciBefore` speaks of is known to have passed. */
export function ciPassedBefore(): boolean {
  return (
    Boolean(process.env.GIT_PREVIOUS_SUCCESSFUL_COMMIT) || process.env.CI_PREV_PIPELINE_STATUS === 'success'
  )
}

interface GitHubEvent {
  before?: string
  pull_request?: { stack?: object | null; base?: { ref?: string }; head?: { sha?: string } }
}

function githubEvent(): GitHubEvent {
  // A container may get the variables and not the file.
  return quietly(() => mappingIn(readFileSync(process.env.GITHUB_EVENT_PATH ?? '', 'utf8'))) ?? {}
}

function stackedPull(): GitHubEvent['pull_request'] {
  const pull = githubEvent().pull_request
  return pull?.stack ? pull : undefined
}

/** GitLab's merge request. `isCut` when the variable holds only the start of the description. */
export function ciMergeRequest(): (ChangeRequest & { isCut: boolean }) | undefined {
  const { env } = process
  if (!env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME) return undefined
  const isCut = env.CI_MERGE_REQUEST_DESCRIPTION_IS_TRUNCATED === 'true'
  const body = env.CI_MERGE_REQUEST_DESCRIPTION ?? ''
  return {
    called: `merge request ${env.CI_MERGE_REQUEST_IID ?? ''}`.trim(),
    // Half a placeholder would pass for a reason.
    body: isCut ? body.slice(0, body.lastIndexOf('\n') + 1) : body,
    labels: env.CI_MERGE_REQUEST_LABELS?.split(',') ?? [],
    isCut,
  }
}

const TOKENS = ['GITHUB_TOKEN', 'GH_TOKEN']
const ENTERPRISE_TOKENS = ['GH_ENTERPRISE_TOKEN', 'GITHUB_ENTERPRISE_TOKEN']
export const TOKEN_VARIABLES = [...ENTERPRISE_TOKENS, ...TOKENS]

export function githubServer(): string {
  return firstSet(['GITHUB_SERVER_URL']) ?? `https://${firstSet(['GH_HOST']) ?? 'github.com'}`
}

/** Whether GitHub hosts it, as against an Enterprise Server, whose tokens must go nowhere else. */
export function isHosted(): boolean {
  return /^\w+:\/\/(?:[\w-]+\.)*(?:github|ghe)\.com(?:[:/]|$)/i.test(githubServer())
}

export function githubToken(): string | undefined {
  return firstSet(isHosted() ? TOKENS : TOKEN_VARIABLES)
}
