import { expect, test } from 'vitest'
import { pair } from '../../src/compare/pairing.js'
import { detailOf } from '../../src/model/finding.js'
import { hashedWords } from '../../src/model/message.js'
import { places } from '../harness/process.js'
import { judgeReports } from '../harness/reports.js'

const text = (...lines) => `${lines.join('\n')}\n`
const BODY = text('', '', '', 'def main():', '    return run(task)')
const unused = (name, place = 'a.py:1:8') => `${place}: F401 \`${name}\` imported but unused`
const cycle = (file, way) => `${file}:1:0: R0401: Cyclic import (${way}) (cyclic-import)`
const HASHES = 'from hashlib import sha1, sha256\n'
const LONG = 'from hashlib import (a, b, c, d, e, f, g, h, i, j, k, l, sha1, sha256)\n'
const numbered = (count, name) =>
  text(...Array.from({ length: count }, (_, n) => `${name}${n} = ${name}(${n})`))

/** A name, the base's files, the edits, both sides' logs, and the places of the new findings. */
const ROWS = [
  [
    'another unused import',
    { 'a.py': `import os${BODY}` },
    { 'a.py': `import subprocess${BODY}` },
    unused('os'),
    unused('subprocess'),
    ['a.py:1'],
  ],
  [
    'another name from one module',
    { 'a.py': `from os import path${BODY}` },
    { 'a.py': `from os import sep${BODY}` },
    unused('os.path'),
    unused('os.sep'),
    ['a.py:1'],
  ],
  [
    'one name from another module',
    { 'a.py': `from os import path${BODY}` },
    { 'a.py': `from sys import path${BODY}` },
    unused('os.path'),
    unused('sys.path'),
    ['a.py:1'],
  ],
  [
    'the other name of a kept import',
    { 'a.py': `${HASHES}${BODY}sha1(x)\n` },
    { 'a.py': `${HASHES}${BODY}sha256(x)\n` },
    unused('hashlib.sha256'),
    unused('hashlib.sha1'),
    ['a.py:1'],
  ],
  [
    'the other name of a long import',
    { 'a.py': `${LONG}${BODY}sha1(x)\n` },
    { 'a.py': `${LONG}${BODY}sha256(x)\n` },
    'a.py:1:0: W0611 Unused sha256',
    'a.py:1:0: W0611 Unused sha1',
    ['a.py:1'],
  ],
  [
    'another word of an untouched file',
    { 'a.py': 'show(first, second)\n' },
    { 'b.py': '' },
    'a.py:1:1: E1 "first" may be None',
    'a.py:1:1: E1 "second" may be None',
    ['a.py:1'],
  ],
  [
    'another message on an edited statement',
    { 'a.py': 'show(first)\n' },
    { 'a.py': 'show(first, 2)\n' },
    'a.py:1:6: E1 Not a string',
    'a.py:1:6: E1 Too many values',
    ['a.py:1'],
  ],
  [
    'a renamed variable',
    { 'a.py': 'total = 1\n' },
    { 'a.py': 'amount = 1\n' },
    'a.py:1:1: F841 `total` is never used',
    'a.py:1:1: F841 `amount` is never used',
    [],
  ],
  [
    'a renamed argument',
    { 'a.py': 'def f(a, b): pass\n' },
    { 'a.py': 'def f(c, b): pass\n' },
    'a.py:1:7: ARG1 Unused `a`',
    'a.py:1:7: ARG1 Unused `c`',
    [],
  ],
  [
    'one argument for another',
    { 'a.py': 'def f(a, b): pass\n' },
    { 'a.py': 'def f(b, c): pass\n' },
    'a.py:1:7: ARG1 Unused `a`',
    'a.py:1:10: ARG1 Unused `c`',
    ['a.py:1'],
  ],
  [
    'an import of a function that is renamed',
    { 'a.py': 'from b import load\n', 'b.py': 'def load(path): pass\n' },
    { 'a.py': 'from b import fetch\n', 'b.py': 'def fetch(path): pass\n' },
    unused('b.load'),
    unused('b.fetch'),
    [],
  ],
  [
    'an import of a module that is renamed',
    { 'a.py': 'import first\n', 'first.py': BODY },
    { 'a.py': 'import second\n', 'first.py': null, 'second.py': BODY },
    unused('first'),
    unused('second'),
    [],
  ],
  [
    'two renamed arguments',
    { 'a.py': 'def f(a, b): pass\n' },
    { 'a.py': 'def f(user, mail: Mail): pass\n' },
    'a.py:1:10: ARG1 Unused `b`',
    'a.py:1:13: ARG1 Unused `mail`',
    [],
  ],
  [
    'a renamed variable with a type before it',
    { 'a.c': 'int count;\n' },
    { 'a.c': 'int total;\n' },
    'a.c:1:5: W1 Unused `count`',
    'a.c:1:5: W1 Unused `total`',
    [],
  ],
  [
    'a renamed alias',
    { 'a.py': 'import numpy as np\n' },
    { 'a.py': 'import numpy as npy\n' },
    unused('np'),
    unused('npy'),
    [],
  ],
  [
    'a function that becomes async',
    { 'a.js': 'function f() {}\n' },
    { 'a.js': 'async function f() {}\n' },
    "a.js:1:1: C1 Function 'f' is complex",
    "a.js:1:1: C1 Async function 'f' is complex",
    [],
  ],
  [
    'a message that no longer needs to name its import',
    { 'a.ts': "import { A, b } from 'c'\n" },
    { 'a.ts': "import { A } from 'c'\n" },
    'a.ts:1:1: T1 Import A is only a type',
    'a.ts:1:1: T1 All of these are types',
    [],
  ],
  [
    'other code that takes the line number of a mended one',
    { 'a.py': 'x = 1\nkey = lambda r: r.id\n' },
    { 'a.py': 'x = 1\nsend = lambda: connect(host, port)\ndef key(r): return r.id\n' },
    'a.py:2:1: E731 Use a def',
    'a.py:2:1: E731 Use a def',
    ['a.py:2'],
  ],
  [
    'another rule in a directive',
    { 'a.py': 'f(a)  # noqa: E501\n' },
    { 'a.py': 'f(a)  # noqa: F401\n' },
    'a.py:1:7: R100 Unused E501',
    'a.py:1:7: R100 Unused F401',
    ['a.py:1'],
  ],
  [
    'a line number',
    { 'a.py': BODY },
    { 'a.py': `x = 1\n${BODY}` },
    'a.py:4:5: F811 `main` is also on line 2',
    'a.py:5:5: F811 `main` is also on line 3',
    [],
  ],
  [
    'a smaller count',
    { 'a.py': 'def f(a, b, c): pass\n' },
    { 'a.py': 'def f(a, b): pass\n' },
    'a.py:1:5: R1 Too many arguments (3 > 1)',
    'a.py:1:5: R1 Too many arguments (2 > 1)',
    [],
  ],
  [
    'a union in another order',
    { 'a.py': 'show(a)\n' },
    { 'b.py': '' },
    'a.py:1:6: E1 Got "a | b"',
    'a.py:1:6: E1 Got "b | a"',
    [],
  ],
  [
    'other words on kept code',
    { 'a.py': BODY },
    { 'a.py': `x = 1\n${BODY}` },
    'a.py:5:12: E1 Got "Job"',
    'a.py:6:12: E1 Expected "Work", and not "Job"',
    [],
  ],
  [
    'a message that quotes its statement',
    { 'a.py': 'x = dict(a=b)\n' },
    { 'a.py': 'x = dict(a=b.c)\n' },
    'a.py:1:5: C408 Write {"a": b}',
    'a.py:1:5: C408 Write {"a": b.c}',
    [],
  ],
  [
    'a long line whose end is now its comment',
    { 'a.py': 'show(first, second)  # why\n' },
    { 'a.py': 'show(first)  # why it is so\n' },
    'a.py:1:15: E501 Too long (26 > 14)',
    'a.py:1:15: E501 Too long (27 > 14)',
    [],
  ],
  [
    'a limit on length',
    { 'a.py': numbered(9, 'a') },
    { 'a.py': numbered(2, 'b') + numbered(9, 'a') },
    'a.py:6:1: C0302 Too many lines (9)',
    'a.py:6:1: C0302 Too many lines (11)',
    [],
  ],
  [
    'a limit on length, at the last line',
    { 'a.py': numbered(9, 'a') },
    { 'a.py': numbered(9, 'a') + numbered(2, 'b') },
    'a.py:9:3: C0302 Too many lines (9)',
    'a.py:11:3: C0302 Too many lines (11)',
    [],
  ],
  [
    'a cycle that is pinned on another module',
    { 'a.py': '', 'b.py': '' },
    { 'z.py': 'x = 1\n' },
    cycle('b.py', 'a -> b'),
    cycle('z.py', 'b -> a'),
    [],
  ],
  [
    'another cycle on the same module',
    { 'a.py': '', 'z.py': 'x = 1\n' },
    { 'c.py': '' },
    cycle('z.py', 'a -> b'),
    cycle('z.py', 'a -> c'),
    ['z.py:1'],
  ],
]

const STRICT = { format: 'gnu', strict: true }

test.each(ROWS)('%s', async (_, files, edits, old, now, at) => {
  const result = await judgeReports(STRICT, [`${old}\n`, `${now}\n`], { files, edits })
  expect([result.value, result.base, places(result.new)]).toEqual([1, 1, at])
})

test.each([
  ['kept', 'show(first)\n', 'x = 1\nshow(first)\n', 2, 0],
  ['edited', 'show(first)\n', 'show(first, 2)\n', 1, 0],
  ['replaced', 'import os\n', 'import subprocess\n', 1, 1],
])(
  "a finding from an earlier release's note pairs by its rule, unless its code was %s",
  (_, baseText, headText, line, fresh) => {
    const found = { path: 'a.py', line: 1, column: 3, rule: 'E1' }
    const base = [{ ...found, text: '', detail: detailOf({ text: 'These words' }) }]
    const head = [{ ...found, line, text: 'Quite other ones' }]
    const sides = { basePath: 'a.py', headPath: 'a.py', baseText, headText }
    expect(pair([{ sides, base, head }]).headOnly).toHaveLength(fresh)
  },
)

test('the words that notes store keep their hashes', () => {
  expect(hashedWords('`src/a.sha1` is unused on line 12\nmore')).toBe('/zoZhIBPbCsPE5VWiz')
})

test.each([
  ['statements', (n, name) => `${name}${n}=old(${n});`, ''],
  ['items', (n, name) => `old(${name}${n}),`, '['],
  ['terms', (n, name) => `old(${name}${n})+`, 'x='],
])('20,000 findings on one edited line of %s are all old', (_, piece, opening) => {
  const side = (start) => {
    const line =
      start +
      opening +
      Array.from({ length: 20_000 }, (_, n) => piece(n, 'v')).join('') +
      (opening === '[' ? ']' : '1')
    const findings = [...line.matchAll(/old\(/g)].map(({ index }) => ({
      path: 'a.js',
      line: 1,
      column: index + 1,
      rule: 'it',
      text: 'Old',
    }))
    return [line, findings]
  }
  const [[baseText, base], [headText, head]] = [side(''), side('start();y=')]
  const { headOnly } = pair([
    { sides: { basePath: 'a.js', headPath: 'a.js', baseText, headText }, base, head },
  ])
  expect(headOnly).toEqual([])
})

test.each([
  ['a.py:1:1: warning: Too long', 1],
  ['a.py:1:1: E501 Too long', 0],
])('"per: rule" on %j gets %i warning', async (log, count) => {
  const keys = { format: 'gnu', per: 'rule' }
  const { warnings } = await judgeReports(keys, [`${log}\n`, `${log}\n`], { files: { 'a.py': 'x = 1\n' } })
  expect(warnings.filter((text) => text.includes('names a rule'))).toHaveLength(count)
})
