import { describe, expect, test } from 'vitest'
import { failing, soon, start } from '../harness/faults.js'

const FAULTS = {
  'a 502': (send) => send(502, { message: 'Bad Gateway' }),
  'a dropped connection': (_, response) => response.destroy(),
  'a body that breaks off': (_, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end('[{"cont'),
  'a hang': () => undefined,
  'the hourly rate limit': (send) =>
    send(
      403,
      { message: 'API rate limit exceeded' },
      { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': soon() },
    ),
  'a secondary rate limit': (send) =>
    send(429, { message: 'You have exceeded a secondary rate limit' }, { 'retry-after': '1' }),
}

describe.each(Object.keys(FAULTS))('%s', (name) => {
  const env = name === 'a hang' ? { RATCHET_API_TIMEOUT: '3' } : {}

  test('is retried', async () => {
    const world = await start()
    failing(world.hub, FAULTS[name], new RegExp(`^GET .*${world.tip('main')}`), 1)
    expect(await world.review(world.propose({ 'x.md': '' }), { env })).toMatchObject({
      outcome: 'pass',
      of: { size: { base: 3 } },
    })
  })

  test('that lasts is an error for a build ratchet and a recount for a tree ratchet, after a bounded number of tries', async () => {
    const world = await start()
    failing(world.hub, FAULTS[name], /^GET /)
    const { of } = await world.review(world.propose({ 'x.md': '' }), { env })
    expect(of.legacy).toMatchObject({ outcome: 'pass', base: 1, baseFrom: 'git' })
    expect(of.size).toMatchObject({
      outcome: 'error',
      error: expect.stringContaining('says nothing about your change'),
    })
    expect(world.hub.reads.length).toBeLessThanOrEqual(6)
    expect(world.hub.states(world.dev.head)).toEqual({
      ratchet: 'error',
      'ratchet/legacy': 'success',
      'ratchet/size': 'error',
    })
  })
})
