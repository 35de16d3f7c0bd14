import { describe, expect, test } from 'vitest'
import { call, LABEL, queued, start } from '../harness/queue.js'
import { LEGACY, rules } from '../harness/repo.js'

const LINE = 'Ratchet-Excuse: legacy: the vendor needs it'
const DOCS = [{ 'x.md': '' }]
const CLEAN_UP = [{ 'a.ts': '' }]
const MEASURED = { size: { size: '*.ts', 'on-missing-base': 'measure', 'base-setup': 'true' } }

describe.each(['merge', 'squash', 'rebase'])('in a queue that merges by %s', (how) => {
  test.each([
    ['nothing', {}, 'fail'],
    ['a trailer', { message: `Add\n\n${LINE}` }, 'pass'],
    ['its description', { body: LINE }, 'pass'],
    ['a label', LABEL, 'pass'],
  ])('behind a rise that is excused by %s', async (_, excuse, outcome) => {
    const world = await start()
    const [, last] = queued(world, [[call('b'), excuse], DOCS], how)
    expect((await world.run(last)).json).toMatchObject({ outcome, warnings: [] })
  })
})

test.each([
  ['a clean-up ahead does not pay for it', LEGACY, [CLEAN_UP, [call('b')]], 'fail'],
  ['an excuse ahead does not cover it', LEGACY, [[call('b'), LABEL], [call('c')]], 'fail'],
  ['its excuse does not cover a rise ahead', LEGACY, [[call('b')], [call('c'), LABEL]], 'fail'],
  ['one excuse ahead does not cover two rises', LEGACY, [[call('b'), LABEL], [call('c')], DOCS], 'fail'],
  [
    'an entry ahead loosens a rule',
    LEGACY,
    [[{ ...call('b'), ...rules({ other: { text: 'x(' } }) }], DOCS],
    'fail',
  ],
  [
    'two entries ahead break a limit together',
    { legacy: { text: 'legacy(', goal: 'none', max: 2 } },
    [[call('b')], [call('c')], DOCS],
    'fail',
  ],
  ['it makes up for the rise ahead', LEGACY, [[call('b')], CLEAN_UP], 'pass'],
  [
    'a rule that it brings does not judge those ahead',
    { other: { text: 'x(' } },
    [[call('b')], [rules({ other: { text: 'x(' }, ...LEGACY })]],
    'pass',
  ],
])('the last entry of a queue: %s', async (_, ratchets, changes, outcome) => {
  const world = await start(ratchets)
  expect((await world.run(queued(world, changes).at(-1))).json).toMatchObject({ outcome, warnings: [] })
})

test("the run on the push of a queue's branch judges the entries ahead too", async () => {
  const world = await start()
  const [, last] = queued(world, [[call('b')], DOCS])
  expect((await world.run(world.plainEvent('push', last.ref))).outcome).toBe('fail')
})

test('a rise that has landed meanwhile is not held against the entry behind it', async () => {
  const world = await start()
  const [ahead, last] = queued(world, [[call('b')], DOCS])
  world.dev.on('main').git('merge', '-q', '--ff-only', ahead.sha)
  world.publish()
  expect((await world.run(last)).outcome).toBe('pass')
})

test('where the base is measured, the setting is named until the entry ahead has failed', async () => {
  const world = await start(MEASURED)
  const [ahead, last] = queued(world, [[call('b')], DOCS])
  expect((await world.run(last)).summary).toMatch(/no verdict on size yet.*Require all queue entries to pass/)
  await world.run(ahead)
  expect((await world.run(last)).of.size).toMatchObject({ outcome: 'fail', base: 10, value: 20 })
})

test('steps that a tolerance allows are not added up', async () => {
  const world = await start({ size: { size: '*.ts', tolerance: 15, 'tolerance-from': 'base' } })
  await world.push()
  for (const event of queued(world, [[call('b')], [call('c')], DOCS]))
    expect((await world.run(event)).outcome).toBe('pass')
})

test('a command runs once while no entry ahead has failed it', async () => {
  const world = await start({ size: { run: 'echo >> runs; echo 1', goal: 'decrease' } })
  await world.push()
  await world.run(queued(world, [DOCS, [{ 'y.md': '' }]]).at(-1))
  expect(world.workspace.read('runs')).toBe('\n')
})
