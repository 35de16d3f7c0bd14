import { utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { built, COVERAGE, GROWN, NEW_CODE, project, WORSE } from '../harness/built-project.js'
import { Repo, rules, source } from '../harness/repo.js'
import { lcov, spans } from '../harness/reports.js'
import { World } from '../harness/world.js'

test('changed lines need nothing stored: a fork adopts them, while main shifts the file', async () => {
  const world = await World.create({ 'src/a.ts': source(4) })
  world.hub.permissions = { contents: 'read' }
  const pull = world.propose({ ...GROWN, ...rules({ 'new-code': NEW_CODE }) })
  world.dev.on('main').commit({ 'src/a.ts': source(3, [], 'top') + source(4) })
  const run = await world.review(pull, { earlier: { 'out/lcov.info': lcov({ 'src/a.ts': '0001110100' }) } })
  expect([run.outcome, run.of['new-code'].value]).toEqual(['fail', expect.closeTo(33.33)])
  expect([spans(run.marks), spans(run.of['new-code'].new)]).toEqual([['src/a.ts:6-7'], ['src/a.ts:6-7']])
})

test('on a laptop, uncommitted lines count, main may be ahead, and an old report is noticed', async () => {
  const repo = Repo.create(project({ 'new-code': NEW_CODE }, {})).on('topic')
  repo.on('main').commit({ 'src/a.ts': source(2) })
  repo.on('topic').write({ ...GROWN, ...WORSE })
  utimesSync(join(repo.dir, 'out/lcov.info'), 0, 0)
  const { warnings, new: uncovered } = (await repo.check(['--all'])).of['new-code']
  expect(spans(uncovered)).toEqual(['src/a.ts:6-7'])
  expect(warnings).toEqual([expect.stringContaining('src/a.ts was saved after out/lcov.info')])
})

test('a status is enough to tell deleted code from a file that left the report', async () => {
  const world = await World.create({
    ...project({ coverage: COVERAGE }, {}),
    'src/b.test.ts': source(3, [], 't'),
  })
  await world.push('main', { earlier: built() })
  expect(world.hub.statuses.at(-1).description).toMatch(/ \[r1\+ 7\/10\] \[r1 70\|/)
  const deleted = await world.review(world.propose({ 'src/a.ts': source(2) }), {
    earlier: built({ marks: '10' }),
  })
  expect(deleted.of.coverage).toMatchObject({ outcome: 'pass', value: 62.5, warnings: [] })
  const untested = await world.review(world.propose({ 'src/b.test.ts': null }), {
    earlier: { 'out/lcov.info': lcov({ 'src/a.ts': '1110' }) },
  })
  expect(untested.of.coverage.warnings).toEqual([expect.stringContaining('measures 6 fewer')])
})

test('bad input stores nothing', async () => {
  const world = await World.create(
    project({
      shards: { ...COVERAGE, file: 'out/*.info', 'min-files': 2 },
      chunks: { size: 'out/dist', 'min-files': 2 },
      slice: { ...COVERAGE, include: 'lib' },
      stale: NEW_CODE,
      fine: { ...COVERAGE, 'min-files': 1 },
    }),
  )
  world.publish()
  const { of } = await world.land({ 'src/a.ts': source(2, [2]) }, 'Shorten', { earlier: built() })
  expect(of.shards.error).toMatch(/^out\/\*.info: 1 file where "min-files" asks for 2/)
  expect(of.chunks.error).toMatch(/^out\/dist: 1 file where/)
  expect(of.slice.error).toMatch(/^out\/lcov.info: .*select none/)
  expect(of.stale.error).toMatch(/^out\/lcov.info: .*another commit/)
  const tagged = world.hub.statuses.filter(({ description }) => description.includes('[r1'))
  expect(tagged.map(({ context }) => context)).toEqual(['ratchet/fine'])
  const [header] = world.origin.git('notes', '--ref=ratchet', 'show', 'main').split('\n')
  expect(JSON.parse(header).values.map(({ name }) => name)).toEqual(['fine'])
})
