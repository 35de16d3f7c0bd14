import { describe, expect, test } from 'vitest'
import { judge } from '../harness/judge.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'

const TRAILER = 'Add a call\n\nRatchet-Excuse: legacy: the vendor needs it'
const start = () =>
  Repo.create(
    rules({ ...LEGACY, todo: { text: 'TODO' }, bench: { file: 'b.csv', format: 'csv', goal: 'none' } }),
  ).on('topic')
const verdict = async (repo, args = []) =>
  (await repo.write({ 'new.ts': 'legacy(9)\n' }).check(args)).of.legacy

test('a misspelt name is told of for each source, and the name of another ratchet is not', async () => {
  const repo = start()
  const sha = repo.commit({}, TRAILER.replace('legacy', 'legcy')).slice(0, 7)
  repo.commit({}, 'More\n\nRatchet-Excuse: todo: later\nRatchet-Excuse: bench/parse: it checks more')
  expect(await verdict(repo, ['--excuse', 'legacy because'])).toMatchObject({
    outcome: 'fail',
    warnings: [
      'The excuse in --excuse names "legacy because", which is no ratchet; use one of legacy, todo, bench',
      `The excuse in commit ${sha} names "legcy", which is no ratchet; did you mean "legacy"?`,
    ],
  })
})

describe('a reverted trailer', () => {
  const revert = (repo, ...args) => repo.git('revert', '--no-edit', ...args)
  const rebase = (repo) => {
    repo.on('main').commit({ 'x.md': '' })
    repo.on('topic').git('rebase', 'main')
  }

  test.each([
    [1, false, 'fail'],
    [2, false, 'excused'],
    [3, false, 'fail'],
    [1, true, 'fail'],
    [2, true, 'excused'],
  ])('after %i reverts in a row (rebased: %s) gives %s', async (times, isRebased, outcome) => {
    const repo = start()
    repo.commit({ 'a.ts': 'legacy(1)\n' }, TRAILER)
    for (let done = 0; done < times; done++) revert(repo, 'HEAD')
    if (isRebased) rebase(repo)
    const warnings = outcome === 'fail' ? [expect.stringContaining('reverts, so it excuses nothing')] : []
    expect(await verdict(repo)).toMatchObject({ outcome, warnings })
  })

  test('may have come by a merge', async () => {
    const repo = start().on('side')
    repo.commit({ 'a.ts': 'legacy(1)\n' }, TRAILER)
    repo.on('topic').git('merge', '--no-ff', '--no-edit', 'side')
    revert(repo, '-m1', 'HEAD')
    expect((await verdict(repo)).outcome).toBe('fail')
  })

  test('is not a later commit with the same subject', async () => {
    const repo = start().on('main')
    repo.commit({ 'a.ts': 'modern(1)\n' }, 'Add a call')
    revert(repo.on('redo'), 'HEAD')
    repo.commit({ 'a.ts': 'legacy(1)\n' }, TRAILER)
    expect((await verdict(repo)).outcome).toBe('excused')
  })
})

describe('an allowance', () => {
  const change = (text, keys = { text: 'legacy(' }) => judge(keys, { 'b.ts': '' }, { 'a.ts': text })

  test.each([
    ...[
      'ratchet-allow: ti -- why',
      'ratchet-allow: it: why',
      'ratchet-allow: it — why',
      'ratchet-allow: `it` -- why',
      'ratchet-allow it -- why',
      'Ratchet-Allow: it -- why',
      'rachet-allow: it -- why',
      'ratchet-ignore',
      'Ratchet-Excuse: it: why',
    ].map((comment) => [`legacy() // ${comment}`, 'it must read "ratchet-allow: it -- why"']),
    ['/* ratchet-allow: ti -- why */\nlegacy()', 'it must read'],
    ['// ratchet-allow: it -- why\n\nlegacy()', 'alone just above it'],
    ['run() // ratchet-allow: it -- why\nlegacy()', 'alone just above it'],
    ['legacy("ratchet-allow: it -- why")', 'must be a comment'],
    ['legacy() // ratchet-allow: it', 'has no reason'],
  ])('such as %j is told of: %s', async (text, cause) => {
    expect(await change(text)).toMatchObject({ outcome: 'fail', warnings: [expect.stringContaining(cause)] })
  })

  test('is looked for in all of a file that is a finding', async () => {
    const { said } = await change('a\nb\nc\nd\ne // ratchet-allow: ti -- why\n', { files: 'a.ts' })
    expect(said).toMatch(/^a.ts: the allowance does not count/)
  })

  test("is no near miss when it is a neighbour's", async () => {
    expect(await change('legacy(1) // ratchet-allow: it -- why\nlegacy(2)')).toMatchObject({
      at: ['a.ts:2'],
      said: '',
    })
  })

  test("is told of when it is switched off or on a report's finding, and not when it is another ratchet's", async () => {
    const lint = { run: 'grep -Hn lint *.ts || true', format: 'lines', 'on-missing-base': 'measure' }
    const repo = Repo.create({
      ...rules({ ...LEGACY, todo: { text: 'TODO' }, lint }, { excuses: 'trailer' }),
      'b.ts': '',
    })
    repo.write({ 'a.ts': 'legacy() // ratchet-allow: legacy, lint -- TODO\n' })
    const { of } = await repo.check(['--all'])
    expect([of.legacy.warnings, of.lint.warnings, of.todo.warnings]).toEqual([
      [expect.stringContaining('leaves out "inline"')],
      [expect.stringContaining('a build ratchet has none')],
      [],
    ])
  })
})
