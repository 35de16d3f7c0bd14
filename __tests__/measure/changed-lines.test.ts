import { describe, expect, test } from 'vitest'
import { source } from '../harness/repo.js'
import { fn, judgeLines, lcov, spans } from '../harness/reports.js'

const text = (...lines) => `${lines.join('\n')}\n`
const CALL = text('const sum = add(', '  first,', '  second,', ')', 'show(sum)')

describe('which lines count', () => {
  // Each row: the file before and after, a mark for each of its lines, then how many count and the uncovered runs.
  test.each([
    ['added lines', 'a.ts', source(2), source(6), '001001', 4, ['4-5']],
    ['an edit', 'a.ts', source(3), source(3, [2]), '000', 1, ['2-2']],
    ['a deletion', 'a.ts', source(3), source(2), '00', 0, []],
    ['blanks and comments', 'a.ts', 'a()\n', text('a()', '', '// b', '/* c', ' d */'), '00000', 0, []],
    ['a comment after code', 'a.ts', 'a()\n', 'a() // why\n', '0', 0, []],
    ['a run over a comment', 'a.ts', '', text('a()', '// b', '', 'c()'), '0000', 2, ['1-4']],
    ['an old line between two', 'a.ts', 'b()\n', text('a()', 'b()', 'c()'), '000', 2, ['1-1', '3-3']],
    ['reindenting', 'a.ts', text('a()', 'b()'), text('if (x) {', '  a()', '  b()', '}'), '100-', 1, []],
    ['other line ends', 'a.ts', source(2), source(2).replaceAll('\n', '\r\n'), '00', 0, []],
    ['a formatter', 'a.ts', 'const sum = add(first, second);\nshow(sum);\n', CALL, '0---0', 0, []],
    ['a later line', 'a.ts', CALL, CALL.replace('second', 'third'), '0---1', 1, ['1-1']],
    ['two later lines', 'a.ts', CALL, CALL.replace(/first|second/g, 'x$&'), '1---0', 1, []],
    ['a deleted later line', 'a.ts', CALL, CALL.replace('  second,\n', ''), '0--1', 0, []],
    ['a chain', 'a.ts', text('a', '  .b()'), text('a', '  .b()', '  .c()'), '0--', 1, ['1-1']],
    ['a type', 'a.ts', 'a()\n', text('a()', 'interface B {', '  c: number', '}'), '0---', 0, []],
    ['spaces in a string', 'a.ts', "split('a b')\n", "split('ab')\n", '0', 1, ['1-1']],
    ['another order', 'a.ts', fn('a', 5) + fn('b', 6), fn('b', 6) + fn('a', 5), '0'.repeat(11), 0, []],
    ['a copy', 'a.ts', fn('a', 4), fn('a', 4) + fn('a', 4).replace('a()', 'b()'), '-00--00-', 2, ['6-7']],
    ['Python over lines', 'a.py', text('x = [', '  1,', ']'), text('x = [', '  2,', ']'), '0--', 1, ['1-1']],
    ['a docstring', 'a.py', text('def f():', '  """A"""'), text('def f():', '  """B"""'), '0-', 0, []],
    ['an ignored line', 'a.py', text('if x:', '  a()'), text('if x:', '  b()'), '0-', 0, []],
  ])('%s', async (_, path, before, after, marks, measured, runs) => {
    const facts = await judgeLines({}, { [path]: before }, { [path]: after }, lcov({ [path]: marks }))
    expect([facts.changedLines?.whole ?? 0, spans(facts.shown)]).toEqual([
      measured,
      runs.map((run) => `${path}:${run}`),
    ])
  })

  const [kept, moved] = [fn('kept', 8), fn('moved', 6)]
  test.each([
    ['a rename', { 'a.ts': null, 'b.ts': kept + moved }, 14, []],
    ['a rename to another language', { 'a.ts': null, 'b.js': kept + moved }, 14, []],
    ['a move', { 'a.ts': kept, 'b.ts': `export ${moved}` }, 6, []],
    ['a move with an edit', { 'a.ts': kept, 'b.ts': moved.replace('Step1', 'Anew') }, 6, ['b.ts:3-3']],
  ])('%s of untested code', async (_, edits, length, runs) => {
    const report = lcov({ [Object.keys(edits)[1]]: '0'.repeat(length), 'c.ts': '1' })
    const facts = await judgeLines({}, { 'a.ts': kept + moved, 'c.ts': 'c()' }, edits, report)
    expect([spans(facts.shown), facts.value]).toEqual([runs, runs.length > 0 ? 0 : null])
  })
})

test.each([
  ['lcov', lcov({ 'src/a.go': '10' })],
  [
    'cobertura',
    '<coverage><packages><package><classes><class filename="src/a.go"><lines><line number="1" hits="1"/><line number="2" hits="0"/></lines></class></classes></package></packages></coverage>',
  ],
  [
    'clover',
    '<coverage><project><file name="src/a.go"><line num="1" type="stmt" count="1"/><line num="2" type="stmt" count="0"/></file></project></coverage>',
  ],
  [
    'jacoco',
    '<report name="a"><package name="src"><sourcefile name="a.go"><line nr="1" mi="0" ci="2"/><line nr="2" mi="2" ci="0"/></sourcefile></package></report>',
  ],
  ['gocover', 'mode: set\nexample.com/m/src/a.go:1.1,1.4 1 1\nexample.com/m/src/a.go:2.1,2.4 1 0\n'],
  [
    'istanbul',
    '{"src/a.go":{"path":"src/a.go","statementMap":{"0":{"start":{"line":1}},"1":{"start":{"line":2}}},"s":{"0":1,"1":0},"f":{},"b":{}}}',
  ],
])('%s has lines', async (format, report) => {
  const facts = await judgeLines({ format }, {}, { 'src/a.go': 'a()\nb()\n' }, report)
  expect([facts.value, spans(facts.shown)]).toEqual([50, ['src/a.go:2-2']])
})

test.each([
  [{}, '11110', 'pass', 80, /^$/],
  [{}, '11100', 'fail', 60, /^$/],
  [{ min: '57%' }, '1'.repeat(57) + '0'.repeat(43), 'pass', 57, /^$/],
  [{ min: undefined }, '00000', 'pass', 0, /^$/],
  [{ 'min-lines': 6 }, '00000', 'pass', 0, /5 changed lines, fewer than the 6/],
  [{ 'min-lines': 5 }, '00000', 'fail', 0, /^$/],
  [{ exclude: 'a.ts' }, '00000', 'pass', null, /no line that the report measures/],
])('under %j, lines that ran as %s', async (keys, marks, outcome, value, said) => {
  const report = lcov({ 'a.ts': marks, 'b.ts': '1' })
  expect(await judgeLines(keys, { 'b.ts': 'b()' }, { 'a.ts': source(marks.length) }, report)).toMatchObject({
    outcome,
    value: value && expect.closeTo(value),
    base: null,
    said: expect.stringMatching(said),
  })
})

test('a source that the report lacks is named, and nothing else is', async () => {
  const named = ['lib/c.ts', 'src/b.tsx']
  const others = ['src/a.test.ts', 'test/b.ts', 'src/b.py', 'scripts/b.ts', 'vite.config.ts', 'src/gen/b.ts']
  const edits = Object.fromEntries([...named, ...others].map((path, n) => [path, source(2, [], `v${n}`)]))
  const { said } = await judgeLines(
    { exclude: 'src/gen' },
    { 'src/a.ts': 'a()' },
    { ...edits, 'src/types.ts': 'export type A = 1\n' },
    lcov({ 'src/a.ts': '1' }),
  )
  expect(/does not list them: (.*)\. Probably/.exec(said)[1].split(', ').sort()).toEqual(named)
})

test.each([
  [{}, lcov({ 'a.ts': '11111' }), /^report: .*line 4 of a.ts, which has 2 lines.*run the tests again/],
  [{}, lcov({ '/else/where.ts': '11' }), /^report: none of its paths.*where.ts.*repository's root/],
  [{}, 'SF:a.ts\nLF:2\nLH:1\nend_of_record\n', /^report: it has only totals.*lcov/],
  [{ format: 'istanbul' }, '{"total":{"lines":{"total":2,"covered":1}}}', /^report: it has only totals/],
  [{ include: 'lib' }, lcov({ 'a.ts': '11' }), /^report: .*select none of its files.*mend the globs/],
])('a report that does not fit is an error: %j %j', async (keys, report, words) => {
  await expect(judgeLines(keys, {}, { 'a.ts': source(2) }, report)).rejects.toThrow(words)
})
