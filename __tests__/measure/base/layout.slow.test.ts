import { execFileSync } from 'node:child_process'
import { chmodSync, mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { counting, laptop, LINT, measuring, watch } from '../../harness/measured-project.js'
import { cleanEnv, has, isWindows, places } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'
import { World } from '../../harness/world.js'

const CODE = {
  'app/a.txt': 'bad one\n',
  'lib/b.txt': 'bad two\n',
  '.gitignore': 'node_modules/\ndist\n.venv\n',
}

function linked(repo, links) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(repo.dir, path)), { recursive: true })
    symlinkSync(target, join(repo.dir, path))
  }
}

const stateOf = (repo) =>
  [
    ['status', '--porcelain', '--ignored'],
    ['ls-files', '--stage'],
    ['for-each-ref'],
    ['worktree', 'list'],
    ['config', '--local', '--list'],
  ].map((args) => repo.git(...args))

describe.skipIf(isWindows)('the layout of the base', () => {
  test('is as sparse as a depth-1, partial checkout in a working-directory', async () => {
    const { env } = watch()
    const run = 'git status --porcelain; grep -rn bad --include=*.txt . | sed "s/:/: /2"'
    const world = await World.create({ ...CODE, ...measuring({ run }) })
    const options = {
      env,
      checkout: { sparse: ['app'], path: 'inner' },
      inputs: { 'working-directory': 'inner' },
    }
    const { of } = await world.review(world.propose({ 'app/a.txt': 'bad zero\nbad one\n' }), options)
    expect([of.lint.base, of.lint.outcome, places(of.lint.new)]).toEqual([1, 'fail', ['app/a.txt:1']])
  })

  test("from a linked worktree's hook, is the base and changes nothing of the user's", async () => {
    const setup =
      'git config core.hooksPath .husky; git tag made; git describe --tags --match "v*"; git rm -q --cached ratchet.yml'
    const { repo, env, leftovers } = laptop({ ...CODE, ...measuring({ 'base-setup': setup }) })
    repo.git('tag', 'v1')
    const linked = new Repo()
    repo.git('worktree', 'add', '-q', '-b', 'linked', linked.dir)
    linked.write({ 'c.txt': 'bad three\n' }).git('add', 'c.txt')
    const gitDir = linked.git('rev-parse', '--absolute-git-dir')
    const before = stateOf(linked)
    const hook = { GIT_DIR: gitDir, GIT_INDEX_FILE: join(gitDir, 'index'), GIT_WORK_TREE: linked.dir }
    const { of } = await linked.check(['--all'], { env: { ...env, ...hook } })
    expect(of.lint).toMatchObject({ outcome: 'fail', base: 2, value: 3 })
    expect([stateOf(linked), leftovers()]).toEqual([before, []])
  })

  test("has the submodules that the work tree has, at the base's commits", async () => {
    const inner = Repo.create({ n: '1' })
    const { repo, check } = laptop(counting('cat sub/n'))
    repo.on('main').git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', inner.dir, 'sub')
    repo.commit()
    repo.on('bump')
    new Repo(join(repo.dir, 'sub')).commit({ n: '2' })
    const { of } = await check([], { GIT_INDEX_FILE: join(repo.gitDir, 'index') })
    expect(of.n).toMatchObject({ outcome: 'fail', base: 1, value: 2 })
  })

  test.each([
    ['a time-out', 'sleep 60', { timeout: 1 }],
    ['an interrupt', 'kill -INT $PPID; sleep 60', {}],
    ['being terminated', 'kill -TERM $PPID; sleep 60', {}],
    ['being killed', 'kill -KILL $PPID; sleep 60', {}],
    ['a failure that locks a folder', 'mkdir -p x/y; chmod 500 x; exit 9', {}],
  ])('is gone after %s, and what was lent is whole', async (_, trouble, keys) => {
    const run = `test -e changed || { echo spoilt > node_modules/tool/index.js; ${trouble}; }; ${LINT}`
    const change = { changed: '', 'node_modules/tool/index.js': 'kept' }
    const { repo, env, leftovers } = laptop({ ...CODE, ...measuring({ run, ...keys }) }, change)
    const before = stateOf(repo)
    const { code } = await repo.cli(['check', '--all'], { env, fresh: true })
    expect(code).toBe(trouble.startsWith('kill') ? null : 1)
    expect([stateOf(repo), leftovers(), repo.read('node_modules/tool/index.js')]).toEqual([
      before,
      [],
      'kept',
    ])
  })
})

describe.skipIf(isWindows)('what is lent to the base', () => {
  const manifest = (name, dependencies = {}) => JSON.stringify({ name, dependencies })

  test("leads to the base's packages, though the change moves one, and holds no cache", async () => {
    const run =
      'cat node_modules/@org/a/n packages/*/node_modules/dep/n node_modules/.cache/n | awk "{ sum += \\$1 } END { print sum }"'
    const { repo, check } = laptop(
      { ...CODE, 'packages/a/package.json': manifest('@org/a'), 'packages/a/n': '1\n', ...counting(run) },
      {
        'packages/a': null,
        'packages/b/package.json': manifest('@org/a'),
        'packages/b/n': '2\n',
        'node_modules/.pnpm/dep@1/node_modules/dep/n': '10\n',
        'node_modules/.cache/n': '100\n',
      },
    )
    linked(repo, {
      'node_modules/@org/a': '../../packages/b',
      'packages/b/node_modules/dep': '../../../node_modules/.pnpm/dep@1/node_modules/dep',
    })
    repo.git('add', '-A')
    expect((await check()).of.n).toMatchObject({ base: 11, value: 112 })
  })

  test("comes with variables that lead to the base's files, and to the job's tools", async () => {
    const { repo, check } = laptop({ ...CODE, n: '1', ...counting('show "$SOURCES/n"') }, { n: '2' })
    repo.write({ 'dist/show': '#!/bin/sh\ncat "$1"\n' })
    chmodSync(join(repo.dir, 'dist/show'), 0o755)
    const { of } = await check([], { SOURCES: repo.dir, PATH: `${repo.dir}/dist:${process.env.PATH}` })
    expect(of.n).toMatchObject({ base: 1, value: 2 })
  })

  test('a package that the change uninstalls pays for no finding', async () => {
    const run = `grep -Hn bad app/a.txt | sed "s/:/: /2"; if grep -q left app/a.txt && [ ! -e node_modules/left ]; then echo "app/a.txt:2: Cannot find module 'left'"; fi`
    const { of } = await laptop(
      {
        ...CODE,
        'app/a.txt': 'bad one\nleft\n',
        'package.json': manifest('p', { left: '1' }),
        ...measuring({ run }),
      },
      { 'app/a.txt': 'bad one\nbad three\n', 'package.json': manifest('p'), 'node_modules/other/x': '' },
    ).check()
    expect(of.lint).toMatchObject({
      outcome: 'fail',
      base: 1,
      warnings: [expect.stringContaining('without its own left'), expect.stringContaining('was not judged')],
    })
  })

  test("a command that installs the base's own packages has all its findings counted", async () => {
    const install = 'test -e changed || echo 1 > node_modules/left/package.json'
    const { check } = laptop(
      {
        ...CODE,
        'app/a.txt': "import 'left'\nbad one\n",
        'package.json': manifest('p', { left: '1' }),
        ...measuring({ run: `${install}; ${LINT}` }),
      },
      {
        'app/a.txt': "import 'left'\n",
        'package.json': manifest('p', { left: '2' }),
        'node_modules/left/package.json': '2.0',
        changed: '',
      },
    )
    const counted = { base: 2, value: 1, warnings: [] }
    expect((await check()).of.lint).toMatchObject(counted)
    // Now it comes from the cache.
    expect((await check()).of.lint).toMatchObject(counted)
  })

  test.each([
    ['a report of the head', 'echo "$(cat "$LOG")/app/a.txt:1: bad"', 'a file of the head'],
    [
      'a path that climbs to it',
      `echo "$(node -p "path.relative('.', process.argv[1])" "$(cat "$LOG")")/app/a.txt:1: bad"`,
      'a file of the head',
    ],
    [
      'missing build output',
      `test -e dist || echo "app/a.txt:1: Cannot find module '../dist/api'"`,
      'it lacks dist',
    ],
  ])('%s is a failed measurement', async (_, line, cause) => {
    const run = `test -s "$LOG" || pwd > "$LOG"; ${line}`
    const { of } = await laptop({ ...CODE, ...measuring({ run }) }, { 'dist/api.js': '' }).check()
    expect(of.lint.reasons).toMatchObject([{ kind: 'missing-base', text: expect.stringContaining(cause) }])
  })

  test('a report outside the repository is never taken for the base', async () => {
    const outside = join(new Repo().write({ n: '5' }).dir, 'n')
    const ratchet = { file: outside, goal: 'decrease', 'on-missing-base': 'measure', 'base-setup': 'true' }
    const { of } = await laptop(rules({ n: ratchet })).check()
    expect(of.n.reasons).toMatchObject([{ text: expect.stringContaining('is outside the repository') }])
  })
})

describe.skipIf(isWindows || !has('python3'))('a shared Python environment', () => {
  /** The user's own site folder stands for any environment outside the repository. */
  function python(install) {
    const files = {
      ...CODE,
      'src/pkg.py': 'n = 1\n',
      ...counting('python3 -B -c "import pkg; print(pkg.n)"'),
    }
    const project = laptop(files, { 'src/pkg.py': 'n = 2\n' })
    const home = new Repo()
    const PYTHONUSERBASE = home.dir
    const site = execFileSync('python3', ['-c', 'import site; print(site.getusersitepackages())'], {
      env: { ...cleanEnv, PYTHONUSERBASE },
    })
      .toString()
      .trim()
    new Repo(site).write(install(project.repo.dir))
    return { check: () => project.check([], { PYTHONUSERBASE }) }
  }

  test("has its editable install turned to the base's copy", async () => {
    const { check } = python((root) => ({ 'pkg.pth': `${root}/src\n` }))
    expect((await check()).of.n).toMatchObject({ outcome: 'fail', base: 1, value: 2 })
  })

  test("is caught when it holds a copy of the head's code", async () => {
    const { check } = python((root) => ({
      'pkg.py': 'n = 2\n',
      'pkg-1.dist-info/RECORD': 'pkg.py,,\n',
      'pkg-1.dist-info/direct_url.json': `{"dir_info": {}, "url": "file://${root}"}`,
    }))
    expect((await check()).of.n.reasons).toMatchObject([{ text: expect.stringContaining('pip install -e') }])
  })
})
