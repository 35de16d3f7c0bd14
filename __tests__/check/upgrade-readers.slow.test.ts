import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { source } from '../harness/repo.js'
import { logs, project, REREAD, SOURCES } from '../harness/reread-project.js'
import { World } from '../harness/world.js'

describe.each(['c20a59c', '91c5011'])('what %s stored for reports that now count otherwise', (release) => {
  const stored = (name) =>
    readFileSync(new URL(`../harness/stored/${release}/reread/${name}`, import.meta.url), 'utf8')

  test.each(['statuses', 'notes'])(
    'in %s passes the same reports, and fails one more finding',
    async (store) => {
      const world = await World.create(project(store, release))
      const sha = world.tip('main')
      world.publish()
      if (store === 'notes')
        world.origin.git('notes', '--ref=ratchet', 'add', '-m', stored('note.jsonl'), sha)
      else
        world.hub.statuses.push(...JSON.parse(stored('statuses.json')).map((status) => ({ ...status, sha })))
      const pull = world.propose(Object.fromEntries(SOURCES.map((path) => [path, source(7)])))

      const same = (await world.review(pull, { earlier: logs() })).of
      const worse = (await world.review(pull, { earlier: logs(true) })).of
      for (const [name, [, value]] of Object.entries(REREAD)) {
        expect
          .soft(same[name], name)
          .toMatchObject({ outcome: 'pass', base: value, value, new: [], fixed: [] })
        expect.soft(worse[name], name).toMatchObject({
          outcome: 'fail',
          value: value + 1,
          new: expect.arrayContaining([expect.objectContaining({ line: 7 })]),
        })
      }
    },
  )
})
