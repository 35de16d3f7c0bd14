import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { sumOf } from '../../model/amount.js'
import type { Finding } from '../../model/finding.js'
import type { Entry } from '../../repo/git/disk.js'
import type { Tree } from '../../repo/git/tree.js'
import { bundled } from '../../support/bundled.js'
import { Problem } from '../../support/problem.js'
import { type CountJob, countShare, emptyShare, ratchetPicker, type Share, tallyInto } from './count-share.js'
import type { Scanner } from './scanner.js'

export type Progress = (done: number, total: number) => void

export interface CountOptions {
  scanner: Scanner
  /** The indexes of the scanner's ratchets to count. */
  wanted: readonly number[]
  keepFindings?: boolean
  onProgress?: Progress
}

/** Work that is left for each thread before starting it pays. */
const WORTH_A_THREAD_MILLISECONDS = 150
/** So many files are worth threads without a trial. */
const SURELY_MANY_FILES = 10_000
/** Reading saturates before more would help, and each costs memory. */
const MAX_THREADS = 8
/** Each thread has a parser's memory of its own. */
const MAX_PARSING_THREADS = 3

/** Counts the entries in full. A ratchet that could not be counted has its error in the scanner. */
export async function countEntries(
  tree: Tree,
  entries: readonly Entry[],
  { scanner, wanted, keepFindings = false, onProgress }: CountOptions,
): Promise<{ counts: number[]; findings: Finding[][] }> {
  const { ratchets, context } = scanner
  const job: CountJob = {
    ratchets,
    wanted,
    context,
    keepFindings,
    paths: entries.map(({ path }) => path),
    oids: entries.some(({ oid }) => oid) ? entries.map(({ oid }) => oid) : [],
    claimed: new Int32Array(new SharedArrayBuffer(4)),
  }
  const helpers: Promise<Share>[] = []
  const most = wanted.some((index) => ratchets[index]?.definition.ast) ? MAX_PARSING_THREADS : MAX_THREADS
  const enlist = (threads: number): void => {
    while (helpers.length + 1 < Math.min(threads, availableParallelism(), most)) helpers.push(inThread(job))
  }
  if (entries.length >= SURELY_MANY_FILES) enlist(2)
  const started = performance.now()
  const own = await countShare(job, scanner, () => {
    const done = Math.min(Atomics.load(job.claimed, 0), entries.length)
    const elapsed = performance.now() - started
    const left = (elapsed / done) * (entries.length - done) * (helpers.length + 1)
    if (elapsed > 50) enlist(Math.floor(left / WORTH_A_THREAD_MILLISECONDS))
    onProgress?.(done, entries.length)
  })
  const shares = [own, ...(await Promise.all(helpers))]
  for (const { errors } of shares) errors.forEach((error, ratchet) => (scanner.errors[ratchet] ??= error))
  scanner.passedOver.push(...shares.slice(1).flatMap(({ passedOver = [] }) => passedOver))

  const fromGit = emptyShare(job)
  const deferred = shares.flatMap((share) => share.deferred).flatMap((index) => entries[index] ?? [])
  const pick = ratchetPicker(job)
  await scanner.scanEntries(tree, deferred, ({ path }) => pick(path), tallyInto(fromGit, job))
  shares.push(fromGit)
  return {
    counts: ratchets.map(
      (_, ratchet) => sumOf(shares.map(({ counts }) => ({ weight: counts[ratchet] ?? 0 }))).weight,
    ),
    findings: ratchets.map((_, ratchet) => shares.flatMap(({ findings }) => findings[ratchet] ?? [])),
  }
}

function inThread(job: CountJob): Promise<Share> {
  const share = new Promise<Share>((done, fail) => {
    const worker = new Worker(bundled('worker.js'), { workerData: job })
    worker.once('message', done)
    worker.once('error', (error) => fail(new Problem(error.message)))
    worker.once('exit', (code) => fail(new Problem(`A counting thread stopped with code ${code}; run again`)))
  })
  // It is awaited only after this thread's own share; until then a failure must not end the process.
  share.catch(() => undefined)
  return share
}
