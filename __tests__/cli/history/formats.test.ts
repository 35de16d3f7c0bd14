import { createHash } from 'node:crypto'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { dateTicks, valueTicks } from '../../../src/cli/history/output/axes.js'
import { note, onDay } from '../../harness/history.js'
import { Repo, rules } from '../../harness/repo.js'

function year() {
  const stat = (goal) => ({ file: 'x', goal })
  const repo = Repo.create(rules({ debt: stat('decrease'), done: stat('decrease'), cover: stat('increase') }))
  for (const [day, debt, done, cover] of [
    [0, 500, 2, 80],
    [100, 100, 0, 70],
    [150, 110, 0, 70],
    [200, 50, 0, 60],
  ]) {
    const excuse = debt === 110 ? '</script><b>why' : undefined
    const sha = repo.commit({}, '</script><!-- <img src=x> \x1b[31m', onDay(day))
    note(
      repo,
      sha,
      { name: 'debt', value: debt, excuse },
      { name: 'done', value: done },
      { name: 'cover', value: cover, unit: '%' },
    )
  }
  return repo
}

describe('history formats', () => {
  test('the table gives a zero date, at the recent pace, only to what should fall and does', async () => {
    expect((await year().cli(['history'])).stdout.split('\n')).toEqual([
      'main: 4 commits, 2025-01-01 to 2025-07-20',
      '',
      'Ratchet  First  Latest      Change  Trend  Zero',
      'debt       500      50        -450  █▂▂▁   2025-10-28',
      'done         2       0          -2  █▁▁▁   reached 2025-04-11',
      'cover      80%     60%  -20 points  █▅▅▁',
      '',
      'debt: 1 excused rise.',
      'A zero date carries on the average fall over the last 90 days of values.',
      '',
    ])
  })

  test('CSV holds no formula, while negative numbers stay numbers', async () => {
    const repo = Repo.create(rules({ stat: { file: 'x', goal: 'none' } }))
    const sha = repo.commit({}, 'Change', onDay(0))
    const names = ['=1+1', '+a', '-a', '@a', ' =a', '\t=a', 'a;=b', 'a,"b"']
    note(repo, sha, ...names.map((name) => ({ name, value: -2.5, unit: '=u' })))
    const [header, ...rows] = parse((await repo.cli(['history', '--format', 'csv'])).stdout)
    expect(header).toEqual(['time', 'commit', 'name', 'value', 'unit'])
    const safe = ["'=1+1", "'+a", "'-a", "'@a", "' =a", "'\t'=a", "a;'=b", 'a,"b"']
    expect(rows.sort()).toEqual(safe.map((name) => ['2025-01-01T00:00:00Z', sha, name, '-2.5', "'=u"]).sort())
  })

  test('the page has a chart a ratchet, loads nothing, and takes no text for markup', async () => {
    const repo = year()
    note(repo, repo.commit(), { name: '"><img src=x>', value: 1, unit: '<img>' })
    const { stdout: page } = await repo.cli(['history', '--format', 'html'])
    expect(page.match(/class="chart"/g)).toHaveLength(4)
    expect(page.match(/<circle class="excused"/g)).toHaveLength(1)
    expect(page).toContain('Zero on <b>2025-10-28</b>')
    expect(page).not.toMatch(/<img|<!--|<b>why|https?:|url\(|NaN|undefined/)
    const [data, script, ...more] = [...page.matchAll(/<script[^>]*>([^]*?)<\/script>/g)].map(
      ([, text]) => text,
    )
    expect(more).toEqual([])
    expect(JSON.parse(data).charts[0][2]).toContain('Excused: </script><b>why')
    expect(page).toContain(`'sha256-${createHash('sha256').update(script).digest('base64')}'`)
  })

  test('the page does not put the change of commits that have no value on the next that has', async () => {
    const repo = year()
    repo.commit()
    note(repo, repo.commit(), { name: 'debt', value: 57 })
    expect((await repo.cli(['history', 'debt', '--format', 'html'])).stdout).toContain('+7 over 2 commits')
  })

  test('an axis has a few distinct labels, whatever the range', () => {
    const value = fc
      .integer()
      .chain((digits) => fc.integer({ min: -12, max: 12 }).map((power) => digits * 10 ** power))
    fc.assert(
      fc.property(value, value, fc.boolean(), (a, b, flat) => {
        const [low, high] = flat ? [a, a] : [Math.min(a, b), Math.max(a, b)]
        const ticks = valueTicks(low, high, false)
        const slack = Math.max(Math.abs(low), Math.abs(high)) * 1e-12
        expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length)
        expect(ticks.length).toBeLessThanOrEqual(7)
        expect(ticks[0].at <= low + slack && ticks.at(-1).at >= high - slack).toBe(true)
      }),
    )
    fc.assert(
      fc.property(fc.nat(2e9), fc.integer({ min: 1, max: 9000 }), (seconds, days) => {
        const [from, to] = [seconds * 1000, seconds * 1000 + days * 86_400_000]
        const ticks = dateTicks(from, to)
        expect([1, 2, 3, 4]).toContain(ticks.length)
        expect(ticks.every(({ at }) => at >= from && at <= to)).toBe(true)
      }),
    )
  })
})
