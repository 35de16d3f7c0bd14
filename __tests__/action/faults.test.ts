import { expect, test } from 'vitest'
import { failing, soon, start } from '../harness/faults.js'
import { places } from '../harness/process.js'
import { rules } from '../harness/repo.js'
import { runAction } from '../harness/runner.js'
import { World } from '../harness/world.js'

test('a rate limit that ends in an hour is not waited for', async () => {
  const world = await start()
  const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Number(soon()) + 3600) }
  failing(world.hub, (send) => send(403, { message: 'API rate limit exceeded' }, headers), /./)
  const run = await world.review(world.propose({ 'x.md': '' }))
  expect(run.of.size.error).toContain('rate limit')
  expect(run.log).not.toContain('permissions:')
})

test("GraphQL's rate limit, which comes as a 200, is retried and never read as a missing base", async () => {
  const world = await start()
  world.dev.commit()
  const limited = (send) =>
    send(200, { errors: [{ type: 'RATE_LIMITED', message: 'API rate limit exceeded' }] })
  const pull = world.propose({ 'x.md': '' })
  failing(world.hub, limited, /graphql/, 1)
  expect((await world.review(pull)).of.size.base).toBe(3)
  failing(world.hub, limited, /graphql/)
  expect((await world.review(pull)).of.size.outcome).toBe('error')
})

test('a read-only token still gets its verdict, by exit code, annotations and summary', async () => {
  const world = await start()
  world.hub.permissions.statuses = 'read'
  const red = await world.review(world.propose({ 'b.ts': 'legacy(1)' }))
  expect([red.outcome, places(red.marks), red.of.size.base]).toEqual(['fail', ['b.ts:1'], 3])
  expect(world.hub.requests.filter((line) => line.startsWith('POST'))).toHaveLength(1)
  const green = await world.review(world.propose({ 'x.md': '' }))
  expect(green.outcome).toBe('pass')
  // "permissions:" raises Dependabot's token, so for it the lines to add are the mend.
  expect(green.log).not.toContain('Dependabot')
  expect(green.commands).toMatchObject([
    { level: 'warning', message: expect.stringMatching(/expected for a fork, [^]*statuses: write/) },
  ])
})

test("on a trunk, failing to store a build ratchet's value is an error that gives the lines to add", async () => {
  const world = await start()
  world.hub.permissions.statuses = 'read'
  const run = await world.land({ 'x.md': '' })
  expect([run.outcome, run.of.legacy.outcome]).toEqual(['error', 'pass'])
  expect(run.of.size.error).toContain('permissions:\n  contents: read\n  statuses: write')
})

test('a token that may not read statuses, a bad one and none are each named', async () => {
  const world = await start()
  const pull = world.propose({ 'x.md': '' })
  expect((await world.review(pull, { inputs: { token: 'an-expired-token' } })).of.size.error).toContain(
    'does not accept the token',
  )
  expect((await world.review(pull, { inputs: { token: '' } })).of.size.error).toContain('there is no token')
  delete world.hub.permissions.statuses
  expect((await world.review(pull)).of.size.error).toContain('lacks "statuses: write"')
})

test('one status that GitHub rejects does not stop the others, and the overall one tells of it', async () => {
  const world = await start()
  const sha = world.dev.commit()
  for (let n = 0; n < 1000; n++) world.hub.addStatus(sha, { context: 'ratchet/size' })
  expect((await world.push()).of.size.error).toContain('maximum number of statuses')
  expect(world.hub.states(sha)).toMatchObject({ ratchet: 'error', 'ratchet/legacy': 'success' })
})

test('a run that breaks off replaces an earlier green', async () => {
  const world = await start()
  const pull = world.propose({ 'x.md': '' })
  await world.review(pull)
  const earlier = (repo) => repo.write({ '.git/objects': null }).write({ '.git/objects/info/x': '' })
  expect((await world.review(pull, { earlier })).outcome).toBe('error')
  expect(world.hub.states(world.dev.head).ratchet).toBe('error')
})

test('a summary that cannot be written makes the exit code, the output and the status an error alike', async () => {
  const world = await start()
  const event = world.pushEvent()
  const run = await runAction(world.hub, world.checkout(event.sha).root, event, {
    env: { GITHUB_STEP_SUMMARY: world.dev.dir },
  })
  expect([run.code, run.outputs.outcome, world.hub.states(event.sha).ratchet]).toEqual([1, 'error', 'error'])
})

test("a branch's push that passes alone leaves the failure of its pull request standing", async () => {
  const world = await World.create(rules({ legacy: { text: 'legacy(', goal: 'none', max: 1 } }))
  const pull = world.propose({ 'a.ts': 'legacy(1)' })
  world.dev.on('main').commit({ 'b.ts': 'legacy(2)' })
  expect([(await world.review(pull)).outcome, (await world.push(pull.branch)).outcome]).toEqual([
    'fail',
    'pass',
  ])
  expect(world.hub.states(world.tip(pull.branch))).toEqual({
    ratchet: 'failure',
    'ratchet/legacy': 'failure',
  })
})

test('a broken configuration posts its error under the context that it names', async () => {
  const world = await World.create({ 'ratchet.yml': 'context: quality\nratchet: {}' })
  await world.push()
  expect(world.hub.states(world.tip('main'))).toEqual({ quality: 'error' })
})
