import { availableParallelism } from 'node:os'
import type { Progress } from '../../measure/tree/count.js'
import { blameFile, type FileBlame, newestFirst } from '../../repo/git/blame.js'
import { shallowEdge } from '../../repo/git/fetch.js'
import type { Git } from '../../repo/git/git.js'
import { attempt, Problem } from '../../support/problem.js'
import type { Listing } from './listing.js'

const SHALLOW =
  'This clone is shallow, so older lines are put down to its oldest commit; "git fetch --unshallow" mends that.'

/** Gives each finding its last change, and puts the newest first. A file is blamed once for all ratchets. */
export async function withBlame(listing: Listing, git: Git, onProgress: Progress): Promise<Listing> {
  const findings = listing.ratchets.flatMap((ratchet) => ratchet.findings)
  const waiting = [...new Set(findings.flatMap(({ path, foreign }) => (foreign ? [] : (path ?? []))))]
  const total = waiting.length
  const blames = new Map<string | null, FileBlame>()
  let firstTrouble: string | undefined
  const work = async (): Promise<void> => {
    for (let path = waiting.pop(); path !== undefined; path = waiting.pop()) {
      const file = path
      const blame = await attempt(() => blameFile(git, file))
      if (blame instanceof Problem) firstTrouble ??= blame.message
      else blames.set(file, blame)
      onProgress(total - waiting.length, total)
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
  return {
    ratchets: listing.ratchets.map((ratchet) => ({
      ...ratchet,
      findings: ratchet.findings
        .map((finding) => ({ ...finding, blame: blames.get(finding.path)?.(finding.line) ?? null }))
        .sort((a, b) => newestFirst(a.blame, b.blame)),
    })),
    errors: listing.errors.concat(firstTrouble ?? []),
    remarks: listing.remarks.concat(shallowEdge(git).size > 0 ? SHALLOW : []),
  }
}
