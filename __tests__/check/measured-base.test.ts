import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { singleConfig } from '../../src/config/load.js'
import { laptop, LINT, measuring, watch } from '../harness/measured-project.js'
import { places } from '../harness/process.js'
import { rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const CODE = { 'a.txt': 'fine\nbad one\n', 'b.txt': 'ugly\n' }

test('it is adopted with nothing stored, runs once while it passes, and measures before it fails', async () => {
  const { env, runs, leftovers } = watch()
  const world = await World.create(CODE)
  const adopted = await world.review(world.propose({ ...measuring(), 'c.txt': 'bad two\n' }), { env })
  expect(adopted.of.lint).toMatchObject({ outcome: 'fail', base: 1, value: 2, baseFrom: 'measured' })
  expect(adopted.commands).toMatchObject([{ level: 'error', file: 'c.txt', line: 1 }])
  expect(adopted.log).toContain('Measuring lint at the base')

  await world.land(measuring(), 'Adopt', { env })
  const before = runs().length
  const fine = await world.review(world.propose({ 'c.txt': 'fine\n' }), { env })
  expect(fine.of.lint).toMatchObject({ outcome: 'pass', base: 1, baseFrom: 'status' })
  expect(runs()).toHaveLength(before + 1)

  const stricter = { env: { ...env, WORDS: 'bad|ugly' } }
  const innocent = await world.review(world.propose({ 'c.txt': 'fine\n' }), stricter)
  expect(innocent.of.lint).toMatchObject({
    outcome: 'pass',
    base: 2,
    value: 2,
    baseFrom: 'measured',
    new: [],
  })
  expect(innocent.summary).toContain('stored as 1 and measures 2 today')
  const guilty = await world.review(world.propose({ 'a.txt': 'bad zero\nfine\nbad one\n' }), stricter)
  expect([guilty.outcome, places(guilty.of.lint.new)]).toEqual(['fail', ['a.txt:1']])
  expect(leftovers()).toEqual([])
})

test('without the setting nothing runs twice, and a failure names suspects outside the change', async () => {
  const run = 'pwd >> "$LOG"; grep -Hn -e bad $(sed "s/^/-e /" removed.list) *.txt | sed "s/:/: /2"'
  const { env, runs } = watch()
  const files = { 'a.txt': 'bad one\n', 'm.txt': 'calls oldName\n', 'z.txt': 'bad two\n', 'removed.list': '' }
  const world = await World.create({ ...files, ...rules({ lint: { run, format: 'gnu' } }) })
  await world.push('main', { env })
  const { of, summary } = await world.review(world.propose({ 'removed.list': 'oldName\n' }), { env })
  expect([of.lint.outcome, of.lint.likely, places(of.lint.new)]).toEqual(['fail', true, ['m.txt:1']])
  expect(summary).toMatch(/newer tool can be the cause.*on-missing-base: measure/)
  expect(runs()).toHaveLength(2)
})

test('the stored best counts only while the measured base equals the stored one', async () => {
  const weight = { run: 'expr $(cat n) + ${EXTRA:-0}', goal: 'decrease', tolerance: 3 }
  const world = await World.create({ n: '10', ...rules({ n: { ...weight, 'on-missing-base': 'measure' } }) })
  await world.push()
  await world.land({ n: '12' })
  const pull = world.propose({ n: '14' })
  expect((await world.review(pull)).of.n).toMatchObject({ outcome: 'fail', base: 12, baseFrom: 'measured' })
  const newer = await world.review(pull, { env: { EXTRA: '100' } })
  expect(newer.of.n).toMatchObject({ outcome: 'pass', base: 112, value: 114 })
})

test('a stored value serves when the base cannot be measured', async () => {
  const { env } = watch()
  const world = await World.create({ ...CODE, ...measuring({ 'base-setup': 'echo no network >&2; exit 3' }) })
  await world.push('main', { env })
  const { of, summary } = await world.review(world.propose({ 'c.txt': 'bad\n' }), { env })
  expect(of.lint).toMatchObject({ outcome: 'fail', base: 1, baseFrom: 'status' })
  expect(summary).toMatch(/could not be measured.*exited with 3[^]*no network/)
})

test('a broken trunk needs an excuse to be repaired, and an added ratchet only warns', async () => {
  const run = `test ! -e broken || exit 2; ${LINT}`
  const { check } = laptop({ ...CODE, broken: '', ...measuring({ run }) }, { broken: null })
  const { of } = await check()
  expect(of.lint).toMatchObject({ outcome: 'fail', base: null, reasons: [{ kind: 'missing-base' }] })
  expect((await check(['--excuse', 'lint: it repairs main'])).of.lint.outcome).toBe('excused')
  const added = await laptop({ ...CODE, broken: '' }, { broken: null, ...measuring({ run }) }).check()
  expect(added.of.lint).toMatchObject({
    outcome: 'pass',
    warnings: [expect.stringContaining('exited with 2')],
  })
})

test('strict needs no notes, and a fixed finding keeps its words', async () => {
  const change = { 'a.txt': 'fine\n', 'b.txt': 'ugly\nbad in quite another way\n' }
  const { of } = await laptop({ ...CODE, ...measuring({ strict: true }) }, change).check()
  expect(of.lint).toMatchObject({ outcome: 'fail', new: [{ path: 'b.txt' }], fixed: [{ text: 'bad one' }] })
})

test('built files are compared part by part, and equal set-ups run once', async () => {
  const setup = 'pwd >> "$LOG"; mkdir out; cp a.txt out/app-3f9a0c1b.js; cp b.txt out/site.css'
  const sized = (size) => ({ size, 'on-missing-base': 'measure', 'base-setup': setup })
  const lint = { run: 'echo 1', goal: 'decrease', 'on-missing-base': 'measure' }
  const { check, runs } = laptop(
    { ...CODE, '.gitignore': 'out', ...rules({ js: sized('out/*.js'), lint, css: sized('out/*.css') }) },
    { 'out/app-77d1e0aa.js': 'x'.repeat(20), 'out/site.css': 'ugly\n' },
  )
  const { of } = await check()
  expect(of.js).toMatchObject({ outcome: 'fail', base: 13, parts: [{ value: 20, base: 13 }] })
  expect(of.css).toMatchObject({ outcome: 'pass', base: 5 })
  expect(runs()).toHaveLength(1)
})

test('rows of a csv report are compared by name, and one that vanishes fails', async () => {
  const ratchet = { run: 'cat t.csv', format: 'csv', goal: 'decrease', 'on-missing-base': 'measure' }
  const before = { 't.csv': 'a,1\nb,2\n', ...rules({ t: ratchet }) }
  const { json } = await laptop(before, { 't.csv': 'a,1\nc,9\n' }).check()
  const outcomes = json.ratchets.map(({ name, outcome }) => `${name} ${outcome}`)
  expect(outcomes).toEqual(['t/a pass', 't/c pass', 't/b fail'])
})

test("the base's own commands are never run, and an edit to them asks for a review", async () => {
  for (const key of ['run', 'base-setup']) {
    const old = measuring({ 'base-setup': 'true', [key]: 'echo old >> "$LOG"' })
    const { check, runs } = laptop({ ...CODE, ...old }, measuring({ 'base-setup': 'true' }))
    const { of } = await check()
    expect(of.lint).toMatchObject({ outcome: 'pass', base: 1, warnings: [expect.stringContaining('Review')] })
    expect(runs()).toHaveLength(2)
    expect(runs()).not.toContain('old')
  }
})

test.each([
  ['dropping the setting', { 'on-missing-base': 'pass' }],
  ['narrowing it', { exclude: 'b.txt' }],
])('%s does not let a finding in', async (_, keys) => {
  const { of } = await laptop({ ...CODE, ...measuring() }, { ...measuring(keys), 'b.txt': 'bad\n' }).check()
  expect(of.lint).toMatchObject({
    outcome: 'fail',
    reasons: [{ kind: 'loosening' }],
    new: [{ path: 'b.txt' }],
  })
})

test('a laptop measures a base once, until a tool changes', async () => {
  const tool = (version) => ({ 'node_modules/linter/package.json': `{"version":"${version}"}` })
  const { repo, check, runs } = laptop({ ...CODE, '.gitignore': 'node_modules', ...measuring() }, tool('1'))
  expect((await check()).stderr).toContain('Measuring lint at the base')
  repo.write({ 'b.txt': 'bad\n', 'node_modules/.cache/x': '' })
  expect((await check()).of.lint).toMatchObject({ outcome: 'fail', baseFrom: 'measured' })
  expect(runs()).toHaveLength(3)
  repo.write(tool('2.0'))
  await check()
  expect(runs()).toHaveLength(5)
  await check(['--no-cache'])
  expect(runs()).toHaveLength(7)
})

test.each([
  ['a linter', ['--run', LINT, '--format', 'gnu'], 'measure'],
  ['a strict one', ['--run', LINT, '--format', 'gnu', '--strict'], 'measure'],
  ['built files with a set-up', ['--size', 'out', '--base-setup', 'echo > out'], 'measure'],
  ["an earlier step's report", ['--run', 'cat out', '--format', 'gnu'], undefined],
])('add measures the base where that works: %s', async (_, flags, setting) => {
  const { repo, env } = laptop({ ...CODE, '.gitignore': 'out' }, { out: 'a.txt:1: bad\n' })
  const { stdout } = await repo.cli(['add', 'it', ...flags], { env })
  expect(parse(repo.read('ratchet.yml')).ratchets.it['on-missing-base']).toBe(setting)
  expect(stdout.includes('does not work for it')).toBe(setting === undefined)
})

test.each([
  [{ size: 'dist', 'on-missing-base': 'measure' }, 'add "base-setup" with the command'],
  [{ run: 'x', format: 'gnu', 'base-setup': 'y' }, '"base-setup" works only with "on-missing-base: measure"'],
])('%j is refused', async (keys, mend) => {
  await expect(singleConfig('it', keys, 'test')).rejects.toThrow(mend)
})
