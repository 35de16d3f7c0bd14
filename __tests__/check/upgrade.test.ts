import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { acrossUpgrade } from '../../src/compare/upgrade.js'
import { singleConfig } from '../../src/config/load.js'
import { fingerprintOf } from '../../src/model/fingerprint.js'
import { note } from '../harness/history.js'
import { LOG, project } from '../harness/log-project.js'
import { places } from '../harness/process.js'
import { Repo, rules, source } from '../harness/repo.js'
import { World } from '../harness/world.js'

/** What the bundle of commit c20a59c stored for `project()` and `LOG`: a value of 1. */
const released = (name) =>
  readFileSync(new URL(`../harness/stored/c20a59c/log/${name}`, import.meta.url), 'utf8')

test.each(['statuses', 'notes'])(
  'after an upgrade, a base in %s blames only what is added',
  async (store) => {
    const world = await World.create(project(store))
    const sha = world.tip('main')
    world.publish()
    if (store === 'notes')
      world.origin.git('notes', '--ref=ratchet', 'add', '-m', released('note.jsonl'), sha)
    else
      world.hub.statuses.push(...JSON.parse(released('statuses.json')).map((status) => ({ ...status, sha })))
    const pull = world.propose({ 'go.sh': `${source(6).replace('v2 ', 'renamed ')}echo $added\n` })
    const judged = async (more) => (await world.review(pull, { earlier: { 'lint.log': LOG + more } })).of.lint

    const same = await judged('')
    expect(same).toMatchObject({ outcome: 'pass', base: 2, value: 2, new: [], fixed: [] })
    expect(same.notes).toEqual([expect.stringContaining('An older release stored 1')])
    const unseen = await judged('go.sh:7:6: note: Quote this. [SC2086]\n')
    expect([unseen.outcome, unseen.base, places(unseen.new)]).toEqual(['fail', 2, ['go.sh:7']])
    expect(await judged('go.sh:5:1: warning: y is not used. [SC2034]\n')).toMatchObject({
      outcome: 'fail',
      base: 2,
    })

    await world.land({}, 'Upgrade', { earlier: { 'lint.log': LOG } })
    const later = world.propose({ 'other.txt': '' })
    const { of } = await world.review(later, {
      earlier: { 'lint.log': `${LOG}go.sh:4:6: note: Quote this. [SC2086]\n` },
    })
    expect(of.lint).toMatchObject({ outcome: 'fail', base: 2, value: 3 })
  },
)

test("a header's warning that one more file repeats is no new finding against an older note", () => {
  const warning = { path: 'a.h', line: 1, column: 5, rule: 'W1', text: 'Unused' }
  const counted = (value) => ({
    kind: 'findings',
    unit: '',
    value,
    best: value,
    amounts: Array(value).fill(warning),
  })
  const { head, stored } = acrossUpgrade({ head: counted(1), stored: counted(2) }, counted(3), [])
  expect([head.amounts, stored.amounts]).toEqual([[warning], [warning]])
})

describe('where it cannot be told what another reader counted', () => {
  const suite = (name) =>
    `<testsuite><testcase name="${name}"><skipped/></testcase><testcase name="b;"/></testsuite>`

  async function checked(name, version, keys = {}) {
    const skipped = { run: 'cat junit.xml', format: 'junit', ...keys }
    const config = rules({ skipped }, { store: 'notes' })
    const repo = Repo.create({ ...config, 'junit.xml': suite(name) })
    const [ratchet] = (await singleConfig('skipped', skipped, 'the test')).ratchets
    note(repo, repo.head, {
      name: 'skipped',
      value: 0,
      fingerprint: fingerprintOf(ratchet, {}).replace('v2', version),
    })
    return (await repo.on('topic').check(['--all'])).of.skipped
  }

  test.each([
    ['an older one, after a bare ampersand', 'a & b', ''],
    ['a newer one', 'a', 'v3'],
  ])('%s: a new series starts with a warning, or the base is measured', async (_, name, version) => {
    const warnings = [expect.stringContaining('Nothing is compared')]
    expect(await checked(name, version)).toMatchObject({ outcome: 'pass', value: 1, base: null, warnings })
    expect((await checked(name, version, { 'on-missing-base': 'fail' })).reasons).toMatchObject([
      { kind: 'missing-base' },
    ])
    const measured = await checked(name, version, { 'on-missing-base': 'measure' })
    expect(measured).toMatchObject({ outcome: 'pass', base: 1, baseFrom: 'measured' })
  })

  test('a report that both read alike is compared', async () => {
    expect(await checked('a', '')).toMatchObject({ outcome: 'fail', value: 1, base: 0 })
  })
})
