import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { COMMANDS } from '../../src/cli/commands/index.js'
import { blocksIn } from '../support/manual.js'
import { bundle, cleanEnv, has, isWindows, node, scratch } from '../support/process.js'
import { LEGACY, Repo, rules, source } from '../support/repo.js'

const HOOKS = 'docs/hooks-and-tests.md'
const AGENTS = 'docs/agents.md'
const [OLD, WORSE] = [source(4, [2]), source(4, [2, 4])]
const BROKEN = { 'ratchet.yml': 'ratchets: { a: { txet: x } }' }

/** A project with the bundle under test where npm would put it. */
function project(files = {}) {
  const ratchets = { ...LEGACY, todo: { text: 'TO-DO' }, tests: { run: 'exit 1', goal: 'decrease' } }
  const repo = Repo.create({
    ...rules(ratchets),
    'a.ts': OLD,
    '.gitignore': 'node_modules\n__pycache__',
    ...files,
  })
  const modules = join(repo.dir, 'node_modules')
  for (const folder of ['.bin', 'ratchet-action']) mkdirSync(join(modules, folder), { recursive: true })
  symlinkSync(bundle(), join(modules, 'ratchet-action/dist'))
  for (const [name, path] of Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).bin))
    symlinkSync(`../ratchet-action/${path}`, join(modules, '.bin', name))
  repo.git('config', 'user.name', 'Test')
  repo.git('config', 'user.email', 'test@example.com')
  return repo
}

function shell(repo, line, { env = {}, cwd = '.', input = '' } = {}) {
  const options = { cwd: join(repo.dir, cwd), env: { ...cleanEnv, ...env }, encoding: 'utf8', input }
  const { status, stdout, stderr } = spawnSync('sh', ['-ec', line], options)
  return { code: status, stderr, output: stdout + stderr }
}

const refused = { code: 1, output: expect.stringContaining('a.ts:4') }

describe.skipIf(isWindows)('the git hook', () => {
  const [script, install, excused] = blocksIn(HOOKS, 'sh', 'A git hook')
  function hooked() {
    const repo = project({ '.githooks/pre-commit': script, 'lib/b.ts': '' })
    expect(shell(repo, install).code).toBe(0)
    return repo
  }

  test('it judges what is staged, whatever the work tree holds', () => {
    const repo = hooked().write({ 'a.ts': WORSE, 'lib/b.ts': 'fine' })
    expect(shell(repo, 'git add lib; git commit -m Fine').code).toBe(0)
    repo.git('add', 'a.ts')
    expect(shell(repo.write({ 'a.ts': OLD }), 'git commit -m Worse')).toMatchObject(refused)
  })

  test('it judges the temporary index of "commit -a" and "commit PATH"', () => {
    const repo = hooked().write({ 'a.ts': WORSE, 'lib/b.ts': 'fine' })
    expect(shell(repo, 'git commit -a -m Worse')).toMatchObject(refused)
    expect(shell(repo, 'git commit -m Worse ../a.ts', { cwd: 'lib' })).toMatchObject(refused)
    expect(shell(repo, 'git add a.ts; git commit -m Fine lib/b.ts').code).toBe(0)
    expect(repo.git('show', '--format=', '--name-only')).toBe('lib/b.ts')
  })

  test('the excused commit passes the hook and the later check', async () => {
    const repo = hooked()
    repo.commit(rules({ 'legacy-fetch': LEGACY.legacy }), 'Rename', { RATCHET_EXCUSE: 'tests' })
    repo.on('work').write({ 'a.ts': WORSE }).git('add', 'a.ts')
    expect(shell(repo, excused).code).toBe(0)
    expect((await repo.check()).of['legacy-fetch'].outcome).toBe('excused')
  })
})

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

describe('for agents', () => {
  test.skipIf(isWindows)('the stop hook sends an agent back once, with the findings or the error', () => {
    const [script] = blocksIn(AGENTS, 'js', 'A stop hook')
    const [{ command }] = JSON.parse(blocksIn(AGENTS, 'json', 'A stop hook')[0]).hooks.Stop[0].hooks
    const repo = project({ '.claude/hooks/ratchet.mjs': script })
    const stop = (active) =>
      shell(repo, command, {
        cwd: '.claude',
        env: { CLAUDE_PROJECT_DIR: repo.dir },
        input: JSON.stringify({ hook_event_name: 'Stop', stop_hook_active: active }),
      })
    expect(stop(false)).toMatchObject({ code: 0, output: '' })
    repo.write({ 'a.ts': WORSE })
    expect(stop(false)).toMatchObject({ code: 2, stderr: expect.stringContaining('a.ts:4:12: error') })
    expect(stop(true)).toMatchObject({ code: 0, output: '' })
    repo.write(BROKEN)
    expect(stop(false)).toMatchObject({ code: 2, stderr: expect.stringContaining('ratchet.yml:1') })
  })

  test.skipIf(isWindows)(
    'the MCP set-up starts a server whose tools the page and the skill name',
    async () => {
      const { args } = JSON.parse(blocksIn(AGENTS, 'json', 'The MCP server')[0]).mcpServers.ratchet
      const input = `${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/list' })}\n`
      const { tools } = JSON.parse((await node(args, { cwd: project().dir, input })).stdout).result
      for (const page of [AGENTS, 'skills/ratchet/SKILL.md']) {
        const named = new Set(readFileSync(page, 'utf8').match(/(?<=`)(?:list|check)_\w+/g))
        expect(named).toEqual(new Set(tools.map(({ name }) => name)))
      }
    },
  )

  test("the skill's front matter is valid, and it names only commands that exist", () => {
    const [, matter, body] = /^---\n([^]*?)\n---\n([^]*)$/.exec(
      readFileSync('skills/ratchet/SKILL.md', 'utf8'),
    )
    expect(parse(matter)).toEqual({
      name: 'ratchet',
      description: expect.stringMatching(/^.{1,1024}$/),
      license: 'MIT',
    })
    expect(Object.keys(COMMANDS)).toEqual(expect.arrayContaining(body.match(/(?<=`ratchet )\w+/g)))
  })
})
