import { readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'

const RULES = rules({
  space: { each: `grep -n '[[:space:]]$' "$FILE"`, include: '*.txt' },
  old: { pattern: 'old\\(|Id: |日本', include: '*.txt', fix: 'new(' },
})
const TEXT = 'one \nold(1)\n$Id$\n日本\nfive\n'

/** With a.txt and b.txt as a checkout under these settings leaves them. */
function checkedOut(attributes, config, text = TEXT) {
  const repo = Repo.create({ ...RULES, 'a.txt': text, 'b.txt': text })
  if (attributes) repo.write({ '.gitattributes': `*.txt ${attributes}\n` }).git('add', '.gitattributes')
  repo.git('commit', '-q', '--allow-empty', '-m', 'Attributes')
  for (const setting of Object.entries(config)) repo.git('config', ...setting)
  repo.write({ 'a.txt': null, 'b.txt': null }).git('checkout', '-q', '--', '.')
  return repo
}

function append(repo, text) {
  const path = join(repo.dir, 'a.txt')
  writeFileSync(path, Buffer.concat([readFileSync(path), Buffer.from(text)]))
}

const figures = ({ of }) => [of.space.value, of.old.value, places([...of.space.new, ...of.old.new])]

test.each([
  ['core.autocrlf', '', { 'core.autocrlf': 'true' }, '\r\n'],
  ['eol', 'text eol=crlf', {}, '\r\n'],
  ['an editor that writes CRLF', 'text=auto', {}, '\r\n'],
  ['ident', 'ident', {}, '\n'],
  ['working-tree-encoding', 'working-tree-encoding=SHIFT-JIS', {}, '\n'],
  ['a filter', 'filter=x', { 'filter.x.clean': 'sed 1d', 'filter.x.smudge': "echo 'old(0) '; cat" }, '\n'],
])('under %s the work tree counts as its commit will', async (_, attributes, config, end) => {
  const repo = checkedOut(attributes, config)
  utimesSync(join(repo.dir, 'b.txt'), 1, 1)
  append(repo, `clean${end}old(2)${end}`)
  const objects = repo.git('count-objects')
  expect(figures(await repo.check())).toEqual([2, 5, ['a.txt:7']])
  expect(repo.git('count-objects')).toBe(objects)
})

test('a touched file whose blob is only a pointer has nothing new, nor has an untracked one', async () => {
  const repo = Repo.create({ ...RULES, '.gitattributes': '*.txt filter=big\n' })
  repo.git('config', 'filter.big.clean', 'cksum')
  repo.commit({ 'a.txt': TEXT })
  utimesSync(join(repo.dir, 'a.txt'), 1, 1)
  const run = await repo.write({ 'b.txt': TEXT }).check()
  expect([run.code, ...figures(run)]).toEqual([0, 0, 0, []])
})

test('a file that git stores with CRLF keeps it under core.autocrlf', async () => {
  const repo = checkedOut('', { 'core.autocrlf': 'true' }, 'one\r\ntwo\r\n')
  append(repo, 'three\r\n')
  expect(figures(await repo.check())).toEqual([5, 0, ['a.txt:3']])
})

test('fix rewrites the file as it is on disk', async () => {
  const repo = checkedOut('', { 'core.autocrlf': 'true' }, 'old(1)\n')
  append(repo, 'old(2)\r\n')
  expect((await repo.cli(['fix'])).code).toBe(0)
  expect(repo.read('a.txt')).toBe('old(1)\r\nnew(2)\r\n')
})
