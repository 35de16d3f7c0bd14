import { chmodSync, mkdirSync, utimesSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { withoutMisfits } from '../../../src/measure/base/dependencies.js'
import { beforeMoves, movesOf } from '../../../src/measure/base/moves.js'
import { refuseUnbuilt } from '../../../src/measure/base/unbuilt-files.js'
import { laptop, measuring } from '../../harness/measured-project.js'
import { isWindows } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'

const file = (path, baseText, headText) => ({ basePath: path, headPath: path, baseText, headText })
const needs = (dependencies) => JSON.stringify({ dependencies })
const counting = (keys) => rules({ n: { goal: 'decrease', 'on-missing-base': 'measure', ...keys } })

describe('a finding that only the base has, in code that used a package', () => {
  const script = file('a', "import { get } from 'dep/sub'", '')
  const python = file('a', 'from dep_kit.sub import get', '')
  const upgrade = file('package.json', needs({ dep: '1' }), needs({ dep: '2' }))
  const finding = { path: 'a', rule: 'arg', text: 'Wrong argument' }
  const counted = (changed, head = []) =>
    withoutMisfits(
      [{ value: 1, kind: 'findings', amounts: [finding] }],
      [{ kind: 'findings', amounts: head }],
      changed,
    )[0].value

  test.each([
    [script, upgrade],
    [script, file('web/package.json', needs({ dep: '1' }), needs({}))],
    [script, file('package.json', needs({ '@types/dep': '1' }), needs({ '@types/dep': '2' }))],
    [python, file('requirements-dev.txt', 'dep-kit==1.0 # why\nother', 'other')],
    [
      python,
      file(
        'pyproject.toml',
        'needs = ["other", "dep-kit[x]>=1,<2"]',
        'needs = ["other", "dep-kit[x]>=1,<3"]',
      ),
    ],
    [python, file('pyproject.toml', 'dep-kit = "^1"', 'dep-kit = "^2"')],
  ])('does not count when the package is replaced: %j %j', (...changed) => {
    expect(counted(changed)).toBe(0)
  })

  test.each([
    [script, file('package.json', needs({ dep: '1' }), needs({ dep: '1', more: '1' }))],
    [script, file('package.json', needs({ dep: 'workspace:*' }), needs({}))],
    [file('a', "import 'other'", ''), upgrade],
    [python, file('pyproject.toml', 'needs = ["dep-kit>=1"]', 'needs = [\n  "dep-kit >= 1",\n  "other",\n]')],
  ])('counts otherwise: %j %j', (...changed) => {
    expect(counted(changed)).toBe(1)
  })

  test.each([{ path: 'moved' }, { text: 'Wrong again' }])('counts when the head has it as %j', (now) => {
    expect(counted([script, upgrade], [{ ...finding, ...now }])).toBe(1)
  })
})

describe('a name that only the base cannot find', () => {
  const refuse = (text, unbuilt, ...changed) =>
    refuseUnbuilt([{ kind: 'findings', amounts: [{ path: 'src/a.ts', text }] }], [], {
      unbuilt,
      packages: [],
      changed: async () => changed,
    })

  test.each([
    ["Cannot find name 'BUILD'", ['next-env.d.ts'], 'it lacks next-env.d.ts'],
    ["Cannot find module '../../shared/api'", [], 'it lacks ../../shared/api'],
    ["Cannot find module './env'", ['.env', 'src/env.ts'], 'it lacks src/env.ts'],
    ["Cannot find module './api.gen.js'", ['src/api.gen.ts'], 'it lacks src/api.gen.ts'],
    ["Cannot find module './api.gen'", ['src/api.gen.ts'], 'it lacks src/api.gen.ts'],
    ["Cannot find module '@/api.gen'", ['src/api.gen.ts'], 'it lacks src/api.gen.ts'],
    [
      "Cannot find module './App.module.css'",
      ['src/App.module.css.d.ts'],
      'it lacks src/App.module.css.d.ts',
    ],
    ["Cannot find module './gen'", ['src/gen/index.ts'], 'it lacks src/gen/index.ts'],
    ["Cannot find module '../dist/a.js'", ['dist'], 'it lacks dist'],
    ["Cannot find module '@/generated/a'", ['src/generated'], 'it lacks src/generated'],
    ["Cannot find module '@/.source'", ['.source'], 'it lacks .source'],
    ["Cannot find module 'contentlayer/generated'", ['.contentlayer'], 'it lacks .contentlayer'],
    ["No module named 'app.api_pb2'", ['app/api_pb2.py'], 'it lacks app/api_pb2.py'],
  ])('is a failed measurement: %s', (text, unbuilt, cause) =>
    expect(refuse(text, unbuilt, file('b.ts', '', 'run()'))).rejects.toThrow(cause),
  )

  test.each([
    ['./env', '.env'],
    ['./env', 'src/.env.local'],
    ['./env', 'env'],
    ['./config', 'src/config.log'],
    ['./utils/build', 'build'],
    ['../lib/data', 'tmp/data.json'],
    ['@/env', '.env'],
    ['app.env', '.env'],
    ['@/debug', 'debug.log'],
  ])('is a fix when %s cannot lead to the ignored %s', (name, ignored) =>
    expect(refuse(`Cannot find module '${name}'`, [ignored])).resolves.toBeUndefined(),
  )

  test('is a fix when the change adds the module that an alias names', () =>
    expect(
      refuse("Cannot find module '@/lib/build'", ['build'], { headPath: 'src/lib/build.ts' }),
    ).resolves.toBeUndefined())

  test.each([
    file('src/a.ts', 'BUILD', "import { BUILD } from './b'\nBUILD"),
    file('tsconfig.json', '{}', '{ }'),
  ])('is a fix when the change can have mended it: %j', (changed) =>
    expect(refuse("Cannot find name 'BUILD'", ['next-env.d.ts'], changed)).resolves.toBeUndefined(),
  )
})

test.each([
  [
    { run: 'sh ./site/lint.sh --out=site/dist my-site a/site' },
    { run: 'sh ./web/lint.sh --out=web/dist my-site a/site' },
  ],
  [
    { size: ['site/dist/*.js'], 'base-setup': 'cd site && make' },
    { size: ['web/dist/*.js'], 'base-setup': 'cd web && make' },
  ],
  [
    { folder: 'site', run: 'lint site' },
    { folder: 'web', run: 'lint site' },
  ],
  [{ run: 'lint core' }, undefined],
])('a definition gets the names of the base: %j', (definition, earlier) => {
  const changed = [
    { basePath: 'web/lint.sh', headPath: 'site/lint.sh' },
    { basePath: 'lib/a', headPath: 'core/a' },
  ]
  const moves = movesOf(changed, ['web/lint.sh', 'lib/a', 'lib/b'], ['site/lint.sh', 'core/a', 'lib/b'])
  expect(beforeMoves(definition, moves)).toEqual(earlier)
})

describe.skipIf(isWindows)('through the bundle', () => {
  test.each([
    ['cat old/n | wc -l', 'cat new/n | wc -l'],
    ['cat old/n', 'head new/n'],
  ])('a folder that moves is found at the base when %j becomes %j', async (from, to) => {
    const { check } = laptop(
      { 'old/n': '1\n', ...counting({ run: from }) },
      { old: null, 'new/n': '1\n', ...counting({ run: to }) },
    )
    expect((await check()).of.n).toMatchObject({ outcome: 'pass', base: 1, baseFrom: 'measured' })
  })

  test('a checkout next door and the active virtual environment serve the base', async () => {
    const next = Repo.create({ m: '1' })
    const keys = { run: `show n ../${basename(next.dir)}/m`, 'base-setup': 'true' }
    const { repo, check } = laptop(
      { n: '1', '.gitignore': 'env', ...counting(keys) },
      { n: '2', 'env/pyvenv.cfg': '', 'env/bin/show': '#!/bin/sh\ncat "$@"\n' },
    )
    chmodSync(join(repo.dir, 'env/bin/show'), 0o755)
    const { of } = await check([], { PATH: `${repo.dir}/env/bin:${process.env.PATH}` })
    expect([of.n.base, of.n.value, next.read('m')]).toEqual([11, 21, '1'])
  })

  test("a laptop's result outlasts a new shell, and not a variable that the command names", async () => {
    const manager = new Repo().write({ 'versions/3/bin/python': '' })
    const shims = join(manager.dir, 'shims')
    mkdirSync(shims)
    const run = 'pwd >> "$LOG"; grep -HnE "$WORDS" a.txt | sed "s/:/: /2" | tee OUT'.replace(
      'OUT',
      `${manager.dir}/out`,
    )
    const { check, runs } = laptop({ 'a.txt': 'bad\nworse\n', ...measuring({ run }) }, { b: '' })
    const env = { PATH: `${shims}:${process.env.PATH}`, WORDS: 'bad' }
    await check([], env)
    utimesSync(shims, 1, 1)
    await check([], env)
    expect(runs()).toHaveLength(3)
    expect((await check([], { ...env, WORDS: 'bad|worse' })).of.lint).toMatchObject({ base: 2, value: 2 })
  })
})
