import { folderFinder } from '../compare/groups.js'
import { presetConfig } from '../config/load.js'
import { type Config, findRatchet, folderGlobs } from '../model/ratchet.js'
import type { Tree } from '../repo/git/tree.js'
import { groupBy } from '../support/collections.js'

/** A warning for each folder under `in` or `per` that holds no file, since such a slip passes every change. */
export async function missingFolders({ scopes, ratchets }: Config, tree: Tree): Promise<string[]> {
  const named = [
    ...scopes.map(({ folder, at }) => ({
      glob: `/${folder}`,
      warning: `${at}: "in" names ${folder}, which holds no file, so nothing is guarded there; check the path.`,
    })),
    // The folders of built files are not in git.
    ...ratchets
      .filter(({ definition }) => !('size' in definition))
      .flatMap(({ policy, at }) =>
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

/** With no configuration, presets guard the base. The first file switches off those that it leaves out. */
export async function presetsDropped(base: Tree, config: Config): Promise<string[]> {
  if (config.path === null || !config.searched) return []
  const { ratchets } = await presetConfig(base)
  const dropped = [...groupBy(ratchets, ({ preset }) => preset)].flatMap(([preset, rules]) => {
    const missing = rules.filter(({ name }) => !findRatchet(config, name)).map(({ name }) => name)
    return missing.length === rules.length ? `the preset ${preset}` : missing
  })
  if (dropped.length === 0) return []
  return [
    `${config.path} switches off what runs when there is no configuration: ${dropped.join(', ')}. To keep a preset, list it under "extends".`,
  ]
}
