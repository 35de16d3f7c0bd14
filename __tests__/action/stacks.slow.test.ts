import { describe, expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { LEGACY, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const SIZE = { size: { size: '*.ts', 'on-missing-base': 'measure', 'base-setup': 'true' } }
const start = () => World.create({ ...rules({ ...LEGACY, ...SIZE }), 'a.ts': 'legacy(1)\nlegacy(2)\n' })

describe("in one of GitHub's stacks", () => {
  test('a layer is compared with the test merge below, whose clean-up pays for nothing', async () => {
    const world = await start()
    const bottom = world.propose({ 'a.ts': '' })
    const top = world.propose(
      { 'b.ts': 'legacy(3)' },
      { below: world.propose({ 'x.md': '' }, { below: bottom }) },
    )
    world.dev.on('main').commit({ 'c.ts': 'legacy(4)' })
    const event = world.reviewEvent(top)
    const { json, of } = await world.run(event)
    expect([json.base.sha, json.warnings]).toEqual([world.hub.commit(event.sha).parents[0], []])
    expect([of.legacy.outcome, places(of.legacy.new)]).toEqual(['fail', ['b.ts:1']])
    expect(of.size).toMatchObject({ outcome: 'fail', base: 9, value: 18 })
  })

  test('a layer is not blamed for the rise below it', async () => {
    const world = await start()
    const top = world.propose({ 'x.md': '' }, { below: world.propose({ 'b.ts': 'legacy(3)' }) })
    world.dev.on('main').commit({ 'c.ts': 'legacy(4)' })
    expect((await world.review(top)).json).toMatchObject({ outcome: 'pass', warnings: [] })
  })

  test("a value that the branch below stored serves only while that has its test merge's files", async () => {
    const world = await World.create({ ...rules({ size: { size: '*.ts' } }), 'a.ts': '123' })
    const below = world.propose({ 'a.ts': '1' })
    await world.push(below.branch)
    const top = world.propose({ 'a.ts': '12' }, { below })
    expect((await world.review(top)).of.size).toMatchObject({ outcome: 'fail', base: 1, baseFrom: 'status' })
    world.dev.on('main').commit({ 'c.ts': '12345' })
    expect((await world.review(top)).of.size).toMatchObject({ outcome: 'pass', base: null })
  })

  test('the test merge is stale once the layer below has been squashed', async () => {
    const world = await start()
    const below = world.propose({ 'x.md': '' })
    const event = world.reviewEvent(world.propose({ 'y.md': '' }, { below }))
    world.merge(below, 'squash')
    world.publish()
    event.payload.pull_request.base.ref = 'main'
    expect((await world.run(event)).json.warnings).toEqual([expect.stringContaining('was not made on main')])
  })
})

test.each([
  ['squashed', 'squash'],
  ['rebased', 'rebase'],
  ['merged', 'merge'],
  ['given up', undefined],
])('a label on a pull request that was %s checks nothing and posts nothing', async (_, how) => {
  const world = await start()
  const event = world.closedEvent(world.propose({ 'b.ts': 'legacy(3)' }), how)
  const run = await world.run(event, { inputs: { comment: true } })
  expect([run.outcome, run.json.ratchets, world.hub.requests]).toEqual(['pass', [], []])
  expect(run.log).toContain('The pull request is closed')
})
