import { describe, expect, test } from 'vitest'
import { isRunnable } from '../../src/measure/build/runnable.js'
import { laptop } from '../harness/measured-project.js'
import { rules, source } from '../harness/repo.js'
import { judgeReports, lcov } from '../harness/reports.js'

const files = { 'a.ts': source(4, [], 'a'), 'old.ts': source(10, [], 'old') }
const ONLY_SUMS = { toStore: undefined }
const BASES = [
  ['a note', {}],
  ['a status', ONLY_SUMS],
]

describe.each(BASES)('an old file enters the report, and the base is in %s', (_, stored) => {
  const judge = (now, edits = {}, keys = {}) =>
    judgeReports({ format: 'lcov', ...keys }, [lcov({ 'a.ts': '1111' }), lcov({ 'a.ts': '1111', ...now })], {
      files,
      edits,
      stored,
    })
  const first = { 'old.ts': '1100000000' }

  test('the true value is kept, and becomes the best', async () => {
    expect(await judge(first, { 'old.test.ts': 'test()' }, { tolerance: 1 })).toMatchObject({
      outcome: 'pass',
      delta: 0,
      value: expect.closeTo(42.86),
      best: expect.closeTo(42.86),
      said: expect.stringMatching(/old.ts entered the report|old file gets its first test/),
    })
  })

  test.each([
    ['it gains a comment', first, { 'old.ts': files['old.ts'].replace('\n', ' // why\n') }, 'pass'],
    ['it is renamed', { 'b.ts': first['old.ts'] }, { 'old.ts': null, 'b.ts': files['old.ts'] }, 'pass'],
    ['its tested line is mended', first, { 'old.ts': source(10, [2], 'old') }, 'pass'],
    ['a tested file is added', { ...first, 'new.ts': '11' }, { 'new.ts': source(2) }, 'pass'],
    ['it gains an untested line', { 'old.ts': '11000000000' }, { 'old.ts': source(11, [], 'old') }, 'fail'],
    ['a half tested file is added', { ...first, 'new.ts': '1100' }, { 'new.ts': source(4) }, 'fail'],
    ['it is a new file', { 'new.ts': first['old.ts'] }, { 'new.ts': source(10) }, 'fail'],
    ['it is no file of the repository', { 'gen/x.ts': first['old.ts'] }, {}, 'fail'],
    [
      'it is well tested, beside untested code',
      { 'old.ts': '1111111111', 'new.ts': '0' },
      { 'new.ts': 'f()' },
      'fail',
    ],
    ['other tests are lost', { ...first, 'a.ts': '1000' }, {}, 'fail'],
  ])('%s', async (_, now, edits, outcome) => {
    expect((await judge(now, edits)).outcome).toBe(outcome)
  })
})

describe('with the base in a note', () => {
  const judge = (keys, reports, options) =>
    judgeReports({ format: 'lcov', ...keys }, reports, { files, ...options })

  test.each([{ metric: 'uncovered' }, { per: 'file' }, { per: '*' }, { min: '80%' }])(
    'a first test passes under %j',
    async (keys) => {
      const facts = await judge(keys, [
        lcov({ 'a.ts': '1111' }),
        lcov({ 'a.ts': '1111', 'old.ts': '1100000000' }),
      ])
      expect([facts.delta, facts.breaches.filter(({ blocks }) => blocks)]).toEqual([0, []])
    },
  )

  test('a file that enters does not pay for a lost test', async () => {
    const reports = [lcov({ 'a.ts': '1100' }), lcov({ 'a.ts': '1000', 'old.ts': '1111111111' })]
    expect((await judge({}, reports)).outcome).toBe('fail')
  })

  test('an old file that gains its first branches has not entered', async () => {
    const branches = (path, ...taken) =>
      `SF:${path}\nDA:1,1\n${taken.map((count, at) => `BRDA:1,0,${at},${count}\n`).join('')}end_of_record\n`
    const reports = [branches('old.ts'), branches('old.ts', 1, 0)].map((old) => branches('a.ts', 1, 1) + old)
    const edits = { 'old.ts': source(10, [1], 'old') }
    expect((await judge({ metric: 'branches' }, reports, { edits })).why).toMatch(/^Fell by 25 points/)
    const entering = [branches('a.ts', 1, 1), reports[1]]
    expect((await judge({ metric: 'branches' }, entering)).outcome).toBe('pass')
  })

  test('code that moves into a file of types counts there', async () => {
    const reports = [
      lcov({ 'a.ts': '11', 'old.ts': '0'.repeat(10) }),
      lcov({ 'a.ts': '11', 't.ts': '-0000000000' }),
    ]
    const facts = await judge({}, reports, {
      files: { ...files, 't.ts': 'type T = 1\n' },
      edits: { 'old.ts': '', 't.ts': `type T = 1\n${files['old.ts']}` },
    })
    expect([facts.delta, facts.said]).toEqual([0, ''])
  })
})

test('a first test passes against a measured base', async () => {
  const ratchet = { run: 'cat report.txt', format: 'lcov', 'on-missing-base': 'measure' }
  const { check } = laptop(
    { ...files, ...rules({ it: ratchet }), 'report.txt': lcov({ 'a.ts': '1111' }) },
    { 'report.txt': lcov({ 'a.ts': '1111', 'old.ts': '1100000000' }) },
  )
  expect((await check()).of.it).toMatchObject({
    outcome: 'pass',
    delta: 0,
    notes: [expect.stringContaining('old.ts entered')],
  })
})

describe.each(BASES)('a file leaves the report, and the base is in %s', (_, stored) => {
  const header = `/*\n${' * All rights reserved, and then some.\n'.repeat(40)} */\n`
  const judge = (text, listed = {}) =>
    judgeReports(
      { format: 'lcov' },
      [lcov({ 'a.ts': '1111', 'b.ts': '0000' }), lcov({ 'a.ts': '1111', ...listed })],
      {
        files: { ...files, 'b.ts': header + source(4) },
        edits: { 'b.ts': text },
        stored,
      },
    )

  test.each([
    ['its header', `/* istanbul ignore file */\n${source(4)}`, {}],
    ['its header, and is listed as empty', `/* c8 ignore start */\n${source(4)}`, { 'b.ts': '' }],
    ['most of its code', `/* istanbul ignore file */\n${source(1)}`, {}],
  ])('it is ignored and loses %s', async (_, text, listed) => {
    expect((await judge(text, listed)).said).toMatch(/^b.ts (may have )?left the count/)
  })

  test('its code is deleted and its header stays', async () => {
    expect(await judge(`${header}export type B = 1\n`)).toMatchObject({ delta: 50, said: '' })
  })
})

test.each([
  [
    'a.ts',
    "/** A new class. */\nimport type { B } from './new'\nexport interface A {\n  f(): void\n}",
    false,
  ],
  ['a.ts', "export { default } from './b'\ndeclare const c: 1", false],
  ['a.tsx', 'export default () => <p />', true],
  ['a.js', 'module.exports = () => 1', true],
  ['a.py', '"""Moved."""\n# See b.\n', false],
  ['a.py', 'import b\n', true],
  ['a.go', 'package a\n\ntype F func(a int) error\n\nvar E = errors.New("e")\n', false],
  ['a.go', 'package a\n\nfunc F(\n\ta int,\n) {\n}\n', true],
  ['a.rs', 'pub(crate) trait A {\n    fn f();\n}\n', false],
  ['a.rs', 'fn f() -> u8 { 1 }\n', true],
  ['a.h', 'struct a { int b; };\nint f(void);\n', false],
  ['a.c', 'void f(void)\n{\n  g();\n}\n', true],
  ['A.cs', 'interface A {\n  void F();\n}\n', false],
  ['A.kt', 'fun f() = 1\n', true],
])('whether %s has code to measure: %j', (path, text, runs) => {
  expect(isRunnable(path, text)).toBe(runs)
})
