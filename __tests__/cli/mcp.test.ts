import { existsSync, readdirSync, symlinkSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js'
import { describe, expect, onTestFinished, test } from 'vitest'
import { bundle, cleanEnv, isWindows, places, scratch } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'

async function connect(repo, { args = [], env = {}, cwd = '.' } = {}) {
  const client = new Client({ name: 'test', version: '1' })
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [bundle('cli', 'index.js'), 'mcp', ...args],
      cwd: join(repo.dir, cwd),
      env: { ...cleanEnv, ...env },
    }),
  )
  onTestFinished(() => client.close())
  const call = async (name, input) => {
    const { isError, content, structuredContent } = await client.callTool({ name, arguments: input })
    if (structuredContent) expect(JSON.parse(content[0].text)).toEqual(structuredContent)
    return { isError, text: content[0].text, ...structuredContent }
  }
  return { client, call }
}

const started = (more = {}) => Repo.create({ ...rules({ ...LEGACY, ...more }), 'src/a.ts': source(4, [2]) })
const refusal = (words) => ({ isError: true, text: expect.stringContaining(words) })

test('it offers four read-only tools, and reads the rules afresh for each call', async () => {
  const repo = started()
  const { client, call } = await connect(repo, { cwd: 'src' })
  expect((await client.listTools()).tools.map((tool) => [tool.name, tool.annotations.readOnlyHint])).toEqual(
    ['list_rules', 'check_changes', 'check_content', 'list_findings'].map((name) => [name, true]),
  )
  expect((await call('list_rules')).ratchets).toMatchObject([
    { name: 'legacy', message: 'Use modern, which retries.', definition: { text: 'legacy(' } },
  ])
  repo.write({ 'ratchet.yml': 'ratchets: { a: { txet: x } }' })
  expect(await call('list_rules')).toMatchObject(refusal('ratchet.yml:1'))
  repo.write(rules({ todo: { text: 'TODO' } }))
  expect((await call('list_rules')).ratchets).toMatchObject([{ name: 'todo' }])
})

test('an agent is told to mend or ask, at the start and with each failure', async () => {
  const { client, call } = await connect(started())
  const told = expect.stringMatching(/ask a person[^]*never weaken a check[^]*your own excuse/i)
  const checks = (await client.listTools()).tools.filter(({ name }) => name.startsWith('check_'))
  expect([client.getInstructions(), ...checks.map(({ description }) => description)]).toEqual([
    told,
    told,
    told,
  ])
  expect((await call('check_content', { path: 'b.ts', content: 'legacy()' })).notes).toEqual([told])
  expect((await call('check_content', { path: 'b.ts', content: 'modern()' })).notes).toEqual([])
})

test('a check says which folder it read, once the repository has another worktree', async () => {
  const repo = started()
  const { call } = await connect(repo)
  expect((await call('check_changes')).notes).toEqual([])
  repo.git('worktree', 'add', '-q', '--detach', join(scratch(), 'other'))
  expect((await call('check_changes')).notes).toEqual([expect.stringContaining('another worktree')])
})

test('bad calls are tool errors that say what is valid', async () => {
  const { call } = await connect(started())
  expect(await call('check_change')).toMatchObject(refusal('did you mean "check_changes"'))
  expect(await call('check_content', { file: 'a.ts' })).toMatchObject(refusal('are: path, content'))
  expect(await call('check_content', { path: 'src', content: '' })).toMatchObject(refusal('is a folder'))
  expect(await call('check_content', { path: 'ratchet.yml', content: '' })).toMatchObject(refusal('rules'))
  expect(await call('list_findings', { limit: 1e6 })).toMatchObject(refusal('"limit"'))
  expect(await call('list_findings', { name: 'legcy' })).toMatchObject(refusal('did you mean "legacy"'))
  expect(await call('check_changes', { base: '--all' })).toMatchObject(refusal('is no branch'))
  expect(await (await connect(new Repo())).call('list_rules')).toMatchObject(refusal('no git repository'))
})

test('only protocol goes to standard output, and it answers what was asked before its input closed', async () => {
  const request = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'check_changes' } }
  const { code, stdout } = await started().cli(['mcp'], { input: `oops\n${JSON.stringify(request)}\n` })
  expect([code, JSON.parse(stdout).result.structuredContent.outcome]).toEqual([0, 'pass'])
})

test('check_changes points at what the work adds, and removing the rule does not help', async () => {
  const repo = started({ todo: { text: 'TODO' } })
  const { call } = await connect(repo)
  expect(await call('check_changes')).toMatchObject({ outcome: 'pass', ratchets: [] })
  repo.write({ 'src/a.ts': source(4, [2, 4]), 'many.ts': 'legacy()\n'.repeat(500) })
  const { isError, outcome, ratchets, text } = await call('check_changes')
  expect([isError, outcome, text.includes('Ratchet-Excuse')]).toEqual([false, 'fail', false])
  expect(ratchets).toMatchObject([{ name: 'legacy', value: 502, newCount: 501, new: { length: 100 } }])
  repo.write({ ...rules({ todo: { text: 'TODO' } }), 'many.ts': null })
  const [removed] = (await call('check_changes')).ratchets
  expect([removed.verdict, places(removed.new)]).toEqual([
    expect.stringMatching(/^Loosening/),
    ['src/a.ts:4'],
  ])
})

describe('check_content', () => {
  test('it compares with the file as it is now, and nothing is written', async () => {
    const repo = started().write({ 'src/a.ts': source(4, [2, 3]), '.gitignore': 'out' })
    const everything = () => [readdirSync(repo.dir, { recursive: true }), repo.read('src/a.ts')]
    const before = everything()
    const { call } = await connect(repo)
    const propose = (path, content) => call('check_content', { path, content })
    const worse = await propose('src/a.ts', `// moved down\n${source(4, [2, 3, 4])}`)
    expect([worse.outcome, places(worse.ratchets[0].new)]).toEqual(['fail', ['src/a.ts:5']])
    expect(await propose(join(repo.dir, 'src/a.ts'), source(4, [2]))).toMatchObject({
      outcome: 'pass',
      ratchets: [{ newCount: 0, fixedCount: 1 }],
    })
    expect(await propose('new/deep/b.ts', 'legacy()')).toMatchObject({ outcome: 'fail' })
    expect(await propose('out/b.ts', 'legacy()')).toMatchObject({
      outcome: 'pass',
      notes: [expect.stringContaining('ignores')],
    })
    await call('check_changes')
    expect(everything()).toEqual(before)
  })

  test('a limit counts the other files too, and a forbidden file is a finding', async () => {
    const { call } = await connect(
      started({ legacy: { text: 'legacy(', goal: 'none', max: 2 }, env: { files: '.env' } }),
    )
    const outcome = async (path, content) => (await call('check_content', { path, content })).outcome
    expect(await outcome('b.ts', 'legacy(1)')).toBe('pass')
    expect(await outcome('b.ts', 'legacy(1)\nlegacy(2)')).toBe('fail')
    expect(await outcome('.env', '')).toBe('fail')
  })
})

test('list_findings pages, filters and groups', async () => {
  const repo = started({ todo: { text: 'TODO' } }).write({ 'app/[id]/b.ts': 'legacy() // TODO\n'.repeat(60) })
  const { call } = await connect(repo)
  const find = (input) => call('list_findings', input)
  expect(await find()).toMatchObject({ total: 121, nextOffset: 50, findings: { length: 50 } })
  expect(await find({ name: 'legacy', offset: 60 })).toMatchObject({
    nextOffset: null,
    findings: [{ ratchet: 'legacy', path: 'src/a.ts', line: 2 }],
  })
  for (const [path, total] of Object.entries({ src: 1, 'app/[id]': 120, '**/b.ts': 120, '.': 121, sr: 0 }))
    expect([path, (await find({ path })).total]).toEqual([path, total])
  expect((await find({ name: 'legacy', by: 'folder' })).groups).toMatchObject([
    { name: 'app/[id]', count: 60 },
    { name: 'src', count: 1 },
  ])
})

describe('what it never does', () => {
  const COMMANDS = {
    lint: { each: 'touch ran', include: 'src' },
    build: { run: 'touch ran; echo 1', goal: 'decrease' },
  }
  const CALLS = {
    list_rules: {},
    check_changes: {},
    check_content: { path: 'src/a.ts', content: 'x' },
    list_findings: {},
  }

  test('it runs no command, says which ratchets it left out, and does not take that for loosening', async () => {
    const repo = started(COMMANDS).write({ 'src/a.ts': source(5, [2]) })
    const { call } = await connect(repo, { env: { CI: 'true' } })
    for (const [name, input] of Object.entries(CALLS)) {
      const { isError, outcome = 'pass', leftOut } = await call(name, input)
      expect([isError, outcome, leftOut]).toMatchObject([
        false,
        'pass',
        [{ name: 'lint' }, { name: 'build' }],
      ])
    }
    expect(await call('list_findings', { name: 'lint' })).toMatchObject(refusal('runs a command'))
    repo.write(rules(COMMANDS))
    expect(await call('check_changes')).toMatchObject(refusal('Nothing was measured'))
    repo.write(rules({ ...LEGACY, lint: { text: 'x' } }))
    expect(await call('check_changes')).toMatchObject({ outcome: 'fail', rules: { removed: ['build'] } })
    expect(existsSync(join(repo.dir, 'ran'))).toBe(false)
  })

  test('it fetches nothing for a partial clone, even in CI', async () => {
    const origin = started()
    origin.git('config', 'uploadpack.allowFilter', 'true')
    const clone = new Repo()
    clone.git('clone', '-q', '--filter=blob:none', '--sparse', pathToFileURL(origin.dir).href, '.')
    const objects = clone.git('count-objects', '-v')
    const { call } = await connect(clone, { env: { CI: 'true' } })
    expect(await call('check_changes')).toMatchObject(refusal('never fetches'))
    expect(clone.git('count-objects', '-v')).toBe(objects)
  })

  const elsewhere = () =>
    new Repo().write({ 'a.ts': 'legacy(PRIVATE)', 'rules.yml': 'ratchets: { PRIVATE: { text: x } }' })

  test('it refuses a path or a configuration outside the repository', async () => {
    const [repo, outside] = [started(), elsewhere()]
    const { call } = await connect(repo)
    const file = join(outside.dir, 'a.ts')
    for (const path of [file, relative(repo.dir, file), 'src/../../a.ts', '.git/config']) {
      expect(await call('check_content', { path, content: '' })).toMatchObject(refusal('leads outside'))
      expect(await call('list_findings', { path })).toMatchObject(refusal('leads outside'))
    }
    const named = await connect(repo, { args: ['--config', join(outside.dir, 'rules.yml')] })
    expect(await named.call('list_rules')).toMatchObject(refusal('leads outside'))
  })

  test.skipIf(isWindows)('it follows no symbolic link out of the repository', async () => {
    const [repo, outside] = [started(), elsewhere()]
    const link = (target, path) => symlinkSync(join(outside.dir, target), join(repo.dir, path))
    const { call } = await connect(repo)
    repo.write({ src: null })
    link('.', 'src')
    link('a.ts', 'link.ts')
    link('absent.ts', 'dangling.ts')
    link('rules.yml', 'shared.yml')
    for (const path of ['link.ts', 'dangling.ts', 'src/a.ts', 'src/new.ts'])
      expect(await call('check_content', { path, content: '' })).toMatchObject(refusal('leads outside'))
    expect(await call('list_findings')).toMatchObject({ isError: false, total: 0 })
    expect((await call('check_changes')).text).not.toContain('PRIVATE')

    repo.write(rules(LEGACY, { extends: 'shared.yml' }))
    expect(await call('list_rules')).toMatchObject(refusal('shared.yml: leads outside'))
    repo.write({ 'ratchet.yml': null })
    link('rules.yml', 'ratchet.yml')
    expect(await call('list_rules')).toMatchObject(refusal('ratchet.yml: leads outside'))
  })
})
