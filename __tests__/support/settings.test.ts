import { expect, test } from 'vitest'
import { settingsIn } from '../../src/support/settings/index.js'

test.each([
  ['a.json', '{ // "x": 1\n"a": { "b": [1, { "c": "d" }], /* e */ "f":\ntrue, } }', 'a.b=1 a.b.c=d a.f=true'],
  [
    'a.js',
    "const n = 9\nf({ r: /['{]/, a: { 'b-c': -1, d: n, ...e.f } })",
    '=const n=9 f.a.b-c=-1 f.a.d=9 f.a=e.f',
  ],
  ['a.gradle', "test {\n  exclude 'a'\n  on.set(true)\n}", 'test=exclude test.exclude=a test.on.set=true'],
  [
    'a.toml',
    '[a."b"] # c = 1\nd = [\n  ["e"],\n]\n[[f]]\ng = { h = 1 }\ni = """\n  j\n"""',
    'a.b.d=e f.g.h=1 f.i=j',
  ],
  ['a.yml', 'a: &x 1\nb: [*x]\nc: |-\n  d \\\n    e # f\n  # g\n', 'a=1 b=1 c=d e'],
  ['a.ini', '[a:b]\n; c = 1\nd: e # f\ng =\n  h,\n  # i\n  j', 'a:b.d=e a:b.g=h, a:b.g=j'],
  ['a.xml', '<?xml?><a><!-- <b>1</b> --><c d="e"/><f> g </f></a>', 'a.c.d=e a.f=g'],
  ['.nycrc', '{ "a": 1 }', 'a=1'],
  ['.nycrc', 'a: 1', 'a=1'],
  ['Makefile', '# a\nb:\n\tc "#d"', '=b: =c "#d"'],
  ['a.json', '{ "a": 1, "b": ', 'a=1'],
])('%s: %j', (path, text, expected) => {
  const lines = settingsIn(path, text).map(
    ({ steps, value }) => `${steps.filter((step) => typeof step === 'string').join('.')}=${value}`,
  )
  expect(lines.join(' ')).toBe(expected)
})
