import { expect, test } from 'vitest'
import { configFrom } from '../../src/config/load.js'

const load = (yaml) => configFrom({ path: 'ratchet.yml', bytes: Buffer.from(yaml) }, async () => null)
const errorsOf = (yaml) =>
  load(yaml).then(
    () => [],
    (error) => error.message.split('\n'),
  )
const one = (keys) => `ratchets:\n  a: { ${keys} }\n`

test('every mistake is reported in one run, in the order of the file', async () => {
  const yaml =
    'ratchets:\n  a:\n    patern: x\n  b:\n    pattern: "("\n    goal: down\n  c:\n    file: x\ncontxt: q\n'
  expect(await errorsOf(yaml)).toEqual([
    'ratchet.yml:3: unknown key "patern"; did you mean "pattern"?',
    'ratchet.yml:5: "pattern" is not a valid regular expression (unterminated group); mend it, or use "text" for a literal string',
    expect.stringMatching(/^ratchet.yml:6: "goal" cannot be "down"; use one of decrease, increase, none/),
    'ratchet.yml:7: "c" needs a "goal", since a number can be better either way; add decrease, increase or none',
    'ratchet.yml:9: unknown key "contxt"; did you mean "context"?',
  ])
})

test.each([
  [one('include: src'), 'does not say what to measure'],
  [one('text: a, pattern: b'), 'has both "text" and "pattern"'],
  [one('text: ""'), 'must be text that is not empty'],
  [one('text: a, tolerance: 1'), '"tolerance" does not apply to a "text" ratchet'],
  [one('size: a, unless-contains: b'), '"unless-contains" does not apply to a "size" ratchet'],
  [one('text: a, include: []'), 'is an empty list'],
  [one('text: a, within: 2'), '"within" works only with "unless"'],
  [one('text: a, max: lots'), '"max" cannot be "lots"'],
  [one('text: a, max: 5 kB'), 'is a count here'],
  [one('text: a, max: 1, min: 2'), '"min" is above "max"'],
  [one('text: a, strict: yes'), 'must be true, false or new-files'],
  [one('text: a, constructor: 1'), 'unknown key "constructor"'],
  [one('pattern: [abc]'), 'put it in single quotes'],
  [one('pattern: "\\bword"'), 'as a backspace; use single quotes'],
  [one('pattern: "\\d"'), 'use single quotes, which keep backslashes'],
  [one("pattern: 'a\\hb'"), '\\h is not supported'],
  [one('file: a, capture: x, goal: none'), '"capture" has 0 groups'],
  [one('file: a, capture: (x)(y), goal: none'), '"capture" has 2 groups'],
  [one('file: a, format: lcov, metric: branch'), 'did you mean "branches"?'],
  [one('file: a, format: json, goal: none'), 'add "path"'],
  [one('file: a, format: json, path: b'), 'needs a "goal"'],
  [one('file: a, format: lcov, rules: x'), 'needs a format that lists findings'],
  [one('file: a, format: sarif, strict: true'), 'add "store: [statuses, notes]"'],
  [one('size: a, tolerance: -1'), 'cannot be negative'],
  [one('size: a, status: false'), 'nowhere to store its value'],
  ['ratchets:\n  a: { text: x }\n  A: { text: y }', 'differ only by case'],
  ['ratchets:\n  a: { text: x }\n  a: { text: y }', 'ratchet.yml:3: not valid YAML'],
  ['ratchets:\n  a,b: { text: x }', 'cannot be a name'],
  ['ratchets:\n  a: TODO', 'must be a mapping'],
  ['ratchets:\n  - text: x', 'must be a mapping from names'],
  [
    'ratchets:\n  a:\n    text: x\n    include: *.py',
    "ratchet.yml:4: YAML reads *.py as an alias; write '*.py'",
  ],
  ['ratchets:\n\ta: 1', 'indent with spaces'],
  ['- a', 'start the file with "ratchets:"'],
  ['ratchets: &a { b: *a }', 'aliases cannot be expanded'],
])('%j is refused', async (yaml, message) => {
  expect((await errorsOf(yaml)).join('\n')).toContain(message)
})

test('a file whose lines end in carriage returns alone is read', async () => {
  expect((await load('# Rules\rratchets:\r  a: { text: x }\r')).ratchets).toHaveLength(1)
})

test('an oversized file and an alias bomb are refused', async () => {
  expect(await errorsOf(`# ${'x'.repeat(1_000_000)}`)).toEqual([expect.stringContaining('limit of 1 MB')])
  const bomb = Array.from(
    { length: 12 },
    (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : 'x')}]`,
  ).join('\n')
  expect(await errorsOf(bomb)).toEqual([expect.stringContaining('aliases cannot be expanded')])
})

test('anchors and merges work, lists take single values, and a number as text keeps its spelling', async () => {
  const config = await load(
    'store: notes\nratchets:\n  a: &a { text: 1.10, include: src }\n  404: { <<: *a, text: true }',
  )
  expect(config.store).toEqual(['notes'])
  expect(Object.fromEntries(config.ratchets.map(({ name, definition }) => [name, definition]))).toMatchObject(
    {
      a: { text: '1.10', include: 'src' },
      404: { text: 'true', include: 'src' },
    },
  )
})

test.each([
  ['size: a', 'decrease'],
  ['file: a, format: lcov', 'increase'],
  ['file: a, format: lcov, metric: uncovered', 'decrease'],
  ['file: a, format: junit', 'decrease'],
  ['file: a, format: junit, metric: tests', 'increase'],
  ['file: a, format: csv', 'decrease'],
])('the goal of { %s } is %s', async (keys, goal) => {
  expect((await load(one(keys))).ratchets[0].policy.goal).toBe(goal)
})

test.each(['gives-way', 'convention'])('"%s" is for presets alone', async (key) => {
  const bytes = Buffer.from(`ratchets: { a: { text: x, ${key}: [] } }`)
  await expect(configFrom({ path: 'ratchet.yml', bytes }, async () => null)).rejects.toThrow(
    `unknown key "${key}"`,
  )
})
