import { packageAmong, withCarried } from '../compare/carried.js'
import type { StoredBase } from '../compare/stored-base.js'
import { isDocument, touchedBy } from '../compare/touched.js'
import { selectionOf } from '../measure/tree/selection.js'
import type { Finding } from '../model/finding.js'
import { readFingerprint } from '../model/fingerprint.js'
import type { Measurement } from '../model/measurement.js'
import { foldersWithManifest, type Ground, holderAmong } from '../model/packages.js'
import type { BuildRatchet } from '../model/ratchet.js'
import type { Stored } from '../model/stored.js'
import { changedFiles } from '../repo/git/changed-files.js'
import type { CommitTree } from '../repo/git/commit-tree.js'
import { firstFew, plural } from '../support/plain.js'
import { Problem } from '../support/problem.js'
import { changedPaths, type Job, treeAt } from './job.js'

// A count is compared only with a count of the same ground. So a package that the base saw and the head did not is
// carried over or refused, and never taken for fixed.

const NAMED = 5

/** The head's measurement of the whole repository. */
export interface Whole {
  head: Measurement
  /** The packages that the head saw, and for which the base has nothing to go by. */
  entered?: string[]
  /** Set where the base's value is carried over whole, and so is still one of the base's definition and reader. */
  fingerprint?: string
  remarks?: string[]
  warnings?: string[]
}

/** Both sides, and the packages that each could have seen. */
interface Sides {
  head: Measurement
  ground: Ground
  seen: readonly string[]
  stored: Stored
  /** The commit that `stored` is of. */
  tree: CommitTree
  before: Set<string>
  now: Set<string>
  /** Another definition, or another version of the reader, measured the base. */
  isRecounted: boolean
  isRedefined: boolean
  job: Job
}

/** Fills in the packages that the head's run did not see. Throws where the base cannot stand in for one. */
export async function wholeOf(
  ratchet: BuildRatchet,
  head: Measurement,
  found: StoredBase | null,
  { job, fingerprint }: { job: Job; fingerprint: string },
): Promise<Whole> {
  const ground = head.report?.ground
  const tree = ground && found && (await treeAt(job, found.sha))
  // With no base, nothing says that an empty run had nothing to do.
  if (ground?.gap !== undefined && (!tree || (!job.base && ground.seen?.length === 0)))
    throw new Problem(ground.gap)
  if (!ground || !found || !tree) return { head }

  const { stored } = found
  const [theirs, ours] = [stored.fingerprint ?? fingerprint, fingerprint].map(readFingerprint)
  const isRedefined = theirs?.definition !== ours?.definition
  const seen = ground.seen ?? (isRedefined ? undefined : seenByFindings(head, stored))
  if (!seen) return { head }
  const selects = selectionOf(ratchet.definition)
  const selected = (paths: readonly string[]): Set<string> => {
    const folders = ground.among(paths)
    const holders = new Set(paths.filter(selects).map(holderAmong(folders)))
    return new Set(folders.filter((folder) => holders.has(folder) || seen.includes(folder)))
  }
  const basePaths = await tree.paths()
  const before = isRedefined ? new Set(ground.among(basePaths)) : selected(basePaths)
  const now = selected(await job.head.paths())
  const sides = {
    head,
    ground,
    seen,
    stored,
    tree,
    before,
    now,
    job,
    isRedefined,
    isRecounted: stored.fingerprint !== fingerprint,
  }
  const unchanged = await unchangedWhole(sides)
  if (unchanged) return unchanged
  const whole = await (stored.kind === 'total' ? byNumber(sides) : byFolder(sides))
  return { ...whole, warnings: [...(whole.warnings ?? []), ...(await neverMeasured(sides, whole.head))] }
}

/** Coverage of changed lines has no base. It can do without the reports of packages that the change does not touch. */
export async function requireReports({ report }: Measurement, job: Job): Promise<void> {
  const { gap, seen = [], among } = report?.ground ?? {}
  if (gap === undefined || !among) return
  const touched = touchedBy(
    job.base ? await changedPaths(job, job.base.sha) : [],
    among(await job.head.paths()),
  )
  if ([...touched.keys()].some((folder) => !seen.includes(folder))) throw new Problem(gap)
}

/** For a log that does not list its packages though the base's did. One that lost all its findings may not have run. */
function seenByFindings(head: Measurement, { packages, amounts }: Stored): string[] | undefined {
  if (!packages) return undefined
  if (head.amounts.length === 0) return []
  const { folders = [] } = packages
  const [before, now] = [amounts, head.amounts].map((all) => new Set(all.map(packageAmong(folders))))
  const seen = folders.filter((folder) => now?.has(folder) || !before?.has(folder))
  return seen.length < folders.length ? seen : undefined
}

/** Where nothing ran because only documents changed, even a bare total is carried over. */
async function unchangedWhole(sides: Sides): Promise<Whole | undefined> {
  const { head, seen, stored, job, tree } = sides
  if (seen.length > 0) return undefined
  const changed = await changedPaths(job, tree.sha)
  const packages = stored.packages?.folders ?? (await likely(sides, sides.now))
  if (!changed.every(isDocument) || touchedBy(changed, packages).size > 0) return undefined
  const { value, unit, kind, ratio, amounts } = stored
  const whole = { ...head, value, unit, kind, ratio, packages: stored.packages, report: undefined }
  const remarks = ['No package was measured, and only documents changed, so the value is carried over.']
  return {
    head: { ...whole, amounts: amounts.map((amount) => ({ ...amount })) },
    fingerprint: stored.fingerprint,
    remarks,
  }
}

/** A total cannot be taken apart, so the head must have seen as many packages. */
async function byNumber(sides: Sides): Promise<Whole> {
  const { head, ground, seen, stored, before, now } = sides
  const unseen = (await likely(sides, now)).filter((folder) => !seen.includes(folder))
  const names = firstFew(unseen, NAMED)
  const gone = (await likely(sides, before)).filter((folder) => !now.has(folder))
  const expected = (stored.packages?.count ?? 0) - gone.length
  const old = seen.filter((folder) => before.has(folder))
  if (unseen.length > 0 && (old.length < expected || seen.length === 0)) {
    const isSplit = head.kind !== 'total' || seen.length === 0
    const counted = stored.packages ? `, where the base had ${stored.packages.count}` : ''
    throw new Problem(
      `${plural(seen.length, 'package')} ${seen.length === 1 ? 'was' : 'were'} measured${counted}. Not measured: ${names}. The base has only a total, so nothing can be carried over; ${ground.mend}${isSplit ? ', or add "store: [statuses, notes]" at the top level' : ''}`,
    )
  }
  refuseGap(sides, 0)
  const isDoubtful = !stored.packages && unseen.length > 0 && head.value !== stored.value
  const warning = `The base's value does not say which packages it covers, and this run did not measure ${names}.`
  return { head, warnings: isDoubtful ? [warning] : [] }
}

async function byFolder(sides: Sides): Promise<Whole> {
  const { head, seen, stored, tree, before, now, job } = sides
  // An earlier release did not store its packages, but it saw those that have amounts.
  const listed = stored.packages?.folders
  const known =
    listed ??
    [...new Set(stored.amounts.map(packageAmong(await likely(sides, before))))].filter(
      (folder) => folder !== undefined,
    )
  const all = [...new Set([...known, ...seen])]
  const unseen = known.filter((folder) => now.has(folder) && !seen.includes(folder))
  await refuseMoved(
    sides,
    known.filter((folder) => !now.has(folder)),
  )
  if (!listed && stored.amounts.some(({ path }) => path === null)) await requireAll(sides)
  await refuseTouched(unseen, all, sides)
  refuseGap(sides, unseen.length)

  const stale = stored.packages?.outdated ?? []
  const entered = seen.filter(
    (folder) => stale.includes(folder) || (listed && before.has(folder) && !listed.includes(folder)),
  )
  if (unseen.length === 0) return { head, entered }

  const changed = new Set(await changedPaths(job, tree.sha))
  const moved = touchedBy([...changed], all)
  const outdated = unseen.filter((folder) => sides.isRecounted || stale.includes(folder) || moved.has(folder))
  const [holderOf, isUnseen] = [holderAmong(all), new Set(unseen)]
  const reported = new Set(head.amounts.map(({ path }) => path))
  const carried = stored.amounts.filter(({ path, package: reporter }: Finding) => {
    const holder = path === null ? reporter : holderOf(path)
    if (path === null || (holder !== undefined && holder !== '.')) return isUnseen.has(holder ?? '')
    // Any package may report on a file outside them all, so an unchanged one keeps its amounts until all have run.
    return !changed.has(path) && (stored.kind === 'findings' || !reported.has(path))
  })
  const folders = [...seen, ...unseen].sort()
  const packages = { count: folders.length, folders, ...(outdated.length > 0 && { outdated }) }
  const remark = `${plural(unseen.length, 'package')} did not run, and this change does not touch ${unseen.length === 1 ? 'it' : 'them'}, so the base's amounts are carried over: ${firstFew(unseen, NAMED)}.`
  const warning = `The amounts of ${firstFew(outdated, NAMED)} were measured before a change to the code or the ratchet, so the total may be off until a run on the base branch measures that.`
  return {
    head: { ...withCarried(head, carried, stored), packages },
    entered,
    remarks: [remark],
    warnings: outdated.length > 0 ? [warning] : [],
  }
}

/** A glob may select nothing where packages are carried over or were deleted, but not from its first day. */
function refuseGap({ ground, seen, stored, isRedefined }: Sides, carried: number): void {
  const wasAccepted = seen.length > 0 && stored.packages !== undefined && !isRedefined
  if (ground.gap !== undefined && carried === 0 && !wasAccepted) throw new Problem(ground.gap)
}

/** An earlier release did not know which package printed a finding, so its note cannot be taken apart. */
async function requireAll(sides: Sides): Promise<void> {
  const unseen = (await likely(sides, sides.now)).filter((folder) => !sides.seen.includes(folder))
  if (unseen.length > 0 && sides.ground.idle)
    throw new Problem(
      `${firstFew(unseen, NAMED)} did not run, and the base's note, which an earlier release wrote, does not say whose findings it holds; once, on the base branch, ${sides.ground.mend}`,
    )
}

/** Warns of a package that the change edits, and that neither side measured. */
async function neverMeasured(sides: Sides, { packages }: Measurement): Promise<string[]> {
  const { job, now, seen } = sides
  const covered = new Set(packages?.folders ?? seen)
  const others = (await likely(sides, now)).filter((folder) => !covered.has(folder))
  if (!job.base || others.length === 0) return []
  const changed = (await changedPaths(job, job.base.sha)).filter((path) => !isDocument(path))
  const edited = new Set(changed.map(holderAmong([...others, ...covered])))
  const names = firstFew(
    others.filter((folder) => edited.has(folder)),
    NAMED,
  )
  return names
    ? [`This change edits ${names}, where nothing was measured. To guard it, ${sides.ground.mend}.`]
    : []
}

/** Throws where the change touches one of the packages that did not run. */
async function refuseTouched(
  unseen: readonly string[],
  all: readonly string[],
  { ground, job }: Sides,
): Promise<void> {
  const { mend, idle = [] } = ground
  const changed = job.base && unseen.length > 0 ? await changedPaths(job, job.base.sha) : []
  // A package with nothing to run is no part of the root.
  const touched = touchedBy(changed, [
    ...all,
    ...idle.filter((folder) => (holderAmong(all)(folder) ?? '.') === '.'),
  ])
  const [first, ...others] = unseen.filter((folder) => touched.has(folder))
  if (first === undefined) return
  const cause = touched.get(first) ?? ''
  const how =
    first === '.' || cause.startsWith(`${first}/`) ? cause : `${cause} may be a setting of every package`
  throw new Problem(
    `${firstFew([first, ...others], NAMED)} ${others.length > 0 ? 'were' : 'was'} not measured, though this change touches ${others.length > 0 ? 'them' : 'it'} (${how}); ${mend}. If a package is no longer to be checked, add it to "exclude"`,
  )
}

/** A package that moved is not deleted, and must run in its new folder. */
async function refuseMoved(sides: Sides, gone: readonly string[]): Promise<void> {
  const { seen, tree, now, job } = sides
  if (gone.length === 0) return
  const [formerOf, holderOf, seenOf] = [gone, now, seen].map((folders) => holderAmong(folders))
  const files = await changedFiles(tree, job.head, (path) => formerOf?.(path) !== undefined)
  const arrived = files.flatMap(({ base, head }) =>
    base && head && base.path !== head.path ? head.path : [],
  )
  const unseen = arrived.flatMap((path) => (seenOf?.(path) ? [] : (holderOf?.(path) ?? [])))
  const homes = [...new Set(unseen)].filter((folder) => folder !== '.')
  await refuseTouched(homes, homes, sides)
}

/** Leaves out the folders that are plainly no package: those with no manifest, where the packages have one. */
async function likely({ ground, seen, tree, job }: Sides, folders: ReadonlySet<string>): Promise<string[]> {
  const described = new Set(foldersWithManifest([...(await tree.paths()), ...(await job.head.paths())]))
  const inner = [...folders].filter(
    (folder) => seen.includes(folder) || (folder !== '.' && !ground.idle?.includes(folder)),
  )
  const some = inner.filter((folder) => described.has(folder))
  return some.length > 0 && seen.every((folder) => described.has(folder)) ? some : inner
}
