import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { partOf } from '../../src/model/amount.js'
import { describe, readTag } from '../../src/repo/store/description.js'
import { readNote, writeNote } from '../../src/repo/store/note.js'
import { built, project, RELEASED } from '../harness/built-project.js'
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
