import { describe, expect, test } from 'vitest'
import { laptop } from '../harness/measured-project.js'
import { places } from '../harness/process.js'
import { rules } from '../harness/repo.js'

async function judged(keys, before, after) {
  const { check, repo } = laptop({ ...rules({ it: keys }), ...before }, after)
  const text = async (format = 'pretty') => (await repo.cli(['check', '--all', '--format', format])).stdout
  return { ...(await check()).of.it, text }
}

describe('a pattern with a key', () => {
  const keys = { pattern: 'use\\((?<rule>\\w+), (?<key>\\w+)', strict: true }

  test.each([
    ['moves to other code in another file', { 'a.js': '', 'b.js': 'if (late) await use(r, one)\n' }, []],
    ['gets another key in place', { 'a.js': 'const x = use(r, two)\n' }, ['a.js:1']],
    ['gets another rule in place', { 'a.js': 'const x = use(s, one)\n' }, ['a.js:1']],
    ['comes twice', { '0.js': 'use(r, one)\n', 'a.js': '\nconst y = use(r, one)\n' }, ['0.js:1']],
  ])('%s', async (_, change, fresh) => {
    expect(places((await judged(keys, { 'a.js': 'const x = use(r, one)\n' }, change)).new)).toEqual(fresh)
  })

  test.each([
    [{ pattern: 'use\\((?<key>\\w+)\\)', fix: 'call($<key>)' }],
    [{ pattern: '(use)\\((?<key>\\w+)\\)', fix: 'call($2)' }],
    [{ pattern: 'use\\((?<key>\\w+)\\)(?:\\k<key>)?' }],
    [{ pattern: '(?:use)[(](?<key>\\w+)\\)\\1?' }],
  ])('has none in %j', async (own) => {
    const it = await judged(
      { ...own, strict: true },
      { 'a.js': 'const x = use(one)\n' },
      { 'a.js': 'const x = use(two)\n' },
    )
    expect(it).toMatchObject({ outcome: 'pass', value: 1 })
  })

  test('has none where a line counts', async () => {
    const it = await judged(
      { ...keys, count: 'lines' },
      { 'a.js': 'use(r, a) && use(r, b)\n' },
      { 'a.js': 'use(r, b)\n' },
    )
    expect(it.outcome).toBe('pass')
  })

  test('pairs namesakes so that none grows without need, whatever their units', async () => {
    const sized = { pattern: '^(?<key>\\w) .*', 'size-from': ' (.*)', strict: true }
    const outcome = async (text) =>
      (await judged(sized, { 'a.txt': 'a 3 kB\na 900 kB\n' }, { 'a.txt': text })).outcome
    expect([await outcome('a 9 kB\na 2 kB\n'), await outcome('a 3 kB\na 2 MB\n')]).toEqual(['pass', 'fail'])
  })

  test('is grouped by its rule', async () => {
    const it = await judged(
      { ...keys, strict: false, per: 'rule' },
      { 'a.js': 'use(r, a)\n' },
      { 'a.js': 'use(s, a)\n' },
    )
    expect(it.reasons).toEqual([{ kind: 'per', text: 'In s: 1 new, 0 fixed.' }])
  })
})

describe('a failing test', () => {
  const keys = {
    run: 'cat report',
    format: 'junit',
    metric: 'failures',
    strict: true,
    'on-missing-base': 'measure',
  }
  const report = (classname) =>
    `<testsuite><testcase classname="${classname}" name="a"><failure/></testcase></testsuite>`

  test.each([
    ['src/a.test.js', 'src/b.test.js', 'src/a.test.js', 'src/b.test.js'],
    ['web/src/a.test.js', 'web/src/cart/a.test.js', 'src/a.test.js', 'src/cart/a.test.js'],
    ['tests/test_a.py', 'tests/unit/test_b.py', 'tests.test_a.Cart', 'tests.unit.test_b.Cart'],
    ['src/test/java/shop/ATest.java', 'src/test/java/shop/BTest.java', 'shop.ATest', 'shop.BTest'],
  ])('stays the same when %s becomes %s', async (from, to, before, after) => {
    const text = 'one test that fails\n'
    const it = await judged(
      keys,
      { [from]: text, report: report(before) },
      { [from]: null, [to]: text, report: report(after) },
    )
    expect(it).toMatchObject({ outcome: 'pass', new: [] })
  })

  test('explains the exit code 1, and no other', async () => {
    const exiting = async (code) =>
      (await judged({ ...keys, run: `cat report; exit ${code}` }, { report: report('a') }, {})).outcome
    expect([await exiting(1), await exiting(2)]).toEqual(['pass', 'error'])
  })

  test('is not its namesake in another package', async () => {
    const own = {
      ...keys,
      run: undefined,
      file: 'p/*/junit.xml',
      'base-setup': 'for p in p/*; do cp $p/result $p/junit.xml; done',
    }
    const [red, green] = [report('a'), report('a').replace('<failure/>', '')]
    const after = { 'p/a/result': green, 'p/a/junit.xml': green, 'p/b/result': red, 'p/b/junit.xml': red }
    expect((await judged(own, { 'p/a/result': red, 'p/b/result': green }, after)).new).toMatchObject([
      { key: 'p/b > a' },
    ])
  })
})

test('a name in "path" that no value has gets a warning', async () => {
  const keys = { run: 'cat a.json', format: 'json', path: '$[*].mesages[*]', fields: { key: 'id' } }
  const it = await judged(keys, { 'a.json': '[{ "messages": [{ "id": 1 }] }]' }, {})
  expect(it.warnings.join()).toMatch(/"mesages" is nowhere.*an object with "messages"/)
})

describe('goal: increase', () => {
  const keys = { pattern: '^check (?<key>\\w+).*', include: '*.txt', goal: 'increase' }
  const before = { 'a.txt': 'check one 5\ncheck two 5\n', 'b.txt': 'check three 5\n' }

  test('under strict, forbids a loss and welcomes an addition', async () => {
    const strict = { ...keys, strict: true }
    expect((await judged(strict, before, { 'c.txt': 'check four 5\n' })).outcome).toBe('pass')
    const swap = await judged(strict, before, { 'b.txt': 'check four 5\n' })
    expect(swap).toMatchObject({ outcome: 'fail', fixed: [{ key: 'three' }] })
    expect(await swap.text()).toMatch(/1 lost finding;[^]*1 added, 1 lost[^]*Lost at b\.txt:1/)
    expect(await swap.text('compact')).toContain('Lost: three.')
  })

  test('under strict, forbids a shrinking, on its line', async () => {
    const it = await judged({ ...keys, strict: true, 'size-from': ' (\\d+)$' }, before, {
      'a.txt': 'check one 9\ncheck two 4\n',
    })
    expect(it).toMatchObject({ outcome: 'fail', value: 18, fixed: [{ key: 'two', size: 4, baseSize: 5 }] })
    expect(await it.text('compact')).toMatch(/a\.txt:2.*shrank from 5 to 4/)
  })

  test('under strict: new-files, forbids a loss with a deleted file', async () => {
    const own = { ...keys, strict: 'new-files' }
    expect((await judged(own, before, { 'b.txt': 'check four 5\n' })).outcome).toBe('pass')
    expect(
      (await judged(own, before, { 'b.txt': null, 'a.txt': `${before['a.txt']}check six 5\n` })).outcome,
    ).toBe('fail')
  })

  test('under per, forbids a fall in any group', async () => {
    const it = await judged({ ...keys, per: 'file' }, before, {
      'a.txt': 'check one 5\n',
      'b.txt': 'check three 5\ncheck four 5\n',
    })
    expect(it.reasons).toEqual([{ kind: 'per', text: 'In a.txt: 0 added, 1 lost.' }])
  })

  test('takes a file that leaves the count of a report for a loss', async () => {
    const report = {
      run: 'grep -Hn check *.txt *.old 2>/dev/null || true',
      format: 'lines',
      'on-missing-base': 'measure',
    }
    const it = await judged({ ...report, include: '*.txt', goal: 'increase' }, before, {
      'b.txt': null,
      'b.old': before['b.txt'],
    })
    expect(it).toMatchObject({ outcome: 'fail', base: 3, value: 2 })
  })

  test('has no allowances', async () => {
    const it = await judged(keys, before, { 'b.txt': 'check three 5 # ratchet-allow: it -- why not\n' })
    expect(it).toMatchObject({ outcome: 'pass', value: 3, allowances: [] })
  })
})

test('each group of findings has the tolerance', async () => {
  const keys = {
    run: 'grep -Hn bad *.txt',
    format: 'lines',
    'on-missing-base': 'measure',
    per: 'file',
    tolerance: 1,
  }
  const before = { 'a.txt': 'bad one\nbad two\n', 'b.txt': 'bad three\n' }
  const adding = async (lines) =>
    (await judged(keys, before, { 'a.txt': '', 'b.txt': `bad three\n${lines}` })).outcome
  expect([await adding('so bad\n'), await adding('so bad\nvery bad\n')]).toEqual(['pass', 'fail'])
})

test('strict coverage of changed lines counts a source that the report does not list', async () => {
  const keys = { file: 'lcov.info', format: 'lcov', metric: 'changed-lines', min: '80%' }
  const before = { 'src/a.ts': 'export const a = one()\n', '.gitignore': 'lcov.info' }
  const after = {
    'lcov.info': 'SF:src/a.ts\nDA:1,1\nend_of_record\n',
    'src/a.ts': 'export const a = two()\n',
    'src/b.ts': '// New.\nexport function b() {\n  return call(\n    1,\n  )\n}\n',
    'src/b.test.ts': 'test()\n',
    'src/types.ts': 'export type A = string\n',
  }
  expect(await judged(keys, before, after)).toMatchObject({ outcome: 'pass', value: 100 })
  const strict = await judged({ ...keys, strict: true }, before, after)
  expect([strict.outcome, Math.round(strict.value), places(strict.new)]).toEqual(['fail', 33, ['src/b.ts:2']])
})

test('skip: tests takes the lines of tests out of a long file', async () => {
  const keys = { files: '*.rs', 'min-lines': 4, skip: 'tests' }
  const tests = '#[cfg(test)]\nmod tests {\n}\n'
  const it = await judged(
    keys,
    {},
    { 'a.rs': `fn a() {\n}\n\n${tests}`, 'b.rs': `fn a() {\n\n}\n\n${tests}` },
  )
  expect(it.new).toMatchObject([{ path: 'b.rs', size: 4 }])
})
