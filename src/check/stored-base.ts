import type { Comparison } from '../compare/comparison.js'
import { mayHaveEntered } from '../compare/entered.js'
import { better } from '../compare/judge.js'
import { bestOf, canPair, compareWithStored, missingBase, type StoredBase } from '../compare/stored-base.js'
import { acrossUpgrade } from '../compare/upgrade.js'
import { fingerprintOf, readFingerprint } from '../model/fingerprint.js'
import { formatOf } from '../model/formats.js'
import type { Measurement } from '../model/measurement.js'
import { type BuildRatchet, canFail, needsBase, needsFindings, type Scope } from '../model/ratchet.js'
import { type Breach, type Facts, noFacts } from '../model/result.js'
import type { Found, Stored } from '../model/stored.js'
import { changedFiles, withTexts } from '../repo/git/changed-files.js'
import { findStored, named, type Store } from '../repo/store/store.js'
import { inTurn, listOf } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'
import { amountsByFile } from './amounts-by-file.js'
import { type Whole, wholeOf } from './ground.js'
import { type Base, type Job, treeAt } from './job.js'
import { withoutEntered, withUnreached } from './unjudged-packages.js'

/** A comparison's own head may be in an older reader's terms, or lack what cannot be judged. `whole` is the one to store. */
type Chosen = Comparison & { whole: Measurement } & Pick<Whole, 'fingerprint'>

/** The base that was chosen for each of a build ratchet's measurements. */
export interface ChosenBase {
  /** In the order of the measurements. */
  comparisons: Chosen[]
  /** The rows that the base's report had and the head's lacks. */
  vanished: Facts[]
  /** Adds what the user should know of how the base was found. */
  withCaveats: (facts: Facts) => Facts
}

const OTHER_READER =
  'Another release stored the base value, and may have counted this report differently. Nothing is compared until the base branch stores a new value.'
const VANISHED =
  'The report no longer has this row, and what is not measured cannot pass. Bring it back, or excuse its removal.'

/** Takes the base from the job's stores. */
export async function storedBase(
  ratchet: BuildRatchet,
  measured: readonly Measurement[],
  job: Job,
  scope: Scope,
): Promise<ChosenBase> {
  const rows = await lackingRows(ratchet, measured, job)
  // Where no package has a report, only the base knows which rows there are.
  const [first] = measured
  const heads = first?.value === null && rows ? rows.values.map(({ name }) => ({ ...first, name })) : measured
  const fingerprint = fingerprintOf(ratchet, scope)
  const comparisons = await inTurn(heads, async (seen): Promise<Chosen> => {
    const setting = { ratchet, job, fingerprint }
    const comparison = await attempt(() => compareWhole(seen, setting))
    if (!(comparison instanceof Problem)) return comparison
    // No verdict turns on the base of a figure that is only shown, unless it has to fill in packages.
    if (canFail(ratchet) || seen.packages) throw comparison
    return { head: seen, whole: seen, base: null, known: { warnings: [comparison.message] } }
  })
  return {
    comparisons,
    vanished: rows && heads === measured ? vanished(ratchet, rows) : [],
    withCaveats: (facts) => facts,
  }
}

interface Setting {
  ratchet: BuildRatchet
  job: Job
  fingerprint: string
}

/** `seen` is what the head's run measured, which may be only some packages. */
async function compareWhole(seen: Measurement, setting: Setting): Promise<Chosen> {
  const { ratchet, job } = setting
  // With no base, the head's own stored value is looked up, for its best so far and its packages.
  const start = job.base ?? (job.headSha === null ? null : { sha: job.headSha, inherits: true })
  const nearest = start && (await nearestStored(ratchet, seen, job.stores, start))
  const {
    head,
    entered = [],
    fingerprint,
    remarks = [],
    warnings = [],
  } = await wholeOf(ratchet, seen, nearest, setting)
  const first = await compare(head, nearest, entered, setting)
  const { head: fuller, doubt } =
    ratchet.policy.goal === 'increase' ? {} : await withUnreached(head, first, job)
  const comparison = fuller ? await compare(fuller, nearest, entered, setting) : first
  return { ...noted(comparison, remarks, warnings), doubt, whole: fuller ?? head, fingerprint }
}

function noted(comparison: Comparison, remarks: readonly string[], warnings: readonly string[]): Comparison {
  const { known = {} } = comparison
  const told = {
    remarks: [...(known.remarks ?? []), ...remarks],
    warnings: [...(known.warnings ?? []), ...warnings],
  }
  return { ...comparison, known: { ...known, ...told } }
}

async function compare(
  measured: Measurement,
  nearest: StoredBase | null,
  entered: readonly string[],
  { ratchet, job, fingerprint }: Setting,
): Promise<Comparison> {
  const alike = nearest && (await countedAlike(measured, nearest, job, fingerprint))
  const sides = nearest
    ? alike && (await withoutEntered(alike, entered, job))
    : { head: measured, found: null, warning: undefined }
  if (!sides)
    return {
      head: measured,
      base: null,
      known: job.base && needsBase(ratchet) ? missingBase(ratchet, OTHER_READER) : {},
    }
  const { head, found, warning } = sides
  if (!job.base) return { head, base: null, best: found && bestOf(ratchet, found.stored, head.unit) }

  const isOfUse = found && (canPair(found.stored, head) || mayHaveEntered(found.stored, head))
  const files = await amountsByFile(ratchet, head, isOfUse ? found : null, job)
  return noted(compareWithStored(ratchet, head, found, { files, fingerprint }), [], listOf(warning))
}

/** Both sides as one version of the format's reader counts them. Null where that cannot be told. */
async function countedAlike(
  head: Measurement,
  found: StoredBase,
  job: Job,
  fingerprint: string,
): Promise<{ head: Measurement; found: StoredBase } | null> {
  const ours = readFingerprint(fingerprint)
  const theirs = readFingerprint(found.stored.fingerprint ?? fingerprint)
  if (theirs.readerVersion > ours.readerVersion && theirs.definition === ours.definition) return null
  const countedBy = theirs.readerVersion < ours.readerVersion ? head.report?.countedBy : undefined
  if (!countedBy) return { head, found }
  const older = countedBy(theirs.readerVersion)
  if (!older) return null

  const base = head.kind === 'findings' && job.base ? await treeAt(job, found.sha) : null
  const changed = base ? await withTexts(base, job.head, await changedFiles(base, job.head, () => true)) : []
  const sides = acrossUpgrade({ head, stored: found.stored }, older, changed)
  const unadjusted = sides.stored.value === found.stored.value ? undefined : found.stored
  return { head: sides.head, found: { ...found, stored: sides.stored, unadjusted } }
}

/**
 * A merge queue's commits have statuses and no notes, so a policy or a partial run that needs amounts looks further back for a note.
 * It does not look past a worsening, because this change would then be blamed for it.
 */
async function nearestStored(
  ratchet: BuildRatchet,
  { name, packages }: Measurement,
  stores: readonly Store[],
  start: Pick<Base, 'sha' | 'inherits'>,
): Promise<StoredBase | null> {
  const find = async (accepts: (stored: Stored) => boolean): Promise<StoredBase | null> => {
    const found = await findStored(stores, start, (values) => named(name)(values).filter(accepts))
    const [stored] = found?.values ?? []
    return found && stored ? { ...found, stored } : null
  }
  const nearest = await find(() => true)
  const isPartial = (packages?.count ?? Infinity) < (nearest?.stored.packages?.count ?? 0)
  if (!(needsFindings(ratchet) || isPartial) || nearest?.stored.kind !== 'total') return nearest
  const noted = await find(({ kind }) => kind !== 'total')
  const latest = nearest.stored.value
  return noted && better(ratchet.policy, latest, noted.stored.value) === latest ? noted : nearest
}

/** The rows that the base has and the head lacks. */
async function lackingRows(
  ratchet: BuildRatchet,
  rows: readonly Measurement[],
  { stores, base, config }: Job,
): Promise<Found | null> {
  const hasRows = formatOf(ratchet.definition)?.gives === 'rows' && rows.length > 0
  if (!base || !hasRows || ratchet.policy.goal === 'none') return null
  // A ratchet of its own may have a name that looks like a row's.
  const taken = new Set(config.ratchets.map(({ name }) => name.toLowerCase()))
  const remaining = new Set<Stored | undefined>()
  const found = await findStored(
    stores.filter(({ foreign }) => !foreign),
    base,
    (values) => {
      for (const row of rows) remaining.add(values.get(row.name.toLowerCase()))
      return [...values]
        .filter(([key]) => key.startsWith(`${ratchet.name.toLowerCase()}/`) && !taken.has(key))
        .map(([, value]) => value)
    },
  )
  return found && { ...found, values: found.values.filter((stored) => !remaining.has(stored)) }
}

function vanished(ratchet: BuildRatchet, found: Found): Facts[] {
  const breaches: Breach[] = [{ kind: 'loosening', text: VANISHED, blocks: true }]
  return found.values.map(({ name, value, unit }) => ({
    ...noFacts(ratchet),
    name,
    base: value,
    unit,
    baseFrom: found.from,
    breaches,
  }))
}
