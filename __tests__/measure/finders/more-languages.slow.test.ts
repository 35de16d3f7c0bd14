import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { places } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'
import { lines, scan } from '../../harness/scan.js'

/** Each pattern, code that it matches once, and code that it does not match. */
const PATTERNS = {
  rb: [
    ['binding.pry', 'binding.pry', '# binding.pry'],
    ['$stdout.puts($A)', '$stdout.puts(1)', '$stderr.puts(1)'],
    ['$A rescue nil', 'load rescue nil', 'load rescue 1'],
    ['rescue Exception => $E', 'begin; a; rescue Exception => e; end', 'begin; a; rescue IOError => e; end'],
    ['def $F\n  $$$\nend', 'def a; b; c; end', 'a'],
    ['when nil', 'case a; when nil then b; end', 'case a; when 1 then b; end'],
    ['verify: false', 'get(url, verify: false)', 'get(url, verify: true)'],
  ],
  php: [
    ['var_dump($A)', 'var_dump($a);', '// var_dump($a);'],
    ['<?php exit;', 'exit;', 'stay();'],
    ['$this->old($$$)', '$this->old(1, 2);', '$that->old(1, 2);'],
    ['$_GET[$K]', 'f($_GET["a"]);', 'f($rows["a"], $_POST["a"]);'],
    ['$GLOBALS[$K]', 'f($GLOBALS["a"]);', 'f($rows["a"]);'],
    ['$A = $A + 1', '$this->n = $this->n + 1;', '$a = $b + 1;'],
    ['$A++', '$n++;', '$n--;'],
    ['global $A;', 'global $db;', 'static $db;'],
    [
      'catch (Exception $E) { throw $E; }',
      'try {} catch (Exception $e) { throw $e; }',
      'try {} catch (Exception $e) { throw $f; }',
    ],
    ['function $F($P) { $$$ }', 'function a($b) { c(); d(); }', 'function a($b, $c) {}'],
    [
      'private function $F() { $$$ }',
      'class A { private function a() { b(); } }',
      'class A { public function a() {} }',
    ],
    [
      'class $C extends Old { $$$ }',
      'class A extends Old { const A = 1; const B = 2; }',
      'class A extends B {}',
    ],
    [{ pattern: { context: 'f(old($A));', selector: 'argument' } }, 'g(old(1));', 'old(1);'],
    [{ pattern: { context: 'older($A)', strictness: 'relaxed' } }, 'older(/* a */ 1);', 'older();'],
  ],
  cs: [
    ['Console.WriteLine($$$)', 'Console.WriteLine(1, 2);', 'F("Console.WriteLine(1)");'],
    ['$A.Result', 'var a = Load().Result;', 'var a = Load().Value;'],
    ['$A ?? $B', 'F(a ?? b);', 'F(a);'],
    ['catch (Exception $E) { }', 'try { } catch (Exception e) { }', 'try { } catch (IOException e) { }'],
    ['if ($A) { $$$ }', 'if (a) { B(); C(); }', 'while (a) { B(); }'],
    ['foreach (var $A in $B) { $$$ }', 'foreach (var a in b) { B(); C(); }', 'while (a) { B(); }'],
    ['while (true) { $$$ }', 'while (true) { B(); C(); }', 'while (a) { B(); }'],
    ['if ($A) { $$$ } else { $$$ }', 'if (a) { B(); C(); } else { D(); }', 'if (a) { B(); }'],
    ['using ($A) { $$$ }', 'using (a) { B(); C(); }', 'F();'],
    ['catch { $$$ }', 'try { } catch { B(); C(); }', 'try { } finally { }'],
    ['new Old() { $$$ }', 'F(new Old() { A = 1, B = 2 });', 'F(new Old());'],
    ['lock ($A) { $$$BODY }', 'lock (a) { B(); C(); }', 'F();'],
    ['class $C : Old { $$$ }', 'class A : Old { int a; void F() { } }', 'class B { }'],
    [
      'async void $F($$$) { $$$ }',
      'class C { async void F(int a) { G(); H(); } }',
      'class D { async Task F() { } }',
    ],
    ['public void $F() { $$$ }', 'class C { public void F() { G(); H(); } }', 'class D { void F() { } }'],
    ['[Obsolete]', '[Obsolete] class E { }', '[Serializable] class F { }'],
  ],
}

test.each(Object.entries(PATTERNS))(
  'patterns work as they are written in .%s files',
  async (ending, rows) => {
    const opening = ending === 'php' ? '<?php ' : ''
    const { of } = await scan(
      Object.fromEntries(rows.map(([ast], at) => [`r${at}`, { ast, include: `${at}/*.${ending}` }])),
      Object.fromEntries(
        rows.flatMap(([, yes, no], at) => [
          [`${at}/yes.${ending}`, `${opening}${yes}\n`],
          [`${at}/no.${ending}`, `${opening}${no}\n`],
        ]),
      ),
    )
    expect(rows.map(([ast], at) => [ast, of[`r${at}`].error ?? places(of[`r${at}`].new)])).toEqual(
      rows.map(([ast], at) => [ast, [`${at}/yes.${ending}:1`]]),
    )
  },
)

test('inner and fix work in all three, and the HTML round PHP stays as it is', async () => {
  const page = (call) => lines("<p>Don't old($a)</p>", `<?php if ($a): ?><b><?= ${call} ?></b><?php endif ?>`)
  const repo = Repo.create({
    ...rules({
      old: { ast: 'old($A)', fix: 'fresh($A)' },
      step: { ast: '$A = $A + 1', fix: '$A += $_GET["by"]', include: '*.php' },
      holders: {
        ast: { any: [{ kind: 'method' }, { kind: 'method_declaration' }, { kind: 'if_statement' }] },
        inner: 'old($A)',
      },
    }),
    'a.rake': 'def a; old(@b); end\ndef c; end\n',
    'a.phtml': page('old($a->b)'),
    'b.php': '<?php $n = $n + 1;\n',
    'A.cs': 'class A { void F() { old(b); } void G() { } }\n',
  })
  expect((await repo.check()).of.holders.value).toBe(3)
  await repo.cli(['fix', '--all', '--only', 'old,step'])
  expect(
    ['a.rake', 'a.phtml', 'b.php', 'A.cs'].map((path) => readFileSync(join(repo.dir, path), 'utf8')),
  ).toEqual([
    'def a; fresh(@b); end\ndef c; end\n',
    page('fresh($a->b)'),
    '<?php $n += $_GET["by"];\n',
    'class A { void F() { fresh(b); } void G() { } }\n',
  ])
})

test('a rule for another language neither fails on their old code, nor errs on a file too large to parse', async () => {
  const huge = 'old(1);\n'.repeat(700_000)
  const repo = Repo.create({
    ...rules({
      any: { ast: 'old($A)', max: 0, strict: true },
      jsx: { ast: '<Old $$$ />' },
      named: { ast: 'old($A)', include: '*.cs' },
    }),
    'a.rb': 'old(1)\n',
    'a.php': '<Old /><?php old(1);\n',
    'Big.cs': huge,
    'Shrunk.cs': huge,
  })
  const { of } = await repo.write({ 'a.rb': 'old(1)\nother\n', 'Shrunk.cs': 'old(1);\n' }).check()
  expect(of.any).toMatchObject({ new: [], error: null })
  expect(of.any.outcome).not.toBe('fail')
  expect(of.any.warnings.join()).toContain(
    '2 files too large or too deeply nested to parse: Big.cs, Shrunk.cs',
  )
  expect(of.jsx).toMatchObject({ outcome: 'pass', value: 0 })
  expect(of.named.error).toContain('past the limit')
})

test('a change is told of the files with no grammar that it touches, where the globs name them', async () => {
  const repo = Repo.create({
    ...rules({
      ending: { ast: 'old($A)', include: '*.{java,kt,zig}' },
      folder: { ast: 'old($A)', include: 'app' },
      excluded: { ast: 'old($A)', include: 'app', exclude: '*.kt' },
      all: { ast: 'old($A)' },
    }),
    'app/A.java': 'class A {}\n',
    'app/B.kt': 'old(1)\n',
  })
  const told = async () =>
    (await repo.check()).json.ratchets.flatMap(({ name, warnings }) =>
      warnings.map((text) => `${name}: ${/no grammar here: (.*?)\. /.exec(text)?.[1]}`),
    )
  repo.write({ 'app/A.java': 'class B {}\n', 'app/notes.md': 'a\n' })
  expect(await told()).toEqual([])
  repo.write({ 'app/B.kt': 'old(2)\n', 'c.zig': 'old(1)\n' })
  expect((await told()).sort()).toEqual(['ending: app/B.kt, c.zig', 'folder: app/B.kt'])
})
