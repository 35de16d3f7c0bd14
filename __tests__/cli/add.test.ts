import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { Repo, rules } from '../harness/repo.js'

const CODE = { 'src/a.ts': 'TODO(404)\nTODO\n', 'b.md': 'TODO\n' }
const TODO = ['add', 'todo', '--text', 'TODO']
const bytesOf = (repo) => readFileSync(join(repo.dir, 'ratchet.yml'))

test('add creates the file with the presets that ran without it, and prints the count', async () => {
  const repo = Repo.create(CODE)
  const before = Object.keys((await repo.check()).of)
  const run = await repo.cli([...TODO, '--include', '*.ts', '--max', '5', '--message', 'Why: it rots'], {
    cwd: 'src',
  })
  expect(run.stdout).toContain('Added todo to ratchet.yml. It is at 2.')
  expect(parse(repo.read('ratchet.yml')).ratchets).toEqual({
    todo: { text: 'TODO', include: '*.ts', max: 5, message: 'Why: it rots' },
  })
  const after = await repo.check()
  expect([after.code, Object.keys(after.of)]).toEqual([0, [...before, 'todo']])
})

test('flags become keys of the right type, for build ratchets too', async () => {
  const repo = Repo.create(CODE)
  await repo.cli([
    'add',
    '404',
    '--text',
    '404',
    '--exclude',
    'a',
    '--exclude',
    '*.{b,c}',
    '--strict',
    '--status',
    'false',
  ])
  const run = await repo.cli(['add', 'size', '--size', 'b.md', '--max', '1 kB'])
  expect(run.stdout).toContain('It is at 5 B.')
  expect(parse(repo.read('ratchet.yml')).ratchets).toEqual({
    404: { text: '404', exclude: ['a', '*.{b,c}'], strict: true, status: false },
    size: { size: 'b.md', max: '1 kB' },
  })
})

test.each([
  [
    'no final line break',
    'ratchets:\n  a:\n    text: x',
    'ratchets:\n  a:\n    text: x\n\n  todo:\n    text: TODO\n',
  ],
  [
    'deep indentation, comments and a later setting',
    'ratchets:\n    a:\n        text: "x"   # why\n        # max: 3\n\n# skipped\nexclude:   [ x ]\n',
    'ratchets:\n    a:\n        text: "x"   # why\n        # max: 3\n\n    todo:\n        text: TODO\n\n# skipped\nexclude:   [ x ]\n',
  ],
  [
    'one line a rule',
    'ratchets:\n  a: {text: x} # why\n',
    'ratchets:\n  a: {text: x} # why\n  todo: { text: TODO }\n',
  ],
  [
    'flow style',
    'ratchets: { a: {text: x} } # c\n',
    'ratchets: { a: {text: x}, todo: { text: TODO } } # c\n',
  ],
  [
    'flow style over several lines',
    '{\n  "ratchets": {\n    "a": {"text": "x"} # c\n  }\n}\n',
    '{\n  "ratchets": {\n    "a": {"text": "x"}, # c\n    todo: { text: TODO }\n  }\n}\n',
  ],
  ['lines that end in CR', '# c\rratchets:\r', '# c\rratchets:\r  todo:\r    text: TODO\r'],
  ['an empty mapping', 'ratchets: {}\n', 'ratchets: {todo: { text: TODO }}\n'],
  [
    'only comments under the key',
    'ratchets: # c\n  # d\nexclude: x\n',
    'ratchets: # c\n  # d\n  todo:\n    text: TODO\nexclude: x\n',
  ],
  ['only comments', '# c', '# c\nratchets:\n  todo:\n    text: TODO\n'],
  [
    'only settings',
    '---\nexclude:\n- x\n...\n',
    '---\nexclude:\n- x\n\nratchets:\n  todo:\n    text: TODO\n...\n',
  ],
  [
    'a block of text last',
    'ratchets:\n  a:\n    text: x\n    message: |\n      # y\n# end\n',
    'ratchets:\n  a:\n    text: x\n    message: |\n      # y\n\n  todo:\n    text: TODO\n# end\n',
  ],
])('add keeps the layout of a file with %s', async (_, before, after) => {
  const repo = Repo.create().write({ ...CODE, 'ratchet.yml': before })
  const run = await repo.cli(TODO)
  expect(repo.read('ratchet.yml'), run.stderr).toBe(after)
})

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`), 'é'],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), 'é'],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(), 'é'],
  ['a code page', (text) => Buffer.from(text, 'latin1'), '"\\u00e9"'],
])('add keeps %s, and CRLF', async (_, encode, spelling) => {
  const before = 'ratchets:\r\n  a: # café\r\n    text: x\r\n'
  const repo = Repo.create().write({ ...CODE, 'ratchet.yml': encode(before) })
  await repo.cli([...TODO, '--message', 'é'])
  expect(bytesOf(repo)).toEqual(
    encode(`${before}\r\n  todo:\r\n    text: TODO\r\n    message: ${spelling}\r\n`),
  )
})

test.each([
  [['TAKEN', '--text', 'x'], '"TAKEN" is taken, by ratchet.yml:2'],
  [['b', '--pattern', '('], 'not a valid regular expression'],
  [['b', '--text', 'x', '--pattern', 'y'], 'make it two ratchets'],
  [['b', '--include', 'src'], 'does not say what to measure'],
  [['b', '--text', 'x', '--max', 'many'], '"max" cannot be "many"'],
  [['b', '--ast', 'f(); g()', '--include', '*.ts'], 'so it was not added'],
  [['b', '--size', 'absent'], 'could not be measured, so it was not added'],
])('add %j is refused, and the file is untouched', async (args, cause) => {
  const repo = Repo.create({ ...CODE, ...rules({ taken: { text: 'x' } }) })
  const run = await repo.cli(['add', ...args])
  expect([run.code, run.stderr]).toEqual([2, expect.stringContaining(cause)])
  expect(repo.git('status', '--porcelain')).toBe('')
})

test.each([
  ['--strict', true],
  ['--strict=new-files', 'new-files'],
])('%s writes %j', async (flag, strict) => {
  const repo = Repo.create(CODE)
  await repo.cli([...TODO, flag])
  expect(parse(repo.read('ratchet.yml')).ratchets.todo).toEqual({ text: 'TODO', strict })
})
