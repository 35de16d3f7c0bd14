import { execFileSync, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { built, project, RATCHETS, RELEASED, WORSE } from '../harness/built-project.js'
import { TOKEN } from '../harness/hub.js'
import { byName, node, places, scratch } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'
import { runnerLog, source, workspace } from '../harness/workspace.js'
import { World } from '../harness/world.js'

const RELEASE = 'c20a59c'
const cwd = fileURLToPath(new URL('../..', import.meta.url))
const isInClone = spawnSync('git', ['cat-file', '-e', `${RELEASE}:dist`], { cwd }).status === 0

function releasedCli(release = RELEASE) {
  const folder = scratch()
  execFileSync('git', ['archive', '-o', join(folder, 'dist.tar'), release, 'dist'], { cwd })
  execFileSync('tar', ['-xf', 'dist.tar'], { cwd: folder })
  return join(folder, 'dist', 'cli', 'index.js')
}

test.skipIf(!isInClone).each([
  ['statuses', 'status'],
  ['notes', 'notes'],
])('the first release reads the %s that this one writes', async (store, baseFrom) => {
  const world = await World.create(project(RATCHETS, { store }))
  const { dev, hub } = world
  await world.push('main', { earlier: built() })
  const { coverage, bundle, lint } = RELEASED
  const complexity = { ...lint, strict: undefined }
  dev.commit(rules({ coverage, bundle, complexity }, { store }))
  world.publish()
  dev.on('topic').write(WORSE)
  if (store === 'statuses') dev.git('remote', 'set-url', 'origin', `${hub.url}/org/repo.git`)
  const env = { GITHUB_TOKEN: TOKEN, GITHUB_SERVER_URL: hub.url, GITHUB_API_URL: hub.url }
  const { stdout } = await node([releasedCli(), 'check', '--all', '--format', 'json'], { cwd: dev.dir, env })
  expect(byName(JSON.parse(stdout))).toMatchObject({
    coverage: { outcome: 'fail', base: 70, baseFrom },
    bundle: { outcome: 'fail', base: 60_000, baseFrom },
    complexity: { base: 26, baseFrom, new: [], fixed: [] },
  })
})

test.skipIf(!isInClone)(
  "the second release's note of a task runner's log, and of tests, still judges",
  async () => {
    const ratchets = {
      types: { file: 'types.log', format: 'tsc', strict: true },
      failures: { file: 'tests.log', format: 'junit', metric: 'failures' },
    }
    const repo = Repo.create({
      ...workspace(),
      ...rules(ratchets, { store: 'notes' }),
      '.gitignore': '*.log',
    })
    const log = runnerLog('turbo')
    repo.write({
      'types.log': log,
      'tests.log': '<testsuite><testcase name="a"><failure/></testcase></testsuite>',
    })
    await node([releasedCli('91c5011'), 'check', '--all', '--record'], { cwd: repo.dir })
    const judged = async (files) => (await repo.on('topic').write(files).check(['--all'])).of
    expect(await judged({ 'README.md': 'New\n' })).toMatchObject({
      types: { outcome: 'pass', base: 2, value: 2 },
      failures: { outcome: 'pass', base: 1, value: 1 },
    })
    const worse = log.replace(
      /(@acme\/ui:typecheck: src\/index.ts)\(1,1\).*/,
      '$&\n$1(2,1): error TS2304: No name.',
    )
    const { types } = await judged({ ...source('ui', 'missing()'), 'types.log': worse })
    expect([types.delta, places(types.new)]).toEqual([1, ['packages/ui/src/index.ts:2']])
    expect((await judged({ 'types.log': runnerLog('turbo-affected') })).types.error).toMatch(
      /earlier release wrote/,
    )
  },
)
