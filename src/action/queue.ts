import { check } from '../check/check.js'
import { type Job, treeAt } from '../check/job.js'
import { fails, withMessages } from '../model/outcome.js'
import { sameName } from '../model/ratchet.js'
import { type Facts, type Result, warned } from '../model/result.js'
import { queueEntries, type QueueEntry } from '../repo/github/queue.js'
import type { Statuses } from '../repo/store/statuses.js'
import { inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { remembered } from '../support/remembered.js'
import type { Workspace } from './job.js'

type Sources = Pick<Workspace, 'configIn'> & { statuses: Statuses }

const KEEP_ON = 'Keep the setting "Require all queue entries to pass required checks" on.'

/**
 * A queue may merge a whole group once its last entry passes. So an entry also fails a ratchet when the group fails
 * it against the target, and an entry ahead fails it by itself. The group alone would not do: it adds up steps that
 * a tolerance allows, and holds earlier entries to rules that later ones bring.
 */
export async function withEntriesAhead(own: Result, job: Job, sources: Sources): Promise<Result> {
  const judged = own.outcome === 'pass' ? await attempt(() => judgeGroup(own, job, sources)) : own
  if (!(judged instanceof Problem)) return judged
  return withMessages(own, { warnings: [`The entries ahead were not judged. ${KEEP_ON} ${judged.message}`] })
}

async function judgeGroup(own: Result, job: Job, { configIn, statuses }: Sources): Promise<Result> {
  const { history, base } = job
  const tip = base?.name && (await history.tip(base.name))
  if (!base || !tip) throw new Problem("The queue's target cannot be found.")
  const entries = await queueEntries(history, await history.commitsBetween(tip, base.sha))
  const start = entries.length > 0 && (await history.mergeBase(tip, base.sha))
  if (!start) return own

  const replay = remembered(async ({ pull, sha, base: under }: QueueEntry): Promise<Result> => {
    const head = (await treeAt(job, sha)) ?? job.head
    const sides = { head, headSha: sha, config: await configIn(head), base: { ...base, sha: under } }
    const excuses = { ...job.excuses, tip: sha, pulls: [pull] }
    return check({ ...job, ...sides, known: null, excuses, only: [], builds: false })
  })
  const stateOf = async ({ name, kind }: Facts, entry: QueueEntry): Promise<string | undefined> => {
    if (kind === 'tree')
      return (await replay(entry)).ratchets.some((it) => it.name === name && fails(it))
        ? 'failure'
        : 'success'
    // An entry's build is not at hand, so only its own run can tell.
    const posted = await attempt(() => statuses.on(entry.sha))
    if (posted instanceof Problem) return undefined
    return posted.find(({ context }) => sameName(context, statuses.contextOf(name)))?.state
  }
  const entryWith = async (facts: Facts, state: string | undefined): Promise<QueueEntry | undefined> =>
    entries[(await inTurn(entries, (entry) => stateOf(facts, entry))).indexOf(state)]

  let builds = false
  const remarks: string[] = []
  for (const facts of own.ratchets.filter(({ kind }) => kind === 'build')) {
    builds ||= (await entryWith(facts, 'failure')) !== undefined
    // Where the base is not measured, the search for a stored value has already gone past such an entry.
    const silent = facts.baseFrom === 'measured' && (await entryWith(facts, undefined))
    if (silent)
      remarks.push(`Pull request ${silent.pull}, ahead, has no verdict on ${facts.name} yet. ${KEEP_ON}`)
  }
  // One entry's excuse must not cover another's rise, so each counts only in its own entry's verdict.
  const excuses = { ...job.excuses, tip: null, pulls: [] }
  const group = await check({ ...job, base: { ...base, sha: start }, known: null, excuses, builds })
  const ratchets = new Map<string, Facts>(own.ratchets.map((facts) => [facts.name, facts]))
  for (const facts of group.ratchets) {
    const culprit = (fails(facts) || facts.error !== null) && (await entryWith(facts, 'failure'))
    if (!culprit) continue
    const warning = `Pull request ${culprit.pull} is ahead in the queue and fails this ratchet. Mend or excuse it there.`
    ratchets.set(facts.name, warned(facts, warning))
  }
  return withMessages({ ...own, ratchets: [...ratchets.values()] }, { remarks })
}
