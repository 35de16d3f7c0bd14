import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { TOKEN } from '../harness/hub.js'
import { scratch } from '../harness/process.js'
import { Repo } from '../harness/repo.js'
import { World } from '../harness/world.js'

const COVERAGE = ['stat', '-', '--name', 'coverage', '--regex', 'total: (\\S+)', '--goal', 'increase']

/** Runs the command as a workflow's step does. */
async function step({ hub, checkout }, { name, payload, sha, ref }, args, { files = {}, env, ...options }) {
  const { root, repo } = checkout(sha)
  const [event, summary, output] = ['event.json', 'summary', 'output'].map((file) => join(scratch(), file))
  writeFileSync(event, JSON.stringify(payload))
  writeFileSync(summary, 'From the same script\n')
  writeFileSync(output, '')
  const run = await repo.write(files).cli(args, {
    ...options,
    env: {
      CI: 'true',
      GITHUB_ACTIONS: 'true',
      GITHUB_TOKEN: TOKEN,
      GITHUB_REPOSITORY: 'org/repo',
      GITHUB_API_URL: hub.url,
      GITHUB_SERVER_URL: hub.url,
      GITHUB_WORKSPACE: root,
      GITHUB_EVENT_NAME: name,
      GITHUB_EVENT_PATH: event,
      GITHUB_SHA: sha,
      GITHUB_REF: ref,
      GITHUB_STEP_SUMMARY: summary,
      GITHUB_OUTPUT: output,
      RUNNER_TEMP: scratch(),
      ...env,
    },
  })
  return { ...run, summary: readFileSync(summary, 'utf8') }
}

async function team() {
  const world = await World.create({ 'sub/a.txt': 'a\n' })
  const runner = { hub: world.hub, checkout: (sha) => world.checkout(sha) }
  return { world, hub: world.hub, run: (event, args, options) => step(runner, event, args, options) }
}

test('in a workflow, stat stores a piped number on the trunk and judges a pull request by it', async () => {
  const { world, hub, run } = await team()
  const first = await run(world.pushEvent(), COVERAGE, { input: 'total: 80%\ntotal: 1%\n' })
  expect(first.code, first.stdout).toBe(0)
  expect(hub.states(world.tip('main'))).toEqual({ 'ratchet/coverage': 'success' })
  expect(first.summary).toMatch(/^From the same script\n[^]*coverage/)

  const pull = world.propose({ 'b.txt': 'b\n' })
  const worse = await run(world.reviewEvent(pull), COVERAGE, { input: 'total: 79.5%\n' })
  expect([worse.code, worse.stdout]).toEqual([
    1,
    expect.stringContaining('79.5% (down 0.5 points from 80% on main)'),
  ])
  expect(hub.states(world.tip(pull.branch))).toEqual({ 'ratchet/coverage': 'failure' })

  const broken = await run(world.reviewEvent(pull), COVERAGE, { input: 'the tests crashed\n' })
  expect([broken.code, broken.stdout]).toEqual([2, expect.stringContaining('standard input')])
  expect(hub.states(world.tip(pull.branch))).toEqual({ 'ratchet/coverage': 'error' })
})

test("stat takes commitstat's stored value as the base, a file from a sub-folder, and GH_TOKEN", async () => {
  const { world, hub, run } = await team()
  hub.addStatus(world.tip('main'), { context: 'commitstat/size', description: '120 - same as main' })
  const event = world.reviewEvent(world.propose({ 'b.txt': 'b\n' }))
  const options = { files: { 'sub/n.txt': '121\n' }, cwd: 'sub', env: { GITHUB_TOKEN: '', GH_TOKEN: TOKEN } }
  const worse = await run(event, ['stat', 'n.txt', '--name', 'size', '--goal', 'decrease'], options)
  expect([worse.code, worse.stdout]).toEqual([1, expect.stringContaining('121 (up 1 from 120 on main)')])
  const shown = await run(event, ['stat', 'n.txt', '--name', 'size'], options)
  expect([shown.code, shown.stdout]).toEqual([0, expect.stringContaining('the goal is none')])
})

test('in a workflow with no token, stat prints the number and says that nothing is posted', async () => {
  const { world, hub, run } = await team()
  const { code, stdout } = await run(world.pushEvent(), COVERAGE, {
    input: 'total: 80%',
    env: { GITHUB_TOKEN: '' },
  })
  expect([code, hub.requests]).toEqual([0, []])
  expect(stdout).toMatch(/no status is read or posted[^]*coverage +80%/)
})

test('outside a workflow, stat compares with stored values and posts nothing', async () => {
  const { world, hub, run } = await team()
  await run(world.pushEvent(), COVERAGE, { input: 'total: 80%' })
  const posted = hub.statuses.length
  world.dev.git('remote', 'set-url', 'origin', `${hub.url}/org/repo.git`)
  const env = { GH_TOKEN: TOKEN, GITHUB_API_URL: hub.url, GITHUB_SERVER_URL: hub.url }
  const { code, stdout } = await world.dev.cli(COVERAGE, { input: 'total: 70%', env })
  expect([code, hub.statuses.length]).toEqual([1, posted])
  expect(stdout).toContain('down 10 points from 80%')

  const enterprise = { ...env, GH_TOKEN: 'the one for github.com', GH_ENTERPRISE_TOKEN: TOKEN }
  const there = await world.dev.cli(COVERAGE, { input: 'total: 70%', env: enterprise })
  expect(there.stdout).toContain('down 10 points from 80%')
})

test('with no repository, stat prints the number and says that it is not compared', async () => {
  const { code, stdout } = await new Repo().cli(COVERAGE, {
    input: Buffer.from('\ufefftotal: 85,5%', 'utf16le'),
  })
  expect(code).toBe(0)
  expect(stdout).toMatch(/not compared[^]*coverage +85\.5%/)
})

test.each([
  [['-'], '--name is missing'],
  [['-', '--name', 'n', '--regex', 'no group'], '--regex has 0 groups'],
  [['-', '--name', 'n'], 'standard input: is empty'],
  [['absent.txt', '--name', 'n'], 'absent.txt: no such file'],
])('stat %j exits with 2', async (args, cause) => {
  const { code, stdout, stderr } = await new Repo().cli(['stat', ...args])
  expect([code, stdout + stderr]).toEqual([2, expect.stringContaining(cause)])
})
