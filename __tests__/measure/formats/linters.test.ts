import { describe, expect, test } from 'vitest'
import { findingsOf, linesOf, refusalOf, warningsOf } from '../../harness/read-report.js'
import { cargo, DIAGNOSTIC, ISSUE, pyright, rustc, sarif } from '../../harness/sample-reports.js'

const json = JSON.stringify

describe('codeclimate', () => {
  test("reads GitLab's list and an engine's stream alike", async () => {
    const other = {
      ...ISSUE,
      severity: 'blocker',
      location: { path: 'b.js', positions: { begin: { line: 2, column: 3 } } },
    }
    const expected = ['src/a.js:4:- warning no-unused Unused x', 'b.js:2:3 error no-unused Unused x']
    expect(await linesOf('codeclimate', json([ISSUE, other], null, 2))).toEqual(expected)
    const stream = [ISSUE, { type: 'measurement' }, other]
      .map((each) => `${json(each, null, 1)}\0\n`)
      .join('')
    expect(await linesOf('codeclimate', stream)).toEqual(expected)
    expect(await linesOf('codeclimate', '[]')).toEqual([])
  })
})

describe('rdjson', () => {
  test("takes a diagnostic's own severity, by name or number, else the result's", async () => {
    const diagnostics = [DIAGNOSTIC, { ...DIAGNOSTIC, severity: 'INFO' }, { ...DIAGNOSTIC, severity: 1 }]
    const findings = await findingsOf('rdjson', json({ severity: 'WARNING', diagnostics }))
    expect(findings.map(({ level }) => level)).toEqual(['warning', 'note', 'error'])
  })

  test('reads one diagnostic a line, and refuses a cut one', async () => {
    const text = `${json(DIAGNOSTIC)}\n`.repeat(2)
    expect(await linesOf('rdjson', text)).toEqual(Array(2).fill('src/a.js:4:2 error no-unused Unused x'))
    expect(await refusalOf('rdjson', text.slice(0, -9))).toContain('record 2 is cut short')
  })

  test('takes nothing for a clean run only where it cannot be a crash', async () => {
    expect(await linesOf('rdjson', ['{"source":{"name":"a"}}', { name: 'a.rdjsonl', text: '' }])).toEqual([])
    expect(await linesOf('rdjson', '', { exitCode: 0 })).toEqual([])
    expect(await refusalOf('rdjson', '')).toContain('empty')
  })
})

describe('cargo', () => {
  test('counts a finding once for all targets, and no summary', async () => {
    const warning = rustc('warning', 'clippy::len_zero')
    const text = cargo([warning, warning, rustc('warning', null, null, '1 warning emitted')])
    expect(await linesOf('cargo', `${text}running 0 tests\n`)).toEqual([
      'src/lib.rs:3:5 warning clippy::len_zero Bad',
    ])
  })

  test("puts a finding in another crate's macro where it is called", async () => {
    const span = {
      file_name: '/rustc/macros.rs',
      expansion: { span: { file_name: 'src/a.rs', line_start: 9 } },
    }
    expect(await linesOf('cargo', cargo([rustc('warning', 'x', span)]))).toEqual([
      'src/a.rs:9:- warning x Bad',
    ])
  })

  test('refuses a build that failed or did not finish', async () => {
    expect(await refusalOf('cargo', cargo([rustc('error', 'E0308')], false))).toContain('E0308')
    expect(await refusalOf('cargo', cargo([], false))).toContain('the build failed')
    expect(await refusalOf('cargo', `${json(rustc('warning', 'x'))}\n`)).toContain('build-finished')
  })
})

describe('pyright', () => {
  const range = { start: { line: 0, character: 4 } }

  test('counts lines and columns from 1', async () => {
    const text = pyright([
      { file: 'a.py', severity: 'information', message: 'Odd\n\u00a0\u00a0why', range, rule: 'reportX' },
    ])
    expect(await linesOf('pyright', text)).toEqual(['a.py:1:5 note reportX Odd why'])
  })

  test('reads a list that --level has left the milder findings out of, unless they are asked for', async () => {
    const text = pyright([{ file: 'a.py', severity: 'error', message: 'Bad', range }], {
      errorCount: 1,
      warningCount: 2,
      informationCount: 1,
    })
    expect(await linesOf('pyright', text)).toEqual(['a.py:1:5 error - Bad'])
    expect(await refusalOf('pyright', text, { levels: ['warning'] })).toContain('none of its 2 warnings')
  })

  test('refuses a run that checked nothing, lost findings or could not read its settings', async () => {
    expect(await refusalOf('pyright', pyright([], { filesAnalyzed: 0 }))).toContain('checked no file')
    expect(await refusalOf('pyright', pyright([], { errorCount: 2 }))).toContain('counts 2')
    expect(await refusalOf('pyright', pyright([]), { exitCode: 3 })).toContain('exit code 3')
  })
})

describe('lines with a capture', () => {
  const capture = String.raw`^\s*(?<level>\w+) (?<rule>\S+): (?<path>[^\s:]+)(?::(?<line>\d+))? (?<message>.*)`

  test('counts the matches on both streams, and nothing else', async () => {
    const report = {
      name: 'out',
      text: 'Start\n  warn up: a.ts:3 Goes up\n',
      stderr: 'error loop: b.ts Loops\n',
    }
    expect(await linesOf('lines', [report], { capture })).toEqual([
      'a.ts:3:- warning up Goes up',
      'b.ts:-:- error loop Loops',
    ])
  })

  test('is refused when nothing matches and the command failed', async () => {
    expect(await refusalOf('lines', 'Bad flag\n', { capture, exitCode: 1 })).toContain('matches no line')
    expect(await linesOf('lines', 'Fine\n', { capture, exitCode: 0 })).toEqual([])
    expect(await warningsOf('lines', 'a.ts(3,1): Goes up\n', { capture })).toContain('matches no line')
  })
})

describe('lines on standard error', () => {
  const printed = (stderr: string) => [{ name: 'out', text: '', stderr }]

  test('count when they have a place, and are told of otherwise', async () => {
    const report = printed('npm warn old\nLoading\na.cs(3,1): Bad\n')
    expect(await linesOf('lines', report, { exitCode: 1 })).toEqual(['a.cs:3:1 error - Bad'])
    expect(await warningsOf('lines', report, { exitCode: 1 })).toContain('1 line with no place')
  })

  test('all count when they are the only word of a failure that the ratchet expects', async () => {
    expect(await linesOf('lines', printed('one\ntwo\n'), { exitCode: 1, exitIsListed: true })).toHaveLength(2)
    expect(await linesOf('lines', printed('fatal: no such commit\n'), { exitCode: 1 })).toEqual([])
  })
})

describe('a file that the tool gave up on', () => {
  const selects = (path: string): boolean => !path.startsWith('gen/')
  const locations = [{ physicalLocation: { artifactLocation: { uri: 'gen/a.js' } } }]
  const failed = { executionSuccessful: false, toolExecutionNotifications: [{ level: 'error', locations }] }

  test.each([
    ['gnu', 'gen/a.rb:6:1: E: Lint/Syntax: unexpected token\n'],
    ['gnu', 'gen/a.c:1:10: fatal error: b.h: No such file\ncompilation terminated.\n'],
    [
      'gnu',
      "Error while processing gen/a.c.\ngen/a.c:1:1: error: 'b.h' not found [clang-diagnostic-error]\n",
    ],
    ['checkstyle', '<checkstyle><file name="gen/A.java"><exception>x</exception></file></checkstyle>'],
    [
      'checkstyle',
      '<checkstyle><file name="gen/a.sh"><error source="ShellCheck.SC1073"/></file></checkstyle>',
    ],
    ['sarif', sarif({ results: [{ ruleId: 'E999', locations }] })],
    ['sarif', sarif({ results: [], invocations: [failed] })],
    ['eslint', json([{ filePath: 'gen/a.js', messages: [{ fatal: true }] }])],
    ['codeclimate', json([{ ...ISSUE, check_name: 'parse', location: { path: 'gen/a.js' } }])],
    ['rdjson', json({ message: 'SyntaxError: x', location: { path: 'gen/a.py' } })],
    ['pyright', pyright([{ file: 'gen/a.py', severity: 'error', message: 'Expected expression' }])],
  ])('spoils a report of %s unless it is excluded (%#)', async (format, text) => {
    expect(await refusalOf(format, text)).toContain('stopped early')
    expect(await refusalOf(format, text, { selects })).toBe('accepted as findings')
  })

  test.each([
    ['tsc', "gen/a.ts(1,1): error TS1005: ';' expected.\n", 'b.ts(1,1): error TS2304: No x.\n'],
    ['gnu', "gen/A.java:3: error: ';' expected\n", 'B.java:1: warning: [rawtypes] raw\n'],
    [
      'cargo',
      cargo([rustc('error', 'E0308', { file_name: 'gen/a.rs' })], false),
      cargo([rustc('warning', 'x')]),
    ],
  ])(
    'is excused by %s only when the report shows that others were checked',
    async (format, broken, other) => {
      expect(await refusalOf(format, broken, { selects })).toContain('can keep the tool from checking others')
      expect(await warningsOf(format, broken + other, { selects })).toContain('gave up on a file')
    },
  )
})
