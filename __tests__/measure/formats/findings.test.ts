import { describe, expect, test } from 'vitest'
import { findingsOf, linesOf, refusalOf } from '../../harness/read-report.js'
import { CHECKSTYLE, ESLINT, sarif, TSC } from '../../harness/sample-reports.js'

test('repeats count, and each finding names its report', async () => {
  expect(await findingsOf('eslint', [ESLINT, ESLINT])).toMatchObject([
    { report: 'report-1' },
    { report: 'report-2' },
  ])
})

describe('eslint', () => {
  test('leaves out suppressed messages, with or without metadata', async () => {
    const expected = ['/ci/app/a.js:2:1 warning no-var Use "let" }]']
    expect(await linesOf('eslint', ESLINT)).toEqual(expected)
    expect(await linesOf('eslint', `{"results":${ESLINT},"metadata":{}}`)).toEqual(expected)
  })

  test('refuses a file that counts more problems than it lists', async () => {
    expect(await refusalOf('eslint', '[{"filePath":"a","messages":[],"errorCount":2}]')).toContain('counts 2')
  })
})

describe('checkstyle', () => {
  test('maps severities and leaves out ignored findings', async () => {
    expect(await linesOf('checkstyle', CHECKSTYLE)).toEqual([
      'src/A.java:3:- warning Magic a < b',
      'src/A.java:5:2 note - hint',
    ])
  })

  test('takes a report with no file for a clean run', async () => {
    expect(await linesOf('checkstyle', '<checkstyle version="5.0"/>\n0 issues.\n')).toEqual([])
  })

  test.each([
    '<error source="typecheck"/>',
    '<error source="" message="Parsing error: x"/>',
    '<exception>x</exception>',
  ])('refuses %s', async (element) => {
    expect(
      await refusalOf('checkstyle', `<checkstyle><file name="a">${element}</file></checkstyle>`),
    ).toContain('stopped early')
  })
})

describe('sarif', () => {
  const at = (artifactLocation: object): object => ({
    locations: [{ physicalLocation: { artifactLocation, region: { startLine: 4 } } }],
  })

  test('counts neither suppressed, passing nor vanished results', async () => {
    const results = [
      { ruleId: 'suppressed', suppressions: [{ kind: 'inSource' }] },
      { ruleId: 'rejected', suppressions: [{ kind: 'external', status: 'rejected' }] },
      { ruleId: 'open', suppressions: [] },
      { ruleId: 'passing', kind: 'pass' },
      { ruleId: 'vanished', baselineState: 'absent' },
    ]
    expect(await findingsOf('sarif', sarif({ results }))).toMatchObject([
      { rule: 'rejected' },
      { rule: 'open' },
    ])
  })

  test("takes the id, level and message from the rule's description", async () => {
    const rule = {
      id: 'A',
      defaultConfiguration: { level: 'error' },
      messageStrings: { m: { text: 'Drop {0}' } },
    }
    const text = sarif({
      tool: { driver: { rules: [rule, { id: 'B' }] }, extensions: [{ rules: [{ id: 'C' }] }] },
      invocations: [
        { ruleConfigurationOverrides: [{ descriptor: { index: 1 }, configuration: { level: 'note' } }] },
      ],
      results: [
        { ruleIndex: 0, message: { id: 'm', arguments: ['x'] } },
        { ruleId: 'B', message: { text: 'b' } },
        { rule: { index: 0, toolComponent: { index: 0 } }, message: { text: 'c' } },
      ],
    })
    expect(await linesOf('sarif', text)).toEqual([
      '-:-:- error A Drop x',
      '-:-:- note B b',
      '-:-:- warning C c',
    ])
  })

  test('puts declared bases before a path', async () => {
    const text = sarif({
      originalUriBaseIds: { ROOT: { uri: 'file:///ci/app/' }, SRC: { uri: 'src/', uriBaseId: 'ROOT' } },
      artifacts: [{ location: { uri: 'b.c', uriBaseId: 'SRC' } }],
      results: [at({ uri: 'my%20a.c', uriBaseId: '%SRCROOT%' }), at({ index: 0 })],
    })
    expect(await findingsOf('sarif', text)).toMatchObject([
      { path: 'my a.c', line: 4 },
      { path: 'file:///ci/app/src/b.c' },
    ])
  })

  test('accepts a run that is unsuccessful only because a rule lacks its settings', async () => {
    const invocation = {
      executionSuccessful: false,
      toolConfigurationNotifications: [{ associatedRule: { id: 'A' } }],
    }
    expect(await findingsOf('sarif', sarif({ results: [{}], invocations: [invocation] }))).toHaveLength(1)
  })

  test.each([
    [sarif({ results: [], invocations: [{ executionSuccessful: false }] }), 'executionSuccessful'],
    [
      sarif({ results: [], invocations: [{ toolExecutionNotifications: [{ level: 'error' }] }] }),
      'stopped early',
    ],
    [sarif({}), 'no "results"'],
    ['{"version":"2.1.0","runs":[]}', 'no run'],
    ['{"version":"1.0.0","runs":[{"results":[]}]}', 'version 2.1'],
  ])('refuses an unfinished or outdated log (%#)', async (text, cause) => {
    expect(await refusalOf('sarif', text)).toContain(cause)
  })
})

describe('tsc', () => {
  test("reads paths with brackets and drive letters, past a task runner's prefix", async () => {
    const text =
      'web:types: app/(shop)/a.ts(1,2): error TS2304: No x.\nC:\\my app\\b.ts(3,4): error TS1192: No default.\n'
    expect(await linesOf('tsc', text)).toEqual([
      'app/(shop)/a.ts:1:2 error TS2304 No x.',
      'C:\\my app\\b.ts:3:4 error TS1192 No default.',
    ])
  })

  test.each([
    [`${TSC}Found 2 errors in 2 files.\n`, 'counts 2'],
    [`${TSC}src/b.ts(3,1): err`, 'cut short'],
    ['a.ts:1:2 - error TS2304: No x.\n', 'cut short'],
    ["error TS18003: No inputs were found in config file 'x'.\n", 'configuration'],
    ['Something else entirely\n', 'not the output of tsc'],
  ])('refuses %j', async (text, cause) => {
    expect(await refusalOf('tsc', text)).toContain(cause)
  })
})

describe('lines', () => {
  test('makes each non-empty line a finding, located when it starts with a path and a line', async () => {
    expect(
      await linesOf(
        'lines',
        'a.ts:3:7: one\n\nC:\\b.ts:4:2 two\nc.ts:5:10px\n  unused: left-pad\n12:30 lunch',
      ),
    ).toEqual([
      'a.ts:3:7 error - one',
      'C:\\b.ts:4:2 error - two',
      'c.ts:5:- error - 10px',
      '-:-:- error - unused: left-pad',
      '-:-:- error - 12:30 lunch',
    ])
  })
})
