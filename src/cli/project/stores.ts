import type { Config } from '../../model/ratchet.js'
import { openStores } from '../../repo/store/index.js'
import { Notes } from '../../repo/store/notes.js'
import { Statuses } from '../../repo/store/statuses.js'
import type { Store } from '../../repo/store/store.js'
import { inCi } from './ci.js'
import type { Project } from './project.js'
import { githubOf } from './remote.js'

/** Notes are fetched only for a configuration that asks for them; those already in the clone are always read. */
function localNotes({ git, history }: Project, config: Config): Notes | null {
  return (
    git &&
    new Notes(git, history, !config.store.includes('notes') ? 'never' : inCi() ? 'required' : 'optional')
  )
}

export async function localStatuses(
  { git }: Project,
  config: Config,
  remote?: string,
): Promise<Statuses | null> {
  const github = await githubOf(git, remote)
  return github && new Statuses(github, config.context)
}

/** `remote` is the one that the base came from: a fork has none of its upstream's statuses. */
export async function localStores(project: Project, config: Config, remote?: string): Promise<Store[]> {
  return openStores(config, await localStatuses(project, config, remote), localNotes(project, config))
}
