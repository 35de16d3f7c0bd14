import { expect, test } from 'vitest'
import { packTotals, unpackTotals } from '../../src/repo/store/packed-totals.js'
import { World } from '../harness/world.js'

const packed = (values) => packTotals(values.map((value, at) => ({ fingerprint: `f${at}`, value })))
const names = (count) => Array.from({ length: count }, (_, at) => `f${at}`)

test('totals come back as they were packed, and one that was not measured is not 0', () => {
  const values = [0, 30, 31, null, 1022, 1023, 123456789]
  expect(packed(values)).toMatch(/^ \[r1t \w{10} BfgBA\/fggB\S+\]$/)
  const read = unpackTotals(`Words${packed(values)}`, names(7))
  expect(names(7).map((name) => read.get(name) ?? null)).toEqual(values)
  expect(unpackTotals(packed(values), names(6))).toBe(null)
})

test('totals that do not fit are left out whole', () => {
  const text = packed(Array(80).fill(5000))
  expect(text.length).toBeLessThanOrEqual(120)
  expect([...unpackTotals(text, names(80)).values()]).toEqual(Array(34).fill(5000))
})

test("a pull request has the presets' totals from the one overall status", async () => {
  const world = await World.create({ 'ratchet.yml': 'extends: typescript\n', 'a.ts': 'let a: any, b: any\n' })
  await world.push()
  const { of } = await world.review(world.propose({ 'b.ts': 'let c: any\n' }))
  expect(of['typescript/any']).toMatchObject({ outcome: 'fail', base: 2, value: 3, baseFrom: 'status' })
  expect(new Set(Object.values(of).map(({ baseFrom }) => baseFrom))).toEqual(new Set(['status']))

  const edited = 'extends: typescript\nratchets:\n  typescript/any: { exclude: a.ts }\n'
  const other = await world.review(world.propose({ 'ratchet.yml': edited }))
  expect(other.of['typescript/any']).toMatchObject({ base: 0, value: 0, baseFrom: 'git' })
})
