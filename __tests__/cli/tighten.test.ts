import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Repo, rules } from '../harness/repo.js'

const CODE = { 'a.txt': 'one two two three three three\n' }

async function tighten(files, ...args) {
  const repo = Repo.create({ ...CODE, ...files })
  return { repo, ...(await repo.cli(['tighten', ...args])) }
}

test('tighten lowers each max, raises none, and changes no other byte', async () => {
  const config = (a, b) =>
    Buffer.from(
      `\ufeff# é\r\nratchets:\r\n    a: {text: one,   max: ${a}} # 10\r\n    b:\r\n        max:   "${b}"\r\n        text: two\r\n    c: { text: three, max: 1 }`,
      'utf16le',
    )
  const { repo, code, stdout } = await tighten({ 'ratchet.yml': config(10, 10) })
  expect(readFileSync(join(repo.dir, 'ratchet.yml'))).toEqual(config(1, 2))
  expect(code).toBe(0)
  expect(stdout).toContain('a: lowered max from 10 to 1 in ratchet.yml')
  expect(stdout).toContain('c: at 3; kept its max of 1')
})

test('a max is lowered in the file whose value counts', async () => {
  const main = (max) => `extends: team/rules.yml\nratchets:\n  a: { message: Why }\n  b: { max: ${max} }\n`
  const team = (max) => `ratchets:\n  a: { text: one, max: ${max} }\n  b: { text: two, max: 50 }\n`
  const { repo } = await tighten({ 'ratchet.yml': main(9), 'team/rules.yml': team(9) })
  expect([repo.read('ratchet.yml'), repo.read('team/rules.yml')]).toEqual([main(2), team(1)])
})

test('a max that anchors share goes only as low as all its ratchets allow', async () => {
  const config = (max) =>
    `ratchets:\n  a: &rule { text: one, max: &limit ${max} }\n  b: { <<: *rule, text: three }\n  c: { text: two, max: *limit }\n`
  expect((await tighten({ 'ratchet.yml': config(9) })).repo.read('ratchet.yml')).toBe(config(3))
  expect((await tighten({ 'ratchet.yml': config(9) }, '--only', 'a')).repo.read('ratchet.yml')).toBe(
    config(9),
  )
})

test('an anchor that also serves another key stops the edit', async () => {
  const config = 'ratchets:\n  a: { text: one, max: &n 9 }\n  b: { text: two, unless: x, within: *n }\n'
  const { repo, code, stderr } = await tighten({ 'ratchet.yml': config })
  expect([code, repo.read('ratchet.yml')]).toEqual([2, config])
  expect(stderr).toContain('nothing was written')
})

test.each([
  ['412341 B', 'max: 500kB', 'max: 412.35kB'],
  ['4001 B', "max: '1 MiB'", "max: '0.00382 MiB'"],
  ['412341 B', 'exact: true, max: 1 MB', 'exact: true, max: 0.412341 MB'],
  ['1.1 s', 'max: 2000 ms', 'max: 1100 ms'],
  ['12.301%', "max: '20,5 %'", "max: '12,31 %'"],
  ['1,234 s', "decimal: ',', max: 5 s", "decimal: ',', max: '1,24 s'"],
  ['-3.5', 'max: 0', 'max: -3.5'],
  ['2', 'min: 4, max: 9', 'min: 4, max: 4'],
])('for a value of %s, "%s" becomes "%s"', async (value, before, after) => {
  const config = (keys) => `ratchets:\n  n: { file: n.txt, goal: decrease, ${keys} }\n`
  const { repo, stderr } = await tighten({ 'n.txt': value, 'ratchet.yml': config(before) }, '--all')
  expect(repo.read('ratchet.yml'), stderr).toBe(config(after))
})

test('build ratchets wait for --all, and one that cannot be measured is left alone with exit 2', async () => {
  const config = (max) => rules({ a: { text: 'one', max }, gone: { size: 'absent', max: 9 } })
  const { repo, code, stdout } = await tighten(config(9))
  expect([code, stdout]).toEqual([0, expect.stringContaining('gone: skipped')])
  const all = await repo.write(config(9)).cli(['tighten', '--all'])
  expect([all.code, all.stderr]).toEqual([
    2,
    expect.stringContaining('gone is left alone: absent: no such file'),
  ])
  expect(repo.read('ratchet.yml')).toBe(config(1)['ratchet.yml'])
})

test('tighten mends the failure of an exact ratchet', async () => {
  const repo = Repo.create({ ...CODE, ...rules({ a: { text: 'three', max: 3, exact: true } }) })
  expect((await repo.write({ 'a.txt': 'three\n' }).check()).code).toBe(1)
  await repo.cli(['tighten'])
  expect((await repo.check()).code).toBe(0)
})

test('a max stays where more is better, and where the globs select no file', async () => {
  const config = rules({
    more: { text: 'one', goal: 'increase', max: 100 },
    idle: { text: 'one', include: 'gone', max: 5 },
  })
  const { repo, code, stdout, stderr } = await tighten(config)
  expect([code, repo.read('ratchet.yml')]).toEqual([2, config['ratchet.yml']])
  expect(stdout).toContain('more: skipped, since its goal is to increase')
  expect(stderr).toContain('idle is left alone: its globs select no file')
})
