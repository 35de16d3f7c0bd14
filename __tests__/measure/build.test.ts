import { existsSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { brotliCompressSync, gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { measure } from '../harness/measure.js'
import { isWindows } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'

describe('numbers', () => {
  const log = { 'log.txt': 'a took 900 ms\nb took 1.5 s\nc took 100 ms\n' }

  test.each([
    [undefined, 900, 'ms'],
    ['last', 100, 'ms'],
    ['sum', 2500, 'ms'],
    ['min', 100, 'ms'],
    ['max', 1500, 'ms'],
  ])('"pick: %s" gives %d %s', async (pick, value, unit) => {
    expect(await measure({ file: 'log.txt', capture: 'took (.*)', pick }, log)).toMatchObject({ value, unit })
  })

  test('a group named value wins over the others, and colours are ignored', async () => {
    const files = { 'log.txt': 'total: \x1b[32m1,234\x1b[0m of 5' }
    expect((await measure({ file: 'log.txt', capture: '(total): (?P<value>\\S+)' }, files)).value).toBe(1234)
  })

  test('a capture runs over every file of a glob, and a plain path means the root', async () => {
    const files = { 'a/n.txt': 'n=1', 'b/n.txt': 'n=2', 'n.txt': 'n=4' }
    expect((await measure({ file: '*.txt', capture: 'n=(\\d)', pick: 'sum' }, files)).value).toBe(7)
    expect((await measure({ file: 'n.txt', capture: 'n=(\\d)', pick: 'sum' }, files)).value).toBe(4)
  })

  test('a capture also reads standard error, where some tools print their summary', async () => {
    expect((await measure({ run: 'echo noise; echo "Tests: 12" >&2', capture: 'Tests: (\\d+)' })).value).toBe(
      12,
    )
  })
})

describe('sizes', () => {
  const script = 'const answer = 42\n'.repeat(100)
  const files = { 'dist/a.js': script, 'dist/.hidden/b.js': script, 'dist/a.js.map': '12345' }

  test.each([
    [{ size: 'dist/**/*.js' }, 2 * script.length],
    [{ size: 'dist' }, 2 * script.length + 5],
    [{ size: ['dist/', '!*.map', 'dist/a.js'] }, 2 * script.length],
    [{ size: './dist/*.js', compress: 'gzip' }, gzipSync(script, { level: 9 }).length],
    [{ size: 'dist/a.js', compress: 'brotli' }, brotliCompressSync(script).length],
  ])('%j is %i bytes', async (keys, value) => {
    expect(await measure(keys, files)).toMatchObject({ value, unit: 'B' })
  })
})

describe('commands', () => {
  test('run in the root and learn the base and the head', async () => {
    const { value, repo } = await measure({ run: 'echo "$RATCHET_BASE $RATCHET_HEAD" > seen; echo 3' })
    expect([value, repo.read('seen').trim()]).toEqual([3, `${repo.head} ${repo.head}`])
  })

  test('one that two ratchets share runs once', async () => {
    const run = 'echo x >> runs; echo "a=1 b=2"'
    const repo = Repo.create(
      rules({ a: { run, capture: 'a=(\\d)', goal: 'none' }, b: { run, capture: 'b=(\\d)', goal: 'none' } }),
    )
    expect((await repo.check(['--all'])).of).toMatchObject({ a: { value: 1 }, b: { value: 2 } })
    expect(repo.read('runs')).toBe('x\n')
  })

  test('a non-zero exit is fine when it is listed, or when the output holds a finding', async () => {
    expect((await measure({ run: 'echo 3; exit 4', 'exit-codes': 4 })).value).toBe(3)
    expect((await measure({ run: 'echo "a.c:1:1: warning: unused" >&2; exit 1', format: 'gnu' })).value).toBe(
      1,
    )
  })

  test.skipIf(isWindows)('a time-out stops the children too', async () => {
    const { error, repo } = await measure({ run: '(sleep 1; touch late) & sleep 100', timeout: 0.2 })
    expect(error).toContain('raise "timeout"')
    await sleep(1500)
    expect(existsSync(join(repo.dir, 'late'))).toBe(false)
  })
})

test.each([
  [{ file: 'a.txt' }, { 'a.txt': ' \n' }, 'a.txt: is empty'],
  [{ file: 'a.txt' }, { 'a.txt': '12\n13\n' }, 'is not one number; say how to read it with "capture"'],
  [{ file: '*.txt' }, { 'a.txt': '1', 'b.txt': '2' }, 'one of 2 files'],
  [{ file: 'a.txt', capture: 'n=(.*)' }, { 'a.txt': 'n=NaN' }, '"NaN" is not one number'],
  [{ file: 'a.txt', capture: 'n=(.*)', pick: 'sum' }, { 'a.txt': 'n=1 s\nn=1 kB' }, 'do not convert'],
  [{ file: 'a.txt', max: '5 kB' }, { 'a.txt': '3 s' }, '"max" is in kB but the value is in s'],
  [{ size: ['dist/*.js', 'dist/*.css'] }, { 'dist/a.js': '' }, 'dist/*.css: selects no file'],
  [{ run: 'echo 3; echo "out of memory" >&2; exit 1' }, {}, /exited with 1; mend it[^]*\| out of memory/],
  [{ run: 'exit 1', format: 'lines' }, {}, 'exited with 1'],
  [{ run: 'no-such-command-here' }, {}, 'exited with 127'],
  [{ run: 'echo "a.c:1: one"; exit 137', format: 'lines' }, {}, 'was killed'],
  ...(isWindows
    ? []
    : [[{ run: 'echo "a.c:1: one"; kill -9 $$', format: 'lines' }, {}, 'killed by SIGKILL']]),
])('%j with %j is an error and has no value', async (keys, files, message) => {
  const result = await measure(keys, files)
  expect(result).toMatchObject({ outcome: 'error', value: null })
  expect(result.error).toMatch(message)
})

describe('limits', () => {
  test('a report past its limit is refused', async () => {
    const repo = Repo.create({
      ...rules({ it: { file: 'big.txt', goal: 'none' } }),
      '.gitignore': 'big.txt',
    }).write({ 'big.txt': '1' })
    truncateSync(join(repo.dir, 'big.txt'), 501_000_000)
    expect((await repo.check(['--all'])).of.it.error).toContain('big.txt: 501 MB, past the limit of 500 MB')
  })

  test('a text file past its limit is refused, and a binary one is left alone', async () => {
    const repo = Repo.create(
      rules({ text: { text: 'x', include: '*.txt' }, binary: { text: 'x', include: '*.bin' } }),
    )
    repo.write({ 'big.txt': 'y'.repeat(9000), 'big.bin': '\0' })
    for (const name of ['big.txt', 'big.bin']) truncateSync(join(repo.dir, name), 101_000_000)
    const { of } = await repo.check()
    expect(of.text.error).toBe(
      'big.txt: is 101 MB, past the limit of 100 MB for a scanned file; add it to "exclude"',
    )
    expect(of.binary).toMatchObject({ outcome: 'pass', value: 0 })
  })
})

describe("a report's paths and rules", () => {
  const lcov = (path, hits) => `SF:${path}\nDA:1,${hits}\nend_of_record\n`
  const measure = async (ratchet, files) =>
    (await Repo.create({ ...rules({ it: ratchet }), ...files }).check(['--all'])).of.it
  const COVERAGE = { file: 'reports/*/lcov.info', format: 'lcov' }
  const REPORTS = { 'reports/a/lcov.info': lcov('src/i.ts', 1), 'reports/b/lcov.info': lcov('src/i.ts', 0) }

  test('coverage of a path that two packages have is not united, and that of one file is', async () => {
    expect((await measure(COVERAGE, { ...REPORTS, 'a/src/i.ts': '', 'b/src/i.ts': '' })).error).toContain(
      'both name "src/i.ts", which several files here could be',
    )
    expect((await measure(COVERAGE, { ...REPORTS, 'a/src/i.ts': '' })).value).toBe(100)
  })

  test('a coverage report none of whose paths map is called out', async () => {
    const { value, warnings } = await measure(COVERAGE, { 'reports/a/lcov.info': lcov('/nowhere/q.ts', 1) })
    expect([value, warnings[0]]).toEqual([
      100,
      expect.stringContaining('None of the paths in reports/a/lcov.info'),
    ])
  })

  test("ruff's rule names are read, and a filter on findings that name no rule is called out", async () => {
    const filtered = (line) =>
      measure({ file: 'out', format: 'gnu', rules: 'unused-*' }, { out: `m.py:1:12: ${line}\n`, 'm.py': '' })
    expect((await filtered('unused-import: [*] `sys` imported but unused')).value).toBe(1)
    expect((await filtered('`sys` imported but unused')).warnings[0]).toContain('names a rule')
  })
})

test.skipIf(isWindows).each([
  [130, 130],
  [137, null],
])('130 errors and the exit code %i give %s, since some tools exit with their count', async (code, value) => {
  const report = `<checkstyle><file name="a">${'<error severity="error" message="m"/>'.repeat(130)}</file></checkstyle>`
  const repo = Repo.create({
    report,
    a: '',
    ...rules({ lint: { run: `cat report; exit ${code}`, format: 'checkstyle' } }),
  })
  expect((await repo.check(['--all'])).of.lint.value).toBe(value)
})

test.skipIf(isWindows).each([
  ['a.c:1: error: bad\n'.repeat(137), 137, 'it is missing or was killed'],
  ['npm error npx canceled due to missing packages\n', 1, 'the tool stopped early'],
])('a log of a tool that did not finish is an error (case %#)', async (log, code, cause) => {
  const repo = Repo.create({ log, ...rules({ lint: { run: `cat log; exit ${code}`, format: 'gnu' } }) })
  expect((await repo.check(['--all'])).of.lint).toMatchObject({
    value: null,
    error: expect.stringContaining(cause),
  })
})
