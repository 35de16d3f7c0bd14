import type { Project } from '../../project.js'
import { loadConfig } from '../../../config/load.js'
import { isTree } from '../../../config/model.js'
import type { Config, Ratchet, TreeRatchet } from '../../../config/model.js'
import { fromRoot } from '../../../config/named-file.js'
import { Git } from '../../../git/git.js'
import { History } from '../../../git/history.js'
import { Problem } from '../../../problem.js'
import { ConfinedTree } from './confined-tree.js'

/** The repository and its rules as they are during one call. */
export interface Workspace extends Project {
  git: Git
  tree: ConfinedTree
  config: Config
}

export async function inWorkspace<T>(
  file: string | undefined,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const folder = process.cwd()
  const git = await Git.open(folder)
  if (!git) throw new Problem(`${folder} is in no git repository; start "ratchet mcp" inside one`)
  try {
    const tree = new ConfinedTree(git)
    const named = (path: string): string => fromRoot(tree.root, folder, path)
    const load: Project['loadConfig'] = (path) => loadConfig(tree, path === undefined ? null : named(path))
    const history = new History(git, null, false)
    return await work({ git, tree, history, named, env: {}, loadConfig: load, config: await load(file) })
  } finally {
    git.close()
  }
}

/** Whether the repository's files are all that it takes to measure a ratchet. */
export function isOffered(ratchet: Ratchet): ratchet is TreeRatchet {
  return isTree(ratchet) && ratchet.definition.each === undefined
}

export function leftOut(ratchets: readonly Ratchet[]): { name: string; reason: string }[] {
  return ratchets
    .filter((ratchet): boolean => !isOffered(ratchet))
    .map(({ name, definition }) => {
      const need = 'each' in definition || 'run' in definition ? 'runs a command' : "reads a build's output"
      return {
        name,
        reason: `It ${need}, which this server never does; "ratchet check --only ${name}" does.`,
      }
    })
}

/** The ratchets that the server measures. When that is none of them, an empty answer would look like a pass. */
export function offered(ratchets: readonly Ratchet[]): TreeRatchet[] {
  if (ratchets.length === 0 || ratchets.some(isOffered)) return ratchets.filter(isOffered)
  const reasons = leftOut(ratchets).map(({ name, reason }) => `${name}: ${reason}`)
  throw new Problem(['Nothing was measured.', ...reasons].join('\n'))
}
