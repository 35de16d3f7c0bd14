import { execSync, spawnSync } from 'node:child_process'
import { realpathSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cleanEnv, has, isWindows, places, scratch } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'
import { source, workspace } from '../harness/workspace.js'

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc')
const OLD = 'export const old: string = 1'
const NEW = 'export const fresh: boolean = 1'
const CHAIN = { targetDefaults: { typecheck: { dependsOn: ['^typecheck'] } } }
const ON_GITHUB = { GITHUB_ACTIONS: 'true', CI: 'true' }

const versionOf = (program) => spawnSync(program, ['--version'], { env: cleanEnv }).stdout?.toString().trim()
const isThere = (runner) => (runner === 'yarn' ? /^4\./.test(versionOf('yarn') ?? '') : has(runner))

/** A workspace whose package `ui` has an old type error, and whose packages each print a warning when linted. */
function project(runner, ratchet, settings = {}) {
  const manager = { turbo: 'npm', nx: 'npm' }[runner] ?? runner
  const env = {
    HOME: scratch(),
    DO_NOT_TRACK: '1',
    TURBO_TELEMETRY_DISABLED: '1',
    TURBO_NO_UPDATE_NOTIFIER: '1',
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_NETWORK: '0',
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  }
  const scripts = {
    typecheck: `node ${TSC} --noEmit --lib es5 --skipLibCheck src/index.ts`,
    lint: 'cat ../../warning',
  }
  const root = { packageManager: `${manager}@${versionOf(manager)}` }
  const repo = Repo.create().write({
    ...workspace({ scripts, root, range: manager === 'npm' ? '*' : 'workspace:*' }),
    ...source('ui', OLD),
    ...rules({ it: ratchet }, { store: 'notes' }),
    warning: 'src/index.ts:1:1: warning: careful\n',
    '.gitignore': 'node_modules\n.turbo\n.nx\n.yarn\n.pnp.*\n',
    ...{
      turbo: {
        'turbo.json': JSON.stringify({ tasks: { typecheck: {}, lint: {}, ...settings.targetDefaults } }),
      },
      nx: { 'nx.json': JSON.stringify({ targetDefaults: { lint: { cache: true } }, ...settings }) },
      pnpm: { 'pnpm-workspace.yaml': 'packages: [packages/*]\n' },
      yarn: { 'yarn.lock': '' },
    }[runner],
  })
  const sh = (line) =>
    execSync(line, { cwd: repo.dir, env: { ...cleanEnv, ...env }, stdio: 'pipe' }).toString()
  sh(`${manager} install`)
  // nx wants to be among the project's own packages.
  if (runner === 'nx') {
    const [modules] = /.*\/node_modules(?=\/)/.exec(dirname(realpathSync(sh('command -v nx').trim())))
    symlinkSync(join(modules, 'nx'), join(repo.dir, 'node_modules/nx'))
  }
  repo.commit()
  const check = async (flags = [], more = {}) =>
    (await repo.check(['--all', ...flags], { env: { ...env, ...more } })).of.it
  let topics = 0
  return {
    check,
    propose: (change, more) => (repo.on(`topic-${++topics}`, 'main').commit(change), check([], more)),
  }
}

/** Only the runner is told that it is on GitHub Actions. */
const prefixed = (variables, run) =>
  [...Object.entries(variables).map((each) => each.join('=')), run].join(' ')

describe.skipIf(isWindows).each([
  ['turbo', {}, 'turbo run typecheck --continue $ONLY', '--affected'],
  ['turbo', ON_GITHUB, 'turbo run typecheck --continue $ONLY', '--affected'],
  ['nx', {}, 'nx ${ONLY:-run-many} -t typecheck', 'affected --base=main'],
  ['nx', ON_GITHUB, 'nx ${ONLY:-run-many} -t typecheck --output-style=static', 'affected --base=main'],
  ['pnpm', ON_GITHUB, 'pnpm -r $ONLY --no-bail run typecheck', '--filter ...[main]'],
  ['npm', ON_GITHUB, 'npm run typecheck --workspaces --if-present', undefined],
  ['yarn', ON_GITHUB, 'yarn workspaces foreach ${ONLY:---all} -p -j 4 -vv run typecheck', '--since=main'],
])('the real %s with %j', (runner, variables, run, only) => {
  test.skipIf(!isThere(runner))('fails a new error on its line, whichever packages run', async () => {
    const { check, propose } = project(runner, { run: prefixed(variables, run), format: 'tsc', strict: true })
    expect(await check(['--record'])).toMatchObject({ value: 1, error: null })
    const first = await propose(source('db', NEW))
    expect([first.value, places(first.new)]).toEqual([2, ['packages/db/src/index.ts:2']])
    if (only === undefined) return
    const last = await propose(source('web', NEW), { ONLY: only })
    expect([last.value, places(last.new)]).toEqual([2, ['packages/web/src/index.ts:2']])
    expect(last.notes.join()).toMatch(/carried over: packages\/db, packages\/ui/)
    expect(await propose({ 'README.md': 'New\n' }, { ONLY: only })).toMatchObject({
      outcome: 'pass',
      value: 1,
    })
  })
})

describe.skipIf(isWindows).each([
  ['turbo', 'turbo run typecheck', 'tsc', /@acme\/web; add --continue/],
  ['turbo', prefixed(ON_GITHUB, 'turbo run typecheck'), 'tsc', /@acme\/web; add --continue/],
  ['turbo', 'turbo run lint --output-logs=hash-only', 'gnu', /@acme\/db.*--output-logs=full/],
  ['turbo', 'turbo run lint --output-logs=errors-only', 'gnu', /@acme\/db.*--output-logs=full/],
  ['nx', 'nx run-many -t lint', 'gnu', /@acme\/db.*--output-style=static/],
  ['nx', 'nx run-many -t typecheck --nxBail --parallel=1', 'tsc', /@acme\/web; drop --nxBail/],
  ['pnpm', 'pnpm -r run typecheck', 'tsc', /@acme\/web; add --no-bail/],
  ['yarn', 'yarn workspaces foreach -A run typecheck', 'tsc', /@acme\/web; add --parallel/],
])('the real %s', (runner, run, format, error) => {
  test.skipIf(!isThere(runner))(`is refused as ${run}`, async () => {
    expect((await project(runner, { run, format }, CHAIN).check()).error).toMatch(error)
  })
})

test.skipIf(isWindows || !has('turbo'))(
  'a base at which turbo stops blames nobody for what it hid',
  async () => {
    const { propose } = project(
      'turbo',
      {
        run: 'turbo run typecheck',
        format: 'tsc',
        'on-missing-base': 'measure',
      },
      CHAIN,
    )
    const mended = await propose(source('ui'))
    expect(mended).toMatchObject({ value: 0, base: null, new: [] })
    expect(mended.reasons[0].text).toMatch(/could not be measured.*turbo stopped early/)
  },
)

test.skipIf(isWindows || !has('turbo'))(
  "the base does not replay the head's log from a shared cache",
  async () => {
    const run = `turbo run lint --cache-dir=${scratch()} | sed "/replaying/s/.*/replayed.ts:1:1: error: stale/"`
    const { check } = project('turbo', { run, format: 'gnu', 'on-missing-base': 'measure' })
    expect(await check()).toMatchObject({ value: 3, base: 3, baseFrom: 'measured' })
  },
)
