import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fieldsOf } from '../../repo/git/commit-tree.js'
import type { Git } from '../../repo/git/git.js'

/** What package managers write, known by its name. */
const BY_NAME =
  /(?:^|\/)(?:node_modules|bower_components|__pypackages__|\.pixi|\.bundle|vendor\/bundle|Pods|\.pnp\.[\w.]+|\.yarn(?:\/(?:cache|unplugged|install-state\.gz))?)$/

/** A folder of any name is one when it holds such a file: a virtual environment, or Composer's or Go's `vendor`. */
const MARKS = ['pyvenv.cfg', 'conda-meta', 'composer/installed.json', 'modules.txt', 'bundle/ruby']

/** What a work tree has besides git's files, as paths from its root. A folder stands for all that is in it. */
export interface Untracked {
  /** Installed dependencies. */
  installed: string[]
  /** Build output, caches and files that are not added yet. */
  others: string[]
}

export async function untrackedIn(git: Git): Promise<Untracked> {
  const paths = fieldsOf(await git.run(['ls-files', '-z', '--others', '--directory']))
  const untracked: Untracked = { installed: [], others: [] }
  for (const written of paths) {
    const path = written.replace(/\/$/, '')
    const isInstalled = BY_NAME.test(path) || MARKS.some((mark) => existsSync(join(git.root, path, mark)))
    untracked[isInstalled ? 'installed' : 'others'].push(path)
  }
  return untracked
}

export function isUnder(path: string, folders: readonly string[]): boolean {
  return folders.some((folder) => path === folder || path.startsWith(`${folder}/`))
}

/** Tools keep their caches in `node_modules` under names that start with a dot. These few are the installer's. */
const INSTALLERS =
  /^\.(?:bin|bun|deno|pnpm|prisma|store|modules\.yaml|package-lock\.json|yarn-integrity|yarn-state\.yml)$/

export function isCache(name: string): boolean {
  return (name.startsWith('.') && !INSTALLERS.test(name)) || name.endsWith('.tsbuildinfo')
}

/** A virtual or conda environment. Conda's own installation looks like one, and holds all the others. */
export function isEnvironment(folder: string): boolean {
  const has = (name: string): boolean => existsSync(join(folder, name))
  return has('pyvenv.cfg') || (has('conda-meta') && !has('condabin'))
}
