import { describe, expect, test } from 'vitest'
import { pathLocator } from '../../../src/measure/build/locate.js'
import { read, refusalOf, valueOf, warningsOf } from '../../harness/read-report.js'
import {
  CLOVER,
  COBERTURA,
  GOCOVER,
  ISTANBUL_FINAL,
  ISTANBUL_SUMMARY,
  JACOCO,
  LCOV,
  SAMPLES,
} from '../../harness/sample-reports.js'

const lcov = (path: string, ...lines: string[]): string => `SF:${path}\n${lines.join('\n')}\nend_of_record\n`

describe.each(SAMPLES.slice(0, 6))('%s (sample %#)', (format, text) => {
  test.each([
    ['lines', 75, '%'],
    ['branches', 25, '%'],
    ['functions', 50, '%'],
    ['uncovered', 1, ''],
  ])('gives %s, and the same when the report comes twice', async (metric, value, unit) => {
    expect(await read(format, text, { metric })).toMatchObject({ kind: 'number', quantity: { value, unit } })
    expect(await valueOf(format, [text, text], { metric })).toBe(value)
  })
})

describe('several reports', () => {
  test.each([
    ['lcov', LCOV, 'DA:6,0', 'DA:6,1'],
    ['cobertura', COBERTURA, '"6" hits="0"', '"6" hits="1"'],
    ['jacoco', JACOCO, 'mi="4" ci="0"', 'mi="0" ci="4"'],
    ['clover', CLOVER, 'stmt" count="0"', 'stmt" count="2"'],
    ['istanbul', ISTANBUL_FINAL, '"4":0', '"4":1'],
    ['gocover', GOCOVER, ' 1 0', ' 1 1'],
  ])('of %s cover a line when any of them does', async (format, text, missed, covered) => {
    expect(await valueOf(format, [text, text.replace(missed, covered), text])).toBe(100)
  })

  test('are united across checkouts and systems', async () => {
    const reports = [
      lcov('/ci/app/src/a.ts', 'DA:1,1', 'DA:2,0'),
      lcov('D:\\a\\app\\src\\a.ts', 'DA:1,0', 'DA:2,1'),
    ]
    expect(await valueOf('lcov', reports, pathLocator('/repo', ['src/a.ts']))).toBe(100)
  })

  test('are united by the normalised path when the file is not in the repository', async () => {
    expect(await valueOf('lcov', [lcov('./src/a.ts', 'DA:1,1'), lcov('src\\a.ts', 'DA:1,0')])).toBe(100)
  })

  test("keep two packages' files of one name apart", async () => {
    const reports = [
      { name: 'a/coverage/lcov.info', text: lcov('src/index.ts', 'DA:1,1') },
      { name: 'b/coverage/lcov.info', text: lcov('src/index.ts', 'DA:1,0') },
    ]
    const { locate } = pathLocator('/repo', ['a/src/index.ts', 'b/src/index.ts'])
    expect(await valueOf('lcov', reports, { locate })).toBe(50)
  })

  test('are refused when they hold only totals, and those differ', async () => {
    const other = ISTANBUL_SUMMARY.replaceAll('"covered":3', '"covered":2')
    expect(await refusalOf('istanbul', [ISTANBUL_SUMMARY, other])).toMatch(
      /^report-1, report-2: .*"src\/a.ts".*cannot be united/,
    )
  })

  test('are refused when they count a line’s branches differently, unless one took them all', async () => {
    const taking = (count: number): string => COBERTURA.replace('(1/2)', `(${count}/4)`)
    const options = { metric: 'branches' }
    expect(await refusalOf('cobertura', [taking(1), taking(2)], options)).toContain('cannot be united')
    expect(await valueOf('cobertura', [taking(1), taking(2), taking(4)], options)).toBe((4 / 6) * 100)
  })

  test("count a file once when a glob takes both of istanbul's reports", async () => {
    expect(await valueOf('istanbul', [ISTANBUL_FINAL, ISTANBUL_SUMMARY], { metric: 'uncovered' })).toBe(1)
  })
})

describe('counts that do not say what ran', () => {
  const options = { metric: 'branches' }
  const arms = (hits: number, missing = ''): string =>
    `<coverage><class filename="a.py"><lines><line number="1" hits="1" condition-coverage="33% (1/3)" ${missing}/><line number="2" hits="${hits}"/></lines></class></coverage>`

  test('are united by the names of the branches that each run missed', async () => {
    const runs = [arms(0, 'missing-branches="2,exit"'), arms(1, 'missing-branches="3,exit"')]
    expect(await valueOf('cobertura', runs, options)).toBe((2 / 3) * 100)
  })

  test.each([
    ['cobertura', arms(0), arms(1)],
    ['jacoco', JACOCO, JACOCO.replace('nr="5" mi="0" ci="1"', 'nr="5" mi="1" ci="0"')],
    ['clover', CLOVER, CLOVER.replace('stmt" count="0"', 'stmt" count="1"')],
    ['istanbul', ISTANBUL_SUMMARY, ISTANBUL_SUMMARY.replaceAll('"covered":3', '"covered":2')],
  ])('are refused when equal in two different runs of %s', async (format, ...runs) => {
    expect(await refusalOf(format, runs, options)).toContain('cannot be united')
  })

  test('get a warning when nothing shows whether the runs differ', async () => {
    expect(await warningsOf('cobertura', [arms(1), `${arms(1)}\n`], options)).toContain('may be too low')
  })
})

test("Cobertura's totals stand in for a lost file only where the whole report counts", async () => {
  const lossy = COBERTURA.replace('<coverage>', '<coverage lines-valid="8" lines-covered="4">')
  const twoRoots = lossy.replace('</source>', '</source><source>/ci/lib</source>')
  expect(await valueOf('cobertura', twoRoots)).toBe(50)
  expect(await refusalOf('cobertura', twoRoots, { selects: () => true })).toContain('hide each other')
  expect(await warningsOf('cobertura', lossy)).toContain('count 8 lines but it lists 4')
})

test.each([
  ['lcov', lcov('a', 'DA:1,1', 'DA:2,NaN', 'LF:2', 'LH:1'), 50],
  ['cobertura', COBERTURA.replace('"5" hits="1"', '"5" hits="NaN"'), 50],
  ['clover', CLOVER.replace('stmt" count="1"', 'stmt" count="NaN"'), 50],
  ['istanbul', ISTANBUL_FINAL.replace('"3":1', '"3":null'), 50],
])('%s takes NaN for not run', async (format, text, value) => {
  expect(await valueOf(format, text)).toBe(value)
})

test.each([
  ['lcov', LCOV, lcov('gen/b', 'DA:1,x')],
  ['cobertura', COBERTURA, COBERTURA.replace('src/a.ts', 'gen/b').replaceAll('hits="3"', 'hits="x"')],
  ['jacoco', JACOCO, JACOCO.replaceAll('com/acme', 'gen').replace('ci="3"', 'ci="x"')],
  ['clover', CLOVER, CLOVER.replace('/ci/app/a.php', 'gen/b').replaceAll('count="3"', 'count="x"')],
  ['istanbul', ISTANBUL_FINAL, ISTANBUL_FINAL.replace('src/a.ts', 'gen/b').replace('"3":1', '"3":"x"')],
  ['gocover', GOCOVER, 'mode: set\ngen/b.go:1.1,2.2 x 1\n'],
])('a damaged file spoils a report of %s unless it is excluded', async (format, ...reports) => {
  expect(await refusalOf(format, reports)).toMatch(/^report-2: (?!.*cut short)/)
  expect(await valueOf(format, reports, { selects: (path) => !path.includes('gen/') })).toBe(75)
})

test('a percentage is not rounded', async () => {
  expect(await valueOf('lcov', lcov('a', 'DA:1,1', 'DA:2,0', 'DA:3,0'))).toBe((1 / 3) * 100)
})

test('a metric that the report does not hold is an error', async () => {
  expect(await refusalOf('lcov', lcov('a', 'DA:1,1'), { metric: 'branches' })).toContain(
    'no branches are recorded',
  )
  expect(await refusalOf('lcov', lcov('a', 'LF:0', 'LH:0'), { metric: 'uncovered' })).toContain('no lines')
  expect(await refusalOf('istanbul', '{}')).toContain('no lines')
  expect(await refusalOf('gocover', 'mode: set\n')).toContain('no lines')
  expect(await refusalOf('gocover', GOCOVER, { metric: 'functions' })).toContain('statements')
})

test.each([
  ['lcov', lcov('a', 'LF:4', 'LH:3')],
  ['cobertura', '<coverage lines-valid="4" lines-covered="3"/>'],
  ['jacoco', '<report><counter type="LINE" missed="1" covered="3"/></report>'],
  ['clover', '<coverage><project><metrics statements="4" coveredstatements="3"/></project></coverage>'],
  ['istanbul', '{"total":{"lines":{"total":4,"covered":3}}}'],
])('%s falls back on totals when there is no detail', async (format, text) => {
  expect(await valueOf(format, text)).toBe(75)
})

test('lcov counts a function with several aliases once, and two functions of one name twice', async () => {
  const options = { metric: 'functions' }
  const aliases = lcov('a', 'FNL:0,1,4', 'FNA:0,0,f<a,b>', 'FNA:0,2,f<c>', 'FNL:1,6,9', 'FNA:1,0,g')
  expect(await valueOf('lcov', aliases, options)).toBe(50)
  expect(
    await valueOf('lcov', lcov('a', 'FN:1,3,get', 'FN:5,7,get', 'FNDA:1,get', 'FNDA:0,get'), options),
  ).toBe(50)
})

test('lcov reads branches named by expressions and leaves out unreachable ones', async () => {
  const text = lcov('a', 'BRDA:1,0,f(a, b),2', 'BRDA:1,e0,1,-', 'BRDA:2,U0,0,0')
  expect(await valueOf('lcov', text, { metric: 'branches' })).toBe(50)
})

test('lcov refuses a record that another one interrupts, and a count that is no number', async () => {
  expect(await refusalOf('lcov', `SF:a\nDA:1,1\n${LCOV}`)).toContain('no end_of_record')
  expect(await refusalOf('lcov', lcov('a', 'DA:1,NaN'))).toContain('line 2')
  expect(await refusalOf('lcov', `${LCOV}TN:\n`)).toContain('cut short')
})

test('Cobertura finds a file under whichever source folder has it', async () => {
  const other = COBERTURA.replace('/ci/app', '/ci/app/none</source><source>/ci/app/web').replace(
    '"5" hits="1"',
    '"5" hits="0"',
  )
  const { locate } = pathLocator('/ci/app', ['src/a.ts', 'web/src/a.ts'])
  expect(await valueOf('cobertura', [COBERTURA, other], { locate, metric: 'uncovered' })).toBe(3)
})

test("JaCoCo keeps two modules' files of one name apart", async () => {
  const group = (name: string, ci: number): string =>
    `<group name="${name}"><package name="p"><sourcefile name="A.java"><line nr="1" mi="1" ci="${ci}"/></sourcefile></package></group>`
  expect(await valueOf('jacoco', `<report>${group('a', 1)}${group('b', 0)}</report>`)).toBe(50)
})

test('Go weighs blocks by their statements and refuses a cut line', async () => {
  expect(await valueOf('gocover', GOCOVER + GOCOVER)).toBe(75)
  expect(await refusalOf('gocover', GOCOVER.slice(0, -3))).toContain('line 3')
})

describe("a statement on the first line of a method, which PHPUnit's Clover lists only as the method", () => {
  const method = (line: number, runs: number): string =>
    `<line num="${line}" type="method" name="m${line}" crap="1" count="${runs}"/>`
  const report = (lines: string, covered: number, total: number): string =>
    `<coverage><project><file name="A.php">${method(3, 1)}<line num="4" type="stmt" count="1"/>${lines}<metrics statements="${total}" coveredstatements="${covered}"/></file></project></coverage>`
  const idle = report(method(9, 0), 1, 2)

  test.each([
    ['that did not run', idle, 50],
    ['beside one that ran', report(method(8, 2) + method(9, 0) + method(10, 0), 2, 4), 50],
    ['but not an empty method', report(method(9, 0), 1, 1), 100],
    ['and is covered when another report runs it', [idle, report(method(9, 1), 2, 2)], 100],
  ])('counts: %s', async (_, input, value) => {
    expect(await valueOf('clover', input)).toBe(value)
  })

  test('was left out by the first release', async () => {
    for (const reports of [[idle], [idle, idle]])
      expect((await read('clover', reports)).countedBy(1).quantity.value).toBe(100)
  })
})
