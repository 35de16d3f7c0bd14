import { posix } from 'node:path'
import { remembered } from '../support/remembered.js'

/** The packages that a measurement covers. A package is named by its folder, and the root is `.`. */
export interface Packages {
  count: number
  /** A status has room only for their number. */
  folders?: readonly string[]
  /** Those whose amounts were carried past a change that could have moved them. They count, but judge nobody. */
  outdated?: readonly string[]
}

/** What one run shows of a repository's packages. */
export interface Ground {
  /** The packages that have a report, or whose task the runner shows. Undefined where the log does not say. */
  seen?: readonly string[]
  /** The folders of a commit that such a run could see. */
  among: (paths: readonly string[]) => string[]
  /** Those of them that plainly have nothing to run, such as a package without the script. */
  idle?: readonly string[]
  /** How to have a package measured. It finishes an error. */
  mend: string
  /** The error to give unless stored amounts fill the gap: a glob that selects no file, or a runner that ran nothing. */
  gap?: string
}

const MANIFEST =
  /(?:^|\/)(?:(?:package|project|composer|deno|tsconfig)\.json|(?:pyproject|Cargo)\.toml|setup\.(?:py|cfg)|go\.mod|pom\.xml|build\.gradle(?:\.kts)?|Gemfile|Package\.swift|mix\.exs|pubspec\.yaml|[^/]+\.(?:gemspec|[cf]sproj))$/

export const LOCK_FILE =
  /(?:^|\/)(?:[^/]+\.lockb?|[^/]+[.-]lock\.(?:json|ya?ml)|npm-shrinkwrap\.json|go(?:\.work)?\.sum|pylock[^/]*\.toml)$/

export function foldersWithManifest(paths: readonly string[]): string[] {
  return [...new Set(paths.filter((path) => MANIFEST.test(path)).map((path) => posix.dirname(path)))]
}

/** Finds the innermost of these packages that holds a path. */
export function holderAmong(folders: Iterable<string>): (path: string) => string | undefined {
  const known = new Set(folders)
  const atOrAbove = remembered((folder: string): string | undefined => {
    if (known.has(folder)) return folder
    return posix.dirname(folder) === folder ? undefined : atOrAbove(posix.dirname(folder))
  })
  return (path) => atOrAbove(posix.dirname(path))
}
