import { expect, test } from 'vitest'
import { built, GROWN, project, WORSE } from '../harness/built-project.js'
import { spans } from '../harness/reports.js'
import { World } from '../harness/world.js'

test('the action points at the lines and parts, in every place where it speaks', async () => {
  const world = await World.create(project())
  world.hub.permissions['pull-requests'] = 'write'
  await world.push('main', { earlier: built() })
  const run = await world.review(world.propose(GROWN), { earlier: WORSE, inputs: { comment: true } })

  const uncovered = [{ path: 'src/a.ts', line: 6, endLine: 7 }]
  expect(run.of).toMatchObject({
    coverage: { outcome: 'fail', base: 70, new: uncovered, parts: [{ name: 'src/a.ts', base: 75 }] },
    'new-code': { outcome: 'fail', base: null, goal: 'none', new: uncovered },
    bundle: { value: 63_600, parts: [{ name: 'out/dist/app-[hash].js', value: 63_600, base: 60_000 }] },
    complexity: { value: 29, new: [{ line: 1, size: 15, baseSize: 12 }] },
    long: { value: 7, base: 4, new: [{ path: 'src/a.ts', size: 7, baseSize: 4 }] },
  })
  for (const text of [run.summary, world.hub.comments[0].body]) {
    expect(text).toContain('**2 of 3 changed lines are not covered:**')
    expect(text).toContain('/src/a.ts#L6-L7)')
    expect(text).toContain('| **60 kB** | **63.6 kB** | **+3.6 kB** |')
    expect(text).toContain('**grew from 4 to 7 lines; the limit is 3**')
    expect(text).toContain('| 33.33% of 3 changed lines |')
  }
  const annotation = (name) => run.commands.find(({ title }) => title === name)
  expect(spans([annotation('new-code')])).toEqual(['src/a.ts:6-7'])
  expect(annotation('bundle').message).toContain('app-[hash].js (60 kB to 63.6 kB)')
  expect(annotation('complexity').message).toContain('It grew from 12 to 15.')
  expect(run.log).toContain('src/a.ts grew from 4 to 7 lines; the limit is 3')
  expect(run.log).toContain('61.54% (down 8.46 points from 70% on main)')
  expect(run.log).toMatch(/app-\[hash\].js +60 kB +63.6 kB +\+3.6 kB/)
})
