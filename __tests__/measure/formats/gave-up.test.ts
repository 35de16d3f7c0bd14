import { describe, expect, test } from 'vitest'
import { findingsOf, refusalOf, warningsOf } from '../../harness/read-report.js'
import { ISSUE, sarif } from '../../harness/sample-reports.js'

const checkstyle = (path: string, source: string, message: string): string =>
  `<checkstyle><file name="${path}"><error line="1" column="1" severity="error" message="${message}" source="${source}"/></file></checkstyle>`

describe("oxlint's errors that have no rule", () => {
  const locations = [{ physicalLocation: { artifactLocation: { uri: 'a.ts' } } }]
  const forms: [string, (message: string) => string][] = [
    ['gnu', (message) => `a.ts:1:1: ${message} [Error]\n\n1 problem\n`],
    ['gnu', (message) => `  x ${message}\n   ,-[a.ts:1:1]\n`],
    ['gnu', (message) => `::error file=a.ts,line=1,col=1,title=oxlint::a.ts:1:1: ${message}\n`],
    ['checkstyle', (message) => checkstyle('a.ts', '', message)],
    [
      'codeclimate',
      (description) => JSON.stringify([{ ...ISSUE, description, check_name: '', severity: 'critical' }]),
    ],
    [
      'sarif',
      (text) => sarif({ results: [{ ruleId: 'OXL0001', level: 'error', message: { text }, locations }] }),
    ],
  ]

  test.each(forms)("are its parser's, unless about a comment, in %s (%#)", async (format, reportOf) => {
    expect(await refusalOf(format, reportOf('Cannot assign to this expression'))).toContain('stopped early')
    expect(await findingsOf(format, reportOf('Unused oxlint-disable directive'))).toHaveLength(1)
  })
})

test.each([
  ['gnu', "a.ts:1:41: 'readonly' cannot stand here. [Error/TS(1024)]"],
  ['gnu', "::error file=a.ts,line=1,col=41,title=TS(1024)::'readonly' cannot stand here."],
  ['gnu', 'b.go:2:8: package no/such is not in std (/go/src/no/such)'],
  ['gnu', 'q/b.go:3:12: pattern no.txt: no matching files found'],
  ['gnu', 'package a/q\n\tq/b.go:2:8: use of internal package a/r/internal not allowed'],
  ['gnu', 'q/b.go:2:8: invalid import path: a b'],
  ['gnu', 'q/b.go:2:8: string literal not terminated'],
  [
    'gnu',
    '# a/q\nq/b.go:2:13: cannot use "a" (untyped string constant) as int value in variable declaration',
  ],
  ['gnu', '# a/q\nq/b.go:2:8: "fmt" imported and not used'],
  ['gnu', "./b.py:1:1: '(' was never closed"],
  ['rdjson', '{"message":"Too large. Use `files.maxSize`","code":{"value":"lint"},"severity":"WARNING"}'],
  ['gnu', 'B.kt:1:11: error: unresolved reference: nope'],
  ['gnu', 'B.cs(1,11): error CS0246: No type Nope [a.csproj]'],
  ['gnu', 'B.cs(1,11): error CS0535: A member is missing\nBuild failed with 1 error(s) in 3.4s'],
  ['gnu', '[ERROR] B.java:1: Got an exception - CheckstyleException: while parsing'],
  ['gnu', 'b.sh:1:1: error: Not a shell that is known. [SC1071]'],
  ['checkstyle', checkstyle('no.sh', 'ShellCheck', 'no.sh: openBinaryFile: does not exist')],
  ['checkstyle', checkstyle('a.php', 'Generic.PHP.Syntax.PHPSyntax', 'PHP syntax error')],
  [
    'checkstyle',
    '<checkstyle>\n</checkstyle>\n10:27:37.200 [main] WARN a.KtlintCommandLine -- No files matched [**/*.kt]',
  ],
])('%s refuses %j as a run that stopped early', async (format, text) => {
  expect(await refusalOf(format, `${text}\n`)).toContain('stopped early')
})

test.each([
  'a.js:1:2: error: imports the front end',
  'a.js:1:2: No var [Error/no-var]',
  'a.js:1:2: File ignored [Warning]',
  'A.kt:3: error: lacks a licence',
  'A.kt:2:6: warning: variable is never used',
  'A.kt:2:1: Bad indentation (standard:indent)\n10:27:28.533 [main] WARN a.KtlintCommandLine -- Lint has found errors',
  'a.go:3:24: fmt.Printf format %d reads arg #1, but call has 0 args',
  'A.java:3: error: lacks a licence',
])('%j is one finding and no more', async (text) => {
  expect(await findingsOf('gnu', `${text}\n`)).toHaveLength(1)
  expect(await warningsOf('gnu', `${text}\n`)).toBe('')
})

test.each([
  ['B.java:1: error: cannot find symbol\n1 error\n', 'javac found errors'],
  [
    `${'a.go:4:1: Not checked (errcheck)\n'.repeat(50)}50 issues:\n* errcheck: 50\n`,
    '50 findings of errcheck',
  ],
])('a log that may list too little gets a warning (%#)', async (text, warning) => {
  expect(await warningsOf('gnu', text)).toContain(warning)
})

test.each([
  '  a -> /ci/bin/Debug/net10.0/a.dll\n\nBuild succeeded.',
  '[WARNING] Using platform encoding (UTF-8 actually) to copy\n[WARNING] File encoding has not been set\n[INFO] BUILD SUCCESS',
  '[Incubating] Problems report is available at: file:///ci/a.html\nBUILD SUCCESSFUL in 7s\nConsider enabling configuration cache: a.html',
  '10:27:22.487 [main] INFO a.KtlintCommandLine -- Enable default patterns [**/*.kt, **/*.kts]',
])('%j is a clean run with no warning', async (text) => {
  expect(await warningsOf('gnu', `${text}\n`)).toBe('')
})
