import { expect, test } from 'vitest'
import { configFrom } from '../../src/config/load.js'
import { presetNames } from '../../src/config/presets.js'
import { Repo, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const warningsOf = async (yaml) =>
  (await configFrom({ path: 'ratchet.yml', bytes: Buffer.from(yaml) }, async () => null)).warnings
const one = (keys) => `store: notes\nratchets:\n  a: { ${keys} }\n`
const LINES = 'run: x, format: lines'

test.each([
  ['per', 'pattern: x, per: rule'],
  ['per', 'each: x, per: [file, rule]'],
  ['per', `${LINES}, per: rule`],
  ['per', `${LINES}, capture: '(?<path>.+):', per: rule`],
  ['per', `${LINES}, capture: '(?<rule>.+):', per: libs/*`],
  ['per', 'size: dist, goal: none, per: file'],
  ['strict', `${LINES}, capture: x, strict: new-files`],
  ['rules', `${LINES}, rules: a`],
  ['level', `${LINES}, level: error`],
  ['capture', String.raw`${LINES}, capture: 'error: .*\n +--> (?<path>\S+)'`],
  ['capture', String.raw`${LINES}, capture: 'a\r?\nb'`],
  ['capture', String.raw`${LINES}, capture: 'a[\r\n]+b'`],
  ['capture', String.raw`${LINES}, capture: "a\n"`],
  ['pattern', "pattern: '^$'"],
  ['pattern', String.raw`pattern: '^(?=.*eval\()'`],
  ['unless', "text: a, unless: '(?<=ok)'"],
  ['count', "files: '*.js', count: lines"],
  ['count', 'require: a, count: lines'],
  ['tolerance', 'size: dist, goal: none, max: 5, tolerance: 1'],
  ['tolerance', 'run: x, format: gnu, strict: true, tolerance: 1'],
  ['tolerance', 'run: x, format: gnu, strict: true, tolerance: 1'],
  ['min', 'text: a, min: 0'],
  ['min-lines', 'file: x, format: lcov, metric: changed-lines, min-lines: 5'],
  ['severity', 'text: a, goal: none, severity: error'],
  ['decimal', "run: x, format: gnu, decimal: ','"],
])('"%s" can do nothing in { %s }', async (key, keys) => {
  expect(await warningsOf(one(keys))).toEqual([
    expect.stringContaining(`ratchet.yml:3: "${key}" can do nothing in "a"`),
  ])
})

test.each([
  'run: x, format: gnu, per: rule',
  `${LINES}, per: file, strict: new-files`,
  `${LINES}, capture: '(?P<rule>.+):', per: rule`,
  String.raw`${LINES}, capture: '[^\n]+\\n.\n?'`,
  String.raw`${LINES}, capture: 'a(?:\n|$)'`,
  String.raw`${LINES}, capture: 'a(?:$|\n)'`,
  String.raw`${LINES}, capture: "(?x) a\n b"`,
  String.raw`run: x, goal: none, capture: 'a\n(\d+)'`,
  "pattern: '^(?=a).'",
  'text: a, goal: none, per: file, severity: warning',
  'size: dist, per: file, tolerance: 1',
  'run: x, format: gnu, strict: new-files, tolerance: 1',
  'run: x, goal: increase, min: 0',
  'file: x, format: lcov, min: "0,5", decimal: ","',
])('{ %s } gets no warning', async (keys) => {
  expect(await warningsOf(one(keys))).toEqual([])
})

test('a preset gets none, unless the user adds the key', async () => {
  expect(await warningsOf(`extends: [${presetNames().join()}]`)).toEqual([])
  expect(await warningsOf('extends: python\nratchets:\n  python/bare-except:\n    per: rule')).toEqual([
    expect.stringMatching(/^ratchet.yml:4: "per"/),
  ])
})

test('the top-level exclude needs a tree ratchet', async () => {
  expect(await warningsOf(`exclude: vendor\n${one('size: dist')}`)).toEqual([
    expect.stringContaining('"exclude"'),
  ])
  expect(await warningsOf(`exclude: vendor\n${one('text: a')}`)).toEqual([])
})

test('check, validate and the action warn, and pass', async () => {
  const files = { ...rules({ a: { pattern: 'x', per: 'rule' } }), 'a.ts': '' }
  const warning = expect.stringContaining('"per" can do nothing')
  const repo = Repo.create(files)
  expect((await repo.check()).json).toMatchObject({ outcome: 'pass', warnings: [warning] })
  expect(await repo.cli(['validate'])).toMatchObject({ code: 0, stderr: warning })
  const world = await World.create(files)
  world.publish()
  expect((await world.review(world.propose({ 'b.ts': '' }))).json).toMatchObject({
    outcome: 'pass',
    warnings: [warning],
  })
})
