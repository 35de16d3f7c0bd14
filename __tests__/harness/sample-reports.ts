export const LCOV = `TN:
SF:src/a.ts
FN:1,first
FN:5,second
FNDA:3,first
FNDA:0,second
DA:1,3
DA:2,3
DA:5,1
DA:6,0
BRDA:2,0,0,3
BRDA:2,0,1,0
BRDA:6,0,0,-
BRDA:6,0,1,-
end_of_record
`

export const COBERTURA = `<?xml version="1.0"?>
<coverage><sources><source>/ci/app</source></sources><packages><package name="src"><classes>
<class name="A" filename="src/a.ts"><methods>
<method name="first" signature="()"><lines><line number="1" hits="3"/></lines></method>
<method name="second" signature="()"><lines><line number="9" hits="0"/></lines></method>
</methods><lines>
<line number="1" hits="3"/>
<line number="2" hits="3" branch="true" condition-coverage="50% (1/2)"/>
<line number="5" hits="1"/>
<line number="6" hits="0" branch="true" condition-coverage="0% (0/2)"/>
</lines></class>
</classes></package></packages></coverage>
`

export const JACOCO = `<?xml version="1.0"?>
<!DOCTYPE report PUBLIC "-//JACOCO//DTD Report 1.1//EN" "report.dtd">
<report name="app"><package name="com/acme">
<class name="com/acme/A" sourcefilename="A.java">
<method name="run" desc="()V"><counter type="METHOD" missed="0" covered="1"/></method>
<method name="run" desc="(I)V"><counter type="METHOD" missed="1" covered="0"/></method>
</class>
<sourcefile name="A.java">
<line nr="1" mi="0" ci="3" mb="0" cb="0"/>
<line nr="2" mi="1" ci="2" mb="1" cb="1"/>
<line nr="5" mi="0" ci="1" mb="0" cb="0"/>
<line nr="6" mi="4" ci="0" mb="2" cb="0"/>
<counter type="LINE" missed="1" covered="3"/>
</sourcefile></package>
<counter type="LINE" missed="1" covered="3"/></report>
`

export const CLOVER = `<?xml version="1.0"?>
<coverage><project><file name="a.php" path="/ci/app/a.php">
<line num="1" type="method" name="first" count="3"/>
<line num="2" type="stmt" count="3"/>
<line num="3" type="cond" count="3" truecount="1" falsecount="1"/>
<line num="4" type="stmt" count="1"/>
<line num="5" type="method" name="second" count="0"/>
<line num="6" type="stmt" count="0"/>
<metrics conditionals="4" coveredconditionals="1"/>
</file></project>
<testproject><file name="test.php"><line num="1" type="stmt" count="1"/></file></testproject></coverage>
`

const at = (line: number): object => ({ start: { line, column: 0 } })

export const ISTANBUL_FINAL = JSON.stringify({
  'src/a.ts': {
    statementMap: { 0: at(1), 1: at(2), 2: at(2), 3: at(5), 4: at(6) },
    s: { 0: 3, 1: 3, 2: 0, 3: 1, 4: 0 },
    fnMap: { 0: { loc: at(1) }, 1: { loc: at(5) } },
    f: { 0: 3, 1: 0 },
    branchMap: { 0: { loc: at(2) }, 1: { loc: at(6) } },
    b: { 0: [3, 0], 1: [0, 0] },
  },
})

const totals = {
  lines: { total: 4, covered: 3 },
  branches: { total: 4, covered: 1 },
  functions: { total: 2, covered: 1 },
}

export const ISTANBUL_SUMMARY = JSON.stringify({ total: totals, 'src/a.ts': totals })

export const GOCOVER = `mode: count
example.com/app/a.go:3.14,6.2 3 7
example.com/app/a.go:8.14,9.2 1 0
`

const RUBY_LINES = [3, 3, null, null, 1, 0]

export const SIMPLECOV_RESULTS = JSON.stringify({
  RSpec: {
    coverage: {
      '/ci/app/a.rb': {
        lines: RUBY_LINES,
        branches: {
          '[:if, 0, 2, 2, 2, 20]': { '[:then, 1, 2, 6, 2, 9]': 3, '[:else, 2, 2, 12, 2, 20]': 0 },
          '[:if, 3, 6, 2, 6, 20]': { '[:then, 4, 6, 2, 6, 9]': 0, '[:else, 5, 6, 2, 6, 20]': 0 },
        },
        methods: { '["A", :first, 1, 0, 3, 3]': 3, '["A", :second, 5, 0, 7, 3]': 0 },
      },
    },
    timestamp: 1,
  },
})

const span = (start_line: number, end_line: number, coverage: unknown): object => ({
  start_line,
  end_line,
  coverage,
})

export const SIMPLECOV_JSON = JSON.stringify({
  meta: { simplecov_version: '1.1.1' },
  coverage: {
    '/ci/app/a.rb': {
      lines: [...RUBY_LINES, null, 'ignored', 'ignored'],
      branches: [span(2, 2, 3), span(2, 2, 0), span(6, 6, 0), span(6, 6, 0), span(9, 9, 'ignored')],
      methods: [span(1, 3, 3), span(5, 7, 0), span(8, 9, 'ignored')],
    },
  },
})

export const TRX = `<?xml version="1.0" encoding="utf-8"?>
<TestRun><Results><UnitTestResult testId="1" testName="Adds" outcome="Passed" /></Results>
<TestDefinitions><UnitTest id="1"><TestMethod className="Shop.Cart" /></UnitTest></TestDefinitions>
<ResultSummary outcome="Completed"></ResultSummary></TestRun>
`

export const GOTEST = `{"Action":"run","Package":"shop","Test":"TestAdd"}
{"Action":"pass","Package":"shop","Test":"TestAdd"}
{"Action":"output","Package":"shop","Output":"PASS\\n"}
{"Action":"pass","Package":"shop"}
`

export const JUNIT = `<?xml version="1.0"?>
<testsuites tests="99"><testsuite tests="99"><testsuite>
<testcase name="passes"><system-out><![CDATA[<failure/>]]></system-out></testcase>
<testcase name="is flaky"><flakyFailure/></testcase>
<testcase name="fails twice"><failure/><failure/></testcase>
<testcase name="throws"><error/></testcase>
<testcase name="is skipped"><skipped/></testcase>
<testcase name="is disabled" status="notrun"/>
</testsuite></testsuite></testsuites>
`

export const CHECKSTYLE = `<?xml version="1.0"?>
<checkstyle><file name="src/A.java">
<error line="3" column="0" severity="warning" message="a &lt; b" source="Magic"/>
<error line="4" severity="ignore" message="off" source="Magic"/>
<error line="5" column="2" severity="info" message="hint"/>
</file></checkstyle>
`

export const ESLINT = JSON.stringify([
  {
    filePath: '/ci/app/a.js',
    messages: [{ ruleId: 'no-var', severity: 1, line: 2, column: 1, message: 'Use "let" }]' }],
    suppressedMessages: [{ ruleId: 'eqeqeq', severity: 2, line: 3, message: 'Use ===' }],
  },
])

export function sarif(run: object): string {
  return JSON.stringify({ version: '2.1.0', runs: [{ tool: { driver: { name: 'lint' } }, ...run }] })
}

const SARIF = sarif({ results: [{ ruleId: 'R1', message: { text: 'Bad' } }] })

export const TSC = 'src/a.ts(3,7): error TS2322: Wrong type.\n  More about it.\n'

export const GNU =
  'app/a.py:4: error: Wrong type  [return-value]\nFound 1 error in 1 file (checked 2 source files)\n'

export const ISSUE = {
  description: 'Unused x',
  check_name: 'no-unused',
  fingerprint: '7815',
  severity: 'minor',
  location: { path: 'src/a.js', lines: { begin: 4 } },
}

export const DIAGNOSTIC = {
  message: 'Unused x',
  location: { path: 'src/a.js', range: { start: { line: 4, column: 2 } } },
  code: { value: 'no-unused' },
}

export function pyright(generalDiagnostics: object[], summary: object = {}): string {
  return JSON.stringify({ version: '1.1.414', generalDiagnostics, summary: { filesAnalyzed: 1, ...summary } })
}

export function rustc(level: string, code: string | null, span: object | null = {}, message = 'Bad'): object {
  const spans = span
    ? [{ file_name: 'src/lib.rs', line_start: 3, column_start: 5, is_primary: true, ...span }]
    : []
  return { reason: 'compiler-message', message: { level, message, code: code && { code }, spans } }
}

export function cargo(records: object[], success = true): string {
  return [...records, { reason: 'build-finished', success }]
    .map((record) => `${JSON.stringify(record)}\n`)
    .join('')
}

/** A sound report of each format. Those of coverage all have 3 of 4 lines, 1 of 4 branches, 1 of 2 functions. */
export const SAMPLES: readonly (readonly [format: string, text: string])[] = [
  ['lcov', LCOV],
  ['cobertura', COBERTURA],
  ['jacoco', JACOCO],
  ['clover', CLOVER],
  ['istanbul', ISTANBUL_FINAL],
  ['istanbul', ISTANBUL_SUMMARY],
  ['gocover', GOCOVER],
  ['simplecov', SIMPLECOV_RESULTS],
  ['simplecov', SIMPLECOV_JSON],
  ['junit', JUNIT],
  ['trx', TRX],
  ['gotest', GOTEST],
  ['checkstyle', CHECKSTYLE],
  ['eslint', ESLINT],
  ['sarif', SARIF],
  ['codeclimate', JSON.stringify([ISSUE])],
  ['rdjson', JSON.stringify({ diagnostics: [DIAGNOSTIC] }, null, 1)],
  ['cargo', cargo([rustc('warning', 'dead_code')])],
  ['pyright', pyright([{ file: '/ci/a.py', severity: 'warning', message: 'Bad' }])],
  ['tsc', TSC],
  ['gnu', GNU],
  ['csv', 'name,value\nmain,12\n'],
]
