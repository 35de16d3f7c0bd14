import { execFileSync, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { built, project, RATCHETS, RELEASED, WORSE } from '../harness/built-project.js'
import { TOKEN } from '../harness/hub.js'
import { byName, node, scratch } from '../harness/process.js'
import { rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const RELEASE = 'c20a59c'
const cwd = fileURLToPath(new URL('../..', import.meta.url))
const isInClone = spawnSync('git', ['cat-file', '-e', `${RELEASE}:dist`], { cwd }).status === 0

function releasedCli() {
  const folder = scratch()
  execFileSync('git', ['archive', '-o', join(folder, 'dist.tar'), RELEASE, 'dist'], { cwd })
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
