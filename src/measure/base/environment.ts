import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, delimiter, dirname, isAbsolute, join, resolve } from 'node:path'
import { HOOK_VARIABLE } from '../../repo/git/git.js'
import { quietly } from '../../support/problem.js'
import { type Scratch, within } from '../scratch.js'
import type { Copies } from './copies.js'
import { isEnvironment, isUnder } from './installed.js'

/** These name a cache that goes by file times, so two checkouts that share one get each other's results. */
const SHARED_CACHE =
  /^(?:CARGO_(?:BUILD_)?TARGET_DIR|(?:MYPY|RUFF|TURBO)_CACHE_DIR|GOLANGCI_LINT_CACHE|NX_CACHE_DIRECTORY)$/
/** A task runner could replay the head's log from a cache elsewhere, and its daemon would outlive the base's folder. */
const TASK_RUNNERS = { TURBO_FORCE: 'true', NX_SKIP_NX_CACHE: 'true', NX_DAEMON: 'false' }
/** Through these files, the base's tools would speak for the job. */
const JOB_FILE = /^GITHUB_(?:ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$/

/** The head's variables for a command at the base: nothing in them leads back to the user's files or packages. */
export function baseEnvironment(
  env: Record<string, string>,
  installed: readonly string[],
  scratch: Scratch,
  copies: Copies,
): Record<string, string> {
  const aside = (path: string): string => join(mkdtempSync(join(scratch.folder, '.aside-')), basename(path))
  const copyOf = (path: string): string | undefined => {
    const folder = [path, dirname(path), dirname(dirname(path))].find(isEnvironment)
    // Where the repository lies in the environment, a copy of that would hold the head.
    if (folder === undefined || within(realpathSync.native(folder), scratch.realRoot) !== null)
      return undefined
    const known = copies.placeOf(folder)
    const copy = known !== undefined && isEnvironment(known) ? known : aside(folder)
    if (copy !== known) copies.add(folder, copy)
    return join(copy, path.slice(folder.length))
  }
  const moved = (path: string, isSearched: boolean): string[] => {
    const copy = copyOf(resolve(path))
    const inside = within(scratch.realRoot, quietly(() => realpathSync.native(path)) ?? path)
    if (inside === null) return [copy ?? path]
    const there = join(scratch.root, inside)
    if (existsSync(there)) return [there]
    // Until "base-setup" makes a virtual environment at the same place, the copy of the active one serves.
    if (copy !== undefined && isSearched) return [there, copy]
    if (isUnder(inside, installed)) return [there]
    // A program that an earlier step put there serves both sides. Any other file may be one that the command writes.
    const stats = quietly(() => statSync(path))
    if (isSearched || (stats?.isFile() && stats.mode & 0o111)) return [copy ?? path]
    if (!stats?.isFile()) return [there]
    const file = aside(path)
    copyFileSync(path, file)
    return [file]
  }
  const entries = Object.entries(env).flatMap(([name, value]): [string, string][] => {
    if (HOOK_VARIABLE.test(name) || SHARED_CACHE.test(name)) return []
    if (JOB_FILE.test(name)) {
      writeFileSync(join(scratch.folder, `.${name}`), '')
      return [[name, join(scratch.folder, `.${name}`)]]
    }
    const parts = value
      .split(delimiter)
      .flatMap((part) => (part.length < 1000 && isAbsolute(part) ? moved(part, /^path$/i.test(name)) : part))
    return [[name, parts.join(delimiter)]]
  })
  return { ...Object.fromEntries(entries), ...TASK_RUNNERS }
}

/** What installers are told at the base. `folders` are the user's installed dependencies. */
export function installerSettings(isLent: boolean, folders: readonly string[]): Record<string, string> {
  const record = folders.map((folder) => join(folder, '.modules.yaml')).find((file) => existsSync(file))
  const store = record && /^ *"?storeDir"?: *['"]?(.+?)['"]?,?\r?$/m.exec(readFileSync(record, 'utf8'))?.[1]
  const pnpm = Object.entries({
    package_import_method: 'clone-or-copy',
    // On another disk it would start a store of its own, and then refuse to install over the copies.
    ...(isLent && store && { store_dir: resolve(store) }),
    ...(isLent && { verify_deps_before_run: 'false' }),
  }).flatMap(([key, value]) => ['npm', 'pnpm'].map((tool) => [`${tool}_config_${key}`, value] as const))
  return {
    // A package that is hard-linked from a store is the very file that the user has.
    UV_LINK_MODE: 'copy',
    // These would install anew on finding that the lock file differs, and so replace the tool that measured the head.
    ...(isLent && { UV_NO_SYNC: '1', PIXI_NO_INSTALL: 'true' }),
    // npm warns of these, so they are given only where pnpm is in use.
    ...(record && Object.fromEntries(pnpm)),
  }
}
