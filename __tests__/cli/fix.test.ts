import { chmodSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { isWindows } from '../harness/process.js'
import { Repo, rules, source } from '../harness/repo.js'

const LEGACY = { legacy: { text: 'legacy(', fix: 'modern(' } }
const bytesOf = (repo, path) => readFileSync(join(repo.dir, path))
const latin1 = (text) => Buffer.from(text, 'latin1')

async function fixAll(ratchets, content, path = 'a.ts') {
  const repo = Repo.create({ ...rules(ratchets), [path]: content })
  const run = await repo.cli(['fix', '--all'])
  return { ...run, bytes: bytesOf(repo, path), text: repo.read(path) }
}

test('only new findings are fixed, until --all is given', async () => {
  const repo = Repo.create({ ...rules(LEGACY), 'a.ts': source(9, [2]), 'b.ts': source(3, [1], 'b') })
  repo.on('work').commit({ 'a.ts': source(9, [2, 7]) })
  repo.write({ 'sub/c.ts': 'legacy(1)\n' })
  expect(await repo.cli(['fix'], { cwd: 'sub' })).toMatchObject({
    code: 0,
    stdout: 'a.ts: fixed legacy (1)\nsub/c.ts: fixed legacy (1)\nFixed 2 new findings in 2 files.\n',
  })
  expect([repo.read('a.ts'), repo.read('b.ts')]).toEqual([source(9, [2]), source(3, [1], 'b')])
  expect((await repo.cli(['fix'])).stdout).toContain('Nothing to fix among the new findings')
  await repo.cli(['fix', '--all'])
  expect([repo.read('a.ts'), repo.read('b.ts')]).toEqual([source(9), source(3, [], 'b')])
  expect(repo.read('ratchet.yml')).toContain('legacy(')
})

test('--base and --only choose what is fixed', async () => {
  const repo = Repo.create(rules({ ...LEGACY, other: { text: 'old', fix: 'new' }, plain: { text: 'x' } }))
  repo.on('work').commit({ 'a.ts': 'legacy(1)\n' })
  repo.write({ 'b.ts': 'legacy(old)\n' })
  await repo.cli(['fix', '--base', 'HEAD', '--only', 'legacy'])
  expect([repo.read('a.ts'), repo.read('b.ts')]).toEqual(['legacy(1)\n', 'modern(old)\n'])
  expect(await repo.cli(['fix', '--only', 'plain'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"plain" has no "fix"'),
  })
  expect((await repo.cli(['fix', '--only', 'legcy'])).stderr).toContain('"legacy"')
})

test.each([
  [
    'captures',
    { pattern: 'get\\((\\w), (?<b>\\w)\\)', fix: 'at($<b>, $1) /* $& $$ */' },
    'at(y, x) /* get(x, y) $ */',
  ],
  ['a literal', { text: 'get(x', fix: '$&$$($1' }, '$&$$($1, y)'],
  ['metavariables', { ast: 'get($A, $B)', fix: '$A[$B]' }, 'x[y]'],
  ['nothing', { text: ', y', fix: '' }, 'get(x)'],
  ['each match of a counted line', { pattern: '[xy]', count: 'lines', fix: 'z' }, 'get(z, z)'],
])('a fix can put in %s', async (_, rule, expected) => {
  expect((await fixAll({ rule }, 'get(x, y)')).text).toBe(expected)
})

test.each([
  [{ ast: 'get($ARG, y)', fix: 'at($ARGS)' }, 'has $ARGS, which "ast" does not capture'],
  [{ ast: 'get($$$)', fix: 'at($$$)' }, 'has $$$, which captures nothing'],
  [{ pattern: 'get\\((\\w)', fix: 'at(\\1' }, 'has \\1, which is not filled in; write $1'],
  [{ pattern: 'get\\((?P<a>\\w)', fix: 'at(\\g<a>' }, 'has \\g<a>, which is not filled in'],
  [{ pattern: 'get\\((\\w)', fix: 'at($2' }, 'has $2, which is no group'],
  [{ pattern: 'get\\((?<a>\\w)', fix: 'at($<b>' }, 'has $<b>, which is no group'],
  [{ pattern: 'get', fix: 'x.$0' }, 'write $& for the whole match'],
])('the fix of %j is refused by fix and validate, and does not stop a check', async (rule, cause) => {
  const repo = Repo.create({ ...rules({ rule }), 'a.ts': 'get(x, y)' })
  for (const args of [['fix', '--all'], ['validate']])
    expect(await repo.cli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) })
  expect([repo.read('a.ts'), (await repo.check()).code]).toEqual(['get(x, y)', 0])
})

test('an ast fix keeps a closing semicolon, and deletes no code that its pattern does not name', async () => {
  const code = (word) => `for (${word} i = 0; i < 3; i++) {}\n${word} a = 1\nvar b = 1, c = 2;\n`
  const { text, stdout } = await fixAll({ a: { ast: 'var $A = $B', fix: 'let $A = $B' } }, code('var'))
  expect(text).toBe(code('let'))
  expect(stdout).toContain('a.ts:3: left a: the match holds more than the pattern names')
})

test('an ast fix may drop what the pattern names or passes over', async () => {
  const ratchets = { a: { ast: 'get($A, $B)', fix: 'at($A)' }, b: { ast: 'put($A, $$$)', fix: 'set($A)' } }
  expect((await fixAll(ratchets, 'get(x, y + z); put(x, y, z)')).text).toBe('at(x); set(x)')
})

test('allowed findings stay', async () => {
  const allowed = 'legacy(1) // ratchet-allow: legacy -- the old server\n'
  expect((await fixAll(LEGACY, `${allowed}legacy(2)\n`)).text).toBe(`${allowed}modern(2)\n`)
})

test('of overlapping fixes one is applied, and the other is reported', async () => {
  const { text, stdout, code } = await fixAll(
    { late: { text: 'bcd', fix: '2' }, early: { text: 'abc', fix: '1' }, twin: { text: 'abc', fix: '1' } },
    'abcd bcd\n',
  )
  expect([text, code]).toEqual(['1d 2\n', 0])
  expect(stdout).toContain('a.ts:1: left late: it overlaps a fix of early')
  expect(stdout).not.toContain('left twin')
})

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff😀${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff😀${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff😀${text}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
  ['a legacy code page', (text) => latin1(`\x80\x81${text}`)],
  ['UTF-8 with stray bytes', (text) => Buffer.concat([Buffer.from(`😀${text}`), latin1('\xff\xe0\x80\x80')])],
])('%s and mixed line ends are kept', async (_, encode) => {
  const { bytes } = await fixAll(
    { a: { pattern: 'old\\((.)\\)', fix: 'né(\n$1)' } },
    encode('é\r\nold(ü)\r\nold(b)\nx\r\nold(c)'),
  )
  expect(bytes).toEqual(encode('é\r\nné(\r\nü)\r\nné(\nb)\nx\r\nné(\r\nc)'))
})

test('captured bytes of an unknown code page go back as they were', async () => {
  const chinese = '\xc4\xa3\xb0\xe5\xce\xc4'
  const { bytes } = await fixAll(
    { a: { pattern: 'old\\((.*)\\)', fix: 'f[$1]' } },
    latin1(`old(${chinese})\n`),
  )
  expect(bytes).toEqual(latin1(`f[${chinese}]\n`))
})

test('a character that a file cannot hold leaves that file whole, and the others are fixed', async () => {
  const before = latin1('legacy(\xe9)\na -> b\n')
  const repo = Repo.create({
    ...rules({ ...LEGACY, arrow: { text: '->', fix: '→' } }),
    'a.txt': before,
    'b.txt': '->',
  })
  const { code, stderr } = await repo.cli(['fix', '--all'])
  expect([code, bytesOf(repo, 'a.txt'), repo.read('b.txt')]).toEqual([2, before, '→'])
  expect(stderr).toContain(`a.txt:2: the file's code page has no "→"`)
})

test('a match that takes half of a character is refused', async () => {
  expect(await fixAll({ a: { pattern: 'x.', fix: 'y' } }, 'x😀')).toMatchObject({ code: 2, text: 'x😀' })
})

test.skipIf(isWindows)('a script stays executable', async () => {
  const repo = Repo.create({ ...rules(LEGACY), 'run.sh': 'legacy(1)\n' })
  chmodSync(join(repo.dir, 'run.sh'), 0o750)
  await repo.cli(['fix', '--all'])
  expect([repo.read('run.sh'), statSync(join(repo.dir, 'run.sh')).mode & 0o777]).toEqual([
    'modern(1)\n',
    0o750,
  ])
})

test('a dry run writes nothing, and prints a diff that git applies to the same effect', async () => {
  const files = {
    'a.ts': `drop\n${source(40, [1, 2, 9, 30])}drop\njoin\nlegacy(last)`,
    'b.ts': 'drop\n',
    'c.ts': 'join\n',
  }
  const repo = Repo.create({
    ...rules({
      legacy: { text: 'legacy(', fix: 'modern(\n' },
      drop: { pattern: '^drop\\n', fix: '' },
      join: { pattern: 'join\\n', fix: 'joined ' },
    }),
    ...files,
  })
  const contents = () => Object.keys(files).map((path) => repo.read(path))
  const { stdout, stderr, code } = await repo.cli(['fix', '--all', '--dry-run'])
  expect([code, stderr, contents()]).toEqual([0, 'Would fix 10 findings in 3 files.\n', Object.values(files)])

  repo.write({ '.git/fix.patch': stdout }).git('apply', '.git/fix.patch')
  const patched = contents()
  await repo.write(files).cli(['fix', '--all'])
  expect(contents()).toEqual(patched)
  expect(patched.slice(1)).toEqual(['', 'joined '])
})

test('without a repository it takes --all', async () => {
  const folder = new Repo().write({ ...rules(LEGACY), 'a.ts': 'legacy(1)' })
  expect(await folder.cli(['fix'])).toMatchObject({ code: 2, stderr: expect.stringContaining('add --all') })
  await folder.cli(['fix', '--all'])
  expect(folder.read('a.ts')).toBe('modern(1)')
})
