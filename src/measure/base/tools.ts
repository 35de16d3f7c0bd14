import { realpathSync, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, delimiter, join, resolve } from 'node:path'
import type { BuildDefinition } from '../../model/ratchet.js'
import type { Git } from '../../repo/git/git.js'
import { digest } from '../../support/digest.js'
import { quietly } from '../../support/problem.js'
import { namesIn, within } from '../scratch.js'
import { isCache, isUnder, type Untracked } from './installed.js'

/** Installing or upgrading anything changes one of the times that go into this. */
export async function stampOfTools(
  { run = '', 'base-setup': setup = '', folder = '' }: BuildDefinition,
  git: Git,
  { installed, others }: Untracked,
  env: Record<string, string>,
): Promise<string> {
  const { root } = git
  const searched = (env.PATH ?? env.Path ?? '').split(delimiter).filter(Boolean)
  const words = `${run} ${setup}`.split(/[\s"'=;&|()]+/).filter(Boolean)
  const named = words.flatMap((word) => [
    resolve(root, folder, word),
    ...searched.map((at) => join(at, word)),
  ])
  const toolchains = join(env.RUSTUP_HOME ?? join(homedir(), '.rustup'), 'toolchains')
  // The base has its own copy of a tracked script, and what a command writes is no tool.
  const isTool = (path: string): boolean => {
    const inside = within(root, path)
    if (inside === null) return isFile(path) && !isOutput(path)
    if (isUnder(inside, installed)) return isFile(path)
    return isUnder(inside, others) && searched.some((at) => within(at, path) !== null)
  }
  const paths = [
    ...packageFolders(root, installed, env).flatMap(contentsOf),
    ...searched.filter((path) => within(root, resolve(path)) === null).flatMap(behindShims),
    ...named.filter(isTool),
    ...namesIn(toolchains).map((name) => join(toolchains, name, 'bin')),
  ]
  // These say which of the base's files are laid out.
  const sparse = join(git.gitDir, 'info', 'sparse-checkout')
  const submodules = isFile(join(root, '.gitmodules')) ? await git.run(['submodule', 'status']) : ''
  const variables = Array.from(`${run} ${setup}`.matchAll(/\$\{?(\w+)/g), ([, name = '']) => env[name])
  return digest([...[...paths, sparse].map(timeOf), submodules.match(/^-.*/gm), ...variables].join('\n'))
}

/** Where the user's packages are. */
export function packageFolders(
  root: string,
  installed: readonly string[],
  env: Record<string, string>,
): string[] {
  const environments = [env.VIRTUAL_ENV, env.CONDA_PREFIX].filter((path) => path !== undefined)
  return [...installed.map((path) => join(root, path)), ...environments]
}

/** Returns a function that lists the records of the packages that have since been installed in these folders. */
export function watchInstalls(folders: readonly string[]): () => string[] {
  const records = (): string[] =>
    folders.flatMap(contentsOf).filter((path) => /package\.json$|-info$|\.pnp\.\w+$/.test(path))
  const before = new Set(['', ...records().map(timeOf)])
  return () => records().filter((record) => !before.has(timeOf(record)))
}

/** The package of a record. Undefined for Yarn's map, which is the record of them all. */
export function packageOf(record: string): string | undefined {
  const path = record.replaceAll('\\', '/')
  return (/\/((?:@[^/]+\/)?[^/]+)\/package\.json$/.exec(path) ?? /\/([^/-]+)[^/]*-info$/.exec(path))?.[1]
}

/** The head's command has just written it. */
function isOutput(path: string): boolean {
  const { mtimeMs, mode } = statSync(path)
  return mtimeMs >= performance.timeOrigin && (mode & 0o111) === 0
}

/** pyenv and its kin touch their shims in every new shell. The programs are with the versions. */
function behindShims(folder: string): string[] {
  const versions = join(folder, '..', 'versions')
  const names = basename(folder) === 'shims' ? namesIn(versions) : []
  if (names.length === 0) return [folder]
  return [join(folder, '..', 'version'), ...names.map((name) => join(versions, name, 'bin'))]
}

/** The packages and programs in a folder of dependencies. */
function contentsOf(folder: string): string[] {
  const names = namesIn(folder).filter((name) => !isCache(name) && name !== '__pycache__')
  if (/-packages$/.test(folder))
    return names.filter((name) => /-info$|\.pth$/.test(name)).map((name) => join(folder, name))
  if (names.length === 0) return isFile(folder) ? [folder] : []
  return names.flatMap((name) => {
    const path = join(folder, name)
    if (/^(?:@.*|\.?bin|Scripts|[Ll]ib|python[\d.]+|site-packages)$/.test(name)) return contentsOf(path)
    return /^(?:node_modules|@.*)$/.test(basename(folder)) && !name.startsWith('.')
      ? join(path, 'package.json')
      : path
  })
}

function isFile(path: string): boolean {
  return quietly(() => statSync(path).isFile()) ?? false
}

function timeOf(path: string): string {
  const stats = quietly(() => statSync(path))
  // Version managers give each shell a link of its own.
  const real = stats && quietly(() => realpathSync.native(path))
  return real ? `${real} ${stats.size} ${stats.mtimeMs}` : ''
}
