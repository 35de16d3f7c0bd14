import { spawnSync } from 'node:child_process'
import { readdirSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { bundle, cleanEnv, isWindows, places } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'

const started = () => Repo.create({ ...rules(LEGACY), 'src/a.ts': source(6, [2]), '.gitignore': 'out\n' })

describe('the work tree', () => {
  test('edited and untracked files count before they are committed, and ignored ones do not', async () => {
    const repo = started().write({
      'src/a.ts': source(6, [2, 5]),
      'new.ts': 'legacy()',
      'out/x.ts': 'legacy()',
    })
    const { code, of } = await repo.check()
    expect(code).toBe(1)
    expect(of.legacy).toMatchObject({ value: 3, base: 1, baseFrom: 'git' })
    expect(places(of.legacy.new)).toEqual(['new.ts:1', 'src/a.ts:5'])
  })

  test('a file that is moved but not yet added brings nothing new, and a deleted one is fixed', async () => {
    const repo = started().write({ 'src/a.ts': null, 'lib/b.ts': source(6, [2]) })
    expect((await repo.check()).of.legacy).toMatchObject({ value: 1, new: [], fixed: [] })
    expect((await repo.write({ 'lib/b.ts': null }).check()).of.legacy).toMatchObject({ value: 0, base: 1 })
  })

  test.each(['--assume-unchanged', '--skip-worktree'])('%s hides no edit', async (flag) => {
    const repo = started()
    repo.git('update-index', flag, 'src/a.ts')
    expect((await repo.check()).of.legacy).toMatchObject({ value: 1, delta: 0 })
    expect(places((await repo.write({ 'src/a.ts': source(6, [2, 3]) }).check()).of.legacy.new)).toEqual([
      'src/a.ts:3',
    ])
  })

  test('a touched file is no change, and a sparse checkout gives the full count', async () => {
    const repo = started()
    repo.commit({ 'lib/b.ts': 'legacy()' })
    repo.git('sparse-checkout', 'set', 'src')
    utimesSync(join(repo.dir, 'src/a.ts'), 1, 1)
    expect((await repo.check()).of.legacy).toMatchObject({ value: 2, delta: 0, new: [], fixed: [] })
  })

  test.skipIf(isWindows)(
    'links, submodules, binary files and the configuration are not scanned',
    async () => {
      const repo = started().write({ 'image.bin': 'legacy(\0\x01\x02' })
      symlinkSync('src/a.ts', join(repo.dir, 'link.ts'))
      const inner = new Repo(join(repo.write({ 'inner/x.ts': 'legacy()' }).dir, 'inner'))
      inner.git('init', '-q')
      inner.commit()
      expect((await repo.check(['--no-cache'])).of.legacy).toMatchObject({ value: 1, delta: 0 })
      repo.commit()
      expect((await repo.check(['--no-cache'])).of.legacy).toMatchObject({ value: 1, delta: 0 })
    },
  )

  test.skipIf(isWindows)('a folder that a link has replaced is gone', async () => {
    const repo = started().write({ src: null, 'out/a.ts': 'legacy()' })
    symlinkSync('out', join(repo.dir, 'src'))
    expect((await repo.check()).of.legacy).toMatchObject({ value: 0, base: 1 })
    expect(JSON.parse((await repo.cli(['list', '--format', 'json'])).stdout).ratchets[0].value).toBe(0)
  })

  test('while main is being merged in, even with a conflict, its findings are not blamed on the branch', async () => {
    const repo = started()
    repo.on('topic').commit({ 'src/a.ts': `${source(6, [2])}topic\n` })
    repo.on('main').commit({ 'src/a.ts': `${source(6, [2])}main\n`, 'b.ts': 'legacy()' })
    expect(() => repo.on('topic').git('merge', 'main')).toThrow()
    expect((await repo.check()).of.legacy).toMatchObject({ value: 2, delta: 0 })
    repo.git('add', '-A')
    expect((await repo.check(['--staged'])).of.legacy).toMatchObject({ value: 2, delta: 0 })
  })

  test('it works from a sub-folder, and --config is relative to it', async () => {
    const repo = started().write({ 'src/other.yml': rules({ modern: { text: 'modern(' } })['ratchet.yml'] })
    expect((await repo.check([], { cwd: 'src' })).of.legacy.value).toBe(1)
    expect((await repo.check(['--config', 'other.yml'], { cwd: 'src' })).of.modern.value).toBe(5)
  })

  test('a repository with no commit is measured and has no base', async () => {
    const { code, json, of } = await Repo.create()
      .write({ ...rules(LEGACY), 'a.ts': 'legacy()' })
      .check()
    expect([code, json.base, of.legacy.value, of.legacy.base]).toEqual([0, null, 1, null])
  })

  test('without a repository limits work, and a tree ratchet with none is an error', async () => {
    const folder = new Repo().write({
      ...rules({ ...LEGACY, capped: { text: 'legacy(', max: 1 } }),
      'a.ts': 'legacy(legacy())',
    })
    const { code, of } = await folder.check()
    expect([code, of.legacy.outcome, of.legacy.value, of.capped.outcome]).toEqual([2, 'error', null, 'fail'])
  })
})

describe('the base', () => {
  const diverged = () => {
    const repo = started()
    repo.on('release').commit({ 'r.ts': 'legacy()' })
    repo.on('topic').commit({ 'docs.md': 'words' })
    repo.on('main').commit({ 'src/a.ts': source(6) })
    return repo.on('topic')
  }

  test('is where the branch left the default branch, or --base, or the target that CI names', async () => {
    const repo = diverged()
    expect((await repo.check()).of.legacy).toMatchObject({ base: 1, value: 2 })
    expect((await repo.check(['--base', 'release'])).of.legacy).toMatchObject({ base: 2, value: 2 })
    const env = { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'release' }
    expect((await repo.check([], { env })).of.legacy).toMatchObject({ base: 2, value: 2 })
  })

  test("follows the remote's default branch, whatever it is called", async () => {
    const clone = new Repo()
    clone.git('clone', '-q', diverged().on('release').dir, '.')
    clone.on('mine').commit({ 'c.ts': 'legacy()' })
    expect(places((await clone.check()).of.legacy.new)).toEqual(['c.ts:1'])
  })

  test('is HEAD when there is no default branch, and the output says so', async () => {
    const repo = started()
    repo.git('branch', '-m', 'work')
    expect((await repo.check()).json).toMatchObject({
      base: { sha: repo.head },
      notes: [expect.stringContaining('No default branch')],
    })
  })

  test('is not the pushed branch itself, which Drone calls the target', async () => {
    const env = { DRONE_TARGET_BRANCH: 'topic' }
    expect((await diverged().check([], { env })).of.legacy).toMatchObject({ base: 1, value: 2 })
  })

  test('resolves when a branch and a folder share a name', async () => {
    const repo = started()
    repo.on('dev').commit({ 'dev/x.ts': '' })
    expect((await repo.on('topic').check(['--base', 'dev'])).json.base.sha).toBe(repo.head)
  })

  test("is fetched in another CI system's shallow clone, and on a laptop the mend is named", async () => {
    const clone = new Repo()
    clone.git('clone', '-q', '--depth=1', '--no-single-branch', `file://${diverged().dir}`, '.')
    const laptop = await clone.cli(['check', '--base', 'origin/main'])
    expect([laptop.code, laptop.stderr]).toEqual([2, expect.stringContaining('git fetch --unshallow')])
    const env = { CI: 'true', BITBUCKET_PR_DESTINATION_BRANCH: 'main' }
    expect((await clone.check([], { env })).of.legacy).toMatchObject({ base: 1, value: 2 })
  })

  test.each(['nowhere', '--output=x'])('%s is an error and no option of git', async (name) => {
    const repo = started()
    const { code, stderr } = await repo.cli(['check', `--base=${name}`])
    expect([code, stderr]).toEqual([2, expect.stringContaining(`The base "${name}" is no branch`)])
    expect(repo.git('status', '--porcelain')).toBe('')
  })
})

describe('what runs', () => {
  const both = () =>
    Repo.create({ ...rules({ ...LEGACY, size: { run: 'echo 5', goal: 'decrease' } }), 'a.ts': 'legacy()' })

  test('build ratchets are skipped unless --all, --only or CI asks for them', async () => {
    const repo = both()
    const outcomes = async (...args) =>
      (await repo.check(...args)).json.ratchets.map(({ outcome }) => outcome)
    expect(await outcomes()).toEqual(['pass', 'skipped'])
    expect(await outcomes(['--all'])).toEqual(['pass', 'pass'])
    expect(await outcomes([], { env: { CI: 'true' } })).toEqual(['pass', 'pass'])
    expect(await outcomes(['--only', 'size'])).toEqual(['skipped', 'pass'])
  })

  test('--changed gives the verdict and no totals', async () => {
    const { code, of } = await both()
      .write({ 'b.ts': 'legacy()' })
      .check(['--changed'], { env: { CI: 'true' } })
    expect([code, of.size.outcome]).toEqual([1, 'skipped'])
    expect(of.legacy).toMatchObject({ value: null, base: null, delta: 1, new: [{ path: 'b.ts' }] })
  })

  test('--changed still fails a limit that the changed files alone break', async () => {
    const repo = Repo.create(rules({ none: { text: 'legacy(', goal: 'none', max: 0 } }))
    expect((await repo.write({ 'a.ts': 'legacy()' }).check(['--changed'])).code).toBe(1)
  })

  test('--staged compares the index with HEAD', async () => {
    const repo = started()
    repo.on('topic').commit({ 'committed.ts': 'legacy()' })
    repo.write({ 'staged.ts': '\nlegacy()' }).git('add', '-A')
    const { of } = await repo.write({ 'staged.ts': 'mended', 'loose.ts': 'legacy()' }).check(['--staged'])
    expect([of.legacy.value, places(of.legacy.new)]).toEqual([3, ['staged.ts:2']])
  })

  test('an excuse comes from --excuse, RATCHET_EXCUSE or a commit', async () => {
    const repo = started().on('topic').write({ 'b.ts': 'legacy()' })
    const excuse = async (...args) => (await repo.check(...args)).of.legacy.excuse?.reason
    expect(await excuse(['--excuse', 'other: no'])).toBeUndefined()
    expect(await excuse(['--excuse', 'legacy: by flag'])).toBe('by flag')
    expect(await excuse([], { env: { RATCHET_EXCUSE: 'legacy: by variable' } })).toBe('by variable')
    repo.commit({}, 'Add\n\nRatchet-Excuse: legacy: by trailer')
    expect(await excuse()).toBe('by trailer')
  })
})

describe('the cache', () => {
  const cacheOf = (repo) => join(repo.dir, '.git/ratchet/totals')

  test('spares the unchanged files, follows the definition, and is bypassed by --no-cache', async () => {
    const repo = started()
    await repo.check()
    // An edit that git cannot notice shows which runs read the file.
    repo.git('config', 'core.trustctime', 'false')
    utimesSync(join(repo.dir, 'src/a.ts'), 1000, 1000)
    repo.git('update-index', '--refresh')
    repo.write({ 'src/a.ts': source(6, [2, 3]), 'b.ts': 'legacy()' })
    utimesSync(join(repo.dir, 'src/a.ts'), 1000, 1000)
    expect((await repo.check()).of.legacy.value).toBe(2)
    expect((await repo.check(['--no-cache'])).of.legacy.value).toBe(3)
    expect((await repo.write(rules({ legacy: { text: 'legacy' } })).check()).of.legacy.value).toBe(3)
  })

  test('may be damaged, deleted or shared by concurrent runs', async () => {
    const repo = started().write({ 'b.ts': 'legacy()' })
    const values = async (runs) =>
      (await Promise.all(Array.from({ length: runs }, () => repo.check()))).map(({ of }) => of.legacy.value)
    expect(await values(4)).toEqual([2, 2, 2, 2])
    expect(readdirSync(join(repo.dir, '.git/ratchet'))).toEqual(['totals'])
    for (const damage of [repo.read('.git/ratchet/totals').replace(' 1 ', ' 7 '), '\0\xff{']) {
      writeFileSync(cacheOf(repo), damage)
      expect(await values(1)).toEqual([2])
    }
    repo.write({ '.git/ratchet': null }).write({ '.git/ratchet': 'a file in the way' })
    expect(await values(1)).toEqual([2])
  })
})

describe('output', () => {
  const failing = () => started().write({ 'b.ts': 'if (x) {\n\t  legacy(url)\n}\n' })

  test('the terminal shows the source line with the match marked, the reason and the excuse to paste', async () => {
    expect((await failing().cli(['check'])).stdout).toBe(
      [
        '✗ legacy  2 (up 1 from 1 on main)',
        '  Rose by 1, from 1 to 2.',
        '  Use modern, which retries.',
        '',
        '  b.ts:2:4',
        '  │ legacy(url)',
        '  │ ^^^^^^^',
        '',
        '  If this is intended, put this line in a commit message:',
        '    Ratchet-Excuse: legacy: why this is needed',
        '',
        '1 ratchet failed.',
        '',
      ].join('\n'),
    )
  })

  test('colour can be forced, and NO_COLOR wins', async () => {
    const repo = failing()
    expect((await repo.cli(['check'], { env: { FORCE_COLOR: '1' } })).stdout).toContain(
      '\x1b[31mlegacy(\x1b[0m',
    )
    expect((await repo.cli(['check'], { env: { FORCE_COLOR: '1', NO_COLOR: '1' } })).stdout).not.toContain(
      '\x1b',
    )
  })

  test('markdown is the job summary', async () => {
    const { code, stdout } = await failing().cli(['check', '--format', 'markdown'])
    expect(code).toBe(1)
    expect(stdout).toContain('| `legacy` | 1 | 2 | **+1** | ❌ fail |')
    expect(stdout).toContain('- `b.ts:2` `legacy(url)`')
  })

  test('an error wins over a failure, and JSON is printed even for a broken configuration', async () => {
    const repo = failing().write(rules({ ...LEGACY, gone: { file: 'none.txt', goal: 'increase' } }))
    expect(await repo.check(['--all'])).toMatchObject({
      code: 2,
      json: { outcome: 'error' },
      of: { legacy: { outcome: 'fail' } },
    })
    const broken = await repo.write({ 'ratchet.yml': 'ratchet: {}' }).check()
    expect(broken).toMatchObject({ code: 2, json: { outcome: 'error', ratchets: [] } })
    expect(broken.stderr).toBe('ratchet.yml:1: unknown key "ratchet"; did you mean "ratchets"?\n')
  })

  test.each([
    [['chek'], 'did you mean "check"?'],
    [['check', '--bsae', 'x'], 'did you mean "--base"?'],
    [['check', '--base'], '--base needs a value'],
    [['check', '--format', 'jsno'], 'did you mean "json"?'],
    [['check', 'src'], 'unexpected argument "src"'],
  ])('%j is a usage error', async (args, message) => {
    expect(await started().cli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
  })

  test.skipIf(isWindows)('a closed pipe ends it quietly, with its verdict', () => {
    const repo = started().write({ 'b.ts': 'legacy()\n'.repeat(20000) })
    const line = '"$0" "$1" check | head -1; exit "${PIPESTATUS[0]}"'
    const run = spawnSync('bash', ['-c', line, process.execPath, bundle('cli/index.js')], {
      cwd: repo.dir,
      env: cleanEnv,
    })
    expect([run.status, run.stderr.toString()]).toEqual([1, ''])
  })
})

test('a preset whose rules are all added or all skipped is named once', async () => {
  const repo = Repo.create({ 'a.py': 'a = 1\n' })
  repo.write({ 'ratchet.yml': 'extends: python\nratchets:\n  todo: { text: TODO }\n' })
  const { stdout } = await repo.cli(['check', '--only', 'todo'])
  expect(stdout).toContain('- skipped: python/*\n')
  expect(stdout).toContain('This change adds 6 ratchets: python/*, todo\n')
  const partly = await repo.cli(['check', '--only', 'todo,python/debugger'])
  expect(partly.stdout).toContain('- skipped: python/bare-except, ')
})

test('a misspelt format is not blamed on the groups of its capture', async () => {
  const lint = { file: 'log', format: 'Lines', capture: '(?<path>.+):(?<line>\\d+)' }
  const { stderr } = await Repo.create(rules({ lint })).cli(['check'])
  expect(stderr).toContain('did you mean "lines"?')
  expect(stderr).not.toContain('groups')
})
