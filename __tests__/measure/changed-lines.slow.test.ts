import { execFileSync, spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { cleanEnv, scratch } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'
import { spans } from '../harness/reports.js'

const works = (program, ...args) => spawnSync(program, args, { env: cleanEnv }).status === 0
const python = ['python3', '/usr/bin/python3'].find((program) =>
  works(program, '-m', 'coverage', '--version'),
)
const text = (...lines) => `${lines.join('\n')}\n`

async function changedLines(keys, before, edits, commands) {
  const repo = Repo.create({ ...rules({ it: { ...keys, metric: 'changed-lines' } }), ...before })
  repo.on('topic').commit(edits)
  const env = { ...cleanEnv, GOCACHE: scratch(), GOPROXY: 'off', GOTOOLCHAIN: 'local' }
  for (const [program, ...args] of commands) execFileSync(program, args, { cwd: repo.dir, env })
  return (await repo.check(['--all'])).of.it
}

test.skipIf(!python)('coverage.py: a later line counts, and a moved function does not', async () => {
  const moved = text('def moved(a):', '    doubled = a * 2', '    return doubled')
  const total = (last) =>
    text('def total(a):', '    return sum([', '        a,', `        ${last},`, '    ])')
  const result = await changedLines(
    { file: 'coverage.xml', format: 'cobertura' },
    { 'app/core.py': total(1) + moved, 'test_core.py': 'import app.core\n' },
    { 'app/core.py': `${moved + total(2)}LIMIT = 3\n`, 'app/never.py': 'print(1)\n' },
    [
      [python, '-m', 'coverage', 'run', 'test_core.py'],
      [python, '-m', 'coverage', 'xml'],
    ],
  )
  expect([result.value, spans(result.new)]).toEqual([50, ['app/core.py:5-5']])
  expect(result.warnings).toEqual([expect.stringContaining('app/never.py')])
})

test.skipIf(!works('go', 'version'))(
  'go test: braces and comments in a block do not count',
  { timeout: 120_000 },
  async () => {
    const calc = (...guard) =>
      text('package calc', 'func Div(a, b int) int {', ...guard, '\treturn a / b', '}')
    const result = await changedLines(
      { file: 'cover.out', format: 'gocover' },
      {
        'go.mod': text('module example.com/m', 'go 1.19'),
        'calc/calc.go': calc(),
        'calc/calc_test.go': text(
          'package calc',
          'import "testing"',
          'func TestDiv(t *testing.T) { Div(4, 2) }',
        ),
      },
      { 'calc/calc.go': calc('\tif b == 0 {', '\t\t// No panic.', '\t\treturn 0', '\t}') },
      [['go', 'test', '-coverprofile=cover.out', './...']],
    )
    expect([result.value, spans(result.new)]).toEqual([50, ['calc/calc.go:5-5']])
  },
)
