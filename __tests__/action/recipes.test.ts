import { randomBytes } from 'node:crypto'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { CRATE, follow, MAIN, recipe } from '../harness/recipe.js'
import { World } from '../harness/world.js'

test('bundle size', async () => {
  const chunk = (bytes) => ({ [`dist/${bytes}.js`]: randomBytes(bytes).toString('base64') })
  const manifest = {
    'package.json': '{"scripts":{"build":"true"}}',
    'package-lock.json': '{"lockfileVersion":3,"packages":{}}',
  }
  const base = { ...chunk(5000), ...manifest }
  expect(await follow('Bundle size', { base, good: chunk(100), bad: chunk(1000) })).toEqual([])
})

test('another CI system', async () => {
  const [config, pipeline] = recipe('Another CI system')
  const [, ...args] = parse(pipeline).ratchet.script[0].split(' ')
  const world = await World.create({ 'ratchet.yml': config, 'dist/a.js': '1' })
  const job = async (branch, env) => {
    world.publish()
    return (
      await world
        .checkout(world.tip(branch))
        .repo.cli(args, { env: { CI: 'true', CI_DEFAULT_BRANCH: 'main', ...env } })
    ).code
  }
  const request = (files) => job(world.propose(files).branch, { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' })
  expect([
    await job('main', { CI_COMMIT_BRANCH: 'main' }),
    await request({ 'a.md': '' }),
    await request({ 'dist/a.js': '12' }),
  ]).toEqual([0, 0, 1])
})

test('no new silenced dead-code warning', async () => {
  const [good, bad] = ['unused_mut', 'unused_mut, dead_code'].map((lints) => ({
    'src/old.rs': `#[allow(${lints})]\nfn f() {}\n`,
  }))
  expect(await follow('No new silenced dead-code warning', { base: CRATE, good, bad })).toEqual([
    'src/old.rs:1',
  ])
})

test('every module is mentioned outside itself', async () => {
  const bad = { 'src/fresh/mod.rs': '// fresh\n' }
  const good = { ...bad, 'src/main.rs': `mod fresh;\n${MAIN}` }
  expect(await follow('Every module is mentioned outside itself', { base: CRATE, good, bad })).toEqual([
    'src/fresh/mod.rs:1',
  ])
})

test('added sources come with a change to the tests', async () => {
  const bad = { 'src/fresh.rs': '// fresh\n' }
  expect(
    await follow('Added sources come with a change to the tests', {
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
  expect(await follow('No new `unwrap()`', { base: CRATE, good, bad })).toEqual(['src/old.rs:6'])
})
