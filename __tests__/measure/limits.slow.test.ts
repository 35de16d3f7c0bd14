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
