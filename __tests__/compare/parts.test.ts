import { createHash } from 'node:crypto'
import { describe, expect, test } from 'vitest'
import { withoutHashes } from '../../src/compare/built-names.js'
import { partsSentence } from '../../src/output/amounts.js'
import { formatQuantity, signed } from '../../src/support/quantity.js'
import { source } from '../harness/repo.js'
import { complexities, judgeReports, lcov } from '../harness/reports.js'

describe('coverage', () => {
  const [a, b, c] = ['libs/a/a.ts', 'libs/b/b.ts', 'libs/c/c.ts']
  const files = { [a]: source(9, [], 'a'), [b]: source(9, [], 'b'), CODEOWNERS: '/libs/a/ @a\n/libs/b/ @b\n' }
  const base = { [a]: '1111', [b]: '1100' }
  const judge = (keys, now, options) =>
    judgeReports({ format: 'lcov', ...keys }, [lcov(base), lcov(now)], { files, ...options })
  const traded = { [a]: '1110', [b]: '1111' }
  const deleted = { ...base, [a]: '11' }

  test.each([
    ['a fall', {}, { ...base, [a]: '1110' }, {}, 'Fell by 12.5 points, from 75% to 62.5%.'],
    ['deleting tested code', { per: 'file' }, deleted, {}, ''],
    ['deleting a tested file', { per: 'file' }, { [b]: '1100' }, { [a]: null }, ''],
    ['deleting below the min', { min: '70%' }, deleted, {}, '66.67% is below the min of 70%.'],
    ['more uncovered at a higher share', {}, { ...base, [a]: '111111110' }, {}, ''],
    ['a trade', {}, traded, {}, ''],
    ['a trade, per file', { per: 'file' }, traded, {}, `In ${a}: fell by 25 points, from 100% to 75%.`],
    ['a trade, per folder', { per: 'libs/*' }, traded, {}, 'In libs/a: fell by 25 points, from 100% to 75%.'],
    ['a trade, per owner', { per: 'owner' }, traded, {}, 'In @a: fell by 25 points, from 100% to 75%.'],
    ['a trade within the tolerance', { per: 'file', tolerance: 25 }, traded, {}, ''],
    [
      'a trade, by uncovered lines',
      { per: 'file', metric: 'uncovered' },
      traded,
      {},
      `In ${a}: rose by 1, from 0 to 1.`,
    ],
    ['a new group', { per: 'libs/*' }, { ...base, [b]: '1111', [c]: '0' }, { [c]: 'c()' }, ''],
    [
      'a move between groups',
      { per: 'libs/*' },
      { [a]: '1111', 'libs/a/b.ts': '1100' },
      { [b]: null, 'libs/a/b.ts': files[b] },
      '',
    ],
    ['a fall outside include', { include: 'libs/b' }, traded, {}, ''],
    ['a fall in a slice', { exclude: 'libs/b' }, traded, {}, 'Fell by 25 points, from 100% to 75%.'],
  ])('%s', async (_, keys, now, edits, reasons) => {
    expect((await judge(keys, now, { edits })).why).toBe(reasons)
  })

  test('after a deletion the lower value is the best, unless the base has no sums', async () => {
    expect(await judge({ tolerance: 1 }, deleted)).toMatchObject({
      outcome: 'pass',
      best: expect.closeTo(66.67),
    })
    expect((await judge({}, deleted, { stored: { ratio: undefined, toStore: undefined } })).outcome).toBe(
      'fail',
    )
  })

  test('a file that drops out of the report is no improvement', async () => {
    expect(await judge({}, { [a]: '1111' })).toMatchObject({
      delta: 0,
      said: expect.stringContaining(`${b} left the count`),
    })
  })

  test.each([
    ['the report lists as empty', { [b]: '' }, source(8, [], 'b')],
    ['keeps only a type', {}, 'export type B = 1\n'],
  ])('uncovered code may move out of a file that %s', async (_, listed, rest) => {
    const facts = await judge({}, { [a]: '11111100', ...listed }, { edits: { [b]: rest } })
    expect([facts.outcome, facts.delta, facts.said]).toEqual(['pass', 0, ''])
  })

  test('what an excluded file holds cannot spoil the report', async () => {
    const spoilt = `${lcov(base)}SF:gen/x.ts\nDA:1,NaN\nLF:1\nLH:9\nend_of_record\n`
    const facts = await judgeReports({ format: 'lcov', exclude: 'gen' }, [lcov(base), spoilt], { files })
    expect([facts.outcome, facts.value]).toEqual(['pass', 75])
  })

  test('a failure shows first the files that got worse', async () => {
    expect(partsSentence(await judge({ per: 'file' }, traded))).toBe(
      `Moved most: ${a} (100% to 75%), ${b} (50% to 100%).`,
    )
  })
})

test('include and exclude select among findings', async () => {
  const report = complexities(['src/a.js', 1, 'f', 11], ['src/gen/b.js', 1, 'g', 11], ['c.js', 1, 'h', 11])
  const files = { 'src/a.js': '', 'src/gen/b.js': '', 'c.js': '' }
  const facts = await judgeReports({ format: 'eslint', include: 'src', exclude: 'gen' }, ['[]', report], {
    files,
  })
  expect(facts.shown.map(({ path }) => path)).toEqual(['src/a.js'])
})

describe('built files', () => {
  const namesOf = (base, head) => {
    const parts = (paths) => [paths].flat().map((path) => ({ path, weight: 1 }))
    return Object.values(withoutHashes(parts(base), parts(head))).map((side) => side.map(({ path }) => path))
  }

  test.each([
    ['app-3f9a0c1b.js', 'app-77e01d2c.js', 'app-[hash].js'],
    ['index.BxK9_a2f.css', 'index.C-d81_Qz.css', 'index.[hash].css'],
    ['chunk-5XK2QWMA.js', 'chunk-ABCDEFGH.js', 'chunk-[hash].js'],
    ['main.12345678.js.map', 'main.87654321.js.map', 'main.[hash].js.map'],
    ['app-abcdefgh.js', 'app-BxK9_a2f.js', 'app-[hash].js'],
    ['app-qwertyui.js', 'app-z9x8c7v6.js', 'app-[hash].js'],
    ['9.0a1b2c3d4e5f6a7b8c9d.chunk.js', '9.ffa1b2c3d4e5f6a7b8c9.chunk.js', '9.[hash].chunk.js'],
    ['static/k3J-x9_Qw2LmN8pRt5VzA/m.js', 'static/Zz81hYt_p0Oq-4WsXcE7b/m.js', 'static/[hash]/m.js'],
  ])('%s becomes %s', (base, head, name) => {
    expect(namesOf(base, head)).toEqual([[name], [name]])
  })

  test.each([
    ['page-settings.js', 'page-accounts.js'],
    ['Inter-SemiBold.woff2', 'Inter-Regular.woff2'],
    ['settings.js', 'accounts.js'],
  ])('%s is not %s', (base, head) => {
    expect(namesOf(base, head)).toEqual([[base], [head]])
  })

  test.each(['base64url', 'hex'])('a thousand chunks with %s hashes all find their partner', (alphabet) => {
    const build = (salt) =>
      Array.from({ length: 1000 }, (_, n) => {
        const hash = createHash('sha256').update(`${salt}${n}`).digest(alphabet).slice(0, 8)
        return `dist/assets/${['page', 'date-fns', 'use_Cart'][n % 3]}${n}-${hash}.js`
      })
    const [base, head] = namesOf(build('a'), build('b'))
    expect([head.length, head]).toEqual([1000, base])
  })

  const base = {
    'd/app-3f9a0c1b.js': 60_000,
    'd/x-0a1b2c3d.js': 500,
    'd/x-1a1b2c3d.js': 500,
    'd/a.css': 9000,
  }
  const head = { 'd/app-77e01d2c.js': 63_600, 'd/x-2a1b2c3d.js': 1000, 'd/new.js': 10 }

  test('those of one name are one part, and each part is held to its base', async () => {
    expect(await judgeReports({ size: 'd', per: 'file' }, [base, head])).toMatchObject({
      why: 'In d/app-[hash].js: rose by 3.6 kB, from 60 kB to 63.6 kB.',
      parts: [
        { name: 'd/a.css', value: null, base: 9000 },
        { name: 'd/app-[hash].js', value: 63_600, base: 60_000 },
        { name: 'd/new.js', value: 10, base: null },
      ],
    })
  })

  const index = (hashes, ...sizes) =>
    Object.fromEntries(sizes.map((size, at) => [`d/index-${hashes[at]}0a1b2c3.js`, size * 1000]))

  test.each([
    ['one grows as the other shrinks', 'file', index('cd', 20, 80), true],
    ['one takes the place of both', 'file', index('c', 95), true],
    ['only one changes', 'file', index('ac', 10, 5), false],
    ['only the total is held', undefined, index('cd', 20, 80), false],
  ])('of two files with one name, %s', async (_, per, now, warns) => {
    const { said } = await judgeReports({ size: 'd', per }, [index('ab', 10, 90), now])
    expect(said).toMatch(warns ? /^Several files are named d\/index-\[hash\].js. They were added up/ : /^$/)
  })

  test("without the base's, a failure shows the largest and how to get more", async () => {
    const facts = await judgeReports({ size: 'd' }, [head, base], { stored: { toStore: undefined } })
    expect(facts.parts).toBeUndefined()
    expect(partsSentence(facts)).toMatch(/^Largest files: d\/app-3f9a0c1b.js \(60 kB\), d\/a.css.*add notes/)
  })

  test.each([
    [undefined, 1090, 'Rose by 80 B, from 1.01 kB to 1.09 kB, and may be at most 90 B from its best, 905 B.'],
    ['base', 1090, ''],
    ['base', 1120, 'Rose by 110 B, from 1.01 kB to 1.12 kB, and may be at most 101 B from the base.'],
  ])('tolerance-from: %s, at %i bytes', async (from, bytes, reasons) => {
    const keys = { size: 'd', tolerance: '10%', 'tolerance-from': from }
    const facts = await judgeReports(keys, [{ 'd/a': 1010 }, { 'd/a': bytes }], { stored: { best: 905 } })
    expect(facts.why).toBe(reasons)
  })
})

test('sizes have enough digits to show a change, and percentages move in points', () => {
  expect([
    formatQuantity(63_600, 'B'),
    formatQuantity(63_612, 'B', [63_600]),
    formatQuantity(1_500_001, 'B', [1_500_000]),
    formatQuantity(999, 'B'),
    signed(-0.5, '%'),
  ]).toEqual(['63.6 kB', '63.61 kB', '1.500001 MB', '999 B', '-0.5 points'])
})
