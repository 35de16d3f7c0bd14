import type { Finding } from '../../model/finding.js'
import type { TreeRatchet } from '../../model/ratchet.js'
import { ReadBuffer, readEntry } from '../../repo/git/disk.js'
import { findingOf, findingsLimit } from './findings.js'
import { isCounted, weightOf } from './matcher.js'
import type { ScanContext, ScanError, Scanner, Sink, Task } from './scanner.js'
import { selectionOf } from './selection.js'
import { SourceFile } from './source-file.js'

/** A full count, in a form that can be handed to another thread. */
export interface CountJob {
  ratchets: readonly TreeRatchet[]
  /** The indexes of the ratchets to count. */
  wanted: readonly number[]
  context: ScanContext
  paths: readonly string[]
  oids: readonly (string | undefined)[]
  keepFindings: boolean
  /** The index of the first file that no thread has claimed. */
  claimed: Int32Array
}

/** What one thread counted, by ratchet. */
export interface Share {
  counts: number[]
  findings: Finding[][]
  errors: (ScanError | undefined)[]
  passedOver?: Scanner['passedOver']
  /** The indexes of files whose content is not on disk and has to come from git. */
  deferred: number[]
}

export function emptyShare({ ratchets }: CountJob): Share {
  return { counts: ratchets.map(() => 0), findings: ratchets.map(() => []), errors: [], deferred: [] }
}

export function tallyInto(share: Share, { keepFindings }: CountJob): Sink {
  const admit = findingsLimit()
  return (file, ratchet, hits) => {
    const counted = hits.filter(isCounted)
    share.counts[ratchet] = (share.counts[ratchet] ?? 0) + weightOf(counted)
    if (!keepFindings) return
    admit(ratchet, counted)
    for (const hit of counted) share.findings[ratchet]?.push(findingOf(file, hit))
  }
}

export function ratchetPicker({ ratchets, wanted, context }: CountJob): (path: string) => number[] {
  const selections = ratchets.map(({ definition }) => selectionOf(definition, context))
  return (path) => wanted.filter((ratchet) => selections[ratchet]?.(path))
}

/** Claims files one at a time until none is left, so that threads finish together whatever the files' sizes. */
export async function countShare(job: CountJob, scanner: Scanner, onPause?: () => void): Promise<Share> {
  const share = emptyShare(job)
  const pick = ratchetPicker(job)
  const reused = new ReadBuffer()
  const next = (): Task | undefined => {
    for (;;) {
      const index = Atomics.add(job.claimed, 0, 1)
      const path = job.paths[index]
      if (path === undefined) return undefined
      const ratchets = pick(path)
      if (ratchets.length === 0) continue
      const oid = job.oids[index]
      const content = readEntry(job.context.root, { path, oid }, reused)
      if (content) return { file: new SourceFile(path, content.bytes, content.size), ratchets }
      if (oid !== undefined) share.deferred.push(index)
    }
  }
  await scanner.scan(next, tallyInto(share, job), onPause)
  return { ...share, errors: scanner.errors, passedOver: scanner.passedOver }
}
