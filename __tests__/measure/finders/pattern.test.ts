import { expect, test } from 'vitest'
import { judge } from '../../harness/judge.js'
import { Repo, rules } from '../../harness/repo.js'

const CODE = 'run()\n\n  \n  print(1)\n'
const change = (pattern, after, before = '') => judge({ pattern }, { 'a.py': before }, { 'a.py': after })

test.each(['^\\s*print\\(', '\\s+print\\(', '(?:^|\\n)\\s*print'])(
  '%s is found below blank lines',
  async (pattern) => {
    expect((await change(pattern, CODE)).shown).toMatchObject([{ line: 4, text: 'print(1)' }])
  },
)

test('an allowance on that line reaches it', async () => {
  const allowed = CODE.replace('(1)', '(1)  # ratchet-allow: it -- a demo').replaceAll('\n', '\r\n')
  expect((await change('^\\s*print\\(', allowed)).outcome).toBe('pass')
})

test('a match of white space alone stays where it starts', async () => {
  expect((await change('\\n\\s*\\n', CODE)).at).toEqual(['a.py:1'])
})

test('a fix keeps the blank lines that its group holds', async () => {
  const repo = Repo.create({ ...rules({ it: { pattern: '^(\\s*)print\\(', fix: '$1log(' } }), 'a.py': CODE })
  await repo.cli(['fix', '--all'])
  expect(repo.read('a.py')).toBe(CODE.replace('print', 'log'))
})

test('a fix replaces the line breaks that its match starts with', async () => {
  const repo = Repo.create({ ...rules({ it: { pattern: '\\n\\s*\\{', fix: ' {' } }), 'a.c': 'f()\n{\n}\n' })
  await repo.cli(['fix', '--all'])
  expect(repo.read('a.c')).toBe('f() {\n}\n')
})
