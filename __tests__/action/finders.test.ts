import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { places, scratch } from '../harness/process.js'
import { rules, source } from '../harness/repo.js'
import { lines } from '../harness/scan.js'
import { World } from '../harness/world.js'

const manifest = (dependencies) => `${JSON.stringify({ dependencies }, null, 2)}\n`
const IMAGE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 1, 2, 3])

async function reviewed(ratchet, before, after, options = {}) {
  const world = await World.create({ ...rules({ rule: ratchet }), ...before })
  return world.review(world.propose(after), options)
}

test.each([
  [
    'ast',
    { ast: 'old($A)' },
    { 'a.ts': lines('old(1)') },
    { 'a.ts': lines('// old(0)', 'old(1)', 'old(', '  2,', ')') },
    'a.ts:3',
  ],
  [
    'imports',
    { imports: 'six' },
    { 'a.py': lines('import six') },
    { 'a.py': lines('import sixty', 'import six', 'from six.moves import range') },
    'a.py:3',
  ],
  [
    'dependencies',
    { dependencies: ['moment', 'request'] },
    { 'package.json': manifest({ moment: '1' }) },
    { 'package.json': manifest({ moment: '2', other: '1', request: '2' }) },
    'package.json:5',
  ],
  [
    'require',
    { require: '^// SPDX', include: '*.ts' },
    { 'a.ts': lines('one') },
    { 'a.ts': lines('one', 'two'), 'b.ts': lines('three'), 'c.ts': lines('// SPDX') },
    'b.ts:null',
  ],
  ['files', { files: '*.js' }, { 'a.js': 'one' }, { 'a.js': 'two', 'b.js': '', 'c.ts': '' }, 'b.js:null'],
  [
    'each',
    { each: 'grep -n old "$FILE"' },
    { 'a.txt': lines('old one') },
    { 'a.txt': lines('above', 'old one', 'old two') },
    'a.txt:3',
  ],
  [
    'if-contains',
    { text: 'old', 'if-contains': '^use client' },
    { 'a.ts': lines('use client', 'old') },
    { 'b.ts': lines('old'), 'c.ts': lines('use client', 'old') },
    'c.ts:2',
  ],
  [
    'unless-contains',
    { text: 'old', 'unless-contains': '@generated' },
    { 'a.ts': lines('old') },
    { 'b.ts': lines('old', '// @generated'), 'c.ts': lines('old') },
    'c.ts:1',
  ],
  [
    'unless',
    { text: 'old', unless: 'safe' },
    { 'a.ts': lines('old') },
    { 'b.ts': lines('old // safe', 'old') },
    'b.ts:2',
  ],
  [
    'within',
    { text: 'old', unless: 'safe', within: 2 },
    { 'a.ts': lines('old') },
    { 'b.ts': lines('old', '', 'safe', '', 'old', 'old') },
    'b.ts:6',
  ],
  [
    'skip',
    { text: 'old', skip: ['comments', 'strings'] },
    { 'a.ts': lines('old') },
    { 'b.ts': lines('// old', '"old"', 'old') },
    'b.ts:3',
  ],
])(
  'with %s, a pull request fails on the one finding that it adds',
  async (_, ratchet, before, after, place) => {
    const { of, commands } = await reviewed(ratchet, before, after)
    expect(of.rule).toMatchObject({ outcome: 'fail', base: 1, value: 2, fixed: [] })
    expect(places(of.rule.new)).toEqual([place])
    expect(commands.filter(({ file }) => file)).toMatchObject([{ level: 'error', file: place.split(':')[0] }])
  },
)

test.each([{ files: '*.js' }, { require: 'SPDX', include: '*.js', exclude: 'vendor' }])(
  'under %j a renamed file is no new finding, and one renamed into the globs is',
  async (ratchet) => {
    const [a, b] = [source(20), source(20, [], 'w')]
    const outside = ratchet.files ? 'b.ts' : 'vendor/b.js'
    const world = await World.create({
      ...rules({ rule: { ...ratchet, strict: true } }),
      'a.js': a,
      [outside]: b,
    })
    const moved = await world.review(world.propose({ 'a.js': null, 'lib/c.js': `${a}more\n` }))
    expect(moved.of.rule).toMatchObject({ outcome: 'pass', value: 1, new: [], fixed: [] })
    const entered = await world.review(world.propose({ [outside]: null, 'b.js': b }))
    expect(entered.of.rule).toMatchObject({ outcome: 'fail', value: 2, new: [{ path: 'b.js' }] })
  },
)

test('under skip, required text in a comment does not satisfy require', async () => {
  const ratchet = { require: 'strict\\(\\)', skip: 'comments', include: '*.ts' }
  const { of } = await reviewed(ratchet, { 'a.ts': 'strict()' }, { 'a.ts': '// strict()' })
  expect(of.rule).toMatchObject({ outcome: 'fail', base: 0, value: 1 })
})

test('a forbidden file fails though it is binary', async () => {
  const { of } = await reviewed({ files: '*.png', max: 0 }, {}, { 'logo.png': IMAGE })
  expect(of.rule).toMatchObject({ outcome: 'fail', value: 1, new: [{ path: 'logo.png' }] })
})

test('a required file may be edited but not deleted, though it is binary', async () => {
  const world = await World.create({
    ...rules({ rule: { files: 'logo.png', goal: 'none', min: 1 } }),
    'logo.png': IMAGE,
  })
  const edited = await world.review(world.propose({ 'logo.png': Buffer.concat([IMAGE, IMAGE]) }))
  expect(edited.of.rule).toMatchObject({ outcome: 'pass', value: 1 })
  const deleted = await world.review(world.propose({ 'logo.png': null }))
  expect(deleted.of.rule).toMatchObject({ outcome: 'fail', value: 0 })
})

test('each measures the commit, whatever an earlier step wrote over it', async () => {
  const { of } = await reviewed(
    { each: 'grep -n old "$FILE"' },
    { 'a.txt': 'fine\n', 'b.txt': 'old\n' },
    { 'a.txt': 'old too\n' },
    { earlier: { 'a.txt': 'fine\n', 'b.txt': 'fine\n' } },
  )
  expect(of.rule).toMatchObject({ outcome: 'fail', base: 1, value: 2 })
})

test.each([
  ['changes', { rule: { each: 'grep -n old "$FILE"' } }],
  ['removes', { other: { text: 'old' } }],
])("a pull request that %s an each command never runs the base's", async (_, ratchets) => {
  const trace = join(scratch(), 'ran').replaceAll('\\', '/')
  const { of } = await reviewed(
    { each: `touch "${trace}"` },
    { 'a.txt': 'a' },
    { ...rules(ratchets), 'a.txt': 'b' },
  )
  expect(existsSync(trace)).toBe(false)
  expect(of.rule.outcome).toBe('fail')
})
