import { posix } from 'node:path'
import { GROUP_WORDS, type Place } from '../model/ratchet.js'
import { SOURCE_KEYS } from '../model/schema.js'
import { keysOf, listOf } from '../support/collections.js'
import { globInside, globTest } from '../support/globs.js'
import { suggestion } from '../support/suggestion.js'
import { Flaws, placeText } from './flaws.js'
import { parseConfig, type ParsedFile, type ParsedRatchet } from './parse.js'
import { parsedPreset, presetNames } from './presets.js'
import { type Draft, MEASURE_KEYS } from './resolve.js'
import { type SpelledOut, spelledOut } from './variants.js'

/** Reads a file by its path from the repository's root; null when there is none. */
export type Read = (path: string) => Promise<Buffer | null>

export interface Expansion {
  read: Read
  flaws: Flaws
  /** Gains each local file that was read. */
  files: string[]
}

/** A file's ratchets with those of everything it extends. `chain` ends with the file itself. */
export async function expand(
  parsed: ParsedFile,
  chain: readonly string[],
  expansion: Expansion,
  preset: string | null = null,
): Promise<Draft[]> {
  const { flaws } = expansion
  const drafts = new Map<string, Draft>()
  const flawsBefore = flaws.found.length
  for (const [source, folders] of scopesOf(parsed)) {
    const at = parsed.places.extends ?? parsed.at
    for (const inherited of await inherit(source, at, chain, expansion)) {
      const draft = folders ? scope(inherited, folders, flaws) : inherited
      const earlier = drafts.get(draft.name.toLowerCase())
      if (earlier && placeText(earlier.at) !== placeText(draft.at)) {
        flaws.add(draft.at, `"${draft.name}" is also defined at ${placeText(earlier.at)}; rename one of them`)
      }
      drafts.set(draft.name.toLowerCase(), earlier ? unite(earlier, draft) : draft)
    }
  }
  const complete = flaws.found.length === flawsBefore

  const seen = new Map<string, ParsedRatchet>()
  for (const own of parsed.ratchets.map(spelledOut)) {
    const id = own.name.toLowerCase()
    const inherited = drafts.get(id)
    const twin = seen.get(id) ?? inherited
    seen.set(id, own)
    if (twin && twin.name !== own.name) {
      flaws.add(
        own.at,
        `"${own.name}" and "${twin.name}" differ only by case, which GitHub ignores; rename one`,
      )
    } else if (
      !inherited &&
      (own.off || (!own.flawed && (own.name.includes('/') || !complete) && !measureOf(own)))
    ) {
      const names = [...drafts.values()].map(({ name }) => name)
      if (complete)
        flaws.add(own.at, `"extends" brings no ratchet "${own.name}"; ${suggestion(own.name, names)}`)
    } else if (own.off) drafts.delete(id)
    else drafts.set(id, override(inherited, own, preset))
  }
  const ignored = listOf(parsed.keys.exclude)
  return [...drafts.values()].map((draft) => ({ ...draft, ignored: [...draft.ignored, ...ignored] }))
}

/** Each source once, with all the folders it is scoped to, or null for everywhere. */
export function scopesOf(parsed: ParsedFile): Map<string, string[] | null> {
  const scopes = new Map<string, string[] | null>()
  for (const entry of listOf(parsed.keys.extends)) {
    const { use, in: written } = typeof entry === 'string' ? { use: entry, in: undefined } : entry
    const folders = listOf(written).map((folder) => posix.normalize(folder).replace(/^\/|\/$/g, ''))
    const known = scopes.get(use)
    const everywhere = known === null || folders.length === 0 || folders.includes('.')
    scopes.set(use, everywhere ? null : [...(known ?? []), ...folders])
  }
  return scopes
}

async function inherit(
  source: string,
  at: Place,
  chain: readonly string[],
  expansion: Expansion,
): Promise<Draft[]> {
  const refuse = (message: string): Draft[] => {
    expansion.flaws.add(at, message)
    return []
  }
  const isFile = /[/.]/.test(source)
  const path = isFile ? posix.normalize(source) : `presets/${source}.yml`
  const link = isFile ? path : source
  if (chain.includes(link))
    return refuse(`"extends" goes in a circle (${[...chain, link].join(' → ')}); remove one link`)
  if (/^(?:\.\.\/|\/|\w+:)/.test(path)) {
    return refuse(`"${source}" is outside the repository; give a path from the repository's root`)
  }
  const bytes = isFile ? await expansion.read(path) : null
  const parsed = isFile
    ? bytes && parseConfig(path, bytes, expansion.flaws)
    : parsedPreset(source, expansion.flaws)
  if (!parsed && isFile) return refuse(`there is no file "${source}"; give a path from the repository's root`)
  if (!parsed) return refuse(`unknown preset "${source}"; ${suggestion(source, presetNames())}`)
  if (isFile) expansion.files.push(path)

  for (const key of keysOf(parsed.keys).filter((key) => key !== 'extends' && key !== 'exclude')) {
    expansion.flaws.add(
      parsed.places[key] ?? parsed.at,
      `"${key}" counts only in the main file; move it there`,
    )
  }
  return expand(parsed, [...chain, link], expansion, isFile ? null : source)
}

function measureOf({ keys }: ParsedRatchet): string | undefined {
  return MEASURE_KEYS.find((key) => key in keys)
}

/** Keys replace the inherited ones singly, unless the ratchet now measures in another way. */
function override(inherited: Draft | undefined, own: SpelledOut, preset: string | null): Draft {
  if (!inherited || (measureOf(own) ?? measureOf(inherited)) !== measureOf(inherited)) {
    const { ast, ...keys } = own.keys
    const isConfirmed = preset !== null && ast !== undefined && 'pattern' in keys
    return { ...own, ...(isConfirmed && { keys, confirmedBy: ast }), preset, ignored: [] }
  }
  // A rule that someone else now words is checked like any of theirs.
  const reworded = inherited.preset !== null && (measureOf(own) !== undefined || 'inner' in own.keys)
  return {
    ...inherited,
    at: own.at,
    preset: reworded ? preset : inherited.preset,
    keys: { ...(reworded && { status: false }), ...keysBeside(own, inherited), ...own.keys },
    confirmedBy: reworded ? undefined : inherited.confirmedBy,
    variants: reworded ? undefined : inherited.variants,
    places: { ...inherited.places, ...own.places },
    flawed: inherited.flawed || own.flawed,
  }
}

/** What a preset does to be quiet must not undo what the user asks of its rule. */
function keysBeside(own: ParsedRatchet, { keys, preset }: Draft): Draft['keys'] {
  if (preset === null) return keys
  const kept = { ...keys }
  delete kept.severity
  delete kept.convention
  const asked = listOf(own.keys.include).filter((glob) => !glob.startsWith('!'))
  // A glob taken for a path: `scripts/**` and `*.test.ts` lie wholly in what the preset leaves out.
  const hides = (glob: string): boolean => asked.some(globTest([glob]))
  if (keys.exclude) kept.exclude = listOf(keys.exclude).filter((glob) => !hides(glob))
  return kept
}

/** One ratchet that arrived by two routes applies wherever either route puts it. */
function unite(first: Draft, second: Draft): Draft {
  const keys = { ...first.keys }
  for (const key of ['include', 'exclude', 'files'] as const) {
    const [a, b] = [first.keys[key], second.keys[key]]
    const united = [...new Set([...listOf(a ?? '**'), ...listOf(b ?? '**')])]
    if (key === 'include' ? (a ?? b) : a && b) keys[key] = united
  }
  return { ...first, keys, ignored: [...new Set([...first.ignored, ...second.ignored])] }
}

/** Makes a ratchet's paths relative to the folders. */
function scope(draft: Draft, folders: readonly string[], flaws: Flaws): Draft {
  const inside = (globs: string | string[]): string[] =>
    folders.flatMap((folder) => listOf(globs).map((glob) => globInside(folder, glob)))
  const keys = { ...draft.keys }
  const isTree = !keysOf(SOURCE_KEYS).some((key) => key in keys)
  if (isTree || keys.include) {
    const included = listOf(keys.include)
    keys.include = inside(included.some((glob) => !glob.startsWith('!')) ? included : ['**', ...included])
  }
  if (keys.exclude) keys.exclude = inside(keys.exclude)
  if (keys.files) keys.files = inside(keys.files)
  const under = (glob: string): string =>
    posix.join(folders.length > 1 ? `{${folders.join()}}` : (folders[0] ?? ''), glob)
  if (keys.layers) keys.layers = listOf(keys.layers).map(under)
  if (keys.cycles && keys.cycles !== 'file') keys.cycles = under(keys.cycles)
  // The name as it is spelt stays, since that matches too.
  const paths = listOf(keys.imports).filter((name) => /^!?\//.test(name))
  if (paths.length > 0)
    keys.imports = [
      ...listOf(keys.imports),
      ...paths.map((name) => name.replace(/\/.*/, (glob) => `/${under(glob)}`)),
    ]
  if (keys.per)
    keys.per = listOf(keys.per).flatMap((group) => (GROUP_WORDS.includes(group) ? group : inside(group)))
  if (isTree)
    return {
      ...draft,
      keys,
      ignored: inside(draft.ignored),
      scopes: keys.layers === undefined ? undefined : folders,
    }
  const [folder = ''] = folders
  if (folders.length > 1 || /[*?{]/.test(folder)) {
    flaws.add(
      draft.at,
      `the build ratchet "${draft.name}" can run in one folder only; give "in" a single name`,
    )
  }
  return { ...draft, keys, folder: posix.join(folder, draft.folder ?? '') }
}
