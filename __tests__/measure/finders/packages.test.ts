import { expect, test } from 'vitest'
import { places } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'
import { found, lines, marked, scan } from '../../harness/scan.js'

test('every form of import in JavaScript and TypeScript counts, on the line of the name', async () => {
  const files = {
    'a.ts': lines(
      "import a from 'moment' // HIT",
      'import {',
      "  b, // it's here",
      '} from "moment" // HIT',
      '// taken from',
      "import 'moment/locale/de' // HIT",
      "import type { C } from 'moment' // HIT",
      "export * from 'moment' // HIT",
      "import d = require('moment') // HIT",
      'await import(',
      '  /* webpackChunkName: "dates" */',
      '  `moment/locale/${name}` // HIT',
      ')',
      "const e = { ...require('moment') } // HIT",
      "import{f}from'@old/ui/button' // HIT",
      "import 'moment-timezone'; import './moment'; import '@x/moment'; import '@old/uikit'",
      "// import g from 'moment'",
      'const h = "import i from \'moment\'", j = `require("moment")`',
      "loader.require('moment'); Array.from('moment'); prerequire('moment')",
    ),
    'b.vue': lines('<p>Taken from "moment" `</p>', '<script>', "import a from 'moment' // HIT", '</script>'),
    'c.svelte': lines("<script>import a from 'moment'</script> HIT", "{#await import('moment')} HIT"),
    'd.jsx': lines("const a = <p>import a from 'moment'</p>"),
    'e.md': lines("import a from 'moment'"),
  }
  expect(await found({ imports: ['moment', '@old/ui'] }, files)).toEqual(marked(files))
})

test('every form of import in Python counts', async () => {
  const files = {
    'a.py': lines(
      'import six # HIT',
      'import os, six.moves as m, sys # HIT',
      'from six.moves import a, b # HIT',
      'from os import path # HIT',
      'from os.path import join # HIT',
      'from os import ( # path)',
      '    sep as path,',
      '    path as p, # HIT',
      ')',
      'import sys, \\',
      '    six # HIT',
      'try: import six # HIT',
      'import sys; import six # HIT',
      'importlib.import_module("six.moves") # HIT',
      'import os, sixty, lib.six, other as six',
      'from . import six',
      'from .six import a',
      'from lib import six',
      'from os import pathsep',
      '# note: import six',
      '"""',
      'import six',
      '"""',
    ),
  }
  expect(await found({ imports: ['six', 'os.path'] }, files)).toEqual(marked(files))
})

test('every form of import in Go counts', async () => {
  const files = {
    'a.go': lines(
      'package a',
      'import "io/ioutil" // HIT',
      'import old `io/ioutil` // HIT',
      'import (',
      '\t"fmt" // (not "io/ioutil")',
      '\t_ "github.com/pkg/errors/sub" // HIT',
      '\t. "github.com/pkg/errors" // HIT',
      '\t"github.com/pkg/errorsx"',
      ')',
      'import "os"',
      'var a = "io/ioutil"',
      'var b = `import "io/ioutil"`',
      '// import "io/ioutil"',
    ),
  }
  expect(await found({ imports: ['io/ioutil', 'github.com/pkg/errors'] }, files)).toEqual(marked(files))
})

test('a star stands for any part of a name', async () => {
  const files = {
    'a.js': lines("import '@old/ui/a' // HIT", "import 'lodash.get' // HIT", "import 'lodash'"),
  }
  expect(await found({ imports: ['@old/*', 'lodash.*'] }, files)).toEqual(marked(files))
})

test('a dependency counts in every section of every package.json, and nowhere else', async () => {
  const files = {
    'package.json': lines(
      '{ "name": "moment", "scripts": { "moment": "} \\" {" }, "keywords": ["moment"],',
      '  "dependencies": { "moment-timezone": "1", "other": "moment",',
      '    "moment": "HIT" },',
      '  "devDependencies": { "dates": "npm:moment@HIT" },',
      '  "peerDependencies": { "@old\\/ui": "HIT" },',
      '  "peerDependenciesMeta": { "moment": { "optional": true } },',
      '  "optionalDependencies": { "moment": "HIT" },',
      '  "bundleDependencies": ["HIT", "moment"],',
      '  "config": { "dependencies": { "moment": "1" } } }',
    ),
    'web/package.json': '{"dependencies":{"moment":"HIT"}}',
    'web/my-package.json': '{"dependencies":{"moment":"1"}}',
  }
  expect(await found({ dependencies: ['moment', '@old/*'] }, files)).toEqual(marked(files))
})

test('a package.json that is not JSON is an error', async () => {
  const { code, of } = await scan({ old: { dependencies: 'moment' } }, { 'web/package.json': '{ "name": ' })
  expect(code).toBe(2)
  expect(of.old.error).toMatch(/^web\/package\.json: is not valid JSON/)
})

test('the repair of a broken package.json passes, unless it also adds a dependency', async () => {
  const repo = Repo.create({
    ...rules({ old: { dependencies: ['moment', 'request'] } }),
    'package.json': lines('{ "scripts": { "a": "b",', '"dependencies": {', '"moment": "2",', '} }'),
  }).on('topic')
  repo.write({ 'package.json': lines('{ "dependencies": {', '"moment": "2"', '} }') })
  expect((await repo.check()).of.old).toMatchObject({ outcome: 'pass', value: 1, base: 1 })
  repo.write({ 'package.json': lines('{ "dependencies": {', '"moment": "2",', '"request": "2"', '} }') })
  expect(places((await repo.check()).of.old.new)).toEqual(['package.json:3'])
})

test('"skip: strings" hides no import, though its module name is a string', async () => {
  const { of } = await scan({ rule: { imports: 'moment', skip: 'strings' } }, { 'a.ts': "import 'moment'" })
  expect(of.rule.value).toBe(1)
})
