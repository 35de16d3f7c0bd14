import { expect, test } from 'vitest'
import { Repo, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

test('a run in which no value had a base does not say that all passed', async () => {
  const world = await World.create(rules({ n: { run: 'echo 5', goal: 'decrease' } }))
  const { summary } = await world.review(world.propose({ a: '' }))
  expect(summary).toContain('Nothing failed, but nothing was compared')
  expect(summary).toContain('docs/troubleshooting.md#no-base-value)')
})

test('a ratchet with a limit and no goal is not called one that is only shown', async () => {
  const repo = Repo.create(rules({ n: { run: 'echo 5', goal: 'none', max: 9 } })).on('topic')
  expect((await repo.check(['--all'])).of.n.notes).toEqual([expect.stringContaining('its limit holds')])
})

test('SARIF gives every result a place, since code scanning refuses one without', async () => {
  const repo = Repo.create(rules({ n: { run: 'echo 5', goal: 'none', max: 1 }, js: { files: '*.js' } }))
  const { stdout } = await repo.write({ 'a.js': '' }).cli(['check', '--all', '--format', 'sarif'])
  const places = JSON.parse(stdout).runs[0].results.map(({ locations }) => locations[0].physicalLocation)
  expect(places.map(({ artifactLocation }) => artifactLocation.uri)).toEqual(['ratchet.yml', 'a.js'])
})
