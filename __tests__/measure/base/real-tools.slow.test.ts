import { execSync, spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cleanEnv, has, isWindows, places } from '../../harness/process.js'
import { rules } from '../../harness/repo.js'
import { World } from '../../harness/world.js'

const OFFLINE = { npm_config_offline: 'true', npm_config_update_notifier: 'false' }
const TOOLS = { ...OFFLINE, PATH: `${resolve('node_modules/.bin')}:${process.env.PATH}` }
const json = JSON.stringify

/**
 * Takes a project through the action: adopted with nothing stored, a change that breaks another file,
 * a stricter tool, and the repair of a trunk on which the tool cannot run.
 */
async function story({ files, ratchet, install, harmless, breaking, at, stricter, broken, env = {} }) {
  const world = await World.create({ '.gitignore': 'node_modules/\n.venv/\ndist/\n*.egg-info\n', ...files })
  const options = (more = {}) => {
    const variables = { ...TOOLS, ...env, ...more }
    const earlier = (repo) =>
      execSync(install, { cwd: repo.dir, env: { ...cleanEnv, ...variables }, stdio: 'pipe' })
    return { env: variables, earlier }
  }
  const review = async (change, more, body) => {
    const run = await world.review(world.propose(change, { body }), options(more))
    return { ...run.of.it, at: places(run.marks), log: run.log }
  }
  const config = rules({ it: { ...ratchet, 'on-missing-base': 'measure' } })

  const adopted = await review({ ...config, ...harmless })
  expect(adopted, adopted.log).toMatchObject({
    outcome: 'pass',
    delta: 0,
    baseFrom: 'measured',
    warnings: [],
  })
  expect(adopted.value).toBeGreaterThan(0)
  await world.land(config, 'Adopt', options())
  const failed = await review(breaking)
  expect(failed, failed.log).toMatchObject({ outcome: 'fail', base: adopted.value, baseFrom: 'measured', at })
  const innocent = await review(harmless, stricter)
  expect(innocent, innocent.log).toMatchObject({ outcome: 'pass', delta: 0, baseFrom: 'measured' })
  expect(innocent.value).toBeGreaterThan(adopted.value)

  world.dev.on('main').commit(broken)
  const repair = Object.fromEntries(Object.keys(broken).map((path) => [path, files[path]]))
  const repaired = await review(repair)
  expect(repaired, repaired.log).toMatchObject({ outcome: 'pass', baseFrom: 'status' })
  expect(repaired.warnings).toEqual([expect.stringContaining('could not be measured')])
}

describe.skipIf(isWindows)('the whole story', () => {
  const workspace = (source) => ({
    ratchet: {
      run: 'tsc -p packages/app --incremental --tsBuildInfoFile node_modules/.cache/tsc $STRICTER',
      format: 'tsc',
    },
    files: {
      'package.json': json({ name: 'root', private: true, workspaces: ['packages/*'] }),
      'pnpm-workspace.yaml': 'packages: [packages/*]\n',
      'packages/lib/package.json': json({ name: '@org/lib', version: '1.0.0', types: 'index.ts' }),
      'packages/lib/index.ts': 'export const id: number = 1\n',
      'packages/app/package.json': json({
        name: 'app',
        version: '1.0.0',
        dependencies: { '@org/lib': source },
      }),
      'packages/app/tsconfig.json': json({
        compilerOptions: { noEmit: true, strict: true, types: [], lib: ['es5'], module: 'preserve' },
      }),
      'packages/app/main.ts':
        "import { id } from '@org/lib'\nexport const old = (x) => x\nexport const n: number = id\nconst idle = 1\n",
    },
    harmless: { 'packages/app/more.ts': 'export const more = 1\n' },
    breaking: { 'packages/lib/index.ts': "export const id: string = 'a'\n" },
    at: ['packages/app/main.ts:3'],
    stricter: { STRICTER: '--noUnusedLocals' },
    broken: { 'packages/app/tsconfig.json': '{ "extends": "./gone.json", "files": [] }' },
  })

  test('tsc in an npm workspace', () => story({ ...workspace('*'), install: 'npm install --no-audit' }))

  test.runIf(has('pnpm'))('tsc in a pnpm workspace', () =>
    story({
      ...workspace('workspace:*'),
      install: 'pnpm install --offline --no-frozen-lockfile --store-dir node_modules/.s',
    }),
  )

  test('ESLint, with its cache', () =>
    story({
      install: `ln -s "${resolve('node_modules')}" node_modules`,
      ratchet: { run: 'npx eslint --cache --format json $STRICTER .', format: 'eslint' },
      files: {
        'eslint.config.mjs':
          "import globals from './globals.mjs'\nexport default [{ languageOptions: { globals }, rules: { 'no-var': 2, 'no-undef': 2 } }]\n",
        'globals.mjs': 'export default { app: true }\n',
        'a.js': 'var a = 1\napp(a == 2)\n',
      },
      harmless: { 'b.js': 'export const b = 1\n' },
      breaking: { 'globals.mjs': 'export default {}\n' },
      at: ['a.js:2'],
      stricter: { STRICTER: '--rule eqeqeq:2' },
      broken: { 'globals.mjs': 'export default {\n' },
    }))

  // Debian's own Python has mypy and setuptools, so the environment needs no download.
  const python = '/usr/bin/python3'
  test.runIf(spawnSync(python, ['-c', 'import mypy, setuptools, wheel, pip']).status === 0)(
    'mypy in a virtual environment, with an editable install',
    () =>
      story({
        install: `${python} -m venv --system-site-packages --without-pip .venv && .venv/bin/python -m pip install -q --no-index --no-build-isolation -e lib`,
        ratchet: { run: '.venv/bin/python -m mypy --disallow-untyped-defs $STRICTER app', format: 'gnu' },
        files: {
          'lib/pyproject.toml': '[project]\nname = "shapes"\nversion = "1"\n',
          'lib/src/shapes/__init__.py': 'sides: int = 3\n',
          'lib/src/shapes/py.typed': '',
          'app/main.py': 'from shapes import sides\nn: int = sides\ndef old(x): return x\nitems: list = []\n',
        },
        harmless: { 'app/more.py': 'more = 1\n' },
        breaking: { 'lib/src/shapes/__init__.py': 'sides: str = "3"\n' },
        at: ['app/main.py:2'],
        stricter: { STRICTER: '--disallow-any-generics' },
        broken: { 'app/main.py': 'def (:\n' },
      }),
  )

  test('esbuild, with hashed names', () => {
    const build =
      'esbuild src/main.js --bundle --outdir=dist --entry-names=[name]-[hash] ${STRICTER:---minify}'
    return story({
      install: build,
      ratchet: { size: 'dist', 'base-setup': build },
      files: {
        'src/main.js': "import { text } from './text.js'\nconsole.log(text)\n",
        'src/text.js': "export const text = 'a'\n",
      },
      harmless: { 'README.md': 'Words\n' },
      breaking: { 'src/text.js': `export const text = '${'a'.repeat(500)}'\n` },
      at: [],
      stricter: { STRICTER: '--keep-names' },
      broken: { 'src/text.js': 'export const\n' },
    })
  })
})
