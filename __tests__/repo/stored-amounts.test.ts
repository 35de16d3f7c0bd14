import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { partOf } from '../../src/model/amount.js'
import { describe, readTag } from '../../src/repo/store/description.js'
import { readNote, writeNote } from '../../src/repo/store/note.js'
import { built, fullProject, fullyBuilt, project, RELEASED } from '../harness/built-project.js'
import { history } from '../harness/history.js'
import { source } from '../harness/repo.js'
import { World } from '../harness/world.js'

/** What the bundle of commit c20a59c stored for `project(RELEASED)` and `built()`. */
const released = (name) =>
  readFileSync(new URL(`../harness/stored/c20a59c/amounts/${name}`, import.meta.url), 'utf8')

test.each([
  ['statuses.json', 'status'],
  ['note.jsonl', 'notes'],
])("the first release's %s still serves as the base", async (name, baseFrom) => {
  const world = await World.create(project(RELEASED))
  const sha = world.tip('main')
  world.publish()
  if (baseFrom === 'notes') world.origin.git('notes', '--ref=ratchet', 'add', '-m', released(name), sha)
  else world.hub.statuses.push(...JSON.parse(released(name)).map((status) => ({ ...status, sha })))
  const { of } = await world.review(world.propose({ 'src/a.ts': source(2) }), {
    earlier: built({ marks: '10', bytes: 60_001, complexity: 13 }),
  })
  // With no sums to go by, even a deletion is a fall. No note says that a definition changed.
  expect(of).toMatchObject({
    coverage: { outcome: 'fail', base: 70, baseFrom, notes: [] },
    bundle: { outcome: 'fail', base: 60_000, baseFrom, notes: [] },
    lint: { outcome: 'pass', base: 2, baseFrom, notes: [], likely: baseFrom === 'status' },
  })
})

/** What the bundle of commit 91c5011 stored for `fullProject()` and `fullyBuilt()`. */
const second = (name) => readFileSync(new URL(`../harness/stored/91c5011/${name}`, import.meta.url), 'utf8')

async function storedBySecondRelease(name) {
  const world = await World.create(fullProject())
  const sha = world.tip('main')
  world.publish()
  if (name === 'note.jsonl') world.origin.git('notes', '--ref=ratchet', 'add', '-m', second(name), sha)
  else world.hub.statuses.push(...JSON.parse(second(name)).map((status) => ({ ...status, sha })))
  return world
}

test("the second release's note opens whole: its sums, parts, sizes and findings", async () => {
  const world = await storedBySecondRelease('note.jsonl')
  const { of } = await world.review(world.propose({ 'src/a.ts': source(2) }), {
    earlier: fullyBuilt({ marks: '10', bytes: 60_001, hash: '77e01d2c', complexity: 13 }),
  })
  expect(of).toMatchObject({
    coverage: { base: 70, baseFrom: 'notes', parts: [{ name: 'src/a.ts', base: 75, value: 50 }] },
    bundle: { outcome: 'fail', parts: [{ name: 'out/dist/app-[hash].js', base: 60_000, value: 60_001 }] },
    complexity: { outcome: 'fail', base: 26, new: [{ path: 'src/a.ts', baseSize: 12, size: 13 }], fixed: [] },
    log: { outcome: 'pass', base: 1, new: [], fixed: [], likely: false, notes: [], warnings: [] },
    'times/parse': { outcome: 'pass', base: 12, unit: 'ms', notes: [] },
  })
  expect(writeNote(readNote('sha', second('note.jsonl')))).toBe(second('note.jsonl'))
})

test("the second release's statuses serve as the base, with their sums and packed totals", async () => {
  const world = await storedBySecondRelease('statuses.json')
  const { of } = await world.review(world.propose({ 'src/a.ts': source(2) }), {
    earlier: fullyBuilt({ marks: '10' }),
  })
  expect(of).toMatchObject({
    coverage: {
      outcome: 'pass',
      base: 70,
      value: 62.5,
      notes: [expect.stringContaining('tested code is deleted')],
    },
    log: { outcome: 'pass', base: 1, baseFrom: 'status', notes: [] },
    'times/parse': { base: 12, baseFrom: 'status' },
    'go/lint-suppression': { base: 1, baseFrom: 'status' },
  })
})

test("the second release's values show in the history", async () => {
  const { column } = await history((await storedBySecondRelease('note.jsonl')).dev)
  expect(['coverage', 'log', 'times/parse'].map((name) => column(name))).toEqual([[70], [1], [12]])
})

test('a status keeps its sums however long its words are, and words cannot forge them', () => {
  const tag = { value: 100 / 3, best: 200 / 3, unit: '%', fingerprint: '3f9a0c1b2d', origin: 'trunk' }
  const summed = { ...tag, ratio: { weight: 1_000_000, whole: 3_000_000 } }
  const description = describe('word '.repeat(50), summed)
  expect([description.length <= 140, readTag(description)]).toEqual([true, summed])
  expect(readTag(describe('on [r1+ 1/2]', tag))).toEqual(tag)
})

const stored = (name, parts) => ({ name, value: 1, best: 1, unit: '', kind: 'files', amounts: parts })

test('a note for 10,000 sources and 10,000 built files stays under a megabyte', () => {
  const hash = (n) => createHash('sha256').update(String(n)).digest('base64url')
  const parts = (make) =>
    Array.from({ length: 10_000 }, (_, n) => make(n))
      .map((part) => partOf(part.path, part))
      .sort((a, b) => (a.path < b.path ? -1 : 1))
  const sources = parts((n) => ({
    path: `packages/team-${n % 40}/src/components/feature-${n % 900}/${hash(n).slice(0, 14)}.component.tsx`,
    weight: n % 300,
    whole: 300,
  }))
  const chunks = parts((n) => ({ path: `dist/assets/chunk-${hash(n).slice(0, 8)}.js`, weight: n * 97 }))
  const values = [stored('lines', sources), stored('branches', sources), stored('bundle', chunks)]
  const note = writeNote(values)
  expect(Buffer.byteLength(note)).toBeLessThan(1e6)
  expect(JSON.stringify(readNote('sha', note).map(({ amounts }) => amounts))).toBe(
    JSON.stringify([sources, sources, chunks]),
  )
})

test.each([
  ['lost', () => []],
  ['cut', (line) => line.slice(0, 5)],
])('with a line %s, a note has its value and no parts', (_, damage) => {
  const parts = ['a/😀', 'a/😁', 'b'].map((path) => partOf(path, { weight: 1 }))
  const lines = Buffer.from(writeNote([stored('it', parts)]))
    .toString()
    .split('\n')
  expect(readNote('sha', lines.join('\n'))[0].amounts).toEqual(parts)
  const damaged = lines.flatMap((line, at) => (at === 1 ? damage(line) : line))
  expect(readNote('sha', damaged.join('\n'))).toMatchObject([{ value: 1, kind: 'total', amounts: [] }])
})
