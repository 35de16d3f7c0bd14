import { execSync, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { counting, filesIn, laptop } from '../../harness/measured-project.js'
import { cleanEnv, has, isWindows, scratch } from '../../harness/process.js'
import { Repo } from '../../harness/repo.js'

// In each project the branch raises the package `dep` from 1 to 2, and the ratchet counts its version.

const RISE = { outcome: 'fail', base: 1, value: 2, baseFrom: 'measured' }
const json = JSON.stringify
const sh = (line, cwd, env) => execSync(line, { cwd, env: { ...cleanEnv, ...env }, stdio: 'pipe' })

describe.skipIf(isWindows)('the packages that the user has installed', () => {
  const hasYarn = /^4\./.test(spawnSync('yarn', ['--version'], { env: cleanEnv }).stdout?.toString() ?? '')
  const INSTALLS = {
    npm: 'npm install --no-audit',
    pnpm: 'pnpm install --offline --no-frozen-lockfile',
    yarn: 'yarn install',
  }
  const READ = `-p "require('dep')"`

  function project(tool, run, keys, more = {}) {
    // Yarn names its cache by a path that climbs, which must not be the same from the base by chance.
    const home = join(scratch(), 'home')
    const env = {
      HOME: home,
      npm_config_offline: 'true',
      npm_config_update_notifier: 'false',
      YARN_ENABLE_TELEMETRY: '0',
      YARN_ENABLE_NETWORK: '0',
      ...more,
    }
    const archives = new Repo()
    for (const n of [1, 2]) {
      const peers = { peerDependencies: { peer: '*' }, peerDependenciesMeta: { peer: { optional: true } } }
      const source = new Repo().write({
        'package/package.json': json({ name: 'dep', version: `${n}.0.0`, bin: { dep: 'cli.js' }, ...peers }),
        'package/index.js': `module.exports = ${n}\n`,
        'package/cli.js': "#!/usr/bin/env node\nconsole.log(require('./index.js'))\n",
      })
      sh(`tar czf "${archives.dir}/${n}.tgz" package`, source.dir)
    }
    const manifest = (n) => ({
      'package.json': json({ name: 'app', dependencies: { dep: `file:${archives.dir}/${n}.tgz` } }),
      n: String(n),
    })
    const { repo, check } = laptop({
      '.gitignore': 'node_modules\n.pnp.*\n.yarn\n',
      'setup.sh': `${INSTALLS[tool]} >&2`,
      'generate.sh': 'echo "module.exports = $(cat n)" > node_modules/dep/index.js',
      ...manifest(1),
      ...counting(run, keys),
    })
    sh(INSTALLS[tool], repo.on('main').dir, env)
    repo.commit()
    sh(INSTALLS[tool], repo.on('raise').write(manifest(2)).dir, env)
    return { repo, check: (later) => check([], { ...env, ...later }) }
  }

  const cases = (read) => [
    ['a script in "run" installs', `sh setup.sh && ${read}`, {}],
    ['a script in "base-setup" installs', read, { 'base-setup': 'sh setup.sh' }],
  ]
  const inModules = [
    ...cases('node_modules/.bin/dep'),
    ['a generator writes into one', 'sh generate.sh && node_modules/.bin/dep', {}],
  ]

  async function staysWhole({ repo, check }, result = RISE) {
    // npm and pnpm note the time of each install, and the head's own command is one.
    const files = () => filesIn(repo.dir).filter((file) => !/modules\.yaml|-state/.test(file))
    const before = files()
    const { of, stdout } = await check()
    expect(of.n, stdout).toMatchObject(result)
    expect(files()).toEqual(before)
  }

  test.each(inModules)('with npm stay when %s', (_, run, keys) => staysWhole(project('npm', run, keys)))

  test.runIf(has('pnpm')).each(inModules)('with pnpm stay when %s', (_, run, keys) =>
    staysWhole(project('pnpm', run, keys)),
  )

  test.runIf(has('pnpm'))("with pnpm stay when the base patches the same files of pnpm's store", () => {
    const setup = 'cp "$(cat "$LOG")/package.json" . && sh setup.sh && sh generate.sh'
    return staysWhole(project('pnpm', `pwd >> "$LOG"; node ${READ}`, { 'base-setup': setup }))
  })

  test.runIf(has('pnpm'))(
    'with pnpm can be installed over, though the temporary folder is on another disk',
    async () => {
      // The tests' own folders are in memory where that can be had.
      const elsewhere = mkdtempSync('/tmp/ratchet-test-')
      onTestFinished(() => rmSync(elsewhere, { recursive: true }))
      const { repo, check } = project('pnpm', `sh setup.sh && node ${READ}`)
      await staysWhole({ repo, check: () => check({ RUNNER_TEMP: elsewhere }) })
    },
  )

  test.runIf(hasYarn).each(cases(`yarn node ${READ}`))('with Yarn stay when %s', (_, run, keys) =>
    staysWhole(project('yarn', run, keys)),
  )

  test.runIf(hasYarn).each([{}, { YARN_PNP_ENABLE_INLINING: '0' }, { YARN_ENABLE_GLOBAL_CACHE: '0' }])(
    "with Yarn's Plug'n'Play are lent, under %j",
    (env) => {
      const lent = project('yarn', `yarn node -p "require('dep') * 10 + $(cat n)"`, {}, env)
      // Yarn runs nothing with a map that differs from the lock file, so the base has the raised package too.
      lent.repo.git('add', 'package.json', 'yarn.lock')
      lent.repo.git('commit', '-qm', 'Raise')
      lent.repo.git('branch', '-f', 'main')
      return staysWhole(lent, { base: 21, value: 22 })
    },
  )
})

// Debian's own Python has pip and setuptools, so nothing is downloaded.
const PYTHON = '/usr/bin/python3'
const hasPip = spawnSync(PYTHON, ['-c', 'import setuptools, wheel, pip']).status === 0

describe.runIf(!isWindows && hasPip)("the user's Python packages", () => {
  const READ = 'python3 -c "import dep; print(dep.n)"'

  function wheels() {
    const folder = scratch()
    for (const n of [1, 2]) {
      const info = `dep-${n}.dist-info`
      const files = {
        'dep.py': `n = ${n}\ndef main(): print(n)\n`,
        [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: dep\nVersion: ${n}\n`,
        [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
        [`${info}/entry_points.txt`]: '[console_scripts]\ndep = dep:main\n',
      }
      const record = [...Object.keys(files), `${info}/RECORD`].map((path) => `${path},,\n`).join('')
      const source = new Repo().write({ ...files, [`${info}/RECORD`]: record })
      sh(`${PYTHON} -m zipfile -c "${folder}/dep-${n}-py3-none-any.whl" dep.py ${info}`, source.dir)
    }
    return folder
  }

  /** `place` is where the packages are: a virtual environment `inside` or `outside` the repository, or the `user`'s folder. */
  function project(
    place,
    { run = READ, setup = 'sh setup.sh', script = 'pip install -r requirements.txt' } = {},
  ) {
    const { repo, env: watched } = laptop(
      {
        '.gitignore': '.venv\n*.egg-info\n',
        'requirements.txt': 'dep==1\n',
        'setup.sh': `${script} >&2`,
        'lib/pyproject.toml': '[project]\nname = "own"\nversion = "1"\n',
        'lib/src/own.py': 'n = 1\n',
        ...counting(run, setup ? { 'base-setup': setup } : {}),
      },
      { 'requirements.txt': 'dep==2\n', 'lib/src/own.py': 'n = 2\n' },
    )
    const home = scratch()
    const folder = {
      inside: join(repo.dir, '.venv'),
      outside: join(home, 'env'),
      user: join(home, '.local'),
    }[place]
    const env = {
      ...watched,
      HOME: home,
      PATH: `${folder}/bin:/usr/bin:${process.env.PATH}`,
      PYTHONDONTWRITEBYTECODE: '1',
      PIP_NO_INDEX: '1',
      PIP_NO_CACHE_DIR: '1',
      PIP_FIND_LINKS: wheels(),
      PIP_BREAK_SYSTEM_PACKAGES: '1',
      ...(place !== 'user' && { VIRTUAL_ENV: folder }),
    }
    if (place !== 'user') {
      sh(`${PYTHON} -m venv --system-site-packages --without-pip "${folder}"`, home, env)
      // The script that a pip of its own would have, which takes seconds to install.
      new Repo(folder).write({
        'bin/pip': `#!${folder}/bin/python3\nfrom pip._internal.cli.main import main\nraise SystemExit(main())\n`,
      })
      sh('chmod +x bin/pip', folder)
    }
    const install = (what) => sh(`pip install ${place === 'user' ? '--user' : ''} ${what}`, repo.dir, env)
    install('-r requirements.txt')
    async function check(more = {}) {
      const files = () => [...filesIn(repo.dir), ...filesIn(home)]
      const before = files()
      const result = await repo.cli(['check', '--all', '--format', 'json'], {
        env: { ...env, ...more },
        fresh: true,
      })
      expect(files()).toEqual(before)
      return result.code === null ? 'killed' : JSON.parse(result.stdout).ratchets[0]
    }
    return { folder, install, check }
  }

  describe.each(['inside', 'outside', 'user'])('in the place %j stay', (place) => {
    test('when a script installs the older version', async () => {
      const result = await project(place, { run: 'dep' }).check()
      expect(result, json(result)).toMatchObject(RISE)
    })

    test('when the run is killed after an editable install', async () => {
      const editable = '--no-build-isolation -e lib'
      const { install, check } = project(place, {
        run: 'python3 -c "import own; print(own.n)"',
        setup: `pip install ${editable} && { test -z "$KILL" || kill -9 $PPID; }`,
      })
      install(editable)
      expect(await check({ KILL: '1' })).toBe('killed')
      expect(await check()).toMatchObject(RISE)
    })
  })

  test.each([
    ['inside', { run: `sh setup.sh; ${READ}`, setup: null }],
    [
      'inside',
      {
        script: '. .venv/bin/activate; pip install -r requirements.txt',
        run: 'sh setup.sh; dep',
        setup: null,
      },
    ],
    ['outside', { script: '"$VIRTUAL_ENV/bin/python" -Im pip install -r requirements.txt' }],
    ['user', { run: `PYTHONPATH=lib ${READ}` }],
  ])('stay %s with %j', async (place, commands) => {
    const result = await project(place, commands).check()
    expect(result, json(result)).toMatchObject(RISE)
  })

  test.each([
    ['outside', '~/env/bin/pip install -r requirements.txt; true'],
    ['user', 'pip uninstall -y dep'],
  ])('stay %s, and the base is refused, with %j', async (place, script) => {
    const { check, folder } = project(place, { script })
    expect((await check()).reasons).toMatchObject([
      { kind: 'missing-base', text: expect.stringContaining(`stopped from changing ${folder}`) },
    ])
  })

  test('are not in the way of an environment that the set-up makes elsewhere', async () => {
    const made = join(scratch(), 'env')
    const script = `${PYTHON} -m venv --system-site-packages --without-pip ${made}; ${made}/bin/python -m pip install -r requirements.txt`
    const { check } = project('outside', { script, run: `PATH=${made}/bin:$PATH dep` })
    expect(await check()).toMatchObject(RISE)
    expect(existsSync(join(made, 'bin/dep'))).toBe(true)
  })
})
