import { posix } from 'node:path'
import picomatch from 'picomatch'

export type PathTest = (path: string) => boolean

/**
 * Spells out our glob rules as standard globs: no slash means any depth, and a folder means all that is
 * under it. `*.js` is taken for files only, or it would select everything in a folder called `chart.js`.
 */
export function standardGlobs(glob: string): string[] {
  const anchored = anchor(glob)
  if (anchored.endsWith('**')) return [anchored]
  const namesFiles = /\*[^/]*\.[^/]*$/.test(anchored) && !glob.endsWith('/')
  return namesFiles ? [anchored] : [anchored, `${anchored}/**`]
}

/** The glob as seen from the root. */
export function anchor(glob: string): string {
  const bare = glob.replace(/^(?:\.\/)+/, '')
  if (bare === '' || bare === '.' || bare === '/') return '**'
  const trimmed = bare.replace(/^\/+|\/+$/g, '')
  return bare.includes('/') || trimmed === '**' ? trimmed : `**/${trimmed}`
}

/** Round brackets are part of many folder names, `app/(shop)`, and special only in an extglob. */
export function escapeBrackets(glob: string): string {
  return glob.replace(/(?<![!@*+?\\])\(([^()|]*)\)/g, '\\($1\\)')
}

/** Matches whole paths against standard globs. */
export function globExpression(globs: readonly string[]): RegExp {
  const sources = globs.map(
    (glob) => picomatch.makeRe(escapeBrackets(glob), { dot: true, windows: false }).source,
  )
  // The s flag keeps a line break in a file's name from hiding the file.
  return new RegExp(sources.join('|') || '(?!)', 's')
}

/** A path passes when it matches any glob and none of those that start with `!`. */
export function globTest(globs: readonly string[]): PathTest {
  const isNegated = (glob: string): boolean => glob.startsWith('!') && !glob.startsWith('!(')
  const wanted = globs.filter((glob) => !isNegated(glob))
  const unwanted = globs.filter(isNegated).map((glob) => glob.slice(1))
  const yes = globExpression(wanted.flatMap(standardGlobs))
  if (unwanted.length === 0) return (path) => yes.test(path)
  const no = globExpression(unwanted.flatMap(standardGlobs))
  return (path) => (wanted.length === 0 || yes.test(path)) && !no.test(path)
}

/** The same glob for ratchets that apply inside one folder. */
export function globInside(folder: string, glob: string): string {
  if (glob.startsWith('!')) return `!${globInside(folder, glob.slice(1))}`
  return `${folder}/${anchor(glob)}`
}

/** Whether a ratchet's `file` names a path. Unlike in `include`, a name with no wildcard is a path from `folder`. */
export function reportTest(globs: readonly string[], folder = ''): PathTest {
  return globTest(
    globs.map((written) => {
      const [, sign = '', glob = ''] = /^(!?)([^]*)$/.exec(written) ?? []
      return `${sign}/${posix.join(folder, sign || /[*?{]/.test(glob) ? anchor(glob) : glob)}`
    }),
  )
}
