import { describe, expect, test } from 'vitest'
import { judge } from '../harness/judge.js'
import { Repo, rules } from '../harness/repo.js'

const ANY = { pattern: '\\bany\\b', strict: true }
const OLD = { text: 'old(', strict: true }
const REST = 'export const version = 3\nexport const title = "Report"\nexport default { version, title }\n'

const edited = (keys, from, to) =>
  judge(keys, { 'a.ts': `${REST}${from}\n${REST}` }, { 'a.ts': `${REST}${to}\n${REST}` })

describe('an allowance', () => {
  const ALLOW = '// ratchet-allow: it -- the SDK has no types'

  test.each([
    [
      'above a wrapped signature',
      `${ALLOW}\nfunction f(a: Id, b: any) {}`,
      `${ALLOW}\nfunction f(\n  a: Id,\n  b: any,\n) {}`,
    ],
    [
      'above a wrapped pattern',
      `${ALLOW}\nfunction f({ a, b }: any) {}`,
      `${ALLOW}\nfunction f({\n  a,\n  b,\n}: any) {}`,
    ],
    [
      'above wrapped type arguments',
      `${ALLOW}\nlet m: Map<Id, any>`,
      `${ALLOW}\nlet m: Map<\n  Id,\n  any\n>`,
    ],
    [
      'above a wrapped chain',
      `${ALLOW}\nrows.map(f).filter(g as any)`,
      `${ALLOW}\nrows\n  .map(f)\n  .filter(g as any)`,
    ],
    ['above a wrapped assignment', `${ALLOW}\nconst a = b as any`, `${ALLOW}\nconst a =\n  b as any`],
    ['after a wrapped call', `f(a as any, b) ${ALLOW}`, `f(\n  a as any,\n  b,\n) ${ALLOW}`],
    [
      'moved into the body',
      `function f(a: any) { ${ALLOW}\n  run(a)\n}`,
      `function f(a: any) {\n  ${ALLOW}\n  run(a)\n}`,
    ],
    ['above another one', `${ALLOW}\nlet a: any`, `${ALLOW}\n// ratchet-allow: other -- why\nlet a: any`],
  ])('%s still reaches its finding', async (_, from, to) => {
    expect(await edited(ANY, from, to)).toMatchObject({
      outcome: 'pass',
      value: 0,
      allowances: [],
      warnings: [],
    })
  })

  test('whose two findings are wrapped apart fails nobody, and says what to do', async () => {
    const result = await edited(
      ANY,
      `${ALLOW}\nfunction f(a: any, b: any) {}`,
      `${ALLOW}\nfunction f(\n  a: any,\n  b: any,\n) {}`,
    )
    expect([result.outcome, result.said]).toEqual([
      'pass',
      expect.stringContaining('a.ts:7: wrapped away from its allowance'),
    ])
  })

  test.each([
    [
      'a later parameter',
      `${ALLOW}\nfunction f(\n  a: any,\n) {}`,
      `${ALLOW}\nfunction f(\n  a: any,\n  other: any,\n) {}`,
    ],
    [
      'an earlier parameter',
      `${ALLOW}\nfunction f(\n  a: any,\n) {}`,
      `${ALLOW}\nfunction f(\n  other: any,\n  a: any,\n) {}`,
    ],
    ['the body', `${ALLOW}\nfunction f(a: Id) {\n}`, `${ALLOW}\nfunction f(a: Id) {\n  let b: any\n}`],
    ['a callback', `${ALLOW}\nrun(() => {\n})`, `${ALLOW}\nrun(() => {\n  let b: any\n})`],
    ['the next item', `f(\n  a, ${ALLOW}\n)`, `f(\n  a, ${ALLOW}\n  b as any,\n)`],
  ])('does not cover a new finding in %s', async (_, from, to) => {
    expect((await edited(ANY, from, to)).outcome).toBe('fail')
  })

  test('that is gone is given as the cause', async () => {
    const { remarks } = await edited(ANY, `${ALLOW}\nlet a: any`, 'let a: any')
    expect(remarks).toEqual(['a.ts:4: an allowance reached it at the base, and none does now.'])
  })
})

describe('through the bundle', () => {
  const calls = (name) => `${name}(user)\nconst total = ${name}(order)\nrun(${name}())\n`

  test.each(['banned', 'renamed'])(
    'a function is renamed together with its rule, now called %s',
    async (name) => {
      const repo = Repo.create({ ...rules({ banned: OLD }), 'a.ts': calls('old') })
      repo.write({ ...rules({ [name]: { ...OLD, text: 'legacy(' } }), 'a.ts': calls('legacy') })
      expect((await repo.check()).of[name]).toMatchObject({ outcome: 'pass', base: 3, value: 3, new: [] })
      const { of } = await repo.write({ 'a.ts': `${calls('legacy')}legacy(more)\n` }).check()
      expect([of[name].outcome, of[name].new.map(({ line }) => line)]).toEqual(['fail', [4]])
    },
  )

  test('a swap that fails shows the fixed finding too', async () => {
    const repo = Repo.create({ ...rules({ banned: OLD }), 'a.ts': 'old(user)\n' }).write({
      'a.ts': '\n',
      'b.ts': 'x = old(2)',
    })
    expect((await repo.cli(['check'])).stdout).toContain('Fixed at a.ts:1: old(user)')
    expect((await repo.cli(['check', '--format=markdown'])).stdout).toMatch(
      /Fixed by this change.*\n\n- `a.ts:1` `old\(user\)`/,
    )
  })
})
