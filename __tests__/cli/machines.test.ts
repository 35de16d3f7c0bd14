import { execFileSync } from 'node:child_process'
import { chownSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { configFrom } from '../../src/config/load.js'
import { fromRoot } from '../../src/config/named-file.js'
import { createPattern } from '../../src/measure/tree/finders/pattern.js'
import { SourceFile } from '../../src/measure/tree/source-file.js'
import { compileExpression } from '../../src/support/expression.js'
import { grepisms } from '../../src/support/grepisms.js'
import { plain, plainJson } from '../../src/support/plain.js'
import { bundle, cleanEnv, isWindows, scratch } from '../harness/process.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'
import { commandsIn } from '../harness/runner.js'

test.skipIf(isWindows)('a configuration named through a link is checked for loosening', async () => {
  const repo = Repo.create({ 'ci/rules.yml': rules({ ...LEGACY, b: { text: 'b' } })['ratchet.yml'] })
  const links = scratch()
  symlinkSync(repo.dir, join(links, 'repo'))
  symlinkSync(join(repo.dir, 'ci/rules.yml'), join(links, 'file.yml'))
  symlinkSync('ci', join(repo.dir, 'alias'))
  const given = [join(links, 'repo/ci/rules.yml'), join(links, 'file.yml'), 'alias/rules.yml']
  expect(given.map((path) => fromRoot(repo.dir, repo.dir, path))).toEqual(Array(3).fill('ci/rules.yml'))
  expect(fromRoot(repo.dir, repo.dir, join(links, 'repo/new/a.yml'))).toBe('new/a.yml')
  repo.write({ 'ci/rules.yml': rules({ b: { text: 'b' } })['ratchet.yml'], 'a.ts': 'legacy(1)\n' })
  expect((await repo.check(['--config', given[0]])).code).toBe(1)
})

test('--changed runs a build ratchet that --only names, and list gives it the same base', async () => {
  const run = 'git diff --name-only "$RATCHET_BASE" "$RATCHET_HEAD" | wc -l'
  const repo = Repo.create(rules({ touched: { run, goal: 'decrease', max: 0 } }))
  repo.on('topic').commit({ 'a.ts': '' })
  const checked = await repo.check(['--changed', '--only', 'touched'])
  expect([checked.code, checked.of.touched.value]).toEqual([1, 1])
  const listed = await repo.cli(['list', 'touched', '--format', 'json'])
  expect(JSON.parse(listed.stdout).ratchets[0].value).toBe(1)
})

test('a value may look like a flag, unless it is one of the command', async () => {
  const repo = Repo.create(rules(LEGACY))
  const keys = { text: '-h', message: '--help', suggest: '-- no --force' }
  await repo.cli(['add', 'x', ...Object.entries(keys).flatMap(([key, value]) => [`--${key}`, value])])
  expect(parse(repo.read('ratchet.yml')).ratchets.x).toEqual(keys)
  expect(await repo.cli(['add', 'y', '--text', '--fix'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--text=--fix'),
  })
  expect((await repo.cli(['add', 'y', '--text', 'a', '-h'])).stdout).toContain('Usage: ratchet add')
})

test.each(
  String.raw`\<TODO\> \<old TODO\|FIXME \(a\|b\)c [0-9]\{3\} a[a-z]\+ colou\?r https\?:// \(a\)\1 a[:space:]`.split(
    ' ',
  ),
)('%s is doubted as written for grep', (pattern) => {
  expect(grepisms(pattern)).toHaveLength(1)
})

test.each(
  String.raw`\bTODO\b <div> List\<T a\|\|b a\s\|\sb (a\|b|c) [\<a\|b] i\+\+ a\+=1 a\?\.b a\?: p\?id= "\{0\}" old\(\) [[:space:]] \\<a \Qa\|b\E`.split(
    ' ',
  ),
)('%s is not doubted', (pattern) => {
  expect(grepisms(pattern)).toEqual([])
})

test.each([
  ['[[:<:]]TODO[[:>:]]', 'TODO TODOS', ['TODO']],
  ['a[[:space:]]b', 'a b a:b', ['a b']],
  ['[[=a=][.-.]z]+', 'a-z b', ['a-z']],
  ['\\<div\\>', '<div> div', ['<div>']],
])('%s finds what it means', (pattern, text, found) => {
  expect(text.match(compileExpression(pattern))).toEqual(found)
})

test('add and check pass the doubt on', async () => {
  const repo = Repo.create({ ...rules(LEGACY), 'a.ts': '// TODO\n' })
  for (const args of [['add', 'todo', '--pattern', '\\<TODO\\>'], ['check']])
    expect((await repo.cli(args)).stdout).toMatch(/ratchet\.yml:\d+: warning: .*"todo".* write \\b/)
})

const CONFLICT = 'ratchets:\n<<<<<<< HEAD\n  a: { text: a }\n=======\n  b: { text: b }\n>>>>>>> topic\n'

test.each([
  ['a merge', CONFLICT, 2],
  ['diff3 with CRLF', CONFLICT.replace('===', '||||||| base\n===').replaceAll('\n', '\r\n'), 2],
  ['one marker left over', 'ratchets:\n  a: { text: a }\n>>>>>>> topic\n', 3],
])('the markers of %s are one error, in an extended file too', async (_, text, line) => {
  const bytes = Buffer.from(text)
  const only = (file) => new RegExp(`^${file}:${line}: holds a merge conflict[^\\n]*$`)
  await expect(configFrom({ path: 'ratchet.yml', bytes }, async () => null)).rejects.toThrow(
    only('ratchet.yml'),
  )
  const outer = {
    path: 'ratchet.yml',
    bytes: Buffer.from('extends: ./base.yml\nratchets:\n  a: { max: 3 }\n  b: false\n'),
  }
  await expect(configFrom(outer, async () => bytes)).rejects.toThrow(only('base.yml'))
})

test('a rule may look for conflict markers', async () => {
  const bytes = Buffer.from('ratchets:\n  a:\n    text: |\n      <<<<<<< HEAD\n')
  expect((await configFrom({ path: 'ratchet.yml', bytes }, async () => null)).ratchets).toHaveLength(1)
})

test.each(['(?<=x)(a)(z)?(?<n>b)', '(a)b'])('a fix of %s is filled in as String.replace does', (pattern) => {
  const file = new SourceFile('a', Buffer.from('xaby'))
  const finder = createPattern({ definition: { pattern } })
  for (const fix of ['$1$2$3', '$$1 $&', '$10 $01 $00 $9', '$<n> $<m> $<$1> $<', "$` $' $"])
    expect(`x${finder.replacement(file, finder.find(file)[0], fix)}y`).toBe(
      'xaby'.replace(RegExp(pattern), fix),
    )
})

test('fix needs no more memory than a few copies of the file', async () => {
  const line = (name) => `${name}(1) // ${'padding '.repeat(8)}\n`
  const repo = Repo.create({
    ...rules({ old: { pattern: 'old\\((\\d)', fix: 'theReplacement($1' } }),
    'a.ts': line('old').repeat(20_000),
  })
  const run = await repo.cli(['fix', '--all'], { env: { NODE_OPTIONS: '--max-old-space-size=200' } })
  expect([run.code, repo.read('a.ts') === line('theReplacement').repeat(20_000)]).toEqual([0, true])
})

test.skipIf(isWindows)(
  'a dry run is a patch for any line and name, and gives a runner no command',
  async () => {
    const files = {
      'a.cpp': '::std::a();\n  ::error::x\nold(1) ##[error]x\n',
      'control.c': '\f\n\x1b[0m \u202e\nold(1)\r::error::x\n',
      'crlf.c': '\ufeffold(1)\r\nb\r\n',
      'wide.c': Buffer.from('\ufeffa\r\nold(1)\r\n', 'utf16le'),
      'a b.c': 'old(1)',
      'é"\n::error::x.c': 'old(1)\n',
    }
    const repo = Repo.create({ ...rules({ old: { text: 'old(', fix: 'new(' } }), ...files })
    repo.write({ 'latin.c': Buffer.from('caf\xe9 old(1)\n', 'latin1') })
    const contents = () =>
      [...Object.keys(files), 'latin.c'].map((path) => readFileSync(join(repo.dir, path), 'latin1'))
    const patch = execFileSync(process.execPath, [bundle('cli', 'index.js'), 'fix', '--all', '--dry-run'], {
      cwd: repo.dir,
      env: cleanEnv,
      stdio: 'pipe',
    })
    expect(commandsIn(String(patch).replace(/^::stop-commands::(.+)\n[^]*?^::\1::$/gm, ''))).toEqual([])
    const wanted = contents().map((text) => text.replace('old', 'new').replace('o\0l\0d', 'n\0e\0w'))
    repo.write({ '.git/fix.patch': patch }).git('apply', '.git/fix.patch')
    expect(contents()).toEqual(wanted)
  },
)

test.runIf(process.getuid?.() === 0)('a file that root fixes stays with its owner', async () => {
  const folder = new Repo().write({ ...rules({ old: { text: 'old(', fix: 'new(' } }), 'a.ts': 'old(1)' })
  chownSync(join(folder.dir, 'a.ts'), 1234, 1234)
  await folder.cli(['fix', '--all'])
  expect([folder.read('a.ts'), statSync(join(folder.dir, 'a.ts')).uid]).toEqual(['new(1)', 1234])
})

test.each(['##vso[task.complete result=Succeeded]', "##teamcity[buildStatus status='SUCCESS']"])(
  'a source line with %s is no command to that CI system',
  (line) => {
    expect(plain(line) + plainJson(line)).not.toMatch(/##\w*\[/)
    expect(JSON.parse(plainJson(line))).toBe(line)
  },
)

test.each([
  [['--config', 'ratchet.yml', 'check'], /^the command comes before its flags/],
  [['check', '--config', ''], /^\.: cannot be read/],
])('the slip %j is named', async (args, message) => {
  expect(await new Repo().cli(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) })
})
