import { describe, expect, test } from 'vitest'
import { LEGACY, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const LINE = 'Ratchet-Excuse: legacy: the vendor needs it'
const WAYS = {
  trailer: { message: `Add a call\n\n${LINE}` },
  body: { body: `Some words.\r\n\r\n${LINE}\r\n` },
  label: { labels: ['ratchet-excuse:legacy'] },
}
const RISE = { 'b.ts': 'legacy(2) // TODO\n' }

async function start(settings?, ratchets = LEGACY) {
  const world = await World.create({ ...rules(ratchets, settings), 'a.ts': 'legacy(1)\n' })
  world.publish()
  return world
}

describe.each(Object.keys(WAYS))('an excuse by %s', (way) => {
  test.each(['merge', 'squash', 'rebase'])(
    'holds in review, in the queue and on the trunk after a %s',
    async (how) => {
      const world = await start()
      const pull = world.propose(RISE, WAYS[way])
      for (const name of ['x', 'y']) world.dev.commit({ [`${name}.md`]: '' })
      const excused = { outcome: 'excused', value: 2, base: 1, new: [{ path: 'b.ts' }] }

      const review = await world.review(pull)
      expect(review.of.legacy).toMatchObject(excused)
      expect(review.summary).toContain(way === 'label' ? 'ratchet-excuse:legacy' : 'the vendor needs it')
      expect(world.hub.states(world.dev.head)).toEqual({ ratchet: 'success', 'ratchet/legacy': 'success' })
      expect((await world.run(world.queueEvent(pull, undefined, how))).of.legacy).toMatchObject(excused)
      world.merge(pull, how)
      expect((await world.push()).of.legacy).toMatchObject(excused)
    },
  )

  test("counts only if the base's configuration accepts that kind", async () => {
    const world = await start({ excuses: Object.keys(WAYS).filter((other) => other !== way) })
    const { legacy } = (await world.review(world.propose({ ...RISE, ...rules(LEGACY) }, WAYS[way]))).of
    expect(legacy).toMatchObject({
      outcome: 'fail',
      warnings: [expect.stringContaining(`leaves out "${way}"`)],
    })
  })
})

test('an excuse is spent once it has landed', async () => {
  const world = await start()
  world.merge(world.propose(RISE, WAYS.trailer), 'squash')
  const outcomes = [
    await world.push(),
    await world.land({ 'x.md': '' }),
    await world.land({ 'y.md': '' }),
    await world.land({ 'c.ts': 'legacy(3)' }),
  ]
  expect(outcomes.map(({ outcome }) => outcome)).toEqual(['pass', 'pass', 'pass', 'fail'])
})

test('a label is read fresh on a re-run with the old payload, and excuses that ratchet only', async () => {
  const world = await start({}, { ...LEGACY, todo: { text: 'TODO' } })
  const pull = world.propose(RISE, WAYS.label)
  const event = world.reviewEvent(pull)
  const outcomes = async (labels) => {
    pull.labels = labels
    return (await world.run(event)).json.ratchets.map(({ outcome }) => outcome)
  }
  expect(await outcomes([])).toEqual(['fail', 'fail'])
  expect(await outcomes(['ratchet-excuse:TODO'])).toEqual(['fail', 'excused'])
})

test("a failure's summary is no excuse when pasted, until its placeholder is replaced", async () => {
  const world = await start()
  const pull = world.propose(RISE)
  pull.body = (await world.review(pull)).summary
  const pasted = await world.review(pull)
  expect([pasted.outcome, pasted.summary]).toEqual(['fail', expect.stringContaining('is no reason')])
  pull.body = pull.body.replace('why this is needed', 'the vendor needs it')
  expect((await world.review(pull)).of.legacy.outcome).toBe('excused')
})

test.each([
  ['has no reason', 'Ratchet-Excuse: legacy:'],
  ['names a longer ratchet', 'Ratchet-Excuse: legacy-fetch: why'],
  ["is a template's comment", `<!--\n${LINE}\n-->`],
  ['is in the middle of a sentence', `You could write ${LINE}`],
])('a line that %s is no excuse', async (_, body) => {
  const world = await start()
  expect((await world.review(world.propose(RISE, { body }))).outcome).toBe('fail')
})

test("somebody else's open pull request with the same commit excuses nothing", async () => {
  const world = await start()
  const pull = world.propose(RISE)
  world.hub.pulls.push({ ...pull, ...WAYS.body, number: 2, branch: 'other', commits: [world.dev.head] })
  expect((await world.review(pull)).outcome).toBe('fail')
})

test('nothing is looked up while nothing fails', async () => {
  const world = await start()
  await world.review(world.propose({ 'x.md': '' }))
  expect(world.hub.reads.filter((line) => !line.endsWith('/statuses'))).toEqual([])
})

test('a look-up that fails is reported as that, and a trailer still holds', async () => {
  const world = await start()
  delete world.hub.permissions['pull-requests']
  const { legacy } = (await world.review(world.propose(RISE, WAYS.label))).of
  expect(legacy).toMatchObject({
    outcome: 'fail',
    warnings: [expect.stringMatching(/look-up failed[^]*pull-requests: read/)],
  })
  expect((await world.review(world.propose(RISE, WAYS.trailer))).of.legacy.outcome).toBe('excused')
})

test('an excuse never covers an error', async () => {
  const world = await start({}, { legacy: { file: 'missing.txt', goal: 'decrease' } })
  expect((await world.review(world.propose(RISE, WAYS.label))).outcome).toBe('error')
})

test('in a queue whose base has no status yet, the excuse of the pull request ahead counts', async () => {
  const world = await start({}, { legacy: { size: '*.ts' } })
  await world.push()
  const ahead = world.queueEvent(world.propose(RISE, WAYS.label))
  const run = await world.run(world.queueEvent(world.propose({ 'x.md': '' }), ahead.sha))
  expect(run.of.legacy).toMatchObject({
    outcome: 'excused',
    baseCommit: { distance: 1 },
    excuse: { source: 'pull request 1' },
  })
})

test('the excuse of an unmeasured trunk commit counts for a pull request that forked before it', async () => {
  const world = await start({}, { legacy: { size: '*.ts' } })
  await world.push()
  const innocent = world.propose({ 'x.md': '' })
  world.dev.on('main').commit(RISE, WAYS.trailer.message)
  expect((await world.review(innocent)).of.legacy.outcome).toBe('excused')
})

test("a run on the push of a queue's branch agrees with the queue's own run", async () => {
  const world = await start()
  const { ref } = world.queueEvent(world.propose(RISE, WAYS.label))
  expect((await world.run(world.plainEvent('push', ref))).of.legacy.outcome).toBe('excused')
})

test("the template's line is no excuse, even when the change deletes the template", async () => {
  const [path, body] = [
    '.github/PULL_REQUEST_TEMPLATE.md',
    'Ratchet-Excuse: legacy: tell us what forced it\n',
  ]
  const world = await World.create({ ...rules(LEGACY), [path]: body.replace('legacy', 'NAME') })
  world.publish()
  const run = await world.review(world.propose({ ...RISE, [path]: null }, { body }))
  expect([run.outcome, run.summary]).toEqual(['fail', expect.stringContaining('only the placeholder')])
})

test('a reverted trailer is no excuse in a shallow checkout', async () => {
  const world = await start()
  const pull = world.propose({ 'c.ts': 'legacy(3)\n' }, WAYS.trailer)
  world.dev.git('revert', '--no-edit', 'HEAD')
  world.dev.commit(RISE)
  const { legacy } = (await world.review(pull)).of
  expect(legacy).toMatchObject({ outcome: 'fail', warnings: [expect.stringContaining('reverts')] })
})

test('kinds that are switched off are read to say so, and need no permission', async () => {
  const world = await start({ excuses: 'trailer' })
  const pull = world.propose(RISE, WAYS.label)
  expect((await world.review(pull)).of.legacy.warnings).toEqual([expect.stringContaining('out "label"')])
  delete world.hub.permissions['pull-requests']
  expect((await world.review(pull)).of.legacy).toMatchObject({ outcome: 'fail', warnings: [] })
})
