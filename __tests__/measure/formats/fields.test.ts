import { expect, test } from 'vitest'
import { configFrom } from '../../../src/config/load.js'
import { Builds } from '../../../src/measure/build/index.js'
import { FolderTree } from '../../../src/repo/git/tree.js'
import { Repo, rules } from '../../harness/repo.js'

/** The findings or rows that a ratchet reads in a report, or the error. */
async function read(keys, report) {
  const { dir } = new Repo().write({ report: typeof report === 'string' ? report : JSON.stringify(report) })
  try {
    const bytes = Buffer.from(rules({ it: { file: 'report', ...keys } })['ratchet.yml'])
    const { ratchets } = await configFrom({ path: 'ratchet.yml', bytes }, async () => null)
    const all = await new Builds({ head: new FolderTree(dir), env: {} }).measure(ratchets[0])
    return all.flatMap(({ kind, amounts, name, value, unit }) =>
      kind === 'findings' ? amounts : { name, value, unit },
    )
  } catch (error) {
    return error.message
  }
}

const json = (path, fields, more) => ({ format: 'json', path, fields, ...more })
const NESTED = {
  files: { 'a.js': { kind: 'js', hits: [{ id: 1, at: { line: 3 }, 'x.y': 'z', tags: ['t'] }] } },
}
const HITS = '$.files.*.hits[*]'

test.each([
  [
    json(HITS, { key: ['^^~', 'id'], path: '^^~', line: 'at.line', rule: '^^.kind' }),
    NESTED,
    [{ key: 'a.js 1', path: 'a.js', line: 3, rule: 'js' }],
  ],
  [
    json(HITS, { key: 'x.y', message: 'tags.0', rule: '^~' }),
    NESTED,
    [{ key: 'z', text: 't', rule: 'hits' }],
  ],
  [json('$..hits[*]', { key: null }), NESTED, [{ key: '0' }]],
  [json('$[*]', { key: '.' }), ['a', 'b'], [{ key: 'a', text: 'a' }, { key: 'b' }]],
  [
    json('$[*]', { key: 'id', message: 'id', value: 'n' }),
    [{ id: 'a', n: '7' }],
    [{ key: 'a', size: 7, weight: 7 }],
  ],
  [
    json('$[*]', { key: 'id', level: 'is' }, { level: 'warning' }),
    [
      { id: 'a', is: 'WARN' },
      { id: 'b', is: 'high' },
    ],
    [{ key: 'a' }],
  ],
  [
    json('$[*]', { key: 'id', line: 'line' }),
    [{ id: 'a' }, { id: 'b', line: 2 }],
    [{ line: null }, { line: 2 }],
  ],
  [json('$[?@.bad]', { key: 'id' }), '{"id":"a","bad":1}\n{"id":"b"}\n', [{ key: 'a' }]],
  [json('$[*]', { key: 'id' }), '> tool\n{"id":"a"}\n', [{ key: 'a' }]],
  [json('$[*]', { key: 'id' }), '', []],
  [json('$[*]', { key: '@id' }), [{ id: 'a', '@id': 'b' }], [{ key: 'b' }]],
  [
    json('$[*]', { message: '~', value: '.' }),
    ['900 kB', '1.5 MB'],
    [{ size: 900_000 }, { size: 1_500_000 }],
  ],
  [
    json('$.*', { key: '~', value: '.' }),
    { a: 1, A: 2 },
    [{ name: 'it/a' }, { name: expect.stringMatching(/^it\/A~\w+$/) }],
  ],
  [json('$.Issues[*]', { key: 'id' }), { Issues: null }, []],
  [
    json('$.*', { key: null, value: '.' }),
    { a: 1, b: '2 ms' },
    [
      { name: 'it/a', value: 1 },
      { name: 'it/b', value: 2, unit: 'ms' },
    ],
  ],
  [
    { capture: '(?<key>\\w+)=(?<value>\\d+)', pick: 'each' },
    'a=1 b=2',
    [
      { name: 'it/a', value: 1 },
      { name: 'it/b', value: 2 },
    ],
  ],
  [{ capture: '(?<key>\\w+)=(?<value>\\d+)', goal: 'none' }, 'a=1 b=2', [{ name: 'it', value: 1 }]],
  [{ format: 'lines', capture: '^(?<key>\\w+) ' }, 'a is bad', [{ key: 'a', text: 'a is bad' }]],
  [{ format: 'lines', 'size-from': '(?<value>\\d+) > (?<limit>\\d+)' }, 'is 25 > 10', [{ size: 25 }]],
  [
    { format: 'lines', 'size-from': '(?<value>\\d+) > (?<limit>\\d+)', count: 'excess' },
    'is 25 > 10',
    [{ size: 15 }],
  ],
])('%j reads %j', async (keys, report, amounts) => {
  expect(await read(keys, report)).toMatchObject(amounts)
})

test.each([
  [json('$.a[', { key: 'id' }), {}, /^ratchet\.yml:5: .*must be a JSONPath/],
  [json('a.b', { key: 'id' }), {}, /^ratchet\.yml:5: .*must be a JSONPath/],
  [json('$[*]', { name: 'id' }), [], /"fields" must be a mapping from key, path/],
  [
    json('$[*]', { key: 'id' }, { rules: 'a' }),
    [],
    /"rules" needs each finding's rule; add "rule" to "fields"/,
  ],
  [{ format: 'sarif', fields: { key: 'id' } }, {}, /"fields" works only with "format: json"/],
  [{ capture: '(\\d+)', pick: 'each' }, '1', /needs a name and a number/],
  [{ format: 'lines', 'size-from': '(\\d+)', count: 'excess' }, '1', /\(\?<limit>…\)/],
  [
    json('$.vulnerabilities.*', { key: 'id' }),
    { error: { code: 1 } },
    /^report: .*another document.*"vulnerabilities".*an object with "error"/,
  ],
  [json('$.items[*]', { key: 'id' }), { items: 'none' }, /expects its items there is "none"/],
  [json('$[*]', { key: 'id' }), '{\n  "error": 1\n}', /an object with "error", and no list/],
  [json('$[*]', { key: 'id' }), 'Could not connect\n', /a line is "Could not connect"/],
  [json('$[*]', { key: 'id' }), '{"id":1}\n{"id":', /cut short/],
  [json('$.a[*]', { key: 'id' }), '', /the report is empty/],
  [
    json('$[*]', { key: 'id', rule: 'sevrity' }),
    [{ id: 1, severity: 2 }],
    /no item has "sevrity" for its "rule".*"id, severity"/,
  ],
  [
    json('$[*]', { line: 'at' }),
    [{ at: { line: 1 } }],
    /no item has "at" for its "line" \(it is an object with "line"/,
  ],
  [
    json('$[*]', { key: 'id', value: 'n' }),
    [
      { id: 'a', n: 1 },
      { id: 'b', n: 'n/a' },
    ],
    /"value" of "b" is "n\/a", not a number/,
  ],
  [json('$[*]', { key: 'id', value: 'n' }), [{ id: 'a', m: 1 }], /no item has "n" for its "value".*"id, m"/],
  [json('$[*]', { key: 'id', value: 'n' }), [{ id: 'a' }, { id: 'b', n: 1 }], /"value" of "a" is missing/],
  [
    json('$[*]', { key: 'id', value: 'n' }),
    [
      { id: 'a', n: 1 },
      { id: 'a', n: 2 },
    ],
    /"a" comes twice/,
  ],
  [json('$[*]', { key: 'id' }), [{ id: null }], /no item has "id" for its "key" \(it is null/],
  [
    { pattern: 'a', file: undefined, 'size-from': '(a)', count: 'lines' },
    '',
    /does not apply beside "size-from"/,
  ],
  [json('$[*]', { key: 'id', value: 'n' }), [], /selects no item/],
])('%j refuses %j', async (keys, report, error) => {
  expect(await read(keys, report)).toMatch(error)
})

test('a long list overflows no stack', async () => {
  const items = Array.from({ length: 150_000 }, (_, id) => ({ id }))
  expect(await read(json('$.items[?@.id >= 0]', { key: 'id' }), { items })).toHaveLength(items.length)
})

test.each([
  [
    '<testsuite name="pytest"><testcase classname="tests.cart" name="saves" file="t.py" line="0"/></testsuite>',
    { key: 'tests.cart > saves', line: 1 },
  ],
  [
    '<testsuite name="shard 2"><testcase classname="Cart" name="Cart saves"/></testsuite>',
    { key: 'Cart saves' },
  ],
  [
    '<testsuite name="a"><testsuite name="b"><testcase classname="test" name="c"/></testsuite></testsuite>',
    { key: 'a > b > c' },
  ],
  ['<testsuite name="a"><testcase name="c"/></testsuite>', { key: 'a > c', path: null }],
  [
    '<testsuite name="a.test.ts"><testcase classname="a.test.ts" name="c"/></testsuite>',
    { key: 'a.test.ts > c', path: 'a.test.ts' },
  ],
])('the test in %s is %j', async (report, finding) => {
  expect(await read({ format: 'junit', metric: 'tests' }, report)).toMatchObject([finding])
})
