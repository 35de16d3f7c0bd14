import { expect, test } from 'vitest'
import { singleConfig } from '../../../src/config/load.js'
import { Survey } from '../../../src/measure/survey.js'
import { FolderTree } from '../../../src/repo/git/tree.js'
import { Repo } from '../../harness/repo.js'

async function measured(keys, files) {
  const written = Object.entries(files).map(([path, text]) => [
    path,
    typeof text === 'string' ? text : JSON.stringify(text),
  ])
  const config = await singleConfig('it', keys, 'test')
  const survey = new Survey(
    config,
    new FolderTree(new Repo().write(Object.fromEntries(written)).dir),
    {},
    null,
  )
  const [result] = (await survey.measure(config.ratchets, { keepFindings: true })).values()
  return Array.isArray(result) ? result[0] : result
}

/** Where the imports of the first file lead, and a `?` if one leads nowhere. */
async function targets(files) {
  const { amounts, warnings, message } = await measured(
    { imports: '/**', include: `/${Object.keys(files)[0]}` },
    files,
  )
  return (
    message ??
    [...amounts.flatMap(({ key }) => key?.replace(/.* → /, '') ?? []), ...warnings.map(() => '?')].join(' ')
  )
}

const importing = (...names) => names.map((name) => `import '${name}'\n`).join('')
const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']))
const options = (compilerOptions, more) => ({ compilerOptions, ...more })

test.each([
  [
    'relative paths',
    {
      's/a.ts': importing('./b', './c.js', './d', '..', './e.css?raw', './f/', 'react', 'node:fs'),
      ...empty('s/b.tsx', 's/c.ts', 's/d/index.js', 'index.ts', 's/e.css', 's/f.ts', 's/f/index.ts'),
    },
    's/b.tsx s/c.ts s/d/index.js index.ts s/e.css s/f/index.ts',
  ],
  [
    'a script beside its namesake in TypeScript',
    { 'a.js': importing('./b.js'), ...empty('b.js', 'b.ts') },
    'b.js',
  ],
  ['a missing file', { 'a.ts': importing('./gone') }, '?'],
  ['an unknown alias', { 'a.ts': importing('@/b') }, '?'],
  ['a computed name', { 'a.ts': 'import(`./${x}.js`); require("./" + x)' }, ''],
  [
    'a component',
    { 'a.vue': `<p>from "./c"</p><script>${importing('./b.vue')}</script>`, ...empty('b.vue', 'c.ts') },
    'b.vue',
  ],
  [
    'paths, the longest first',
    {
      'w/a.ts': importing('@/b', '@/x/c', 'exact'),
      'w/tsconfig.json':
        '{ // Aliases\n "compilerOptions": { "paths": { "@/*": ["./no/*", "./s/*"], "@/x/*": ["../y/*"], "exact": ["s/b"], }, }, }',
      ...empty('w/s/b.ts', 'y/c.ts', 'w/s/x/c.ts'),
    },
    'w/s/b.ts y/c.ts w/s/b.ts',
  ],
  [
    'baseUrl',
    { 'a.js': importing('b', 'react'), 'jsconfig.json': options({ baseUrl: 's' }), ...empty('s/b.js') },
    's/b.js',
  ],
  [
    'extends',
    {
      'w/a.ts': importing('@/b'),
      'w/tsconfig.json': { extends: ['@tsconfig/node', '../base'] },
      'base.json': options({ paths: { '@/*': ['s/*'] } }),
      ...empty('s/b.ts', 'w/s/b.ts'),
    },
    's/b.ts',
  ],
  [
    'extends from a package',
    {
      'w/a.ts': importing('@/b'),
      'w/tsconfig.json': { extends: 'config/base.json' },
      'package.json': { workspaces: ['*'] },
      'c/package.json': { name: 'config' },
      'c/base.json': options({ paths: { '@/*': ['${configDir}/s/*'] } }),
      ...empty('w/s/b.ts'),
    },
    'w/s/b.ts',
  ],
  [
    'references',
    {
      's/a.ts': importing('@/b'),
      'tsconfig.json': { files: [], references: [{ path: './node.json' }, { path: './app.json' }] },
      'node.json': options({ paths: { '@/*': ['./n/*'] } }, { include: ['n'] }),
      'app.json': options({ paths: { '@/*': ['./s/*'] } }, { include: ['s/**/*'] }),
      ...empty('s/b.ts', 'n/b.ts'),
    },
    's/b.ts',
  ],
  [
    "a package's imports",
    {
      'a.ts': importing('#lib/b', '#dep'),
      'package.json': { imports: { '#lib/*': './s/*.js', '#dep': 'react' } },
      ...empty('s/b.ts'),
    },
    's/b.ts',
  ],
  [
    'workspace packages',
    {
      'a.ts': importing('@x/a', '@x/a/sub', 'b', 'built', 'sample'),
      'pnpm-workspace.yaml': 'packages: [p/*]',
      'p/a/package.json': {
        name: '@x/a',
        exports: { '.': { types: './s/i.ts', default: './dist/i.js' }, './*': './s/*.ts' },
      },
      'p/b/package.json': { name: 'b', main: 'm.js' },
      'p/c/package.json': { name: 'built', main: 'dist/i.js' },
      'test/package.json': '{ "name": "sample", broken',
      ...empty('p/a/s/i.ts', 'p/a/s/sub.ts', 'p/b/m.js'),
    },
    'p/a/s/i.ts p/a/s/sub.ts p/b/m.js p/c',
  ],
  [
    'a broken tsconfig',
    { 'a.ts': importing('b'), 'tsconfig.json': '{ "a": ' },
    expect.stringMatching(/^tsconfig\.json: not valid JSON/),
  ],
  [
    'a circle of extends',
    { 'a.ts': importing('b'), 'tsconfig.json': { extends: './tsconfig.json' } },
    expect.stringMatching(/goes in a circle/),
  ],
  [
    'a broken manifest',
    { 'a.ts': importing('b'), 'package.json': '[' },
    expect.stringMatching(/^package\.json: not valid JSON/),
  ],

  [
    'Python, relative',
    {
      'p/q/a.py': 'from . import b, X, Y\nfrom ..c import Z\nfrom .b import *',
      ...empty('p/q/b.py', 'p/q/__init__.py', 'p/c.py'),
    },
    'p/q/b.py p/q/__init__.py p/c.py p/q/b.py',
  ],
  [
    'Python, absolute',
    {
      'b/t.py': 'import os, app.x\nfrom app import y, Z\nimport shared',
      ...empty(
        'a/pyproject.toml',
        'a/app/__init__.py',
        'a/app/x.py',
        'b/setup.py',
        'b/src/app/__init__.py',
        'b/src/app/x.py',
        'b/src/app/y.pyi',
        'src/shared.py',
      ),
    },
    'b/src/app/x.py b/src/app/y.pyi b/src/app/__init__.py src/shared.py',
  ],
  ['Python, missing', { 'a.py': 'import p.gone', ...empty('p/__init__.py') }, '?'],
  [
    'Go',
    {
      'a.go': 'import (\n"fmt"\nu "x.org/m/ui"\n"x.org/m/sub/db"\n"x.org/mm"\n)',
      'go.mod': 'module x.org/m\n',
      'other/go.mod': 'module x.org/m/sub\n',
      ...empty('ui/a.go', 'other/db/a.go'),
    },
    'ui other/db',
  ],
  [
    'a broken go.mod',
    { 'a.go': 'import "fmt"', 'go.mod': 'modul x' },
    expect.stringMatching(/^go\.mod: has no "module" line/),
  ],
  [
    'Java',
    {
      'A.java': 'import java.util.List;\nimport x.B.Inner;\nimport static x.B.*;\nimport x.*;',
      's/B.java': '/* package y; */ package x;',
      's/C.java': 'package x;',
    },
    's/B.java s/B.java s',
  ],
  [
    'Kotlin',
    {
      'A.kt': 'import x.Cart as C\nimport x.total\nimport x.R',
      'any.kt': 'package x\ninternal data class Cart(val a: Int)',
      'more.kt': 'package x\nfun <T> List<T>.total() = 0',
    },
    'any.kt more.kt ?',
  ],
  [
    'Rust',
    {
      'c/src/a/b.rs':
        'use std::fs;\nuse crate::{d::{E, F}, G};\nuse super::H;\nuse self::i::J;\nuse i::K;\nuse my_lib::m::N;\nmod t { use super::super::o; }',
      'c/Cargo.toml': '[package]\nname = "c"',
      'l/Cargo.toml': '[package]\nname = "my-lib"',
      ...empty(
        'c/src/main.rs',
        'c/src/a/mod.rs',
        'c/src/a/o.rs',
        'c/src/a/b/i.rs',
        'c/src/d.rs',
        'l/src/lib.rs',
        'l/src/m.rs',
      ),
    },
    'c/src/d.rs c/src/main.rs c/src/a/mod.rs c/src/a/b/i.rs c/src/a/b/i.rs l/src/m.rs c/src/a/o.rs',
  ],
  [
    'a broken Cargo.toml',
    { 'src/lib.rs': 'use a::b;', 'Cargo.toml': '[package' },
    expect.stringMatching(/^Cargo\.toml:1: not valid TOML/),
  ],
])('%s', async (_, files, expected) => {
  expect(await targets(files)).toEqual(expected)
})

test.each([
  ["import { a } from './b'", 2],
  ["export * from './b'", 2],
  ["import type from './b'", 2],
  ["import { type A, b } from './b'", 2],
  ["export type A = 1\nimport { b } from './b'", 2],
  ["if (x) { module.exports = { b: require('./b') } }", 2],
  ["const f = () => {}\nconst b = require('./b')", 2],
  ["import type { A } from './b'", 0],
  ["import type A from './b'", 0],
  ["export type * as A from './b'", 0],
  ["import {\n  type A, // why\n  type B as C,\n} from './b'", 0],
  ["import type A = require('./b')", 0],
  ["const b = await import('./b')", 0],
  ["function f(): X { if (x) { require('./b') } }", 0],
  ["const f = () => require('./b')", 0],
  ["const f = () =>\n  require('./b')", 0],
  ["import text from './b.ts?raw'", 0],
  ["import type {\n  A, // {this} one\n} from './b'", 0],
  ["import './b' // ratchet-allow: it -- a plug-in", 0],
])('in a script, %j puts %i files on a cycle', async (text, value) => {
  expect((await measured({ cycles: 'file' }, { 'a.ts': text, 'b.ts': importing('./a') })).value).toBe(value)
})

test.each([
  ['import b', 2],
  ['try:\n    import b\nexcept ImportError:\n    pass', 2],
  ['class A:\n    def f(self): pass\n    import b', 2],
  ['if TYPE_CHECKING:\n    pass\nelse:\n    import b', 2],
  ['if not TYPE_CHECKING:\n    import b', 2],
  ['if t.TYPE_CHECKING:\n    from b import X', 0],
  ['if TYPE_CHECKING: import b', 0],
  ['if x and TYPE_CHECKING:\n    import b', 0],
  ['if x or TYPE_CHECKING:\n    import b', 2],
  ['if not TYPE_CHECKING:\n    pass\nelse:\n    import b', 0],
  ['if not TYPE_CHECKING:\n    pass\nif x:\n    pass\nelse:\n    import b', 2],
  ["if __name__ == '__main__':\n    import b", 0],
  ['async def f(\n    x,\n):\n    """Doc.\n\nMore."""\n    if x:\n        import b', 0],
])('in Python, %j puts %i files on a cycle', async (text, value) => {
  expect((await measured({ cycles: 'file' }, { 'a.py': text, 'b.py': 'import a' })).value).toBe(value)
})

test.each([
  [
    ['java.util'],
    {
      'A.java':
        'import java.util.List;\nimport static java.util.Map.*;\nimport java.utility.X;\n// import java.util.Set;',
    },
    2,
  ],
  [['java.util', '!java.util.List'], { 'A.kt': 'import java.util.List\nimport java.util.Set as S' }, 1],
  [
    ['lazy-static', 'std::sync'],
    {
      'a.rs':
        'use lazy_static::x;\nuse std::{fs, sync::{Arc, Mutex}};\nextern crate lazy_static;\nlet s = "use std::sync;";',
    },
    3,
  ],
  [['lodash', '!lodash/fp'], { 'a.js': importing('lodash/map', 'lodash/fp/map') }, 1],
  [
    ['/src/ui', 'react', '!/src/ui/ok.ts'],
    {
      'a.js': importing('/src/ui/gone', 'react', './src/ui/b', './src/ui/ok'),
      ...empty('src/ui/b.ts', 'src/ui/ok.ts'),
    },
    3,
  ],
])('imports: %j counts in %j %i', async (imports, files, value) => {
  expect((await measured({ imports }, files)).value).toBe(value)
})

const RUST = {
  'Cargo.toml': '[package]\nname = "x"',
  'src/lib.rs': 'mod ui; mod core;',
  'src/ui.rs': 'use crate::core::k::K;',
  'src/core.rs': 'mod k;',
  'src/core/k.rs': 'use crate::ui::U;',
}
const TWO = { 'src/a/i.ts': importing('../b/i'), 'src/b/i.ts': importing('../a/i') }

test.each([
  ['stubs', { cycles: 'file' }, { 'a.pyi': 'import b', 'b.pyi': 'import a' }, 0],
  [
    "Astro's prose",
    { imports: '/**' },
    { 'a.astro': `---\n${importing('./b')}---\n<p>from "./b"</p>`, 'b.ts': '' },
    1,
  ],
  [
    'Python with no manifest',
    { cycles: 'file' },
    { 'be/app/v.py': 'from app import m', 'be/app/m.py': 'import app.v' },
    2,
  ],
  ["a Rust module's own file, in a layer", { layers: ['src/ui', 'src/core'] }, RUST, 1],
  ['the same on a cycle', { cycles: 'src/*' }, RUST, 2],
  ['the same as a path', { imports: '/src/ui' }, RUST, 1],
  ['all folders below one', { cycles: 'src/**' }, TWO, 2],
])('%s', async (_, keys, files, value) => {
  expect(await measured(keys, files)).toMatchObject({ value, warnings: [] })
})

test.each([
  ['package.json', '{\n"name": "r" "workspaces": [] }', /^package\.json:2: not valid JSON/],
  ['pnpm-workspace.yaml', 'packages: [a', /^pnpm-workspace\.yaml: not valid YAML/],
  ['src/tsconfig.json', '/* a\nb */ {\n"a" 1 }', /^src\/tsconfig\.json:3: not valid JSON/],
])('a broken %s is an error that names it', async (path, text, message) => {
  const files = { ...TWO, 'src/package.json': {}, [path]: text }
  expect((await measured({ cycles: 'file' }, files)).message).toMatch(message)
})

test('a path that matches no file gets a warning', async () => {
  expect((await measured({ imports: ['/src/a', '/src/nope'] }, TWO)).warnings).toEqual([
    expect.stringMatching(/^"\/src\/nope" matches no file/),
  ])
})

test('a layer with no folder, and a file in another language, each get a warning', async () => {
  const { warnings } = await measured(
    { layers: ['app', 'lip'] },
    empty('app/a.ts', 'app/b.rb', 'lib/c.ts', 'tools/d.rb'),
  )
  expect(warnings).toEqual([
    expect.stringMatching(/^"lip" matches no folder/),
    expect.stringMatching(/1 file cannot be read.*app\/b\.rb/),
  ])
})
