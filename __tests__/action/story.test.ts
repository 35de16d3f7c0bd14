import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { LEGACY, rules, source } from '../harness/repo.js'
import { World } from '../harness/world.js'

test('a value is stored, a rise is red on its line, the fix is green, and the lower value holds from then on', async () => {
  const world = await World.create({ ...rules(LEGACY), 'src/a.ts': source(20, [3, 9, 15]) })
  const { hub, dev } = world

  const first = await world.push()
  expect(first.of.legacy).toMatchObject({ outcome: 'pass', value: 3, base: null })
  expect(hub.states(world.tip('main'))).toEqual({ ratchet: 'success', 'ratchet/legacy': 'success' })

  const pull = world.propose({ 'src/a.ts': source(20, [3, 9, 12, 15]) })
  const red = await world.review(pull)
  expect(red.of.legacy).toMatchObject({
    outcome: 'fail',
    value: 4,
    base: 3,
    delta: 1,
    baseFrom: 'status',
    fixed: [],
  })
  expect(red.of.legacy.new).toEqual([
    { path: 'src/a.ts', line: 12, column: 13, text: 'const v12 = legacy(vInput12)' },
  ])
  expect(red.commands).toMatchObject([
    { level: 'error', file: 'src/a.ts', line: 12, col: 13, title: 'legacy' },
  ])
  expect(red.commands[0].message).toContain('Use modern, which retries.')
  expect(hub.states(dev.head)).toEqual({ ratchet: 'failure', 'ratchet/legacy': 'failure' })
  expect(hub.latest(dev.head)['ratchet/legacy']).toMatchObject({
    description: expect.stringMatching(/^4 \(up 1 from 3 on main\) \[/),
    target_url: `${hub.url}/org/repo/actions/runs/42`,
  })
  expect(red.summary).toContain(`[src/a.ts:12](${hub.url}/org/repo/blob/${dev.head}/src/a.ts#L12)`)
  expect(red.summary).toContain('Use modern, which retries.')
  expect(red.summary).toContain('Ratchet-Excuse: legacy: ')

  dev.commit({ 'src/a.ts': source(20, [3, 15]) }, 'Fix two')
  const green = await world.review(pull)
  expect(green.of.legacy).toMatchObject({ outcome: 'pass', value: 2, base: 3, new: [] })
  expect(green.commands).toEqual([])
  expect(hub.states(dev.head)).toEqual({ ratchet: 'success', 'ratchet/legacy': 'success' })

  const merged = world.merge(pull)
  expect((await world.push()).of.legacy).toMatchObject({
    outcome: 'pass',
    value: 2,
    base: 3,
    baseFrom: 'git',
  })
  expect(hub.latest(merged)['ratchet/legacy'].description).toMatch(/^2 \(down 1 from 3 on main\)/)

  const again = await world.review(world.propose({ 'src/b.ts': 'legacy(1)\n' }))
  expect(again.of.legacy).toMatchObject({ outcome: 'fail', value: 3, base: 2, baseFrom: 'status' })
  expect(places(again.marks)).toEqual(['src/b.ts:1'])
})

test('a pull request that lowers coverage is red, and one that raises it is green', async () => {
  const coverage = { file: 'coverage.txt', capture: 'Total\\s*\\|\\s*([\\d.]+%)', goal: 'increase' }
  const report = (total) => ({ earlier: { 'coverage.txt': `a.ts | 10%\nTotal | ${total}\n` } })
  const world = await World.create(rules({ coverage }))
  await world.push('main', report('80.5%'))
  const pull = world.propose({ 'a.ts': '' })

  const red = await world.review(pull, report('79%'))
  expect(red.of.coverage).toMatchObject({
    outcome: 'fail',
    value: 79,
    base: 80.5,
    delta: -1.5,
    unit: '%',
    baseFrom: 'status',
  })
  expect(red.summary).toContain('Fell by 1.5 points, from 80.5% to 79%.')
  expect((await world.review(pull, report('81%'))).outcome).toBe('pass')
})

test('the outputs hold the results, and the findings are in a file outside the work tree', async () => {
  const world = await World.create({ ...rules(LEGACY), 'a.ts': source(3, [1]) })
  const run = await world.review(world.propose({ 'b.ts': 'legacy()\n' }))
  const results = JSON.parse(run.outputs.results)
  expect(results).toMatchObject({ version: 1, outcome: 'fail', base: { sha: world.tip('main') } })
  expect(results.ratchets).toMatchObject([
    { name: 'legacy', value: 2, base: 1, delta: 1, unit: '', baseFrom: 'git' },
  ])
  expect(results.ratchets[0]).not.toHaveProperty('new')
  expect(run.of.legacy.new).toHaveLength(1)
  expect(readdirSync(world.workspace.dir).sort()).toEqual(['.git', 'a.ts', 'b.ts', 'ratchet.yml'])
})

test('one stat needs no configuration file, and posts no overall status', async () => {
  const world = await World.create({ 'ratchet.yml': 'not: [valid' })
  const stat = (text, goal = 'decrease') => ({
    inputs: { name: 'size', file: 'size.txt', capture: 'is (.*)', goal },
    earlier: { 'size.txt': text },
  })
  await world.push('main', stat('size is 990 kB'))
  expect(world.hub.states(world.tip('main'))).toEqual({ 'ratchet/size': 'success' })

  const pull = world.propose({ 'a.ts': '' })
  expect((await world.review(pull, stat('size is 1.1 MB'))).of.size).toMatchObject({
    outcome: 'fail',
    value: 1.1,
    base: 0.99,
    unit: 'MB',
  })
  const shown = await world.review(pull, stat('size is 1.1 MB', ''))
  expect(shown.outcome).toBe('pass')
  expect(shown.summary).toContain('Its goal is none')
})

test.each([
  [
    'a broken configuration',
    { 'ratchet.yml': 'ratchets:\n  a:\n    patern: x\n' },
    'ratchet.yml:3: unknown key "patern"; did you mean "pattern"?',
  ],
  ['a missing report', rules({ a: { file: 'out.txt', goal: 'increase' } }), 'out.txt: no such file'],
  [
    'a capture that finds nothing',
    { ...rules({ a: { file: 'out.txt', capture: 'n=(\\d+)', goal: 'increase' } }), 'out.txt': 'm=1' },
    'out.txt: the capture /n=(\\d+)/ finds nothing',
  ],
])('%s is a clear error and stores no value', async (_, files, message) => {
  const world = await World.create(files)
  const run = await world.push()
  expect(run.outcome).toBe('error')
  expect(run.commands).toMatchObject([{ level: 'error', message: expect.stringContaining(message) }])
  expect(world.hub.states(world.tip('main')).ratchet).toBe('error')
  for (const { state, description } of world.hub.statuses)
    expect([state, description.includes('[r1')]).toEqual(['error', false])
})

test('"fail: false" keeps the step green on a regression but not on an error', async () => {
  const world = await World.create(rules(LEGACY))
  const inputs = { fail: false }
  expect(await world.review(world.propose({ 'a.ts': 'legacy()' }), { inputs })).toMatchObject({
    code: 0,
    outcome: 'fail',
  })
  expect(world.hub.states(world.dev.head).ratchet).toBe('failure')
  expect(await world.review(world.propose({ 'ratchet.yml': 'x: 1' }), { inputs })).toMatchObject({
    code: 1,
    outcome: 'error',
  })
})

test('the inputs choose the configuration and the context, or switch statuses off', async () => {
  const world = await World.create({ 'ci/rules.yml': rules(LEGACY)['ratchet.yml'], 'a.ts': 'legacy()' })
  expect(
    (await world.push('main', { inputs: { config: 'ci/rules.yml', statuses: false } })).of.legacy.value,
  ).toBe(1)
  expect(world.hub.statuses).toEqual([])
  await world.push('main', { inputs: { config: 'ci/rules.yml', context: 'quality' } })
  expect(world.hub.states(world.tip('main'))).toEqual({ quality: 'success', 'quality/legacy': 'success' })
})

test.each([
  [{ fail: 'no' }, 'write true or false'],
  [{ name: 'size' }, 'add "file"'],
  [{ config: 'none.yml' }, 'none.yml: no such file'],
  [{ only: 'legcy' }, 'did you mean "legacy"?'],
  [{ 'working-directory': 'nowhere' }, 'does not exist'],
])('the wrong input %j is named with its mend', async (inputs, message) => {
  const run = await (await World.create(rules(LEGACY))).push('main', { inputs })
  expect(run.outcome).toBe('error')
  expect(run.log).toContain(message)
})
