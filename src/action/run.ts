import { info } from '@actions/core'
import { check } from '../check/check.js'
import type { Job } from '../check/job.js'
import { ConfigProblem, DEFAULT_CONTEXT } from '../config/load.js'
import { failedRun, withMessages } from '../model/outcome.js'
import type { Config } from '../model/ratchet.js'
import { EMPTY_RUN, type Result } from '../model/result.js'
import type { Git } from '../repo/git/git.js'
import { GitHub } from '../repo/github/client.js'
import { clashesInNote } from '../repo/store/clashes.js'
import { Statuses } from '../repo/store/statuses.js'
import { attempt, explain, Problem } from '../support/problem.js'
import { comment } from './comment.js'
import { readEvent, statusCommit, whyIdle } from './event.js'
import { coversAll, type Inputs, readInputs } from './inputs.js'
import { jobOf, openRepository, openWorkspace } from './job.js'
import { writeLog, writeOutputs, writeSummary } from './outputs.js'
import { type Destination, Posting } from './posting.js'
import { withEntriesAhead } from './queue.js'
import { relocate } from './relocate.js'
import { situationOf } from './situation.js'

/** Resolves to warnings about what it could not deliver. */
type Delivery = (result: Result) => Promise<string[]>

/** What is known so far about where the result goes, so that a run that breaks off can still say so there. */
interface Progress {
  failsStep: boolean
  git?: Git | null
  repositoryUrl?: string
  /** Posts the overall status. Undefined when this run must not. */
  conclude?: Delivery
  comment?: Delivery
}

/** The action from start to end. Exit code, outputs, summary and overall status all come from one result. */
export async function run(inputs: () => Inputs = readInputs): Promise<Result> {
  // Whatever stops the process before the last line leaves the step red.
  process.exitCode = 1
  const progress: Progress = { failsStep: true }
  let result = await checkAndPost(inputs, progress).catch((error: unknown) => failedRun(explain(error)))
  progress.git?.close()

  const writeFiles = async (): Promise<void> => {
    try {
      try {
        await writeSummary(result, progress.repositoryUrl)
      } finally {
        writeOutputs(result)
      }
    } catch (error) {
      result = withMessages(result, { errors: [explain(error)] })
    }
  }
  const judged = result
  await writeFiles()
  for (const deliver of [progress.conclude, progress.comment]) {
    const warnings = await deliver?.(result)
    if (warnings?.length) result = withMessages(result, { warnings })
  }
  if (result !== judged) await writeFiles()
  writeLog(result)
  process.exitCode = result.outcome === 'pass' || (result.outcome === 'fail' && !progress.failsStep) ? 0 : 1
  return result
}

async function checkAndPost(read: () => Inputs, progress: Progress): Promise<Result> {
  const inputs = read()
  const event = readEvent()
  const idle = whyIdle(event)
  if (idle !== null) return withMessages(EMPTY_RUN, { remarks: [`${idle}, so there is nothing to check.`] })
  Object.assign(progress, { failsStep: inputs.fail, repositoryUrl: event.repositoryUrl })

  const github = new GitHub({ ...event.repository, token: inputs.token, apiUrl: event.apiUrl })
  const pull = event.payload.pull_request?.number
  if (inputs.comment && pull !== undefined) {
    const identity = [inputs.config, inputs.context, inputs.workingDirectory, inputs.only, inputs.stat?.name]
    progress.comment = (result) =>
      comment(result, { github, pull, repositoryUrl: event.repositoryUrl, identity })
  }
  const destination: Destination = {
    statuses: new Statuses(github, inputs.context ?? DEFAULT_CONTEXT),
    sha: statusCommit(event),
    origin: 'own',
    review: pull !== undefined,
    url: event.runUrl,
  }
  const concludeWith = (posting: Posting, config?: Config): void => {
    if (inputs.statuses && coversAll(inputs))
      progress.conclude = (result) => posting.postOverall(result, config)
  }
  concludeWith(Posting.unread(destination))

  const git = (progress.git = await openRepository(inputs, event))
  github.prepare()
  const workspace = await openWorkspace(git, inputs, event, github).catch((error: unknown) => {
    if (error instanceof ConfigProblem)
      destination.statuses = new Statuses(github, inputs.context ?? error.context ?? DEFAULT_CONTEXT)
    throw error
  })
  const { history, head, headSha, config, notes, elsewhere } = workspace
  destination.statuses = new Statuses(github, inputs.context ?? config.context)
  const situation = await situationOf(headSha, inputs.base, { event, history, github, config })
  destination.origin = elsewhere === null ? situation.origin : 'merge'

  const beginning = inputs.statuses ? Posting.begin(destination, situation.base !== null) : undefined
  const passedWith: Job['passedWith'] = async (name) => (await beginning)?.passedWith(name)
  const passedBefore: Job['passedBefore'] = async () => (await beginning)?.passedBefore() ?? false
  const job = { ...jobOf(workspace, situation, inputs, event, destination.statuses), onStep: info }
  const [own, posting] = await Promise.all([check({ ...job, passedWith, passedBefore }), beginning])
  if (posting) concludeWith(posting, config)
  const isEntry = job.excuses.queued && inputs.base === undefined
  const checked = isEntry ? await withEntriesAhead(own, job, { ...workspace, ...destination }) : own
  let result = withMessages(checked, {
    warnings: situation.warnings.concat(elsewhere ?? []),
  })
  if (git && situation.origin === 'merge')
    result = await relocate(result, head, destination.sha, git, history)
  if (notes && destination.origin === 'trunk') {
    // Statuses know which run posted them, so they tell better where they hold the values.
    if (event.name === 'push' && !(posting && config.store.includes('statuses')))
      result = withMessages(result, { warnings: await clashesInNote(notes, headSha, checked.ratchets) })
    result = await recorded(result, () => notes.record(headSha, checked.ratchets))
  }
  const unstored = result.ratchets.some(
    ({ kind, goal, value }) => kind === 'build' && goal !== 'none' && value !== null,
  )
  if (!posting && !notes && destination.origin === 'trunk' && unstored) {
    const warning =
      'With "statuses: false" and no notes, nothing was stored, so build ratchets will have no base to be compared with.'
    return withMessages(result, { warnings: [warning] })
  }
  if (!posting) return result
  const { lost, warnings } = await posting.postRatchets(result, config)
  const ratchets = result.ratchets.map((facts) => ({ ...facts, error: lost.get(facts.name) ?? facts.error }))
  return withMessages(
    { ...result, ratchets },
    { warnings: [...warnings, ...(await posting.clashes(result))] },
  )
}

/** Only a build ratchet's value is lost for good when its note cannot be written. */
async function recorded(result: Result, record: () => Promise<void>): Promise<Result> {
  const problem = await attempt(record)
  if (!(problem instanceof Problem)) return result
  const lost = result.ratchets.some(({ kind, value }) => kind === 'build' && value !== null)
  return withMessages(result, { [lost ? 'errors' : 'warnings']: [problem.message] })
}
