import { existsSync, realpathSync, statSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, isAbsolute, join } from 'node:path'
import { HOOK_VARIABLE } from '../../repo/git/git.js'
import { type Scratch, within } from '../scratch.js'
import { isUnder } from './installed.js'

/** These name a cache that goes by file times, so two checkouts that share one get each other's results. */
const SHARED_CACHE = /^(?:CARGO_(?:BUILD_)?TARGET_DIR|MYPY_CACHE_DIR|RUFF_CACHE_DIR|GOLANGCI_LINT_CACHE)$/
/** Through these files, the base's tools would speak for the job. */
const JOB_FILE = /^GITHUB_(?:ENV|OUTPUT|PATH|STATE|STEP_SUMMARY)$/

/** The head's variables for a command at the base: nothing in them leads back to the head's files. */
export function baseEnvironment(
  env: Record<string, string>,
  headRoot: string,
  installed: readonly string[],
  scratch: Scratch,
  installs: boolean,
): Record<string, string> {
  const moved = (name: string, path: string): string => {
    if (!isAbsolute(path)) return path
    const inside = within(headRoot, existsSync(path) ? realpathSync.native(path) : path)
    if (inside === null) return path
    const there = join(scratch.root, inside)
    // A program or a single file that an earlier step put there serves both sides.
    const isTool = /^path$/i.test(name) || statSync(path, { throwIfNoEntry: false })?.isFile()
    return isTool && !existsSync(there) && !isUnder(inside, installed) ? path : there
  }
  const entries = Object.entries(env).flatMap(([name, value]): [string, string][] => {
    if (HOOK_VARIABLE.test(name) || SHARED_CACHE.test(name)) return []
    if (JOB_FILE.test(name)) {
      writeFileSync(join(scratch.folder, `.${name}`), '')
      return [[name, join(scratch.folder, `.${name}`)]]
    }
    const parts = value.split(delimiter).flatMap((part) => {
      const there = part.length < 1000 ? moved(name, part) : part
      // Until the base has a virtual environment of its own, the active one serves, as one outside the repository does.
      const serves = there !== part && !installs && /^path$/i.test(name) && !existsSync(there)
      return serves && existsSync(join(dirname(part), 'pyvenv.cfg')) ? [there, part] : there
    })
    return [[name, parts.join(delimiter)]]
  })
  return Object.fromEntries(entries)
}

/** These would reinstall into the lent folders, through the links, on finding that the lock file differs. */
export const NO_INSTALLS = {
  UV_NO_SYNC: '1',
  PIXI_NO_INSTALL: 'true',
  npm_config_verify_deps_before_run: 'false',
  pnpm_config_verify_deps_before_run: 'false',
}
