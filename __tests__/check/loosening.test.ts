import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { LEGACY, rules, source } from '../harness/repo.js'
import { World } from '../harness/world.js'

const LOOSENED = {
  outcome: 'fail',
  reasons: [{ kind: 'loosening', text: expect.stringMatching(/^Loosening/) }],
}
const legacy = (keys, settings?) => rules({ legacy: { text: 'legacy(', ...keys } }, settings)

describe('a tree ratchet', () => {
  const start = (config = legacy()) => World.create({ ...config, 'src/a.txt': source(5, [1]) })
  const edits = [
    ['excludes the file', legacy({ exclude: 'src/b.txt' })],
    ['excludes it for all', legacy({}, { exclude: 'src/b.txt' })],
    ['narrows the pattern', legacy({ text: 'legacy(v' })],
    ['makes it a warning', legacy({ severity: 'warning' })],
    ['drops its goal', legacy({ goal: 'none' })],
    ['deletes it', rules({ other: { text: 'zzz' } })],
    ['deletes the configuration', { 'ratchet.yml': null }],
    [
      'moves the configuration and deletes it',
      { 'ratchet.yml': null, '.github/ratchet.yml': 'ratchets: {}' },
    ],
  ]

  test.each(edits)('fails a change that adds a match and %s, until excused', async (_, edit) => {
    const world = await start()
    const pull = world.propose({ ...edit, 'src/b.txt': '\nlegacy(1)' })
    const run = await world.review(pull)
    expect([run.of.legacy, places(run.marks)]).toMatchObject([LOOSENED, ['src/b.txt:2']])
    pull.labels.push('ratchet-excuse:legacy')
    expect((await world.review(pull)).of.legacy.outcome).toBe('excused')
  })

  test.each(edits)('passes a change that adds nothing and %s, and lists the edit', async (_, edit) => {
    const world = await start()
    const run = await world.review(world.propose(edit))
    expect([run.outcome, [...run.json.rules.changed, ...run.json.rules.removed]]).toEqual([
      'pass',
      ['legacy'],
    ])
    expect(run.summary).toMatch(/This change (?:changes|removes) `legacy`/)
  })

  test('fails a change that raises "max" or drops "strict" to let itself in', async () => {
    const capped = await start(legacy({ goal: 'none', max: 1 }))
    expect(
      (await capped.review(capped.propose({ ...legacy({ goal: 'none', max: 2 }), 'b.txt': 'legacy()' }))).of
        .legacy,
    ).toMatchObject(LOOSENED)
    const strict = await start(legacy({ strict: true }))
    expect(
      (await strict.review(strict.propose({ ...legacy(), 'src/a.txt': source(5, [5]) }))).of.legacy,
    ).toMatchObject(LOOSENED)
  })

  test('fails a rename that leaves its "include" with no file', async () => {
    const world = await start(legacy({ include: 'src' }))
    expect(
      (await world.review(world.propose({ src: null, 'lib/a.txt': source(5, [1]) }))).of.legacy,
    ).toMatchObject(LOOSENED)
    expect((await world.review(world.propose({ src: null }))).outcome).toBe('pass')
  })

  test('starts green when it is new, widened or the first in the repository', async () => {
    const world = await World.create({ 'src/a.txt': source(5, [1]) })
    const install = world.propose(legacy({ max: 0 }))
    expect(await world.review(install)).toMatchObject({
      outcome: 'pass',
      json: { rules: { added: ['legacy'] } },
    })
    world.merge(install)
    expect(
      (await world.review(world.propose(rules({ legacy: { pattern: 'legacy|modern' } })))).of.legacy,
    ).toMatchObject({ outcome: 'pass', base: 5 })
  })

  test('is still checked under "only" when it is removed', async () => {
    const world = await start(rules({ ...LEGACY, other: { text: 'zzz' } }))
    const pull = world.propose({ ...rules({ other: { text: 'zzz' } }), 'b.txt': 'legacy()' })
    for (const only of ['other', 'legacy'])
      expect((await world.review(pull, { inputs: { only } })).of.legacy).toMatchObject(LOOSENED)
  })

  test.each([
    ['deletes it', { 'pkg/ratchet.yml': null, 'ratchet.yml': 'ratchets: {}' }, 'pkg/ratchet.yml'],
    ['renames it', { 'pkg/ratchet.yml': null, 'pkg/ratchet.yaml': 'ratchets: {}' }, 'pkg/ratchet.yml'],
    ['shadows it', { 'pkg/ratchet.yml': 'ratchets: {}' }, 'ratchet.yml'],
  ])('under "working-directory", fails a change that adds a match and %s', async (_, edit, path) => {
    const world = await start({ [path]: legacy()['ratchet.yml'], 'pkg/keep': '' })
    const run = await world.review(world.propose({ ...edit, 'pkg/b.txt': 'legacy()' }), {
      inputs: { 'working-directory': 'pkg' },
    })
    expect(run.of.legacy).toMatchObject(LOOSENED)
  })

  test('is still guarded when the configuration extends a file that is not in git', async () => {
    const settings = { extends: 'node_modules/shared.yml' }
    const world = await start(legacy({}, settings))
    const earlier = { 'node_modules/shared.yml': 'ratchets: {}' }
    expect(
      (await world.review(world.propose({ ...rules({}, settings), 'b.txt': 'legacy()' }), { earlier })).of
        .legacy,
    ).toMatchObject(LOOSENED)
  })

  test('may be renamed together with its allowances', async () => {
    const named = (name) => ({
      ...rules({ [name]: { text: 'legacy(' } }),
      'b.ts': `legacy() // ratchet-allow: ${name} -- why`,
    })
    const world = await start(named('legacy'))
    expect((await world.review(world.propose(named('old')))).outcome).toBe('pass')
    const guilty = world.propose({ ...named('old'), 'c.ts': 'legacy(1)' })
    for (const only of ['', 'legacy'])
      expect((await world.review(guilty, { inputs: { only } })).outcome).toBe('fail')
  })

  test('has one result and one status when it becomes a build ratchet', async () => {
    const world = await start()
    const run = await world.review(
      world.propose({ ...rules({ legacy: { size: 'src' } }), 'b.txt': 'legacy()' }),
    )
    expect([run.json.ratchets, world.hub.states(world.dev.head)['ratchet/legacy']]).toMatchObject([
      [LOOSENED],
      'failure',
    ])
  })

  test('does not block the repair of a broken configuration', async () => {
    const world = await start({ 'ratchet.yml': 'ratchets: [' })
    expect(await world.review(world.propose(legacy()))).toMatchObject({
      outcome: 'pass',
      json: { warnings: [expect.stringContaining('broken')] },
    })
  })
})

describe('a build ratchet', () => {
  const size = (keys, settings?) => rules({ size: { size: 'out', ...keys } }, settings)
  const start = async (config = size()) => {
    const world = await World.create({ ...config, 'out/a.js': '12345' })
    await world.push()
    return world
  }

  test.each([
    ['removing it', rules(LEGACY)],
    ['renaming it', rules({ bytes: { size: 'out' } })],
    ['changing the context', size({}, { context: 'fresh' })],
    ['changing the store', size({}, { store: 'notes' })],
    ['growing under a new tolerance', { ...size({ tolerance: 100 }), 'out/b.js': '1' }],
    ['growing with the goal turned round', { ...size({ goal: 'increase' }), 'out/b.js': '1' }],
    ['growing outside a narrowed glob', { ...size({ size: 'out/a.js' }), 'out/b.js': '1' }],
  ])('needs an excuse for %s', async (_, files) => {
    const world = await start()
    const pull = world.propose(files)
    expect((await world.review(pull)).of.size).toMatchObject(LOOSENED)
    pull.body = 'Ratchet-Excuse: size: agreed'
    expect((await world.review(pull)).outcome).toBe('pass')
  })

  test('may be removed freely when it has no goal, and may follow its report to a new path', async () => {
    const watched = await start(size({ goal: 'none' }))
    expect((await watched.review(watched.propose(rules(LEGACY)))).outcome).toBe('pass')
    const moved = await start()
    expect(
      (await moved.review(moved.propose({ ...size({ size: 'build' }), out: null, 'build/a.js': '12345' })))
        .outcome,
    ).toBe('pass')
  })

  test('cannot lose its base by dropping the target from "trunks"', async () => {
    const world = await start(size({}, { trunks: 'release' }))
    world.dev.on('release').commit()
    const pull = world.propose({ ...size(), 'out/b.js': '1' }, { target: 'release' })
    expect((await world.review(pull)).of.size).toMatchObject({ outcome: 'fail', base: 5 })
  })

  test('starts a new series when it is widened, unless it got worse by the old definition', async () => {
    const world = await start({ ...size({ size: 'out/*.js' }), 'out/a.css': '123' })
    expect((await world.review(world.propose(size()))).of.size).toMatchObject({
      outcome: 'pass',
      value: 8,
      base: null,
    })
    expect((await world.review(world.propose({ ...size(), 'out/b.js': '1' }))).outcome).toBe('fail')
  })

  test('needs an excuse for removing a limit that cannot be measured any more', async () => {
    const world = await start(rules({ size: { run: 'echo 1', goal: 'none', max: 5 } }))
    expect((await world.review(world.propose(rules(LEGACY)))).of.size).toMatchObject(LOOSENED)
  })

  test('cannot hide a rise behind a new filter on the same command', async () => {
    const lint = (keys) => rules({ lint: { run: 'cat lint.txt', format: 'gnu', ...keys } })
    const old = 'a.c:1:1: warning: old [-Wold]\n'
    const world = await start({ ...lint(), 'lint.txt': old, 'a.c': '' })
    const pull = world.propose({
      ...lint({ rules: '*old' }),
      'lint.txt': `${old}a.c:2:1: warning: new [-Wnew]\n`,
    })
    expect((await world.review(pull)).of.lint).toMatchObject(LOOSENED)
  })

  test("never runs the base's command, and points out that it was edited", async () => {
    const command = (run) => rules({ size: { run, goal: 'decrease' } })
    const world = await start(command('touch ran; echo 5'))
    const { size: result } = (await world.review(world.propose(command('echo 5')))).of
    expect(existsSync(join(world.workspace.dir, 'ran'))).toBe(false)
    expect(result).toMatchObject({
      outcome: 'pass',
      warnings: [expect.stringContaining('edits how it is measured')],
    })
  })
})
