import type { Finding } from '../model/finding.js'
import { folderGlobs } from '../model/ratchet.js'
import type { Tree } from '../repo/git/tree.js'
import { anchor, globExpression, standardGlobs } from '../support/globs.js'
import { remembered } from '../support/remembered.js'
import { decode } from '../support/source/decode.js'

/** The name of the group that a finding is in. */
export type Grouping = (finding: Pick<Finding, 'path' | 'rule'>) => string
export type Owners = (path: string) => string

/** CODEOWNERS is part of the configuration, so the base's judges a change too. A side is missing where nothing needs or has one. */
export type Ownership = Partial<Record<'base' | 'head', Owners | null>>

/** In the order in which GitHub looks. */
const CODEOWNERS_PATHS = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS']
const NO_OWNER = '(no owner)'

/** Null when the repository has no CODEOWNERS file. */
export async function readOwners(tree: Tree): Promise<Owners | null> {
  const files = await tree.readFiles(CODEOWNERS_PATHS)
  const bytes = CODEOWNERS_PATHS.map((path) => files.get(path)).find(Boolean)
  return bytes ? parseOwners(decode(bytes)) : null
}

function parseOwners(text: string): Owners {
  const rules = text.split('\n').flatMap((line) => {
    const [pattern, ...owners] = line.replace(/(?:^|\s)#.*/, '').match(/(?:\\.|\S)+/g) ?? []
    if (pattern === undefined) return []
    // Unlike ours, a trailing slash anchors nothing, `docs/*` stays in its folder, and brackets are plain.
    const glob = pattern
      .replace(/\\(.)/g, '$1')
      .replace(/[[\]{}]/g, '\\$&')
      .replace(/^[^/]+\/$/, '**/$&')
    const globs = glob.endsWith('/*') ? [anchor(glob)] : standardGlobs(glob)
    return { matches: globExpression(globs), owners: owners.sort().join(' ') || NO_OWNER }
  })
  return remembered((path) => rules.findLast(({ matches }) => matches.test(path))?.owners ?? NO_OWNER)
}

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
