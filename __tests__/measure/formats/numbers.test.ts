import { describe, expect, test } from 'vitest'
import { read, refusalOf, valueOf, warningsOf } from '../../harness/read-report.js'
import { JUNIT } from '../../harness/sample-reports.js'

describe('junit', () => {
  test.each(Object.entries({ tests: 6, skipped: 2, failures: 1, errors: 1 }))(
    'counts %s by test case, and adds reports up',
    async (metric, value) => {
      expect(await valueOf('junit', [JUNIT, '<testsuite/>', JUNIT], { metric })).toBe(2 * value)
    },
  )

  test('counts a test once that pytest lists again for its teardown', async () => {
    const text = `<testsuite><testcase name="a"><failure/></testcase><testcase name="a"><error message="failed on teardown with x"/></testcase></testsuite>`
    for (const metric of ['tests', 'failures', 'errors'])
      expect(await valueOf('junit', text, { metric })).toBe(1)
  })

  test('warns when skipped tests are counted and not listed', async () => {
    expect(await warningsOf('junit', '<testsuite skipped="2"><testcase/></testsuite>')).toContain(
      'no test case is marked',
    )
  })

  test('refuses a run in which no test ran', async () => {
    expect(await refusalOf('junit', '<testsuites/>')).toContain('no test case')
    const uncollected = '<testsuite><testcase><error message="collection failure"/></testcase></testsuite>'
    expect(await refusalOf('junit', uncollected)).toContain('stopped early')
  })
})

describe('json', () => {
  const text = JSON.stringify({
    total: { lines: { pct: 85.5 }, label: '85%', none: null },
    'dist/app.min.js': { size: 120 },
    runs: [{ ms: 4 }, { ms: 9 }],
    'a.b': 1,
    a: { b: 2 },
  })

  test.each([
    ['total.lines.pct', 85.5],
    ['$.total.lines.pct', 85.5],
    ['dist/app.min.js.size', 120],
    ['runs.1.ms', 9],
    ['runs[0].ms', 4],
    ['runs[-1].ms', 9],
    ['runs.length', 2],
    ['["a.b"]', 1],
  ])('follows %s', async (path, value) => {
    expect(await valueOf('json', text, { path })).toBe(value)
  })

  test('reads a string with its unit', async () => {
    expect(await read('json', text, { path: 'total.label' })).toMatchObject({
      quantity: { value: 85, unit: '%' },
    })
  })

  test.each([
    ['total.line.pct', 'did you mean "lines"'],
    ['total.none', '"null", not a number'],
    ['total', 'an object'],
    ['runs.2.ms', 'a list of 2'],
    ['total.constructor.length', 'nothing at'],
    ['a.b', 'two values'],
  ])('says what is wrong with %s', async (path, cause) => {
    expect(await refusalOf('json', text, { path })).toContain(cause)
  })

  test('adds up counts and sizes from several files, but not what may be a rate', async () => {
    expect(await valueOf('json', ['{"errorCount":2}', '{"errorCount":3}'], { path: 'errorCount' })).toBe(5)
    expect(await valueOf('json', ['{"js":"2 kB"}', '{"js":"500 B"}'], { path: 'js' })).toBe(2.5)
    expect(await refusalOf('json', ['{"lines":80}', '{"lines":90}'], { path: 'lines' })).toContain(
      'could mislead',
    )
  })
})

describe('csv', () => {
  test.each([
    'main,1.5\nvendor,20 kB\n',
    'name,value\nmain, 1.5\n\nvendor,20 kB',
    '"main","1,5"\n"vendor",20 kB\n',
    'sep=;\nName;Wert\nmain;1,5\nvendor;20 kB\n',
    'Sizes,,\nname,value,\nmain,1.5,\n,,\nvendor,20 kB,\n',
    '# sizes, by bundle\nmain\t1,5\nvendor\t20 kB\n',
  ])('reads %j', async (text) => {
    const rows = [
      { name: 'main', value: 1.5, unit: '' },
      { name: 'vendor', value: 20, unit: 'kB' },
    ]
    expect((await read('csv', text)).rows).toEqual(rows)
  })

  test.each([
    ['a;1,234\nb;0,5\n', 1.234],
    ['a;1.234\nb;1.000.000\n', 1234],
    ['a;1,234\nb;0.5\n', 1234],
    ['a\t1.234 kB\nb\t12,5 %\n', 1234],
  ])('reads the first number of %j as the others show', async (text, value) => {
    expect(await read('csv', text)).toMatchObject({ rows: [{ value, warnings: undefined }, {}] })
  })

  test('warns when nothing shows the decimal mark of a file with semicolons', async () => {
    expect(await read('csv', 'a;20.480\n')).toMatchObject({
      rows: [{ value: 20.48, warnings: [expect.stringContaining('Set "decimal"')] }],
    })
  })

  test('obeys the decimal mark it is given', async () => {
    expect(await read('csv', 'a;1,234\n', { decimal: ',' })).toMatchObject({ rows: [{ value: 1.234 }] })
  })

  test.each([
    [['a,1\na,2\n'], 'comes twice'],
    [['a,1\n', 'a,2\n'], 'is in report-1 too'],
    [['a,N/A\nb,2\n'], 'row 1'],
    [['a,\nb,2\n'], 'row 1'],
    [['a,1\nb,many\n'], 'row 2'],
    [['a,1,234\n'], 'in quotes'],
    [['a,1\n"b,2\n'], 'cut short'],
    [['a;1.5\nb;2,5\n'], 'a decimal comma'],
    [['name,value\n'], 'no such row'],
  ])('refuses %j', async (texts, cause) => {
    expect(await refusalOf('csv', texts)).toContain(cause)
  })
})
