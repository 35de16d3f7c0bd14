import { execFileSync } from 'node:child_process'
import { chmodSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { findBash } from '../../src/repo/git/bash.js'
import { cleanEnv, isWindows, places } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'
import { World } from '../harness/world.js'

async function proposal() {
  const world = await World.create({ ...rules(LEGACY), 'src/deep/a.ts': source(5, [1]) })
  return { world, event: world.reviewEvent(world.propose({ 'src/deep/a.ts': source(5, [1, 4]) })) }
}

/** An environment whose git runs these lines of shell, and then the real one. */
function gitThat(lines) {
  const real = execFileSync('sh', ['-c', 'command -v git'], { env: cleanEnv }).toString().trim()
  const { dir } = new Repo().write({ git: `#!/bin/sh\n${lines}\nexec '${real}' "$@"\n` })
  chmodSync(join(dir, 'git'), 0o755)
  return { PATH: dir + delimiter + cleanEnv.PATH }
}

const AS_2_30 = `unset GIT_CONFIG_COUNT GIT_NO_LAZY_FETCH
case "$2" in safe.directory=*) shift 2 ;; esac`

test.runIf(process.getuid?.() === 0)(
  "a git that ignores safe.directory and GIT_CONFIG_COUNT fetches privately into another user's checkout",
  async () => {
    const { world, event } = await proposal()
    const run = await world.run(event, {
      checkout: { privately: true },
      earlier: (repo) => execFileSync('chown', ['-R', '1234', repo.dir]),
      env: gitThat(AS_2_30),
    })
    expect([run.outcome, places(run.marks)], run.log).toEqual(['fail', ['src/deep/a.ts:4']])
  },
)

test.skipIf(isWindows)('a git that is too old is named, and no permission is blamed', async () => {
  const { world, event } = await proposal()
  const env = gitThat(`case "$*" in
  *--version) echo 'git version 2.25.1'; exit ;;
  *--no-write-fetch-head*) echo 'error: unknown option' >&2; exit 129 ;;
esac`)
  const { outcome, log } = await world.run(event, { env })
  expect(outcome).toBe('error')
  expect(log).toContain('git 2.25.1 is too old; install git 2.30 or later')
  expect(log).not.toContain('contents: read')
})

test.each([
  ['one commit', ['--depth=1']],
  ['all history', []],
])('a treeless private clone of %s needs no stored credentials', async (_, depth) => {
  const { world, event } = await proposal()
  const earlier = (repo) => {
    repo.write({ '.git': null, src: null, 'ratchet.yml': null }).git('init', '-q')
    repo.git('remote', 'add', 'origin', pathToFileURL(world.origin.dir).href)
    repo.git('fetch', '-q', '--filter=tree:0', ...depth, 'origin', event.sha)
    repo.git('checkout', '-q', '--detach', event.sha)
    repo.git('remote', 'set-url', 'origin', `${world.hub.url}/org/repo.git`)
  }
  const run = await world.run(event, { earlier })
  expect([run.outcome, places(run.marks)], run.log).toEqual(['fail', ['src/deep/a.ts:4']])
})

const WSL = 'C:\\Windows\\System32\\bash.exe'
const MACHINE = 'C:\\Program Files\\Git\\bin\\bash.exe'
const WINDOWS = { ProgramFiles: 'C:\\Program Files', LOCALAPPDATA: 'C:\\Me', PATH: 'C:\\Windows\\System32' }

test.each([
  ['C:/Me/Programs/Git/mingw64/libexec/git-core', 'C:\\Me\\Programs\\Git\\bin\\bash.exe'],
  ['D:/scoop/apps/git/2.47/clangarm64/libexec/git-core', 'D:\\scoop\\apps\\git\\2.47\\bin\\bash.exe'],
  ['C:/msys64/usr/lib/git-core', 'C:\\msys64\\usr\\bin\\bash.exe'],
  ['C:/MinGit/mingw64/libexec/git-core', MACHINE],
  ['', MACHINE],
])('on Windows the git at "%s" leads to %s', (execPath, bash) => {
  expect(findBash(execPath, WINDOWS, (path) => [WSL, MACHINE, bash].includes(path))).toBe(bash)
})

test("on Windows a git without bash is an error, and WSL's is not taken", () => {
  expect(() => findBash('C:/MinGit/mingw64/libexec/git-core', WINDOWS, (path) => path === WSL)).toThrow(
    /C:\/MinGit.* has none; install Git for Windows/,
  )
})
