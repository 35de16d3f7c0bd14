import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import * as ci from '../../src/cli/project/ci.js'
import { places, scratch } from '../harness/process.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'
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
  const manual = read('docs/other-ci.md') + read('docs/stored-values.md')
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

const found = ({ of }) => places(of.legacy.new)
const MERGE_REQUEST = { GITLAB_CI: 'true', CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' }

describe("a change that is built in a fork's clone", () => {
  /** The remote is the fork, and the change is two commits on its own main. */
  async function forked(checkout?) {
    const world = await World.create(rules(LEGACY))
    const sha = world.dev.head
    world.dev.commit({ 'a.ts': 'legacy()' })
    world.dev.commit({ 'docs.md': '' })
    world.publish()
    return { sha, repo: world.checkout(world.dev.head, checkout).repo }
  }

  test("is compared with GitLab's base, and warned of where no system names one", async () => {
    const { sha, repo } = await forked()
    const projects = { CI_PROJECT_ID: '2', CI_MERGE_REQUEST_PROJECT_ID: '1' }
    const commits = { CI_MERGE_REQUEST_DIFF_BASE_SHA: sha, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: '' }
    const run = await repo.check([], { env: { ...MERGE_REQUEST, ...projects, ...commits } })
    expect([run.code, found(run), run.json.warnings]).toEqual([1, ['a.ts:1'], []])
    expect((await repo.check([], { env: { ...JENKINS, CHANGE_TARGET: 'main' } })).json.warnings).toEqual([
      expect.stringContaining('no commit was judged'),
    ])
  })

  test('is compared with the upstream that Jenkins fetched', async () => {
    const { sha, repo } = await forked({ depth: 0 })
    repo.git('update-ref', 'refs/remotes/upstream/main', sha)
    const env = { ...JENKINS, CHANGE_TARGET: 'main', CHANGE_FORK: 'someone' }
    expect(found(await repo.check([], { env }))).toEqual(['a.ts:1'])
  })
})

test("GitLab's diff base counts only in a fork, since it lags when the job merges the target itself", () => {
  const env = { CI_MERGE_REQUEST_DIFF_BASE_SHA: BEFORE, CI_MERGE_REQUEST_PROJECT_ID: '1' }
  const commits = ['1', '2'].map((CI_PROJECT_ID) => (under({ ...env, CI_PROJECT_ID }), ci.ciTargetCommit()))
  expect(commits).toEqual([undefined, BEFORE])
})

test('a clean-up lower in a stack or a merge train does not pay for the change above it', async () => {
  const world = await World.create({ ...rules(LEGACY), 'old.ts': 'legacy(1)', 'older.ts': 'legacy(2)' })
  const { dev } = world
  const root = dev.head
  const lower = dev.on('lower').commit({ 'old.ts': null })
  const own = dev.on('upper').commit({ 'new.ts': 'await legacy(url, options)' })
  dev.on('main').commit({ 'older.ts': null })
  const [below, merge] = [lower, own].map((sha) => {
    dev.on('merges').git('merge', '-q', '--no-ff', '-m', 'Test merge', sha)
    return dev.head
  })
  world.publish()
  const GITHUB_EVENT_PATH = join(scratch(), 'event.json')
  const pull = { head: { sha: own }, base: { ref: 'lower' }, stack: { base: { ref: 'main' } } }
  writeFileSync(GITHUB_EVENT_PATH, JSON.stringify({ pull_request: pull }))
  const github = { GITHUB_ACTIONS: 'true', GITHUB_BASE_REF: 'main', GITHUB_SHA: merge, GITHUB_EVENT_PATH }
  const azure = {
    TF_BUILD: 'True',
    SYSTEM_PULLREQUEST_TARGETBRANCH: 'lower',
    SYSTEM_PULLREQUEST_SOURCECOMMITID: own,
  }
  const gitlab = {
    ...MERGE_REQUEST,
    CI_MERGE_REQUEST_TARGET_BRANCH_SHA: below,
    CI_MERGE_REQUEST_DIFF_BASE_SHA: root,
  }
  const verdict = async (repo, env) => {
    const { code, json } = await repo.check([], { env })
    return [code, json.base.sha]
  }

  const { repo } = world.checkout(merge)
  for (const env of [github, azure, gitlab]) expect(await verdict(repo, env)).toEqual([1, below])
  repo.commit({ 'generated.md': '' })
  expect(await verdict(repo, github)).toEqual([1, below])
  expect(await verdict(world.checkout(own).repo, github)).toEqual([1, lower])
})

test('a second run of a push keeps its verdict, or says that it cannot', async () => {
  const world = await World.create(rules(LEGACY))
  const passed = world.dev.head
  world.dev.commit({ 'a.ts': 'legacy()' })
  const failed = world.dev.commit({ 'docs.md': '' })
  const rebuilt = (env) =>
    pipeline(
      world,
      'main',
      { ...JENKINS, BRANCH_NAME: 'main', GIT_PREVIOUS_COMMIT: world.dev.head, ...env },
      [],
      { depth: 0 },
    )
  expect(found(await rebuilt({ GIT_PREVIOUS_SUCCESSFUL_COMMIT: passed }))).toEqual(['a.ts:1'])
  const woodpecker = {
    CI: 'woodpecker',
    CI_COMMIT_BRANCH: 'main',
    CI_PREV_PIPELINE_EVENT: 'push',
    CI_PREV_PIPELINE_STATUS: 'failure',
    CI_PREV_COMMIT_BRANCH: 'main',
    CI_PREV_COMMIT_SHA: failed,
  }
  expect((await pipeline(world, 'main', woodpecker)).json.warnings).toEqual([
    expect.stringMatching(/Only the last commit.*second run/),
  ])

  world.dev.commit({ 'a.ts': null })
  const level = world.dev.commit({ 'a.ts': 'legacy()' })
  expect((await rebuilt({ GIT_PREVIOUS_SUCCESSFUL_COMMIT: level })).json).toMatchObject({
    outcome: 'pass',
    warnings: [],
  })
})

describe('when git has no credentials', () => {
  async function refused(depth) {
    const world = await World.create(rules(LEGACY))
    const { branch } = world.propose({ 'docs.md': '' })
    world.publish()
    return world.checkout(world.tip(branch), { depth, privately: true }).repo
  }

  test("the workspace's copy of the target is used with a warning in git's words", async () => {
    const repo = await refused(0)
    const warnings = async (env, ...args) =>
      (await repo.check(args, { env: { ...JENKINS, ...env } })).json.warnings
    const warned = [expect.stringMatching(/may be out of date.*could not read Username[^]*withCredentials/)]
    expect(await warnings({ CHANGE_TARGET: 'main' })).toEqual(warned)
    expect(await warnings({ BRANCH_NAME: 'topic-1' })).toEqual(warned)
    expect(await warnings({}, '--base', 'origin/main')).toEqual(warned)
    expect(await warnings({}, '--base', 'HEAD~1')).toEqual([])
    repo.git('branch', 'main', 'origin/main')
    repo.git('remote', 'remove', 'origin')
    expect(await warnings({ CHANGE_TARGET: 'main' })).toEqual([])
  })

  test("a target that the clone lacks is an error in git's words, with that system's mend", async () => {
    const repo = await refused(1)
    for (const env of [
      { SYSTEM_PULLREQUEST_TARGETBRANCH: 'refs/heads/main' },
      { BUILD_SOURCEBRANCH: 'refs/heads/main' },
    ]) {
      const { code, stderr } = await repo.cli(['check'], { env: { TF_BUILD: 'True', ...env } })
      expect([code, stderr]).toEqual([
        2,
        expect.stringMatching(/could not read Username[^]*persistCredentials/),
      ])
    }
    repo.git(
      'remote',
      'set-url',
      'origin',
      repo.git('remote', 'get-url', 'origin').replace('//', '//secret@'),
    )
    const { stderr } = await repo.cli(['history', '--branch', 'main'], { env: { CI: 'true' } })
    expect(stderr).toMatch(/could not read Password[^]*has credentials/)
    expect(stderr).not.toContain('secret')
  })
})

describe("an Enterprise Server's token", () => {
  test.each([
    [{}, 'public'],
    [{ GH_HOST: 'GitHub.com' }, 'public'],
    [{ GH_HOST: 'acme.ghe.com' }, 'public'],
    [{ GH_HOST: 'git.example.com', GITHUB_SERVER_URL: 'https://github.com' }, 'public'],
    [{ GH_HOST: 'github.com.example.com' }, 'enterprise'],
    [{ GITHUB_SERVER_URL: 'https://git.example.com' }, 'enterprise'],
  ])('is chosen by the server: %j takes the %s one', (server, token) => {
    for (const name of ['GH_ENTERPRISE_TOKEN', 'GITHUB_ENTERPRISE_TOKEN']) {
      under({ ...server, GH_TOKEN: 'public', [name]: 'enterprise' })
      expect(ci.githubToken()).toBe(token)
    }
  })

  test('is kept from commands', async () => {
    const repo = Repo.create(rules({ seen: { run: 'env | grep -c a-secret || true', goal: 'none' } }))
    const env = {
      GH_ENTERPRISE_TOKEN: 'a-secret-1',
      GITHUB_ENTERPRISE_TOKEN: 'a-secret-2',
      OTHER: 'a-secret-3',
    }
    expect((await repo.check(['--all'], { env })).of.seen.value).toBe(1)
  })
})

describe('an excuse outside the commits', () => {
  const LINE = 'Ratchet-Excuse: legacy: the vendor needs it'
  function proposed(settings?) {
    const repo = Repo.create(rules(LEGACY, settings))
    repo.on('topic').commit({ ...rules(LEGACY), 'a.ts': 'legacy()' })
    return repo
  }
  const inRequest = (repo, env) =>
    repo.check([], { env: { ...MERGE_REQUEST, CI_MERGE_REQUEST_IID: '7', ...env } })

  test("is read from GitLab's description and labels, with a word on keeping it", async () => {
    const repo = proposed()
    const { of, json } = await inRequest(repo, { CI_MERGE_REQUEST_DESCRIPTION: `A port.\r\n\r\n${LINE}\r\n` })
    expect([of.legacy.outcome, of.legacy.excuse.source, json.notes]).toEqual([
      'excused',
      'the description of merge request 7',
      [expect.stringContaining('%{all_commits}')],
    ])
    expect((await inRequest(repo, { CI_MERGE_REQUEST_LABELS: 'bug,ratchet-excuse:legacy' })).code).toBe(0)
  })

  test('does not count where the base accepts none, or where GitLab cut the line', async () => {
    const both = { CI_MERGE_REQUEST_DESCRIPTION: LINE, CI_MERGE_REQUEST_LABELS: 'ratchet-excuse:legacy' }
    expect((await inRequest(proposed({ excuses: ['trailer'] }), both)).of.legacy.outcome).toBe('fail')
    const cut = await inRequest(proposed(), {
      CI_MERGE_REQUEST_DESCRIPTION: 'A port.\nRatchet-Excuse: legacy: why this is nee',
      CI_MERGE_REQUEST_DESCRIPTION_IS_TRUNCATED: 'true',
    })
    expect([cut.code, cut.json.notes[0]]).toEqual([1, expect.stringContaining('2,700')])
  })

  test('is advised only where the run would read it', async () => {
    const repo = proposed()
    const said = async (env, ...args) => (await repo.cli(['check', ...args], { env })).stdout
    expect(await said(MERGE_REQUEST)).toContain("in a commit message or the pull request's description:")
    expect(await said({ ...JENKINS, CHANGE_TARGET: 'main' })).toContain('in a commit message:')
    repo.write({ 'b.ts': 'legacy()' }).git('add', 'b.ts')
    expect(await said({}, '--staged')).toContain('in the variable RATCHET_EXCUSE:')
    expect((await proposed({ excuses: ['body', 'label'] }).cli(['check'])).stdout).toContain(
      'no excuse that this run can read',
    )
  })
})
