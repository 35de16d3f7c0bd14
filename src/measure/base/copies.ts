import {
  constants,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { codeOf, quietly } from '../../support/problem.js'
import { link, type Scratch } from '../scratch.js'
import { isEnvironment } from './installed.js'
import { withCacheInReach } from './plug-n-play.js'

/** A file past this size is a program, and no script. */
const SCRIPT_BYTES = 1_000_000

/** For an entry, by its path in the copied folder: where to link it instead, or null to leave it out. */
type Exception = (path: string) => string | null | undefined

/**
 * Gives the base copies of the user's folders, so that a command may write to them as it likes. A hard link would
 * not do, since a write in place goes through it. The links and scripts in a copy lead to the other copies.
 */
export class Copies {
  /** Each file or folder that was added. */
  readonly made: string[] = []
  private readonly places = new Map<string, string>()
  private readonly links: [target: string, path: string][] = []

  constructor(private readonly scratch: Scratch) {
    this.place(scratch.realRoot, scratch.root)
  }

  /** Says that the base has its own `from`, at `to`. */
  place(from: string, to: string): void {
    this.places.set(from, to).set(quietly(() => realpathSync.native(from)) ?? from, to)
  }

  /** Where the base has a path of the user's. A link may lead out of the repository and back in. */
  placeOf(path: string): string | undefined {
    return this.below(path) ?? quietly(() => this.below(realpathSync.native(path)))
  }

  add(from: string, to: string, exception?: Exception): void {
    this.place(from, to)
    this.made.push(to)
    if (statSync(from).isDirectory()) this.copyFolder(realpathSync.native(from), to, '', exception)
    else this.copyFile(from, to)
  }

  /** The links come last, since Windows links only to what exists. */
  finish(): void {
    for (const [target, path] of this.links.splice(0)) link(target, path)
  }

  private below(path: string): string | undefined {
    const place = this.places.get(path)
    if (place !== undefined || dirname(path) === path) return place
    const above = this.below(dirname(path))
    return above && join(above, basename(path))
  }

  private copyFolder(from: string, to: string, inside: string, exception?: Exception): void {
    mkdirSync(to, { recursive: true })
    for (const entry of readdirSync(from, { withFileTypes: true })) {
      const { name } = entry
      const [source, path, instead] = [from + sep + name, to + sep + name, exception?.(inside + name)]
      // Python would not trust its compiled files, since the copies of their sources are newer.
      if (instead === null || name === '__pycache__' || source === this.scratch.folder) continue
      if (instead !== undefined) this.links.push([instead, path])
      else if (entry.isDirectory())
        ifReadable(() => this.copyFolder(source, path, `${inside}${name}/`, exception))
      else if (entry.isFile()) ifReadable(() => this.copyFile(source, path))
      else if (entry.isSymbolicLink()) {
        const target = resolve(from, readlinkSync(source))
        this.links.push([this.placeOf(target) ?? target, path])
      }
    }
  }

  private copyFile(from: string, to: string): void {
    const moved = this.movedContent(from, to)
    // A clone shares its blocks until either side writes. Where the file system has none, it is a plain copy.
    if (moved === undefined) copyFileSync(from, to, constants.COPYFILE_FICLONE | constants.COPYFILE_EXCL)
    else writeFileSync(to, moved, { mode: statSync(from).mode, flag: 'wx' })
  }

  /** The content for the copy of a file that depends on where it lies. */
  private movedContent(from: string, to: string): string | undefined {
    if (/^\.pnp\.(?:c?js|data\.json)$/.test(basename(from))) {
      const moved = (path: string): string => this.below(path) ?? path
      return withCacheInReach(readFileSync(from, 'utf8'), dirname(from), dirname(to), moved)
    }
    if (!holdsLaunchers(dirname(from)) || statSync(from).size > SCRIPT_BYTES) return undefined
    const text = readFileSync(from, 'utf8')
    const named = [...this.places.keys()].filter((path) => text.includes(path))
    if (named.length === 0 || /[\0\uFFFD]/.test(text)) return undefined
    const paths = named.sort((a, b) => b.length - a.length).map((path) => path.replace(/[^\w/]/g, '\\$&'))
    const anyPath = new RegExp(`(?<![\\w.])(?:${paths.join('|')})(?![\\w.-])`, 'g')
    return text.replace(anyPath, (path) => this.places.get(path) ?? path)
  }
}

/** Whether an installer puts scripts there that hold the full path of their own environment. */
function holdsLaunchers(folder: string): boolean {
  const [name, above] = [basename(folder), dirname(folder)]
  if (name !== 'bin' && name !== 'Scripts') return name === '.bin'
  return basename(above) === 'vendor' || isEnvironment(above)
}

/** What has just gone, or may not be read, as a container's data, is of no use to the head's command either. */
function ifReadable(copy: () => void): void {
  try {
    copy()
  } catch (error) {
    if (codeOf(error) !== 'EACCES' && codeOf(error) !== 'ENOENT') throw error
  }
}
