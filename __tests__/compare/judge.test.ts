import { expect, test } from 'vitest'
import { loosened } from '../../src/compare/loosening.js'
import { outcomeOf } from '../../src/model/outcome.js'
import { loosening, reasonsOf } from '../../src/model/result.js'
import { judge } from '../harness/judge.js'
import { source } from '../harness/repo.js'
import { judgeReports, lcov } from '../harness/reports.js'

const before = { 'a.ts': source(6, [1, 2], 'a'), 'b.ts': source(6, [1], 'b') }
const traded = { 'a.ts': source(6, [1], 'a'), 'b.ts': source(6, [1, 5], 'b') }
const grown = { 'b.ts': traded['b.ts'] }

test.each([
  ['decrease', traded, ['In b.ts: 1 new, 0 fixed.']],
  ['none', grown, ['In b.ts: 1 new, 0 fixed.']],
  ['increase', traded, ['In a.ts: 0 added, 1 lost.']],
  ['increase', grown, []],
])('a group of findings is held to the goal: %s (%#)', async (goal, edits, texts) => {
  const { reasons } = await judge({ text: 'legacy(', per: 'file', goal }, before, edits)
  expect(reasons.map(({ text }) => text)).toEqual(texts)
})

test('a file that leaves the report at the same percentage does not hide a fall', async () => {
  const reports = [lcov({ 'a.ts': '1100', 'b.ts': '1100' }), lcov({ 'a.ts': '1000' })]
  expect(await judgeReports({ format: 'lcov' }, reports, { files: before })).toMatchObject({
    outcome: 'fail',
    base: 50,
  })
})

test("the base's objection waives the head's mere warning, and erases nothing", async () => {
  const warned = await judge({ text: 'legacy(', severity: 'warning' }, before, grown)
  const trial = await judge({ pattern: 'legacy|b5 =' }, before, grown)
  const facts = loosened(warned, loosening('edits the ratchet.'), trial)
  expect([outcomeOf(warned), outcomeOf(facts)]).toEqual(['warning', 'fail'])
  expect(facts.breaches).toMatchObject([{ kind: 'worse', waived: expect.any(String) }, { kind: 'loosening' }])
  expect(reasonsOf(facts)).toMatchObject([{ kind: 'loosening' }])
  expect([facts.new, facts.onlyShown]).toEqual([warned.new, trial.new])
})

test('binary noise between the base and its best adds no digits', async () => {
  const reports = [lcov({ 'a.ts': '110' }), lcov({ 'a.ts': '100' })]
  const { why } = await judgeReports({ format: 'lcov' }, reports, {
    files: before,
    stored: { best: 200 / 3 },
  })
  expect(why).toContain('from 66.67% to 33.33%')
})
