import { needsOnlyFiles, Survey } from '../../measure/survey.js'
import type { Config, Ratchet, TreeRatchet } from '../../model/ratchet.js'
import { Git } from '../../repo/git/git.js'
import { History } from '../../repo/git/history.js'
import { Problem } from '../../support/problem.js'
import { surveyOf } from '../project/job.js'
import { namingIn, type Project } from '../project/project.js'
import { ConfinedTree } from './confined-tree.js'

/** The repository and its configuration as they are during one call. */
export interface Workspace extends Project {
  git: Git
  tree: ConfinedTree
  config: Config
  survey: Survey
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
    const project = { git, tree, env: {}, history: new History(git, null, false), ...namingIn(tree) }
    const config = await project.loadConfig(file)
    return await work({ ...project, config, survey: surveyOf(project, config) })
  } finally {
    git.close()
  }
}

export function leftOut(ratchets: readonly Ratchet[]): { name: string; reason: string }[] {
  return ratchets
    .filter((ratchet): boolean => !needsOnlyFiles(ratchet))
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
  if (ratchets.length === 0 || ratchets.some(needsOnlyFiles)) return ratchets.filter(needsOnlyFiles)
  const reasons = leftOut(ratchets).map(({ name, reason }) => `${name}: ${reason}`)
  throw new Problem(['Nothing was measured.', ...reasons].join('\n'))
}
