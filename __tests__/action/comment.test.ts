import { expect, test } from 'vitest'
import { LEGACY, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const options = { inputs: { comment: true } }

async function start() {
  const world = await World.create(rules({ ...LEGACY, todo: { text: 'TODO' } }))
  world.hub.permissions['pull-requests'] = 'write'
  return world
}

test('one comment is posted when there is news, and edited in place from then on', async () => {
  const world = await start()
  const { comments } = world.hub
  const pull = world.propose({ 'a.md': '' })
  await world.review(pull, options)
  expect(comments).toEqual([])

  for (let id = 1; id <= 120; id++) comments.push({ id, pull: 1, body: 'Talk', login: 'someone' })
  world.dev.commit({ 'a.ts': `legacy(${'x'.repeat(300)})\n`.repeat(5000) })
  await world.review(pull, options)
  expect(comments.slice(120)).toMatchObject([{ body: expect.stringContaining('1 of 2 ratchets failed') }])
  world.dev.commit({ 'a.ts': null })
  await world.review(pull, options)
  expect(comments.slice(120)).toMatchObject([{ body: expect.stringContaining('All 2 ratchets passed') }])
})

test("matrix jobs keep a comment each, and somebody's copy of ours is left alone", async () => {
  const world = await start()
  const { comments } = world.hub
  const pull = world.propose({ 'a.ts': 'legacy() // TODO' })
  const job = (only) => world.review(pull, { inputs: { comment: true, only } })
  await job('legacy')
  Object.assign(comments[0], { login: 'someone', body: `${comments[0].body} and my words` })
  for (const only of ['legacy', 'todo', 'legacy']) await job(only)
  expect(comments.map(({ body }) => body.endsWith('my words'))).toEqual([true, false, false])
})

test('a token that may not comment gets a warning and the same verdict', async () => {
  const world = await start()
  world.hub.permissions['pull-requests'] = 'read'
  const run = await world.review(world.propose({ 'a.ts': 'legacy()' }), options)
  expect([run.outcome, run.json.warnings]).toEqual([
    'fail',
    [expect.stringContaining('pull-requests: write')],
  ])
})
