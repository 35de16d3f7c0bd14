import { expect, test } from 'vitest'
import { built, GROWN, project, RATCHETS, WORSE } from '../harness/built-project.js'
import { history } from '../harness/history.js'
import { Repo, source } from '../harness/repo.js'

test('history, SARIF, list and tighten show amounts', async () => {
  const repo = Repo.create(project({ ...RATCHETS, long: { ...RATCHETS.long, max: 50 } })).write(built())
  repo.addOrigin(Repo.create(undefined, '--bare').dir)
  repo.git('push', '-q', 'origin', 'main')
  await repo.cli(['check', '--record'])
  const past = await history(repo)
  expect(['long', 'bundle', 'complexity'].map((name) => past.column(name))).toEqual([[4], [60_000], [26]])
  expect((await repo.cli(['history'])).stdout).toContain('60 kB')
  expect(past.json.notes).toEqual([])

  repo
    .on('topic')
    .write({ ...GROWN, out: null })
    .write(WORSE)
  const [{ results }] = JSON.parse((await repo.cli(['check', '--all', '--format', 'sarif'])).stdout).runs
  const result = (name) => results.find(({ ruleId }) => ruleId === name)
  expect(result('new-code').locations[0].physicalLocation.region).toEqual({ startLine: 6, endLine: 7 })
  expect(result('long').message.text).toBe('src/a.ts grew from 4 to 7 lines; the limit is 3.')
  expect(result('bundle').message.text).toContain('Moved most: out/dist/app-[hash].js')

  repo.write({ 'src/c.ts': source(9, [], 'c') })
  const { stdout } = await repo.cli(['list', '--all'])
  expect(stdout).toMatch(/src\/c.ts +has 9 lines.*\n +src\/a.ts +has 7 lines.*\n +src\/b.ts +has 6/)
  expect(stdout).toContain('57.14% (3 uncovered)  src/a.ts')
  expect(stdout).toContain('63.6 kB  out/dist/app-77e01d2c.js')
  expect((await repo.cli(['list', 'bundle', '--format', 'compact'])).stdout).toContain(
    '63.6 kB in out/dist/app',
  )
  const listed = JSON.parse((await repo.cli(['list', '--all', '--by', 'folder', '--format', 'json'])).stdout)
  expect(listed.ratchets).toMatchObject([
    { parts: [{ name: 'src/a.ts' }, { name: 'src/b.ts' }], groups: [{ name: 'src', count: 5 }] },
    { findings: [{ line: 6, endLine: 7 }] },
    { groups: [{ name: 'out/dist', count: 63_600 }] },
    { findings: [{ size: 15 }, { size: 14 }] },
    { value: 13, groups: [{ name: 'src', count: 13 }] },
  ])

  expect((await repo.cli(['tighten'])).stdout).toContain('long: lowered max from 50 to 13')
})

test('the agent server shows sizes, and a finding that only shrank', async () => {
  const repo = Repo.create(project({ long: RATCHETS.long }))
    .on('topic')
    .write({ 'src/b.ts': source(5, [], 'b') })
  const calls = [
    ['check_content', { path: 'src/a.ts', content: source(8) }],
    ['check_changes', {}],
    ['list_findings', {}],
  ].map(([name, input], id) => ({
    jsonrpc: '2.0',
    id,
    method: 'tools/call',
    params: { name, arguments: input },
  }))
  const input = calls.map((call) => `${JSON.stringify(call)}\n`).join('')
  const { stdout } = await repo.cli(['mcp'], { input })
  const answers = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .sort((a, b) => a.id - b.id)
  expect(answers.map(({ result }) => result.structuredContent)).toMatchObject([
    { outcome: 'fail', ratchets: [{ delta: 4, new: [{ size: 8, baseSize: 4 }] }] },
    { outcome: 'pass', ratchets: [{ delta: -1 }] },
    {
      findings: [
        { path: 'src/b.ts', size: 5 },
        { path: 'src/a.ts', size: 4 },
      ],
    },
  ])
})
