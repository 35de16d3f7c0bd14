import { expect, test } from 'vitest'
import { Repo, rules } from '../harness/repo.js'

const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=512' } }

test.each(
  [
    ['lines', 'a.ts\n'.repeat(10_000_000), 'has more findings than the limit of 2 million'],
    ['gnu', 'a.ts:1: x\n'.repeat(3_000_000), 'has more findings than the limit of 2 million'],
    ['istanbul', `{"a":[${'{},'.repeat(15_000_000)}{}]}`, "too much for Node's heap"],
  ].map(([format, text, error]) => ({ format, text, error })),
)(
  'a report in the format $format that would fill a small heap is refused by name',
  async ({ format, text, error }) => {
    const repo = Repo.create({
      ...rules({ big: { file: 'report.out', format } }),
      'a.ts': '',
      '.gitignore': '*.out',
    })
    const run = await repo.write({ 'report.out': text }).cli(['check', '--all'], SMALL_HEAP)
    expect(run.code).toBe(2)
    expect(run.stdout + run.stderr).toMatch(new RegExp(`report.out: .*${error}`))
  },
)

test('a file with more matches than the limit is refused by name', async () => {
  const repo = Repo.create(rules({ many: { text: 'x', include: '*.txt' } }))
  const run = await repo.write({ 'a.txt': 'x\n'.repeat(10_000_000) }).cli(['check'], SMALL_HEAP)
  expect(run.code).toBe(2)
  expect(run.stdout + run.stderr).toContain('a.txt: has more findings than the limit of 2 million')
})

const PAST_THE_HEAP = "has too many findings for Node's heap of .*--max-old-space-size"
const numbered = (count, line) => Array.from({ length: count }, (_, n) => line(n + 1)).join('')

test('matches below the limit that would fill the heap are refused, and the other ratchets are judged', async () => {
  const repo = Repo.create(
    rules({ many: { text: 'x', include: '*.txt' }, few: { text: 'y', include: '*.txt' } }),
  )
  const run = await repo.write({ 'a.txt': `y\n${'x\n'.repeat(1_900_000)}` }).check([], SMALL_HEAP)
  expect([run.of.many.error, run.of.few.outcome]).toEqual([
    expect.stringMatching(`a.txt: .*${PAST_THE_HEAP}`),
    'fail',
  ])
})

test('ratchets that would fill the heap only together are refused', async () => {
  const repo = Repo.create(
    rules(Object.fromEntries([...'abcde'].map((text) => [text, { text, include: '*.txt' }]))),
  )
  const run = await repo.write({ 'a.txt': 'abcde\n'.repeat(400_000) }).cli(['check'], SMALL_HEAP)
  expect(run.stdout + run.stderr).toMatch(new RegExp(PAST_THE_HEAP))
})

test('a report below the limit that would fill the heap is refused by name', async () => {
  const big = { run: 'cat report.txt', format: 'gnu', strict: true, 'on-missing-base': 'measure' }
  const repo = Repo.create({ ...rules({ big }), 'a.ts': '', 'report.txt': '' }).on('topic')
  repo.write({ 'report.txt': numbered(1_900_000, (n) => `a.ts:${n}: x\n`) })
  const run = await repo.cli(['check', '--all'], SMALL_HEAP)
  expect([run.code, run.stdout + run.stderr]).toEqual([
    2,
    expect.stringMatching(`report.txt.*${PAST_THE_HEAP}`),
  ])
})

test('fewer matches are refused where their lines are long', async () => {
  const repo = Repo.create(rules({ many: { text: 'x', include: '*.txt' } }))
  repo.write({ 'a.txt': numbered(250_000, (n) => `x ${String(n).padStart(285, '0')}\n`) })
  const run = await repo.cli(['check'], { env: { NODE_OPTIONS: '--max-old-space-size=256' } })
  expect([run.code, run.stdout + run.stderr]).toEqual([2, expect.stringMatching(PAST_THE_HEAP)])
})

test('edited findings are refused where the statements round them would fill the heap', async () => {
  const lines = (ending) => `x 1${ending}\n${'a\n'.repeat(1_000_000)}`
  const repo = Repo.create({ ...rules({ few: { text: 'x', include: '*.txt' } }), 'a.txt': lines('') })
  const { of } = await repo.write({ 'a.txt': lines(' + 2') }).check([], SMALL_HEAP)
  expect(of.few.error).toMatch(/too many statements for Node's heap of .*--max-old-space-size/)
})
