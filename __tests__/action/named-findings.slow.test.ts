import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { cleanEnv, places, scratch } from '../harness/process.js'
import { tryRecipe } from '../harness/recipe.js'
import { rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const follow = (heading, changes) => tryRecipe('docs/named-findings.md', heading, changes)

test("no test newly fails, with Node's own runner", async () => {
  const suite = (...failing) => ({
    'a.test.mjs': `import { describe, it } from 'node:test'\n${['cart', 'shop']
      .map(
        (name) =>
          `describe('${name}', () => it('saves', () => { if (${failing.includes(name)}) throw new Error('No') }))\n`,
      )
      .join('')}`,
  })
  const earlier = (repo) => {
    const flags = ['--test', '--test-reporter=junit', 'a.test.mjs']
    const { stdout } = spawnSync(process.execPath, flags, { cwd: repo.dir, env: cleanEnv })
    // Only some versions of Node name the file, and the page shows one output.
    repo.write({ 'junit.xml': String(stdout).replace(/ file="[^"]*"/g, '') })
  }
  const run = await follow(null, {
    base: suite('cart'),
    good: suite(),
    bad: suite('shop'),
    earlier,
  })
  expect(run.of['known-failures']).toMatchObject({
    value: 1,
    new: [{ key: 'shop > saves' }],
    fixed: [{ key: 'cart > saves' }],
  })
  expect(run.commands.find(({ level }) => level === 'error').message).toContain('shop > saves')
})

test('no new high advisory, with the real npm audit', async () => {
  const SEVERITIES = { old: 'high', mild: 'low', fresh: 'critical' }
  const advisory = ([name, severity], at) => [
    name,
    [{ id: at + 1, title: `Flaw in ${name}`, url: '', severity, vulnerable_versions: '*' }],
  ]
  const server = createServer((request, response) => {
    const name = request.url.slice(1)
    const packument = {
      name,
      'dist-tags': { latest: '1.0.0' },
      versions: { '1.0.0': { name, version: '1.0.0' } },
    }
    const advisories = Object.fromEntries(Object.entries(SEVERITIES).map(advisory))
    response
      .setHeader('content-type', 'application/json')
      .end(JSON.stringify(request.method === 'POST' ? advisories : packument))
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close())
  const using = (...names) => {
    const dependencies = Object.fromEntries(names.map((name) => [name, '1.0.0']))
    const packages = {
      '': { dependencies },
      ...Object.fromEntries(names.map((name) => [`node_modules/${name}`, { version: '1.0.0' }])),
    }
    return {
      'package.json': JSON.stringify({ dependencies }),
      'package-lock.json': JSON.stringify({ lockfileVersion: 3, packages }),
    }
  }
  const env = {
    HOME: scratch(),
    npm_config_offline: 'false',
    npm_config_registry: `http://127.0.0.1:${server.address().port}`,
  }
  const run = await follow('No new high or critical advisory', {
    base: using('old'),
    good: using('old', 'mild'),
    bad: using('fresh'),
    env,
  })
  expect(run.of.advisories).toMatchObject({
    value: 1,
    base: 1,
    new: [{ key: '3', rule: 'critical', text: 'Flaw in fresh' }],
  })
})

test('a committed list gains no entry, and none of its numbers grows', async () => {
  const list = (...lines) => ({ 'allowed.txt': `${lines.join('\n')}\n` })
  const changes = {
    base: list('a 5', 'b 5', 'c 5'),
    good: list('c 5', 'a 4'),
    bad: list('a 6', 'b 1', 'd 1'),
  }
  expect((await follow('A committed list gains no entry', changes)).of['allow-list']).toMatchObject({
    value: 8,
    new: [
      { key: 'a', line: 1, size: 6, baseSize: 5 },
      { key: 'd', line: 3 },
    ],
  })
})

test('no mutant newly survives', async () => {
  // A mutant survives on each line that says so.
  const earlier = (repo) => {
    const mutants = repo
      .read('src/a.js')
      .split('\n')
      .map((text, at) => ({
        id: String(at),
        mutatorName: 'ArithmeticOperator',
        replacement: text.replace(/.* = |\/\/.*/g, '').replace('+', '-'),
        status: text.includes('survives') ? 'Survived' : 'Killed',
        location: { start: { line: at + 1, column: text.indexOf('=') + 3 } },
      }))
    repo.write({
      'reports/mutation/mutation.json': JSON.stringify({
        schemaVersion: '1',
        files: { 'src/a.js': { mutants } },
      }),
    })
  }
  const code = (...lines) => ({ 'src/a.js': lines.join('\n') })
  const [sum, fee] = ['const sum = a + b // survives', 'const fee = base + extra // survives']
  const changes = {
    base: code(sum),
    good: code('const n = 1', sum),
    bad: code('const sum = a + b', fee),
    earlier,
  }
  expect(places((await follow('No mutant newly survives', changes)).marks)).toEqual(['src/a.js:2'])
})

test('no benchmark allocates 5% more', async () => {
  const measured = (parse, cores = 8) => ({
    'bench.txt': `goos: linux\nBenchmarkParse/small-${cores} \t 1000\t 1204 ns/op\t ${parse} B/op\t 3 allocs/op\nBenchmarkPrint-${cores} \t 500\t 99.5 ns/op\t 0 B/op\t 0 allocs/op\nPASS\n`,
  })
  const { of } = await follow('No benchmark allocates 5% more', {
    base: measured(1000),
    good: measured(1040, 4),
    bad: measured(1060),
  })
  expect(Object.values(of).map(({ name, outcome }) => `${name} ${outcome}`)).toEqual([
    'allocations/BenchmarkParse/small fail',
    'allocations/BenchmarkPrint pass',
  ])
})

test('a report that git tracks is read from the base, with nothing stored', async () => {
  const modules = (...names) => ({ 'exemptions.json': JSON.stringify({ modules: names }) })
  const { of } = await follow('A report that git tracks', {
    base: modules('a', 'b'),
    good: modules('b'),
    bad: modules('c'),
  })
  expect(of.exemptions).toMatchObject({ base: 2, baseFrom: 'measured', new: [{ key: 'c' }] })
})

test('a key stays text in every output, and in the context of a status', async () => {
  const key = '[x](http://a.b) @all <img> \u{1f600}\n::error::boo [r1 0|||a|t]'
  const json = { file: 'a.json', format: 'json', path: '$[*]' }
  const ratchets = {
    set: { ...json, fields: { key: 'id' }, strict: true },
    rows: { ...json, fields: { key: 'id', value: 'n' } },
  }
  const items = (...all) => ({ 'a.json': JSON.stringify(all.map(([id, n]) => ({ id, n }))) })
  const world = await World.create({ ...rules(ratchets), ...items([`old ${key}`, 1]) })
  await world.push()
  const run = await world.review(world.propose(items([`old ${key}`, 2], [key, 1])))
  expect([run.of.set.new[0].key, run.of[`rows/old ${key}`].outcome]).toEqual([key, 'fail'])
  expect(run.summary.replace(/`[^`]*`/g, '')).not.toMatch(/\]\(http:\/\/a|@all|<img/)
  expect(run.commands.filter(({ message }) => message.startsWith('boo'))).toEqual([])
})
