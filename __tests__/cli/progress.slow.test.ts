import { spawnSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { bundle, cleanEnv, has } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'

const WIPE = '\r\x1b[K'

/** The command outlasts the second after which progress shows, on a machine of any speed. */
function slow() {
  const repo = Repo.create({ ...rules({ slow: { each: 'sleep 1.5', include: 'a.txt' } }), 'a.txt': 'one' })
  repo.write({ 'a.txt': 'two' }).commit()
  return repo
}

/** util-linux's `script` gives the command a real terminal. */
function onTerminal(repo, args) {
  const env = {
    ...cleanEnv,
    NO_COLOR: '1',
    TERM: 'xterm',
    NODE: process.execPath,
    CLI: bundle('cli', 'index.js'),
  }
  return spawnSync('script', ['-qec', `"$NODE" "$CLI" ${args}`, '/dev/null'], {
    cwd: repo.dir,
    env,
    encoding: 'utf8',
  })
}

describe.runIf(process.platform === 'linux' && has('script'))('on a terminal', () => {
  test.each([
    ['check', /Working…|\d of \d files/, 'passed'],
    ['history --backfill 2', /1 of 2 commits \(50%\)/, 'main: 2 commits'],
  ])('a slow "%s" shows progress, and wipes it before the result', (args, progress, result) => {
    const { status, stdout } = onTerminal(slow(), args)
    const [last, ...earlier] = stdout.split(WIPE).reverse()
    expect(status).toBe(0)
    expect(earlier.join('\n')).toMatch(progress)
    expect(last).toContain(result)
    expect(last).not.toMatch(progress)
  })
})

test('a pipe gets no progress line', async () => {
  expect(await slow().cli(['check'])).toMatchObject({
    code: 0,
    stdout: expect.not.stringContaining(WIPE),
    stderr: '',
  })
})
