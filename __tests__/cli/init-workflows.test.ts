import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { blocksIn } from '../harness/manual.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'
import { workflowFlaws } from '../harness/workflow.js'

const REQUIRED = '.github/workflows/ratchet.yml'
const RENEWAL = '.github/workflows/ratchet-renew.yml'
const SIZE = { size: { size: 'ratchet.yml' } }

test('the schedule is a workflow of its own, which init writes once a build ratchet needs it', async () => {
  const repo = Repo.create(rules(LEGACY, { trunks: ['release/*'] }))
  await repo.cli(['init'])
  const { on } = parse(repo.read(REQUIRED))
  expect([on.schedule, on.push.branches]).toEqual([undefined, ['main', 'release/*']])
  expect(readdirSync(`${repo.dir}/.github/workflows`)).toEqual(['ratchet.yml'])

  expect((await repo.cli(['add', 'size', '--size', 'ratchet.yml'])).stdout).toContain(RENEWAL)
  await repo.cli(['init'])
  expect(await workflowFlaws(repo.read(RENEWAL))).toEqual([])
  const renewal = parse(repo.read(RENEWAL))
  expect(Object.keys(renewal.on)).toEqual(['schedule', 'workflow_dispatch'])
  expect(Object.keys(renewal.jobs)).toEqual(['renew'])
})

test.each([
  ['notes', rules(SIZE, { store: 'notes' })],
  ['a schedule already', { ...rules(SIZE), [REQUIRED]: "on:\n  schedule:\n    - cron: '0 0 * * 0'\n" }],
])('with %s, init writes no schedule', async (_, files) => {
  const repo = Repo.create(files)
  expect((await repo.cli(['init'])).code).toBe(0)
  expect(readdirSync(`${repo.dir}/.github/workflows`)).toEqual(['ratchet.yml'])
})

test('every workflow that we show or run limits push to branches, and none that judges a change has a schedule', () => {
  const within = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`)
  const pages = ['README.md', ...within('docs'), ...within('skills')].filter((path) => path.endsWith('.md'))
  const workflows = [
    ...pages.flatMap((page) => blocksIn(page, 'yaml').map((text) => [page, parse(text).on])),
    ...within('.github/workflows').map((path) => [path, parse(readFileSync(path, 'utf8')).on]),
  ].filter(([, on]) => on)
  const flawed = workflows.filter(([, on]) => {
    const events = on.constructor === Object ? Object.keys(on) : [on].flat()
    const everyPush = events.includes('push') && !on.push?.branches
    return everyPush || (events.includes('schedule') && events.includes('pull_request'))
  })
  expect(workflows.length).toBeGreaterThan(5)
  expect(flawed).toEqual([])
})
