import { execFileSync, spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { cleanEnv, scratch } from '../../harness/process.js'
import { Repo, rules } from '../../harness/repo.js'
import { spans } from '../../harness/reports.js'

const works = (program, ...args) => spawnSync(program, args, { env: cleanEnv }).status === 0

test.skipIf(!works('go', 'version'))(
  'go test: a new failure is named, and a panic is no mend',
  { timeout: 240_000 },
  async () => {
    const tests = (first, second) => ({
      'cart/cart_test.go': `package cart\nimport "testing"\nfunc TestA(t *testing.T) { ${first} }\nfunc TestB(t *testing.T) { ${second} }\n`,
    })
    const run = `GOCACHE=${scratch()} GOPROXY=off GOTOOLCHAIN=local go test -json ./...`
    const it = { run, format: 'gotest', metric: 'failures', strict: true, 'on-missing-base': 'measure' }
    const repo = Repo.create({
      ...rules({ it }),
      'go.mod': 'module example.com/shop\n',
      ...tests('', 't.Error("old")'),
    })
    repo.on('topic').commit(tests('t.Error("new")', ''))
    const swapped = await repo.check(['--all'])
    expect(swapped.code).toBe(1)
    expect(swapped.of.it.new).toMatchObject([
      { path: 'cart/cart_test.go', line: 3, key: 'example.com/shop/cart > TestA' },
    ])
    repo.commit(tests('panic("boom")', ''))
    const crashed = await repo.check(['--all'])
    expect([crashed.code, crashed.of.it.error]).toEqual([2, expect.stringContaining('TestA: panic: boom')])
  },
)

test.skipIf(!works('ruby', '-rsimplecov', '-e', ''))(
  'SimpleCov: the values are its own, and marked code does not count',
  async () => {
    const source = (body) => `def sign(n)\n  if n > 0\n    1\n  else\n${body}  end\nend\n`
    const marked = '# :nocov:\ndef debug(on)\n  puts 1 if on\nend\n# :nocov:\n'
    const keys = (metric) => ({ file: 'coverage/.resultset.json', format: 'simplecov', metric })
    const repo = Repo.create({
      ...rules({ lines: keys('lines'), branches: keys('branches'), changed: keys('changed-lines') }),
      '.gitignore': 'coverage\n',
      'lib/a.rb': source('    0\n'),
      'test/run.rb': [
        "require 'simplecov'",
        'SimpleCov.start { enable_coverage :branch }',
        'SimpleCov.at_exit { puts SimpleCov.result.coverage_statistics.values_at(:line, :branch).map(&:percent) }',
        "require './lib/a'",
        'sign(1)',
      ].join('\n'),
    })
    repo.on('topic').commit({ 'lib/a.rb': `${source('    n.abs\n')}${marked}LIMIT = 3\n` })
    const own = execFileSync('ruby', ['test/run.rb'], { cwd: repo.dir, env: cleanEnv, encoding: 'utf8' })
    const { lines, branches, changed } = (await repo.check(['--all'])).of
    expect([lines.value, branches.value]).toEqual(own.trim().split('\n').map(Number))
    expect([changed.value, spans(changed.new)]).toEqual([50, ['lib/a.rb:5-5']])
  },
)
