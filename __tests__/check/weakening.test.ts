import { expect, test } from 'vitest'
import { blocksIn } from '../harness/manual.js'
import { Repo } from '../harness/repo.js'
import { verdictOn, WEAKER } from '../harness/weakening.js'

test('one change can fail every rule, each in its own words', async () => {
  const picked = {
    tests: 6,
    'skipped-test': 1,
    'focused-test': 0,
    'hidden-tests': 4,
    types: 0,
    linter: 0,
    'coverage-floor': 0,
    'ignored-failure': 0,
    'removed-check': 1,
    baseline: 0,
  }
  const changes = Object.entries(picked).map(([rule, index]) => WEAKER[rule][index])
  const { rules, said } = await verdictOn(Object.assign({}, ...changes.map(([change]) => change)))
  expect(rules).toEqual(Object.keys(WEAKER).map((rule) => `checks/${rule}`))
  for (const [, words] of changes) expect(said).toContain(words)
})

test('beside shortcuts, a skipped test fails once', async () => {
  const [[change]] = WEAKER['skipped-test']
  const { rules } = await verdictOn(change, { 'ratchet.yml': 'extends: [checks, shortcuts]' })
  expect(rules).toEqual(['shortcuts/skipped-test'])
})

test('a change that lets authors excuse themselves is told of', async () => {
  const config = (excuses) => ({ 'ratchet.yml': `extends: go\nexcuses: [${excuses}]` })
  const { json } = await Repo.create(config('review')).write(config('review, trailer')).check()
  expect(json.warnings).toEqual([expect.stringMatching(/edits "excuses".*: trailer\.$/)])
})

test('an old allowance does not let a floor fall again', async () => {
  const floor = (value) => ({
    '.coveragerc': `[report]\n# ratchet-allow: checks/coverage-floor -- for now\nfail_under = ${value}\n`,
  })
  expect((await verdictOn(floor(10), floor(50))).rules).toEqual(['checks/coverage-floor'])
})

test("the page's configuration fails as the page shows", async () => {
  const [config] = blocksIn('docs/agents.md', 'yaml')
  const [output] = blocksIn('docs/agents.md', 'text')
  const floor = (value) => ({ '.coveragerc': `[report]\nfail_under = ${value}\n` })
  const repo = Repo.create({
    'ratchet.yml': config,
    ...floor(90),
    'test_cart.py': 'def test_saves(): ...\ndef test_loads(): ...\n',
  })
  const { stdout } = await repo.write({ ...floor(80), 'test_cart.py': null }).cli(['check'])
  for (const line of output.trim().split('\n')) expect(stdout).toContain(line)
})
