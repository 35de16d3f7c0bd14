import { excusesOfCommits, isSameExcuse } from '../compare/excuses.js'
import { ChangeMap } from '../model/code/map.js'
import { outlinesOf } from '../model/code/outlines.js'
import type { Outline } from '../model/code/statements.js'
import { type Excuse, type Facts, findingsToShow } from '../model/result.js'
import { CommitTree } from '../repo/git/commit-tree.js'
import type { Commit, History } from '../repo/git/history.js'
import type { Tree } from '../repo/git/tree.js'
import { LIMITS } from '../support/limits.js'
import { attempt, Problem } from '../support/problem.js'
import type { Job } from './job.js'
import { revertOf } from './reverts.js'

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
  for (const later of await carrying(excuse, unseen, history)) {
    if (titlesOf(later).includes(subject.trim())) return later.sha
    // A squash may have been given a new title, or two changes the same reason.
    if (await holdsWorkOf(later.sha, commit.sha, job)) return later.sha
  }
  return listedAgain(excuse, commit, base.sha, history)
}

/** The commits with that trailer. Work that was reverted has to be excused again. */
async function carrying(excuse: Excuse, commits: Commit[], history: History): Promise<Commit[]> {
  const standing: Commit[] = []
  for (const commit of commits) {
    const hasIt = excusesOfCommits([commit], ['trailer']).some((other) => isSameExcuse(excuse, other))
    if (hasIt && !(await revertOf(commit, commits, history))) standing.push(commit)
  }
  return standing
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
  const [item, ...repeats] = await carrying(excuse, items, history)
  if (!item || repeats.length > 0 || item === items.at(-1)) return undefined
  const shas = await attempt(() => history.firstParents(base, LIMITS.ancestors))
  const earlier: Commit[] = []
  for (const sha of shas instanceof Problem ? [] : shas) earlier.push(...(await history.commit(sha)))
  const [title = ''] = titlesOf(item)
  // A change that only repeats a title and a reason does not list all the commits of the earlier one.
  const listsAll = ({ message }: Commit): boolean =>
    (message.match(/^\* .*/gm) ?? []).every((line) => squash.message.includes(line))
  return (await carrying(excuse, earlier, history)).find(
    (commit) => titlesOf(commit).includes(title) && listsAll(commit),
  )?.sha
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

/** Whether `later` has half of the statements that the commit adds. The commits after it may have edited the rest. */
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
  const paths = (await own.changesSince(parent, () => true)).map(({ path }) => path)
  const [written, lacking] = [await absentFrom(before, own, paths), await absentFrom(landed, own, paths)]
  const added = [...written].flatMap(([path, { absent }]) => Array.from(absent, (index) => ({ path, index })))
  return 2 * added.filter(({ path, index }) => lacking.get(path)?.absent.has(index)).length <= added.length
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
  const files = await absentFrom(landed, head, [...new Set(findings.flatMap(({ path }) => path ?? []))])
  return findings.every(({ path, line, column }) => {
    const file = files.get(path ?? '')
    if (!file) return path === null
    return line === null ? file.existed : !file.absent.has(file.outline.at(line, column).index)
  })
}

interface Compared {
  outline: Outline
  existed: boolean
  /** The places in `outline` of the statements that the other tree lacks, in any layout and wherever they moved. */
  absent: Set<number>
}

/** Compares these files of `own` with those of the same paths in `other`. */
async function absentFrom(other: Tree, own: Tree, paths: readonly string[]): Promise<Map<string, Compared>> {
  const [before, now] = [await other.readFiles(paths), await own.readFiles(paths)]
  const files = Array.from(now, ([path, bytes]) => ({
    basePath: path,
    headPath: path,
    baseText: before.get(path)?.toString(),
    headText: bytes.toString(),
  }))
  const map = new ChangeMap(files)
  return new Map(
    files.map((sides) => {
      const outline = outlinesOf(sides).head
      const absent = outline.statements.filter((each) => !map.exactLinkOf(each)).map(({ index }) => index)
      return [sides.headPath, { outline, existed: sides.baseText !== undefined, absent: new Set(absent) }]
    }),
  )
}
