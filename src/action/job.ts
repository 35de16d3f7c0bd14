import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Job } from '../check/job.js'
import { loadConfig, singleConfig } from '../config/load.js'
import { fromRoot } from '../config/named-file.js'
import { commandEnvironment } from '../measure/shell.js'
import type { Config } from '../model/ratchet.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import { Git } from '../repo/git/git.js'
import { History } from '../repo/git/history.js'
import { FolderTree, type Tree } from '../repo/git/tree.js'
import type { GitHub } from '../repo/github/client.js'
import { historyServer } from '../repo/github/history.js'
import { QUEUE_REF } from '../repo/github/queue.js'
import { openStores } from '../repo/store/index.js'
import { Notes } from '../repo/store/notes.js'
import type { Statuses } from '../repo/store/statuses.js'
import { totalsIn } from '../repo/store/store.js'
import { shortSha } from '../support/plain.js'
import { Problem } from '../support/problem.js'
import { type Event, statusCommit } from './event.js'
import { headOf } from './head.js'
import type { Inputs } from './inputs.js'
import type { Situation } from './situation.js'
import { withPackedTotals } from './totals.js'

const REFRESH = 'Push to the branch, or close and reopen the pull request, to get a fresh test merge.'

/** The checkout and its configuration. */
export interface Workspace {
  git: Git | null
  history: History
  head: Tree
  headSha: string
  config: Config
  /** The configuration as another commit has it. */
  configIn: (tree: Tree) => Promise<Config>
  /** Set when the configuration stores in notes. */
  notes: Notes | null
  /** Set when the files on disk are those of some other commit, so that what was built is not the head's. */
  elsewhere: string | null
  /** Set when they are a stale test merge's, to the error of each build ratchet. */
  unbuilt: string | null
}

export async function openRepository(
  { workingDirectory, token }: Inputs,
  { serverUrl }: Event,
): Promise<Git | null> {
  const folder = workingFolder(workingDirectory)
  if (!existsSync(folder))
    throw new Problem(
      `The working-directory "${workingDirectory}" does not exist; give the folder of the checkout`,
    )
  return Git.open(folder, { trustOwner: true, credentials: token ? { serverUrl, token } : undefined })
}

function workingFolder(workingDirectory: string): string {
  return resolve(process.env.GITHUB_WORKSPACE ?? '.', workingDirectory)
}

export async function openWorkspace(
  git: Git | null,
  inputs: Inputs,
  event: Event,
  github: GitHub,
): Promise<Workspace> {
  const folder = workingFolder(inputs.workingDirectory)
  const history = new History(git, historyServer(github), true)
  const checkedOut = await history.resolve('HEAD')
  const { sha: headSha, stale } = await headOf(event, checkedOut, history)
  let elsewhere: string | null = null
  let unbuilt: string | null = null
  if (stale !== undefined) {
    if (!git || checkedOut === null) throw new Problem(`${stale}, and its files are all there is. ${REFRESH}`)
    await history.obtain(headSha)
    elsewhere = `${stale}, so the head was compared with where it left its target.`
    const sameFiles = (await git.ask(['diff-tree', '--quiet', '-r', checkedOut, headSha])) !== null
    if (!sameFiles) unbuilt = `${stale}, so what was built is not this change. ${REFRESH}`
  } else if (checkedOut !== null && checkedOut !== headSha) {
    await history.obtain(headSha)
    if (!(await history.isMadeHereOn(checkedOut, headSha))) {
      elsewhere = `The checkout is at ${shortSha(checkedOut)}, not at this event's ${shortSha(headSha)}. Tree ratchets measured the event's commit; build ratchets read what is on disk, and their values are not stored.`
    }
  }
  const head = git ? new CommitTree(git, headSha) : new FolderTree(folder)
  const named = (path: string): string => fromRoot(head.root, folder, path)
  const { stat, config: file } = inputs
  const configIn = async (tree: Tree): Promise<Config> =>
    stat
      ? singleConfig(
          stat.name,
          { file: stat.input ? stat.file : named(stat.file), capture: stat.capture, goal: stat.goal },
          "the action's inputs",
        )
      : loadConfig(tree, file === undefined ? null : named(file), [named('.')].filter(Boolean))
  const config = await configIn(head)
  if (!git && config.store.includes('notes'))
    throw new Problem('Notes need a git repository; run actions/checkout on a runner that has git')
  const notes = git && config.store.includes('notes') ? new Notes(git, history, 'required') : null
  return { git, history, head, headSha, config, configIn, notes, elsewhere, unbuilt }
}

export function jobOf(
  workspace: Workspace,
  { base, origin, pulls, twin }: Situation,
  inputs: Inputs,
  event: Event,
  statuses: Statuses,
): Job {
  const { git, history, head, headSha, config, notes } = workspace
  const stores = openStores(config, statuses, notes)
  const preferred = stores.find(({ from }) => from === 'status') ?? stores[0]
  // A trunk always counts in full, so that no slip in a stored total can be handed on.
  const known = base && origin !== 'trunk' && preferred ? totalsIn(preferred, base.sha) : null
  return {
    git,
    history,
    head,
    headSha,
    config,
    base,
    fromFile: inputs.stat === null,
    context: inputs.context,
    only: inputs.stat ? [] : inputs.only,
    input: inputs.stat?.input,
    builds: true,
    unbuilt: workspace.unbuilt ?? undefined,
    totals: true,
    known: base && known?.from === 'status' ? withPackedTotals(known, statuses, base.sha, config) : known,
    stores: twin
      ? [...stores, ...stores.map((store) => ({ ...store, walk: () => store.walk(twin) }))]
      : stores,
    excuses: {
      given: [],
      tip: statusCommit(event),
      github: statuses.github,
      pulls,
      queued: event.name === 'merge_group' || QUEUE_REF.test(event.ref),
    },
    // A "run" step does not get the runner's own token either. It goes by name, since the token for OIDC may be equal.
    env: commandEnvironment({ ...process.env, ACTIONS_RUNTIME_TOKEN: undefined }, [inputs.token]),
  }
}
