import { describe, expect, test } from 'vitest'
import { LEGACY, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const EXCUSED = { labels: ['ratchet-excuse:legacy'] }

async function start(ratchets) {
  const world = await World.create({ ...rules(ratchets), 'a.ts': 'legacy(1)\n' })
  world.publish()
  return { world, gitea: { env: { GITHUB_API_URL: `${world.hub.url}/api/v1` } } }
}

describe('on Gitea', () => {
  test("a base's newest value is read, however many statuses it has", async () => {
    const { world, gitea } = await start({ size: { run: 'cat value', goal: 'decrease' } })
    const event = world.pushEvent()
    const measuring = (value) => ({ ...gitea, earlier: { value } })
    await world.run(event, measuring('9'))
    for (let n = 0; n < 40; n++) world.hub.addStatus(event.sha, { context: `other/${n}` })
    await world.run(event, measuring('5'))
    // There is no test merge: the head is checked out.
    const pull = world.propose({ 'x.md': '' })
    const run = await world.run({ ...world.reviewEvent(pull), sha: world.tip(pull.branch) }, measuring('6'))
    expect(run.of.size).toMatchObject({ outcome: 'fail', base: 5, baseFrom: 'status', warnings: [] })
  })

  test('a base with no value of its own is a missing base, and no error', async () => {
    const { world, gitea } = await start({ size: { size: '*.ts' } })
    expect((await world.land({ 'x.md': '' }, 'Docs', gitea)).of.size).toMatchObject({
      outcome: 'pass',
      warnings: [expect.stringContaining('no base value')],
    })
  })

  test("a branch is excused by its own pull request, not by another's or a fork's of the same name", async () => {
    const { world, gitea } = await start(LEGACY)
    world.propose({ 'x.md': '' }, EXCUSED)
    const pull = world.propose({ 'b.ts': 'legacy(2)\n' })
    world.hub.pulls.push({ ...pull, ...EXCUSED, number: 3, fork: true })
    expect((await world.push(pull.branch, gitea)).of.legacy).toMatchObject({ outcome: 'fail', warnings: [] })
    Object.assign(pull, EXCUSED)
    expect((await world.push(pull.branch, gitea)).of.legacy.outcome).toBe('excused')
    pull.mergedAs = world.merge(pull, 'squash')
    expect((await world.push('main', gitea)).of.legacy.outcome).toBe('excused')
  })

  test('a refusal names the forge', async () => {
    const { world, gitea } = await start({ size: { size: '*.ts' } })
    const { of } = await world.push('main', { ...gitea, inputs: { token: 'an-expired-token' } })
    expect(of.size.error).toContain('Gitea or Forgejo does not accept the token')
  })
})
