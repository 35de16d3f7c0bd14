import { cpSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { bundle, byName, node, places, scratch } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'
import { found, lines, marked, scan } from '../../harness/scan.js'

test('one pattern finds calls in all ten grammars, across lines, and not in comments or strings', async () => {
  const script = lines('// old(1)', 'x = "old(1)"', 'old( // HIT', '  1,', ')', 'older(1)')
  const files = {
    ...Object.fromEntries(
      ['js', 'jsx', 'mjs', 'cjs', 'ts', 'mts', 'tsx'].map((each) => [`a.${each}`, script]),
    ),
    'a.py': lines('# old(1)', 'old(1) # HIT'),
    'a.go': lines('package a', '// old(1)', 'func f() { old(1) } // HIT'),
    'a.rs': lines('// old(1)', 'fn f() { old(1); } // HIT'),
    'A.java': lines('// old(1)', 'class A { void f() { old(1); } } // HIT'),
    'a.rb': lines('# old(1)', 'old(1) # HIT'),
    'a.php': lines('old(1)', '<?php old(1); // HIT'),
    'a.cs': lines('// old(1)', 'old(1); // HIT'),
    'a.kt': 'old(1)',
  }
  expect(await found({ ast: 'old($A)' }, files)).toEqual(marked(files))
})

test('lines and columns are right after accents, emoji, CRLF and UTF-16', async () => {
  const text = '// é😀\r\nx = "😀😀é"; old(1)\r\n'
  const { of } = await scan(
    { old: { ast: 'old($A)' } },
    { 'a.js': text, 'b.js': Buffer.from(`\ufeff${text}`, 'utf16le') },
  )
  expect(of.old.new).toMatchObject(['a.js', 'b.js'].map((path) => ({ path, line: 2, column: 14 })))
})

const inGo = (...body) => lines('package a', 'func f() {', ...body, '}')

test.each([
  ['fmt.Println($A)', 'a.go', inGo('fmt.Println(1) // HIT', 'fmt.Println(1, 2)')],
  ['fmt.Println($$$)', 'a.go', inGo('fmt.Println() // HIT', 'x := fmt.Println(1, 2) // HIT')],
  ['[]byte($A)', 'a.go', inGo('g([]byte(s)) // HIT')],
  ['defer $A', 'a.go', inGo('defer g() // HIT', 'g()')],
  ['_ = $A', 'a.go', inGo('_ = g() // HIT', 'x = g()')],
  ['import "unsafe"', 'a.go', lines('package a', 'import "unsafe" // HIT')],
  ['catch ($E) {}', 'a.ts', lines('try {} catch (e) {} // HIT', 'try {} catch { log() }')],
  ['render() { $$$ }', 'a.js', lines('class A {', 'render() { a() } // HIT', 'other() {} }')],
  ['class $A { $$$ }', 'a.ts', lines('class A { b() {} } // HIT')],
  ['Promise<any>', 'a.ts', lines('let a: Promise<any> // HIT', 'let b: Promise<void>')],
  ['except: $$$', 'a.py', lines('try: a()', 'except E: pass', 'except: pass # HIT')],
  ['except:', 'a.py', lines('try: a()', 'except E: pass', 'except: pass # HIT')],
  ['@mock.patch($$$)', 'a.py', lines('@mock.patch("a") # HIT', 'def f(): pass')],
  ['catch (Exception $E) { $$$ }', 'A.java', 'class A { { try {} catch (Exception e) { a(); } } } // HIT'],
  ['System.out.println($A)', 'A.java', 'class A { { System.out.println(1); } } // HIT'],
  ['Rc<RefCell<$T>>', 'a.rs', 'struct A { a: Rc<RefCell<u8>> } // HIT'],
  ['match $A { $$$ }', 'a.rs', 'fn f() { match a { _ => 1 } } // HIT'],
])('the pattern %s works as it is written in %s', async (ast, path, code) => {
  expect(await found({ ast, include: `*.${path.split('.')[1]}` }, { [path]: code })).toEqual(
    marked({ [path]: code }),
  )
})

test('no way of writing a rule makes the search for its literals pass over a match', async () => {
  const call = { kind: 'call_expression' }
  const ratchets = {
    any: { ast: { any: [{ pattern: 'absent($A)' }, { pattern: 'old($A)' }] } },
    'any-with-kind': { ast: { any: [{ pattern: 'absent($A)' }, call] } },
    not: { ast: { ...call, not: { pattern: 'absent($A)' } } },
    anchored: { ast: { kind: 'identifier', regex: '^(absent|old)$' } },
    folded: { ast: { kind: 'identifier', regex: '(?i)^OLD$' } },
    boundary: { ast: { kind: 'identifier', regex: '\\<old\\>' } },
    context: { ast: { pattern: { context: 'class Absent { absent = old($A) }', selector: call.kind } } },
    signature: { ast: { pattern: { context: 'absent(2)', strictness: 'signature' } } },
    utils: { ast: { rule: { matches: 'one' }, utils: { one: call, other: { pattern: 'absent()' } } } },
    constraint: { ast: { rule: { pattern: '$F($A)' }, constraints: { F: { regex: '^old$' } } } },
    unbound: {
      ast: { rule: { any: [{ pattern: 'new $F()' }, call] }, constraints: { F: { regex: 'absent' } } },
    },
    stop: { ast: { ...call, inside: { kind: 'program', stopBy: { pattern: 'absent()' } } } },
  }
  const { of } = await scan(ratchets, { 'a.js': 'old(1);\n' })
  for (const name of Object.keys(ratchets)) expect(of[name], name).toMatchObject({ value: 1 })
})

test('the nodes that are shortlisted hold every match, once', async () => {
  const call = { kind: 'call_expression' }
  const ratchets = {
    root: { ast: { kind: 'program', regex: 'old' } },
    selector: { ast: { kind: 'arguments > call_expression' } },
    outside: { ast: { ...call, inside: { stopBy: 'end', pattern: 'wrap($$$)' } } },
    after: { ast: { kind: 'expression_statement', follows: { pattern: 'first();' } } },
    second: { ast: { kind: 'number', nthChild: 2 } },
    apart: { ast: { ...call, all: [{ regex: 'wrap' }, { has: { stopBy: 'end', pattern: 'old' } }] } },
    bare: { ast: '$A ?? $B' },
    long: { ast: call, 'min-lines': 3 },
  }
  const { of } = await scan(ratchets, { 'a.js': lines('first();', 'wrap(', '  old(1, 2),', ') ?? 0;') })
  const at = Object.keys(ratchets).map((name) => of[name].new.map(({ line }) => line))
  expect(at).toEqual([[1], [3], [3], [2], [3, 4], [2], [2], [2]])
})

test('a part that a language lacks matches nothing there, and the rest of the rule still does', async () => {
  const files = {
    'a.js': lines('old(1) // HIT', 'x = <b /> // HIT', 'any'),
    'a.ts': lines('old(1) // HIT', 'x as any // HIT'),
  }
  const any = [{ kind: 'jsx_self_closing_element' }, { pattern: '$A as any' }, { pattern: 'old($A)' }]
  expect(await found({ ast: { any } }, files)).toEqual(marked(files))
  expect(await found({ ast: '$A as any' }, files)).toEqual(['a.ts:2'])
})

test('min-lines asks for a length, and min-inner for so many matches inside', async () => {
  const code = lines('function a() { use(); use() }', 'function b() {', '  use()', '}', 'use(use())')
  const ast = { kind: 'function_declaration' }
  const { of } = await scan(
    {
      three: { ast, 'min-lines': 3 },
      four: { ast, 'min-lines': 4 },
      once: { ast, inner: 'use($$$)' },
      twice: { ast, inner: 'use($$$)', 'min-inner': 2 },
      nested: { ast: 'use($$$)', inner: 'use($$$)' },
    },
    { 'a.js': code },
  )
  const at = (name) => of[name].new.map(({ line }) => line)
  expect(['three', 'four', 'once', 'twice', 'nested'].map(at)).toEqual([[2], [], [1, 2], [1], [5]])
})

test('a file with syntax errors is still searched', async () => {
  const files = { 'a.ts': lines('const = = 1;', 'old(1); // HIT', 'function ( {') }
  expect(await found({ ast: 'old($A)' }, files)).toEqual(marked(files))
})

test.each([
  [{ ast: 'old((($A' }, 'the pattern "old((($A" does not parse'],
  [{ ast: 'console.log($$$' }, 'does not parse'],
  [{ ast: 'if ($A) { $$$' }, 'does not parse'],
  [{ ast: 'a(); b()', include: '*.go' }, 'does not parse in go;'],
  [{ ast: '$A as any', include: 'src/**/*.{js,jsx}' }, 'does not parse in javascript;'],
  [{ ast: { kind: 'cal_expression' } }, 'the kind "cal_expression" does not exist'],
  [{ ast: { kind: 'identifier', has: { field: 'nmae', regex: 'a' } } }, 'the field "nmae" does not exist'],
  [{ ast: { patern: 'a' } }, 'unknown field `patern`'],
  [{ ast: { kind: 'identifier', regex: '(' } }, 'unclosed group'],
  [{ ast: { matches: 'absent' } }, '`absent` is not defined'],
  [{ ast: { rule: { pattern: 'a' }, language: 'go' } }, 'has "language" beside "rule"'],
  [{ ast: 'old($A)', inner: 'old((($A' }, '"inner": the pattern'],
])('the rule %j is an error at its line though no file could match', async (bad, cause) => {
  const { code, of } = await scan({ bad, good: { text: 'a' } }, { 'a.txt': 'a' })
  expect(code).toBe(2)
  expect(of.bad.error).toMatch(/^ratchet\.yml:2: /)
  expect(of.bad.error).toContain(cause)
  expect(of.good.value).toBe(1)
})

test('a bracket in a string or a regular expression of a pattern needs no partner', async () => {
  const files = { 'a.ts': lines('split("(")', 'split(/[(]/)') }
  expect(await found({ ast: 'split("(")' }, files)).toEqual(['a.ts:1'])
  expect(await found({ ast: 'split(/[(]/)' }, files)).toEqual(['a.ts:2'])
})

test('a huge file is refused by name, unless it lacks the literal or is exempt', async () => {
  const { of } = await scan(
    {
      old: { ast: 'old($A)' },
      absent: { ast: 'absent($A)' },
      exempt: { ast: 'old($A)', 'unless-contains': 'old' },
    },
    { 'big.js': 'old(1)\n'.repeat(800_000) },
  )
  expect(of.old.error).toMatch(/^big\.js: is 6 MB, past the limit of 5 MB .*"exclude"/)
  for (const facts of [of.absent, of.exempt]) expect(facts).toMatchObject({ outcome: 'pass', value: 0 })
})

test('a file that overflows the parser is an error for its ratchet alone', async () => {
  const deep = { kind: 'expression_statement', has: { stopBy: { kind: 'class' }, pattern: 'deep' } }
  const { of } = await scan(
    { deep: { ast: deep, include: 'b.js' }, old: { ast: 'old($A)', exclude: 'b.js' } },
    { 'a.js': 'old(1)', 'b.js': `${'['.repeat(100_000)}deep${']'.repeat(100_000)}`, 'c.js': 'old(1)' },
  )
  expect(of.deep.error).toMatch(/^b\.js: .*exclude/)
  expect(places(of.old.new)).toEqual(['a.js:1', 'c.js:1'])
})

async function checkWithout(unwanted, ratchets, files) {
  const copy = scratch()
  cpSync(bundle(), copy, { recursive: true })
  for (const name of readdirSync(join(copy, 'ast')).filter(unwanted)) rmSync(join(copy, 'ast', name))
  const { dir } = Repo.create({ ...rules(ratchets), ...files })
  const run = await node([join(copy, 'cli/index.js'), 'check', '--format', 'json'], { cwd: dir })
  return byName(JSON.parse(run.stdout))
}

test('other finders work with no .wasm file in the bundle, and an ast rule says what is missing', async () => {
  const ratchets = { text: { text: 'old' }, pattern: { pattern: 'o.d' }, ast: { ast: 'old($A)' } }
  const of = await checkWithout((name) => name.endsWith('.wasm'), ratchets, { 'a.js': 'import "old"' })
  expect([of.text.value, of.pattern.value]).toEqual([1, 1])
  expect(of.ast.error).toContain('parser could not be loaded')
})

test('a grammar is loaded only for a file that holds the literals', async () => {
  const files = { 'a.tsx': 'api.old(1)', 'a.py': 'api.new(1)', 'a.go': 'package old' }
  const of = await checkWithout(
    (name) => /^(?:python|go|ruby|php|c-sharp)\./.test(name),
    { old: { ast: 'api.old($A)' } },
    files,
  )
  expect(of.old).toMatchObject({ outcome: 'pass', value: 1 })
})
