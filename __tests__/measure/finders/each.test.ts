import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { isWindows, places, scratch } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'
import { found, lines, scan } from '../../harness/scan.js'

test('each printed line is a finding, located when it starts with a place', async () => {
  const each = lines(
    'echo "$FILE:2:3: by path"',
    'echo "./$FILE:3"',
    'echo "1: by line"; echo',
    'echo "99: past the end"',
    'read name; echo "all of $name"',
  )
  const { of } = await scan({ rule: { each } }, { 'src/a.txt': lines('one', 'two two', 'three') })
  expect(of.rule.new.map(({ line, column, text }) => [line, column, text]).sort()).toEqual(
    [
      [null, null, '99: past the end'],
      [null, null, 'all of src/a.txt'],
      [1, 1, 'by line'],
      [2, 3, 'by path'],
      [3, 1, 'three'],
    ].sort(),
  )
})

test('the base is measured by its own content, with scripts and settings in reach and the work tree untouched', async () => {
  const repo = Repo.create({
    ...rules({ rule: { each: 'sh tools/lint.sh "$FILE"', include: '*.txt' } }),
    'tools/lint.sh': 'grep -Hn "$(cat src/word)" "$1"\n',
    'src/word': 'old',
    'src/deep/a.txt': lines('old one', 'fine', 'old two'),
    'gone/b.txt': lines('old three'),
  }).on('topic')
  repo.commit({ 'src/deep/a.txt': lines('above', 'old one', 'fine', 'old two', 'old four'), gone: null })
  const temporary = scratch()
  const { of } = await repo.check([], { env: { TMPDIR: temporary, TEMP: temporary } })
  expect(of.rule).toMatchObject({ value: 3, base: 3 })
  expect(places(of.rule.new)).toEqual(['src/deep/a.txt:5'])
  expect(places(of.rule.fixed)).toEqual(['gone/b.txt:1'])
  expect(repo.git('status', '--porcelain', '--ignored')).toBe('')
  expect(readdirSync(temporary).filter((name) => name.startsWith('ratchet'))).toEqual([])
})

test('with --staged the command reads the index, not the disk', async () => {
  const repo = Repo.create({ ...rules({ rule: { each: 'grep -n old "$FILE"' } }), 'a.txt': 'fine\n' })
  repo.write({ 'a.txt': 'old\n' }).git('add', 'a.txt')
  repo.write({ 'a.txt': 'fine again\n' })
  expect(places((await repo.check(['--staged'])).of.rule.new)).toEqual(['a.txt:1'])
  expect(repo.read('a.txt')).toBe('fine again\n')
})

test.skipIf(isWindows)(
  'a tool that prints absolute paths gives the same findings on both sides',
  async () => {
    const each = 'grep -Hn old "$PWD/$FILE"'
    const repo = Repo.create({ ...rules({ rule: { each, strict: true } }), 'a.txt': 'old\n' }).on('topic')
    repo.write({ 'a.txt': 'fine\nold\n' })
    expect((await repo.check()).of.rule).toMatchObject({ outcome: 'pass', value: 1, new: [], fixed: [] })
  },
)

test('grep that finds nothing is no finding, and a linter that exits non-zero with findings is no error', async () => {
  expect(await found({ each: 'grep -n old "$FILE"' }, { 'a.txt': 'fine' })).toEqual([])
  expect(await found({ each: 'echo 1: bad; echo done >&2; exit 4' }, { 'a.txt': 'a' })).toEqual(['a.txt:1'])
})

test.each([
  ['no-such-linter "$FILE"', 'exit code 127'],
  ['no-such-linter "$FILE" | sort', 'not found'],
  ['echo crashed >&2; exit 1', 'crashed'],
  ['exit 2', 'exit code 2'],
  ...(isWindows ? [] : [['echo 1: half; kill -9 $$', 'SIGKILL']]),
])('the command %s is an error, never 0', async (each, cause) => {
  const { code, of } = await scan({ rule: { each } }, { 'a.txt': 'a' })
  expect(code).toBe(2)
  expect(of.rule.value).toBeNull()
  expect(of.rule.error).toMatch(/^a\.txt: /)
  expect(of.rule.error).toContain(cause)
})

test("a file's name is never shell syntax or an option", async () => {
  const names = ['$(touch made).txt', '--version', 'a b;touch made.txt', "it's.txt"]
  const files = Object.fromEntries(names.map((name) => [name, 'old\n']))
  const { of, repo } = await scan({ rule: { each: 'grep -Hn old "$FILE"' } }, files)
  expect(places(of.rule.new).sort()).toEqual(names.map((name) => `${name}:1`))
  expect(readdirSync(repo.dir).sort()).toEqual([...names, '.git', 'ratchet.yml'].sort())
})

test('the command does not run on a file that if-contains rules out', async () => {
  const rule = { each: 'grep -n "[0-9]" "$FILE" || exit 9', 'if-contains': '\\d' }
  expect(await found(rule, { 'a.txt': '1', 'b.txt': 'b' })).toEqual(['a.txt:1'])
})

test('"xargs grep" with no match is no finding and no error', async () => {
  const { of } = await scan({ rule: { each: 'xargs grep -n two' } }, { 'a.txt': 'one\n', 'b.txt': 'two\n' })
  expect(of.rule).toMatchObject({ value: 1, error: null })
})
