import { CONFIG_PATHS } from '../../config/load.js'
import type { Config, Scope, TreeDefinition, TreeRatchet } from '../../model/ratchet.js'
import { listOf } from '../../support/collections.js'
import { globTest, type PathTest } from '../../support/globs.js'
import { keptIn } from '../../support/remembered.js'
import { FINDERS } from './finders/index.js'

const tests = new Map<string, PathTest>()

/** Ratchets often share their globs, and all are asked about one path in a row. */
function sharedTest(globs: readonly string[]): PathTest {
  return keptIn(tests, globs.join('\0'), () => {
    const matches = globTest(globs)
    let lastPath: string | undefined
    let lastAnswer = false
    return (path) => (path === lastPath ? lastAnswer : (lastAnswer = matches((lastPath = path))))
  })
}

type Selecting = Partial<Pick<TreeDefinition, 'include' | 'exclude' | 'files' | 'ignored' | 'finder'>>

/** Which files a definition looks at, in the tree, in a report or among built files. */
export function selectionOf(
  definition: Selecting,
  { unscanned }: Pick<Scope, 'unscanned'> = { unscanned: [] },
): PathTest {
  const present = (lists: (string | string[] | undefined)[]): PathTest[] =>
    lists.map(listOf).flatMap((globs) => (globs.length > 0 ? sharedTest(globs) : []))
  const all = present([definition.include, definition.files])
  const none = present([definition.exclude, definition.ignored])
  const reach = definition.finder && FINDERS[definition.finder].reach
  const skipped = new Set(definition.finder === 'files' ? [] : unscanned)
  return (path) => {
    for (const test of all) if (!test(path)) return false
    for (const test of none) if (test(path)) return false
    return (!reach || reach.test(path)) && !skipped.has(path)
  }
}

/** Presets fit any repository, and for `files` selecting none may be the very aim. */
export function expectsFiles({ preset, definition }: TreeRatchet): boolean {
  return preset === null && definition.finder !== 'files'
}

/** What to say of a ratchet that expects files and selects none. */
export function selectsNoFile({ definition: { finder }, at }: TreeRatchet): string {
  const readable = FINDERS[finder].reach ? ` that "${finder}" can read` : ''
  return `Its globs select no file${readable}, so it guards nothing. Check "include" and "exclude" at ${at}.`
}

/** The same for a ratchet among these paths, unless it selects one or need not. */
export function idleWarning(
  ratchet: TreeRatchet,
  scope: Pick<Scope, 'unscanned'>,
  paths: readonly { path: string }[],
): string[] {
  const selects = selectionOf(ratchet.definition, scope)
  return expectsFiles(ratchet) && !paths.some(({ path }) => selects(path)) ? [selectsNoFile(ratchet)] : []
}

/** What both sides' ratchets add to every tree ratchet. The base's `excuses` setting is the one that counts. */
export function scopeOf(config: Config, baseConfig: Config | null = null): Scope {
  return {
    unscanned: [...new Set([...CONFIG_PATHS, ...config.files, ...(baseConfig?.files ?? [])])].sort(),
    inline: (baseConfig ?? config).excuses.includes('inline'),
  }
}
