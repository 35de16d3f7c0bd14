import { expect, test } from 'vitest'
import { captureFor } from '../../../src/measure/build/formats/clean-run.js'
import { linesOf, refusalOf, warningsOf } from '../../harness/read-report.js'
import { GNU } from '../../harness/sample-reports.js'

test.each([
  ['a.c:2:5: warning: unused x [-Wunused-variable]', 'a.c:2:5 warning -Wunused-variable unused x'],
  ['a.c:2:5: error: bad format [-Werror=format=]', 'a.c:2:5 error -Wformat= bad format'],
  ['a.c:2:5: error: shadows x [-Werror,-Wshadow]', 'a.c:2:5 error -Wshadow shadows x'],
  [
    'C:\\my app\\a.py:4: error: Not list[int]  [arg-type]',
    'C:\\my app\\a.py:4:- error arg-type Not list[int]',
  ],
  ['a.py:4:1:4:9: error: Not list[int]', 'a.py:4:1 error - Not list[int]'],
  ['a.py: error: Whole file  [misc]', 'a.py:-:- error misc Whole file'],
  ['./a.py:1:80: E501 too long (97 > 79)', './a.py:1:80 error E501 too long (97 > 79)'],
  ['a.py:1:8: F401 [*] `os` is unused', 'a.py:1:8 error F401 `os` is unused'],
  ['a.ipynb:cell 2:1:8: F401 unused', 'a.ipynb:-:- error F401 unused'],
  ['a.go:7:2: SA1019: old call (staticcheck)', 'a.go:7:2 error staticcheck SA1019: old call'],
  ['src/main.rs:1:20: error[E0308]: mismatched types', 'src/main.rs:1:20 error E0308 mismatched types'],
  ['Dockerfile:3: pin the version', 'Dockerfile:3:- error - pin the version'],
  ['a.c:1: expected a licence', 'a.c:1:- error - expected a licence'],
  ['A.cs(12,9): warning CS0168: Unused [C:\\app\\A.csproj]', 'A.cs:12:9 warning CS0168 Unused'],
  ['  2>C:\\my app\\a.cpp(7): warning C4101: Unused', 'C:\\my app\\a.cpp:7:- warning C4101 Unused'],
  ['A.csproj : warning NU1903: Old package', 'A.csproj:-:- warning NU1903 Old package'],
  ['[WARNING] /C:/app/A.java:[12,9] [rawtypes] raw', '/C:/app/A.java:12:9 warning rawtypes raw'],
  ['[WARNING] A.java:[3] (javadoc) JavadocPackage: Missing', 'A.java:3:- warning JavadocPackage Missing'],
  ['[ant:checkstyle] [WARN] A.java:3:1: Magic [MagicNumber]', 'A.java:3:1 warning MagicNumber Magic'],
  ['w: file:///ci/A.kt:12:9 Never used', 'file:///ci/A.kt:12:9 warning - Never used'],
  ['w: /ci/A.kt: (12, 9): Never used', '/ci/A.kt:12:9 warning - Never used'],
  ['web:lint: app/[id]/a.ts:1:2: No var [Warning/no-var]', 'app/[id]/a.ts:1:2 warning no-var No var'],
  ['packages/a lint: a.css:1:2: Empty (block-no-empty) [warning]', 'a.css:1:2 warning block-no-empty Empty'],
  [
    '2026-01-02T03:04:05.678Z #9 1.25 a.c:1:2: warning: MAX1 again [-Wmacro]',
    'a.c:1:2 warning -Wmacro MAX1 again',
  ],
  ['a.js: line 1, col 2, Warning - No var (no-var)', 'a.js:1:2 warning no-var No var'],
  ['a.php:12:Not found [identifier=class.notFound]', 'a.php:12:- error class.notFound Not found'],
  [
    'a.php:3:1: warning - Too long (Generic.Files.LineLength)',
    'a.php:3:1 warning Generic.Files.LineLength Too long',
  ],
  ['a.md:9 error MD012/no-multiple-blanks Blanks [Expected: 1]', 'a.md:9:- error MD012 Blanks [Expected: 1]'],
  ['Dockerfile:3 DL3008 warning: Pin it', 'Dockerfile:3:- warning DL3008 Pin it'],
  ['a.swift:1:2: warning: Too long (line_length)', 'a.swift:1:2 warning line_length Too long'],
  ['a.py:1:0: C0114: No docstring (missing-doc)', 'a.py:1:- note C0114 No docstring (missing-doc)'],
  ['a.py:4: [W0104(pointless), f] No effect', 'a.py:4:- warning W0104 No effect'],
  ['a.rb:2:7: C: [Correctable] Style/Quotes: Use one', 'a.rb:2:7 note Style/Quotes Use one'],
  ['bin/go:2:6: note: Quote this. [SC2086]', 'bin/go:2:6 note SC2086 Quote this.'],
  ['a.c:1:2: error: Bad [bugprone-x,-warnings-as-errors]', 'a.c:1:2 error bugprone-x Bad'],
  ['a.cc:8:  Tab found  [whitespace/tab] [1]', 'a.cc:8:- error whitespace/tab Tab found'],
  ['    a.lua:1:7: (W211) unused x', 'a.lua:1:7 error W211 unused x'],
  ['- a.js:1:9 lint/style/noVar  FIXABLE  ━━━━━━', 'a.js:1:9 error lint/style/noVar '],
  ['::warning title=no-var,file=a.js,line=1,col=9::No var', 'a.js:1:9 warning no-var No var'],
  ['::warning file=a.js,line=1,title=eslint(no-var)::No var', 'a.js:1:- warning eslint(no-var) No var'],
  ['   info - lib/a.dart:1:8 - Unused - unused_import', 'lib/a.dart:1:8 note unused_import Unused'],
])('reads %s', async (line, finding) => {
  expect(await linesOf('gnu', `${line}\n`)).toEqual([finding])
})

test("passes over gcc's notes, chains and excerpts", async () => {
  const text = `In file included from a.c:1:
a.h: In function 'f':
a.cc:9:3:   required from here
a.h:2:9: warning: unused x [-Wunused]
    2 |   puts("b.c:1: error: no");
      |        ^~~~
a.h:1:1: note: declared here
12:30:45: build done
`
  expect(await linesOf('gnu', text)).toEqual(['a.h:2:9 warning -Wunused unused x'])
})

test('finds the code of a message that mypy --pretty wraps', async () => {
  const text = 'a.py:4: error: Got "int", expected\n"str"  [return-value]\n    return a\n           ^\n'
  expect(await linesOf('gnu', text)).toEqual(['a.py:4:- error return-value Got "int", expected "str"'])
})

test('reads a message that mypy --pretty starts on the next line', async () => {
  const text = 'a.py:3: note:\nSee the docs\na.py:4: error:\nWrong  [misc]\n'
  expect(await linesOf('gnu', text)).toEqual(['a.py:4:- error misc Wrong'])
})

test('reads the long forms of ruff and rustc', async () => {
  const ruff =
    'F401 [*] `os` is unused\n --> a.py:1:8\n  |\n1 | import os\n  |        ^^\n  |\nhelp: Remove it\n\nFound 1 error.\n'
  const rustc =
    'warning: unused x\n  --> a.rs:10:5\n   |\nnote: set here\n  --> a.rs:1:9\nwarning: `a` (lib) generated 1 warning\n'
  expect(await linesOf('gnu', [ruff, rustc])).toEqual([
    'a.py:1:8 error F401 `os` is unused',
    'a.rs:10:5 warning - unused x',
  ])
})

test('keeps a finding whose excerpt is empty', async () => {
  expect(
    await linesOf('gnu', 'a.py:9:1: W391 blank line at end of file\n\n^\na.py:10:1: W292 no newline\n^\n'),
  ).toHaveLength(2)
})

test("checks each tool's summary against that tool's findings", async () => {
  const text = `a.py:1:1: E302 blank lines\n${GNU}a.go:1:1: bad (govet)\n1 issues:\n* govet: 1\n`
  expect(await linesOf('gnu', text)).toHaveLength(3)
  expect(await linesOf('gnu', 'a.py:1:1: E741 name\nFound 3 errors (2 fixed, 1 remaining).\n')).toHaveLength(
    1,
  )
})

test.each([
  'Success: no issues found in 3 source files',
  'a.py:3: note: Revealed type is "int"',
  'All checks passed!',
  '0 issues.',
  '    Checking a v0.1.0\n    Finished `dev` profile in 0.4s',
  'gcc -Wall -c a.c',
  'Inspecting 2 files\n..\n\n2 files inspected, no offenses detected',
  '0 errors, 0 warnings, 0 informations',
  '[INFO] Compiling 2 source files\n[INFO] BUILD SUCCESS',
  '> Task :app:compileJava\n\nBUILD SUCCESSFUL in 2s\n1 actionable task: 1 executed',
  '  Determining projects to restore...\nBuild succeeded.\n    0 Warning(s)\n    0 Error(s)',
])('takes %j for a clean run', async (text) => {
  expect(await linesOf('gnu', `${text}\n`)).toEqual([])
})

test('accepts an unknown banner only from a command that succeeded', async () => {
  expect(await linesOf('gnu', 'Lovely code!\n', { exitCode: 0 })).toEqual([])
  expect(await warningsOf('gnu', 'Lovely code!\n', { exitCode: 0 })).toContain('line 1 is not understood')
  expect(await refusalOf('gnu', '2 files need formatting\n', { exitCode: 0 })).toContain('this is not')
  expect(await refusalOf('gnu', 'Lovely code!\n')).toContain('this is not')
})

test.each([
  'Checking formatting...\n[warn] src/a.js',
  'All checks passed!\nWould reformat: a.py',
  '[INFO] 1. WARNING in /ci/A.java (at line 9)\n[INFO] BUILD SUCCESS',
  'a.c:1:1: warning: unused\n"b.c", line 7: warning: unused',
  'a.c:1:1: warning: unused\nIn bin/go.sh line 2:',
])('refuses %j even from a command that succeeded, and shows a capture that fits', async (text) => {
  const refusal = await refusalOf('gnu', `${text}\n`, { exitCode: 0 })
  const capture = /starting from '(.*)'$/.exec(refusal)?.[1]
  expect(capture, refusal).toBeDefined()
  expect(await linesOf('lines', text, { capture })).toContainEqual(
    expect.stringMatching(/^\S+\.(?:js|py|java|c|sh):/),
  )
})

test('the capture to start from has the place', async () => {
  const line = '"b.c", line 7, column 2: odd'
  expect(await linesOf('lines', line, { capture: captureFor(line) })).toEqual(['b.c:7:2 error - : odd'])
})

test('warns of a place that is only mentioned', async () => {
  expect(await warningsOf('gnu', 'a.c:1:1: warning: unused\nthe same as near b.c:7 above\n')).toContain(
    'not counted',
  )
  expect(await warningsOf('gnu', 'a.c:1:1: warning: unused\n  the same as near b.c:7 above\n')).toBe('')
})

test('reads findings under the name of their file', async () => {
  const text =
    '\na.js\n  1:9  warning  No var  no-var\n\nb.yml\n  2:1  error  Twice  (key-duplicates)\n\n✖ 2 problems (1 error, 1 warning)\n'
  expect(await linesOf('gnu', text)).toEqual([
    'a.js:1:9 warning no-var No var',
    'b.yml:2:1 error key-duplicates Twice',
  ])
  expect(await refusalOf('gnu', text.replace('2 problems', '3 problems'))).toContain('counts 3')
})

test("counts MSBuild's warnings once, though its summary repeats them", async () => {
  const line = 'A.cs(1,2): warning CS0168: Unused [A.csproj]\n'
  expect(await linesOf('gnu', `${line}\nBuild succeeded.\n\n${line}    1 Warning(s)\n`)).toHaveLength(1)
  expect(await linesOf('gnu', `Build succeeded.\n\n${line}    1 Warning(s)\n`)).toHaveLength(1)
})

test('takes the indented places under a finding in Go for part of it', async () => {
  expect(await linesOf('gnu', 'a.go:3:1: twice (SA4000)\n\ta.go:1:1: first here\n')).toHaveLength(1)
})

test.each([
  'b.py:1: error: invalid syntax  [syntax]',
  'b.py: error: Duplicate module\nFound 1 error in 1 file (errors prevented further checking)',
  "mypy: can't read file 'x.py': No such file or directory",
  'b.c:1:10: fatal error: no.h: No such file or directory',
  'a.c:1:1: error: bad\ncompilation terminated due to -fmax-errors=1.',
  "gcc: error: unrecognized command-line option '-Wfoo'",
  'a.c:1:1: error: bad\nmake: *** [Makefile:4: a.o] Error 1',
  'b.py:1:6: E999 SyntaxError: invalid syntax',
  'b.py:1:6: SyntaxError: Expected an expression',
  'invalid-syntax: Expected an expression\n --> b.py:1:6',
  'a.go:3:2: undefined: x (typecheck)',
  'a.yml:2:4: [error] syntax error: expected a node (syntax)',
  'a.css:1:1: Unclosed block (CssSyntaxError) [error]',
  'a.js:2:1: Unexpected token [Error]',
  '  a.py:1:6 - error: "(" was not closed',
  "a.c:1:8: error: expected ';' before 'int'",
  "a.ts(1,8): error TS1005: ';' expected.",
  "a.cpp(1): fatal error C1083: Cannot open include file: 'b.h'",
  'a.go:2:11: undefined: y',
  '[ERROR] COMPILATION ERROR :\n[ERROR] A.java:[1,2] cannot find symbol',
  '> Task :app:compileKotlin FAILED\ne: file:///A.kt:1:2 Unresolved reference: x',
  'a.js:1:9 lint/style/noVar ━━\nDiagnostics not shown: 12.',
  'make: *** [Makefile:2: lint] Error 1',
  'level=error msg="Timeout exceeded"',
  'a.rs:1:2: error: unclosed delimiter\nerror: could not compile `a` (lib) due to 1 previous error',
  'a.py:1:1: E302 blank lines\nTraceback (most recent call last):',
])('refuses %j as a run that stopped early', async (text) => {
  expect(await refusalOf('gnu', `${text}\n`, { exitCode: 1 })).toContain('report-1: the tool stopped early')
})

test("refuses mypy's exit code 2, but not make's", async () => {
  expect(await refusalOf('gnu', GNU, { exitCode: 2 })).toContain('exit code 2')
  expect(await linesOf('gnu', `${GNU}make: *** [Makefile:2: types] Error 1\n`, { exitCode: 2 })).toHaveLength(
    1,
  )
})

test('refuses a summary that disagrees with the count', async () => {
  expect(await refusalOf('gnu', GNU.replace('1 error', '40 errors'))).toContain(
    'counts 40 findings but it lists 1',
  )
})
