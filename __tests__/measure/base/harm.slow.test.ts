import { spawnSync } from 'node:child_process'
import { chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync, utimesSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { machineWideInstall } from '../../../src/measure/base/machine-wide.js'
import { withCacheInReach } from '../../../src/measure/base/plug-n-play.js'
import { runShell } from '../../../src/measure/shell.js'
import { counting, filesIn, laptop } from '../../harness/measured-project.js'
import { bundle, cleanEnv, isWindows } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'

/** A laptop on which the number in the file `n` has risen from 1 to 2. */
const risen = (run, { keys, files, change } = {}) =>
  laptop(
    { '.gitignore': 'node_modules\nout\n', n: '1\n', ...counting(run, keys), ...files },
    { n: '2\n', ...change },
  )
const RISE = { outcome: 'fail', base: 1, value: 2 }

/** No file can grow past so many blocks, as on a full disk. */
function onFullDisk(repo, blocks, args, env = {}) {
  const command = [process.execPath, bundle('cli/index.js'), ...args]
  const options = { cwd: repo.dir, env: { ...cleanEnv, ...env }, encoding: 'utf8' }
  return spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...command], options)
}

/** Variables that make Node run a script first, with `fs` as all later imports see it. */
function preloading(script) {
  const text = `const fs = require('fs')\n${script}\nrequire('module').syncBuiltinESMExports()`
  return { NODE_OPTIONS: `--require "${new Repo().write({ 'first.cjs': text }).dir}/first.cjs"` }
}

test.each([
  ['npm ci && npm i typescript@4 -g', 'npm i typescript@4 -g'],
  ['pnpm --global add tool', 'pnpm --global add'],
  ['sudo apt-get -y install jq', 'apt-get -y install'],
  ['uv pip install -r all.txt --system', 'uv pip install -r all.txt --system'],
  ['go install example.test/lint@v1', 'go install'],
  ['GOBIN=$PWD/bin go install example.test/lint@v1', undefined],
  ['npm install -g --prefix .tools tool', undefined],
  ['npm install && ls -g', undefined],
  ['npm install --global-style', undefined],
  ['pip install -r all.txt', undefined],
])('in %j, the install for the whole machine is %j', (command, words) => {
  expect(machineWideInstall(command)).toBe(words)
})

describe.skipIf(isWindows)('a command at the base', () => {
  test('is refused before it installs for the whole machine, except in CI', async () => {
    const { check, runs } = risen('cat n', { keys: { 'base-setup': 'pwd >> "$LOG" || npm install -g tool' } })
    const { code, stdout } = await check()
    expect([code, runs()]).toEqual([1, []])
    expect(stdout).toContain('which would replace tools of yours')
    expect((await check(['--base', 'main'], { CI: 'true' })).of.n).toMatchObject(RISE)
  })

  test.each(['.prisma/client/n', '@prisma/client/n', 'tool/deep/n', 'linked/n'])(
    'generates into its own node_modules/%s',
    async (path) => {
      const written = `node_modules/${path.replace('linked', '.pnpm/a@1/node_modules/a')}`
      const { repo, check } = risen(`cat n > node_modules/${path}; cat ${written}`, {
        change: { [written]: '2\n' },
      })
      symlinkSync(
        join(repo.dir, 'node_modules/.pnpm/a@1/node_modules/a'),
        join(repo.dir, 'node_modules/linked'),
      )
      const before = filesIn(repo.dir)
      expect((await check()).of.n).toMatchObject(RISE)
      expect(filesIn(repo.dir)).toEqual(before)
    },
  )

  test('writes to its own copy of a checkout next door, and of a file that a variable names', async () => {
    const next = Repo.create({ n: '2\n' })
    const script = `cat n > ../${basename(next.dir)}/n; cat n > "$REPORT"; cat ../${basename(next.dir)}/n`
    const { repo, check } = risen('sh make.sh', { files: { 'make.sh': script }, change: { out: '' } })
    expect((await check([], { REPORT: join(repo.dir, 'out') })).of.n).toMatchObject(RISE)
    expect([next.read('n'), repo.read('out')]).toEqual(['2\n', '2\n'])
  })

  test('finds what lies round a checkout next door from its copy', async () => {
    const plain = new Repo().write({ step: '0\n' })
    const next = Repo.create({
      'add.sh': `expr "$(cat n)" + "$(cat "$(dirname "$0")/../${basename(plain.dir)}/step")"`,
    })
    expect((await risen(`sh ../${basename(next.dir)}/add.sh`).check()).of.n).toMatchObject(RISE)
  })

  test("is not believed once it has installed into the user's packages by their full path", async () => {
    const setup = 'echo "{ }" > "$(cat "$LOG")/node_modules/a/package.json"'
    const { repo, check } = risen('pwd >> "$LOG"; cat n', {
      keys: { 'base-setup': setup },
      change: { 'node_modules/a/package.json': '{}' },
    })
    expect((await check()).of.n.reasons).toMatchObject([
      { text: expect.stringContaining(`your own packages changed meanwhile (${repo.dir}/node_modules/a/`) },
    ])
  })

  test.each([
    ['other', 1],
    ['gone', 2],
  ])(
    'that installs %j, where the change removes "gone", has %i of its two findings counted',
    async (name, base) => {
      const folder = `node_modules/${name}`
      const { check } = laptop(
        {
          '.gitignore': 'node_modules\n',
          'package.json': '{ "dependencies": { "gone": "1" } }',
          'found.txt': "a.ts:1: error: Cannot find module 'gone'\na.ts:1: error: Old\n",
          'a.ts': '\n',
          ...counting(`mkdir -p ${folder}; echo {} > ${folder}/package.json; cat found.txt`, {
            format: 'gnu',
          }),
        },
        { 'package.json': '{}', 'found.txt': 'a.ts:1: error: Old\n' },
      )
      expect((await check()).of.n).toMatchObject({ base, value: 1 })
    },
  )

  test("leaves the root's path alone in a package's own code", async () => {
    const { repo, check } = risen(
      'pwd >> "$LOG"; grep -qF "$(head -n 1 "$LOG")" node_modules/a/bin/a.js && cat n',
    )
    repo.write({ 'node_modules/a/bin/a.js': `require(__dirname + '${repo.dir}/m.js')` })
    expect((await check()).of.n).toMatchObject(RISE)
  })

  test('does without a checkout next door that goes while the base is laid out', async () => {
    const next = Repo.create({ n: '' })
    const going = preloading(`const processes = require('child_process'), { spawn } = processes
      processes.spawn = (program, args, options) => {
        if (program === 'git' && args.includes('grep')) fs.rmSync(${JSON.stringify(next.dir)}, { recursive: true })
        return spawn(program, args, options)
      }`)
    expect([(await risen('cat n').check([], going)).of.n, existsSync(next.dir)]).toMatchObject([RISE, false])
  })

  test("runs an environment's scripts on the copy of that environment", async () => {
    const env = new Repo()
    env.write({ 'conda-meta/history': '', 'bin/put': `#!/bin/sh\ncat n > "${env.dir}/n"\n`, n: '2\n' })
    chmodSync(join(env.dir, 'bin/put'), 0o755)
    const { check, leftovers } = risen('cat "$CONDA_PREFIX/n"', { keys: { 'base-setup': 'put' } })
    const { of } = await check([], { CONDA_PREFIX: env.dir, PATH: `${env.dir}/bin:${process.env.PATH}` })
    expect([of.n, env.read('n'), leftovers()]).toMatchObject([RISE, '2\n', []])
  })
})

test('a command keeps its backslashes and its input, and is no argument of the first shell', async () => {
  const line = `printf '%s\\n' 'a\\\\b "c"' "$#\${RATCHET_COMMAND-}"\ncat`
  const { stdout } = await runShell({
    line,
    cwd: '.',
    env: cleanEnv,
    seconds: 60,
    otherwise: '',
    input: 'in\n',
  })
  expect(stdout).toBe('a\\\\b "c"\n0\nin\n')
})

test.skipIf(isWindows).each([
  ['./', './'],
  ['./packages/a/', './packages/a/'],
  ['../.yarn/cache/a.zip/node_modules/a/', '../../../home/.yarn/cache/a.zip/node_modules/a/'],
  ['./.yarn/__virtual__/a-1/0/cache/a.zip/a/', './.yarn/__virtual__/a-1/0/cache/a.zip/a/'],
  ['./.yarn/__virtual__/a-1/1/packages/a/', './.yarn/__virtual__/a-1/1/packages/a/'],
  ['./.yarn/__virtual__/a-1/2/.yarn/a.zip/a/', './.yarn/__virtual__/a-1/4/home/.yarn/a.zip/a/'],
])("Yarn's package at %s is at %s from the base", (written, wanted) => {
  const entry = (location) => `"packageLocation": "${location}",`
  const moved = (path) => path.replace('/home/app', '/tmp/copy/app')
  expect(withCacheInReach(entry(written), '/home/app', '/tmp/copy/app', moved)).toBe(entry(wanted))
})

describe.skipIf(isWindows)('the temporary folder', () => {
  test('is an error that names it when it is missing', async () => {
    const { code, stdout } = await risen('cat n').check([], { TMPDIR: '/no/such', RUNNER_TEMP: '' })
    expect([code, stdout]).toEqual([2, expect.stringContaining('the temporary folder /no/such cannot')])
  })

  test.each([
    ["the base's files", { files: { big: 'x'.repeat(200_000) } }],
    ['the packages', { change: { 'node_modules/a/big': 'x'.repeat(200_000) } }],
    [
      'what a command writes, and says nothing of',
      { keys: { 'base-setup': 'head -c 200000 /dev/zero > out; true' } },
    ],
    ['what a command writes', { keys: { 'base-setup': 'head -c 200000 /dev/zero > out' } }],
  ])('is an error that names it when it has no room for %s', (_, project) => {
    const { repo, env, leftovers } = risen('cat n', project)
    const { status, stdout } = onFullDisk(repo, 100, ['check', '--all'], env)
    expect([status, leftovers()]).toEqual([2, []])
    expect(stdout).toContain(`the temporary folder ${env.TMPDIR} cannot`)
    expect(stdout).not.toMatch(/excuse/i)
  })

  test('costs no verdict when it cannot be removed, and goes with a later run', async () => {
    const { check, leftovers } = risen('cat n')
    const held = preloading(`const { rmSync } = fs
      fs.rmSync = (path, options) => {
        if (options?.recursive) throw Object.assign(new Error('busy'), { code: 'EBUSY' })
        rmSync(path, options)
      }`)
    const { of, stderr } = await check([], held)
    expect([of.n, leftovers().length]).toMatchObject([RISE, 1])
    expect(stderr).toContain(`${leftovers()[0]} could not be removed (EBUSY)`)
    await check(['--no-cache'])
    expect(leftovers()).toEqual([])
  })

  test("of another machine's run is removed only when it is old", async () => {
    const { check, env, leftovers } = risen('cat n')
    const names = [
      'ratchet-copy-abcdef-4194305-recent',
      'ratchet-copy-abcdef-4194305-oldest',
      'ratchet-copy-of-mine',
    ]
    for (const name of names) mkdirSync(join(env.TMPDIR, name))
    for (const name of names.slice(1)) utimesSync(join(env.TMPDIR, name), 1, 1)
    await check()
    expect(leftovers().sort()).toEqual([names[0], names[2]])
  })

  test('of a run that is still going is left alone', async () => {
    const other = risen('cat n').repo
    const inner = `(cd "${other.dir}" && "${process.execPath}" "${bundle('cli/index.js')}" check --all) >&2`
    const { check } = risen('cat n', { keys: { 'base-setup': `${inner}; test $? = 1` } })
    expect((await check()).of.n).toMatchObject(RISE)
  })

  test.each(['SIGINT', 'SIGKILL'])('goes when %s comes during a long computation', async (signal) => {
    // The report is read while the folder exists. Reading this one sends the signal, and then computes.
    const slow = preloading(`const { concat } = Buffer
      Buffer.concat = (...parts) => {
        const bytes = concat(...parts)
        if (String(bytes) !== 'slow\\n') return bytes
        process.kill(process.pid, '${signal}')
        for (const end = Date.now() + 5000; Date.now() < end; );
        fs.writeFileSync(process.env.LOG, 'It ran on')
        return bytes
      }`)
    const { repo, env, runs } = risen('cat n', { files: { n: 'slow\n' } })
    const odd = join(env.TMPDIR, "it's\n$odd")
    mkdirSync(odd)
    const { code } = await repo.cli(['check', '--all'], { env: { ...env, ...slow, RUNNER_TEMP: odd } })
    expect([code, runs(), readdirSync(odd)]).toEqual([null, [], []])
  })

  test.runIf(spawnSync('unshare', ['-pf', 'true']).status === 0)(
    "goes on a signal to a container's first process",
    () => {
      const { repo, env, leftovers } = risen('cat n', { keys: { 'base-setup': 'kill $PPID; sleep 20' } })
      const command = ['-pf', process.execPath, bundle('cli/index.js'), 'check', '--all']
      const { status } = spawnSync('unshare', command, { cwd: repo.dir, env: { ...cleanEnv, ...env } })
      expect([status, leftovers()]).toEqual([143, []])
    },
  )

  test.each(['INT', 'KILL'])("goes with the command's children on SIG%s", async (signal) => {
    const setup = `sleep 60 & echo $! > "$LOG"; kill -${signal} $PPID; wait`
    const { repo, env, leftovers, runs } = risen('cat n', { keys: { 'base-setup': setup } })
    const { code } = await repo.cli(['check', '--all'], { env, fresh: true })
    expect([code, leftovers()]).toEqual([null, []])
    const state = () => spawnSync('ps', ['-o', 'stat=', '-p', runs()[0]], { encoding: 'utf8' }).stdout.trim()
    await expect.poll(state, { timeout: 20_000 }).toMatch(/^(?:Z.*)?$/)
  })
})

describe.skipIf(isWindows)('no file is left half written', () => {
  const todo = rules({ todo: { text: 'TODO', max: 5, fix: 'DONE' } })

  test.each([
    [['init'], {}],
    [['add', 'more', '--text', 'MORE'], {}],
    [['add', 'more', '--text', 'MORE'], todo],
    [['tighten'], todo],
    [['fix', '--all'], todo],
  ])('by %j on a full disk', (args, config) => {
    const repo = Repo.create({ 'a.ts': 'TODO()\n', ...config })
    const before = filesIn(repo.dir)
    const { status, stdout, stderr } = onFullDisk(repo, 0, args)
    expect([status, stdout + stderr]).toEqual([2, expect.stringContaining('cannot be written')])
    expect(filesIn(repo.dir)).toEqual(before)
  })

  test('in the caches', () => {
    const repo = Repo.create({ 'a.ts': 'TODO()\n', ...todo }).on('topic')
    expect(onFullDisk(repo, 0, ['check', '--all']).status).toBe(0)
    expect(readdirSync(join(repo.gitDir, 'ratchet'))).toEqual([])
  })

  test('by a kill in the middle of the write', async () => {
    const repo = Repo.create({ 'a.ts': 'TODO()\n' })
    const before = filesIn(repo.dir)
    const env = preloading(`const { writeFileSync } = fs
      fs.writeFileSync = (path, content) => {
        writeFileSync(path, content.slice(0, 5))
        process.kill(process.pid, 'SIGKILL')
      }`)
    expect((await repo.cli(['init'], { env })).code).toBe(null)
    expect(filesIn(repo.dir)).toEqual(before)
  })
})
