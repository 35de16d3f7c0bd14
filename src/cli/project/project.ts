import { loadConfig } from '../../config/load.js'
import { fromRoot } from '../../config/named-file.js'
import { commandEnvironment } from '../../measure/shell.js'
import type { Config } from '../../model/ratchet.js'
import { Git } from '../../repo/git/git.js'
import { History } from '../../repo/git/history.js'
import { IndexTree, WorkTree } from '../../repo/git/local-trees.js'
import { FolderTree, type Tree } from '../../repo/git/tree.js'
import { Problem } from '../../support/problem.js'
import { inCi, TOKEN_VARIABLES } from './ci.js'

/** The repository, or the plain folder, that a command was started in. */
export interface Project {
  git: Git | null
  history: History
  tree: Tree
  /** For configured commands. It holds no token. */
  env: Record<string, string>
  /** A path that the user gave, as the repository calls it. */
  named: (path: string) => string
  loadConfig: (file: string | undefined) => Promise<Config>
}

/** Runs a command in its project, from any sub-folder, and ends the git process afterwards. */
export async function inProject<T>(
  work: (project: Project) => Promise<T>,
  { staged = false } = {},
): Promise<T> {
  const folder = process.cwd()
  const git = await Git.open(folder, { trustOwner: inCi() })
  if (staged && !git) throw new Problem('--staged needs a git repository; run it inside one')
  const tree = !git ? new FolderTree(folder) : staged ? new IndexTree(git) : new WorkTree(git)
  const tokens = TOKEN_VARIABLES.map((name) => process.env[name])
  const env = commandEnvironment(process.env, tokens)
  try {
    return await work({ git, tree, env, history: new History(git, null, inCi()), ...namingIn(tree) })
  } finally {
    git?.close()
  }
}

/** How paths that were given in the current folder lead to a tree's files. */
export function namingIn(tree: Tree): Pick<Project, 'named' | 'loadConfig'> {
  const named = (path: string): string => fromRoot(tree.root, process.cwd(), path) || '.'
  return { named, loadConfig: (file) => loadConfig(tree, file === undefined ? null : named(file)) }
}
