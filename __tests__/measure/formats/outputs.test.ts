import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { singleConfig } from '../../../src/config/load.js'
import { Builds } from '../../../src/measure/build/index.js'
import { FolderTree } from '../../../src/repo/git/tree.js'
import { cleanEnv } from '../../harness/process.js'

const builds = new Builds({
  head: new FolderTree(fileURLToPath(new URL('../../harness/tool-outputs', import.meta.url))),
  env: cleanEnv,
})

/** The ratchet's value, or that of its last row. */
async function measure(keys: object) {
  const { ratchets } = await singleConfig('report', keys, 'the test')
  return (await builds.measure(ratchets[0])).at(-1)
}

const [REFUSED, UNKNOWN] = ['refused', 'not known']

/** What version 1 of the reader measured. Where it refused the report, a base that it stored needs no adjusting. */
const byVersion1 = (measured) => (measured.report?.countedBy ? measured.report.countedBy(1) : measured)

// The last column is what the bundle of commit c20a59c gave.
test.each([
  [{ file: 'lcov-nan-branch.info', format: 'lcov', metric: 'branches' }, 50, REFUSED],
  [{ file: 'cobertura-opposite-arms-*.xml', format: 'cobertura', metric: 'branches' }, 100, 50],
  [{ file: 'cobertura-lost-file-1.xml', format: 'cobertura' }, 62.5, 100],
  [{ file: 'junit-bare-ampersand-1.xml', format: 'junit', metric: 'tests' }, 2, UNKNOWN],
  [{ run: 'cat lines-stderr-1.txt >&2; exit 1', format: 'lines', 'exit-codes': 1 }, 2, 0],
  [{ run: 'cat gnu-zero-maven.txt', format: 'gnu' }, 2, 0],
  [{ file: 'gnu-mixed-gradle.txt', format: 'gnu' }, 3, 1],
  [{ file: 'gnu-note-shellcheck-1.txt', format: 'gnu' }, 3, 1],
  [{ file: 'gnu-level-yamllint.txt', format: 'gnu', level: 'warning' }, 2, 0],
  [{ file: 'gnu-level-pylint.txt', format: 'gnu', level: 'error' }, 1, 3],
  [{ file: 'gnu-rule-stylelint.txt', format: 'gnu', rules: 'color-*' }, 1, 0],
  [{ file: 'gnu-norule-rubocop.txt', format: 'gnu', rules: 'Lint/*' }, 1, 0],
  [{ file: 'gnu-refused-pyright.txt', format: 'gnu' }, 2, REFUSED],
  [{ file: 'gnu-refused-msbuild.txt', format: 'gnu' }, 2, REFUSED],
  [{ file: 'gnu-refused-markdownlint.txt', format: 'gnu' }, 2, REFUSED],
  [{ file: 'junit-node-todo.xml', format: 'junit', metric: 'failures' }, 0, 1],
  [{ file: 'junit-swallowed.xml', format: 'junit', metric: 'skipped' }, 2, UNKNOWN],
  [{ file: 'junit-cut-colour-1.xml', format: 'junit', metric: 'failures' }, 1, REFUSED],
  [{ file: 'csv-thousands-point-1.csv', format: 'csv', goal: 'decrease' }, 20480, 20.48],
])('%j gives %d, and says that it was %s', async (keys, value, former) => {
  const measured = await measure(keys)
  expect(measured.value).toBe(value)
  expect(byVersion1(measured)?.value ?? UNKNOWN).toBe(former === REFUSED ? value : former)
})

test.each([
  [{ file: 'gnu-zero-prettier.txt', format: 'gnu' }, '"[warn] src/a.js"'],
  [{ file: 'gnu-cap-javac-warnings.txt', format: 'gnu' }, '-Xmaxwarns'],
  [{ file: 'gnu-stopped-rubocop.txt', format: 'gnu' }, 'Lint/Syntax'],
  [{ file: 'gnu-stopped-staticcheck.txt', format: 'gnu' }, 'compile'],
  [{ file: 'gnu-stopped-javac.txt', format: 'gnu' }, "';' expected"],
  [{ file: 'gnu-stopped-clang-tidy.txt', format: 'gnu' }, 'clang-diagnostic-error'],
  [{ file: 'checkstyle-stopped-shellcheck.xml', format: 'checkstyle' }, 'SC1073'],
])('%j is refused for %s', async (keys, cause) => {
  await expect(measure(keys)).rejects.toThrow(cause)
})

// The last columns are what the bundles of commits c20a59c and 91c5011 gave.
test.each([
  [{ file: 'gnu-header-gcc.txt' }, 1, 2, 2],
  [{ file: 'gnu-aside-ruff.txt' }, 1, 1, 2],
  [{ run: 'cat gnu-aside-ruff.txt >&2', format: 'lines' }, 1, 0, 2],
  [{ file: 'gnu-aliases-clang-tidy.txt', rules: 'cert-*' }, 2, 0, 0],
])('%j gives %d, and says that it was %d and then %d', async (keys, ...values) => {
  const { value, report } = await measure({ format: 'gnu', ...keys })
  expect([value, report.countedBy(1).value, report.countedBy(2).value]).toEqual(values)
})

test('a bare ampersand in a Checkstyle report troubled only version 1', async () => {
  const run = `echo '<checkstyle><file name="a & b"><error line="1"/></file></checkstyle>'`
  const { report } = await measure({ run, format: 'checkstyle' })
  expect([report.countedBy(1), report.countedBy(2).value]).toEqual([null, 1])
})

test('the older findings are those that were counted, under the same selection', async () => {
  const measured = await measure({ file: 'gnu-[mn]*.txt', format: 'gnu', exclude: '*.rb' })
  expect(byVersion1(measured).amounts.map(({ line }) => line)).toEqual([3, 7])
})

test('a command that failed was refused where its findings were not seen', async () => {
  const measured = await measure({ run: 'cat lines-stderr-1.txt >&2; exit 1', format: 'lines' })
  expect([measured.value, byVersion1(measured).value]).toEqual([2, 2])
})

test("a finding that MSBuild's summary repeats was counted twice", async () => {
  const line = 'a.c:1:2: warning: unused'
  const measured = await measure({ run: `printf '${line}\\nBuild succeeded.\\n${line}\\n'`, format: 'gnu' })
  expect([measured.value, byVersion1(measured).value]).toEqual([1, 2])
})

test('an ampersand in a CDATA section was read as it is today', async () => {
  const run = `echo '<testsuite><testcase><failure><![CDATA[a && b;]]></failure></testcase></testsuite>'`
  expect(byVersion1(await measure({ run, format: 'junit', metric: 'failures' })).value).toBe(1)
})

test('a report that a command prints on standard error is read', async () => {
  const run = `echo '<checkstyle><file name="a"><error line="1"/></file></checkstyle>' >&2; exit 2`
  expect((await measure({ run, format: 'checkstyle' })).value).toBe(1)
})

describe('a filter', () => {
  test.each([
    ['gnu-level-pylint.txt', 'unused-import'],
    ['gnu-refused-markdownlint.txt', 'MD018'],
    ['gnu-refused-markdownlint.txt', 'MD018/*'],
    ['gnu-refused-markdownlint.txt', '!no-multiple-blanks'],
  ])('on %s takes %s for a name of the rule', async (file, rules) => {
    expect((await measure({ file, format: 'gnu', rules })).value).toBe(1)
  })

  test.each([
    [{ file: 'gnu-refused-markdownlint.txt', format: 'gnu', level: 'warning' }, 'gives no level'],
    [{ file: 'gnu-level-yamllint.txt', format: 'lines', level: 'warning' }, 'gives no level'],
    [
      { file: 'gnu-norule-rubocop.txt', format: 'gnu', rules: 'StringLiterals' },
      'whose rule is "Style/StringLiterals"',
    ],
    [{ file: 'gnu-mixed-gradle.txt', format: 'gnu', rules: 'UNUSED_*' }, 'names none for 2 findings'],
  ])('that cannot work is no quiet 0: %j', async (keys, warning) => {
    expect(await measure(keys)).toMatchObject({
      value: 0,
      warnings: expect.arrayContaining([expect.stringContaining(warning)]),
    })
  })
})

describe('capture', () => {
  const lines = { file: 'gnu-zero-prettier.txt', format: 'lines' }

  test('describes the findings of "lines"', async () => {
    const capture = String.raw`^\[(?<level>\w+)\] (?<path>\S+)$`
    expect((await measure({ ...lines, capture, level: 'warning', exclude: 'b.js' })).value).toBe(1)
  })

  test.each([
    [{ capture: '(?<pth>.+)' }, 'did you mean "path"'],
    [{ capture: '(?<path>.+)', rules: 'x' }, 'add a group (?<rule>'],
    [{ capture: '.', pick: 'sum' }, 'remove "pick"'],
    [{ capture: '(.)', format: 'gnu' }, 'both readers'],
  ])('is checked with the configuration: %j', async (keys, complaint) => {
    await expect(measure({ ...lines, ...keys })).rejects.toThrow(complaint)
  })
})
