import { sumOf } from '../../model/amount.js'
import type { FileAmounts, FileSides, Side } from '../../model/change.js'
import type { Finding } from '../../model/finding.js'
import type { TreeScan } from '../../model/measurement.js'
import type { TreeRatchet } from '../../model/ratchet.js'
import { groupBy, listOf } from '../../support/collections.js'
import { globTest } from '../../support/globs.js'
import { firstFew, plural } from '../../support/plain.js'
import { HAS_IMPORTS, languageOf } from '../tree/finders/imports/languages.js'
import { selectionOf } from '../tree/selection.js'
import { findingsAmong } from './findings.js'
import { asModuleFolder, folderAmong, nodeGlob } from './layers.js'
import { linksOf } from './links.js'
import type { Snapshot } from './snapshot.js'

// `layers`, `cycles` and `imports` with a path go by where imports lead. A scan finds all the imports, file by file,
// and this keeps those that are findings. An edited alias or an added file can make one anywhere, so both sides are
// resolved whole.

/** Source files in languages whose imports are not read. */
const UNREAD =
  /\.(?:rb|php|cs|fs|vb|swift|scala|groovy|clj|dart|exs?|erl|hs|elm|ml|lua|pl|zig|c|cc|cpp|cxx|h|hpp|mm?)$/
const NAMED = 3

/** All the imports in a ratchet's files. */
export interface Imports {
  unchanged: readonly Finding[]
  changed: readonly FileAmounts[]
}

export interface Sides {
  head: Snapshot
  base?: Snapshot
  /** The change's files, also those that the ratchet does not select. */
  changed?: readonly FileSides[]
}

export async function linkedScan(ratchet: TreeRatchet, imports: Imports, sides: Sides): Promise<TreeScan> {
  // A cycle cannot go through a file that is left out.
  const inChanged = (side: Side): Finding[] =>
    imports.changed.flatMap((file) => (file.exempt?.[side] && ratchet.definition.cycles ? [] : file[side]))
  const importsAt = (side: Side): Finding[] => [...imports.unchanged, ...inChanged(side)]
  const { links, lost } = await linksOf(importsAt('head'), sides.head)
  const edited = new Set(sides.changed?.map(({ headPath }) => headPath))
  // Most changes only edit sources, and then the other files' imports lead where they did.
  const kept = sides.changed?.every(movesNoImport) ? links.filter(({ from }) => !edited.has(from)) : undefined
  const others = kept ? inChanged('base') : importsAt('base')
  const before = sides.base && [...(kept ?? []), ...(await linksOf(others, sides.base)).links]
  const renames = new Map(sides.changed?.map(({ basePath, headPath }) => [basePath, headPath]))
  const renamed = (path: string): string => renames.get(path) ?? path
  const pathsAt = (side: Side): string[] => sides[side]?.matching(/./) ?? []
  const found = findingsAmong(ratchet, { links: { base: before, head: links }, renamed, pathsAt })

  const exempt = new Set<unknown>(
    imports.changed.flatMap((file) => (file.exempt?.head ? file.sides.headPath : [])),
  )
  const amounts = (found.present ?? found.head).filter(({ allowed, path }) => !allowed && !exempt.has(path))
  const warnings = [
    ...doubts(ratchet, lost, pathsAt('head')),
    ...Array.from(
      sides.base?.broken ?? [],
      (path) => `${path} is broken at the base, so the head's settings were used for both sides.`,
    ),
  ]
  const head = {
    name: ratchet.name,
    value: sumOf(amounts).weight,
    unit: '',
    kind: 'findings',
    amounts,
    warnings,
    advice: found.advice,
  } as const
  return { head, files: before ? byFile(found, imports.changed, ratchet) : null, from: 'git' }
}

/** In Java and Kotlin, a file says itself which package it is in. */
function movesNoImport({ basePath = '', headPath }: FileSides): boolean {
  return basePath === headPath && HAS_IMPORTS.test(basePath) && languageOf(basePath) !== 'jvm'
}

function byFile(
  found: Record<Side, Finding[]>,
  changed: readonly FileAmounts[],
  { definition }: TreeRatchet,
): FileAmounts[] {
  const [base, head] = [groupBy(found.base, ({ path }) => path), groupBy(found.head, ({ path }) => path)]
  const taken = (findings: typeof base, path: string | null = null): Finding[] => {
    const own = findings.get(path) ?? []
    findings.delete(path)
    return own
  }
  const files = changed.map((file) => ({
    ...file,
    exempt: definition.cycles ? undefined : file.exempt,
    base: taken(base, file.sides.basePath),
    head: taken(head, file.sides.headPath),
  }))
  const others = [...new Set([...base.keys(), ...head.keys()])].map((path) => ({
    sides: { basePath: path ?? '', headPath: path ?? '' },
    base: taken(base, path),
    head: taken(head, path),
  }))
  return [...files, ...others].filter((file) => file.base.length + file.head.length > 0)
}

/** A scoped `extends` adds each name once more, under its folder, and one of the two is enough. */
function namesOfNoFile(imports: readonly string[], paths: readonly string[]): string[] {
  const names = imports.filter((name) => name.startsWith('/'))
  const files = names.length > 0 ? [...paths, ...paths.map(asModuleFolder)] : []
  return names.filter((name) => !files.some(globTest(names.filter((other) => other.endsWith(name)))))
}

/** What could make the count too low. */
function doubts(
  { definition, at }: TreeRatchet,
  lost: readonly Finding[],
  paths: readonly string[],
): string[] {
  const { layers, cycles = 'file' } = definition
  const globs =
    layers === undefined ? listOf(cycles === 'file' ? undefined : nodeGlob(cycles)) : listOf(layers)
  const layerOf = folderAmong(globs)
  const matters = (path: string | null): boolean => globs.length === 0 || layerOf(path ?? '') !== undefined
  const used = new Set(globs.length > 0 ? paths.map((path) => layerOf(path)?.rank) : [])
  const selects = selectionOf({ ...definition, finder: undefined })
  const unread = paths.filter((path) => UNREAD.test(path) && selects(path) && matters(path))
  const unresolved = lost.filter(({ path }) => matters(path))
  const examples = unresolved
    .slice(0, NAMED)
    .map(({ path, line, imported }) => `${imported?.name ?? ''} at ${path ?? ''}:${line ?? 1}`)
  return [
    ...globs
      .filter((_, rank) => !used.has(rank))
      .map((glob) => `"${glob}" matches no folder. Write it from the repository's root, at ${at}.`),
    ...namesOfNoFile(listOf(definition.imports), paths).map(
      (name) =>
        `"${name}" matches no file. Write it from the repository's root, with a file's ending, at ${at}.`,
    ),
    unresolved.length > 0 &&
      `${plural(unresolved.length, 'import')} that ${unresolved.length === 1 ? 'looks' : 'look'} local could not be resolved, such as ${examples.join(', ')}. Only the commit's own files and settings are read, so generated files and a bundler's aliases are not known.`,
    unread.length > 0 &&
      `The imports of ${plural(unread.length, 'file')} cannot be read, since that is not supported for their language: ${firstFew(unread, NAMED)}. "exclude" them to say that they are not guarded.`,
  ].filter((warning) => warning !== false)
}
