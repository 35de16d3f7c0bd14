import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { singleConfig } from '../../../src/config/load.js'
import { FindingFilter } from '../../../src/measure/build/finding-filter.js'
import { pathLocator } from '../../../src/measure/build/locate.js'
import { findingsOf, linesOf, read, refusalOf, valueOf, warningsOf } from '../../harness/read-report.js'
import { sarif } from '../../harness/sample-reports.js'

const output = (name) => readFileSync(new URL(`../../harness/tool-outputs/${name}`, import.meta.url), 'utf8')
const ORDINARY = 'a.c:1:1: warning: unused\n'

async function selected(format, text, rules) {
  const [{ definition }] = (await singleConfig('it', { file: 'r', format, rules }, 'the test')).ratchets
  const filter = new FindingFilter(definition)
  return (await findingsOf(format, text)).filter((finding) => filter.admits(finding)).length
}

describe('a repeat', () => {
  const twice = (line) => `${line}\n${line}\n`
  const typeError = "src/index.ts(3,19): error TS2322: Type 'a' is not 'b'."
  const among = (...files) => pathLocator('/ci', files)

  test.each([
    ['gnu', output('gnu-header-gcc.txt')],
    ['gnu', twice('a.h:2: warning: "A" redefined')],
    ['gnu', 'src/../inc/a.h:2:1: warning: odd\n./inc/a.h:2:1: warning: odd\n'],
    [
      'gnu',
      '1>C:\\ci\\a.h(7): warning C4101: Unused [a.vcxproj]\n2>C:\\ci\\a.h(7): warning C4101: Unused [b.vcxproj]\n',
    ],
    [
      'gnu',
      ['net8.0', 'net9.0']
        .map((it) => `A.cs(1,2): warning CS0168: Unused [A.csproj::TargetFramework=${it}]\n`)
        .join(''),
    ],
    ['gnu', `${twice('A.csproj : warning NU1903: Old')}Build succeeded.\n    2 Warning(s)\n`],
    ['gnu', '2026-01-02T03:04:05Z a.c:1:2: warning: odd\n2026-01-02T03:04:06Z a.c:1:2: warning: odd\n'],
    ['gnu', twice('cc1: warning: option is not for C')],
    ['tsc', `${twice(typeError)}Found 2 errors.\n`],
  ])('counts once in %s: %j', async (format, text) => {
    expect(await read(format, text)).toMatchObject({ count: 1, findings: [{}], warnings: [] })
  })

  test.each([
    ['gnu', 'a.c:1:2: warning: odd\na.c:1:3: warning: odd\n'],
    ['gnu', 'a.c:1:2: warning: odd x\na.c:1:2: warning: odd y\n'],
    ['gnu', twice('A.java:1: warning: [rawtypes] found raw type: List')],
    ['gnu', 'a.ipynb:cell 2:1:8: F401 unused\na.ipynb:cell 3:1:8: F401 unused\n'],
    ['tsc', `ui:check: ${typeError}\ndb:check: ${typeError}\n`],
    ['gnu', `packages/ui check: ${typeError}\npackages/db check: ${typeError}\n`],
  ])('is not seen in %s: %j', async (format, text) => {
    expect(await linesOf(format, text)).toHaveLength(2)
  })

  test('is of one file, however the log spells it and whichever task prints it', async () => {
    const text = `a:build: ${typeError}\nb:build: /ci/${typeError}\n`
    expect(await linesOf('tsc', text, among('src/index.ts'))).toHaveLength(1)
  })

  test('is not seen in a path that several packages have', async () => {
    expect(await linesOf('tsc', twice(typeError), among('ui/src/index.ts', 'db/src/index.ts'))).toHaveLength(
      2,
    )
  })
})

describe("pylint's messages of several lines", () => {
  const similar = output('gnu-similar-pylint.txt')
  const retemplated = (start) =>
    similar.replace(/d\.py:1:0: (R\d+): /g, start).replace(/ \((?:duplicate-code|cyclic-import)\)/g, '')

  test('end after the code that they quote', async () => {
    expect(await linesOf('gnu', similar)).toEqual([
      'd.py:1:- note R0801 Similar lines in 2 files ==a ==b',
      'd.py:1:- note R0401 Cyclic import (c -> d) (cyclic-import)',
    ])
  })

  test.each([
    ['the default template', similar],
    ["a task's prefix", similar.replace(/^(?=.)/gm, 'web:lint: ')],
    ['no ranges', similar.replaceAll('[6:22]', '6')],
    ['-f parseable', retemplated('d.py:1: [$1(name), ] ')],
    ['-f github', retemplated('::notice file=d.py,line=1,col=0,title=$1::')],
    ['a copy that is longer', retemplated('d.py:1:0: $1: ').replace('[6:22]', '[6:40]')],
    [
      'a crash among the quoted lines',
      similar.replace('    # comment', 'Traceback (most recent call last):'),
    ],
  ])('are selected by name with %s', async (_, text) => {
    expect([await selected('gnu', text, 'duplicate-code'), await selected('gnu', text, 'R*')]).toEqual([1, 2])
    expect(await warningsOf('gnu', text)).toBe('')
  })

  test("leave the next tool's findings alone", async () => {
    const text = 'd.py:1: [R0801(duplicate-code), ] Similar lines in 2 files\n==a:[1:2]\n==b:[1:2]\nf(1)\n'
    expect(await linesOf('gnu', text + ORDINARY)).toHaveLength(2)
  })

  test('keep their name past an excerpt', async () => {
    const text =
      "a.py:1:0: C0401: Wrong spelling of a word 'teh' in a comment:\n# teh\n  ^^^\nDid you mean: ''the''? (wrong-spelling-in-comment)\n"
    expect(await selected('gnu', text, 'wrong-spelling-*')).toBe(1)
  })
})

test.each([
  'warning: Invalid `# noqa` directive on a.py:1: expected a comma-separated list of codes (e.g., `# noqa: F401`).',
  'warning: Invalid `# ruff: noqa` directive at my app/a.py:2: expected a comma-separated list of codes.',
  'warning: Unexpected `# ruff: noqa` directive at a.py:5. File-level suppression comments must appear on their own line.',
  'warning: Invalid rule code provided to `# noqa` at a.py:1: XYZ1',
  "warning: The top-level linter settings are deprecated in favour of their counterparts in `pyproject.toml`:\n  - 'select' -> 'lint.select'",
  'warning: `PLR1701` has been remapped to `SIM101`.',
])("ruff's %j is no finding", async (stderr) => {
  expect(await read('gnu', `All checks passed!\n${stderr}\n`)).toMatchObject({ count: 0, warnings: [] })
  expect(await read('gnu', `a.py:1:1: F401 unused\nFound 1 error.\n${stderr}\n`)).toMatchObject({
    count: 1,
    warnings: [],
  })
  expect(await linesOf('lines', [{ name: 'it', text: '', stderr }])).toEqual([])
})

describe.each(['class App\\User', 'anonymous class', 'class@anonymous/src/A.php:12'])(
  "PHPStan's trait in the context of %s",
  (context) => {
    const path = `src/T.php (in context of ${context})`
    test.each([
      ['codeclimate', JSON.stringify([{ description: 'Odd', location: { path, lines: { begin: 3 } } }])],
      ['checkstyle', `<checkstyle><file name="${path}"><error line="3"/></file></checkstyle>`],
      [
        'sarif',
        sarif({
          results: [
            {
              locations: [
                { physicalLocation: { artifactLocation: { uri: path }, region: { startLine: 3 } } },
              ],
            },
          ],
        }),
      ],
      ['gnu', `${path}:3:Odd [identifier=class.notFound]\n`],
      ['gnu', `::error file=${path},line=3,col=0::Odd\n`],
    ])('is that file in %s', async (format, text) => {
      expect(await findingsOf(format, text)).toMatchObject([{ path: 'src/T.php', line: 3 }])
    })
  },
)

describe('a warning with no line', () => {
  test.each([
    ['CSC : warning CS8032: No analyzer [/ci/A.csproj]', '-:-:- warning CS8032 No analyzer'],
    ['  1>LINK : warning LNK4098: defaultlib conflicts', '-:-:- warning LNK4098 defaultlib conflicts'],
    ["cl : Command line warning D9025 : overriding '/W3'", "-:-:- warning D9025 overriding '/W3'"],
    ['EXEC : warning : Odd [A.csproj]', '-:-:- warning - Odd'],
    [
      'docs/a.rst:: WARNING: Not in a toctree [toc.not_included]',
      'docs/a.rst:-:- warning toc.not_included Not in a toctree',
    ],
    [
      'm.py:docstring of m.f:1: WARNING: No end-string. [docutils]',
      'm.py:-:- warning docutils No end-string.',
    ],
    [
      "WARNING: html_static_path entry 'x' does not exist",
      "-:-:- warning - html_static_path entry 'x' does not exist",
    ],
    [
      'w: JAR files differ:\n    /home/a/kotlin-stdlib.jar (version 1.4)',
      '-:-:- warning - JAR files differ:',
    ],
    ['warning: [options] class path not set', '-:-:- warning options class path not set'],
    [
      'clang: warning: argument unused [-Wunused-command-line-argument]',
      '-:-:- warning -Wunused-command-line-argument argument unused',
    ],
    ['/usr/bin/ld: warning: executable stack', '-:-:- warning - executable stack'],
    ['<command-line>: warning: "A" redefined', '-:-:- warning - "A" redefined'],
  ])('counts, alone or not: %j', async (text, finding) => {
    expect(await linesOf('gnu', `${text}\n`)).toEqual([finding])
    expect(await read('gnu', `${ORDINARY}${text}\n`)).toMatchObject({ count: 2, warnings: [] })
  })

  test.each([
    "WARNING: Running pip as the 'root' user",
    'perl: warning: Setting locale failed.',
    'e: Daemon failed',
  ])('that may be about the machine is told, and not counted: %j', async (line) => {
    const warnings = [expect.stringContaining(line)]
    expect(await read('gnu', `${ORDINARY}${line}\n`)).toMatchObject({ count: 1, warnings })
  })

  test.each(['warning: `a` (lib) generated 1 warning', 'make[1]: warning: jobserver unavailable'])(
    'that is known to say nothing of the code passes: %j',
    async (line) =>
      expect(await read('gnu', `${ORDINARY}${line}\n`)).toMatchObject({ count: 1, warnings: [] }),
  )

  test.each(['w: Old version\nBUILD FAILED in 2s', 'ld: warning: odd\nmake: *** [Makefile:2: app] Error 1'])(
    'does not vouch for a build that failed: %j',
    async (text) => expect(await refusalOf('gnu', `${text}\n`, { exitCode: 1 })).toContain('stopped early'),
  )
})

describe('xcodebuild', () => {
  const build = `Command line invocation:
    /Applications/Xcode.app/Contents/Developer/usr/bin/xcodebuild -scheme App clean build

** CLEAN SUCCEEDED **

note: Building targets in dependency order
SwiftCompile normal arm64 /ci/App/A.swift (in target 'App' from project 'App')
    cd /ci/App.xcodeproj
    builtin-swiftTaskExecution -- /usr/bin/swift-frontend -c /ci/App/A.swift -o /ci/A.o
2026-01-02 03:04:05.678 appintentsmetadataprocessor[1:2] warning: Metadata extraction skipped.
`

  test.each([
    'BUILD SUCCEEDED **',
    'BUILD SUCCEEDED ** [1.2 sec]',
    'TEST BUILD SUCCEEDED **',
    'ARCHIVE SUCCEEDED **',
  ])('is clean when it ends in ** %s', async (end) =>
    expect(await read('gnu', `${build}** ${end}\n`)).toMatchObject({ count: 0, warnings: [] }),
  )

  test('is not clean when it ends in nothing', async () => {
    expect(await refusalOf('gnu', build)).toContain('this is not')
  })

  test.each(['BUILD FAILED', 'ARCHIVE FAILED', 'TEST FAILED', 'BUILD INTERRUPTED'])(
    'stopped early when it ends in ** %s **',
    async (end) => {
      const text = `${build}/ci/App/A.swift:1:2: error: cannot find 'x' in scope\n** ${end} **\n`
      expect(await refusalOf('gnu', text)).toContain('stopped early')
    },
  )
})

test.each([
  ['bugprone-reserved-identifier', 2],
  ['cert-dcl37-c', 2],
  ['cert-*', 2],
  ['bugprone-reserved-identifier,cert-dcl37-c', 2],
  ['!cert-dcl37-c', 0],
  ['misc-*', 0],
])("%s selects %d of clang-tidy's findings that have aliases", async (rules, count) => {
  const text = output('gnu-aliases-clang-tidy.txt')
  expect(await selected('gnu', text, rules)).toBe(count)
  expect(await selected('gnu', text.replaceAll('-c]', '-c,-warnings-as-errors]'), rules)).toBe(count)
})

test.each([
  ['=====', 50],
  ['#####', 50],
  ['$$$$$,abc', 50],
  ['3*', 100],
])("lcov reads gcov's count of %s", async (count, value) => {
  expect(await valueOf('lcov', `SF:a.c\nDA:3,1\nDA:4,${count}\nend_of_record\n`)).toBe(value)
})

test('two Cobertura runs that cover other conditions of a line are not taken for one', async () => {
  const run = (...percents) => `<coverage><class name="A" filename="A.cs"><lines>
    <line number="1" hits="1" condition-coverage="50% (2/4)"><conditions>
    ${percents.map((percent, at) => `<condition number="${at}" type="jump" coverage="${percent}%"/>`).join('')}
    </conditions></line></lines></class></coverage>`
  const options = { metric: 'branches' }
  expect(await refusalOf('cobertura', [run(100, 0), run(0, 100)], options)).toContain('merge the runs')
  expect(await valueOf('cobertura', [run(100, 0), run(100, 0)], options)).toBe(50)
  expect(await valueOf('cobertura', [run(100, 0), run(100, 100).replace('50% (2', '100% (4')], options)).toBe(
    100,
  )
})
