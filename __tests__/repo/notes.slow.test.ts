import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { TOKEN } from '../harness/hub.js'
import { places } from '../harness/process.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const BOTH = { store: ['statuses', 'notes'] }
const STAT = { file: 'stat.txt', goal: 'decrease' }
const says = (text, options = {}) => ({ earlier: { 'stat.txt': String(text) }, ...options })
const noteOn = (repo, sha) =>
  repo
    .git('notes', '--ref=ratchet', 'show', sha)
    .split('\n')
    .map((line) => JSON.parse(line))

function cloneOf(world, ...flags) {
  const clone = new Repo()
  clone.git('clone', '-q', ...flags, `file://${world.origin.dir}`, '.')
  return clone
}

describe('the notes store', () => {
  test('outlives statuses, is written on trunks only, and touches no other ref', async () => {
    const world = await World.create({ ...rules({ ...LEGACY, stat: STAT }, BOTH), 'a.ts': 'legacy()' })
    await world.push('main', says('5 kB'))
    const stored = world.tip('main')
    expect(noteOn(world.origin, stored)).toMatchObject([
      {
        version: 1,
        values: [
          { name: 'legacy', value: 1 },
          { name: 'stat', value: 5, unit: 'kB', best: 5 },
        ],
      },
    ])
    world.hub.statuses.length = 0
    world.dev.commit()
    const pull = world.propose({ 'a.md': '' })
    const run = await world.review(pull, says('6 kB'))
    expect(run.of.stat).toMatchObject({
      outcome: 'fail',
      base: 5,
      baseFrom: 'notes',
      baseCommit: { sha: stored, distance: 1 },
    })
    await world.push(pull.branch, says('4 kB'))
    expect(world.origin.git('notes', '--ref=ratchet', 'list').split('\n')).toHaveLength(1)
    expect(world.workspace.git('for-each-ref', '--format=%(refname)')).toBe('refs/notes/ratchet')
  })

  test('loses nothing when matrix jobs write at once', async () => {
    const names = ['a', 'b', 'c', 'd', 'e']
    const world = await World.create(
      rules(Object.fromEntries(names.map((name) => [name, STAT])), { store: 'notes' }),
    )
    const event = world.pushEvent()
    const runs = await Promise.all(
      names.map((only, index) => world.run(event, says(index, { inputs: { only } }))),
    )
    expect(runs.map(({ outcome }) => outcome)).toEqual(names.map(() => 'pass'))
    expect(
      noteOn(world.origin, event.sha)[0]
        .values.map(({ name, value }) => name + value)
        .sort(),
    ).toEqual(['a0', 'b1', 'c2', 'd3', 'e4'])
  })

  test('names "contents: write" when its push is refused, and works from a sparse private checkout once it has it', async () => {
    const world = await World.create(rules({ stat: STAT }, BOTH))
    const options = says(5, { checkout: { privately: true, sparse: ['docs'] } })
    const refused = await world.push('main', options)
    expect([refused.outcome, refused.json.errors]).toEqual([
      'error',
      [expect.stringContaining('contents: write')],
    ])
    world.hub.permissions.contents = 'write'
    await world.land({}, 'One', options)
    expect((await world.land({}, 'Two', options)).of.stat).toMatchObject({
      outcome: 'pass',
      baseFrom: 'notes',
    })
    expect(world.origin.git('notes', '--ref=ratchet', 'list').split('\n')).toHaveLength(2)
  })

  test('keeps the record of an excuse, and an excused limit green, through a schedule', async () => {
    const world = await World.create(rules({ stat: { ...STAT, max: 5 } }, BOTH))
    await world.push('main', says(5))
    await world.land({}, 'Ratchet-Excuse: stat: agreed', says(6))
    const schedule = (value) => world.run(world.plainEvent('schedule'), says(value))
    expect((await schedule(6)).outcome).toBe('pass')
    await world.land({}, 'Nothing worse', says(6))
    expect([(await schedule(6)).of.stat.outcome, (await schedule(7)).of.stat.outcome]).toEqual([
      'warning',
      'fail',
    ])
    expect(noteOn(world.origin, 'main^')[0].values[0].excuse).toBe('agreed')
  })

  test('gives the summary a sparkline', async () => {
    const world = await World.create(rules({ stat: STAT }, BOTH))
    for (const value of [8, 8, 5]) await world.land({}, 'Next', says(value))
    expect((await world.review(world.propose({ 'a.md': '' }), says(1))).summary).toContain('| █▅▁ |')
  })

  test('reads the first format, passes over a damaged note, and refuses a newer one', async () => {
    const repo = Repo.create({ ...rules({ stat: STAT }, BOTH), 'stat.txt': '7' })
    const withNote = async (text) => {
      repo.commit()
      repo.git('notes', '--ref=ratchet', 'add', '-m', text)
      return (await repo.check(['--all'])).of.stat
    }
    const first =
      '{"version":1,"values":[{"name":"stat","value":7,"unit":"","best":6,"fingerprint":"0123456789","earlier":[9]}]}'
    expect(await withNote(first)).toMatchObject({ base: 7, baseFrom: 'notes', baseCommit: null })
    expect(await withNote('{"version":1,"val')).toMatchObject({ base: 7, baseCommit: { distance: 1 } })
    expect(await withNote('{"version":2,"values":{}}')).toMatchObject({
      outcome: 'error',
      error: expect.stringContaining('update ratchet'),
    })
  })

  test("reads git-ratchet's values and baselines where we have none", async () => {
    const world = await World.create(rules({ stat: { ...STAT, format: 'csv', tolerance: 3 } }, BOTH))
    world.dev.git('notes', '--ref=git-ratchet-1-master', 'add', '-m', 'errors,12,10\n"a,b",3,3')
    world.dev.git('push', '-q', 'origin', 'refs/notes/*')
    const { of } = await world.review(world.propose({ 'a.md': '' }), says('errors,14\n"a,b",4\n'))
    expect(of).toMatchObject({
      'stat/errors': { outcome: 'fail', base: 12, baseFrom: 'notes' },
      'stat/a,b': { outcome: 'pass', base: 3 },
    })
  })
})

describe('outside the action', () => {
  test('--record serves another CI system from a shallow clone, and a laptop reads it', async () => {
    const world = await World.create({
      ...rules({ ...LEGACY, stat: STAT }, { store: 'notes' }),
      'stat.txt': '5',
    })
    const pipeline = (branch, env) => {
      world.publish()
      return cloneOf(world, '--depth=1', '--branch', branch)
        .write({ 'built.ts': 'legacy()' })
        .check(['--record'], { env: { CI: 'true', ...env } })
    }
    expect((await pipeline('main', { CI_COMMIT_BRANCH: 'main' })).code).toBe(0)
    expect(noteOn(world.origin, world.tip('main'))[0].values).toMatchObject([{ value: 0 }, { value: 5 }])

    const pull = world.propose({ 'stat.txt': '6' })
    const review = await pipeline(pull.branch, { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' })
    expect([review.code, review.of.stat.base, review.json.notes]).toEqual([
      1,
      5,
      [expect.stringContaining('Nothing was recorded'), expect.stringContaining('%{all_commits}')],
    ])
    world.merge(pull)
    expect((await pipeline('main', { CI_COMMIT_BRANCH: 'main' })).of.stat).toMatchObject({
      outcome: 'fail',
      base: 5,
      baseCommit: null,
    })

    const laptop = cloneOf(world).write({ 'stat.txt': '4' })
    expect((await laptop.check(['--all'])).of.stat).toMatchObject({ base: 6, baseFrom: 'notes' })
    laptop.git('remote', 'set-url', 'origin', resolve(laptop.dir, 'offline'))
    expect((await laptop.check(['--all'])).of.stat.base).toBe(6)
  })

  test.each(['CI_COMMIT_BEFORE_SHA', 'DRONE_COMMIT_BEFORE', 'GIT_PREVIOUS_COMMIT'])(
    'with %s, --record judges a push of several commits as one change',
    async (variable) => {
      const world = await World.create({ ...rules(LEGACY, { store: 'notes' }), 'a.ts': 'legacy(1)\n' })
      const push = async (...commits) => {
        const env = { CI: 'true', CI_COMMIT_BRANCH: 'main', [variable]: world.dev.head }
        for (const [files, message] of commits) world.dev.commit(files, message)
        world.publish()
        return (await cloneOf(world, '--depth=1').check(['--record'], { env })).of.legacy.outcome
      }
      expect(await push([{ 'a.ts': '' }], [{ 'b.ts': 'legacy(1)\n' }])).toBe('pass')
      expect(await push([{ 'c.ts': 'legacy(2)\n' }], [{}])).toBe('fail')
      expect(await push([{}, 'Ratchet-Excuse: legacy: a port'], [{ 'd.ts': 'legacy(3)\n' }])).toBe('excused')
    },
  )

  test('--record finds a default branch of any name from a clone of one other branch', async () => {
    const world = await World.create(rules(LEGACY, { store: 'notes' }))
    const { dev, origin } = world
    dev.git('branch', '-m', 'dev')
    dev.on('topic').commit({ 'a.ts': 'legacy()' })
    dev.commit()
    world.publish()
    const pipeline = () =>
      cloneOf(world, '--depth=1', '--branch', 'topic').check(['--record'], {
        env: { CI: 'true', BITBUCKET_BRANCH: 'topic' },
      })
    expect((await pipeline()).json.errors).toEqual([
      expect.stringContaining('default branch cannot be found'),
    ])
    origin.git('symbolic-ref', 'HEAD', 'refs/heads/dev')
    expect([(await pipeline()).code, origin.git('for-each-ref', 'refs/notes')]).toEqual([1, ''])
  })

  test("on a laptop, --record stores no uncommitted value as the commit's", async () => {
    const repo = Repo.create({ ...rules({ stat: STAT }, { store: 'notes' }), 'stat.txt': '5' })
    const { code, stderr } = await repo.write({ 'stat.txt': '1' }).check(['--record'])
    expect([code, repo.git('for-each-ref', 'refs/notes')]).toEqual([2, ''])
    expect(stderr).toContain('stat.txt has uncommitted changes')
    expect((await repo.write({ 'stat.txt': '5', 'built.txt': '' }).check(['--record'])).code).toBe(0)
  })

  test('a base that is not pushed has no status, which is no fault of the token', async () => {
    const { dev, hub } = await World.create({ ...rules({ stat: STAT }), 'stat.txt': '5' })
    dev.git('remote', 'set-url', 'origin', `${hub.url}/org/repo.git`)
    const env = { GH_TOKEN: TOKEN, GITHUB_SERVER_URL: hub.url, GITHUB_API_URL: hub.url }
    expect((await dev.check(['--all'], { env })).of.stat).toMatchObject({
      outcome: 'pass',
      warnings: [expect.stringContaining('no base value')],
    })
  })

  test('notes recorded before there was a remote are pushed with the next ones', async () => {
    const world = await World.create({ ...rules({ stat: STAT }, { store: 'notes' }), 'stat.txt': '5' })
    const { dev } = world
    dev.git('remote', 'remove', 'origin')
    await dev.check(['--record'])
    dev.git('remote', 'add', 'origin', world.origin.dir)
    await world.land({}, 'By the action')
    dev.commit()
    expect((await dev.check(['--record'])).code).toBe(0)
    expect(world.origin.git('notes', '--ref=ratchet', 'list').split('\n')).toHaveLength(3)
  })

  test.each(['GITHUB_TOKEN', 'GH_TOKEN'])(
    'with %s, check reads statuses when the remote is that GitHub, and only then',
    async (name) => {
      const world = await World.create({ ...rules({ stat: STAT }), 'stat.txt': '5' })
      await world.push()
      const { hub } = world
      const laptop = cloneOf(world)
      const statWith = async (remote) => {
        laptop.git('remote', 'set-url', 'origin', remote)
        hub.requests.length = 0
        return (
          await laptop.check(['--all'], {
            env: { [name]: TOKEN, GITHUB_SERVER_URL: hub.url, GITHUB_API_URL: hub.url },
          })
        ).of.stat
      }
      for (const remote of [`${hub.url}/org/repo.git`, 'git@127.0.0.1:org/repo.git']) {
        expect(await statWith(remote)).toMatchObject({ base: 5, baseFrom: 'status' })
      }
      expect([(await statWith('git@localhost:org/repo.git')).base, hub.requests]).toEqual([null, []])
    },
  )
})

describe("a report's findings", () => {
  const lint = (keys = {}) => ({ lint: { file: 'lint.txt', format: 'gnu', ...keys } })
  const CODE = 'one\ntwo\nthree\nfour\n'
  /** A report whose paths lie in the run's own checkout folder. */
  const reporting = (...rows) => ({
    earlier: (repo) => repo.write({ 'lint.txt': rows.map((row) => `${repo.dir}/${row}\n`).join('') }),
  })
  const OLD = ['a.c:2:1: warning: shadows line 1 [-Wshadow]', 'b.c:3:1: warning: unused [-Wunused]']

  async function start(keys?, settings = BOTH) {
    const world = await World.create({
      ...rules(lint(keys), settings),
      'a.c': CODE,
      'b.c': CODE.toUpperCase(),
    })
    await world.push('main', reporting(...OLD))
    return world
  }

  test('survive a rename, shifted lines, another checkout folder and line numbers in messages', async () => {
    const world = await start({ strict: true })
    const pull = world.propose({ 'a.c': null, 'lib/z.c': `zero\n${CODE}` })
    const { of } = await world.review(
      pull,
      reporting('lib/z.c:3:1: warning: shadows line 2 [-Wshadow]', OLD[1]),
    )
    expect(of.lint).toMatchObject({ outcome: 'pass', new: [], fixed: [], likely: false })
  })

  test('a new one in an untouched file is found', async () => {
    const world = await start()
    const run = await world.review(
      world.propose({ 'x.h': '' }),
      reporting(...OLD, 'b.c:1:2: warning: unused [-Wunused]'),
    )
    expect(run.of.lint).toMatchObject({
      outcome: 'fail',
      new: [{ path: 'b.c', line: 1, column: 2, rule: '-Wunused', text: 'unused' }],
    })
    expect(places(run.marks)).toEqual(['b.c:1'])
  })

  test('"per: [file, rule]" lets no clean-up pay for a rise elsewhere, and names the group', async () => {
    const world = await start({ per: ['file', 'rule'] })
    const pull = world.propose({ 'x.h': '' })
    expect((await world.review(pull, reporting(OLD[0], 'b.c:4:1: warning: other [-Wunused]'))).outcome).toBe(
      'pass',
    )
    const { of } = await world.review(pull, reporting(OLD[0], 'b.c:3:1: warning: shadows [-Wshadow]'))
    expect(of.lint.reasons).toEqual([{ kind: 'per', text: 'In b.c, -Wshadow: 1 new, 0 fixed.' }])
  })

  test('strict holds for the second entry of a merge queue, whose base has a status and no note', async () => {
    const world = await start({ strict: true })
    const ahead = world.queueEvent(world.propose({ 'x.h': '' }))
    await world.run(ahead, reporting(...OLD))
    const swap = reporting(OLD[0], 'a.c:4:1: warning: other [-Wother]')
    expect((await world.run(world.queueEvent(world.propose({ 'y.h': '' }), ahead.sha), swap)).outcome).toBe(
      'fail',
    )
  })

  test('a rise that has a status and no note is not blamed on the next change', async () => {
    const world = await start({ per: 'file' })
    const notes = world.origin.git('rev-parse', 'refs/notes/ratchet')
    const risen = reporting(...OLD, 'a.c:4:1: warning: other [-Wother]')
    await world.land({ 'x.h': '' }, 'Worse', risen)
    world.origin.git('update-ref', 'refs/notes/ratchet', notes)
    expect((await world.review(world.propose({ 'y.h': '' }), risen)).of.lint).toMatchObject({
      outcome: 'pass',
      base: 3,
      warnings: [expect.stringContaining('were not checked')],
    })
  })

  test("one that keeps its line number while the text moves, as a file's length limit does, is not new", async () => {
    const world = await start({ strict: true })
    const pull = world.propose({ 'a.c': CODE.replace('one\n', '') })
    expect((await world.review(pull, reporting(...OLD))).of.lint).toMatchObject({ outcome: 'pass', new: [] })
  })

  test('a path that becomes ambiguous, or stops being so, brings nothing new, and is called out', async () => {
    const report = 'src/i.c:2:1: warning: unused [-Wunused]\nmain.c:1:1: warning: old [-Wold]\n'
    const repo = Repo.create({
      ...rules(lint({ strict: true }), { store: 'notes' }),
      'lint.txt': report,
      'main.c': CODE,
      'a/src/i.c': CODE,
    })
    await repo.check(['--record'])
    repo.commit({ 'b/src/i.c': '' })
    expect((await repo.check(['--record'])).of.lint).toMatchObject({
      outcome: 'pass',
      new: [],
      warnings: [expect.stringContaining('1 finding whose path fits no one file (such as src/i.c)')],
    })
    expect((await repo.write({ b: null }).check(['--all'])).of.lint).toMatchObject({
      outcome: 'pass',
      new: [],
    })
  })

  test('the paths that a command prints start in the folder that it changes to', async () => {
    const repo = Repo.create({
      ...rules({ lint: { run: 'cd b && cat out', format: 'gnu' } }),
      'b/out': 'src/i.c:2:1: warning: unused [-Wunused]\n',
      ...Object.fromEntries(['', 'a/', 'b/'].map((folder) => [`${folder}src/i.c`, CODE])),
    })
    expect((await repo.cli(['list', 'lint', '--format', 'compact'])).stdout).toMatch(/^b\/src\/i\.c:2:/)
  })

  test('dropping strict together with the notes that it needs is loosening', async () => {
    const world = await start({ strict: true })
    expect(
      (await world.review(world.propose(rules(lint())), reporting(...OLD))).of.lint.reasons,
    ).toMatchObject([{ kind: 'loosening' }])
  })

  test('without notes, those on added lines are shown as the likely ones', async () => {
    const world = await start({}, {})
    const run = await world.review(
      world.propose({ 'a.c': `${CODE}five\n` }),
      reporting(...OLD, 'a.c:5:1: warning: unused [-Wunused]'),
    )
    expect([run.outcome, places(run.marks), run.of.lint.likely]).toEqual(['fail', ['a.c:5'], true])
    expect(run.summary).toContain('the likely new ones')
  })

  test('a strict ratchet whose base has only a status says that it could not be strict', async () => {
    const world = await start({}, {})
    const { of } = await world.review(world.propose(rules(lint({ strict: true }), BOTH)), reporting(...OLD))
    expect(of.lint).toMatchObject({
      outcome: 'pass',
      base: 2,
      warnings: [expect.stringContaining('contents: write')],
    })
  })

  test('"rules" and "level" filter them, and a report none of whose paths map is called out', async () => {
    const report = 'a.c:1:1: warning: x [-Wold]\na.c:2:1: error: y [@scope/new]\n'
    const ratchets = {
      errors: lint({ level: 'error' }).lint,
      scoped: lint({ rules: '@*' }).lint,
      others: lint({ rules: ['!@*', '!-W*'] }).lint,
    }
    const repo = Repo.create({ ...rules(ratchets), 'a.c': CODE, 'lint.txt': report })
    expect((await repo.check(['--all'])).json.ratchets.map(({ value }) => value)).toEqual([1, 1, 0])
    const { of } = await repo
      .write({ 'lint.txt': report.replaceAll('a.c', '/elsewhere/q.c') })
      .check(['--all'])
    expect(of.errors.warnings[0]).toContain('None of the paths in lint.txt')
  })

  test('the real ESLint is adopted with old findings: moving them passes, and one new finding fails on its line', async () => {
    const eslint = resolve('node_modules/eslint/bin/eslint.js').replaceAll('\\', '/')
    const old = (name) =>
      `export function ${name}(a, b) {\n  var ${name}Sum = a + b\n  return ${name}Sum == 0\n}\n`
    const world = await World.create({
      ...rules({ eslint: { run: `node "${eslint}" --format json .`, format: 'eslint', strict: true } }, BOTH),
      'eslint.config.mjs': "export default [{ rules: { 'no-var': 'error', eqeqeq: 'warn' } }]\n",
      'src/a.js': old('first') + old('second'),
      'src/b.js': old('third'),
    })
    expect((await world.push()).of.eslint).toMatchObject({ outcome: 'pass', value: 6 })

    const moved = {
      'src/a.js': `// Moved down.\n\n${old('second')}`,
      'src/b.js': null,
      'lib/c.js': old('third'),
      'lib/d.js': old('first'),
    }
    const pull = world.propose(moved)
    expect((await world.review(pull)).of.eslint).toMatchObject({
      outcome: 'pass',
      value: 6,
      new: [],
      fixed: [],
    })
    world.dev.commit({ 'lib/c.js': `${old('third')}export var fresh = 1\n` })
    const red = await world.review(pull)
    expect([red.outcome, places(red.marks), red.of.eslint.new[0].rule]).toEqual([
      'fail',
      ['lib/c.js:5'],
      'no-var',
    ])
  })
})

test('the example note in the manual is one that this release reads', async () => {
  const [, note] = /```json\n([^]*?)\n```/.exec(readFileSync('docs/stored-formats.md', 'utf8'))
  const repo = Repo.create({
    ...rules({ eslint: { file: 'none.json', format: 'eslint' } }, BOTH),
    'none.json': '[{"filePath":"a.ts","messages":[]}]',
    'a.ts': '',
  })
  repo.git('notes', '--ref=ratchet', 'add', '-m', note)
  expect((await repo.check(['--all'])).of.eslint).toMatchObject({
    base: 2,
    fixed: [{ path: 'src/a.ts', line: 3 }, { line: 9 }],
  })
})
