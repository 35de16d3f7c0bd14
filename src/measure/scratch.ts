import {
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { hostname, tmpdir } from 'node:os'
import { basename, isAbsolute, join, relative, sep } from 'node:path'
import { digest } from '../support/digest.js'
import { removeAfterUs } from '../support/interrupts.js'
import { codeOf, messageOf, Problem, quietly } from '../support/problem.js'

/** After this long a folder is nobody's, though its run cannot be seen from here. */
const ABANDONED_MILLISECONDS = 24 * 60 * 60 * 1000
/** With less room than this, the disk counts as full. */
const LEAST_ROOM_BYTES = 128 * 1024

let swept = false

/** The fault is the machine's, so it says nothing of the change or its base. */
export class NoScratch extends Problem {
  constructor(cause: unknown) {
    super(
      `the temporary folder ${temporaryFolder()} cannot take a copy of the files (${messageOf(cause)}); make room there, or set TMPDIR to a folder that can`,
    )
  }
}

/** A temporary stand-in for the repository's root, in which a command sees other content. */
export class Scratch {
  /** Holds `root`, and whatever else the command needs. */
  readonly folder: string
  /** It has the real one's name, since some tools name a project after its folder. */
  readonly root: string
  private readonly forget: () => void

  constructor(readonly realRoot: string) {
    if (!swept) sweep()
    const prefix = join(temporaryFolder(), `ratchet-copy-${machine()}-${process.pid}-`)
    this.folder = writing(() => realpathSync.native(mkdtempSync(prefix)))
    this.root = join(this.folder, basename(realRoot))
    this.forget = removeAfterUs(this.folder)
  }

  /** Awaits work in the folder. On a full disk, a tool may fail in any words, or succeed with half a report. */
  async withRoom<T>(work: Promise<T>): Promise<T> {
    try {
      return await work
    } catch (error) {
      const isFull = /no space left on device|disk quota exceeded/i.test(messageOf(error))
      throw isFull && !(error instanceof NoScratch) ? new NoScratch(error) : error
    } finally {
      writing(() => writeFileSync(join(this.folder, '.room'), Buffer.alloc(LEAST_ROOM_BYTES)))
    }
  }

  remove(): void {
    try {
      removeFolder(this.folder)
    } catch (error) {
      // On Windows, a daemon that the command started holds it. That is no reason to lose the verdict.
      console.warn(
        `${this.folder} could not be removed (${codeOf(error) ?? ''}); a later run will try again.`,
      )
    }
    this.forget()
  }
}

/** A runner empties its own even after a job that was killed. */
function temporaryFolder(): string {
  const { RUNNER_TEMP } = process.env
  return RUNNER_TEMP && existsSync(RUNNER_TEMP) ? RUNNER_TEMP : tmpdir()
}

/** Where a process id means something. Containers can share a temporary folder, and even a host name. */
function machine(): string {
  const space = quietly(() => statSync('/proc/self/ns/pid').ino)
  return digest(`${hostname()} ${space ?? ''}`).slice(0, 6)
}

/** Removes the folders that earlier runs could not. */
function sweep(): void {
  swept = true
  const parent = temporaryFolder()
  for (const name of quietly(() => readdirSync(parent)) ?? []) {
    const [isOurs, place, pid] = /^ratchet-copy-(?:(\w{6})-(\d+)-)?\w{6}$/.exec(name) ?? []
    const stats = isOurs && quietly(() => lstatSync(join(parent, name)))
    if (!stats || !stats.isDirectory() || stats.uid !== (process.geteuid?.() ?? stats.uid)) continue
    const isAbandoned =
      place === machine()
        ? !quietly(() => process.kill(Number(pid), 0))
        : Date.now() - stats.mtimeMs > ABANDONED_MILLISECONDS
    if (isAbandoned) quietly(() => removeFolder(join(parent, name)))
  }
}

/** Removes links, never what they lead to. */
function removeFolder(folder: string): void {
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  try {
    remove()
  } catch {
    // Go, for one, leaves folders that cannot be written.
    unlock(folder)
    remove()
  }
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
    throw codeOf(error) === undefined ? error : new NoScratch(error)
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
