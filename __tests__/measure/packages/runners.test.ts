import { expect, test } from 'vitest'
import { Builds } from '../../../src/measure/build/index.js'
import { ReportFolders } from '../../../src/measure/build/packages/report-folders.js'
import { stopsSilently } from '../../../src/measure/build/packages/stopping.js'
import { FolderTree } from '../../../src/repo/git/tree.js'
import { Repo } from '../../harness/repo.js'
import { runnerLog, workspace } from '../../harness/workspace.js'

/** The packages that a log shows and the packages of its findings' files, or the error. */
async function read(log, format = 'tsc', files = {}) {
  const { dir } = new Repo().write({ ...workspace(), ...files, log })
  const ratchet = { name: 'it', policy: {}, definition: { file: 'log', format } }
  const short = (paths) =>
    paths
      ?.map((path) => path.replace(/^packages\/|\/src\/index\.ts$/g, ''))
      .sort()
      .join()
  try {
    const [{ packages, amounts, warnings = [] }] = await new Builds({
      head: new FolderTree(dir),
      env: {},
    }).measureSeen(ratchet)
    return { seen: short(packages?.folders), found: short(amounts.map(({ path }) => path)), warnings }
  } catch (error) {
    return error.message
  }
}

const ALL = 'db,ui,web'

test.each([
  ...['turbo', 'turbo-github', 'pnpm', 'pnpm-in-turn', 'npm', 'nx', 'nx-github', 'nx-stream', 'yarn'].map(
    (name) => [name, ALL, 'db,ui'],
  ),
  ...['turbo-clean', 'turbo-clean-github', 'pnpm-clean', 'nx-clean', 'yarn-clean'].map((name) => [
    name,
    ALL,
    '',
  ]),
  ...['turbo-nothing', 'pnpm-nothing', 'nx-nothing'].map((name) => [name, '', '']),
  ['turbo-last', ALL, 'web'],
  ['pnpm-last', ALL, 'web'],
  ['turbo-errors-only', ALL, 'ui'],
  ['pnpm-exec', ALL, 'ui'],
  ['pnpm-one', 'ui', 'ui'],
  ['turbo-affected', 'db', ''],
])('the log %s shows the packages "%s", with errors in "%s"', async (name, seen, found) => {
  expect(await read(runnerLog(name))).toEqual({ seen, found, warnings: [] })
})

test.each(['turbo-lint', 'pnpm-lint', 'nx-lint'])(
  'each warning in %s is in its own package',
  async (name) => {
    expect(await read(runnerLog(name), 'gnu')).toEqual({ seen: ALL, found: ALL, warnings: [] })
  },
)

test.each([
  ['turbo-stopped', 'tsc', /turbo stopped early.* @acme\/web; add --continue/],
  ['turbo-stopped-github', 'tsc', /turbo stopped early.* @acme\/web; add --continue/],
  ['turbo-dependencies-successful', 'tsc', /@acme\/web; add --continue, with no value/],
  ['turbo-hash-only', 'tsc', /does not show the output of @acme\/ui; add --output-logs=full/],
  ['turbo-lint-new-only', 'gnu', /does not show the output of .*@acme\/db.*; add --output-logs=full/],
  ['turbo-lint-errors-only', 'gnu', /does not show the output of .*@acme\/db.*; add --output-logs=full/],
  ['pnpm-stopped', 'tsc', /pnpm stopped early.* @acme\/web; add --no-bail/],
  ['nx-stopped', 'tsc', /nx stopped early.* @acme\/web; .*dependsOn/],
  ['nx-stopped-github', 'tsc', /nx stopped early.* @acme\/web; /],
  ['nx-lint-hidden', 'gnu', /does not show the output of .*@acme\/db.*; add --output-style=static/],
  ['nx-summary', 'gnu', /does not show the output of every package; add --output-style=static/],
  ['yarn-stopped', 'tsc', /Yarn stopped early.* @acme\/web; add --parallel/],
  ['yarn-stopped-plain', 'tsc', /Yarn stopped early.*@acme\/web; add --parallel/],
  ['yarn1-stopped', 'tsc', /Yarn 1 stopped early.*@acme\/web; .*npm run/],
])('the log %s is refused as %s', async (name, format, error) => {
  expect(await read(runnerLog(name), format)).toMatch(error)
})

test('a log that ends before the summary is refused', async () => {
  expect(await read(runnerLog('turbo').replace(/^@acme\/web[^]*/m, ''))).toMatch(/stopped early.* @acme\/web/)
})

test('with no prefix, every package still counts as seen', async () => {
  expect(await read(runnerLog('turbo-no-prefix'))).toMatchObject({ seen: ALL })
})

test.each(['turbo', 'turbo-github', 'pnpm', 'npm', 'nx', 'yarn'])(
  'under %s, a task that crashed is no clean one',
  async (name) => {
    const log = runnerLog(name).replace(/src\/index.ts\(1,1\): error.*/, 'Out of memory')
    expect(await read(log)).toMatch(/the task failed, and lists no finding, in @acme\/(?:db|ui); /)
  },
)

test("an error that one package repeats from another's file counts once", async () => {
  const log = runnerLog('turbo').replace('@acme/ui:typecheck: src/', '@acme/ui:typecheck: ../db/src/')
  expect(await read(log)).toMatchObject({ seen: ALL, found: 'db' })
})

test('a package that only built something for another was not checked', async () => {
  const log = runnerLog('turbo-affected')
    .replace('@acme/db:typecheck: cache', '@acme/ui:build: cache miss, executing 1\n$&')
    .replace('1 successful, 1 total', '2 successful, 2 total')
  expect(await read(log)).toMatchObject({ seen: 'db' })
})

test('a package that npm does not name is not taken for the one before it', async () => {
  const log = runnerLog('npm').replace('@acme/ui@1.0.0 typecheck', 'typecheck')
  expect(await read(log)).toMatchObject({ seen: 'db,web', found: 'db,src/index.ts' })
})

test("the root's script that starts pnpm again is no package", async () => {
  const log = runnerLog('pnpm')
  const nested = `. typecheck$ pnpm -r run typecheck\n${log.replace(/^(?=.)/gm, '. typecheck: ')}. typecheck: Failed\n`
  expect(await read(nested + log)).toMatchObject({ seen: ALL, found: 'db,ui' })
})

test('a parse error that hides the rest of one package is refused, though others were checked', async () => {
  expect(await read(runnerLog('turbo').replace('TS2322', 'TS1433'))).toMatch(/stopped early.*TS1433/)
})

test('a package outside the workspace is not waited for', async () => {
  const example = { 'examples/a/package.json': '{ "name": "a", "scripts": { "typecheck": "tsc" } }' }
  expect(await read(runnerLog('pnpm-last'), 'tsc', example)).toMatchObject({ seen: ALL, found: 'web' })
})

test("a log that keeps only the errors' lines places them, and does not say which packages ran", async () => {
  const log = runnerLog('turbo').replace(/^(?!.*error TS).*\n/gm, '')
  expect(await read(log)).toMatchObject({ seen: undefined, found: 'db,ui' })
})

test.each([
  ['packages/*/lint.json', 'packages/a/lint.json', 'packages/a'],
  ['{apps,packages}/*/coverage/lcov.info', 'apps/w/coverage/lcov.info', 'apps/w'],
  ['packages/*/reports/*.xml', 'packages/a/reports/1.xml', 'packages/a'],
  ['**/build/results/**/*.xml', 'apps/w/build/results/unit/1.xml', 'apps/w'],
  ['**/lcov.info', 'apps/w/coverage/lcov.info', 'apps/w'],
  ['coverage/*/lcov.info', 'coverage/a/lcov.info', undefined],
  ['packages/a/*.json', 'packages/a/lint.json', undefined],
  ['packages/**/*.json', 'packages/lint.json', undefined],
])('under %s, the package of %s is %s', (glob, report, folder) => {
  const paths = ['packages/a/index.ts', 'packages/README.md', 'apps/w/src/main.ts', report]
  expect(new ReportFolders([glob], '', paths).ofReports([report]).get(report)).toBe(folder)
})

test.each([
  ['tsc --noEmit', false],
  ['cd web && npx tsc -p .', false],
  ['node node_modules/typescript/bin/tsc', false],
  ['uv run mypy . | tee log', false],
  ['python3 -m mypy .', false],
  ['pnpm exec eslint -f json .', false],
  ['make -k lint', false],
  ['ls */tsconfig.json | xargs -n 1 npx tsc -p', false],
  ['tsc -p a && tsc -p b', true],
  ['tsc -b', true],
  ['make mypy', true],
  ['npm run tsc', true],
  ['./check.sh', true],
  ['cargo clippy', true],
])('whether "%s" can stop without a word: %s', (run, stops) => {
  expect(stopsSilently(run, false)).toBe(stops)
})
