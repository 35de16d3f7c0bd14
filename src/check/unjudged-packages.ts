import { packageAmong, withCarried } from '../compare/carried.js'
import type { Comparison } from '../compare/comparison.js'
import type { StoredBase } from '../compare/stored-base.js'
import { touchedBy } from '../compare/touched.js'
import { insertionTest } from '../compare/upgrade.js'
import type { Finding } from '../model/finding.js'
import type { Measurement } from '../model/measurement.js'
import { foldersWithManifest, holderAmong } from '../model/packages.js'
import { changedFiles, withTexts } from '../repo/git/changed-files.js'
import { firstFew, plural } from '../support/plain.js'
import { changedPaths, type Job, treeAt } from './job.js'

// Packages of which one side's findings are in doubt, though no report is missing.

const NAMED = 5

interface Sides {
  head: Measurement
  found: StoredBase
}

/**
 * Leaves packages that the base did not measure out of the pairing. Only a finding on a statement that the change
 * inserts is sure to be new there. The base's value is then worked out from the head's.
 */
export async function withoutEntered(
  { head, found }: Sides,
  entered: readonly string[],
  job: Job,
): Promise<Sides & { warning?: string }> {
  const base = entered.length > 0 && job.base && (await treeAt(job, job.base.sha))
  if (!base) return { head, found }
  const packageOf = packageAmong([...(head.packages?.folders ?? []), ...entered])
  const isKnown = (amount: Finding): boolean => !entered.includes(packageOf(amount) ?? '')
  const stored = { ...found.stored, amounts: found.stored.amounts.filter(isKnown) }
  // Coverage has its own rule for a file that enters the report.
  if (head.kind !== 'findings') return { head, found: { ...found, stored } }
  const holderOf = holderAmong(entered)
  const changed = await changedFiles(base, job.head, (path) => holderOf(path) !== undefined)
  const isInserted = insertionTest(await withTexts(base, job.head, changed))
  const amounts = head.amounts.filter((finding) => isKnown(finding) || isInserted(finding))
  const left = head.amounts.length - amounts.length
  const warning = `The base has no measurement of ${firstFew(entered, NAMED)} as it stands, so ${plural(left, 'finding')} there, outside the code that this change adds, ${left === 1 ? 'is' : 'are'} taken for old.`
  return { head: { ...head, amounts }, found: { ...found, stored }, warning: left > 0 ? warning : undefined }
}

/** The packages in which the head has no finding though the change does not touch them, after a command that may have stopped. */
async function quietPackages(head: Measurement, job: Job): Promise<{ quiet: string[]; all: string[] }> {
  if (!head.report?.mayHaveStopped || head.kind !== 'findings' || !job.base) return { quiet: [], all: [] }
  const all = foldersWithManifest(await job.head.paths())
  if (all.length < 2) return { quiet: [], all }
  const touched = touchedBy(await changedPaths(job, job.base.sha), all)
  const heard = new Set(head.amounts.map(packageAmong(all)))
  return { quiet: all.filter((folder) => !touched.has(folder) && !heard.has(folder)), all }
}

/** Whether a failing command may have put new findings in the place of others that it never reached. */
export async function totalMayMislead(head: Measurement, stored: Measurement, job: Job): Promise<boolean> {
  const { quiet } = await quietPackages(head, job)
  if (!job.base || quiet.every((folder) => folder === '.')) return false
  const changed = new Set<string | null>(await changedPaths(job, job.base.sha))
  return head.value !== stored.value || head.amounts.some(({ path }) => changed.has(path))
}

/** Findings that went with a command that may have stopped pay for no new one. So they stay in the head's count. */
export async function withUnreached(
  head: Measurement,
  { base, delta }: Comparison,
  job: Job,
): Promise<{ head?: Measurement; doubt?: string }> {
  if (!base || delta?.new.length === 0) return {}
  const { quiet, all } = await quietPackages(head, job)
  const cause = 'the command failed, and may have stopped before it got there'
  const mend = 'Have it go on after a failure, as "make -k" does, or give each package a ratchet of its own.'
  if (!delta) {
    const inner = firstFew(
      quiet.filter((folder) => folder !== '.'),
      NAMED,
    )
    const doubt = `This may be no improvement. There is no finding in ${inner}, but ${cause}. ${mend} With notes in "store", or "on-missing-base: measure", the check can tell.`
    return inner && (head.value ?? 0) < (base.value ?? 0) ? { doubt } : {}
  }
  const packageOf = packageAmong(all)
  const lost = delta.fixed.filter((finding) => quiet.includes(packageOf(finding) ?? ''))
  if (lost.length === 0) return {}
  const names = firstFew([...new Set(lost.flatMap((finding) => packageOf(finding) ?? []))], NAMED)
  const doubt = `${plural(lost.length, 'finding')} in ${names} still ${lost.length === 1 ? 'counts' : 'count'}, and can pay for no new one: this change does not touch that code, ${cause}. ${mend}`
  return { head: withCarried(head, lost, head), doubt }
}
