import { describe, expect, test } from 'vitest'
import { singleConfig } from '../../src/config/load.js'
import { amountSentence } from '../../src/output/amounts.js'
import { flagged, likelyRemark } from '../../src/output/wording.js'
import { judge } from '../harness/judge.js'
import { Repo, rules, source } from '../harness/repo.js'
import { complexities, COMPLEXITY, fn, judgeReports } from '../harness/reports.js'
import { scan } from '../harness/scan.js'

const FILES = { files: '*.ts', 'min-lines': 11, count: 'excess' }
const FUNCTIONS = { ast: { kind: 'function_declaration' }, 'min-lines': 11, count: 'excess' }
const sizes = (facts) =>
  (facts.shown ?? facts.new).map(({ path, baseSize = '-', size }) => `${path} ${baseSize} ${size}`)

describe('long files', () => {
  test.each([
    ['one line short', {}, source(10), 0],
    ['just long enough', {}, source(11), 1],
    ['with no last line feed', {}, source(13).trimEnd(), 3],
    ['with CRLF', {}, source(13).replaceAll('\n', '\r\n'), 3],
    ['in UTF-16', {}, Buffer.from(`\ufeff${source(13)}`, 'utf16le'), 3],
    ['with comments', {}, `// a\n\n/* b\n c */\n${source(12)}`, 6],
    ['without comments', { skip: 'comments' }, `// a\n\n/* b\n c */\n${source(11)}x() // d\n`, 2],
    ['counted once', { count: 'matches' }, source(30), 1],
    ['that is allowed', {}, `// ratchet-allow: it -- a table\n${source(30)}`, 0],
  ])('a file %s', async (_, keys, text, value) => {
    expect((await judge({ ...FILES, ...keys }, {}, { 'a.ts': text })).value).toBe(value)
  })

  test('a picture has no lines', async () => {
    const picture = Buffer.from('\x89PNG\0\x01\x02\x03\n'.repeat(30), 'latin1')
    expect(await judge({ ...FILES, files: '*' }, {}, { 'a.png': picture })).toMatchObject({
      value: 0,
      said: '',
    })
  })

  const [a, b] = [(length) => source(length, [], 'a'), (length) => source(length, [], 'b')]
  const traded = { 'a.ts': a(32), 'b.ts': b(15) }
  test.each([
    ['growth', {}, { 'a.ts': a(33) }, 'fail', 3, ['a.ts 30 33']],
    ['shrinking', { strict: true }, { 'a.ts': a(25) }, 'pass', -5, []],
    ['a rename', { strict: true, per: 'file' }, { 'a.ts': null, 'c.ts': a(30) }, 'pass', 0, []],
    ['a rename that grows', {}, { 'a.ts': null, 'c.ts': a(31) }, 'fail', 1, ['c.ts 30 31']],
    ['a trade', {}, traded, 'pass', -3, ['a.ts 30 32']],
    ['a trade, per file', { per: 'file' }, traded, 'fail', -3, ['a.ts 30 32']],
    ['a trade, strictly', { strict: true }, traded, 'fail', -3, ['a.ts 30 32']],
    ['a trade, strict on new files', { strict: 'new-files' }, traded, 'pass', -3, ['a.ts 30 32']],
    ['growth with no excess', { count: 'matches' }, { 'a.ts': a(33) }, 'pass', 0, []],
    [
      'growth paid for by an allowance',
      {},
      { 'a.ts': a(33), 'b.ts': `// ratchet-allow: it -- old\n${b(20)}` },
      'fail',
      -7,
      ['a.ts 30 33'],
    ],
  ])('%s', async (_, keys, edits, outcome, delta, found) => {
    const facts = await judge({ ...FILES, ...keys }, { 'a.ts': a(30), 'b.ts': b(20) }, edits)
    expect([facts.outcome, facts.delta, sizes(facts)]).toEqual([outcome, delta, found])
  })

  test('people read both sizes and the limit, and what grew most comes first', async () => {
    const keys = { ...FILES, 'min-lines': 1001 }
    const edits = { 'a.ts': a(1002), 'b.ts': b(4683) }
    expect(flagged(await judge(keys, { 'b.ts': b(4383) }, edits)).map(amountSentence)).toEqual([
      'b.ts grew from 4,383 to 4,683 lines; the limit is 1,000.',
      'a.ts has 1,002 lines; the limit is 1,000.',
    ])
  })
})

// The parser is only in the bundle, so the cases share one run, each with a folder and a ratchet of its own.
test('long functions', async () => {
  const [big, other] = [fn('big', 90), fn('other', 20)]
  const cases = [
    ['growth', {}, { 'a.ts': fn('big', 93) + other }, 'fail', 3, ['a.ts 90 93']],
    ['a split', {}, { 'a.ts': fn('big', 16) + fn('half', 16) + other }, 'pass', -68, ['a.ts - 16']],
    ['another order', { strict: true }, { 'a.ts': other + big }, 'pass', 0, []],
    ['a move', { strict: true, per: 'file' }, { 'a.ts': other, 'b.ts': big }, 'pass', 0, []],
    ['a move that shrinks', { strict: true }, { 'a.ts': big, 'b.ts': fn('other', 19) }, 'pass', -1, []],
    ['a move that grows', {}, { 'a.ts': big, 'b.ts': fn('other', 21) }, 'fail', 1, ['b.ts 20 21']],
    ['a new name', { strict: true }, { 'a.ts': big.replace('big()', 'parse(x)') + other }, 'pass', 0, []],
    [
      'a new name in a new file',
      { strict: true },
      { 'a.ts': big, 'b.ts': other.replace('function other()', 'export function parseAll()') },
      'pass',
      0,
      [],
    ],
    ['a trade', { strict: true }, { 'a.ts': fn('big', 50) + fn('other', 21) }, 'fail', -39, ['a.ts 20 21']],
    ['crossing the limit', {}, { 'a.ts': big + other + fn('small', 11) }, 'fail', 1, ['a.ts - 11']],
  ]
  const placed = (files, n) =>
    Object.entries(files).map(([path, text]) => [`c${n}/${path}`, text.replaceAll('Step', `Of${n}Step`)])
  const ratchets = cases.map(([name, keys], n) => [name, { ...FUNCTIONS, ...keys, include: `c${n}` }])
  const repo = Repo.create({
    ...rules(Object.fromEntries(ratchets)),
    ...Object.fromEntries(cases.flatMap((_, n) => placed({ 'a.ts': big + other }, n))),
  })
  repo.on('topic').write(Object.fromEntries(cases.flatMap(([, , edits], n) => placed(edits, n))))
  const { of } = await repo.check()
  const found = (name) => sizes(of[name]).map((text) => text.replace(/^c\d+\//, ''))
  expect(cases.map(([name]) => [name, of[name].outcome, of[name].delta, found(name)])).toEqual(
    cases.map(([name, , , ...expected]) => [name, ...expected]),
  )
})

test('excess is over the largest size that is no finding, in lines when both are limited', async () => {
  const rule = { ast: FUNCTIONS.ast, count: 'excess' }
  const inner = { ...rule, inner: '$F()', 'min-inner': 121 }
  const ratchets = { lines: { ...rule, 'min-lines': 101 }, inner, both: { ...inner, 'min-lines': 101 } }
  const { of } = await scan(ratchets, { 'a.ts': fn('a', 130) })
  expect([of.lines.value, of.inner.value, of.both.value]).toEqual([30, 8, 30])
})

describe('size-from', () => {
  const files = { 'a.js': fn('f', 5) + fn('g', 5) }
  const report = (f, g, path = 'a.js', shift = 0) =>
    complexities([path, 1 + shift, 'f', f], [path, 6 + shift, 'g', g])
  const renamed = { 'a.js': null, 'b.js': `\n${files['a.js']}` }
  test.each([
    ['growth', {}, report(25, 12), {}, 'fail', 37, ['a.js 20 25']],
    ['a trade', {}, report(15, 13), {}, 'pass', 28, ['a.js 12 13']],
    ['a trade, strictly', { strict: true }, report(15, 13), {}, 'fail', 28, ['a.js 12 13']],
    ['a rename', { strict: true, per: 'file' }, report(20, 12, 'b.js', 1), renamed, 'pass', 32, []],
    ['a message with no match', {}, report(20, 'many'), {}, 'pass', 21, []],
  ])('%s', async (_, keys, now, edits, outcome, value, found) => {
    const facts = await judgeReports({ ...COMPLEXITY, ...keys }, [report(20, 12), now], { files, edits })
    expect([facts.outcome, facts.value, sizes(facts), facts.warnings]).toEqual([outcome, value, found, []])
  })

  test('warns when no message matches', async () => {
    const keys = { ...COMPLEXITY, 'size-from': String.raw`depth (\d+)` }
    expect(await judgeReports(keys, [report(20, 12), report(20, 12)], { files })).toMatchObject({
      value: 2,
      said: expect.stringContaining('"size-from" matches no message'),
    })
  })

  test('with only a number for the base, points at the edited files', async () => {
    const facts = await judgeReports(COMPLEXITY, [report(20, 12), report(25, 12)], {
      files,
      edits: { 'a.js': files['a.js'].replace('fStep1()', 'a && b') },
      stored: { toStore: undefined },
    })
    expect([facts.outcome, facts.likely, sizes(facts)]).toEqual(['fail', true, ['a.js - 25', 'a.js - 12']])
    expect(likelyRemark(facts)).toContain('in files that this change edits')
  })
})

const LINES = { file: 'a', format: 'lcov', metric: 'changed-lines' }
test.each([
  [{ text: 'a', count: 'excess' }, /there is none/],
  [{ files: '*.ts', count: 'excess' }, /add "min-lines"/],
  [{ files: '*.ts', skip: 'comments' }, /"min-lines"/],
  [{ file: 'a', format: 'eslint', 'size-from': String.raw`of \d+` }, /"size-from".*group/],
  [{ file: 'a', format: 'eslint', 'size-from': '(a)(b)' }, /"size-from".*group/],
  [{ file: 'a', format: 'lcov', 'size-from': '(a)' }, /lists findings/],
  [{ file: 'a', format: 'lcov', per: 'rule' }, /files have no rule/],
  [{ file: 'a', format: 'lcov', metric: 'lines', 'min-lines': 3 }, /changed-lines/],
  [{ file: 'a', format: 'lcov', 'min-files': 0 }, /min-files/],
  [{ file: 'a', goal: 'decrease', include: 'src' }, /"include" needs/],
  [{ size: 'dist', 'tolerance-from': 'base' }, /tolerance/],
  [{ run: 'a', format: 'lcov', 'min-files': 2 }, /min-files/],
  [{ ...LINES, goal: 'increase' }, /set "min"/],
  [{ ...LINES, tolerance: 1 }, /set "min"/],
])('%j is refused', async (keys, words) => {
  await expect(singleConfig('it', keys, 'test')).rejects.toThrow(words)
})
