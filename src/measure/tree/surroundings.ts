import { posix } from 'node:path'
import type { FileAmounts, Side } from '../../model/change.js'
import { type Finding, settingOf } from '../../model/finding.js'
import { foldersWithManifest } from '../../model/packages.js'
import type { TreeRatchet } from '../../model/ratchet.js'
import { changedFiles, entriesAfter } from '../../repo/git/changed-files.js'
import type { CommitTree } from '../../repo/git/commit-tree.js'
import type { Entry } from '../../repo/git/disk.js'
import type { Tree } from '../../repo/git/tree.js'
import { inTurn } from '../../support/collections.js'
import { once, remembered } from '../../support/remembered.js'
import { findingOf } from './findings.js'
import { filesLeftOut, listsDiffer } from './left-out-files.js'
import type { Scanner } from './scanner.js'

/** Such a package is itself a check on the others. */
const PACKAGE_OF_TESTS = /(?:^|[/._-])(?:tests?|e2e|specs?|integration|cypress|playwright)$/i

/** What a rule about the checks must know besides the changed files. Nothing is read until a finding needs it. */
export class Surroundings {
  private readonly entriesAt = remembered(async (side: Side): Promise<Entry[]> => {
    const { base, head } = this.trees
    return side === 'base' ? base.list() : entriesAfter(head, await changedFiles(base, head, () => true))
  })
  private readonly lastingPaths = once(async (): Promise<string[]> => {
    const before = new Set((await this.entriesAt('base')).map(({ path }) => path))
    return (await this.entriesAt('head')).map(({ path }) => path).filter((path) => before.has(path))
  })
  /** The packages that have no file at all on the other side. */
  private readonly packagesOnlyAt = remembered(async (side: Side): Promise<string[]> => {
    const others = await this.entriesAt(side === 'base' ? 'head' : 'base')
    const paths = (await this.entriesAt(side)).map(({ path }) => path)
    const known = new Set(others.map(({ path }) => path))
    return foldersWithManifest(paths.filter((path) => !known.has(path))).filter(
      (folder) => folder !== '.' && !others.some(({ path }) => path.startsWith(`${folder}/`)),
    )
  })

  constructor(
    private readonly trees: { base: CommitTree; head: Tree },
    private readonly scanner: Scanner,
  ) {}

  /** For each of the scanner's ratchets, the changed files' findings as they are to be compared. */
  adjust(found: readonly FileAmounts[][]): Promise<FileAmounts[][]> {
    return inTurn(this.scanner.ratchets.entries(), ([index, ratchet]) =>
      this.adjusted(found[index] ?? [], ratchet),
    )
  }

  private async adjusted(files: FileAmounts[], ratchet: TreeRatchet): Promise<FileAmounts[]> {
    if (ratchet.noun === undefined) return files
    return inTurn(files, async (file) => {
      const { basePath = '', headPath = '' } = file.sides
      const [base = [], head = []] = await inTurn(['base', 'head'] as const, async (side) => {
        const own = await this.outsideWholePackages(file, side, ratchet)
        return basePath && headPath ? [...own, ...(await this.inherited(own, side, ratchet))] : own
      })
      const lasting = listsDiffer({ base, head }) ? await this.lastingPaths() : []
      const withGaps = (side: Side): Finding[] => [
        ...{ base, head }[side],
        ...filesLeftOut({ base, head }, side, lasting),
      ]
      return { ...file, base: withGaps('base'), head: withGaps('head') }
    })
  }

  /** A package that goes loses no guard, and one that comes opens no gap. */
  private async outsideWholePackages(
    file: FileAmounts,
    side: Side,
    { policy }: TreeRatchet,
  ): Promise<Finding[]> {
    const { basePath, headPath } = file.sides
    const isGood = ({ strength }: Finding): boolean =>
      strength ? strength.level > 0 : policy.goal === 'increase'
    // A setting may name the package that it is for.
    const mayBeSpared = (finding: Finding): boolean =>
      isGood(finding) === (side === 'base') &&
      (!basePath || !headPath || !!finding.strength?.name.includes('/'))
    if (!file[side].some(mayBeSpared)) return file[side]
    const folders = (await this.packagesOnlyAt(side)).filter(
      (folder) => side === 'head' || !PACKAGE_OF_TESTS.test(folder),
    )
    const isIn = ({ path, strength }: Finding, folder: string): boolean =>
      !!path?.startsWith(`${folder}/`) || `/${strength?.name ?? ''}/`.includes(`/${folder}/`)
    return file[side].filter(
      (finding) => !mayBeSpared(finding) || !folders.some((folder) => isIn(finding, folder)),
    )
  }

  /** The guards that a file takes from its parents and does not set itself, each at the line that names the parent. */
  private async inherited(
    own: readonly Finding[],
    side: Side,
    ratchet: TreeRatchet,
    chain: string[] = [],
  ): Promise<Finding[]> {
    const taken: Finding[] = []
    for (const link of own.filter(({ strength }) => strength?.isParent).reverse()) {
      const parent = parentNamedBy(link, await this.entriesAt(side))
      if (!parent || chain.includes(parent.path)) continue
      const found: Finding[] = []
      const wanted = [this.scanner.ratchets.indexOf(ratchet)]
      await this.scanner.scanEntries(
        this.trees[side],
        [parent],
        () => wanted,
        (file, _, hits) => found.push(...hits.map((hit) => findingOf(file, hit))),
      )
      const known = new Set([...own, ...taken].map(settingOf))
      for (const each of [...found, ...(await this.inherited(found, side, ratchet, [...chain, parent.path]))])
        if ((each.strength?.level ?? 0) > 0 && !known.has(settingOf(each)))
          taken.push({ ...link, key: each.key, strength: each.strength, weight: 0 })
    }
    return taken
  }
}

/** By its path, or as a file in one of the repository's packages. */
function parentNamedBy({ path, key = '' }: Finding, entries: readonly Entry[]): Entry | undefined {
  const ending = posix.extname(path ?? '')
  const isAt = (place: string) => (entry: Entry) =>
    [place, place + ending].some((end) => `/${entry.path}`.endsWith(`/${end}`))
  const place = posix.join(path ?? '', '..', key)
  const beside = entries.find((entry) => entry.path === place || entry.path === place + ending)
  if (beside ?? key.startsWith('.')) return beside
  const [name = '', ...inside] = key.replace(/^@[^/]+\//, '').split('/')
  const file = inside.join('/') || posix.basename(path ?? '')
  return entries.find(isAt(`${name}/${file}`)) ?? (inside.length > 0 ? entries.find(isAt(file)) : undefined)
}
