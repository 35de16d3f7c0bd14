import { describe, expect, test } from 'vitest'
import { LEGACY, rules, source } from '../harness/repo.js'
import { World } from '../harness/world.js'

const stat = (keys = {}) => ({ stat: { file: 'stat.txt', goal: 'decrease', ...keys } })
const says = (text, options = {}) => ({ earlier: { 'stat.txt': String(text) }, ...options })

/** A world whose main has stored a value. */
async function storing(text, keys?, settings?) {
  const world = await World.create(rules(stat(keys), settings))
  await world.push('main', says(text))
  return world
}

const proposing = async (world, text, options?) =>
  (await world.review(world.propose({ 'a.md': String(text) }, options), says(text))).of.stat

describe('values through a status', () => {
  test.each([
    [String((1336 / 1683) * 100), String((1336 / 1683) * 100), {}, 'pass'],
    ['80.004%', '80.001%', { goal: 'increase' }, 'fail'],
    ['0', '0', {}, 'pass'],
    ['0', '1', {}, 'fail'],
    ['0', '0', { tolerance: '10%' }, 'pass'],
    ['0', '1', { tolerance: '10%' }, 'fail'],
    ['200', '220', { tolerance: '10%' }, 'pass'],
    ['80.1%', '80%', { goal: 'increase', tolerance: 0.1 }, 'pass'],
    ['50%', '49.1%', { goal: 'increase', tolerance: '1%' }, 'pass'],
    ['2 kB', '2100 B', { tolerance: '0.1 kB' }, 'pass'],
    ['2 kB', '2101 B', { tolerance: '100B' }, 'fail'],
    ['12', '11', { max: 10 }, 'warning'],
    ['9', '11', { max: 10, tolerance: 5 }, 'fail'],
  ])('%s to %s with %j is a %s', async (before, after, keys, outcome) => {
    const result = await proposing(await storing(before, keys), after)
    expect(result).toMatchObject({ outcome, baseFrom: 'status' })
    expect(JSON.stringify(result)).not.toMatch(/NaN|-0[^.]/)
  })

  test('a small fall shows enough digits to see why it fails', async () => {
    const world = await storing('80.004%', { goal: 'increase' })
    await proposing(world, '80.001%')
    expect(world.hub.latest(world.dev.head)['ratchet/stat'].description).toMatch(
      /^80.001% \(down 0.003 points from 80.004% on main\)/,
    )
  })

  test('units that do not convert fail until excused, and then a new series starts', async () => {
    const world = await storing('5 s')
    expect(await proposing(world, '3 MB')).toMatchObject({
      outcome: 'fail',
      base: null,
      reasons: [{ kind: 'unit' }],
    })
    expect((await world.land({}, 'Ratchet-Excuse: stat: now a size', says('3 MB'))).of.stat.outcome).toBe(
      'excused',
    )
    expect(await proposing(world, '2 MB')).toMatchObject({ outcome: 'pass', base: 3 })
  })

  test('a 300-character name and an emoji in the branch leave the value whole', async () => {
    const name = `${'n'.repeat(300)}📦`
    const branch = `release/${'🚀'.repeat(40)}`
    const world = await World.create(rules({ [name]: stat().stat }, { trunks: 'release/*' }))
    await world.land({}, 'One', { branch, ...says(9) })
    await world.land({}, 'Two', { branch, ...says(1.2345678901234567) })
    expect(
      (await world.review(world.propose({ 'a.md': '' }, { target: branch }), says(1))).of[name].base,
    ).toBe(1.2345678901234567)
  })

  test('a renamed bundle that grows 4 bytes is within a tolerance of 100 B', async () => {
    const world = await World.create(rules({ bundle: { size: 'dist/*.js', tolerance: '100B' } }))
    await world.push('main', { earlier: { 'dist/app.abc.js': 'x'.repeat(1000) } })
    const run = await world.review(world.propose({ 'a.md': '' }), {
      earlier: { 'dist/app.def.js': 'x'.repeat(1004) },
    })
    expect(run.of.bundle).toMatchObject({ outcome: 'pass', delta: 4 })
  })
})

describe('the tolerance is measured from the best so far', () => {
  test('the second step of 0.9 fails, through a schedule too, and a failure on the trunk is the new best', async () => {
    const world = await storing(100, { tolerance: 1 })
    expect((await world.land({}, 'One', says(100.9))).outcome).toBe('pass')
    await world.run(world.plainEvent('schedule'), says(100.9))
    expect((await proposing(world, 101.8)).reasons[0].text).toContain('at most 1 from its best, 100')
    expect((await world.land({}, 'Two', says(101.8))).outcome).toBe('fail')
    expect((await proposing(world, 102.7)).outcome).toBe('pass')
  })

  test('a change that makes nothing worse passes though a schedule found the trunk far from its best', async () => {
    const world = await storing(100, { tolerance: 1 })
    await world.run(world.plainEvent('schedule'), says(105))
    expect(await proposing(world, 105)).toMatchObject({ outcome: 'pass', base: 105 })
  })
})

describe("finding the base's value", () => {
  test('the newest is found on page 2 of 130 statuses', async () => {
    const world = await storing(5)
    await world.push('main', says(7))
    for (let n = 0; n < 126; n++) world.hub.addStatus(world.tip('main'), { context: `other/${n}` })
    expect((await proposing(world, 7)).base).toBe(7)
  })

  test("an ancestor's is taken along first parents, in one query, and the report says so", async () => {
    const world = await storing(5)
    const stored = world.tip('main')
    const side = world.propose({ 'side.md': '' })
    await world.push(side.branch, says(1))
    world.dev.on('main').commit()
    world.merge(side)
    const result = await proposing(world, 6)
    expect(result).toMatchObject({ outcome: 'fail', base: 5, baseCommit: { sha: stored, distance: 2 } })
    expect(result.notes.join()).toContain(`${stored.slice(0, 7)}, 2 commits before it`)
    expect(result.warnings.join()).toContain('Re-run once the base has been measured')
    expect(world.hub.requests.filter((line) => line.endsWith('/graphql'))).toHaveLength(2)
  })

  test('the walk goes on past a merged branch that fills a query, and stops after 100 commits', async () => {
    const world = await storing(5)
    const side = world.propose({ 'side.md': '' })
    const later = (n) => ({ GIT_COMMITTER_DATE: `${4_000_000_000 + n} +0000` })
    for (let n = 0; n < 110; n++) world.dev.gitWith(later(n), 'commit', '-q', '--allow-empty', '-m', 'Side')
    world.merge(side)
    expect((await proposing(world, 5)).baseCommit.distance).toBe(1)
    world.dev.on('main')
    for (let n = 0; n < 99; n++) world.dev.git('commit', '-q', '--allow-empty', '-m', 'Main')
    expect((await proposing(world, 5)).base).toBeNull()
  })

  test("a value measured on a test merge is never that commit's own", async () => {
    const world = await storing(5)
    const lower = world.propose({ 'lower.md': '' })
    await world.review(lower, says(3))
    expect(await proposing(world, 4, { target: lower.branch })).toMatchObject({
      outcome: 'pass',
      base: null,
      baseFrom: null,
    })
    await world.push(lower.branch, says(3))
    await world.review(lower, says(1))
    expect(await proposing(world, 4, { target: lower.branch })).toMatchObject({ outcome: 'fail', base: 3 })
  })

  test('an error stores nothing, so the value before it is the base', async () => {
    const world = await storing(5)
    expect((await world.land({}, 'Broken build')).outcome).toBe('error')
    expect((await proposing(world, 5)).base).toBe(5)
  })

  test("a later error on an ancestor does not hide that commit's value", async () => {
    const world = await storing(10)
    await world.land({}, 'Better', says(5))
    expect((await world.run(world.plainEvent('schedule'))).outcome).toBe('error')
    world.dev.commit()
    expect(await proposing(world, 9)).toMatchObject({ outcome: 'fail', base: 5 })
  })

  test('what was built from a newer commit is not stored, and what an earlier step committed here is', async () => {
    const world = await storing(5)
    const event = (world.dev.commit(), world.pushEvent())
    const newer = world.dev.commit()
    world.publish()
    const origins = () => world.hub.latest(event.sha)['ratchet/stat'].description.at(-2)
    for (const depth of [1, 0]) {
      await world.run(event, says(4, { at: newer, checkout: { depth } }))
      expect(origins()).toBe('m')
    }
    await world.run(event, { earlier: (repo) => repo.commit({ 'stat.txt': '4' }) })
    expect(origins()).toBe('t')
  })

  test('"statuses: false" on a trunk warns that nothing is stored', async () => {
    const world = await World.create(rules(stat()))
    expect((await world.push('main', says(1, { inputs: { statuses: false } }))).json.warnings).toEqual([
      expect.stringContaining('nothing was stored'),
    ])
  })

  test("only a run on a trunk replaces a trunk's value", async () => {
    const world = await storing(5, {}, { trunks: 'develop' })
    const stored = structuredClone(world.hub.statuses)
    world.dev.on('copy')
    await world.push('copy', says(9))
    expect(world.hub.statuses).toEqual(stored)

    await world.land({}, 'On develop', { branch: 'develop', ...says(4) })
    const release = {
      number: 1,
      branch: 'develop',
      target: 'main',
      body: '',
      labels: [],
      state: 'open',
      forkedAt: world.tip('main'),
    }
    world.hub.pulls.push(release)
    await world.review(release, says(8))
    expect(world.hub.states(world.tip('develop'))).toEqual({ ratchet: 'failure', 'ratchet/stat': 'failure' })
    world.dev.commit()
    expect((await proposing(world, 4, { target: 'develop' })).base).toBe(4)
  })

  test('when every status has expired, tree ratchets are exact and build ratchets say that there is no base', async () => {
    const world = await World.create({
      ...rules({ ...LEGACY, ...stat(), strict: stat({ 'on-missing-base': 'fail' }).stat }),
      'a.ts': 'legacy()',
    })
    const { of } = await world.review(world.propose({ 'b.ts': 'legacy(1)' }), says(1))
    expect(of.legacy).toMatchObject({ outcome: 'fail', base: 1, baseFrom: 'git' })
    expect(of.stat).toMatchObject({
      outcome: 'pass',
      base: null,
      delta: null,
      warnings: [expect.stringContaining('no base value')],
    })
    expect(of.strict).toMatchObject({ outcome: 'fail', reasons: [{ kind: 'missing-base' }] })
  })

  test.each([
    ['83.2% - same as main', 'success', '83.2%', 83.2],
    ['120 - increased by 3 (117 on main)', 'failure', '1', 120],
    ['36% is more than 35%', 'error', '1%', 36],
    ['1234567 - nothing to compare on 5', 'error', '1', null],
    ['1234abc - nothing to compare on 5.5% yet', 'error', '1', null],
    ['83.2% - nothing to compare on main', 'error', '83.2%', 83.2],
    ['1234567 - nothing to compare on 12abcde', 'error', '1234567', 1234567],
    ['Stats are not the same units: 5 kB', 'error', '1', null],
  ])("commitstat's %j is read where we have no value", async (description, state, now, base) => {
    const world = await World.create(rules(stat()))
    world.hub.addStatus(world.tip('main'), { context: 'commitstat/stat', description, state })
    expect(await proposing(world, now)).toMatchObject({ base, baseFrom: base && 'commitstat' })
  })
})

describe('a stored total', () => {
  const start = async () => {
    const world = await World.create({ ...rules(LEGACY), 'a.ts': source(3, [1, 2]), 'b.md': '' })
    await world.push()
    const status = world.hub.statuses.find(({ context }) => context === 'ratchet/legacy')
    status.description = status.description.replace('[r1 2|', '[r1 500|')
    return world
  }

  test('never decides the verdict, and a trunk counts in full', async () => {
    const world = await start()
    expect((await world.review(world.propose({ 'c.ts': 'legacy()' }))).of.legacy).toMatchObject({
      outcome: 'fail',
      base: 500,
      delta: 1,
    })
    expect((await world.land({ 'b.md': 'x' })).of.legacy).toMatchObject({ value: 2, base: 2 })
  })

  test('spares every unchanged file from being read', async () => {
    const world = await start()
    const earlier = (repo) => {
      const oid = repo.git('rev-parse', 'HEAD:a.ts')
      repo.write({ 'a.ts': null, [`.git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`]: null })
    }
    const pull = world.propose({ 'b.md': 'x' })
    const outcome = async () => (await world.review(pull, { earlier, checkout: { depth: 0 } })).outcome
    expect(await outcome()).toBe('pass')
    world.hub.statuses.length = 0
    expect(await outcome()).toBe('error')
  })

  test('is not used for another definition, another commit or a limit', async () => {
    const world = await start()
    const baseFor = async (files) => (await world.review(world.propose(files))).of.legacy.base
    expect(await baseFor(rules({ legacy: { text: 'legacy' } }))).toBe(2)
    expect(await baseFor(rules({ legacy: { ...LEGACY.legacy, max: 9 } }))).toBe(2)
    world.dev.on('main').commit()
    expect(await baseFor({ 'b.md': 'x' })).toBe(2)
  })
})

describe('many ratchets', () => {
  test('matrix jobs with "only" disturb neither each other nor the overall status', async () => {
    const world = await World.create(rules({ linux: stat().stat, mac: stat().stat }))
    await world.push('main', says(1, { inputs: { only: 'linux' } }))
    await world.land({}, 'Only one job ran', says(20, { inputs: { only: 'mac' } }))
    expect(world.hub.statuses.map(({ context }) => context)).toEqual(['ratchet/mac', 'ratchet/linux'])
    const pull = world.propose({ 'a.md': '' })
    const { of } = await world.review(pull, says(1, { inputs: { only: 'linux' } }))
    expect(of).toMatchObject({ linux: { base: 1, baseCommit: { distance: 1 } }, mac: { outcome: 'skipped' } })
    expect((await world.review(pull, says(20, { inputs: { only: 'mac' } }))).of.mac).toMatchObject({
      base: 20,
      baseCommit: null,
    })
  })

  test('forty of them take at most 7 reads, and tree ratchets post only what serves a purpose', async () => {
    const twenty = (make) => Object.fromEntries(Array.from({ length: 20 }, (_, n) => make(n)))
    const trees = twenty((n) => [`tree-${n}`, { text: `word${n};`, status: n === 1 || undefined }])
    const world = await World.create(rules({ ...trees, ...twenty((n) => [`stat-${n}`, stat().stat]) }))
    await world.push('main', says(1))
    expect(world.hub.statuses).toHaveLength(41)
    world.dev.commit()
    const pull = world.propose({ 'a.ts': 'word0;' })
    for (let n = 0; n < 5; n++) world.dev.commit()
    const treeStates = () =>
      Object.entries(world.hub.states(world.dev.head)).filter(([context]) => context.includes('tree'))

    await world.review(pull, says(1))
    expect(world.hub.reads.length).toBeLessThanOrEqual(7)
    expect(treeStates()).toEqual([
      ['ratchet/tree-0', 'failure'],
      ['ratchet/tree-1', 'success'],
    ])
    pull.labels.push('ratchet-excuse:tree-0')
    await world.review(pull, says(1))
    // Only a failure has its reviews read.
    expect(world.hub.reads.length).toBeLessThanOrEqual(6)
    expect(treeStates()).toEqual([
      ['ratchet/tree-0', 'success'],
      ['ratchet/tree-1', 'success'],
    ])
  })

  test('each row of a csv report is a ratchet, and one that vanishes fails', async () => {
    const world = await storing('a,1\nb,2\nc,3\n', { format: 'csv' })
    const pull = world.propose({ 'a.md': '' })
    const outcomes = async () =>
      (await world.review(pull, says('a,1\nb,5\nd,9\n'))).json.ratchets.map(
        ({ name, outcome }) => `${name} ${outcome}`,
      )
    await world.review(pull)
    expect(world.hub.states(world.dev.head)['ratchet/stat']).toBe('error')
    expect(await outcomes()).toEqual(['stat/a pass', 'stat/b fail', 'stat/d pass', 'stat/c fail'])
    expect(world.hub.states(world.dev.head)['ratchet/stat']).toBe('success')
    pull.body = 'Ratchet-Excuse: stat: reshuffled'
    expect(await outcomes()).toEqual(['stat/a pass', 'stat/b excused', 'stat/d pass', 'stat/c excused'])
  })
})
