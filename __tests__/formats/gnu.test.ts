import { expect, test } from 'vitest'
import { linesOf, refusalOf } from './read.js'
import { GNU } from './samples.js'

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
])('takes %j for a clean run', async (text) => {
  expect(await linesOf('gnu', `${text}\n`)).toEqual([])
})

test('accepts an unknown banner only from a command that succeeded', async () => {
  expect(await linesOf('gnu', 'Lovely code!\n', { exitCode: 0 })).toEqual([])
  expect(await refusalOf('gnu', 'Lovely code!\n')).toContain('this is not')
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
