// Most tests run in a warm process. These hold it to what a new one does.
import { expect, test } from 'vitest'
import { LEGACY, Repo, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const RULES = rules({ ...LEGACY, logs: { ast: 'console.log($$$ARGS)' } })
const WORSE = { 'a.ts': 'legacy("é")\nconsole.log(1)\n' }

test.each([['--version'], ['check'], ['list'], ['validate'], ['chekc']])(
  '"ratchet %s" gives the same in a warm process and in a new one',
  async (command) => {
    const repo = Repo.create(RULES).write(WORSE)
    expect(await repo.cli([command])).toEqual(await repo.cli([command], { fresh: true }))
  },
)

test('the action gives the same in a warm process and in a new one', async () => {
  const world = await World.create(RULES)
  await world.push('main', { fresh: true })
  const event = world.reviewEvent(world.propose(WORSE))
  const { code, log, summary, json } = await world.run(event, { fresh: true })
  expect(code).toBe(1)
  expect(await world.run(event)).toMatchObject({ code, log, summary, json })
})

test('a run sees neither the variables nor the exit code of the one before', async () => {
  const repo = Repo.create(rules({ it: { run: 'echo "${LEFT:-0}"', goal: 'none', max: 0 } }))
  expect(await repo.check(['--all'], { env: { LEFT: '1' } })).toMatchObject({
    code: 1,
    of: { it: { value: 1 } },
  })
  expect(await repo.check(['--all'])).toMatchObject({ code: 0, of: { it: { value: 0 } } })
})
