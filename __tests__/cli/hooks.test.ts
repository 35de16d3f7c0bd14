import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { COMMANDS } from '../../src/cli/commands.js'
import { BROKEN, HOOKS, OLD, project, refused, shell, WORSE } from '../harness/installed.js'
import { blocksIn } from '../harness/manual.js'
import { isWindows, node, scratch } from '../harness/process.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'

const AGENTS = 'docs/agents.md'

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

describe('for agents', () => {
  function stopHook() {
    const [script] = blocksIn(AGENTS, 'js', 'A stop hook')
    const [{ command }] = JSON.parse(blocksIn(AGENTS, 'json', 'A stop hook')[0]).hooks.Stop[0].hooks
    const repo = project({ '.claude/hooks/ratchet.mjs': script })
    const stop = (active, cwd = join(repo.dir, '.claude')) =>
      shell(repo, command, {
        cwd: '.claude',
        env: { CLAUDE_PROJECT_DIR: repo.dir },
        input: JSON.stringify({ hook_event_name: 'Stop', stop_hook_active: active, cwd }),
      })
    return { repo, stop }
  }

  test.skipIf(isWindows)(
    "the stop hook checks the agent's worktree, and the project when it has left both",
    () => {
      const { repo, stop } = stopHook()
      const sentBack = { code: 2, stderr: expect.stringContaining('a.ts:4:12: error') }
      const [inner, outer] = [join(repo.dir, '.claude/worktrees/one'), join(scratch(), 'two')]
      for (const folder of [inner, outer]) {
        repo.git('worktree', 'add', '-q', '--detach', folder)
        new Repo(folder).write({ 'a.ts': WORSE })
      }
      expect(stop(false, inner)).toMatchObject(sentBack)
      expect(stop(false, join(outer, '.claude'))).toMatchObject(sentBack)
      repo.write({ 'a.ts': WORSE })
      new Repo(inner).write({ 'a.ts': OLD })
      expect(stop(false, inner)).toMatchObject({ code: 0, output: '' })
      for (const folder of [scratch(), join(outer, 'gone')])
        expect(stop(false, folder)).toMatchObject(sentBack)
    },
  )

  test.skipIf(isWindows)('the stop hook sends an agent back once, with the findings or the error', () => {
    const { repo, stop } = stopHook()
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
