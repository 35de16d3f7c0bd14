import { describe, expect, test } from 'vitest'
import { spansOf } from '../../src/measure/tree/finders/pattern.js'
import { compileExpression } from '../../src/support/expression.js'
import { globTest } from '../../src/support/globs.js'
import { convert, difference, formatQuantity, parseQuantity } from '../../src/support/quantity.js'

describe('numbers', () => {
  test.each([
    ['1,234', 1234, ''],
    ['1,234.5', 1234.5, ''],
    ['1.234,5', 1234.5, ''],
    ['1.234.567', 1234567, ''],
    ['1 234 567', 1234567, ''],
    ['12,34,567', 1234567, ''],
    ['1.234', 1.234, ''],
    ['0,123', 0.123, ''],
    ['1,23', 1.23, ''],
    ['85,5\u00a0%', 85.5, '%'],
    ['-3', -3, ''],
    ['-0', 0, ''],
    ['.5s', 0.5, 's'],
    ['1.2e3', 1200, ''],
    [' 5 MB\n', 5, 'MB'],
    ['12 errors', 12, 'errors'],
  ])('%j is %d %s', (text, value, unit) => {
    expect(parseQuantity(text)).toEqual({ value, unit })
  })

  test.each(['', 'NaN', '1.2.3', '1 2', '1,2,3', '1e999', '0x10', '5 of 6'])('%j is no number', (text) => {
    expect(parseQuantity(text)).toBeNull()
  })

  test('the decimal mark can be stated', () => {
    expect([parseQuantity('1,234', ',').value, parseQuantity('1.234', ',').value]).toEqual([1.234, 1234])
  })

  test('sizes and durations convert, and nothing else does', () => {
    const to = (text, unit) => convert(parseQuantity(text), unit)
    expect([to('1.1 MB', 'kB'), to('2 KiB', 'B'), to('90 s', 'min'), to('1 s', 'B'), to('1 %', '')]).toEqual([
      1100,
      2048,
      1.5,
      null,
      null,
    ])
  })

  test('differences have no binary noise, and print with enough digits to be seen', () => {
    expect([difference(80.1, 80), difference(80.001, 80.004), difference(0.1 + 0.2, 0.3) > 0]).toEqual([
      0.1,
      -0.003,
      true,
    ])
    expect([
      formatQuantity(80.001, '%', [80.004]),
      formatQuantity(-0.003, ''),
      formatQuantity(79.38205, 'kB'),
    ]).toEqual(['80.001%', '-0.003', '79.38 kB'])
  })
})

test.each([
  ['*.py', ['a.py', 'x/y/.a.py', 'x/line\nbreak.py'], ['a.pyc', 'a.py/readme']],
  ['src/*.ts', ['src/a.ts'], ['x/src/a.ts', 'src/x/a.ts']],
  ['./src/**/*.{ts,tsx}', ['src/a.ts', 'src/.x/a.tsx'], ['lib/a.ts']],
  ['vendor', ['vendor/a', 'x/vendor/y/a'], ['vendors/a']],
  ['vendor/', ['vendor/y/a'], ['x/vendor/a']],
  ['/Makefile', ['Makefile'], ['x/Makefile']],
  ['libs/*', ['libs/a/b.ts'], ['libs.ts']],
  ['app/(shop)/[id]', ['app/(shop)/[id]/page.tsx'], ['app/shop/[id]/page.tsx']],
  [['src', '!*.test.ts'], ['src/a.ts'], ['src/a.test.ts', 'a.ts']],
  ['.', ['a', 'b/c'], []],
])('the glob %j selects %j and not %j', (globs, yes, no) => {
  expect([...yes, ...no].filter(globTest([globs].flat()))).toEqual(yes)
})

test.each([
  ['^a$', 'a\nba\na', ['a', 'a']],
  ['(?i)todo', 'ToDo', ['ToDo']],
  ['(?s)a.b', 'a\nb', ['a\nb']],
  ['(?im)^A', 'b\na', ['a']],
  ['(?x) a \\  b  # comment', 'a b', ['a b']],
  ['(?P<q>["\'])x(?P=q)', '"x" "x\'', ['"x"']],
  ['\\Aa', 'a\na', ['a']],
  ['a\\z', 'a\na', ['a']],
  ['[^\\n]\\Z', 'a\n', []],
  ['[[:alpha:]_]+[^[:digit:][:space:]]', 'a_b! c1', ['a_b!']],
  ['\\"a\\-\\#\\p{L}{', '"a-#é{', ['"a-#é{']],
  ['\\p{Greek}\\pL\\x{1F600}', 'αb😀', ['αb😀']],
  ['[]a]+', 'a]', ['a]']],
  ['[^]]+', 'a]', ['a']],
  ['a[^]b', 'a\nb', ['a\nb']],
  ['a[^]*?b[cd]', 'a\nbc', ['a\nbc']],
  ['ba{,2}', 'baaa', ['baa']],
  ['\\Qa.b\\E', 'axb a.b', ['a.b']],
  ['\\\\A', '\\A', ['\\A']],
  ['x*', 'axxb', ['xx']],
])('the expression %j in %j finds %j', (pattern, text, found) => {
  expect(spansOf(compileExpression(pattern), text).map(({ start, end }) => text.slice(start, end))).toEqual(
    found,
  )
})
