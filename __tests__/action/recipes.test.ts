import { randomBytes } from 'node:crypto'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { blocksIn } from '../harness/manual.js'
import { COVERAGE, CRATE, expectShown, follow, LINTERS, MAIN, PATTERNS } from '../harness/recipe.js'
import { Repo, source } from '../harness/repo.js'
import { World } from '../harness/world.js'

test('a pattern fails as the page shows, and can be allowed or fixed', async () => {
  const exporting = (line) => ({ 'src/export.ts': `${source(11)}${line}` })
  const call = 'const rows = await legacyFetch(url)\n'
  const repo = Repo.create({
    'ratchet.yml': blocksIn(PATTERNS, 'yaml')[0],
    'src/old.ts': source(47).replaceAll('modern', 'legacyFetch'),
    ...exporting(''),
  })
  expectShown((await repo.write(exporting(call)).cli(['check'])).stdout, PATTERNS)
  await repo.cli(['fix'])
  expect(repo.read('src/export.ts')).toContain('await apiFetch(url)')
  const allowed = await repo.write(exporting(blocksIn(PATTERNS, 'ts')[0])).check()
  expect(allowed.of['legacy-fetch']).toMatchObject({ outcome: 'pass', value: 47 })
})

test('a long file may not grow', async () => {
  const heading = 'Long files and functions'
  const repo = Repo.create({
    'ratchet.yml': blocksIn(PATTERNS, 'yaml', heading)[0],
    'src/a.rs': source(4383),
  })
  expectShown((await repo.write({ 'src/a.rs': source(4683) }).cli(['check'])).stdout, PATTERNS, heading)
})

test('bundle size', async () => {
  const chunk = (bytes) => ({ [`dist/${bytes}.js`]: randomBytes(bytes).toString('base64') })
  const manifest = {
    'package.json': '{"scripts":{"build":"true"}}',
    'package-lock.json': '{"lockfileVersion":3,"packages":{}}',
  }
  const base = { ...chunk(5000), ...manifest }
  expect(await follow(COVERAGE, 'Bundle size', { base, good: chunk(100), bad: chunk(1000) })).toEqual([])
})

test('another CI system', async () => {
  const page = 'docs/other-ci.md'
  const [config, pipeline] = blocksIn(page, 'yaml')
  const [, ...args] = parse(pipeline).ratchet.script[0].split(' ')
  const world = await World.create({ 'ratchet.yml': config, 'dist/a.js': 'a'.repeat(48_000) })
  const job = (branch, env) => {
    world.publish()
    return world
      .checkout(world.tip(branch))
      .repo.cli(args, { env: { CI: 'true', CI_DEFAULT_BRANCH: 'main', ...env } })
  }
  const request = (files) => job(world.propose(files).branch, { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' })
  const runs = [
    await job('main', { CI_COMMIT_BRANCH: 'main' }),
    await request({ 'a.md': '' }),
    await request({ 'dist/a.js': 'a'.repeat(50_000) }),
  ]
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 1])
  expectShown(runs[2].stdout, page)
})

test('no new silenced dead-code warning', async () => {
  const [good, bad] = ['unused_mut', 'unused_mut, dead_code'].map((lints) => ({
    'src/old.rs': `#[allow(${lints})]\nfn f() {}\n`,
  }))
  expect(await follow(LINTERS, 'No new silenced dead-code warning', { base: CRATE, good, bad })).toEqual([
    'src/old.rs:1',
  ])
})

test('every module is mentioned outside itself', async () => {
  const bad = { 'src/fresh/mod.rs': '// fresh\n' }
  const good = { ...bad, 'src/main.rs': `mod fresh;\n${MAIN}` }
  expect(
    await follow(LINTERS, 'Every module is mentioned outside itself', { base: CRATE, good, bad }),
  ).toEqual(['src/fresh/mod.rs:1'])
})

test('added sources come with a change to the tests', async () => {
  const bad = { 'src/fresh.rs': '// fresh\n' }
  expect(
    await follow(LINTERS, 'Added sources come with a change to the tests', {
      base: CRATE,
      good: { ...bad, 'tests/fresh.rs': '' },
      bad,
    }),
  ).toEqual([])
})

test("no new unwrap outside Rust's inline tests", async () => {
  const good = {
    'src/old.rs': 'pub fn used() {}\n#[cfg(test)]\nmod tests {\n    fn a() { b().unwrap(); }\n}\n',
  }
  const bad = { 'src/old.rs': `${good['src/old.rs']}fn c() { b().unwrap(); }\n` }
  expect(await follow(PATTERNS, 'No new `unwrap()`', { base: CRATE, good, bad })).toEqual(['src/old.rs:6'])
})
