import { expect, test } from 'vitest'
import { judge } from '../harness/judge.js'
import { newInReport, newInSyntax } from '../harness/pairing.js'

const ANY = { pattern: String.raw`\bany\b`, ast: { kind: 'predefined_type', regex: '^any$' } }
const OLD = {
  pattern: String.raw`\bold\(`,
  ast: { any: [{ pattern: 'old($$$)' }, { kind: 'property_identifier', regex: '^old$' }] },
}
const DIRECTIVE = {
  pattern: '@ts-(?:ignore|nocheck|expect-error)',
  ast: { kind: 'comment', regex: '@ts-(ignore|nocheck|expect-error)' },
}
const OPEN_DIRECTIVE = { pattern: String.raw`@ts-[\w-]+`, ast: { kind: 'comment', regex: '@ts-' } }
const MOMENT = { pattern: "'moment'", ast: { kind: 'string', regex: 'moment' } }
const EXCEPT = { pattern: 'except:', ast: { kind: 'except_clause', regex: '^except:' } }
const UNWRAP = { pattern: String.raw`\bunwrap\(`, ast: { kind: 'field_identifier', regex: '^unwrap$' } }
const COLOUR = { pattern: '#[0-9a-f]{5};' }

const REST = 'export const version = 3\nexport const title = "Report"\nexport default { version, title }\n'
const text = (...lines) => `${lines.join('\n')}\n`

/** Each is the same finding in place, and when it moves to another file. */
const SAME = [
  ['a keyword', ANY, 'function parse(data: any) {}', 'export function parse(data: any) {}'],
  ['quotes', OLD, "old('a')", 'old("a");'],
  [
    'wrapping',
    ANY,
    'function parse(data: any, strict: boolean) {}',
    'export function parse(\n  data: any,\n  strict: boolean,\n) {}',
  ],
  [
    'unwrapping',
    OLD,
    'const user = await client\n  .old(id)\n  .then(first)',
    'const user = await client.old(id).then(first)',
  ],
  ['a renamed parameter', ANY, 'function parse(data: any) {}', 'export function parse(input: any) {}'],
  [
    'a renamed variable in its body',
    OLD,
    'function loadUser(id) {\n  return old(id)\n}',
    'export function loadUser(key) {\n  return old(key)\n}',
  ],
  [
    'types',
    OLD,
    'const total = (rows) => old(rows)',
    'export const total = (rows: Row[]): number => old(rows)',
  ],
  ['a method that becomes a function', OLD, 'return this.cache.old(this.key)', 'return cache.old(key)'],
  [
    'a function that becomes an arrow',
    ANY,
    'function parse(data: any) {}',
    'export const parse = (data: any) => {}',
  ],
  ['an import for a require', MOMENT, "const moment = require('moment')", "import moment from 'moment'"],
  ['another naming rule', OLD, 'user_name = old(user_id, long_form)', 'userName = old(userId, longForm)'],
  [
    'a block that is opened out',
    OLD,
    'if (ready) { old(user); done() }',
    'if (ready) {\n  old(user)\n  done()\n}',
  ],
  [
    'a list that grows long',
    OLD,
    'register(first, old(second), third)',
    'register(first, old(second), third, a, b, c, d, e, f, g, h, i, j)',
    'only in place',
  ],
  [
    'a value that gets a variable',
    OLD,
    'show(old(user), options)',
    'const name = old(user)\nshow(name, options)',
    'only in place',
  ],
  [
    'a variable that is inlined',
    OLD,
    'const name = old(user)\nshow(name, options)',
    'show(old(user), options)',
    'only in place',
  ],
  ['a block round it', OLD, 'old(user)', 'try {\n  old(user)\n} finally {\n  close()\n}'],
  [
    'another text',
    OLD,
    'log.old("the first words")',
    'log.old("something else, and at some length")',
    'only in place',
  ],
  ['a new name for what it declares', ANY, 'let first: any', 'let second: any', 'only in place'],
  [
    'a comment that gains a reason',
    DIRECTIVE,
    '// @ts-ignore\nload(user)',
    '// @ts-ignore the types are wrong\nload(user)',
  ],
  ['braces round a body', OLD, 'if (!user) return old(id)', 'if (!user) {\n  return old(id)\n}'],
]

/** Each is a new finding in place, and in another file. */
const UNLIKE = [
  ['another directive', DIRECTIVE, '// @ts-expect-error', '// @ts-nocheck'],
  [
    'another directive with the same words after it',
    DIRECTIVE,
    '// @ts-expect-error the library is wrong',
    '// @ts-nocheck the library is wrong',
  ],
  [
    'another directive under an open pattern',
    OPEN_DIRECTIVE,
    '// @ts-ignore why not',
    '// @ts-nocheck why not',
  ],
  ['other code', ANY, 'function load(data: any) {}', 'const size = box as any'],
  ['another call', OLD, 'const user = old(1)', 'if (!ready) throw errors.old("gone", 410)'],
]

const moved = (from, to) => [{ 'a.ts': `${from}\n${REST}` }, { 'a.ts': REST, 'b.ts': `${to}\n` }]
const edited = (from, to) => [{ 'a.ts': `${REST}${from}\n${REST}` }, { 'a.ts': `${REST}${to}\n${REST}` }]

const guarded = (name, call, clause, handler = 'pass') =>
  text(`def ${name}():`, '    try:', `        ${call}`, `    ${clause}`, `        ${handler}`)
const LOAD = guarded('load', 'return read(path)', 'except:')
const MENDED = guarded('load', 'return read(path)', 'except OSError:')
const SEND = guarded('send', 'mailer.post(letter)', 'except:')
const LAST = text('def last():', '    return total(rows)')
const IMPORTS = ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => `import ${name} from '${name}'\n`).join('')
const MOMENT_LINE = "import moment from 'moment'\n"
const list = (...items) => `const all = [\n${items.map((item) => `  ${item},\n`).join('')}]\n`
const NAMES = Array.from({ length: 14 }, (_, n) => `name${n}`)
const fn = (name, ...body) => text(`function ${name}() {`, ...body, '}')
const logged = (source) => source.replace('pass', 'report(failure)')

/** A name, the rule, the base's files, the edits, and the places of the new findings. */
const ROWS = [
  ...SAME.flatMap(([name, rule, from, to, onlyInPlace]) => [
    [`an edit in place: ${name}`, rule, ...edited(from, to), []],
    ...(onlyInPlace ? [] : [[`a move: ${name}`, rule, ...moved(from, to), []]]),
  ]),
  ...UNLIKE.flatMap(([name, rule, from, to]) => [
    [`in its place, ${name}`, rule, ...edited(from, to), ['a.ts:4']],
    [`in another file, ${name}`, rule, ...moved(from, to), ['b.ts:1']],
  ]),
  ['the same shape elsewhere', OLD, ...moved('const user = old(id)', 'const total = old(price)'), ['b.ts:1']],
  [
    'the same parameter elsewhere',
    ANY,
    ...moved('function f(x: any) {}', 'function g(x: any) {}'),
    ['b.ts:1'],
  ],
  [
    'another function with that parameter',
    ANY,
    ...moved(
      'function load(data: any) {\n  return cache.read(data)\n}',
      'function save(data: any) {\n  disk.write(path, data)\n  notify(owner)\n}',
    ),
    ['b.ts:1'],
  ],
  [
    'a longer line that holds the same word',
    OLD,
    ...moved('old(user)', 'const page = render(layout, old(user), theme)'),
    ['b.ts:1'],
  ],
  [
    'a function that moves under a new name',
    ANY,
    ...moved(
      'function first(a: any) {\n  check(options)\n  return cache.read(key)\n}',
      'function second(b: any) {\n  check(options)\n  return cache.read(key)\n}',
    ),
    [],
  ],
  [
    'a name that is renamed throughout',
    ANY,
    ...edited(
      'const rows = load()\nsave(file)\nreturn rows as any',
      'const items = load()\nsave(file)\nreturn items as any',
    ),
    [],
  ],
  [
    'a mended field, and its like elsewhere',
    ANY,
    { 'a.ts': text('interface A {', '  data: any', '}') },
    {
      'a.ts': text('interface A {', '  data: string', '}'),
      'b.ts': text('interface B {', '  data: any', '}'),
    },
    ['b.ts:2'],
  ],
  [
    'one item of a long list for another',
    OLD,
    { 'a.ts': list('old(first)', ...NAMES) },
    { 'a.ts': list(...NAMES, 'old(other)') },
    ['a.ts:16'],
  ],
  ['the same call with another number', OLD, ...moved('old(delay, 5)', 'old(delay, 30)'), ['b.ts:1']],
  [
    'the same first line of another body',
    ANY,
    ...moved(
      'function main(a: any) {\n  check(options)\n  cache.read(key)\n}',
      'function main(a: any) {\n  disk.write(path, text)\n  notify(owner, mail, urgent)\n}',
    ),
    ['b.ts:1'],
  ],
  [
    'an import that is sorted',
    MOMENT,
    { 'a.ts': MOMENT_LINE + IMPORTS },
    { 'a.ts': IMPORTS + MOMENT_LINE },
    [],
  ],
  [
    'an import that moves alone',
    MOMENT,
    { 'a.ts': MOMENT_LINE + IMPORTS },
    { 'a.ts': IMPORTS, 'b.ts': MOMENT_LINE + REST },
    [],
  ],

  [
    'a mended clause, and its like in another file',
    EXCEPT,
    { 'a.py': LOAD },
    { 'a.py': MENDED, 'b.py': SEND },
    ['b.py:4'],
  ],
  [
    'a mended clause, and its like in the next function',
    EXCEPT,
    { 'a.py': LOAD + LAST },
    { 'a.py': MENDED + SEND + LAST },
    ['a.py:9'],
  ],
  [
    'the same, with equal handlers',
    EXCEPT,
    { 'a.py': logged(LOAD) + LAST },
    { 'a.py': logged(MENDED) + logged(SEND) + LAST },
    ['a.py:9'],
  ],
  [
    'a deleted function, and another in its place',
    EXCEPT,
    { 'a.py': LOAD + LAST },
    { 'a.py': SEND.replace('()', '(letter, mailer)') + LAST },
    ['a.py:4'],
  ],
  [
    'a clause that moves with its function',
    EXCEPT,
    { 'a.py': LOAD + LAST },
    { 'a.py': LAST, 'b.py': LOAD },
    [],
  ],
  [
    'a clause whose body is rewritten',
    EXCEPT,
    { 'a.py': LOAD },
    { 'a.py': guarded('load', 'cache.fill()', 'except:') },
    [],
  ],
  [
    'a directive on other code',
    DIRECTIVE,
    { 'a.ts': text('// @ts-ignore', 'load(user)') + REST },
    { 'a.ts': text('load(user)') + REST, 'b.ts': text('// @ts-ignore', 'send(user)') },
    ['b.ts:1'],
  ],
  [
    'a directive on the next statement',
    DIRECTIVE,
    ...edited('// @ts-ignore\nload(user)', 'load(user)\n// @ts-ignore\nsend(mail)'),
    ['a.ts:5'],
  ],
  [
    'a directive that moves with its code',
    DIRECTIVE,
    ...moved('// @ts-ignore\nload(user)', '// @ts-ignore\nload(user)'),
    [],
  ],
  [
    'a link of a chain on other code',
    UNWRAP,
    { 'a.rs': text('fn a() {', 'let a = config', '  .load()', '  .unwrap();', '}') },
    {
      'a.rs': text('fn a() {', 'let a = config.load()?;', '}'),
      'b.rs': text('fn b() {', 'let b = socket', '  .bind()', '  .unwrap();', '}'),
    },
    ['b.rs:4'],
  ],

  [
    'a mended clause, and its like on a second try',
    EXCEPT,
    { 'a.py': LOAD },
    { 'a.py': MENDED + SEND.replace(/.*\n/, '') },
    ['a.py:8'],
  ],
  [
    'a mended call, and its like below',
    UNWRAP,
    { 'a.rs': text('fn f() {', 'let a = read(path).unwrap();', '}') },
    { 'a.rs': text('fn f() {', 'let a = read(path)?;', 'let b = parse(a).unwrap();', '}') },
    ['a.rs:3'],
  ],
  [
    'a short statement that another function has too',
    OLD,
    { 'a.ts': fn('load', 'read(path)', 'old(err)') },
    { 'a.ts': fn('load', 'read(path)'), 'b.ts': fn('send', 'post(mail)', 'old(err)') },
    ['b.ts:3'],
  ],
  [
    'a short statement that gets a function of its own',
    OLD,
    { 'a.ts': fn('load', 'read(path)', 'old(err)') },
    { 'a.ts': fn('load', 'read(path)', 'fail(err)'), 'b.ts': fn('fail', 'old(err)') },
    [],
  ],
  [
    'a directive with a reason, on other code',
    DIRECTIVE,
    ...moved(
      '// @ts-ignore the types are wrong\nload(user)',
      '// @ts-ignore the types are wrong\nsend(mail)',
    ),
    ['b.ts:1'],
  ],
  [
    'a line that is put beside its like in one statement',
    OLD,
    { 'a.ts': text('show(', '  old(a),', ')') },
    { 'a.ts': text('show(', '  old(a),', '  old(b),', ')') },
    ['a.ts:3'],
  ],
  [
    'sixty look-alikes that are all edited',
    OLD,
    { 'a.ts': 'expect(old(user)).toBe(1)\n'.repeat(60) },
    { 'a.ts': `start()\n${'expect(old(user, ctx)).toBe(1)\n'.repeat(60)}finish()\n` },
    [],
  ],

  // These languages have no grammar.
  [
    'a removed clause, and its like in the next function',
    { pattern: 'rescue' },
    { 'a.rb': text('def f', '  load', 'rescue Exception', '  nil', 'end') },
    { 'a.rb': text('def f', '  load', 'end', 'def g(m)', '  post(m)', 'rescue Exception', '  nil', 'end') },
    ['a.rb:6'],
  ],
  [
    'a mended colour, and another two lines down',
    COLOUR,
    { 'a.css': text('.a {', '  color: #12345;', '}') },
    { 'a.css': text('.a {', '  color: #123456;', '}', '.b {', '  color: #abcde;', '}') },
    ['a.css:5'],
  ],
  ...[
    [
      'keywords in capitals',
      { pattern: 'cross join' },
      'select a from b cross join c',
      'SELECT a\nFROM b\nCROSS JOIN c',
    ],
    ['tags in small letters', { pattern: '<font' }, '<P><FONT COLOR=RED>Hi', '<p>\n  <font color="RED">Hi'],
  ].flatMap(([name, rule, from, to]) => [
    [`${name}, in place`, rule, { 'a.txt': text(from) }, { 'a.txt': text(to) }, []],
    [`${name}, in a move`, rule, { 'a.txt': text(from) + REST }, { 'a.txt': REST, 'b.txt': text(to) }, []],
  ]),
]

test.each(ROWS)('as a pattern: %s', async (_, { pattern }, before, edits, at) => {
  expect((await judge({ pattern: `(?i)${pattern}`, strict: true }, before, edits)).at).toEqual(at)
})

test.each(ROWS)('as a report: %s', async (_, rule, before, edits, at) => {
  expect(await newInReport(rule, before, edits)).toEqual(at)
})

test('as a syntax rule: every row', async () => {
  const rows = ROWS.filter(([, { ast }]) => ast)
  const found = await newInSyntax(rows)
  expect(rows.map(([name], n) => [name, found[n]])).toEqual(rows.map(([name, , , , at]) => [name, at]))
})
