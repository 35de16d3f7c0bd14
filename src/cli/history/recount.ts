import { Survey } from '../../measure/survey.js'
import type { Progress } from '../../measure/tree/count.js'
import { weightOf } from '../../measure/tree/matcher.js'
import { Scanner } from '../../measure/tree/scanner.js'
import { selectionOf } from '../../measure/tree/selection.js'
import { fingerprintOf } from '../../model/fingerprint.js'
import { followsImports, type TreeRatchet } from '../../model/ratchet.js'
import type { CommitTree } from '../../repo/git/commit-tree.js'
import type { Git } from '../../repo/git/git.js'
import { stepsThrough } from '../../repo/git/steps.js'
import { plural, shortSha } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import type { DatedValue, Gathered } from './model.js'
import { Tally } from './tally.js'

/** Counts the first commit in full, and at each further one only the files that differ from the one before. */
export async function recount(
  git: Git,
  commits: readonly string[],
  ratchets: readonly TreeRatchet[],
  survey: Survey,
  onProgress: Progress,
): Promise<Gathered> {
  const { context } = survey
  const scanner = await survey.scanner(ratchets)
  const tracks = ratchets.map((ratchet, index) => {
    const tally = new Tally(followsImports(ratchet) ? () => false : selectionOf(ratchet.definition, context))
    const error = scanner.errors[index]
    if (error !== undefined) tally.fail(error)
    const gaps: string[] = []
    return { ratchet, name: ratchet.name, fingerprint: fingerprintOf(ratchet, context), tally, gaps }
  })
  const tallies = tracks.map(({ tally }) => tally)
  const dated: DatedValue[] = []
  let done = 0
  onProgress(done, commits.length)
  for await (const { tree, changes } of stepsThrough(git, commits)) {
    for (const change of changes) for (const tally of tallies) tally.apply(change)
    await catchUp(tallies, tree, scanner)
    // Where an import leads can change with any file, so these are counted whole.
    const linked = await survey.at(tree).measure(ratchets.filter(followsImports))
    for (const { ratchet, name, fingerprint, tally, gaps } of tracks) {
      const whole = linked.get(ratchet)
      const value = (Array.isArray(whole) ? whole[0]?.value : undefined) ?? tally.total
      const failure = whole instanceof Problem ? whole : tally.failure
      if (failure) gaps.push(`At ${shortSha(tree.sha)}: ${failure.message}`)
      else dated.push({ name, fingerprint, sha: tree.sha, value, unit: '', from: 'git' })
    }
    onProgress(++done, commits.length)
  }
  const errors = tracks.flatMap(({ name, gaps }) =>
    gaps
      .slice(-1)
      .map((gap) => `${name} could not be counted at ${gaps.length} of ${plural(done, 'commit')}. ${gap}`),
  )
  return { dated, errors }
}

/** Scans what the tallies wait for, each file once for all of them. */
async function catchUp(tallies: readonly Tally[], tree: CommitTree, scanner: Scanner): Promise<void> {
  const active = [...tallies.entries()].filter(([, tally]) => !tally.failure)
  const entries = new Map(active.flatMap(([, { unscanned }]) => [...unscanned]))
  await scanner.scanEntries(
    tree,
    [...entries.values()],
    ({ path }) => active.flatMap(([index, { unscanned }]) => (unscanned.has(path) ? index : [])),
    ({ path }, index, hits) => tallies[index]?.set(path, weightOf(hits)),
  )
  for (const [index, tally] of active) {
    const error = scanner.errors[index]
    scanner.errors[index] = undefined
    if (error === undefined) tally.unscanned.clear()
    else tally.fail(error)
  }
}
