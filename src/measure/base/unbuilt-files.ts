import { posix } from 'node:path'
import { editedLines, type FileSides } from '../../model/change.js'
import { findingsOf, type Measurement } from '../../model/measurement.js'
import { clip } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import type { Package } from './packages.js'

// The base's copy lacks the files that git does not hold, such as build output. Imports of those are findings that
// the real base never had, and each would make up for a new one at the head.

export interface Surroundings {
  /** The work tree's build output and generated files, which the base has not made for itself. */
  unbuilt: readonly string[]
  packages: readonly Package[]
  changed: () => Promise<readonly FileSides[]>
}

export const NOT_FOUND =
  /(?:cannot|can't|could ?not|couldn't|unable to|failed to) (?:be )?(?:find|found|resolve|import)|no module named|not found|no such file/i

/** Throws where something was not found at the base only because git does not hold it. */
export async function refuseUnbuilt(
  base: readonly Measurement[],
  head: readonly Measurement[],
  around: Surroundings,
): Promise<void> {
  const atHead = new Set(head.flatMap(findingsOf).map(({ text }) => text))
  const notFound = base.flatMap(findingsOf).filter(({ text }) => NOT_FOUND.test(text) && !atHead.has(text))
  // What a declaration file supplies is used without naming the file.
  const declarations = around.unbuilt.find((path) => /\.d\.[cm]?ts$/.test(path))
  const changed = notFound.length > 0 ? await around.changed() : []
  const added = changed.flatMap(({ basePath, headPath }) => (basePath ? [] : `/${bare(headPath ?? '')}`))
  let edits: string | undefined
  for (const { path, text, foreign } of notFound) {
    const [name, ...others] = quotedIn(text)
    // A module that the change adds to git was really missing.
    if (name === undefined || added.some((each) => each.endsWith(`/${name.replace(/^\W*\//, '')}`))) continue
    let lacking = [name, ...others]
      .map((each) => unbuiltFor(each, foreign ? null : path, around))
      .find(Boolean)
    const isOutside = posix.join(posix.dirname(path ?? ''), name).startsWith('../')
    const unnamed = isOutside ? name : /\.[cm]?tsx?$|\.vue$|\.svelte$/.test(path ?? '') && declarations
    if (lacking === undefined && unnamed) {
      edits ??= editsOf(changed)
      // A change that mends it, or moves the code, has to spell it somewhere.
      const isMended = isOutside
        ? edits.includes(name)
        : edits.includes(posix.basename(name)) || SETTINGS.test(edits)
      if (!isMended) lacking = unnamed
    }
    if (lacking !== undefined)
      throw new Problem(
        `it lacks ${lacking}, which git does not hold ("${clip(text, 120)}"); make that in "base-setup", or in "run"`,
      )
  }
}

/** These can supply a name without spelling it. */
const SETTINGS = /(?:tsconfig[\w.-]*\.json|\.d\.[cm]?ts)$/m

/** The paths of the changed files, and the lines that only one side has. */
function editsOf(changed: readonly FileSides[]): string {
  return changed.flatMap((file) => [file.basePath, file.headPath, ...editedLines(file)]).join('\n')
}

export function quotedIn(message: string): string[] {
  return Array.from(message.matchAll(/['"`]([^'"`\s]+)['"`]/g), ([, name = '']) => name)
}

export function isOf(specifier: string, name: string): boolean {
  return `${specifier}/`.startsWith(`${name}/`)
}

/** Hidden files, and endings that no import leaves out: `.env` and `config.log` are not what `env` and `config` name. */
const NO_MODULE =
  /^\.|\.(?:log|local|txt|md|bak|orig|tmp|swp|out|db|sqlite3?|zip|ya?ml|toml|ini|env|html|xml|csv)$/

/** Imports leave endings out or swap them, as in `./api.js` for `api.ts`. */
function bare(path: string): string {
  return path.replace(/(?:\/index)?\.[^/]*$/, '')
}

/** The unbuilt path that an import in the file `from` leads to: by its name, or as the output of one of the repository's packages. */
function unbuiltFor(
  specifier: string,
  from: string | null,
  { unbuilt, packages }: Surroundings,
): string | undefined {
  const folder = packages.find(({ name }) => name !== undefined && isOf(specifier, name))?.folder
  const target = from !== null && /^\.\.?\//.test(specifier) ? posix.join(from, '..', specifier) : undefined
  const steps = specifier.split(/[/.]/)
  return unbuilt.find((path) => {
    const name = posix.basename(path)
    if (target) return isOf(target, path) || (!NO_MODULE.test(name) && bare(target) === bare(path))
    const [stem = ''] = name.replace(/^\./, '').split('.')
    const isOutput = posix.dirname(path) === folder && /^(?:dist|build|lib|out|es|esm|cjs|types)$/.test(stem)
    // A generator's hidden folder may be imported from without its dot, as in `contentlayer/generated`.
    const isSpelt =
      specifier.split('/').includes(name) || (name === `.${stem}` && specifier.startsWith(`${stem}/`))
    return isOutput || isSpelt || (!NO_MODULE.test(name) && steps.includes(stem))
  })
}
