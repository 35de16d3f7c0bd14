import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { LEGACY, Repo, rules } from '../harness/repo.js'

const [STRICT, LOOSE] = [LEGACY, { legacy: { ...LEGACY.legacy, exclude: 'a.ts' } }].map(
  (each) => rules(each)['ratchet.yml'],
)
const extending = (path) => ({
  ...rules({}, { extends: path }),
  '.gitignore': 'node_modules\n.venv\n',
  'b.ts': '',
})

async function warningsOf(folder, file, before, after) {
  const path = `${folder}/rules.yml`
  const repo = Repo.create({ ...extending(path), [file]: before }).write({ [path]: LOOSE, [file]: after })
  return (await repo.check()).json.warnings
}

test.each([
  ['node_modules/acme-rules', 'package.json', '{"devDependencies":{"acme-rules":"^1.0.0"}}'],
  ['node_modules/acme-rules', 'package-lock.json', '"node_modules/acme-rules": {\n  "version": "1.0.0",'],
  ['node_modules/acme-rules', 'yarn.lock', 'acme-rules@*:\r\n  version "1.0.0"'],
  ['web/node_modules/@x/acme-rules', 'pnpm-lock.yaml', "packages:\n  '@x/acme-rules@1.0.0':"],
  ['.venv/lib/python3.11/site-packages/acme_rules', 'uv.lock', 'name = "acme-rules"\nversion = "1.0.0"'],
])('an upgrade of %s in %s is told of', async (folder, file, text) => {
  expect(await warningsOf(folder, file, text, text.replace('1.0.0', '2.0.0'))).toEqual([
    expect.stringMatching(/^This change upgrades (@x\/)?acme.rules,/),
  ])
})

test('an upgrade of another package is not', async () => {
  const [before, after] = ['{"acme-rules":"1"}', '{"acme-rules":"1","acme-rules-extra":"2"}']
  expect(await warningsOf('node_modules/acme-rules', 'package.json', before, after)).toEqual([])
})

test("a workspace's rules are the base's own, so loosening them fails", async () => {
  const repo = Repo.create({
    ...extending('node_modules/acme-rules/rules.yml'),
    'libs/rules/rules.yml': STRICT,
  })
  mkdirSync(join(repo.dir, 'node_modules'))
  symlinkSync(join(repo.dir, 'libs/rules'), join(repo.dir, 'node_modules/acme-rules'), 'junction')
  const { of } = await repo.write({ 'libs/rules/rules.yml': LOOSE, 'a.ts': 'legacy()' }).check()
  expect(of.legacy).toMatchObject({ outcome: 'fail', reasons: [{ kind: 'loosening' }] })
})

test('a submodule with the rules is told of when it moves', async () => {
  const repo = Repo.create()
  const shared = new Repo(join(repo.dir, 'shared')).write({ 'rules.yml': STRICT })
  shared.git('init', '-q')
  shared.commit()
  repo.commit(extending('shared/rules.yml'))
  expect((await repo.on('topic').check()).json.warnings).toEqual([])
  shared.commit({ 'rules.yml': LOOSE })
  repo.commit()
  expect((await repo.check()).json.warnings).toEqual([expect.stringContaining('upgrades shared,')])
})
