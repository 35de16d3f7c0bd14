import { globExpression } from '../../support/globs.js'
import { remembered } from '../../support/remembered.js'
import type { Link } from './links.js'

/** A folder that one of the layers' globs matches. The top layer has the rank 0. */
interface Layer {
  folder: string
  rank: number
}

/** Rust keeps the module `ui` in `ui.rs`, beside the folder `ui` of its submodules. This puts the file in that folder. */
export function asModuleFolder(path: string): string {
  return path.replace(/(?<!(?:^|\/)(?:mod|lib|main))\.rs$/, '/mod.rs')
}

/** To `cycles`, a glob that ends in `**` is each folder below. As a layer it is one folder as a whole. */
export function nodeGlob(cycles: string): string {
  return cycles.replace(/\/\*\*\/?$/, '/**/*')
}

/** Finds the innermost of the folders that hold a path. Each glob starts from the root, and one with no wildcard may name a file. */
export function folderAmong(globs: readonly string[]): (path: string) => Layer | undefined {
  const tests = globs
    .map((written, rank) => {
      const glob = written.replace(/^\.?\/|\/(?:\*\*)?$/g, '')
      return {
        rank,
        expression: globExpression([glob]),
        isWild: glob.includes('*'),
        takesFiles: !glob.endsWith('*'),
      }
    })
    // A layer that names one of the siblings takes it out of them.
    .sort((a, b) => Number(a.isWild) - Number(b.isWild))
  const atOrAbove = (path: string, isFile: boolean): Layer | undefined => {
    const own = tests.find(({ expression, takesFiles }) => (takesFiles || !isFile) && expression.test(path))
    if (own) return { folder: path, rank: own.rank }
    const inside = isFile ? asModuleFolder(path) : path
    return inside.includes('/') ? ofFolder(inside.slice(0, inside.lastIndexOf('/'))) : undefined
  }
  const ofFolder = remembered((folder: string) => atOrAbove(folder, false))
  return remembered((path: string) => atOrAbove(path, true))
}

/** Says of a link which layer may not import which. Undefined where it may. Each of the `scopes` has layers of its own. */
export function layerRule(
  globs: readonly string[],
  scopes: readonly string[],
): (link: Link) => string | undefined {
  const [layerOf, scopeOf] = [folderAmong(globs), folderAmong(scopes)]
  return ({ from, files, used = files }) => {
    const own = layerOf(from)
    const near = used.filter((file) => scopeOf(file)?.folder === scopeOf(from)?.folder)
    const other =
      own && near.map(layerOf).find((layer) => layer && layer.folder !== own.folder && layer.rank <= own.rank)
    return (
      other &&
      `${own.folder} may not import ${other.folder}, which is ${other.rank === own.rank ? 'its sibling' : 'a layer above it'}`
    )
  }
}
