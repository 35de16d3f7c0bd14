import fc from 'fast-check'
import { expect, test } from 'vitest'
import { matchingLines, withinLines } from '../../src/cli/import/line-by-line.js'
import { spansOf } from '../../src/measure/tree/finders/pattern.js'
import { compileExpression } from '../../src/support/expression.js'

const atom = fc.constantFrom(
  'a',
  'b',
  ' ',
  '.',
  '\\s',
  '\\S',
  '\\W',
  '\\n',
  '[^a]',
  '[^-b]',
  '[\\sa]',
  '(a|\\s)',
  '(?:b\\s)',
)
const piece = fc.oneof(
  {
    weight: 3,
    arbitrary: fc
      .tuple(atom, fc.constantFrom('', '', '*', '+', '?', '{2}', '+?'))
      .map((parts) => parts.join('')),
  },
  fc.constantFrom('^', '$', '\\A', '\\Z', '\\b', '(?!\\s)', '(?=\\s*b)', '(?<!\\s)', '(?<=a\\s)b', '|'),
)
const pattern = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''))
const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '-', '\n'), maxLength: 12 })
const RUNS = { numRuns: 5000, seed: 1 }

const found = (source, content) => spansOf(compileExpression(source), content)

test('a rewritten expression finds in a file the matches that the original finds in its bare lines', () => {
  const agrees = (source, content) => {
    const expected = content.split('\n').flatMap((line) => found(source, line))
    expect(found(withinLines(source, 'rule'), content)).toHaveLength(expected.length)
  }
  fc.assert(fc.property(pattern, text, agrees), RUNS)
})

test('a rewritten expression marks the lines that the original matches together with their line breaks', () => {
  const agrees = (source, content) => {
    // As Python reads them with no flags.
    const alone = new RegExp(
      source.replaceAll('$', '(?=\\n?$)').replaceAll('\\Z', '$').replaceAll('\\A', '^'),
    )
    const lines = content.match(/.*\n|.+/g) ?? []
    const expected = lines.flatMap((line, index) => (alone.test(line) ? index : []))
    const marked = found(matchingLines(source, 'rule'), content).map(
      ({ start }) => content.slice(0, start).split('\n').length - 1,
    )
    expect([...new Set(marked)]).toEqual(expected)
  }
  fc.assert(fc.property(pattern, text, agrees), RUNS)
})

test.each([
  ['except\\s*:\\s*$', 'except[^\\S\\n]*:[^\\S\\n]*$'],
  ['(?i)\\btodo\\b', '(?i)\\btodo\\b'],
  ['[^\\n]\\Z', '[^\\n]\\z'],
])('%s stays readable', (source, rewritten) => {
  expect(matchingLines(source, 'rule')).toBe(rewritten)
})

test.each(['(?<=a\\s)', '(a)\\1\\s', '(?i:a'])('%s has no faithful rewrite, and is refused', (source) => {
  expect(() => matchingLines(source, 'rule')).toThrow(/^rule: .*rewrite it by hand/)
})
