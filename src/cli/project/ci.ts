import { readFileSync } from 'node:fs'

// docs/recipes.md lists these variables by system, and a test holds the two together.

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

/** Where they name the commit that the branch was at before this push. */
const BEFORE_VARIABLES = ['CI_COMMIT_BEFORE_SHA', 'DRONE_COMMIT_BEFORE', 'GIT_PREVIOUS_COMMIT']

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
  return firstSet([
    ...TARGET_VARIABLES,
    ...(CI_PIPELINE_EVENT.startsWith('pull_request') ? ['CI_COMMIT_TARGET_BRANCH'] : []),
    ...(DRONE_PULL_REQUEST ? ['DRONE_TARGET_BRANCH'] : []),
  ])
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
  return firstSet(BEFORE_VARIABLES) ?? (followsPush ? CI_PREV_COMMIT_SHA : beforeInGitHubEvent())
}

function beforeInGitHubEvent(): string | undefined {
  try {
    const { before } = JSON.parse(readFileSync(process.env.GITHUB_EVENT_PATH ?? '', 'utf8')) as {
      before?: unknown
    }
    return typeof before === 'string' ? before : undefined
  } catch {
    // A container may get the variables and not the file.
    return undefined
  }
}

export function githubToken(): string | undefined {
  return firstSet(['GITHUB_TOKEN', 'GH_TOKEN'])
}
