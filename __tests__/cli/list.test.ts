import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { byName, places } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'

async function list(repo, args = [], options = {}) {
  const run = await repo.cli(['list', '--format', 'json', ...args], options)
  const json = JSON.parse(run.stdout)
  return { ...run, json, of: byName(json) }
}

const started = (more = {}) =>
  Repo.create({
    ...rules({ ...LEGACY, ...more }),
    'src/a.ts': source(4, [2, 4]),
    'lib/deep/b.ts': 'legacy()\nlegacy() // ratchet-allow: legacy -- it streams\n',
  })

test('it lists the work tree from any folder, less what is allowed, and never fails on a count', async () => {
  const { code, of } = await list(started().write({ 'new.ts': 'legacy()' }), [], { cwd: 'src' })
  expect([code, of.legacy.value, of.legacy.unit]).toEqual([0, 4, ''])
  expect(places(of.legacy.findings)).toEqual(['lib/deep/b.ts:1', 'new.ts:1', 'src/a.ts:2', 'src/a.ts:4'])
})

test('a build ratchet runs only when named or with --all, even in CI', async () => {
  const repo = started({
    lint: { run: 'touch ran; echo "src/a.ts:1:2: error: Bad [no-bad]"', format: 'gnu' },
  })
  expect((await list(repo, [], { env: { CI: 'true' } })).of.lint).toMatchObject({
    value: null,
    skipped: true,
  })
  expect(existsSync(join(repo.dir, 'ran'))).toBe(false)
  expect((await list(repo, ['lint', '--by', 'rule'])).json.ratchets).toMatchObject([
    { value: 1, findings: [{ path: 'src/a.ts', line: 1 }], groups: [{ name: 'no-bad', count: 1 }] },
  ])
  expect((await list(repo, ['--all'])).json.ratchets.map(({ value }) => value)).toEqual([3, 1])
})

test('what cannot be measured is null and exit 2 in every format, and the rest is still listed', async () => {
  const repo = started({ coverage: { file: 'none.txt', goal: 'increase' } })
  const { code, of } = await list(repo, ['--all'])
  expect([code, of.legacy.value, of.coverage.value]).toEqual([2, 3, null])
  for (const format of ['pretty', 'json', 'compact', 'markdown']) {
    expect(await repo.cli(['list', '--all', '--format', format])).toMatchObject({
      code: 2,
      stdout: expect.stringMatching(/src\/a\.ts[^]*none\.txt: no such file/),
    })
  }
})

test('a wrong name gets the nearest one, and --config names another file', async () => {
  const repo = started().write({ 'other.yml': 'ratchets: { modern: { text: "modern(" } }' })
  expect(await list(repo, ['legcy'])).toMatchObject({
    code: 2,
    json: { outcome: 'error', errors: [expect.stringContaining('did you mean "legacy"')] },
  })
  expect((await list(repo, ['--config', 'other.yml'])).json.ratchets).toMatchObject([{ value: 2 }])
})

test('--by counts each file, folder or owner, largest first', async () => {
  const repo = started()
  const groups = async (by) =>
    (await list(repo, ['--by', by])).of.legacy.groups.map(({ name, count }) => `${count} ${name}`)
  expect(await groups('file')).toEqual(['2 src/a.ts', '1 lib/deep/b.ts'])
  expect(await groups('folder')).toEqual(['2 src', '1 lib/deep'])
  expect(await list(repo, ['--by', 'owner'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('CODEOWNERS'),
  })
  repo.write({ CODEOWNERS: '/lib/ @org/core\n' })
  expect(await groups('owner')).toEqual(['2 (no owner)', '1 @org/core'])
  expect((await repo.cli(['list', '--by', 'folder'])).stdout).toContain('  2  src\n  1  lib/deep\n')
})

test('forty rules with thousands of findings fit two screens, and a name shows all of one', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `rule-${index}`)
  const repo = Repo.create({
    ...rules(Object.fromEntries(names.map((name) => [name, { text: `${name}(`, message: 'No.' }]))),
    'a.ts': `${names.slice(0, 15).join('() ')}()\n`.repeat(300),
  })
  const { stdout } = await repo.cli(['list'])
  expect(stdout.split('\n').length).toBeLessThan(130)
  expect(stdout).toMatch(/^rule-14 +300\n[^]*and 296 more[^]*25 ratchets found nothing/m)
  expect((await repo.cli(['list', 'rule-3'])).stdout.match(/a\.ts:/g)).toHaveLength(300)
  expect((await repo.cli(['list', '--format', 'compact'])).stdout.match(/^a\.ts:/gm)).toHaveLength(4500)
})

describe('--blame', () => {
  const by = (name, year) => ({ GIT_AUTHOR_NAME: name, GIT_AUTHOR_DATE: `${year}-03-01T12:00:00Z` })
  function history() {
    const repo = Repo.create(rules(LEGACY))
    const first = repo.commit({ 'a.ts': source(5, [2, 5]) }, 'Add', by('First Author', 2020))
    const second = repo.commit({ 'a.ts': source(5, [2, 4, 5]) }, 'filename x', by('Zweite Ä', 2022))
    return { repo, first, second }
  }
  const blames = async (repo) =>
    (await list(repo, ['--blame'])).of.legacy.findings.map(({ path, line, blame }) => [
      `${path}:${line}`,
      ...Object.values(blame),
    ])

  test('findings come newest first, with uncommitted lines and files at the top', async () => {
    const { repo, first, second } = history()
    repo.write({ 'a.ts': `legacy()\n${source(5, [2, 4, 5])}`, 'new.ts': 'legacy()' })
    expect(await blames(repo)).toEqual([
      ['a.ts:1', null, null, null],
      ['new.ts:1', null, null, null],
      ['a.ts:5', second, 'Zweite Ä', '2022-03-01T12:00:00Z'],
      ['a.ts:3', first, 'First Author', '2020-03-01T12:00:00Z'],
      ['a.ts:6', first, 'First Author', '2020-03-01T12:00:00Z'],
    ])
    expect((await repo.cli(['list', '--blame'])).stdout).toMatch(
      new RegExp(`not committed +new\\.ts:1:1[^]*2022-03-01 ${second.slice(0, 7)} Zweite Ä +a\\.ts:5:12`),
    )
  })

  test("reformatting commits are passed over, whatever the user's settings name", async () => {
    const { repo, first } = history()
    const reformat = repo.commit({ 'a.ts': source(5, [2, 4, 5]).replaceAll('\n', ';\n') })
    repo.write({ '.git-blame-ignore-revs': `${reformat}\n` }).git('config', 'blame.ignoreRevsFile', 'absent')
    expect((await blames(repo)).at(-1)).toContain(first)
  })

  test('it works before the first commit and in a sparse checkout, and warns in a shallow clone', async () => {
    const fresh = Repo.create().write({ ...rules(LEGACY), 'a.ts': 'legacy()' })
    expect(await blames(fresh)).toEqual([['a.ts:1', null, null, null]])

    const origin = started()
    const clone = new Repo()
    clone.git('clone', '-q', '--depth=1', '--sparse', pathToFileURL(origin.dir).href, '.')
    expect((await blames(clone)).map(([, commit]) => commit)).toEqual(Array(3).fill(origin.head))
    expect((await clone.cli(['list', '--blame'])).stdout).toContain('shallow')
  })
})

test('build ratchets are listed in a shallow clone, which has no base', async () => {
  const origin = Repo.create(rules({ n: { run: 'echo 7', goal: 'decrease' } }))
  origin.on('topic').commit({ a: '' })
  const clone = new Repo()
  clone.git('clone', '-q', '--depth=1', pathToFileURL(origin.dir).href, '.')
  clone.git('remote', 'set-url', 'origin', `${origin.dir}/gone`)
  clone.git('remote', 'set-head', 'origin', '-d')
  const env = { CI: 'true' }
  expect((await clone.cli(['check'], { env })).code).toBe(2)
  expect(await clone.cli(['list', '--all'], { env })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/n +7/),
  })
})
