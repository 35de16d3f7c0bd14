import { describe, expect, test } from 'vitest'
import { stringify } from 'yaml'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'

const shared = (ratchets, settings = {}) => stringify({ ...settings, ratchets })
const values = ({ json }) => Object.fromEntries(json.ratchets.map(({ name, value }) => [name, value]))

describe('extends', () => {
  const TEAM = shared(
    { legacy: { text: 'legacy(', include: 'src' }, todo: { text: 'TODO' } },
    { exclude: 'gen' },
  )
  const FILES = Object.fromEntries(
    ['src', 'gen', 'apps/web/src', 'apps/web/gen', 'apps/api/src'].map((folder) => [
      `${folder}/a.txt`,
      'legacy() TODO',
    ]),
  )
  const check = (ratchets, settings, more = {}) =>
    Repo.create({ ...rules(ratchets, settings), 'rules/team.yml': TEAM, ...FILES, ...more }).check(['--all'])

  test('takes a local file with its exclusions, and does not scan it', async () => {
    expect(values(await check({}, { extends: './rules/team.yml' }))).toEqual({ legacy: 3, todo: 3 })
  })

  test.each([
    ['apps/web', { legacy: 1, todo: 1 }],
    [['./apps/web/', 'apps/api'], { legacy: 2, todo: 2 }],
    ['apps/*', { legacy: 2, todo: 2 }],
  ])('can be scoped to %j', async (folders, expected) => {
    expect(values(await check({}, { extends: [{ use: 'rules/team.yml', in: folders }] }))).toEqual(expected)
  })

  test("a scoped file's build ratchets read and run in that folder", async () => {
    const own = shared({
      size: { size: 'src' },
      stat: { run: 'cat n.txt', goal: 'none' },
      file: { file: 'n.txt', goal: 'none' },
    })
    const run = await check(
      {},
      { extends: { use: 'apps/web/ratchet.yml', in: 'apps/web' } },
      { 'apps/web/ratchet.yml': own, 'apps/web/n.txt': '7' },
    )
    expect(values(run)).toEqual({ size: 13, stat: 7, file: 7 })
  })

  test('lets one rule be overridden key by key, or switched off', async () => {
    expect(
      values(await check({ legacy: { include: 'apps' }, todo: false }, { extends: 'rules/team.yml' })),
    ).toEqual({ legacy: 2 })
  })

  test("a preset's rule that is overridden with a broken pattern is an error", async () => {
    const { code, stdout } = await check(
      { 'react/img-alt': { ast: { kind: 'no_such_kind' } } },
      { extends: 'react' },
    )
    expect([code, stdout]).toEqual([2, expect.stringContaining('ratchet.yml:')])
  })

  test('a file that arrives by two routes counts once', async () => {
    const run = await check(
      {},
      { extends: ['rules/team.yml', 'b.yml'] },
      { 'b.yml': 'extends: rules/team.yml' },
    )
    expect(values(run)).toEqual({ legacy: 3, todo: 3 })
  })

  test.each([
    [
      {},
      'b.yml',
      { 'b.yml': 'extends: c.yml', 'c.yml': '\nextends: ./b.yml' },
      'c.yml:2: "extends" goes in a circle (ratchet.yml → b.yml → c.yml → b.yml)',
    ],
    [{}, 'typscript', {}, 'unknown preset "typscript"; did you mean "typescript"?'],
    [{}, 'none.yml', {}, 'there is no file "none.yml"'],
    [{}, '../up.yml', {}, 'is outside the repository'],
    [{}, 'b.yml', { 'b.yml': 'store: notes' }, 'b.yml:1: "store" counts only in the main file'],
    [
      {},
      ['rules/team.yml', 'b.yml'],
      { 'b.yml': shared({ todo: { text: 'x' } }) },
      '"todo" is also defined at rules/team.yml',
    ],
    [{ tood: false }, 'rules/team.yml', {}, 'brings no ratchet "tood"; did you mean "todo"?'],
  ])('with %j and %j, the mistake is named', async (ratchets, sources, files, message) => {
    expect(await check(ratchets, { extends: sources }, files)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    })
  })

  test.each([
    ['editing the extended file', { 'rules/team.yml': shared({}) }],
    ['switching the rule off', rules({ todo: false }, { extends: 'rules/team.yml' })],
    ['narrowing the scope', rules({}, { extends: { use: 'rules/team.yml', in: 'apps' } })],
  ])('%s is loosening', async (_, edit) => {
    const repo = Repo.create({ ...rules({}, { extends: 'rules/team.yml' }), 'rules/team.yml': TEAM })
    expect((await repo.write({ ...edit, 'b.txt': 'TODO' }).check()).of.todo).toMatchObject({
      outcome: 'fail',
      reasons: [{ kind: 'loosening' }],
    })
  })

  test('moving a rule into an extended file changes nothing', async () => {
    const repo = Repo.create(rules(LEGACY)).write({
      ...rules({}, { extends: 'team.yml' }),
      'team.yml': shared(LEGACY),
    })
    expect((await repo.check()).json).toMatchObject({
      outcome: 'pass',
      rules: { added: [], changed: [], removed: [] },
    })
  })
})

describe('per', () => {
  const CODEOWNERS =
    '# Teams\n* @org/all\n/libs/a/ @org/a # first\nlibs/b/ @org/a\n*.sql @org/data\n/libs/c/\n'
  /** The reasons against fixing one finding in libs/a/x.ts and adding one in `path`. */
  async function swapInto(per, path, files = {}) {
    const before = {
      ...rules({ legacy: { text: 'legacy(', per } }),
      '.github/CODEOWNERS': CODEOWNERS,
      'libs/a/x.ts': source(9, [1]),
    }
    const repo = Repo.create(before).write({ 'libs/a/x.ts': source(9), ...files })
    const { legacy } = (await repo.write({ [path]: source(9, [9]) }).check()).of
    return legacy.error ?? legacy.reasons.map(({ text }) => text).join()
  }

  test.each([
    ['file', 'libs/a/x.ts', ''],
    ['file', 'libs/a/y.ts', 'In libs/a/y.ts: 1 new, 0 fixed.'],
    ['libs/*', 'libs/a/deep/y.ts', ''],
    ['libs/*', 'libs/b/y.ts', 'In libs/b: 1 new, 0 fixed.'],
    ['libs/*', 'main.ts', 'In (outside libs/*): 1 new, 0 fixed.'],
    ['*', 'libs/b/y.ts', ''],
    [['libs/*', 'apps/*'], 'apps/web/y.ts', 'In apps/web: 1 new, 0 fixed.'],
    ['owner', 'libs/b/y.ts', ''],
    ['owner', 'libs/a/y.sql', 'In @org/data: 1 new, 0 fixed.'],
    ['owner', 'libs/c/y.ts', 'In (no owner): 1 new, 0 fixed.'],
  ])('by %j, a swap into %s gives %j', async (per, path, reason) => {
    expect(await swapInto(per, path)).toBe(reason)
  })

  test("by owner, the base's CODEOWNERS judges too", async () => {
    const edited = { '.github/CODEOWNERS': `${CODEOWNERS}* @org/a\n` }
    expect(await swapInto('owner', 'main.ts', edited)).toBe(
      "Loosening: this change edits CODEOWNERS, and fails by the base's owners. In @org/all: 1 new, 0 fixed.",
    )
    expect(await swapInto('owner', 'libs/b/y.ts', edited)).toBe('')
  })

  test.each([
    ['owners', 'did you mean "owner"?'],
    ['Files', 'did you mean "file"?'],
    ['folder', 'such as packages/*'],
  ])('"%s" is refused, not taken for a folder', async (per, mend) => {
    const run = await Repo.create(rules({ legacy: { text: 'legacy(', per } })).check()
    expect([run.code, run.stderr]).toEqual([2, expect.stringContaining(mend)])
  })

  test('a folder under "per" or "in" that does not exist is a warning, in check and in validate', async () => {
    const config = (folder) =>
      rules(
        { legacy: { text: 'legacy(', per: `${folder}/*` } },
        { extends: { use: 'go', in: `${folder}/web` } },
      )
    const repo = Repo.create({ ...config('apps'), 'apps/web/a.go': '' })
    expect((await repo.check()).json.warnings).toEqual([])
    const { warnings } = (await repo.write(config('app')).check()).json
    expect(warnings).toEqual([
      expect.stringContaining('ratchet.yml:1: "in" names app/web'),
      expect.stringContaining('"per" names app/*'),
    ])
    expect(await repo.cli(['validate'])).toMatchObject({ code: 0, stderr: `${warnings.join('\n')}\n` })
  })

  test('by owner needs a CODEOWNERS file', async () => {
    expect(await swapInto('owner', 'a.ts', { '.github': null })).toContain('needs a CODEOWNERS file')
  })

  test('a swap inside a renamed file, and a finding that only moves between groups, pass', async () => {
    const repo = Repo.create({
      ...rules({ legacy: { text: 'legacy(', per: 'file' } }),
      'a.ts': source(20, [1]),
      'b.ts': 'legacy(b)\n',
      'c.ts': '',
    })
    expect(
      (
        await repo
          .write({ 'a.ts': null, 'z.ts': source(20, [20]), 'b.ts': '', 'c.ts': 'legacy(b)\n' })
          .check()
      ).code,
    ).toBe(0)
  })
})
