import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { unmeasuredSpans } from '../../../src/measure/build/formats/simplecov-marks.js'
import { read, refusalOf, valueOf } from '../../harness/read-report.js'
import { Repo, rules } from '../../harness/repo.js'
import { spans } from '../../harness/reports.js'
import { SIMPLECOV_JSON, SIMPLECOV_RESULTS } from '../../harness/sample-reports.js'

const TWO_SUITES = readFileSync(
  new URL('../../harness/tool-outputs/simplecov-two-suites.json', import.meta.url),
  'utf8',
)
const MARKED = `${'\n'.repeat(13)}  # :nocov:\n  def debug(loud)\n    puts 'cart' if loud\n  end\n  # :nocov:\nend\n`
const sources = {
  locate: (path) => path.replace('/ci/shop/', ''),
  textOf: (path) => (path === 'lib/cart.rb' ? MARKED : ''),
}
const results = (coverage) => JSON.stringify({ RSpec: { coverage, timestamp: 1 } })
const apart = Object.entries(JSON.parse(TWO_SUITES)).map((suite) =>
  JSON.stringify(Object.fromEntries([suite])),
)

// SimpleCov 0.22 wrote the report, and gave these counts itself.
test.each([
  ['two suites', TWO_SUITES, [10, 17], [3, 6]],
  ['a file for each', apart, [10, 17], [3, 6]],
  ['in the other order', apart.toReversed(), [10, 17], [3, 6]],
  ['one that loads less', apart[0], [5, 24], [1, 4]],
])('a result set counts as in SimpleCov: %s', async (_, input, lines, branches) => {
  for (const [metric, [covered, total]] of Object.entries({ lines, branches }))
    expect(await read('simplecov', input, { metric, ...sources })).toMatchObject({
      coverage: { covered, total },
    })
})

test.each([
  [3600, 100, 0],
  [86_400, 50, 1],
])('a suite that is %i s older than the last gives %i %%', async (age, value, warned) => {
  const suite = (lines, timestamp) => ({ coverage: { 'a.rb': lines }, timestamp })
  const { quantity, warnings = [] } = await read(
    'simplecov',
    JSON.stringify({ old: suite([1, 1], 0), last: suite([1, 0], age) }),
  )
  expect([quantity.value, warnings.length]).toEqual([value, warned])
})

test('the old result set, and the list of simplecov-json, are read', async () => {
  const lines = [1, null, 0, 2, 1]
  expect(await valueOf('simplecov', results({ 'a.rb': lines }))).toBe(75)
  for (const coverage of [lines, { lines }])
    expect(
      await valueOf('simplecov', JSON.stringify({ timestamp: 1, files: [{ filename: 'a.rb', coverage }] })),
    ).toBe(75)
})

test.each([
  ['lines', 75],
  ['branches', 25],
  ['functions', 50],
])('both files of one run count their %s once', async (metric, value) => {
  const { coverage, quantity } = await read('simplecov', [SIMPLECOV_RESULTS, SIMPLECOV_JSON], { metric })
  expect([quantity.value, coverage.total]).toEqual([value, metric === 'functions' ? 2 : 4])
})

test.each([
  ['{}', 'lines', 'is not SimpleCov'],
  ['{"result":{"line":92.7}}', 'lines', 'is not SimpleCov'],
  ['{"meta":{"version":"7.6"},"files":{"a.py":{}}}', 'lines', 'is not SimpleCov'],
  [results({ 'a.rb': 5 }), 'lines', '"a.rb" holds no coverage'],
  [results({ 'a.rb': [1, 'x'] }), 'lines', '"x" stands where a count belongs'],
  [results({}), 'lines', 'no lines are recorded'],
  [results({ 'a.rb': [1] }), 'branches', 'no branches are recorded'],
])('%s is refused under %s', async (text, metric, cause) => {
  expect(await refusalOf('simplecov', text, { metric })).toContain(cause)
})

test.each([
  ['a\n# :nocov:\nb\n  #:nocov:\nc\n# :nocov:\nd', '2-4 6-Infinity'],
  ['a # :nocov:\nb', ''],
  ['# simplecov:disable\na\n# simplecov:disable\n# simplecov:enable\nb', '1-4'],
  ['a\nb # simplecov:disable line, method -- legacy\nc', '2-2'],
  ['# simplecov:disable branch\na', ''],
  ['# simplecov:disable\n# simplecov:enable branch\na\n# simplecov:enable line\nb', '1-4'],
])('%j leaves out the lines %j', (text, expected) => {
  expect(
    unmeasuredSpans(text, 'lines')
      .map((span) => span.join('-'))
      .join(' '),
  ).toBe(expected)
})

test('changed lines leave out marked code, and a committed report is read with its own sources', async () => {
  const report = (lines) => ({ 'coverage/.resultset.json': results({ '/ci/shop/lib/a.rb': { lines } }) })
  const keys = { file: 'coverage/.resultset.json', format: 'simplecov' }
  const old = 'one\n# :nocov:\ndebug\n# :nocov:\n'
  const repo = Repo.create({
    ...rules({
      all: { ...keys, 'on-missing-base': 'measure' },
      changed: { ...keys, metric: 'changed-lines' },
    }),
    'lib/a.rb': old,
    ...report([1, null, 0, null]),
  })
  repo.on('topic').commit({
    'lib/a.rb': `two\nthree\n${old.replace('debug', 'trace')}`,
    ...report([1, 0, 1, null, 0, null]),
  })
  const { all, changed } = (await repo.check(['--all'])).of
  expect([all.base, all.value]).toEqual([100, (2 / 3) * 100])
  expect([changed.value, spans(changed.new)]).toEqual([50, ['lib/a.rb:2-2']])
})
