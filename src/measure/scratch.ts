import {
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, isAbsolute, join, relative, sep } from 'node:path'
import { onInterrupt } from '../support/interrupts.js'
import { codeOf, messageOf, Problem } from '../support/problem.js'

/** A temporary stand-in for the repository's root, in which a command sees other content. */
export class Scratch {
  /** Holds `root`, and whatever else the command needs. */
  readonly folder: string
  /** It has the real one's name, since some tools name a project after its folder. */
  readonly root: string
  private readonly forget: () => void

  constructor(realRoot: string) {
    this.folder = writing(() => realpathSync.native(mkdtempSync(join(temporaryFolder(), 'ratchet-copy-'))))
    this.root = join(this.folder, basename(realRoot))
    this.forget = onInterrupt(() => this.remove())
  }

  /** Removes links, never what they lead to. */
  remove(): void {
    const remove = (): void => rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 })
    try {
      remove()
    } catch {
      // Go, for one, leaves folders that cannot be written.
      unlock(this.folder)
      remove()
    }
    this.forget()
  }
}

/** A runner empties its own even after a job that was killed. */
function temporaryFolder(): string {
  const { RUNNER_TEMP } = process.env
  return RUNNER_TEMP && existsSync(RUNNER_TEMP) ? RUNNER_TEMP : tmpdir()
}

function unlock(folder: string): void {
  chmodSync(folder, 0o700)
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) unlock(join(folder, entry.name))
}

/** Runs work that fills a scratch folder. */
export function writing<T>(work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (codeOf(error) === undefined) throw error
    throw new Problem(
      `could not be copied for its command (${messageOf(error)}); check that ${temporaryFolder()} can be written`,
    )
  }
}

/** On Windows only a link to a folder needs no privilege. */
export function link(target: string, path: string): void {
  if (process.platform !== 'win32') return symlinkSync(target, path)
  const stats = statSync(target, { throwIfNoEntry: false })
  if (!stats || statSync(path, { throwIfNoEntry: false })) return
  if (stats.isDirectory()) symlinkSync(target, path, 'junction')
  else copyFileSync(target, path, constants.COPYFILE_EXCL)
}

/** None where there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return []
    throw error
  }
}

/** A path from `folder`, with forward slashes; null when it lies outside. */
export function within(folder: string, path: string): string | null {
  const way = relative(folder, path)
  return isAbsolute(way) || way.split(sep)[0] === '..' ? null : way.replaceAll(sep, '/')
}
