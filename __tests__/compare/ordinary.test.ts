import { describe, expect, test } from 'vitest'
import { judge } from '../harness/judge.js'

const OLD = { text: 'old(', strict: true }
const UNWRAP = { text: '.unwrap()', strict: true }
const REST = 'export const version = 3\nexport const title = "Report"\nexport default { version, title }\n'
const ALLOW = 'ratchet-allow: it -- the SDK needs it'

const edited = (keys, path, from, to) => judge(keys, { [path]: `${from}\n` }, { [path]: `${to}\n` })

describe('an allowance', () => {
  test.each([
    ['a Go struct', OLD, 'a.go', 'x := T{A: 1, B: old(1)}', 'x := T{\n\tA: 1,\n\tB: old(1),\n}'],
    [
      'a Rust struct',
      UNWRAP,
      'a.rs',
      'let x = T { b: c.unwrap() };',
      'let x = T {\n  a: 1,\n  b: c.unwrap(),\n};',
    ],
    ['a reason that goes on', OLD, 'a.c', 'old(1);', '// until its next release\nold(1);'],
  ])('reaches into %s', async (_, keys, path, from, to) => {
    const result = await edited(keys, path, `// ${ALLOW}\n${from}`, `// ${ALLOW}\n${to}`)
    expect(result).toMatchObject({ outcome: 'pass', value: 0, warnings: [] })
  })

  test.each([
    ['a.py', `# ${ALLOW}\nif x: old(a)`, `# ${ALLOW}\nif x:\n    old(a)`],
    ['a.py', `# ${ALLOW}\ndef f(x=old(1)): pass`, `# ${ALLOW}\n\n\ndef f(x=old(1)):\n    pass`],
    [
      'a.js',
      `// ${ALLOW}\nfunction f() { return old(1) }`,
      `// ${ALLOW}\nfunction f() {\n  return old(1);\n}`,
    ],
    ['a.js', `if (old(a)) run() // ${ALLOW}`, `if (old(a))\n  run() // ${ALLOW}`],
  ])('that a formatter parts from its finding fails nobody: %s %j', async (path, from, to) => {
    const { outcome, said } = await edited(OLD, path, from, to)
    expect([outcome, said]).toEqual(['pass', expect.stringContaining('wrapped away from its allowance')])
  })

  test.each([
    ['is given to another ratchet', `// ${ALLOW}\nold(1)`, `// ${ALLOW.replace('it -', 'other -')}\nold(1)`],
    ['is deleted next to another', `old(1) // ${ALLOW}\nold(2) // ${ALLOW}`, `old(1) // ${ALLOW}\nold(2)`],
    ['loses its reason', `old(1) // ${ALLOW}`, 'old(1) // ratchet-allow: it'],
    ['is on a condition', `// ${ALLOW}\nif a == Kind {\n}`, `// ${ALLOW}\nif a == Kind {\n  old(1)\n}`],
  ])('that %s covers nothing', async (_, from, to) => {
    expect((await edited(OLD, 'a.go', from, to)).outcome).toBe('fail')
  })
})

test.each([
  ['src/button.js', 'src/Button.tsx', []],
  ['src/button.js', 'src/button/index.tsx', []],
  ['scripts/button.js', 'src/button.tsx', ['src/button.tsx:4']],
])('%s is ported to %s, which brings %j', async (from, to, at) => {
  const text = `${REST}old(1)\n`
  const before = { [from]: text, 'src/keep.tsx': '' }
  expect((await judge({ ...OLD, include: 'src/**/*.tsx' }, before, { [from]: null, [to]: text })).at).toEqual(
    at,
  )
})

test('of a ported file and its copy, the copy is new', async () => {
  const text = `${REST}old(1)\n`
  const edits = { 'a.js': null, 'a.copy.ts': text, 'a.ts': text }
  expect((await judge({ ...OLD, include: '*.ts' }, { 'a.js': text }, edits)).at).toEqual(['a.copy.ts:4'])
})
