import { describe, expect, test } from 'vitest'
import { laptop } from '../harness/measured-project.js'
import { places } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'
import { linting, runnerLog, source, testing, workspace } from '../harness/workspace.js'
import { World } from '../harness/world.js'

const ALL = ['db', 'ui', 'web']
const NOTES = { store: ['statuses', 'notes'] }
const LINT = { file: 'packages/*/lint.log', format: 'lines' }
const COVERAGE = { file: 'packages/*/coverage/lcov.info', format: 'lcov' }
const START = {
  ...workspace(),
  ...source('db', 'bad(one)'),
  ...source('ui', 'bad(two)', 'bad(three)'),
  '.gitignore': '*.log\ncoverage\n',
}

/** A trunk with notes, whose first run saw every package. Each later step runs only the packages that it names. */
async function trunk(keys, step = linting, files = {}) {
  const repo = Repo.create({ ...START, ...files, ...rules({ it: keys }, { store: 'notes' }) })
  const run = async (flag, names) => {
    repo.git('clean', '-fdxq')
    step(...names)(repo)
    return (await repo.check(['--all', ...flag])).of.it
  }
  await run(['--record'], ALL)
  let topics = 0
  return {
    repo,
    propose: (change, ...names) => (repo.on(`topic-${++topics}`, 'main').commit(change), run([], names)),
    land: (change, ...names) => (repo.on('main').commit(change), run(['--record'], names)),
  }
}

describe('with notes, a run of only the affected packages', () => {
  test('is judged exactly, and stores true totals', async () => {
    const { propose, land } = await trunk(LINT)
    const worse = await propose(source('web', 'bad(four)'), 'web')
    expect(worse).toMatchObject({ outcome: 'fail', base: 3, value: 4, fixed: [] })
    expect(places(worse.new)).toEqual(['packages/web/src/index.ts:2'])
    expect(worse.notes.join()).toMatch(/carried over: packages\/db, packages\/ui/)

    expect(await land(source('db'), 'db')).toMatchObject({ outcome: 'pass', base: 3, value: 2 })
    expect(await land({ 'README.md': 'New\n' })).toMatchObject({ outcome: 'pass', value: 2 })
    expect(await land({ 'tools/a.sh': 'true\n' })).toMatchObject({ outcome: 'pass', value: 2 })
    const later = await propose(source('ui', 'bad(zero)', 'bad(two)', 'bad(three)'), 'ui')
    expect([later.base, places(later.new)]).toEqual([2, ['packages/ui/src/index.ts:2']])
  })

  test('must cover each package that the change touches', async () => {
    const { propose, land } = await trunk(LINT)
    expect((await propose(source('web', 'fine()'), 'db')).error).toMatch(
      /^packages\/web was not measured.*lint\.log/,
    )
    expect((await propose({ 'tsconfig.json': '{}' }, 'db')).error).toMatch(
      /packages\/ui, packages\/web were.*tsconfig\.json/,
    )
    const moved = Object.entries(START).filter(([path]) => path.startsWith('packages/ui/'))
    const move = {
      ...Object.fromEntries(moved.map(([path, text]) => [path.replace('ui', 'kit'), text])),
      'packages/ui': null,
    }
    expect((await propose(move, 'db')).error).toMatch(/^packages\/kit was not measured/)
    expect(await propose(move, 'kit')).toMatchObject({ outcome: 'pass', value: 3, new: [] })

    expect((await land(source('ui'), 'db')).outcome).toBe('error')
    expect(await propose(source('db', 'bad(one)', 'fine()'), 'db')).toMatchObject({
      outcome: 'pass',
      base: 3,
    })
  })

  test('gives full credit for a package that is deleted, and none for one that did not run', async () => {
    const { propose } = await trunk(LINT)
    expect(await propose({ 'packages/ui': null })).toMatchObject({ outcome: 'pass', base: 3, value: 1 })
    const swap = await propose({ 'packages/ui': null, ...source('web', 'bad(four)') }, 'web')
    expect(swap).toMatchObject({ outcome: 'pass', value: 2 })
  })

  test('keeps a finding with no file for the package that reported it', async () => {
    const { propose, land } = await trunk(LINT, linting, source('web', 'lost(one)'))
    expect(await land(source('db'), 'db')).toMatchObject({ base: 4, value: 3 })
    expect(await propose(source('web'), 'web')).toMatchObject({ base: 3, value: 2 })
  })

  test('blames nobody for a package that changed in a commit whose run was lost, and heals', async () => {
    const { repo, land } = await trunk({ ...LINT, strict: true })
    repo.commit(source('ui', 'bad(excused)', 'bad(two)', 'bad(three)'))
    const next = await land(source('db'), 'db')
    expect([next.outcome, next.warnings.join()]).toEqual([
      'pass',
      expect.stringMatching(/packages\/ui were measured before/),
    ])
    const healed = await land(source('ui', 'bad(excused)', 'bad(two)', 'bad(three)', 'bad(four)'), 'ui')
    expect(healed).toMatchObject({ outcome: 'fail', base: 3, value: 4 })
    expect(places(healed.new)).toEqual(['packages/ui/src/index.ts:5'])
  })

  test('takes the old findings of a package that joins for old, and those of a new package for new', async () => {
    const { propose } = await trunk(LINT, linting, source('cfg', 'bad(old)'))
    const joined = await propose({ 'packages/cfg/package.json': '{}' }, 'cfg')
    expect(joined).toMatchObject({
      outcome: 'pass',
      base: 4,
      value: 4,
      warnings: [expect.stringMatching(/packages\/cfg/)],
    })
    expect(await propose(source('fresh', 'bad(four)'), 'fresh')).toMatchObject({
      outcome: 'fail',
      base: 3,
      value: 4,
    })
  })

  test('has the true percentage for coverage', async () => {
    const { propose, land } = await trunk({ ...COVERAGE, per: 'packages/*' }, testing)
    expect(await propose(source('web', 'bad(four)', 'bad(five)'), 'web')).toMatchObject({
      outcome: 'fail',
      base: 50,
      value: 37.5,
    })
    expect(await land(source('web', 'a()', 'b()'), 'web')).toMatchObject({ outcome: 'pass', value: 62.5 })
    expect(await propose({ 'README.md': 'New\n' })).toMatchObject({
      outcome: 'pass',
      base: 62.5,
      value: 62.5,
    })
  })

  test('needs no report for the changed lines of a document', async () => {
    const { propose } = await trunk({ ...COVERAGE, metric: 'changed-lines', min: '80%' }, testing)
    expect(await propose({ 'README.md': 'New\n' })).toMatchObject({ outcome: 'pass', value: null })
    expect((await propose(source('web', 'bad(four)'))).error).toMatch(/selects no file/)
  })

  test('needs the report of a package whose lines changed', async () => {
    const file = [COVERAGE.file, 'apps/*/coverage/lcov.info']
    const { propose } = await trunk({ ...COVERAGE, file, metric: 'changed-lines', min: '80%' }, testing, {
      'apps/site/a.ts': '',
    })
    expect((await propose(source('db', 'fine()'), 'db')).outcome).toBe('pass')
    expect((await propose({ 'apps/site/a.ts': 'run()\n' }, 'db')).error).toMatch(/apps.*selects no file/)
  })

  test('warns of an edited package that nothing measures', async () => {
    const { propose } = await trunk(LINT)
    expect((await propose(source('cfg', 'bad(four)'))).warnings.join()).toMatch(
      /edits packages\/cfg, where nothing was measured/,
    )
  })

  test('keeps a finding in a shared file that only one of its reporters drops', async () => {
    const sharing =
      (...names) =>
      (repo) => {
        const imports = (name) => repo.read(`packages/${name}/src/index.ts`).includes('bad')
        for (const name of names)
          repo.write({ [`packages/${name}/lint.log`]: imports(name) ? '../../lib/a.ts:1:1: wrong\n' : '' })
      }
    const { land, propose } = await trunk({ ...LINT, strict: true }, sharing, { 'lib/a.ts': 'x\n' })
    expect(await land(source('db'), 'db')).toMatchObject({ outcome: 'pass', fixed: [] })
    expect((await propose(source('ui', 'bad(two)'), 'ui')).outcome).toBe('pass')
  })

  test('carries rows past a change to documents', async () => {
    const timing =
      (...names) =>
      (repo) =>
        names.forEach((name) => repo.write({ [`packages/${name}/times.log`]: `${name},5\n` }))
    const { repo, propose } = await trunk({ file: 'packages/*/times.log', format: 'csv' }, timing)
    await propose({ 'README.md': 'New\n' })
    expect((await repo.check(['--all'])).json.ratchets).toMatchObject(
      ALL.map((name) => ({ name: `it/${name}`, outcome: 'pass', value: 5 })),
    )
  })

  test('is still held to min-files', async () => {
    const { propose } = await trunk({ ...LINT, 'min-files': 3 })
    expect((await propose({ 'README.md': 'New\n' })).error).toMatch(/0 files where "min-files" asks for 3/)
  })

  test('works for a task runner', async () => {
    const logging =
      (...names) =>
      (repo) =>
        repo.write({ 'a.log': runnerLog(names.length === 3 ? 'turbo' : names[0]) })
    const { propose } = await trunk({ run: 'cat a.log', format: 'tsc' }, logging)
    expect(await propose(source('db'), 'turbo-affected')).toMatchObject({
      outcome: 'pass',
      base: 2,
      value: 1,
    })
    expect(await propose({ 'README.md': 'New\n' }, 'turbo-nothing')).toMatchObject({
      outcome: 'pass',
      value: 2,
    })
    expect((await propose(source('ui'), 'turbo-affected')).error).toMatch(
      /packages\/ui was not measured.*--affected/,
    )
    expect((await propose(source('db'), 'turbo-stopped')).error).toMatch(/stopped early/)
  })
})

test('with only statuses, fewer packages are an error, unless they are deleted or only documents changed', async () => {
  const world = await World.create({ ...START, ...rules({ it: LINT }) })
  await world.push('main', { earlier: linting(...ALL) })
  const review = async (change, ...names) =>
    (await world.review(world.propose(change), { earlier: linting(...names) })).of.it
  expect((await review(source('web', 'bad(four)'), 'web', 'db')).error).toMatch(
    /2 packages were measured, where the base had 3.*packages\/ui.*notes/,
  )
  expect((await review(source('fresh'), 'web', 'db', 'fresh')).error).toMatch(/packages\/ui/)
  expect(await review({ 'packages/ui': null }, 'web', 'db')).toMatchObject({ outcome: 'pass', value: 1 })
  await world.land({ 'README.md': 'New\n' })
  expect(await review({ 'README.md': 'Newer\n' })).toMatchObject({
    outcome: 'pass',
    value: 3,
    baseCommit: null,
  })
  expect((await review(source('db'), 'db')).error).toMatch(/where the base had 3/)
})

test('in a merge queue, the note before the last entry fills in the packages', async () => {
  const world = await World.create({ ...START, ...rules({ it: LINT }, NOTES) })
  await world.push('main', { earlier: linting(...ALL) })
  const [first, second] = [world.propose(source('db')), world.propose(source('web', 'fine()'))]
  const entry = world.queueEvent(first)
  expect((await world.run(entry, { earlier: linting('db') })).of.it).toMatchObject({
    outcome: 'pass',
    value: 2,
  })
  expect((await world.run(world.queueEvent(second, entry.sha), { earlier: linting('web') })).outcome).toBe(
    'pass',
  )
})

test('a measured base fills in the packages too', async () => {
  const setup = 'for p in db ui web; do (cd packages/$p; grep -Hn bad src/index.ts >lint.log); done; true'
  const { repo, check } = laptop(
    { ...START, ...rules({ it: { ...LINT, 'on-missing-base': 'measure', 'base-setup': setup } }) },
    source('web', 'bad(four)'),
  )
  linting('web')(repo)
  expect((await check()).of.it).toMatchObject({ outcome: 'fail', base: 3, value: 4, baseFrom: 'measured' })
})

test.each([
  ['cat a.log || true', 'tsc', /the task failed, and lists no finding, in @acme\/db/],
  ['true pnpm -r --silent run lint', 'gnu', /does not show the output.*--silent/],
])('%s does not read as clean', async (run, format, error) => {
  const log = runnerLog('turbo').replace(/src\/index.ts\(1,1\): error.*/, 'Out of memory')
  expect(
    (await laptop({ ...START, ...rules({ it: { run, format } }) }, { 'a.log': log }).check()).of.it.error,
  ).toMatch(error)
})

describe('a command that can stop without a word', () => {
  const TSC =
    '#!/bin/sh\n! grep -Hn bad $(for p; do echo packages/$p/src/index.ts; done) | sed "s/:/: /2" | grep .\n'
  const judged = async (run, change) => {
    const files = { ...START, ...source('db'), 'bin/tsc': TSC }
    const { check } = laptop(
      { ...files, ...rules({ it: { run, format: 'gnu', 'on-missing-base': 'measure' } }) },
      change,
    )
    return (await check()).of.it
  }

  test('gets no credit for what it did not reach', async () => {
    const it = await judged('sh bin/tsc db && sh bin/tsc ui', source('db', 'bad(one)'))
    expect([it.outcome, places(it.new)]).toEqual(['fail', ['packages/db/src/index.ts:2']])
    expect(it.reasons[0].text).toMatch(/2 findings in packages\/ui still count.*may have stopped/)
  })

  test('gets credit in a package that the change touches', async () => {
    const change = { ...source('db', 'bad(one)'), ...source('ui') }
    expect(await judged('sh bin/tsc db && sh bin/tsc ui', change)).toMatchObject({
      outcome: 'pass',
      value: 1,
    })
  })

  test('is not taken at its word against a total', async () => {
    const keys = { run: 'sh bin/tsc db && sh bin/tsc ui', format: 'gnu' }
    const ratchets = rules({ total: keys, measured: { ...keys, 'on-missing-base': 'measure' } })
    const world = await World.create({ ...START, ...source('db'), 'bin/tsc': TSC, ...ratchets })
    await world.push()
    const { of } = await world.review(world.propose(source('db', 'bad(one)')))
    expect([of.measured.outcome, of.total.warnings.join()]).toEqual([
      'fail',
      expect.stringMatching(/may be no improvement/),
    ])
  })
})

describe('an upgrade', () => {
  const manifest = (version, more) => ({
    'package.json': JSON.stringify({ dependencies: { dep: version }, ...more }),
  })
  const keys = { run: 'cat node_modules/dep/errors', format: 'gnu', max: 0, 'on-missing-base': 'measure' }
  const files = {
    ...manifest('1'),
    'a.ts': 'use(dep)\n',
    'pnpm-lock.yaml': '1',
    '.gitignore': 'node_modules',
    ...rules({ it: keys }),
  }
  const [fine, broken] = ['', 'a.ts:1:1: error: wrong\n'].map((errors) => ({
    earlier: { 'node_modules/dep/errors': errors },
  }))

  test('is judged by the stored value, and a tool that moved by itself is not', async () => {
    const world = await World.create(files)
    await world.push('main', fine)
    const review = async (change) => (await world.review(world.propose(change), broken)).of.it
    for (const change of [
      manifest('2'),
      { 'pnpm-lock.yaml': '2' },
      { 'pnpm-workspace.yaml': 'catalog: { dep: 2 }' },
    ])
      expect(await review(change)).toMatchObject({ outcome: 'fail', base: 0, value: 1, baseFrom: 'status' })
    world.dev.on('main').commit({ 'README.md': 'Its run was skipped.' })
    expect((await review(manifest('2'))).outcome).toBe('fail')
    expect(await review(manifest('1', { version: '2.0.0' }))).toMatchObject({ base: 1, baseFrom: 'measured' })
  })

  test('is said not to be judged where nothing is stored', async () => {
    const { check } = laptop(files, { ...manifest('2'), ...broken.earlier })
    expect((await check()).of.it.warnings.join()).toMatch(/edits package\.json.*not judged.*"base-setup"/)
  })
})
