import { NO_OWNER, type Owners } from '../model/ratchet.js'
import { Tree } from '../repo/git/tree.js'
import { anchor, globExpression, standardGlobs } from '../support/globs.js'
import { remembered } from '../support/remembered.js'
import { decode } from '../support/source/decode.js'

/** In the order in which GitHub looks. */
const CODEOWNERS_PATHS = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS']

/** Null when the repository has no CODEOWNERS file. */
export async function readOwners(tree: Tree): Promise<Owners | null> {
  const files = await tree.readFiles(CODEOWNERS_PATHS)
  const bytes = CODEOWNERS_PATHS.map((path) => files.get(path)).find(Boolean)
  return bytes ? parseOwners(decode(bytes)) : null
}

function parseOwners(text: string): Owners {
  const entries = text.split('\n').flatMap((line) => {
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
  return remembered((path) => entries.findLast(({ matches }) => matches.test(path))?.owners ?? NO_OWNER)
}
