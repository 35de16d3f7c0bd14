import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Repo, rules } from '../harness/repo.js'

const validate = (files, ...args) => Repo.create(files).cli(['validate', ...args])

test('a sound configuration passes, and its commands are not run', async () => {
  const repo = Repo.create(
    rules({
      legacy: { text: 'legacy(', examples: { match: 'legacy(1)', 'no-match': ['modern(1)'] } },
      build: { run: 'echo 1 > ran', goal: 'decrease' },
    }),
  )
  expect(await repo.cli(['validate'])).toMatchObject({
    code: 0,
    stdout: 'ratchet.yml is valid: 2 ratchets, 2 examples.\n',
  })
  expect(existsSync(join(repo.dir, 'ran'))).toBe(false)
})

test('every mistake in the configuration shows in one run', async () => {
  const { code, stderr } = await validate(
    { 'other.yml': "ratchets:\n  a: { txt: x }\n  b: { pattern: '(' }\n" },
    '--config',
    'other.yml',
  )
  expect(code).toBe(2)
  expect(stderr).toMatch(/^other\.yml:2: unknown key "txt".*\nother\.yml:3: "pattern" is not a valid/)
})

test('each failing example is named with its line and its rule', async () => {
  const { code, stderr } = await validate({
    'ratchet.yml': 'extends: team.yml\n',
    'team.yml': `ratchets:
  legacy:
    text: legacy(
    include: src
    examples:
      match:
        - legacy(1)
        - legacy (2)
        - { path: lib/a.ts, code: legacy(3) }
      no-match: oldlegacy(4)
`,
  })
  expect(code).toBe(2)
  expect(stderr.trimEnd().split('\n').sort()).toEqual([
    expect.stringContaining('legacy: Its globs select no file'),
    expect.stringContaining('team.yml:10: the no-match example "oldlegacy(4)" of "legacy" has a finding'),
    expect.stringContaining('team.yml:8: the match example "legacy (2)" of "legacy" has no finding'),
    expect.stringContaining('team.yml:9: the match example "legacy(3)" of "legacy" is in lib/a.ts'),
  ])
})

test('a syntax pattern that does not parse shows, in an overridden preset rule too', async () => {
  const { code, stderr } = await validate(
    rules(
      { own: { ast: 'foo(((', include: '*.ts' }, 'react/img-alt': { ast: 'bar(((' } },
      { extends: 'react' },
    ),
  )
  expect(code).toBe(2)
  expect(stderr).toContain('"foo(((" does not parse')
  expect(stderr).toContain('"bar(((" does not parse')
})

test.each([
  ['an extension', { include: '*.py' }, '# old()'],
  ['nested choices', { include: 'apps/*/{src,lib}/**/*.{p{y,yi},rb}' }, '# old()'],
  ['a folder', { include: 'src' }, '// old()'],
  ['no glob', {}, '# old()'],
  ['an exclusion', { include: 'src/**', exclude: '*.{ts,tsx,js}' }, '// old()'],
])('bare examples get a path and a language from %s', async (_, globs, comment) => {
  const examples = { match: 'old()', 'no-match': comment }
  expect(
    await validate(rules({ old: { text: 'old(', skip: 'comments', ...globs, examples } })),
  ).toMatchObject({
    code: 0,
  })
})

test('a bare example of a syntax rule is judged in a language in which the rule finds something', async () => {
  const rule = (wrong) =>
    rules({
      a: { ast: { kind: 'attribute_item' }, examples: { match: '#[ignore] fn f() {}', 'no-match': wrong } },
    })
  expect(await validate(rule('fn f() { g() }'))).toMatchObject({ code: 0 })
  expect(await validate(rule('#[ignore] fn g() {}'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('has a finding as example.rs'),
  })
})

test('an example that no path can be found for fails, and does not pass unrun', async () => {
  const { code, stderr } = await validate(
    rules({ a: { text: 'x', include: '*.py', exclude: '*.py', examples: { 'no-match': 'y' } } }),
  )
  expect(code).toBe(2)
  expect(stderr).toContain('give it "path" and "code"')
})

test('scoping and narrowing a preset leave its examples true', async () => {
  const narrowed = { 'shortcuts/skipped-test': { include: 'web/*.ts' }, 'typescript/any': false }
  expect(await validate(rules(narrowed, { extends: { use: 'shortcuts', in: 'web' } }))).toMatchObject({
    code: 0,
  })
})

test('a rule that can read none of its files is valid, with a warning', async () => {
  expect(
    await validate({ ...rules({ a: { ast: 'old()', include: '*.kt' } }), 'a.kt': 'old()' }),
  ).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('a: Its globs select no file that "ast" can read'),
  })
})
