import { describe, expect, test } from 'vitest'
import { calls, history, note, onDay } from '../../harness/history.js'
import { LEGACY, Repo, rules } from '../../harness/repo.js'

function falling(days, config = rules(LEGACY)) {
  const repo = Repo.create()
  const shas = days.map((day, at) => repo.commit({ ...config, ...calls(10 - at) }, `Step ${at}`, onDay(day)))
  return { repo, shas }
}

describe('--backfill', () => {
  test('equals a full count at every commit, through renames, deletions and merges, and changes nothing', async () => {
    const ratchets = {
      legacy: { text: 'legacy(', include: 'src/**' },
      code: { text: 'legacy(', skip: 'comments', count: 'files' },
      scripts: { files: '*.js' },
      unlicensed: { require: 'SPDX', include: '*.ts' },
    }
    const repo = Repo.create({
      ...rules(ratchets),
      'src/a.ts': 'legacy()\nlegacy()\n',
      'b.js': '// legacy()',
    })
    const [a, renamed] = [repo.read('src/a.ts'), 'src/:é c.ts']
    const odd = process.platform === 'win32' ? 'src/é c.ts' : renamed
    repo.commit({ 'src/a.ts': null, [odd]: a, 'src/copy.ts': a })
    repo.commit({ 'src/copy.ts': null, 'lib/out.ts': a })
    repo.commit()
    repo
      .on('side')
      .commit({ 'src/side.ts': '// SPDX\nlegacy() // ratchet-allow: legacy -- needed\nlegacy()' })
    repo.on('main').commit({ 'b.js': null, 'src/b.js': '// legacy()', 'src/blob.js': '\0legacy()' })
    repo.git('merge', '-q', '--no-ff', '-m', 'Merge', 'side')
    repo.commit({ 'src/b.js': null, 'src/b.js/inner.ts': 'legacy()', [odd]: null })
    repo.git(
      'update-index',
      '--add',
      '--cacheinfo',
      `120000,${repo.git('rev-parse', 'HEAD:lib/out.ts')},src/side.ts`,
    )
    repo.git('commit', '-q', '-m', 'Make it a link')
    repo.git('-c', 'core.symlinks=false', 'reset', '-q', '--hard')
    repo.write({ 'src/untracked.ts': a })
    const state = () => [
      repo.git('status', '-s'),
      repo.git('for-each-ref'),
      repo.git('count-objects'),
      repo.git('reflog'),
    ]
    const before = state()

    const { column, code } = await history(repo, ['--backfill', '100'])
    expect([code, state()]).toEqual([0, before])
    const shas = repo.git('rev-list', '--first-parent', '--reverse', 'main').split('\n')
    expect(column('legacy', 'commit')).toEqual(shas)
    expect(column('legacy')).toEqual([2, 4, 2, 2, 3, 4, 2, 1])
    repo.write({ 'src/untracked.ts': null }).git('config', 'core.symlinks', 'false')
    for (const [at, sha] of shas.slice(0, -1).entries()) {
      repo.git('checkout', '-q', '-f', sha)
      const { of } = await repo.check(['--no-cache', '--base', 'HEAD'])
      for (const name of Object.keys(ratchets))
        expect(column(name)[at], `${name} at ${at}`).toBe(of[name].value)
    }
  })

  test("takes the latest commits, by today's definition, or spreads them evenly in time over --since", async () => {
    const { repo } = falling([0, 100, 101, 102, 103, 150, 200], {})
    repo.write(rules(LEGACY))
    const values = async (...args) => (await history(repo, args)).column('legacy')
    expect(await values('--backfill', '2')).toEqual([5, 4])
    expect(await values('--backfill', '3', '--since', '2025-02-01')).toEqual([9, 5, 4])
    expect(await values('--backfill', '1', '--since', '99y')).toEqual([4])
    expect(await values('--backfill', '6', '--since', '99 years ago')).toHaveLength(6)
  })

  test('gives a ratchet no point where it fails, and true ones before and after', async () => {
    const repo = Repo.create({ ...rules({ ...LEGACY, all: { files: '*.ts' } }), ...calls(3) })
    repo.commit({ 'huge.ts': Buffer.alloc(100_000_001, 'x'), 'b.ts': 'legacy()' })
    repo.commit({ ...calls(1), 'c.ts': 'legacy()' })
    repo.commit({ 'huge.ts': null })
    const { column, code, stderr } = await history(repo, ['--backfill', '9'])
    expect([code, column('legacy'), column('all')]).toEqual([2, [3, 3], [1, 3, 4, 3]])
    expect(stderr).toMatch(/legacy could not be counted at 2 of 4 commits\. At \w+: huge\.ts/)
  })

  test('replaces stored values of another definition, and marks where the older ones end', async () => {
    const { repo, shas } = falling([0, 10, 20, 30, 40])
    for (const sha of shas) note(repo, sha, { name: 'legacy', value: 99, fingerprint: 'old' })
    const { column, of, stderr } = await history(repo, ['--backfill', '3'])
    expect(column('legacy')).toEqual([99, 99, 8, 7, 6])
    expect(column('legacy', 'redefined')).toEqual([false, false, true, false, false])
    expect(of('legacy').forecast).toEqual({ perDay: -0.1, since: '2025-01-21', zero: '2025-04-11' })
    expect(stderr).toContain('replaces 3 stored values of another definition')
    expect((await history(repo, ['--backfill', '2', '--since', '99y'])).column('legacy')).toEqual([10, 6])
  })

  test('marks a rise that a trailer excused, on a merged branch too, and no other', async () => {
    const repo = Repo.create({ ...rules(LEGACY), ...calls(1) })
    repo.on('side').commit(calls(3), 'Import\n\nRatchet-Excuse: legacy: vendored')
    repo.on('main').git('merge', '-q', '--no-ff', '-m', 'Merge', 'side')
    repo.commit(calls(2), 'Fall\n\nRatchet-Excuse: legacy: not needed')
    repo.commit(calls(4), 'Rise\n\nRatchet-Excuse: other: not this one')
    const { column } = await history(repo, ['--backfill', '9'])
    expect(column('legacy', 'excuse')).toEqual([null, 'vendored', null, null])
  })

  test('follows the default branch with its unpushed commits, and says what a shallow clone lacks', async () => {
    const { repo } = falling([0, 1, 2, 3])
    const clone = new Repo()
    clone.git('clone', '-q', '--depth=2', `file://${repo.dir}`, '.')
    clone.commit(calls(1))
    clone.on('topic').commit(calls(0))
    const { column, stderr } = await history(clone, ['--backfill', '9'])
    expect(column('legacy')).toEqual([8, 7, 1])
    expect(stderr).toMatch(/shallow: it holds 3 commits of main, and none before 2025-01-03.*--unshallow/)
    expect((await history(clone, ['--backfill', '2', '--branch', 'topic'])).column('legacy')).toEqual([1, 0])
  })

  test('refuses bad input with the mend', async () => {
    const { repo } = falling([0])
    for (const [args, words] of [
      [['--backfill', '0'], 'a number of commits'],
      [['--since', '2025-02-30'], 'write a day such as'],
      [['--branch', 'nope'], 'no branch, tag or commit'],
      [['legcy'], 'did you mean "legacy"'],
    ]) {
      const run = await repo.cli(['history', ...args])
      expect(run).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(words) })
    }
    expect((await new Repo().cli(['history'])).stderr).toContain('inside a git repository')
  })

  test('recounts with every finder', async () => {
    const repo = Repo.create(
      rules({
        ast: { ast: 'legacy($$$)' },
        imports: { imports: 'moment' },
        dependencies: { dependencies: 'moment' },
        require: { require: 'Copyright', include: '*.ts' },
        files: { files: '*.orig' },
        each: { each: 'grep -n TODO "$FILE"', include: '*.ts' },
      }),
    )
    repo.commit({
      'a.ts': "import 'moment'\nlegacy(\n  1)\n// TODO\n",
      'a.orig': '',
      'package.json': '{"dependencies":{"moment":"2"}}',
    })
    repo.commit({ 'b.ts': "// Copyright\nrequire('moment/locale')\nlegacy(); legacy()\n// TODO\n// TODO\n" })
    repo.commit({ 'a.ts': null, 'a.orig': null, 'package.json': '{}', 'b.ts': '// legacy()\n' })
    const { code, json } = await history(repo, ['--backfill', '4'])
    const values = json.ratchets.map(({ name, points }) => [name, points.map(({ value }) => value)])
    expect([code, Object.fromEntries(values)]).toEqual([
      0,
      {
        ast: [0, 1, 3, 0],
        imports: [0, 1, 2, 0],
        dependencies: [0, 1, 1, 0],
        require: [0, 1, 1, 1],
        files: [0, 1, 1, 0],
        each: [0, 1, 3, 0],
      },
    ])
  })
})
