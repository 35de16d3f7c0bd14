import { folderFinder } from '../compare/groups.js'
import { folderGlobs } from '../config/model.js'
import type { Config } from '../config/model.js'
import type { Tree } from '../git/tree.js'

/** A warning for each folder under `in` or `per` that holds no file, since such a slip passes every change. */
export async function missingFolders({ scopes, ratchets }: Config, tree: Tree): Promise<string[]> {
  const named = [
    ...scopes.map(({ folder, at }) => ({
      glob: `/${folder}`,
      warning: `${at}: "in" names ${folder}, which holds no file, so nothing is guarded there; check the path.`,
    })),
    ...ratchets.flatMap(({ policy, at }) =>
      folderGlobs(policy.per).map((glob) => ({
        glob,
        warning: `${at}: "per" names ${glob}, which matches no folder, so it makes no group; check the glob.`,
      })),
    ),
  ]
  if (named.length === 0) return []
  const entries = await tree.list()
  const missing = named.filter(({ glob }) => {
    const folderOf = folderFinder([glob])
    return !entries.some(({ path }) => folderOf(path) !== undefined)
  })
  return [...new Set(missing.map(({ warning }) => warning))]
}
