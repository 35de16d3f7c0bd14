import { readFileSync } from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import * as ci from '../../src/cli/project/ci.js'
import { places } from '../harness/process.js'
import { LEGACY, rules } from '../harness/repo.js'
import { NO_COMMIT, World } from '../harness/world.js'

const BEFORE = 'a'.repeat(40)
const JENKINS = { JENKINS_URL: 'http://127.0.0.1/', BUILD_NUMBER: '7' }

/** What each sets always, on a push to main, and on a pull request into it. */
const SYSTEMS = [
  [
    'GitHub Actions',
    { GITHUB_ACTIONS: 'true' },
    { GITHUB_REF_NAME: 'main', GITHUB_BASE_REF: '' },
    { GITHUB_BASE_REF: 'main' },
  ],
  [
    'GitLab',
    { GITLAB_CI: 'true' },
    { CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: BEFORE },
    { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' },
  ],
  [
    'Bitbucket',
    { BITBUCKET_BUILD_NUMBER: '7' },
    { BITBUCKET_BRANCH: 'main' },
    { BITBUCKET_PR_DESTINATION_BRANCH: 'main' },
  ],
  [
    'Azure',
    { TF_BUILD: 'True' },
    { BUILD_SOURCEBRANCH: 'refs/heads/main' },
    { SYSTEM_PULLREQUEST_TARGETBRANCH: 'refs/heads/main' },
  ],
  [
    'Buildkite',
    { BUILDKITE: 'true' },
    { BUILDKITE_BRANCH: 'main', BUILDKITE_PULL_REQUEST_BASE_BRANCH: '' },
    { BUILDKITE_PULL_REQUEST_BASE_BRANCH: 'main' },
  ],
  ['Jenkins', JENKINS, { BRANCH_NAME: 'main', GIT_PREVIOUS_COMMIT: BEFORE }, { CHANGE_TARGET: 'main' }],
  ['Jenkins', JENKINS, { GIT_BRANCH: 'origin/main' }, { ghprbTargetBranch: 'main' }],
  [
    'Drone',
    { DRONE: 'true', DRONE_TARGET_BRANCH: 'main' },
    { DRONE_SOURCE_BRANCH: 'main', DRONE_COMMIT_BEFORE: BEFORE },
    { DRONE_PULL_REQUEST: '7' },
  ],
  [
    'Woodpecker',
    { CI: 'woodpecker', CI_COMMIT_BRANCH: 'main', CI_COMMIT_TARGET_BRANCH: 'main' },
    {
      CI_PIPELINE_EVENT: 'push',
      CI_PREV_PIPELINE_EVENT: 'push',
      CI_PREV_COMMIT_BRANCH: 'main',
      CI_PREV_COMMIT_SHA: BEFORE,
    },
    { CI_PIPELINE_EVENT: 'pull_request' },
  ],
  ['CircleCI', { CIRCLECI: 'true' }, { CIRCLE_BRANCH: 'main' }, null],
  ['TeamCity', { TEAMCITY_VERSION: '2026.1' }, null, null],
]

afterEach(() => vi.unstubAllGlobals())

function under(env) {
  vi.stubGlobal('process', Object.create(process, { env: { value: env } }))
  const seen = { known: ci.inKnownSystem(), builds: ci.buildsByDefault(), branch: ci.ciBranch() }
  return { ...seen, target: ci.ciTarget(), before: ci.ciBefore() }
}

test.each(SYSTEMS)('%s is recognised by what it sets', (_, always, push, pull) => {
  expect(under({ ...always, ...push })).toEqual({
    known: true,
    builds: true,
    branch: push ? 'main' : undefined,
    before: Object.values(push ?? {}).includes(BEFORE) ? BEFORE : undefined,
  })
  expect(under({ ...always, ...pull }).target).toBe(pull ? 'main' : undefined)
})

test('a laptop that talks to Jenkins is no CI system, and CI=false only switches builds off', () => {
  expect(under({ JENKINS_URL: JENKINS.JENKINS_URL, GIT_BRANCH: 'main' })).toEqual({
    known: false,
    builds: false,
  })
  expect(under({ TF_BUILD: 'True', CI: 'false' })).toEqual({ known: true, builds: false })
})

test('the manual names every variable that is read', () => {
  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')
  const names = read('src/cli/project/ci.ts').match(/(?<='|env\.|\{ |, )(?:[A-Z]+_[A-Z_]+|ghprb\w+)\b/g)
  const manual = read('docs/recipes.md') + read('docs/stored-values.md')
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([])
})

async function pipeline(world, branch, env, args = [], checkout = {}) {
  world.publish()
  return world.checkout(world.tip(branch), checkout).repo.check(args, { env })
}

test('with no CI variable, Azure fails a branch and a push to the trunk that add a finding, but no later schedule', async () => {
  const world = await World.create(rules(LEGACY))
  const azure = async (branch, reason = 'IndividualCI') => {
    const env = { TF_BUILD: 'True', BUILD_SOURCEBRANCH: `refs/heads/${branch}`, BUILD_REASON: reason }
    return (await pipeline(world, branch, env)).code
  }
  const pull = world.propose({ 'a.ts': 'legacy()' })
  expect(await azure(pull.branch)).toBe(1)
  world.merge(pull)
  expect([await azure('main'), await azure('main', 'Schedule')]).toEqual([1, 0])
})

test('a workspace that remembers an old trunk asks the remote', async () => {
  const world = await World.create(rules(LEGACY))
  const old = world.dev.head
  world.dev.commit({ 'a.ts': 'legacy()' })
  const { branch } = world.propose({ 'docs.md': '' })
  world.publish()
  const { repo } = world.checkout(world.tip(branch), { depth: 0 })
  repo.git('update-ref', 'refs/remotes/origin/main', old)
  for (const args of [[], ['--base', 'origin/main']])
    expect((await repo.check(args, { env: { ...JENKINS, BRANCH_NAME: branch } })).code).toBe(0)
})

test('--record judges all of a force push, and of the first push of a trunk', async () => {
  const world = await World.create(rules(LEGACY, { store: 'notes', trunks: 'release/*' }))
  const [root, before] = [world.dev.head, world.dev.commit({ 'old.md': '' })]
  world.publish()
  const pushed = async (branch, from, file) => {
    world.dev.commit({ [file]: 'legacy()' })
    world.dev.commit()
    const env = { GITLAB_CI: 'true', CI_COMMIT_BRANCH: branch, CI_COMMIT_BEFORE_SHA: from }
    return places((await pipeline(world, branch, env, ['--record'])).of.legacy.new)
  }
  world.dev.git('reset', '-q', '--hard', root)
  expect(await pushed('main', before, 'a.ts')).toEqual(['a.ts:1'])
  world.dev.on('release/1')
  expect(await pushed('release/1', NO_COMMIT, 'b.ts')).toEqual(['b.ts:1'])
})

test('--record warns when it replaces the value of another job', async () => {
  const world = await World.create(
    rules({ size: { run: 'echo $SIZE', goal: 'decrease' } }, { store: 'notes' }),
  )
  const job = async (SIZE) =>
    (await pipeline(world, 'main', { CIRCLECI: 'true', CIRCLE_BRANCH: 'main', SIZE }, ['--record'])).json
      .warnings
  expect([await job('5'), await job('6')]).toEqual([
    [],
    [expect.stringMatching(/5 and 6.*"context".*"only"/)],
  ])
})
