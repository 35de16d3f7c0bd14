import { posix } from 'node:path'
import { groupBy, indexBy } from '../../support/collections.js'
import { quietly } from '../../support/problem.js'
import { remembered } from '../../support/remembered.js'
import type { ReadOptions } from './formats/format.js'
import { codeOf } from './runnable.js'

/** What lies under these is somebody else's code, however like one of the repository's files its path ends. */
const FOREIGN =
  /(?:^|\/)(?:node_modules|bower_components|vendor|(?:site|dist)-packages|\.venv|\.cargo|\.rustup|pkg\/mod)\/|^\/(?:usr\/(?:local\/)?(?:include|lib|go)|rustc)\//

/** `/checkout/dist/index.js` is not the repository's `index.js`. */
const BUILT = /[^/]\/(?:dist|build|out|target|obj|gen|generated)\/$/

export function isAbsolute(path: string): boolean {
  return /^(?:[\\/]|[A-Za-z]:[\\/]|file:)/i.test(path)
}

export function decodePercents(uri: string): string {
  // Some tools do not encode, and then a percent sign is itself.
  return quietly(() => decodeURIComponent(uri)) ?? uri
}

/** A path with none of these is spelt as it should be, as nearly all are. */
const UNUSUAL = /[\\:]|\/\/|\.(?:\/|$)/

/** One spelling for a path from any system: forward slashes, no `file:`, no `.` steps, a capital drive letter. */
export function normalisePath(path: string): string {
  if (path !== '' && !UNUSUAL.test(path)) return path
  const bare = /^file:/i.test(path)
    ? decodePercents(path.replace(/^file:(?:\/\/localhost(?=\/))?/i, ''))
    : path
  const slashed = bare
    .replaceAll('\\', '/')
    .replace(/^\/*(?:\?\/)?([A-Za-z]):\//, (_, drive: string) => `${drive.toUpperCase()}:/`)
  return posix.normalize(slashed)
}

/** What is left of a name in any report: macOS takes accents apart, and XML makes a space of a tab or a line break. */
function spellingOf(path: string): string {
  return /[^ -[\]-~]/.test(path)
    ? path
        .normalize()
        .replaceAll('\\', '/')
        .replace(/[\t\n]/g, ' ')
    : path
}

/** The package that a source for the JVM declares, as a folder with its final slash. Scala declares it in steps. */
function packageFolder(file: string, text: string): string {
  const lines = codeOf(file, text).matchAll(/^\s*package\s+(?!object\s)([^\s;{:]+)/gm)
  return Array.from(lines, ([, name = '']) => `${name.replaceAll('`', '').replaceAll('.', '/')}/`).join('')
}

export type Locator = Pick<ReadOptions, 'locate' | 'isAmbiguous'>

/**
 * Maps a path in a report to one of `files`, or to null when it is none of them or could be several.
 * `report` is the report's own path from the root, or any other name for a command's output. `read` gives a file's text.
 */
export function pathLocator(
  root: string,
  files: readonly string[],
  read: (file: string) => string = () => '',
): Locator {
  const bySpelling = groupBy(files, spellingOf)
  const packageAt = remembered((file: string) => packageFolder(file, read(bySpelling.get(file)?.[0] ?? file)))
  const repository = new Repository(spellingOf(root), [...bySpelling.keys()], packageAt)
  const locatorFor = remembered((report: string) => {
    const folders = foldersAbove(spellingOf(report))
    return remembered((path: string) => {
      const alike = bySpelling.get(repository.find(path, folders) ?? '')
      return alike?.find((file) => path.endsWith(file)) ?? alike?.[0] ?? null
    })
  })
  return {
    locate: (path, report) => locatorFor(report)(path),
    isAmbiguous: (path) =>
      Math.max(repository.endingWith(path).length, repository.declaring(path).length) > 1,
  }
}

/** Nearest first, each with its final slash, and last the root as an empty string. */
function foldersAbove(report: string): string[] {
  const path = report.replace(/^\.\//, '')
  return [...Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1)).reverse(), '']
}

/** `a/b/c`, `b/c`, `c`. */
function endingsOf(path: string): string[] {
  const endings = [path]
  for (let at = path.indexOf('/'); at !== -1; at = path.indexOf('/', at + 1)) endings.push(path.slice(at + 1))
  return endings
}

class Repository {
  private readonly root: string
  private readonly files: ReadonlySet<string>
  private byEnding: Map<string, string[]> | undefined
  private byLowerCase: Map<string, string[]> | undefined

  constructor(
    root: string,
    files: readonly string[],
    private readonly packageAt: (file: string) => string,
  ) {
    this.root = normalisePath(`${root}/`)
    this.files = new Set(files)
  }

  find(written: string, folders: readonly string[]): string | null {
    const path = spellingOf(normalisePath(written))
    if (!isAbsolute(path)) return this.findRelative(path, folders)
    const onWindows = !path.startsWith('/')
    const start = path.slice(0, this.root.length)
    if (onWindows ? start.toLowerCase() !== this.root.toLowerCase() : start !== this.root) {
      return this.findUnderPrefix(path, folders)
    }
    const inside = path.slice(start.length)
    if (this.files.has(inside)) return inside
    if (!onWindows) return null
    this.byLowerCase ??= indexBy(this.files, (file) => [file.toLowerCase()])
    return only(this.byLowerCase.get(inside.toLowerCase()) ?? [])
  }

  private findRelative(path: string, folders: readonly string[]): string | null {
    const climbs = path.startsWith('../')
    for (const folder of folders) {
      const file = climbs ? posix.normalize(folder + path) : folder + path
      if (this.files.has(file)) return file
    }
    // The tool ran in a folder that we do not know, such as `build/`.
    const ending = path.replace(/^(?:\.\.\/)+/, '')
    if (this.files.has(ending)) return ending
    const candidates = this.endingWith(ending)
    const declared = nearest(this.declaring(ending), folders)
    if (declared !== null || candidates.length > 0) return declared ?? nearest(candidates, folders)
    return path.endsWith('.go') && !climbs ? this.findUnderPrefix(path, folders) : null
  }

  /** The path starts with something unknown: another checkout's folder, or a Go module's name. */
  private findUnderPrefix(path: string, folders: readonly string[]): string | null {
    const prefixOf = (ending: string): string => path.slice(0, path.length - ending.length)
    const endings = endingsOf(path).filter((ending) => ending !== path && !FOREIGN.test(prefixOf(ending)))
    const exactly = (ending: string): string[] =>
      folders.map((folder) => folder + ending).filter((file) => this.files.has(file))
    const name = endings.at(-1)?.includes('/') === false ? endings.pop() : undefined
    for (const ending of endings) {
      const found = exactly(ending)
      if (found.length > 0) return only(found)
    }
    // What is left is weak evidence: a bare file name, or a sub-folder that was mounted on its own.
    const named = name === undefined || BUILT.test(prefixOf(name)) ? [] : exactly(name)
    const mounted = FOREIGN.test(path)
      ? undefined
      : endings.map((ending) => this.endingWith(ending)).find(({ length }) => length > 0)
    if (!mounted) return only(named)
    const file = nearest(mounted, folders)
    return named.every((other) => other === file) ? file : null
  }

  /** JaCoCo names a source by its package, and in Kotlin that need not be its folder. */
  declaring(path: string): readonly string[] {
    if (!/\.(?:kt|java|scala|groovy)$/.test(path)) return []
    const name = posix.basename(path)
    const named = this.endingWith(name)
    if (named.length === 1 && named[0]?.endsWith(`/${path}`)) return named
    return named.filter((file) => this.packageAt(file) + name === path)
  }

  endingWith(ending: string): readonly string[] {
    this.byEnding ??= indexBy(this.files, endingsOf)
    return this.byEnding.get(ending) ?? []
  }
}

/** The one candidate under the closest folder above the report that has any. */
function nearest(candidates: readonly string[], folders: readonly string[]): string | null {
  for (const folder of folders) {
    const first = candidates.findIndex((file) => file.startsWith(folder))
    if (first === -1) continue
    return candidates.findLastIndex((file) => file.startsWith(folder)) === first
      ? (candidates[first] ?? null)
      : null
  }
  return null
}

function only(files: readonly string[]): string | null {
  return files.length === 1 ? (files[0] ?? null) : null
}
