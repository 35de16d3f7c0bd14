import { posix } from 'node:path'
import { selectionOf } from '../../measure/tree/selection.js'
import type { TreeDefinition } from '../../model/ratchet.js'
import { groupBy, listOf } from '../../support/collections.js'
import { anchor } from '../../support/globs.js'

/** Tried in a folder whose glob says nothing about its files. */
const NAMES = [
  ...['ts', 'tsx', 'js', 'py', 'go', 'rs', 'java', 'rb', 'php', 'cs', 'txt'].map(
    (extension) => `example.${extension}`,
  ),
  'package.json',
]
const INNERMOST_CHOICE = /\{([^{}]*)\}|[@+]\(([^()]*)\)/
const MAX_SPELLINGS = 200

/** Paths that a ratchet selects, one for each extension: the repository's commonest first, then made-up ones. */
export function samplePaths(definition: TreeDefinition, existing: readonly string[]): string[] {
  const selects = selectionOf(definition, { unscanned: [] })
  const globs = [...listOf(definition.files), ...listOf(definition.include)].filter(
    (glob) => !glob.startsWith('!'),
  )
  const madeUp = (globs.length > 0 ? globs : ['**'])
    .flatMap((glob) => spellings(anchor(glob)).map(filledIn))
    .flatMap((path) => {
      const inside = NAMES.map((name) => posix.join(path, name))
      return posix.extname(path) === '' ? [...inside, path] : [path, ...inside]
    })
  const real = byExtension(existing.filter(selects)).sort((a, b) => b.length - a.length)
  return byExtension([...real.flat(), ...madeUp.filter((path) => path !== '' && selects(path))]).flatMap(
    (paths) => paths.slice(0, 1),
  )
}

function spellings(glob: string): string[] {
  let all = [glob]
  while (all.some((each) => INNERMOST_CHOICE.test(each))) {
    all = all.slice(0, MAX_SPELLINGS).flatMap((each) => {
      const [, braced, bracketed] = INNERMOST_CHOICE.exec(each) ?? []
      const choices = braced?.split(',') ?? bracketed?.split('|') ?? ['']
      return choices.map((choice) => each.replace(INNERMOST_CHOICE, () => choice))
    })
  }
  return all
}

function filledIn(glob: string): string {
  return glob
    .replace(/(?<=^|\/)\*\*(?:\/|$)/g, '')
    .replace(/[?*]\([^()]*\)/g, '')
    .replace(/\\(.)|\[([^\]])[^\]]*\]|\*+|\?/g, (piece, escaped?: string, member?: string) => {
      return escaped ?? member ?? (piece === '?' ? 'x' : 'example')
    })
    .replace(/\/$/, '')
}

function byExtension(paths: readonly string[]): string[][] {
  return [...groupBy(paths, (path) => posix.extname(path)).values()]
}
