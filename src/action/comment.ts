import type { Result } from '../model/result.js'
import { renderSummary } from '../output/summary.js'
import { ratchetEdits } from '../output/wording.js'
import type { GitHub } from '../repo/github/client.js'
import { findComment, writeComment } from '../repo/github/comments.js'
import { digest } from '../support/digest.js'
import { attempt, Problem } from '../support/problem.js'

/** GitHub takes 65,536 characters. */
const COMMENT_BYTES = 65_000

export interface Thread {
  github: GitHub
  pull: number
  repositoryUrl: string
  /** Tells this step's comment from that of another job, which has other inputs. */
  identity: unknown
}

/** Keeps one comment up to date. Returns a warning if it could not. */
export async function comment(
  result: Result,
  { github, pull, repositoryUrl, identity }: Thread,
): Promise<string[]> {
  const marker = `<!-- ratchet ${digest(JSON.stringify(identity))} -->`
  const body = `${marker}\n${renderSummary(result, { repositoryUrl, maxBytes: COMMENT_BYTES })}`
  const problem = await attempt(async () => {
    const existing = await findComment(github, pull, marker)
    if (existing ? existing.body !== body : isNews(result)) await writeComment(github, pull, body, existing)
  })
  return problem instanceof Problem ? [problem.message] : []
}

function isNews(result: Result): boolean {
  const moved = result.ratchets.some(
    ({ delta, outcome, shown: added, allowances }) =>
      !!delta || outcome === 'excused' || added.length + allowances.length > 0,
  )
  return result.outcome !== 'pass' || moved || ratchetEdits(result).length > 0
}
