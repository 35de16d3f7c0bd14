import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { win32 } from 'node:path'
import { Problem } from '../../support/problem.js'

let found: string | undefined

/** The bash that came with Git for Windows. */
export function gitBash(): string {
  const ask = (): string | null =>
    spawnSync('git', ['--exec-path'], { encoding: 'utf8', windowsHide: true }).stdout
  return (found ??= findBash(ask()?.trim() ?? '', process.env, existsSync))
}

/**
 * Looks above git's own programs, then where its installer puts it. The PATH is no guide: the bash there
 * may be WSL's, which has other files and tools.
 */
export function findBash(
  execPath: string,
  env: NodeJS.ProcessEnv,
  exists: (path: string) => boolean,
): string {
  // Git's programs are in ROOT\mingw64\libexec\git-core, or ROOT\usr\lib\git-core.
  const roots = [
    execPath && win32.join(execPath, '..', '..', '..'),
    env.ProgramFiles && win32.join(env.ProgramFiles, 'Git'),
    env.LOCALAPPDATA && win32.join(env.LOCALAPPDATA, 'Programs', 'Git'),
  ]
  // The one in bin puts grep and the like on the PATH.
  const bash = roots
    .flatMap((root) => (root ? ['bin', 'usr\\bin'].map((bin) => win32.join(root, bin, 'bash.exe')) : []))
    .find(exists)
  if (bash !== undefined) return bash
  throw new Problem(
    `Commands run in Git's bash, and ${execPath ? `the git at ${execPath} has none` : 'git is not on the PATH'}; install Git for Windows in full`,
  )
}
