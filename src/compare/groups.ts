import type { Finding } from '../model/finding.js'
import { folderGlobs, NO_OWNER, type Owners } from '../model/ratchet.js'
import { anchor, globExpression } from '../support/globs.js'
import { remembered } from '../support/remembered.js'

/** The name of the group that a finding is in. */
export type Grouping = (finding: Pick<Finding, 'path' | 'rule'>) => string

/** CODEOWNERS is part of the configuration, so the base's judges a change too. A side is missing where nothing needs or has one. */
export type Ownership = Partial<Record<'base' | 'head', Owners | null>>

/** Several ways of grouping make a group of each combination, such as a file and a rule. */
export function grouping(per: readonly string[], owners?: Owners | null): Grouping {
  const folders = folderGlobs(per)
  const folderOf = remembered(folderFinder(folders))
  return ({ path, rule }) =>
    [
      folders.length > 0 && (folderOf(path ?? '') ?? `(outside ${folders.join(', ')})`),
      per.includes('owner') && (owners?.(path ?? '') ?? NO_OWNER),
      per.includes('file') && (path ?? '(no file)'),
      per.includes('rule') && (rule ?? '(no rule)'),
    ]
      .filter(Boolean)
      .join(', ')
}

/** Finds the outermost folder above a path that one of the globs names. */
export function folderFinder(globs: readonly string[]): (path: string) => string | undefined {
  const matches = globExpression(
    globs.map((glob) => anchor(glob === '*' ? '/*' : glob).replace(/\/\*\*$/, '')),
  )
  return (path) => {
    for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1)) {
      if (matches.test(path.slice(0, end))) return path.slice(0, end)
    }
    return undefined
  }
}
