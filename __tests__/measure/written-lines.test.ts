import { describe, expect, test } from 'vitest'
import { codeChangeOf } from '../../src/measure/build/changed-code.js'

const written = (path, baseText, headText) =>
  codeChangeOf([{ basePath: path, headPath: path, baseText, headText }]).files.get(path).written

/** More words than a short list has, so a list of them is cut into its items. */
const MANY = [...'abcdefghijklmn'].map((letter) => `${letter}Value`)
const column = (items) => items.map((item) => `  ${item},\n`).join('')
const record = (name) => `{\n${column(MANY.slice(0, 8).map((key) => `${key}: ${name}${key}`))}}`

describe('a formatter writes no line', () => {
  test.each([
    ['quotes', 'a.ts', "say('it\\'s')", 'say("it\'s")'],
    ['a last comma', 'a.ts', 'x = [a, b,]', 'x = [a, b]'],
    ['a call broken at another place', 'a.ts', 'send(a,\n  b, c)', 'send(a, b,\n  c)'],
    ['a block opened out', 'a.ts', 'if (a) { b(); c() }', 'if (a) {\n  b()\n  c()\n}'],
    ["an arrow's parentheses", 'a.ts', 'map(x => x.id)', 'map((x) => x.id)'],
    ['a quoted key', 'a.ts', "x = { 'id': 1 }", 'x = { id: 1 }'],
    ['a quoted method', 'a.js', 'class A { static run() {} }', 'class A { static "run"() {} }'],
    ['several variables', 'a.js', 'var a = 1, b = 2;', 'var a = 1,\n  b = 2'],
    ['an enum', 'a.ts', 'enum A { B, C }', 'enum A {\n  B,\n  C,\n}'],
    ['an interface', 'a.ts', 'interface A { b: B, c: C }', 'interface A {\n  b: B\n  c: C\n}'],
    ['a sequence', 'a.js', 'if (a) b(), c();', 'if (a)\n  (b(), c())'],
    ['a sequence after else', 'a.js', 'if (a) {} else b(), c();', 'if (a) {\n} else (b(), c())'],
    ['a sequence as a condition', 'a.js', 'if (a(), b) c()', 'if ((a(), b)) c()'],
    ['an assignment in a loop', 'a.js', 'for (k in a = b) c()', 'for (k in (a = b)) c()'],
    ['the end of a do', 'a.js', 'do { a() } while (b);\nc();', 'do {\n  a()\n} while (b)\nc()'],
    ['for await', 'a.js', 'for await (a of b) c(a)', 'for await (a of b)\n  c(a)'],
    ['a method named for', 'a.js', 'a = Symbol.for("a");\nb();', 'a = Symbol.for("a")\nb()'],
    ['a variable named from', 'a.js', 'x = from && to || c', 'x = (from && to) || c'],
    ['an object after a colon', 'a.js', 'x = a ? b : { c, d }', 'x =\n  a ? b : (\n    { c, d }\n  )'],
    ['the flags of an expression', 'a.js', 'x = /a/mg', 'x = /a/gm'],
    ['a shift', 'a.js', 'x = a>>2', 'x = a >> 2'],
    ['type arguments', 'a.ts', 'let a: A<B<C>>= d', 'let a: A<\n  B<C>\n> = d'],
    ['a wrapped comparison', 'a.js', 'x = a < b\ny = c > d', 'x =\n  a <\n  b\ny = c > d'],
    ['a wrapped union', 'a.ts', 'type A = B | C', 'type A =\n  | B\n  | C'],
    ['new', 'a.js', 'x = new a.B', 'x = new a.B()'],
    ['a decorator', 'a.ts', 'class A {\n  @Input() b = c()\n}', 'class A {\n  @Input()\n  b = c()\n}'],
    ['JSX', 'a.tsx', 'x = <p>One <b>two</b></p>', 'x = (\n  <p>\n    One{" "}\n    <b>two</b>\n  </p>\n)'],
    ['unpacking', 'a.py', 'if x:\n  a, b = c\nd()', 'if x:\n  (\n    a,\n    b,\n  ) = c\nd()'],
    ['a tuple of one', 'a.py', 'a, = b,\nc()', '(a,) = (b,)\nc()'],
    ['a tuple in a tuple', 'a.py', 'for a, (b, c) in d: e()', 'for (\n  a,\n  (b, c),\n) in d:\n  e()'],
    ['a body after a wrapped head', 'a.py', 'def f(a) -> B: ...', 'def f(\n  a,\n) -> B: ...'],
    ['bytes that are joined', 'a.py', 'x = (b"a"\n  b"b")', 'x = b"ab"'],
    ['an f-string that is joined', 'a.py', 'x = ("{" f"{a}")', 'x = f"{{{a}"'],
    ["a string's prefix", 'a.py', "x = bR'a' + u'b'", 'x = rb"a" + "b"'],
    ['an import from a dot', 'a.py', 'from . import a', 'from . import (\n  a,\n)'],
    ["a lambda's body", 'a.py', 'f(lambda: a not in b)', 'f(\n  lambda: (\n    a not in b\n  )\n)'],
    ['throws', 'A.java', 'int f() throws A, B { g(); }', 'int f()\n  throws A,\n  B\n{\n  g();\n}'],
    ['an annotation', 'A.java', '@Test\nvoid f() { g(); }', '@Test void f() { g(); }'],
    ['a struct', 'a.rs', 'let a = B { c: 1, d: 2 };', 'let a = B {\n  c: 1,\n  d: 2,\n};'],
    ['braces round a body', 'a.ts', 'if (a) return null', 'if (a) {\n  return null\n}'],
    [
      'braces after else',
      'a.js',
      'if (a) b()\nelse if (c) (d || e)()\nelse f()',
      'if (a) { b() } else if (c) { (d || e)() } else { f() }',
    ],
    [
      'braces round nested bodies',
      'a.js',
      'for (a of b) if (a) if (c) d(); else e(); else f()\ng()',
      'for (a of b) { if (a) { if (c) { d() } else { e() } } else { f() } }\ng()',
    ],
    ['a wrapped parent', 'a.js', 'x = class A extends B {}', 'x = class A extends (\n  B\n) {}'],
    ['braces in Java', 'A.java', 'for (A a : b)\n  c(a);\nd();', 'for (A a : b) {\n  c(a);\n}\nd();'],
    ['braces in C', 'a.c', 'while (a) *p++ = 0;', 'while (a)\n{\n  *p++ = 0;\n}'],
    ['braces in C#', 'A.cs', 'foreach (var a in b) C(a);', 'foreach (var a in b)\n{\n  C(a);\n}'],
    [
      'braces in PHP',
      'a.php',
      'if ($a) b();\nelseif ($c) d();',
      'if ($a) {\n  b();\n} elseif ($c) {\n  d();\n}',
    ],
    ["a condition's parentheses", 'a.go', 'if (a > b) {\n  c()\n}', 'if a > b {\n  c()\n}'],
    [
      'a tag',
      'a.html',
      '<p><a id="a" title="b > c">Go</a><br></p>',
      '<p>\n  <a\n    id="a"\n    title="b > c"\n    >Go</a\n  ><br />\n</p>',
    ],
    ['a tag of XML', 'a.xml', '<a b="c" d="e"/>', '<a\n  b="c"\n  d="e"\n/>'],
    [
      'a tag of Vue',
      'a.vue',
      '<p v-if="a" @click="b">{{ c }} d</p>',
      '<p\n  v-if="a"\n  @click="b"\n>\n  {{ c }} d\n</p>',
    ],
    [
      'a tag of Svelte',
      'a.svelte',
      '<b on:click={() => a()} c>Go</b>',
      '<b\n  on:click={() => a()}\n  c\n>\n  Go\n</b>',
    ],
    ['an entity in JSX', 'a.jsx', `x = <a b='"' />`, 'x = <a b="&quot;" />'],
    ['a chain in Rust', 'a.rs', 'let x = a.b().c()?.d();', 'let x = a\n  .b()\n  .c()?\n  .d();'],
    ['the last comma of a macro', 'a.rs', 'f(vec![a], g!(b));', 'f(\n  vec![a,],\n  g!(b,),\n);'],
    ['a chain in Ruby', 'a.rb', 'x = a&.b&.c', 'x = a\n  &.b\n  &.c'],
    [
      'when under case',
      'a.rb',
      'case a\n  when 1\n    b\n  else\n    c\nend',
      'case a\nwhen 1\n  b\nelse\n  c\nend',
    ],
    [
      'methods under private',
      'a.rb',
      'class A\n  private\n    def b\n      c\n    end\nend',
      'class A\n  private\n  def b\n    c\n  end\nend',
    ],
    ['Lua reindented', 'a.lua', 'if a then\nb()\nreturn\nend', 'if a then\n  b()\n  return\nend'],
  ])('%s', (_, path, one, other) => {
    expect([written(path, one, other), written(path, other, one)]).toEqual([[], []])
  })
})

describe('an edit that changes the meaning writes its line', () => {
  const answers = (first, second) =>
    `function a() {\n  return ${first}\n}\nfunction b() {\n  return ${second}\n}`
  const page = (start) => `function Page() {\n  ${start}(\n    <Title />\n  )\n}`
  test.each([
    ['a dedent', 'a.py', 'if a:\n  b()\n  c()', 'if a:\n  b()\nc()', [3]],
    ['an indent', 'a.py', 'if a:\n  b()\nc()', 'if a:\n  b()\n  c()', [3]],
    ['parentheses and a wrap', 'a.ts', 'x = a + b * c', 'x = (a + b) *\n  c', [1]],
    ['two answers swapped', 'a.ts', answers(true, false), answers(false, true), [2, 5]],
    [
      'a brace before the only statement',
      'a.ts',
      'if (ready) {\n  if (known) {\n    redirect(home, page)\n  }\n}',
      'if (ready) {\n  if (known) {\n  }\n  redirect(home, page)\n}',
      [4],
    ],
    ['no return before an element', 'a.tsx', page('return '), page(''), [3]],
    ['a line end after return', 'a.js', 'return total(a)', 'return\ntotal(a)', [2]],
    ['no return on a line of its own', 'a.js', 'return (\n  a && b\n)', 'a && b', [1]],
    ['no call', 'a.js', 'x = new Date().getTime()', 'x = new Date().getTime', [1]],
    ['no call of a function', 'a.js', '(function () {\n  a()\n})()', '(function () {\n  a()\n})', [3]],
    ['an optional call', 'a.js', 'x = a?.(b)', 'x = a?.b', [1]],
    ['the end of an optional chain', 'a.js', 'x = a?.b.c', 'x = (a?.b).c', [1]],
    ['an object that becomes a block', 'a.js', 'f = () => ({})', 'f = () => {}', [1]],
    ['an argument less on a line', 'a.js', 'send(a, b)', 'send(a)', [1]],
    ['an item less on a line', 'a.js', `send(${MANY})`, `send(${MANY.slice(1)})`, [1]],
    ['two elements swapped', 'a.tsx', 'x = a ? <B /> : <C />', 'x = a ? <C /> : <B />', [1]],
    ['a comma that makes a tuple', 'a.py', 'x = a\nb()', 'x = a,\nb()', [1]],
    ['a comma that made one', 'a.py', 'x = (\n  a,\n)', 'x = (\n  a\n)', [2]],
    ['a tuple in a tuple', 'a.py', 'return a, b, c', 'return a, (b, c)', [1]],
    ['a tuple as an argument', 'a.py', 'f(a, (b, c))', 'f(a, b, c)', [1]],
    ['a chain of comparisons', 'a.py', 'x = a < b == c', 'x = (a < b) == c', [1]],
    ['bytes', 'a.py', 'x = "a"', 'x = b"a"', [1]],
    ['a variable named delete', 'a.py', 'x = (delete or a) and b', 'x = delete or a and b', [1]],
    ['a wrap and another value', 'a.js', 'if (a && b) return 1', 'if (\n  a &&\n  b\n)\n  return 2', [5]],
    ['a brace that takes in a statement', 'a.c', 'if (a)\n  b();\nc();', 'if (a) {\n  b();\n  c();\n}', [3]],
    [
      'an else of another if',
      'a.js',
      'if (a)\n  if (b) c()\n  else d()',
      'if (a) {\n  if (b) c()\n} else d()',
      [3],
    ],
    ['no condition on a line', 'a.js', 'if (admin) drop(table)', 'drop(table)', [1]],
    [
      'one of two equal statements',
      'a.js',
      'while (a) all.pop()\nif (b) all.pop()',
      'while (a) all.pop\nif (b) all.pop()',
      [1],
    ],
    ['a cast', 'A.java', 'x = ((B) a).go();', 'x = (B) a.go();', [1]],
    ['a shift in Go', 'a.go', 'x := (a + b) << c', 'x := a + b << c', [1]],
    ['a mask in a condition', 'a.go', 'if (a + b) & c > 0 {\n}', 'if a + b & c > 0 {\n}', [1]],
    ["Ruby's or", 'a.rb', 'x = (a or b)', 'x = a or b', [1]],
    ['a tuple in Rust', 'a.rs', 'let x = (a);', 'let x = (a,);', [1]],
    ['an entity outside JSX', 'a.js', 'x = "&quot;"', `x = '"'`, [1]],
    ['a namespace', 'a.php', 'throw new \\Exception();', 'throw new Exception();', [1]],
    ['an escape in an expression', 'a.rb', 'x = /a\\.b/', 'x = /a.b/', [1]],
    ['a long string made raw', 'a.py', 'x = """\\n"""', 'x = r"""\\n"""', [1]],
    ['a long string made bytes', 'a.py', 'x = """\na\n"""', 'x = b"""\na\n"""', [1]],
    ['a character', 'a.c', "x = 'a';", 'x = "a";', [1]],
    [
      'two long answers swapped',
      'a.ts',
      answers('user.is_administrator', 'user.is_authenticated'),
      answers('user.is_authenticated', 'user.is_administrator'),
      [2, 5],
    ],
    ['a statement after the end', 'a.rb', 'if a\n  b\n  c\nend', 'if a\n  b\nend\nc', [4]],
    ['an import of Go', 'a.go', 'import (\n  "os"\n)', 'import (\n  "fmt"\n  "os"\n)', [2]],
  ])('%s', (_, path, before, after, lines) => {
    expect(written(path, before, after)).toEqual(lines)
  })

  test.each([
    ['two arguments', 'a.js', `f(\n${column(['a', 'b'])})`, `f(\n${column(['b', 'a'])})`],
    ['two long objects', 'a.js', `f(${record('x')}, ${record('y')})`, `f(${record('y')}, ${record('x')})`],
    ['a comma between strings', 'a.py', `[\n${column(MANY.map((name) => `"${name}"`))}]`, undefined],
  ])('%s in a list of several lines', (_, path, before, after = before.replace(',', '')) => {
    expect(written(path, before, after)).not.toEqual([])
  })
})

describe('an argument on a line of its own', () => {
  test.each([
    ['the only one', [], 'await read()'],
    ['one that starts as the next does', ['node.end'], 'node.start'],
    ['one that makes the list long', MANY.slice(2), 'first.second'],
    ['one of a long list', MANY, 'first'],
  ])('%s counts when it comes, and not when it goes', (_, rest, argument) => {
    const [less, more] = [rest, [argument, ...rest]].map((items) => `x = new List(\n${column(items)})`)
    expect([written('a.js', less, more), written('a.js', more, less)]).toEqual([[2], []])
  })
})

test('a block that comes or goes does not write the statements in it', () => {
  const [bare, wrapped] = ['def f():\n  send(mail)', 'def f():\n  if ready:\n    send(mail)']
  expect([written('a.py', bare, wrapped), written('a.py', wrapped, bare)]).toEqual([[2], []])
})

test.each([
  ['nested elements', 'a.jsx', (name) => `x = ${`<${name} id>`.repeat(400)}${`</${name}>`.repeat(400)}`],
  ['stars in a comment', 'a.js', (name) => `/* a ${'*'.repeat(100_000)} b */ ${name}()`],
  ['strings that are joined', 'a.py', (name) => `${name} = (${'"some more text" '.repeat(10_000)})`],
])('very many %s are read', (_, path, textWith) => {
  expect(written(path, textWith('one'), textWith('other'))).toEqual([1])
})
