import { describe, expect, test } from 'vitest'
import { pathLocator } from '../../src/measure/build/locate.js'
import { Repo, rules } from '../harness/repo.js'

const xml = (text) => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;')
const lines = (write) => [1, 2].map(write).join('')
const jacoco = (folder, name) =>
  `<package name="${folder}"><sourcefile name="${xml(name)}">${lines((n) => `<line nr="${n}" mi="1" ci="0"/>`)}</sourcefile></package>`

/** Each format's report on files of two lines that did not run. */
const REPORTS = {
  lcov: (paths) =>
    paths.map((path) => `SF:${path}\r\n${lines((n) => `DA:${n},0\r\n`)}end_of_record\r\n`).join(''),
  cobertura: (paths) =>
    `<coverage><sources><source>.</source></sources><packages>${paths.map((path) => `<class filename="${xml(path)}"><lines>${lines((n) => `<line number="${n}" hits="0"/>`)}</lines></class>`).join('')}</packages></coverage>`,
  clover: (paths) =>
    `<coverage><project>${paths.map((path) => `<file name="${xml(path)}">${lines((n) => `<line num="${n}" type="stmt" count="0"/>`)}</file>`).join('')}</project></coverage>`,
  jacoco: (paths) => `<report>${paths.map((path) => jacoco('', path)).join('')}</report>`,
  gocover: (paths) => `mode: set\n${paths.map((path) => `${path}:1.1,2.4 2 0\n`).join('')}`,
  istanbul: (paths) => {
    const file = { statementMap: { 0: { start: { line: 1 } }, 1: { start: { line: 2 } } }, s: { 0: 0, 1: 0 } }
    return JSON.stringify(Object.fromEntries(paths.map((path) => [path, file])))
  },
}

const newCode = (format) => ({ file: `${format}.out`, format, metric: 'changed-lines', min: '80%' })
const uncovered = (ratchet) => ratchet.new.map(({ path }) => path).sort()

test.skipIf(process.platform === 'win32')(
  'an untested file is found under any name, in every format',
  async () => {
    const names = [
      ' a.js',
      'a.js ',
      ' d/b.js',
      '"c".js',
      "it's & 5%20.js",
      'café 日本.js',
      'e\tf.js',
      'g\\h.js',
      'i:1.js',
    ]
    const formats = Object.keys(REPORTS)
    const ratchets = rules(Object.fromEntries(formats.map((format) => [format, newCode(format)])))
    const repo = Repo.create({ ...ratchets, '.gitignore': '*.out', 'a.js': 'a()\nb()\n' }).on('topic')
    repo.commit(Object.fromEntries(names.map((name, at) => [name, `first${at}()\nsecond${at}()\n`])))
    // macOS takes accents apart.
    const written = names.map((name) => name.normalize('NFD'))
    repo.write(Object.fromEntries(formats.map((format) => [`${format}.out`, REPORTS[format](written)])))
    const { of } = await repo.check(['--all'])
    for (const format of formats)
      expect([format, of[format].outcome, uncovered(of[format])]).toEqual([format, 'fail', names.toSorted()])
  },
)

test('spaces round a path are padding where no file has them', async () => {
  const repo = Repo.create({ ...rules({ it: newCode('lcov') }), '.gitignore': '*.out' }).on('topic')
  repo.write({ 'a.js': 'a()\nb()\n', 'lcov.out': REPORTS.lcov([' a.js ']) })
  expect((await repo.check(['--all'])).of.it).toMatchObject({ outcome: 'fail', warnings: [] })
})

describe('a source outside the folder of its package', () => {
  const texts = {
    'app/src/Cart.kt': '// package org.old\n@file:JvmName("Carts")\npackage com.acme.`in`\n',
    'app/src/one/Util.kt': 'package com.acme.one\n',
    'app/src/two/Util.kt': 'package com.acme.two;\n',
    'app/src/plain/Util.kt': 'fun f() = 1\n',
    'lib/src/com/acme/one/Util.kt': 'package com.acme.one\n',
    'app/src/Steps.scala': 'package com.acme\npackage steps\npackage object inner {}\n',
  }
  const { locate, isAmbiguous } = pathLocator('/repo', Object.keys(texts), (file) => texts[file])

  test.each([
    ['com/acme/in/Cart.kt', 'app', 'app/src/Cart.kt'],
    ['org/old/Cart.kt', 'app', null],
    ['com/acme/one/Util.kt', 'app', 'app/src/one/Util.kt'],
    ['com/acme/one/Util.kt', 'lib', 'lib/src/com/acme/one/Util.kt'],
    ['com/acme/two/Util.kt', 'all', 'app/src/two/Util.kt'],
    ['Util.kt', 'app', 'app/src/plain/Util.kt'],
    ['com/acme/steps/Steps.scala', 'app', 'app/src/Steps.scala'],
  ])('%s in the report of %s is %s', (path, module, file) => {
    expect(locate(path, `${module}/build/jacoco.xml`)).toBe(file)
  })

  test('two of one package and name cannot be told apart', () => {
    expect(isAmbiguous('com/acme/one/Util.kt')).toBe(true)
  })

  test('its untested lines fail', async () => {
    const repo = Repo.create({ ...rules({ it: newCode('jacoco') }), '.gitignore': '*.out' }).on('topic')
    const report = `<report>${jacoco('com/acme', 'Cart.kt')}</report>`
    repo.write({ 'src/main/kotlin/Cart.kt': 'package com.acme\nfun f() = 1\n', 'jacoco.out': report })
    const { it } = (await repo.check(['--all'])).of
    expect([it.outcome, it.warnings, uncovered(it)]).toEqual(['fail', [], ['src/main/kotlin/Cart.kt']])
  })
})
