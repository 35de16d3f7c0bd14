import { spawnSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { blocksIn } from '../harness/manual.js'
import { cleanEnv, has } from '../harness/process.js'
import { COVERAGE, CRATE, expectShown, follow, LINTERS, MAIN } from '../harness/recipe.js'
import { Repo } from '../harness/repo.js'
import { source, workspace } from '../harness/workspace.js'

const installed = (repo) => symlinkSync(resolve('node_modules'), join(repo.dir, 'node_modules'), 'junction')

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
  expect(
    await follow(COVERAGE, null, { base, good: { 'a.mjs': `// Used.\n${used}` }, bad, earlier }),
  ).toContain('a.mjs:5')
})

test('ESLint', async () => {
  const base = {
    'eslint.config.mjs': "export default [{ rules: { 'no-var': 'error' } }]",
    'a.js': 'var a\n',
    'b.js': '',
  }
  const bad = { 'a.js': '', 'b.js': '\nvar other\n' }
  expect(
    await follow(LINTERS, 'ESLint', { base, good: { 'a.js': '\n\nvar a\n' }, bad, earlier: installed }),
  ).toEqual(['b.js:2'])
})

test('tsc', async () => {
  const base = {
    'tsconfig.json': '{ "compilerOptions": { "types": [], "lib": ["es5"] }, "include": ["*.ts"] }',
    'a.ts': 'export const a = (x) => x\n',
  }
  const [good, bad] = ['y: number', 'y'].map((parameter) => ({
    'b.ts': `\nexport const b = (${parameter}) => y\n`,
  }))
  expect(await follow(LINTERS, null, { base, good, bad, earlier: installed })).toEqual(['b.ts:2'])
})

test('tsc in npm workspaces', async () => {
  const page = 'docs/monorepos.md'
  const tsc = resolve('node_modules/typescript/bin/tsc')
  const repo = Repo.create({
    'ratchet.yml': blocksIn(page, 'yaml')[0],
    ...workspace({ scripts: { typecheck: `node "${tsc}" --noEmit --lib es5 --skipLibCheck src/index.ts` } }),
    ...source('db', 'export const old: string = 1'),
  }).write(source('ui', 'export const label: string = 1'))
  const run = await repo.cli(['check', '--all'], { env: { npm_config_update_notifier: 'false' } })
  expect(run.code).toBe(1)
  expectShown(run.stdout, page)
})

test.runIf(has('mypy'))('mypy', async () => {
  const [good, bad] = [' -> None', ''].map((returns) => ({ 'b.py': `\ndef b()${returns}:\n    pass\n` }))
  expect(await follow(LINTERS, 'mypy', { base: { 'a.py': 'def a(x):\n    return x\n' }, good, bad })).toEqual(
    ['b.py:2'],
  )
})

test.runIf(has('cargo'))('no dead code in an added file', async () => {
  const good = { 'src/old.rs': 'pub fn used() {}\nfn idle() {}\n' }
  const bad = { 'src/main.rs': `mod fresh;\n${MAIN}`, 'src/fresh.rs': '\nfn idle() {}\n' }
  expect(await follow(LINTERS, 'No dead code in an added file', { base: CRATE, good, bad })).toEqual([
    'src/fresh.rs:2',
  ])
})

test('a complex function may be split, and may not grow', async () => {
  const fn = (name, branches) =>
    `export function ${name}(n) {\n${Array.from({ length: branches }, (_, n) => `  if (n === ${n}) ${name}${n}()\n`).join('')}}\n`
  const base = { 'eslint.config.mjs': 'export default [{}]', 'a.js': fn('all', 24) }
  const changes = {
    base,
    good: { 'a.js': fn('all', 12) + fn('rest', 12) },
    bad: { 'a.js': fn('all', 25) },
    earlier: installed,
  }
  expect(await follow(LINTERS, 'Complex functions', changes)).toEqual(['a.js:1'])
})
