import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { singleConfig } from '../../../src/config/load.js'
import { Builds } from '../../../src/measure/build/index.js'
import { FolderTree } from '../../../src/repo/git/tree.js'
import { has, scratch } from '../../harness/process.js'

interface Case {
  /** The command, as docs/formats.md gives it. */
  run: string
  format: string
  file: string
  /** A source with one finding of the rule, on its second line. */
  source: string
  rules?: string
  level?: string
  /** A source that the tool cannot parse. */
  broken?: string
  others?: Record<string, string>
}

const C = {
  format: 'gnu',
  file: 'a.c',
  source: 'int f(void) {\n  int x;\n  return 0;\n}\n',
  broken: 'int f( {\n',
}
const PYTHON = { format: 'gnu', file: 'a.py', source: 'x = 1\nprint(y)\n', broken: 'def f(:\n' }
const SCRIPT = { file: 'a.js', source: 'export const a = 1\ndebugger\n', broken: 'var a = (\n' }
const SHELL = {
  file: 'a.sh',
  source: '#!/bin/sh\necho $1\n',
  broken: '#!/bin/sh\nif a; then\n',
  level: 'note',
}

// prettier-ignore
const CASES: Case[] = [
  { ...C, run: 'gcc -Wall -fsyntax-only a.c', rules: '-Wunused-variable', level: 'warning' },
  { ...C, run: 'clang -Wall -fsyntax-only a.c', rules: '-Wunused-variable', level: 'warning' },
  { ...C, run: 'clang-tidy -checks=bugprone-use-after-move a.c -- -Wall', rules: 'clang-diagnostic-unused-variable', level: 'warning' },
  { ...C, run: 'cppcheck --enable=style a.c', rules: 'unusedVariable', level: 'note' },
  { ...PYTHON, run: 'mypy .', rules: 'name-defined', level: 'error' },
  { ...PYTHON, run: 'flake8', rules: 'F821' },
  { ...PYTHON, run: 'ruff check', rules: 'F821' },
  { ...PYTHON, run: 'pylint a.py', rules: 'undefined-variable', level: 'error' },
  { ...PYTHON, run: 'pyright', rules: 'reportUndefinedVariable', level: 'error' },
  { ...PYTHON, run: 'pyright --outputjson', format: 'pyright', rules: 'reportUndefinedVariable', level: 'error' },
  { ...SCRIPT, run: 'oxlint -f unix', format: 'gnu', rules: 'no-debugger', level: 'warning' },
  { ...SCRIPT, run: 'oxlint -f github', format: 'gnu', broken: 'const a;\n', rules: 'no-debugger', level: 'warning' },
  { ...SCRIPT, run: 'oxlint -f gitlab', format: 'codeclimate', rules: '*no-debugger*' },
  { ...SCRIPT, run: 'biome lint --reporter=rdjson', format: 'rdjson', rules: '*/noDebugger', level: 'error' },
  { ...SCRIPT, run: 'biome lint --reporter=gitlab', format: 'codeclimate', rules: '*/noDebugger' },
  { ...SHELL, run: 'shellcheck -f gcc a.sh', format: 'gnu', rules: 'SC2086' },
  { ...SHELL, run: 'shellcheck -f checkstyle a.sh', format: 'checkstyle', rules: '*.SC2086' },
  { run: 'rubocop -f emacs', format: 'gnu', file: 'a.rb', source: 'def f\n  x = 1\nend\n', broken: 'def f(\n', rules: 'Lint/*', level: 'warning' },
  { run: 'yamllint -f parsable .', format: 'gnu', file: 'a.yml', source: '---\na: yes\n', broken: 'a: [\nb: }', rules: 'truthy', level: 'warning' },
  { run: 'markdownlint .', format: 'gnu', file: 'a.md', source: '# A\n#b\n', rules: 'MD018' },
  { run: 'stylelint -f unix a.css', format: 'gnu', file: 'a.css', source: '\nb {}\n', broken: 'a {', rules: 'block-*', level: 'error',
    others: { '.stylelintrc.json': '{"rules":{"block-no-empty":true}}' } },
  { run: 'javac -Xlint:all -Xmaxwarns 100000 A.java', format: 'gnu', file: 'A.java', source: 'class A {\n  java.util.List a;\n}\n', broken: 'class A {\n', rules: 'rawtypes', level: 'warning' },
  { run: 'staticcheck ./...', format: 'gnu', file: 'a.go', source: 'package a\nfunc f() {}\n', broken: 'package a\nfunc F() { y() }\n', rules: 'U1000',
    others: { 'go.mod': 'module a\ngo 1.19\n' } },
  { run: 'go vet ./...', format: 'gnu', file: 'a.go', source: 'package a\nfunc F(a int) { a = a }\n', broken: 'package a\nimport "no/such"\n',
    others: { 'go.mod': 'module a\ngo 1.19\n' } },
  { run: 'golangci-lint run --max-issues-per-linter 0 --max-same-issues 0 --uniq-by-line=false', format: 'gnu', file: 'a.go', source: 'package a\nfunc f() {}\n', broken: 'package a\nfunc F( {\n', rules: 'unused',
    others: { 'go.mod': 'module a\ngo 1.19\n' } },
  { run: 'ktlint --reporter=checkstyle', format: 'checkstyle', file: 'A.kt', source: 'class A {\n    val a= 1\n}\n', broken: 'class A {\n    fun f(\n', rules: '*:op-spacing' },
  { run: 'cargo check --all-targets --message-format json', format: 'cargo', file: 'src/lib.rs', source: '\nfn f() {}\n', broken: 'fn f(\n', rules: 'dead_code', level: 'warning',
    others: { 'Cargo.toml': '[package]\nname = "a"\nversion = "0.1.0"\nedition = "2021"\n' } },
]

describe.each(CASES)('the real $run', ({ file, source, broken, others, ...keys }) => {
  const isMissing = !has(keys.run.split(' ')[0])
  const measure = async (text: string) => {
    const root = scratch()
    for (const [path, content] of Object.entries({ ...others, [file]: text })) {
      mkdirSync(dirname(join(root, path)), { recursive: true })
      writeFileSync(join(root, path), content)
    }
    const { ratchets } = await singleConfig('lint', keys, 'the test')
    return (await new Builds({ head: new FolderTree(root), env: process.env }).measure(ratchets[0]))[0]
  }

  test.skipIf(isMissing)('gives its finding with the place, rule and level', async () => {
    expect(await measure(source)).toMatchObject({
      value: 1,
      amounts: [{ path: file, line: 2 }],
      warnings: [],
    })
  })

  test.skipIf(isMissing || broken === undefined)('is refused when the file does not parse', async () => {
    await expect(measure(broken)).rejects.toThrow('stopped early')
  })
})
