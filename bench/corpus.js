import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { ENV, HOME } from './timing.js'

export function git(cwd, ...args) {
  const identity = ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0']
  return execFileSync('git', [...identity, ...args], { cwd, env: ENV, maxBuffer: 1e9 })
    .toString()
    .trim()
}

export function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), text)
  }
}

/** JSON is YAML too. */
export function configOf(ratchets) {
  return { 'ratchet.yml': JSON.stringify({ ratchets }, null, 2) }
}

export function commit(folder) {
  git(folder, 'add', '--all', '--force')
  git(folder, 'commit', '--quiet', '--allow-empty', '--message', 'Bench')
  return git(folder, 'rev-parse', 'HEAD')
}

function packed(folder) {
  git(folder, 'init', '--quiet', '--initial-branch', 'main')
  commit(folder)
  git(folder, 'gc', '--quiet')
  git(folder, 'tag', 'pristine')
}

/** Builds a repository once, and hands it out as it was built. */
function kept(name, fill) {
  const folder = join(HOME, name)
  if (!existsSync(folder)) {
    const draft = `${folder}.draft`
    rmSync(draft, { recursive: true, force: true })
    mkdirSync(draft)
    fill(draft)
    packed(draft)
    renameSync(draft, folder)
  }
  git(folder, 'checkout', '--quiet', '--force', '-B', 'main', 'pristine')
  if (git(folder, 'remote') !== '') git(folder, 'remote', 'remove', 'origin')
  git(folder, 'clean', '--quiet', '-dfx')
  return folder
}

function installed(path, name) {
  if (!existsSync(path))
    throw new Error(`${path} is missing: run "apt-get install ${name}", or name a repository`)
  return path
}

export function linux() {
  return kept('linux', (folder) => {
    execFileSync('tar', [
      'xf',
      installed('/usr/src/linux-source-6.1.tar.xz', 'linux-source-6.1'),
      '--strip-components=1',
      '-C',
      folder,
    ])
    // Debian's copy ignores everything, which would spare git the search for untracked files.
    rmSync(join(folder, '.gitignore'))
  })
}

export function golang() {
  return kept('go', (folder) =>
    cpSync(installed('/usr/share/go-1.19/src', 'golang-1.19-src'), folder, {
      recursive: true,
      dereference: true,
    }),
  )
}

/** A copy of someone's repository at its HEAD; theirs is never written to. */
export function copyOf(repository) {
  rmSync(join(HOME, 'copy'), { recursive: true, force: true })
  return kept('copy', (folder) => {
    git(HOME, 'clone', '--quiet', resolve(repository), folder)
    rmSync(join(folder, '.git'), { recursive: true })
  })
}

/** It replaces the last one of that name, so repositories that are timed in turns each need their own. */
export function generated(files, name = 'generated') {
  rmSync(join(HOME, name), { recursive: true, force: true })
  return kept(name, (folder) => write(folder, files))
}

/** The repository that the speed targets are about, and the globs of its sources. */
export function mainCorpus({ repository }) {
  return repository ? { folder: copyOf(repository), globs: [] } : { folder: linux(), globs: ['*.c', '*.h'] }
}
