import { expect, test } from 'vitest'
import { found, lines, marked } from '../../harness/scan.js'

// Each line with HIT has one `old` in code. Every other `old` is in a comment or a string.
const SAMPLES = {
  'template.ts': lines(
    'a = `old ${old} old` // HIT',
    'a = `${`old ${{ b: "}" }.b + old}`} old` // HIT',
    'a = `\\` old \\${old}',
    'old`',
    'old // HIT',
  ),
  'expression.js': lines(
    'a = /old["`]/; old // HIT',
    'a = [',
    '\t/`old/,',
    ']; old // HIT',
    'a = /[/*]old/; old // HIT',
    'return!/`/.test(old) // HIT',
    'a = b / old / c // HIT',
    'a = b++ / old / c // HIT',
    'a = b.replace(/>`/, "old"); old // HIT',
    'switch (a) { case /`/.test(b): old } // HIT',
  ),
  'assertion.ts': lines('a = b! / old / c // HIT', 'a = <T>old // HIT'),
  'markup.tsx': lines(
    'const a = (',
    '  <p title="old',
    '    old" /* old */ onClick={() => old} /* HIT */>',
    "    Don't use old in src/*, or a ` or // {old /* HIT */}",
    '    <b>old</b><br />{list.map((x) => <i key={x}>old "</i>)}',
    '    <><List<T> a={old /* HIT */} /></>',
    '  </p>',
    ')',
    'const id = <T,>(old: T) => 1 // HIT',
    'type F = <T>(old: T) => "old" // HIT',
    'if (a <b && old> c) {} // HIT',
  ),
  'component.vue': lines(
    '<template><p>A ` and src/*</p></template>',
    '<script setup lang="ts">',
    'const a = /`old/; old // HIT',
    '</script>',
    '<!-- old -->',
  ),
  'format.py': lines(
    'a = f"old {old} old" # HIT',
    'a = f"{{old}} {n:#x} old"; old # HIT',
    'a = f"{d["old"]} {d[\'old\']}"; old # HIT',
    "a = rf'''old",
    "{old!r:>{width}} ' old''' # HIT",
    'a = r"\\" old"; old # HIT',
    'a = """old \\""" old \\\\"""; old # HIT',
    'a = """"""; b = f""; old # HIT',
    'if"old": old # HIT',
  ),
  'raw.rs': lines(
    'let a = r#"old " old"#; old // HIT',
    'let a = r"\\"; old // HIT',
    '/* /* old */ old */ old // HIT',
    "fn f<'a>(old: &'a str) { '\"' } // HIT",
  ),
  'raw.go': lines('a := `old \\`; old // HIT', 'a := \'"\'; old // HIT "'),
  'raw.cpp': lines('auto a = R"x(old )" old', ')x"; old // HIT'),
  'raw.cs': lines('var a = @"old "" old\\"; old // HIT'),
  'raw.kt': lines('val a = """old\\"""; old // HIT', '/* /* */ old */'),
  'raw.swift': lines('let a = #"old " old"#; old // HIT'),
  'a.sh': lines('echo $# old "old" # HIT old'),
  'a.sql': lines("select 'it''s old', old -- HIT old"),
  'unknown.xyz': lines('// "old" HIT'),
}

test.each(Object.entries(SAMPLES))('skip tells code from comments and strings in %s', async (path, code) => {
  const files = { [path]: code }
  expect(await found({ text: 'old', skip: ['comments', 'strings'] }, files)).toEqual(marked(files))
})

test('comments and strings are skipped each on their own', async () => {
  const files = { 'a.js': lines('old', '// old', '"old"') }
  expect(await found({ text: 'old', skip: 'comments' }, files)).toEqual(['a.js:1', 'a.js:3'])
  expect(await found({ text: 'old', skip: 'strings' }, files)).toEqual(['a.js:1', 'a.js:2'])
})

test('strings of many megabytes are read like any other', async () => {
  const long = `${'some text\\n'.repeat(1_000_000)} old`
  const files = {
    'a.js': lines(`a = "${long}"`, `b = \`${long}\``, 'old // HIT'),
    'a.py': lines(`a = """${long}"""`, `b = f'${long}'`, 'old # HIT'),
  }
  expect(await found({ text: 'old', skip: 'strings' }, files)).toEqual(marked(files))
})
