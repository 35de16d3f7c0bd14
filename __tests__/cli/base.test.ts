import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { bundle, isWindows, places } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'

const call = (name) => ({ [`${name}.ts`]: `legacy(${name})\n` })
const EXCUSED = 'Port\n\nRatchet-Excuse: legacy: the vendor needs it'
const start = (settings?) => Repo.create({ ...rules(LEGACY, settings), ...call('a') })

/** Leaves what a fetch of that remote would. */
function fetched(repo, branches) {
  for (const [name, sha] of Object.entries(branches)) repo.git('update-ref', `refs/remotes/${name}`, sha)
  return repo
}

describe('on a laptop', () => {
  test.each([
    ['origin/main', 'upstream/main'],
    ['mine/master', 'company/main'],
  ])('a stale %s does not put the findings of %s on a branch', async (fork, upstream) => {
    const repo = start()
    const old = repo.head
    const sha = repo.on('topic').commit(call('theirs'))
    fetched(repo, { [fork]: old, [upstream]: sha }).commit({ 'docs.md': '' })
    expect((await repo.check()).json).toMatchObject({ outcome: 'pass', base: { sha } })
    const { json, of } = await repo.write(call('mine')).check()
    expect([places(of.legacy.new), json.notes]).toEqual([
      ['mine.ts:1'],
      [expect.stringMatching(`left ${upstream}.*--base`)],
    ])
  })

  test("a fork's trunk that is ahead of upstream is said to hold commits that were not judged", async () => {
    const repo = start()
    fetched(repo, { 'upstream/main': repo.head, 'origin/main': repo.commit(call('b')) })
    expect((await repo.check()).json.notes).toEqual([expect.stringContaining('--base upstream/main')])
    expect((await repo.check(['--base', 'upstream/main'])).code).toBe(1)
  })

  test('unpushed commits on the trunk are judged, and a local trunk that is behind is no base', async () => {
    const repo = start()
    const sha = repo.on('topic').commit(call('theirs'))
    fetched(repo, { 'origin/main': sha }).commit({ 'docs.md': '' })
    expect((await repo.check(['--base', 'main'])).json).toMatchObject({ outcome: 'pass', base: { sha } })
    repo.on('main').git('merge', '-q', 'topic')
    repo.commit(call('mine'))
    expect(places((await repo.check()).of.legacy.new)).toEqual(['mine.ts:1'])
  })

  test('a listed trunk passes as it is, and is the base of a branch cut from it', async () => {
    const repo = start({ trunks: ['develop'] })
    const sha = repo.on('develop').commit(call('b'))
    expect((await repo.check()).json).toMatchObject({ outcome: 'pass', base: { sha } })
    repo.on('topic').commit(call('c'))
    expect((await repo.check()).json.base).toEqual({ sha })
  })

  test('the nearest of many release branches is the base, and an unpushed one is not its own', async () => {
    const repo = start({ trunks: 'release/*' })
    fetched(repo, { 'origin/main': repo.head }).on('work')
    for (const n of [1, 2, 3, 4, 5]) fetched(repo, { [`origin/release/${n}`]: repo.commit(call(`r${n}`)) })
    repo.on('release/3.1', 'origin/release/3').commit(call('mine'))
    const { json, of } = await repo.check()
    expect([json.base.sha, places(of.legacy.new)]).toEqual([
      repo.git('rev-parse', 'origin/release/3'),
      ['mine.ts:1'],
    ])
  })
})

describe('a hook', () => {
  test.skipIf(isWindows)('before a merge commit does not blame it for what the trunk brings', () => {
    const repo = start()
    repo.on('topic').commit({ 'docs.md': '' })
    repo.on('side', 'main').commit(call('side'))
    repo.on('main').commit(call('theirs'))
    const hook = '.git/hooks/pre-merge-commit'
    repo.write({
      [hook]: `#!/bin/sh\nexec "${process.execPath}" "${bundle('cli', 'index.js')}" check --staged\n`,
    })
    chmodSync(join(repo.dir, hook), 0o755)
    repo.on('topic').git('merge', '--no-edit', 'main')
    expect(() => repo.git('merge', '--no-edit', 'side')).toThrow(/side\.ts/)
  })

  test.each([
    ['merge', 'side'],
    ['merge', '--squash', 'side'],
    ['cherry-pick', 'side'],
    ['rebase', 'topic', 'side'],
  ])('after a conflict in git %s %s takes the excuse of the incoming commit', async (...command) => {
    const repo = start()
    repo.on('side').commit({ ...call('b'), 'docs.md': 'side' }, EXCUSED)
    repo.on('topic', 'main').commit({ 'docs.md': 'topic' })
    expect(() => repo.git(...command)).toThrow()
    repo.git('add', '-A')
    expect((await repo.check(['--staged'])).of.legacy.outcome).toBe('excused')
  })
})

test("a stacked parent's trailer covers its own findings after a squash, and none of its child's", async () => {
  const repo = start()
  repo.on('child').commit(call('b'), EXCUSED)
  repo.commit({ 'docs.md': '' })
  repo.on('main').commit(call('b'), EXCUSED.replace('Port', 'A new title (#1)'))
  expect((await repo.on('child').check()).of.legacy.outcome).toBe('excused')
  repo.commit({ 'b.ts': 'legacy(b)\nlegacy(more)\n' })
  expect((await repo.check()).of.legacy).toMatchObject({
    outcome: 'fail',
    warnings: [expect.stringContaining('already landed')],
  })
})

test('the same reason holds for another change, whether it was begun before or after the first landed', async () => {
  const repo = start()
  repo.on('before').commit({ 'c.ts': 'legacy(other)\n' }, EXCUSED.replace('Port', 'Port b'))
  repo.on('main').commit(call('c'), EXCUSED)
  repo.on('after').commit(call('d'), EXCUSED)
  for (const branch of ['before', 'after'])
    expect((await repo.on(branch).check()).of.legacy.outcome).toBe('excused')
})

test('a trailer that a rebase carried past its own landing is spent, unless that was reverted', async () => {
  const repo = start()
  const earlier = { GIT_AUTHOR_DATE: '2020-01-01T00:00:00Z' }
  repo.on('child').commit({}, EXCUSED, earlier)
  repo.commit(call('c'))
  const squash = repo.on('main').commit(call('b'), `The parent (#1)\n\n* ${EXCUSED}`)
  repo.git('rebase', 'main', 'child')
  expect((await repo.check()).of.legacy.outcome).toBe('fail')
  repo.on('main').git('revert', '--no-edit', squash)
  repo.on('again').git('cherry-pick', squash)
  repo.gitWith(
    { GIT_COMMITTER_DATE: '2040-01-01T00:00:00Z' },
    'commit',
    '--amend',
    '--no-edit',
    '--date=2020-01-01T00:00:00Z',
  )
  expect((await repo.check()).of.legacy.outcome).toBe('excused')
})

test("a hook does not blame the trunk's findings on a squash that brings them in", async () => {
  const repo = Repo.create(rules(LEGACY)).on('topic')
  repo.commit({ 'mine.ts': source(2) })
  repo.on('main').commit({ 'theirs.ts': source(2, [1], 'w') })
  repo.on('topic').git('merge', '-q', '--squash', 'main')
  expect((await repo.check(['--staged'])).of.legacy).toMatchObject({ outcome: 'pass', base: 1 })
})
