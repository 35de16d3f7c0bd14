import { describe, expect, test } from 'vitest'
import { calls, history, note } from '../../harness/history.js'
import { TOKEN } from '../../harness/hub.js'
import { LEGACY, Repo, rules } from '../../harness/repo.js'
import { World } from '../../harness/world.js'

const STAT = { stat: { file: 'stat.txt', goal: 'decrease' } }

/** The developer's clone, as one whose remote is on the stand-in for GitHub. */
function signedIn({ dev, hub }) {
  dev.git('remote', 'set-url', 'origin', `${hub.url}/org/repo.git`)
  return { env: { GITHUB_TOKEN: TOKEN, GITHUB_SERVER_URL: hub.url, GITHUB_API_URL: hub.url } }
}

describe('stored history', () => {
  test('merges the statuses that the action posted with notes and a recount', async () => {
    const world = await World.create({ ...rules({ ...LEGACY, ...STAT }), ...calls(2), 'stat.txt': '5' })
    await world.push()
    const pull = world.propose({ 'stat.txt': '8' }, { labels: ['ratchet-excuse:stat'] })
    world.merge(pull, 'squash')
    await world.push()
    note(world.dev, world.dev.commit(calls(1), 'Not pushed'), { name: 'stat', value: 7 })
    const { column, stderr } = await history(world.dev, ['--backfill', '2'], signedIn(world))
    expect(stderr).toBe('')
    expect(column('stat')).toEqual([5, 8, 7])
    expect(column('stat', 'from')).toEqual(['status', 'status', 'notes'])
    expect(column('stat', 'excuse')).toEqual([null, 'the reason is not stored', null])
    expect(column('legacy', 'from')).toEqual(['status', 'git', 'git'])
    expect(column('legacy', 'redefined')).toEqual([false, false, false])
  })

  test('reads a hundred commits a query, and stops where statuses have expired', async () => {
    const world = await World.create(rules(STAT))
    const { dev, hub } = world
    const commit = (at) => `commit refs/heads/main\ncommitter T <t@example.com> ${2e9 + at} +0000\ndata 0\n`
    const stream = Array.from({ length: 700 }, (_, at) => commit(at) + (at ? '' : `from ${dev.head}\n`))
    dev.write({ stream: stream.join('') }).git('-c', 'alias.load=!git fast-import --quiet <stream', 'load')
    world.publish()
    const shas = dev.git('rev-list', 'main').split('\n')
    for (const at of [0, 99, 100])
      hub.addStatus(shas[at], { context: 'ratchet/stat', description: `[r1 ${at}|||f|t]` })
    hub.addStatus(shas[1], { context: 'ratchet/stat', description: '[r1 555|||f|m]' })
    expect((await history(dev, [], signedIn(world))).column('stat')).toEqual([100, 99, 0])
    expect(hub.reads).toHaveLength(5)
    expect((await history(dev, ['--backfill', '9'], signedIn(world))).stderr).toContain('Only a tree ratchet')
    const recounted = await history(dev.write(rules(LEGACY)), ['--backfill', '250'])
    expect(recounted.column('legacy', 'commit')).toEqual(shas.slice(0, 250).reverse())
  })

  test('says that statuses could not be read, not that there are none', async () => {
    const world = await World.create(rules(STAT))
    expect((await world.dev.cli(['history'])).stderr).toContain('GITHUB_TOKEN')
    world.hub.fault = (_, send) => send(401, { message: 'Bad credentials' })
    const { code, stdout, stderr } = await world.dev.cli(['history'], signedIn(world))
    expect([code, stdout]).toEqual([2, 'No history of main could be read.\n'])
    expect(stderr).toMatch(/Values in statuses are missing.*401/)
  })

  test("fetches notes, and says so when only the clone's copy can be read", async () => {
    const origin = Repo.create(rules(STAT, { store: 'notes' }))
    note(origin, 'HEAD', { name: 'stat', value: 5, excuse: 'a new library' })
    const clone = new Repo()
    clone.git('clone', '-q', origin.dir, '.')
    expect((await history(clone)).column('stat', 'excuse')).toEqual(['a new library'])
    clone.git('remote', 'set-url', 'origin', `${origin.dir}/gone`)
    const { code, column, json } = await history(clone)
    expect([code, column('stat')]).toEqual([2, [5]])
    expect(json.errors).toEqual([expect.stringContaining("this clone's copy is shown")])
  })

  test('converts units, starts a new series where it cannot, and selects rows by their ratchet', async () => {
    const repo = Repo.create(rules({ ...STAT, rows: { file: 'r.csv', format: 'csv' } }))
    for (const [value, unit] of [
      [1500, 'B'],
      [2, 'kB'],
      [3, 's'],
    ])
      note(repo, repo.commit(), { name: 'stat', value, unit }, { name: 'rows/a', value })
    const shape = ({ json }) =>
      json.ratchets.map((one) => [one.name, one.unit, one.goal, one.first, one.change])
    expect(shape(await history(repo, ['STAT']))).toEqual([
      ['stat', 'kB', 'decrease', 1.5, 0.5],
      ['stat', 's', 'decrease', 3, null],
    ])
    expect(shape(await history(repo, ['rows']))).toEqual([['rows/a', '', 'decrease', 1500, -1497]])
  })

  test('goes on from what git-ratchet and commitstat stored, where there is no value of ours', async () => {
    const world = await World.create(rules({ ...STAT, rows: { file: 'r.csv', format: 'csv' } }))
    const { dev, hub } = world
    const shas = [dev.head, dev.commit(), dev.commit()]
    world.publish()
    for (const sha of [shas[0], shas[2]])
      dev.git('notes', '--ref=git-ratchet-1-master', 'add', '-m', 'stat,9,9\nerrors,4,4', sha)
    for (const sha of shas.slice(1))
      hub.addStatus(sha, { context: 'commitstat/stat', description: '7 - same as main' })
    note(dev, shas[2], { name: 'stat', value: 5, fingerprint: 'f' }, { name: 'rows/errors', value: 3 })
    const { column } = await history(dev, [], signedIn(world))
    expect(column('stat')).toEqual([9, 7, 5])
    expect(column('stat', 'from')).toEqual(['notes', 'commitstat', 'notes'])
    expect(column('stat', 'redefined')).toEqual([false, false, false])
    expect(column('rows/errors')).toEqual([4, 3])
  })

  test('with none, says how to get some', async () => {
    const { code, stderr } = await Repo.create(rules(LEGACY)).cli(['history'])
    expect([code, stderr]).toEqual([0, expect.stringMatching(/--backfill 100 --since 1y.*notes/)])
  })
})
