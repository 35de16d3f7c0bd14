import { describe, expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { LEGACY, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const call = (name) => ({ [`${name}.ts`]: `legacy(${name})\n` })

async function start(settings?, ratchets = LEGACY) {
  const world = await World.create({ ...rules(ratchets, settings), ...call('a') })
  world.publish()
  return world
}

describe('a test merge is not trusted', () => {
  test('when it is on the target that the pull request had before', async () => {
    const world = await start()
    const parent = world.propose(call('b'))
    const child = world.propose({ 'docs.md': '' }, { target: parent.branch })
    const event = world.reviewEvent(child)
    child.target = event.payload.pull_request.base.ref = 'main'
    expect((await world.run(event)).json).toMatchObject({
      outcome: 'fail',
      base: { sha: world.tip('main') },
      warnings: [expect.stringContaining('was not made on main')],
    })
  })

  test('when it is of an older head, and what was built from it gives no verdict', async () => {
    const world = await start({}, { ...LEGACY, size: { size: '*.ts' } })
    const event = world.reviewEvent(world.propose({ 'docs.md': '' }))
    const head = (event.payload.pull_request.head.sha = world.dev.commit(call('b')))
    world.publish()
    const run = await world.run(event)
    expect([places(run.of.legacy.new), run.of.size.value]).toEqual([['b.ts:1'], null])
    expect(world.hub.states(head)).toMatchObject({ 'ratchet/legacy': 'failure', 'ratchet/size': 'error' })
  })
})

describe('a push', () => {
  test('by force is judged from where it left the old trunk, or says what was not judged', async () => {
    const world = await start()
    const root = world.dev.head
    world.dev.commit({ 'old.md': '' })
    world.publish()
    world.dev.git('reset', '-q', '--hard', root)
    world.dev.commit(call('b'))
    expect((await world.land({ 'docs.md': '' })).json).toMatchObject({ outcome: 'fail', base: { sha: root } })
    expect((await world.push('main', { before: 'f'.repeat(40) })).json.warnings).toEqual([
      expect.stringContaining('Only the last commit of this push was judged'),
    ])
  })

  test('of a new branch is compared with the trunk that it was cut from', async () => {
    const world = await start({ trunks: ['develop'] })
    const sha = world.dev.on('develop').commit(call('b'))
    const { json } = await world.land({ 'docs.md': '' }, 'Docs', { branch: 'topic' })
    expect(json).toMatchObject({ outcome: 'pass', base: { sha } })
  })

  test('of a new trunk is judged for all its own commits, and for no others', async () => {
    const world = await start({ trunks: 'release/*' })
    world.dev.commit(call('b'))
    world.dev.on('release/1')
    expect((await world.push('release/1')).outcome).toBe('pass')
    world.dev.on('release/2').commit(call('c'))
    const run = await world.land({ 'docs.md': '' }, 'Docs', { branch: 'release/2' })
    expect(places(run.of.legacy.new)).toEqual(['c.ts:1'])
  })
})

test('jobs of one trunk run that store different values under one name are warned, and a re-run is not', async () => {
  const world = await start({}, { size: { run: 'echo $SIZE', goal: 'decrease' } })
  const event = world.pushEvent()
  const job = async (env) => (await world.run(event, { env })).json.warnings
  expect([await job({ SIZE: '5' }), await job({ SIZE: '6' })]).toEqual([
    [],
    [expect.stringMatching(/5 and 6.*"context".*"only"/)],
  ])
  expect(await job({ SIZE: '7', GITHUB_RUN_ATTEMPT: '2' })).toEqual([])
})

test.each([
  ['trailer', 'squash', { message: 'Port\n\nRatchet-Excuse: legacy: the vendor needs it' }],
  ['trailer', 'rebase', { message: 'Port\n\nRatchet-Excuse: legacy: the vendor needs it' }],
  ['label', 'squash', { labels: ['ratchet-excuse:legacy'] }],
])("a stacked parent's %s excuses nothing in its child after a %s", async (_, how, excuse) => {
  const world = await start()
  const parent = world.propose(call('b'), excuse)
  const child = world.propose(call('c'), { target: parent.branch })
  parent.mergedAs = world.merge(parent, how)
  // GitHub goes on linking a pull request to the commits that it had.
  parent.commits.push(world.tip(parent.branch))
  child.target = 'main'
  expect((await world.review(child)).of.legacy).toMatchObject({
    outcome: 'fail',
    warnings: [expect.stringContaining('already landed')],
  })
  expect((await world.run(world.queueEvent(child))).outcome).toBe('fail')
})
