import { isFor } from '../compare/excuses.js'
import { ALLOW_MARK, keyIn } from '../model/allowance.js'
import { sameName } from '../model/ratchet.js'
import { type Facts, findingsToShow } from '../model/result.js'
import type { Tree } from '../repo/git/tree.js'
import { LIMITS } from '../support/limits.js'
import { attempt } from '../support/problem.js'
import { remembered } from '../support/remembered.js'
import { decode } from '../support/source/decode.js'

/** So many findings are looked at, each with so many lines above it. */
const [FINDINGS, ABOVE] = [100, 3]

/** Why what looks like an allowance did not keep a new finding out of the count. `names` are all ratchets'. */
export async function missedAllowances(
  facts: Facts,
  names: string[],
  kinds: readonly string[],
  head: Tree,
): Promise<Set<string>> {
  const linesOf = remembered(async (path: string) => {
    const bytes = await attempt(() => head.readFile(path))
    return bytes instanceof Buffer && bytes.length <= LIMITS.scannedBytes ? decode(bytes).split('\n') : []
  })
  const warnings = new Set<string>()
  for (const { path, line, text, match, ...finding } of findingsToShow(facts).slice(0, FINDINGS)) {
    if (path === null || finding.foreign || finding.unexplained || finding.stranded) continue
    const near = (await linesOf(path)).slice(Math.max(0, (line ?? 0) - 1 - ABOVE), line ?? undefined)
    // An allowance at or above another match is that one's, and so is one that names another ratchet.
    const other = near.slice(0, -1).findLastIndex((each) => match && each.includes(text.slice(...match)))
    const found = near
      .slice(other + 1)
      .flatMap((each) => keyIn(each) ?? [])
      .map(({ key, after }) => ({ key: key + after, named: after.replace(/^:|(?:\s--\s|\*\/|-->).*/gs, '') }))
      .findLast(({ named }) => isFor(named, [facts.name]) || !isFor(named, names))
    if (!found) continue
    const isOwn = found.named.split(',').some((name) => sameName(name.trim(), facts.name))
    let cause = `it must read "${ALLOW_MARK} ${facts.name} -- why"`
    if (isOwn && found.key.startsWith(ALLOW_MARK))
      cause = "it must be a comment on the finding's line, or alone just above it"
    if (!kinds.includes('inline')) cause = `"excuses" in the base's configuration leaves out "inline"`
    if (facts.kind === 'build') cause = "a build ratchet has none; use the tool's own comment"
    warnings.add(`${[path, line].filter(Boolean).join(':')}: the allowance does not count, because ${cause}.`)
  }
  return warnings
}
