import { cpSync, readFileSync, realpathSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { BROKEN, HOOKS, project, refused, shell, WORSE } from '../harness/installed.js'
import { blocksIn } from '../harness/manual.js'
import { bundle, has, isWindows, scratch } from '../harness/process.js'
import { Repo, source } from '../harness/repo.js'

describe('pre-commit', () => {
  const hooks = parse(readFileSync('.pre-commit-hooks.yaml', 'utf8'))

  test.skipIf(isWindows || !has('pre-commit')).each(hooks.map(({ id }) => id))(
    'the hook %s refuses a worse commit and lets a good one through',
    (id) => {
      // Without development dependencies, so that npm needs no network.
      const manifest = { ...JSON.parse(readFileSync('package.json', 'utf8')), devDependencies: {} }
      const release = Repo.create().write({ 'package.json': JSON.stringify(manifest) })
      cpSync('.pre-commit-hooks.yaml', join(release.dir, '.pre-commit-hooks.yaml'))
      cpSync(bundle(), join(release.dir, 'dist'), { recursive: true })
      release.commit()
      const [documented] = parse(blocksIn(HOOKS, 'yaml', 'pre-commit')[0]).repos
      expect(hooks.map((hook) => hook.id)).toContain(documented.hooks[0].id)
      release.git('tag', documented.rev)

      // Left to itself, pre-commit downloads a Node when the one on the PATH is in the home folder.
      const hook = id === 'ratchet' ? { id, language_version: 'system' } : { id }
      const repos = [{ ...documented, repo: release.dir, hooks: [hook] }]
      const repo = project({ '.pre-commit-config.yaml': stringify({ repos }) }).write({ 'a.ts': WORSE })
      const env = { PRE_COMMIT_HOME: scratch(), npm_config_cache: scratch(), npm_config_offline: 'true' }
      expect(shell(repo, 'pre-commit install; git commit -a -m Worse', { env })).toMatchObject(refused)
      expect(shell(repo.write({ 'a.ts': source(4) }), 'git commit -a -m Better', { env }).code).toBe(0)
    },
  )
})

describe.skipIf(isWindows)('ratchets as test cases', () => {
  function expectCases(repo, line) {
    const run = () => shell(repo, line, { env: { CI: 'true', NO_COLOR: '1' } })
    expect(run()).toMatchObject({ code: 0, output: expect.stringMatching(/3 passed\W+1 skipped/) })
    repo.write({ 'a.ts': WORSE })
    expect(run()).toMatchObject({
      code: 1,
      output: expect.stringMatching(/^(?=[^]*1 failed\W+2 passed)[^]*which retries\.\s+a\.ts:4: const v4/),
    })
    repo.write(BROKEN)
    expect(run()).toMatchObject({ code: 1, output: expect.stringContaining('ratchet.yml:1') })
  }

  test('in vitest, only the worse ratchet fails, and so does a broken configuration', () => {
    const repo = project({ 'ratchets.test.mjs': blocksIn(HOOKS, 'js', 'vitest')[0] })
    symlinkSync(realpathSync('node_modules/vitest'), join(repo.dir, 'node_modules/vitest'))
    expectCases(repo, 'node node_modules/vitest/vitest.mjs run')
  })

  test.skipIf(!has('pytest'))(
    'in pytest, only the worse ratchet fails, and so does a broken configuration',
    () => {
      expectCases(project({ 'test_ratchets.py': blocksIn(HOOKS, 'python', 'pytest')[0] }), 'pytest -q')
    },
  )
})
