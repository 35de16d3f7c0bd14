import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { format } from 'prettier'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { codeChangeOf } from '../../src/measure/build/changed-code.js'
import { REAL_SOURCES } from '../harness/real-sources.js'

const SEED = Number(process.env.RATCHET_SEED ?? 20261220)
const RUNS = Number(process.env.RATCHET_RUNS ?? 60)
const LONG = { timeout: 300_000 }

const written = (path, baseText, headText) =>
  codeChangeOf([{ basePath: path, headPath: path, baseText, headText }]).files.get(path).written
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: SEED, numRuns })
const choices = (count) => sample(fc.noBias(fc.nat()), count)

const SETTINGS = fc.record({
  printWidth: fc.constantFrom(40, 80, 200),
  semi: fc.boolean(),
  singleQuote: fc.boolean(),
  useTabs: fc.boolean(),
  trailingComma: fc.constantFrom('all', 'none'),
  arrowParens: fc.constantFrom('always', 'avoid'),
  quoteProps: fc.constantFrom('as-needed', 'consistent'),
  objectWrap: fc.constantFrom('preserve', 'collapse'),
  experimentalOperatorPosition: fc.constantFrom('start', 'end'),
  experimentalTernaries: fc.boolean(),
})

/** Each gives the new text of a node, if it applies to it. All of them change the meaning. */
const EDITS = {
  name: (node) => ts.isIdentifier(node) && 'another',
  number: (node) => ts.isNumericLiteral(node) && `${Number(node.text) + 1}`,
  string: (node) => ts.isStringLiteral(node) && JSON.stringify(`${node.text} `),
  operator: (node) =>
    node.parent.operatorToken === node && { '&&': '||', '===': '!==', '+': '-' }[node.getText()],
  negation: (node) => ts.isPrefixUnaryExpression(node) && node.operand.getText(),
  await: (node) => ts.isAwaitExpression(node) && node.expression.getText(),
  call: (node) => ts.isCallExpression(node) && node.arguments.length === 0 && node.expression.getText(),
  parentheses: (node) =>
    ts.isParenthesizedExpression(node) &&
    ts.isBinaryExpression(node.expression) &&
    node.parent.expression === node &&
    ts.isPropertyAccessExpression(node.parent) &&
    node.expression.getText(),
  swap: (node) => {
    const [first, second, third] = ts.isCallExpression(node)
      ? node.arguments.map((each) => each.getText())
      : []
    return second && !third && first !== second && `${node.expression.getText()}(${second}, ${first})`
  },
}

function nodesOf(node, nodes = []) {
  ts.forEachChild(node, (child) => {
    nodes.push(child)
    nodesOf(child, nodes)
  })
  return nodes
}

test(
  'Prettier with other settings writes no line, and one edit after it writes only its own',
  LONG,
  async () => {
    const picks = choices(RUNS * 2)
    let edits = 0
    for (const [run, settings] of sample(SETTINGS, RUNS).entries()) {
      const path = REAL_SOURCES[picks[run] % REAL_SOURCES.length]
      const base = readFileSync(path, 'utf8')
      const head = await format(base, { ...settings, filepath: path })
      expect(written(path, base, head), `${path} with ${JSON.stringify(settings)}`).toEqual([])

      const file = ts.createSourceFile(path, head, ts.ScriptTarget.Latest, true)
      const lineAt = (offset) => file.getLineAndCharacterOfPosition(offset).line + 1
      const nodes = nodesOf(file)
      for (const [name, edit] of Object.entries(EDITS)) {
        const fitting = nodes.filter(edit)
        const node = fitting[picks[RUNS + run] % fitting.length]
        if (!node) continue
        const edited = head.slice(0, node.getStart()) + edit(node) + head.slice(node.end)
        const statement = ts.findAncestor(node, ts.isStatement)
        const lines = written(path, base, edited)
        const where = `${name} in ${path}: ${node.getText()} with ${JSON.stringify(settings)}`
        expect(Math.min(...lines), where).toBeLessThanOrEqual(lineAt(statement.end))
        expect(Math.min(...lines), where).toBeGreaterThanOrEqual(lineAt(statement.getStart()))
        expect(Math.max(...lines), where).toBeLessThanOrEqual(lineAt(statement.end))
        edits++
      }
    }
    expect(edits).toBeGreaterThan(RUNS)
  },
)

const works = (program) => spawnSync(program, ['--version']).status === 0
const MODULES = [
  'bisect',
  'calendar',
  'csv',
  'fnmatch',
  'glob',
  'gzip',
  'heapq',
  'queue',
  'shlex',
  'textwrap',
]
/** Dedents the last statement of each `if` that has several and no `else`, one at a time, and prints the results. */
const DEDENTS = `
import ast, json, sys
lines = sys.stdin.read().split("\\n")
results = []
for node in ast.walk(ast.parse("\\n".join(lines))):
    if isinstance(node, ast.If) and len(node.body) > 1 and not node.orelse:
        last = node.body[-1]
        edited = list(lines)
        for at in range(last.lineno - 1, last.end_lineno):
            edited[at] = edited[at].removeprefix("    ")
        results.append([last.lineno, last.end_lineno, "\\n".join(edited)])
print(json.dumps(results[:5]))
`
const run = (program, args, input) => execFileSync(program, args, { input, encoding: 'utf8' })

for (const [program, ...args] of [
  ['ruff', 'format', '-q', '--isolated', '--line-length=40', '--config=format.quote-style="single"'],
  [
    'ruff',
    'format',
    '-q',
    '--isolated',
    '--line-length=200',
    '--config=format.skip-magic-trailing-comma=true',
  ],
  ['black', '--quiet', '--line-length=60'],
]) {
  const name = `${program} ${args.join(' ')} writes no line of Python's library, and a dedent after it does`
  test.skipIf(!works(program) || !works('python3'))(name, LONG, () => {
    const library = run('python3', ['-c', 'import sysconfig; print(sysconfig.get_path("stdlib"))']).trim()
    for (const module of MODULES) {
      const base = readFileSync(join(library, `${module}.py`), 'utf8')
      const head = run(program, [...args, '-'], base)
      expect([head === base, written('a.py', base, head)], module).toEqual([false, []])
      for (const [first, last, edited] of JSON.parse(run('python3', ['-c', DEDENTS], head))) {
        const lines = written('a.py', base, edited)
        expect([lines.length, lines[0] >= first && lines[0] <= last], `${module}:${first}`).toEqual([1, true])
      }
    }
  })
}
