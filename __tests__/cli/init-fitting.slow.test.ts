import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { fittingPresets } from '../../src/cli/init/fitting-presets.js'
import { habits } from '../../src/cli/init/replay.js'
import { Repo } from '../harness/repo.js'
import { workspace } from '../harness/workspace.js'

const fifty = (...failures) => [...failures, ...Array(50 - failures.length).fill([])]

test.each([
  ['nothing failed', fifty(), []],
  ['each failed once', fifty(['a'], ['b'], ['c'], ['d']), []],
  ['two reds are few enough', fifty(['a'], ['a']), []],
  ['one is a habit', fifty(['a'], ['a'], ['a', 'b'], ['b']), ['a']],
  ['two together are too many', fifty(['a'], ['a'], ['a'], ['b'], ['b'], ['c']), ['a', 'b']],
])('which rules start as warnings: %s', (_, changes, lenient) => {
  expect(habits(changes)).toEqual(lenient)
})

test.each([
  ['an application at the root', { '.': { dependencies: { react: '' } }, ui: {} }, 'react'],
  [
    'a root that has it for its tools',
    {
      '.': { workspaces: [], devDependencies: { react: '' } },
      ui: { peerDependencies: { react: '' } },
      api: {},
    },
    { use: 'react', in: ['ui'] },
  ],
  [
    'a root that has it for all',
    { '.': { workspaces: [], devDependencies: { react: '' } }, ui: {} },
    'react',
  ],
  [
    'a package in a package',
    { ui: { dependencies: { react: '' } }, 'ui/x': { dependencies: { react: '' } } },
    { use: 'react', in: ['ui'] },
  ],
])('where a framework is switched on: %s', (_, files, preset) => {
  const manifests = Object.entries(files).map(([folder, data]) => ({
    folder,
    data,
    packages: Object.values(data).flatMap((section) => Object.keys(section)),
  }))
  expect(fittingPresets({ paths: [], own: [], manifests })).toEqual([preset, 'shortcuts', 'checks'])
})

test.each(['react-native', 'expo'])('react-native is for the packages that depend on %s', (name) => {
  const manifests = [
    { folder: 'apps/phone', data: {}, packages: [name] },
    { folder: 'apps/api', data: {}, packages: [] },
  ]
  expect(fittingPresets({ paths: [], own: [], manifests })[0]).toEqual({
    use: 'react-native',
    in: ['apps/phone'],
  })
})

test('init replays the trunk, and a rule that the team keeps breaking starts as a warning', async () => {
  const repo = Repo.create()
  const texts = { 3: 'let a: any', 6: 'let b: any', 9: 'let c: any', 12: '// @ts-ignore' }
  const commits = Array.from({ length: 25 }, (_, n) => {
    const text = `${texts[n] ?? ''}\nexport const v${n} = ${n}\n`
    return `commit refs/heads/main\ncommitter T <t@example.com> ${n} +0000\ndata 0\nM 644 inline f${n}.ts\ndata ${text.length}\n${text}\n`
  })
  repo.gitReading(commits.join(''), 'fast-import', '--quiet')
  repo.git('reset', '-q', '--hard')
  const { stdout } = await repo.cli(['init'])
  expect(stdout).toMatch(/^typescript\/any +3 +3 +starts as a warning$/m)
  expect(stdout).toContain(
    'Of the last 24 changes on main, 1 would have failed with this file, and 4 with the plain',
  )
  expect(parse(repo.read('ratchet.yml')).ratchets).toEqual({ 'typescript/any': { severity: 'warning' } })
  expect(repo.read('ratchet.yml')).toContain('# 3 of the last 24 changes would have failed this.')

  const shallow = new Repo()
  shallow.git('clone', '-q', '--depth=5', pathToFileURL(repo.dir).href, '.')
  expect((await shallow.cli(['init'])).stdout).toMatch(/this clone is shallow.*plain defaults/)
  expect(parse(shallow.read('ratchet.yml')).ratchets).toBe(null)
})

const uncommented = (config) => config.replace(/^ {2}# (?=[a-z-]+:$| {2})/gm, '  ')

test("init writes the project's tools as comments that are valid once switched on", async () => {
  const devDependencies = { typescript: '', eslint: '', vitest: '' }
  const repo = Repo.create({
    'package.json': JSON.stringify({ scripts: { build: 'vite build' }, devDependencies }),
    'pnpm-lock.yaml': '',
    'tsconfig.json': '{}',
    'eslint.config.js': '',
    '.gitignore': 'dist/\n',
    'pyproject.toml': '[tool.mypy]\n[tool.ruff]\n[tool.coverage.run]\n',
    'go.mod': '',
    'Cargo.toml': '',
  })
  expect((await repo.cli(['init'])).stdout).toContain('the history is too short')
  const switchedOn = uncommented(repo.read('ratchet.yml'))
  const { ratchets } = parse(switchedOn)
  expect(Object.keys(ratchets).join(' ')).toBe(
    'types eslint coverage bundle mypy ruff python-coverage go-vet go-coverage clippy rust-coverage tangles legacy-fetch',
  )
  expect(ratchets.types).toEqual({
    run: 'pnpm exec tsc --noEmit',
    format: 'tsc',
    'on-missing-base': 'measure',
  })
  const checked = await repo.write({ 'ratchet.yml': switchedOn }).cli(['check'])
  expect(checked.code, checked.stderr).toBe(0)
})

test('tools are found in the projects below the root, with commands that see every file and edit none', async () => {
  const devDependencies = { typescript: '', vitest: '' }
  const repo = Repo.create({
    'web/package.json': JSON.stringify({ scripts: { build: 'vite build' }, devDependencies }),
    'web/package-lock.json': '',
    'web/.gitignore': 'dist\n',
    'web/tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    'api/pyproject.toml': '[tool.ruff]\nfix = true\n[tool.coverage.report]\n',
    'api/src/shop/a.py': '',
  })
  await repo.cli(['init'])
  const written = repo.read('ratchet.yml')
  expect(parse(uncommented(written)).ratchets).toMatchObject({
    'types-web': { run: 'cd "web" && npx tsc -b' },
    'coverage-web': { file: 'web/coverage/lcov.info', include: '/web' },
    'bundle-web': { size: 'web/dist', 'base-setup': 'cd "web" && npm ci && npm run build' },
    'ruff-api': { run: 'cd "api" && ruff check --no-fix --output-format sarif .' },
    'python-coverage-api': { file: 'api/coverage.xml' },
  })
  expect(written).toContain('coverage run --source=src -m pytest')
})

test.each([
  ['src/main/java/com/example/App.java', ['java', 'shortcuts', 'checks']],
  ['src/org/shop/demo/App.java', ['java', 'shortcuts', 'checks']],
  ['examples/one/src/main/java/com/shop/App.java', undefined],
])('a Java package is not taken for a folder of examples: %s', async (path, presets) => {
  const repo = Repo.create({ [path]: 'class App {}\n' })
  await repo.cli(['init'])
  expect(parse(repo.read('ratchet.yml')).extends).toEqual(presets)
})

test.each([
  [
    { 'turbo.json': '{ "tasks": { "typecheck": {} } }' },
    { typecheck: 'tsc' },
    'npx turbo run typecheck --continue --output-logs=full',
  ],
  [
    { 'pnpm-workspace.yaml': 'packages: [packages/*]' },
    { 'check-types': 'tsc' },
    'pnpm -r --no-bail run check-types',
  ],
  [
    { '.yarnrc.yml': '' },
    { types: 'tsc' },
    'yarn workspaces foreach --all --parallel --jobs 4 -vv run types',
  ],
  [{}, { typecheck: 'tsc' }, 'npm run typecheck --workspaces --if-present'],
  [{}, {}, "git ls-files ':(glob)packages/*/tsconfig.json' | xargs -n 1 npx tsc --noEmit -p"],
  [
    { 'pnpm-workspace.yaml': 'packages: [packages/*]' },
    {},
    expect.stringMatching(/^pnpm -r --no-bail .*exec .*tsc --noEmit/),
  ],
])('in a workspace with %j and the scripts %j, every package is checked', async (files, scripts, run) => {
  const root = { devDependencies: { typescript: '' } }
  const settings = ['db', 'ui', 'web'].flatMap((name) => [
    `packages/${name}/tsconfig.json`,
    `packages/${name}/eslint.config.js`,
  ])
  const repo = Repo.create({
    ...workspace({ scripts, root }),
    ...Object.fromEntries(['tsconfig.json', ...settings].map((path) => [path, '{}'])),
    ...files,
  })
  await repo.cli(['init'])
  const { ratchets } = parse(uncommented(repo.read('ratchet.yml')))
  expect([ratchets.types.run, ratchets.eslint.file]).toEqual([run, ['packages/*/eslint.json']])
})
