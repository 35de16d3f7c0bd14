import { excusesOfCommits, isSameExcuse } from '../compare/excuses.js'
import { type Excuse, type Facts, findingsToShow } from '../model/result.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import type { Commit, History } from '../repo/git/history.js'
import type { Tree } from '../repo/git/tree.js'
import { LIMITS } from '../support/limits.js'
import { attempt, Problem } from '../support/problem.js'
import type { Job } from './job.js'

/** The commit by which a trailer reached the target under another id: a squash, a rebase or a cherry-pick. */
export async function landingOf(excuse: Excuse, commit: Commit, job: Job): Promise<string | undefined> {
  const { base, history } = job
  if (!base) return undefined
  const [subject = ''] = commit.message.split('\n', 1)
  // What the commit's author could already see is another change, whatever words the two share.
  const unseen = [
    ...(await history.commitsBetween(commit.sha, base.tip ?? base.sha)),
    ...(await rebasedOver(commit, base.sha, history)),
  ]
  for (const later of carrying(excuse, unseen)) {
    if (titlesOf(later).includes(subject.trim())) return later.sha
    // A squash may have been given a new title, or two changes the same reason.
    if (await holdsWorkOf(later.sha, commit.sha, job)) return later.sha
  }
  return listedAgain(excuse, commit, base.sha, history)
}

/** The commits with that trailer. Work that was reverted has to be excused again. */
function carrying(excuse: Excuse, commits: readonly Commit[]): Commit[] {
  return commits.filter(
    (commit) =>
      excusesOfCommits([commit], ['trailer']).some((other) => isSameExcuse(excuse, other)) &&
      !commits.some(({ message }) => message.includes(`This reverts commit ${commit.sha}`)),
  )
}

/** Each line, without what a squash adds to a subject. */
function titlesOf({ message }: Commit): string[] {
  return message.split('\n').map((line) => line.replace(/^\s*[*-] | \(#\d+\)\s*$/g, '').trim())
}

/** The squash of a stacked change lists its parent's messages before its own. */
async function listedAgain(
  excuse: Excuse,
  squash: Commit,
  base: string,
  history: History,
): Promise<string | undefined> {
  const items = squash.message
    .split(/^\* /m)
    .slice(1)
    .map((message) => ({ ...squash, message }))
  const [item, ...repeats] = carrying(excuse, items)
  if (!item || repeats.length > 0 || item === items.at(-1)) return undefined
  const shas = await attempt(() => history.firstParents(base, LIMITS.ancestors))
  const earlier: Commit[] = []
  for (const sha of shas instanceof Problem ? [] : shas) earlier.push(...(await history.commit(sha)))
  const [title = ''] = titlesOf(item)
  // A change that only repeats a title and a reason does not list all the commits of the earlier one.
  const listsAll = ({ message }: Commit): boolean =>
    (message.match(/^\* .*/gm) ?? []).every((line) => squash.message.includes(line))
  return carrying(excuse, earlier).find((commit) => titlesOf(commit).includes(title) && listsAll(commit))?.sha
}

/** The base's commits that are newer than the commit's first writing, which a rebase has made its ancestors. */
async function rebasedOver(commit: Commit, base: string, history: History): Promise<Commit[]> {
  const found = await attempt(async () => {
    const { authored, committed } = await history.times(commit.sha)
    const newer: Commit[] = []
    for (const sha of authored < committed ? await history.firstParents(base, LIMITS.ancestors) : []) {
      if ((await history.times(sha)).committed <= authored) break
      newer.push(...(await history.commit(sha)))
    }
    return newer
  })
  // Most rebased trailers have not landed, so history that cannot be had does not count against one.
  return found instanceof Problem ? [] : found
}

/** Whether `later` has half of the lines that the commit adds. The commits after it may have edited the rest. */
async function holdsWorkOf(later: string, sha: string, { git, history }: Job): Promise<boolean> {
  if (!git) return true
  await history.obtain(sha)
  const [parent = sha] = await history.parents(sha)
  for (const other of [parent, later]) await history.obtain(other)
  const [before, own, landed] = [
    new CommitTree(git, parent),
    new CommitTree(git, sha),
    new CommitTree(git, later),
  ]
  let [added, held] = [0, 0]
  for (const { path } of await own.changesSince(parent, () => true)) {
    const [old, theirs] = [new Set(await linesOf(before, path)), new Set(await linesOf(landed, path))]
    const lines = (await linesOf(own, path))?.filter((line) => line !== '' && !old.has(line)) ?? []
    added += lines.length
    held += lines.filter((line) => theirs.has(line)).length
  }
  return held * 2 >= added
}

/**
 * A head that is compared with its fork point is also charged with work that has landed since. That work's
 * excuse still covers it, as long as every new finding landed with it.
 */
export async function coversOnlyLanded(facts: Facts, landing: string, job: Job): Promise<boolean> {
  const { git, history, base, head } = job
  if (!git || base?.tip === undefined) return false
  if (!(await history.commitsBetween(base.sha, base.tip)).some(({ sha }) => sha === landing)) return false
  await history.obtain(landing)
  const landed = new CommitTree(git, landing)
  const findings = findingsToShow(facts)
  for (const path of new Set(findings.map((finding) => finding.path))) {
    if (path === null) continue
    const [ours, theirs] = [await linesOf(head, path), await linesOf(landed, path)]
    if (!ours || !theirs) return false
    const isLanded = (line: number | null): boolean => {
      const text = ours[(line ?? 0) - 1]
      const copies = (lines: readonly string[]): number => lines.filter((other) => other === text).length
      return copies(ours) <= copies(theirs)
    }
    if (!findings.every((finding) => finding.path !== path || isLanded(finding.line))) return false
  }
  return true
}

async function linesOf(tree: Tree, path: string): Promise<string[] | undefined> {
  return (await tree.readFiles([path]))
    .get(path)
    ?.toString()
    .split('\n')
    .map((line) => line.trim())
}
