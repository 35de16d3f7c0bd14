import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { blocksIn } from '../support/manual.js'
import { cleanEnv, has, places } from '../support/process.js'
import { World } from '../support/world.js'

const recipe = (heading) => blocksIn('docs/recipes.md', 'yaml', heading)
const installed = (repo) => symlinkSync(resolve('node_modules'), join(repo.dir, 'node_modules'), 'junction')

/** Adopts a recipe on main, and expects one change to pass and another to fail. Returns where the failure is marked. */
async function follow(heading, { base, good, bad, earlier }) {
  const world = await World.create({ 'ratchet.yml': recipe(heading)[0], ...base })
  const runs = [await world.push('main', { earlier })]
  for (const files of [good, bad]) runs.push(await world.review(world.propose(files), { earlier }))
  expect(
    runs.map(({ outcome }) => outcome),
    runs.map(({ log }) => log).join(''),
  ).toEqual(['pass', 'pass', 'fail'])
  return places(runs[2].marks)
}

test("coverage, from Node's own test runner", async () => {
  const earlier = (repo) => {
    const flags = ['--test', '--experimental-test-coverage', '--test-reporter=lcov', 'a.test.mjs']
    repo.write({
      'coverage/lcov.info': spawnSync(process.execPath, flags, { cwd: repo.dir, env: cleanEnv }).stdout,
    })
  }
  const used = 'export function used() {\n  return 1\n}\n'
  const base = {
    'a.mjs': used,
    'a.test.mjs': "import { test } from 'node:test'\nimport { used } from './a.mjs'\ntest('a', used)\n",
  }
  const bad = { 'a.mjs': `${used}export function unused() {\n  return 2\n}\n` }
  expect(await follow('Coverage', { base, good: { 'a.mjs': `// Used.\n${used}` }, bad, earlier })).toEqual([])
})

test('bundle size', async () => {
  const chunk = (bytes) => ({ [`dist/${bytes}.js`]: randomBytes(bytes).toString('base64') })
  expect(await follow('Bundle size', { base: chunk(5000), good: chunk(100), bad: chunk(1000) })).toEqual([])
})

test('ESLint', async () => {
  const base = {
    'eslint.config.mjs': "export default [{ rules: { 'no-var': 'error' } }]",
    'a.js': 'var a\n',
    'b.js': '',
  }
  const bad = { 'a.js': '', 'b.js': '\nvar other\n' }
  expect(await follow('ESLint', { base, good: { 'a.js': '\n\nvar a\n' }, bad, earlier: installed })).toEqual([
    'b.js:2',
  ])
})

test('tsc', async () => {
  const base = {
    'tsconfig.json': '{ "compilerOptions": { "types": [], "lib": ["es5"] }, "include": ["*.ts"] }',
    'a.ts': 'export const a = (x) => x\n',
  }
  const [good, bad] = ['y: number', 'y'].map((parameter) => ({
    'b.ts': `\nexport const b = (${parameter}) => y\n`,
  }))
  expect(await follow("TypeScript's strict mode", { base, good, bad, earlier: installed })).toEqual([
    'b.ts:2',
  ])
})

test.runIf(has('mypy'))('mypy', async () => {
  const [good, bad] = [' -> None', ''].map((returns) => ({ 'b.py': `\ndef b()${returns}:\n    pass\n` }))
  expect(await follow('mypy', { base: { 'a.py': 'def a(x):\n    return x\n' }, good, bad })).toEqual([
    'b.py:2',
  ])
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

const MAIN = 'mod old;\nfn main() { old::used(); }\n'
const CRATE = {
  'Cargo.toml': '[package]\nname = "demo"\nversion = "0.1.0"\nedition = "2021"\n',
  'src/main.rs': MAIN,
  'src/old.rs': 'pub fn used() {}\n',
}

test('no new silenced dead-code warning', async () => {
  const [good, bad] = ['unused_mut', 'unused_mut, dead_code'].map((lints) => ({
    'src/old.rs': `#[allow(${lints})]\nfn f() {}\n`,
  }))
  expect(await follow('No new silenced dead-code warning', { base: CRATE, good, bad })).toEqual([
    'src/old.rs:1',
  ])
})

test.runIf(has('cargo'))('no dead code in an added file', async () => {
  const good = { 'src/old.rs': 'pub fn used() {}\nfn idle() {}\n' }
  const bad = { 'src/main.rs': `mod fresh;\n${MAIN}`, 'src/fresh.rs': '\nfn idle() {}\n' }
  expect(await follow('No dead code in an added file', { base: CRATE, good, bad })).toEqual([
    'src/fresh.rs:2',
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
