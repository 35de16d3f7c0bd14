import { expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { call, LABEL, queued, start } from '../harness/queue.js'

test('the last entry of a queue fails for the rise of one ahead, and names it', async () => {
  const world = await start()
  const [, , last] = queued(world, [[call('b')], [{ 'x.md': '' }], [{ 'y.md': '' }]])
  const { legacy } = (await world.run(last)).of
  expect([legacy.outcome, places(legacy.new)]).toEqual(['fail', ['b.ts:1']])
  expect(legacy.warnings).toEqual([expect.stringContaining('Pull request 1 is ahead in the queue')])
  expect(world.hub.states(last.sha)).toEqual({ ratchet: 'failure', 'ratchet/legacy': 'failure' })
})

test('the label of an entry ahead holds after a rebase, which leaves no number in a subject', async () => {
  const world = await start({ legacy: { text: 'legacy(' }, size: { size: '*.ts' } })
  await world.push()
  const labels = [...LABEL.labels, 'ratchet-excuse:size']
  const [, last] = queued(world, [[call('b'), { labels }], [{ 'x.md': '' }]], 'rebase')
  expect((await world.run(last)).of).toMatchObject({
    legacy: { outcome: 'pass' },
    size: { outcome: 'excused' },
  })
})

test('the value with which an entry ahead failed is no base for the last one', async () => {
  const world = await start({ size: { size: '*.ts' } })
  await world.push()
  const [ahead, last] = queued(world, [[call('b')], [{ 'x.md': '' }]])
  await world.run(ahead)
  expect((await world.run(last)).of.size).toMatchObject({ outcome: 'fail', base: 10, value: 20 })
})
