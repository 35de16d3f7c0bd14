import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { decode } from '../../../src/support/source/decode.js'
import { findingsOf, linesOf, refusalOf, valueOf } from '../../harness/read-report.js'
import { Repo, rules } from '../../harness/repo.js'
import { TRX } from '../../harness/sample-reports.js'

const bytesOf = (name) => readFileSync(new URL(`../../harness/tool-outputs/${name}`, import.meta.url))
const go = (name) => decode(bytesOf(`gotest-${name}.jsonl`))
const trx = (name) => decode(bytesOf(`trx-${name}.trx`))
const METRICS = ['tests', 'skipped', 'failures', 'errors']
const counts = (format, input) => Promise.all(METRICS.map((metric) => valueOf(format, input, { metric })))

async function expectStopped(format, input, sign) {
  for (const metric of ['tests', 'skipped', 'failures'])
    expect(await refusalOf(format, input, { metric })).toMatch(new RegExp(`stopped early.*${sign}`))
  expect(await linesOf(format, input, { metric: 'errors' })).toEqual([expect.stringMatching(sign)])
}

describe('gotest', () => {
  const cart = go('cart')

  test.each([
    ['subtests, a cached package and one with no tests', cart, [7, 1, 2, 0]],
    ['tests that ran twice', cart + cart, [7, 1, 2, 0]],
    ['a failure that passes the second time', cart + cart.replaceAll('"fail"', '"pass"'), [7, 1, 2, 0]],
    ['several files', [cart, go('noisy')], [12, 1, 4, 0]],
    [
      'plain lines amid the events',
      `go: downloading a v1.0.0\n${cart.replace('\n', '\n# a\nld: warning\n')}`,
      [7, 1, 2, 0],
    ],
    ['tests that print "panic:"', go('noisy'), [5, 0, 2, 0]],
    ['benchmarks, which have no result', go('bench'), [2, 0, 0, 0]],
    ['a TestMain that fails after the tests', go('leak'), [1, 0, 0, 1]],
  ])('%s', async (_, input, expected) => {
    expect(await counts('gotest', input)).toEqual(expected)
  })

  test('names each test, with the place and the words that it logged last', async () => {
    expect(await linesOf('gotest', cart, { metric: 'failures' })).toEqual([
      '-:-:- error - example.com/shop/cart > TestTotal',
      'example.com/shop/cart/cart_test.go:8:- error - example.com/shop/cart > TestTotal/two_items: got 3, want 4',
    ])
    expect((await findingsOf('gotest', cart, { metric: 'tests' })).filter(({ path }) => path)).toEqual([])
  })

  test.each([
    ['shop/broken: .build failed', go('unbuilt')],
    ['shop/old: .build failed', '# shop/old\nold/a.go:1:1: undefined: x\nFAIL\tshop/old [build failed]\n'],
    ['shop/panics: TestB: panic: boom', go('panic')],
    ['shop/slow: TestB: panic: test timed out', go('timeout')],
    ['shop/exits: it exited early', go('exit')],
  ])('only errors are known after %s', async (sign, text) => {
    await expectStopped('gotest', text + cart, sign)
  })

  test('a stream that ends inside a package or a build is cut short', async () => {
    for (const text of [go('noisy'), go('unbuilt')]) {
      const lines = text.trimEnd().split('\n')
      for (let kept = 1; kept < lines.length; kept++)
        expect(await refusalOf('gotest', cart + lines.slice(0, kept).join('\n'))).toContain('cut short')
    }
  })
})

describe('trx', () => {
  const withErrors = (...texts) =>
    TRX.replace(
      '</ResultSummary>',
      `<RunInfos>${texts.map((text) => `<RunInfo outcome="Error"><Text>${text}</Text></RunInfo>`).join('')}</RunInfos>$&`,
    )

  test('counts the results and their rows, where the counters say 6 tests, none skipped and 3 failed', async () => {
    expect(await counts('trx', trx('cart'))).toEqual([5, 1, 2, 0])
    expect(await counts('trx', [trx('cart'), TRX])).toEqual([6, 1, 2, 0])
    expect(await linesOf('trx', trx('cart'), { metric: 'failures' })).toEqual([
      '/ci/shop/a.cs:5:- error - Shop.CartTests > Totals: Expected 4 Actual 3',
      '-:-:- error - Shop.TaxTests > Rounds (2)',
    ])
  })

  test.each([
    ['"Adds"', '"Shop.Cart.Adds"'],
    ['"Shop.Cart"', '"Shop.Cart, Shop, Version=1.2.0.0"'],
  ])('a test has one name, also where %s is spelt %s', async (from, to) => {
    expect(await findingsOf('trx', TRX.replace(from, to), { metric: 'tests' })).toMatchObject([
      { key: 'Shop.Cart > Adds' },
    ])
  })

  test.each([
    ['outcome="Inconclusive"', [1, 1, 0, 0]],
    ['outcome="Timeout"', [1, 0, 1, 0]],
    ['outcome="NotRunnable"', [1, 0, 0, 1]],
    ['', [1, 0, 0, 1]],
  ])('a result with %j', async (outcome, expected) => {
    expect(await counts('trx', TRX.replace('outcome="Passed"', outcome))).toEqual(expected)
  })

  test.each([
    ['Test host process crashed', trx('crash')],
    ['abgebrochen', withErrors('Der aktive Testlauf wurde abgebrochen.')],
    ['aborted', TRX.replace('Completed', 'Aborted')],
  ])('only errors are known after "%s"', async (sign, text) => {
    await expectStopped('trx', text, sign)
  })

  test.each([
    [['[xUnit.net 00:00:00.39]     Shop.Cart.Aborts [FAIL]'], 0],
    [["Exit code indicates failure: '2'."], 0],
    [['TearDown failed for test fixture Shop.Cart', 'System.Exception : no database'], 1],
    [['[xUnit.net 00:00:00.39]     [Test Class Cleanup Failure (Shop.Cart)] System.Exception'], 1],
  ])('the run is whole after %j', async (texts, errors) => {
    expect(await counts('trx', withErrors(...texts))).toEqual([1, 0, 0, errors])
  })
})

test.each([
  ['trx', 'trx-cart.trx', 'Rounds (2)', 'Rounds (3)', 'Shop.TaxTests > Rounds (3)'],
  ['gotest', 'gotest-cart.jsonl', 'two_items', 'six', 'example.com/shop/cart > TestTotal/six'],
])('%s: one failure in place of another is new', async (format, name, from, to, key) => {
  const text = bytesOf(name).toString()
  const repo = Repo.create({
    ...rules({ it: { file: name, format, metric: 'failures', strict: true } }),
    [name]: text,
  })
  repo.on('topic').commit({ [name]: text.replaceAll(from, to) })
  const result = await repo.check(['--all'])
  expect([result.code, result.of.it.value, result.of.it.new.map((each) => each.key)]).toEqual([1, 2, [key]])
})
