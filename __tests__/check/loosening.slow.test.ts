import { expect, test } from 'vitest'
import { BOTH, built, COVERAGE, GROWN, NEW_CODE, project, RATCHETS, WORSE } from '../harness/built-project.js'
import { note } from '../harness/history.js'
import { Repo, rules } from '../harness/repo.js'

test('no new key can be loosened to let a change through', async () => {
  const { long, complexity, bundle } = RATCHETS
  // Each has its keys at the base, and the edit that would let the change pass.
  const cases = {
    'min-lines': [long, { 'min-lines': 100 }],
    count: [long, { count: 'matches' }],
    'size-from': [complexity, { 'size-from': undefined }],
    'exclude findings': [complexity, { exclude: 'a.ts' }],
    min: [NEW_CODE, { min: '10%' }],
    'few lines': [NEW_CODE, { 'min-lines': 50 }],
    'exclude lines': [NEW_CODE, { exclude: 'a.ts' }],
    include: [COVERAGE, { include: 'b.ts' }],
    per: [{ ...COVERAGE, tolerance: 10, per: 'file' }, { per: undefined }],
    'exclude files': [{ ...bundle, size: 'out' }, { exclude: '*.js' }],
    removed: [NEW_CODE, null],
  }
  const config = (edited) =>
    Object.fromEntries(
      Object.entries(cases)
        .filter(([, [, edit]]) => edit || !edited)
        .map(([name, [keys, edit]]) => [name, { ...keys, ...(edited && edit) }]),
    )
  const repo = Repo.create(project(config(false))).write(built())
  repo.addOrigin(Repo.create(undefined, '--bare').dir)
  repo.git('push', '-q', 'origin', 'main')
  await repo.cli(['check', '--record'])
  repo.on('topic').write({ ...rules(config(true), BOTH), out: null })
  const kinds = async (files) => {
    const { of } = await repo.write(files).check(['--all'])
    return Object.keys(cases).map((name) => [name, of[name]?.reasons.map(({ kind }) => kind) ?? []])
  }
  expect(await kinds(built())).toEqual(Object.keys(cases).map((name) => [name, []]))
  repo.write({ out: null })
  expect(await kinds({ ...GROWN, ...WORSE })).toEqual(Object.keys(cases).map((name) => [name, ['loosening']]))
})

test("nor can the tolerance's origin, and fewer shards are for the reviewer to see", async () => {
  const drift = { size: 'out/dist', tolerance: 100 }
  const shards = { size: 'out/shards', 'min-files': 2 }
  const repo = Repo.create(project({ drift, shards }))
  const values = [
    { name: 'drift', value: 60_000, best: 59_900, unit: 'B' },
    { name: 'shards', value: 2, best: 2, unit: 'B' },
  ]
  note(repo, 'HEAD', ...values)
  repo.on('topic').write({
    ...rules({ drift: { ...drift, 'tolerance-from': 'base' }, shards: { ...shards, 'min-files': 1 } }, BOTH),
    ...built({ bytes: 60_050 }),
    'out/shards/a': 'x',
  })
  const { of } = await repo.check(['--all'])
  expect(of.drift.reasons).toMatchObject([{ kind: 'loosening' }])
  expect(of.shards.warnings).toEqual([expect.stringMatching(/"min-files" asks for 2.*Review the edit/)])
})
