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
  let edits: string | undefined
  for (const { path, text } of notFound) {
    const [name, ...others] = quotedIn(text)
    if (name === undefined) continue
    let lacking = [name, ...others].map((each) => unbuiltFor(each, around)).find(Boolean)
    const isOutside = posix.join(posix.dirname(path ?? ''), name).startsWith('../')
    const unnamed = isOutside ? name : /\.[cm]?tsx?$|\.vue$|\.svelte$/.test(path ?? '') && declarations
    if (lacking === undefined && unnamed) {
      edits ??= editsOf(await around.changed())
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

/** The unbuilt path that an import leads to: by its name, or as the output of one of the repository's packages. */
function unbuiltFor(specifier: string, { unbuilt, packages }: Surroundings): string | undefined {
  const folder = packages.find(({ name }) => name !== undefined && isOf(specifier, name))?.folder
  const steps = specifier.split(/[/.]/)
  return unbuilt.find((path) => {
    const [stem = ''] = posix.basename(path).replace(/^\./, '').split('.')
    const isOutput = posix.dirname(path) === folder && /^(?:dist|build|lib|out|es|esm|cjs|types)$/.test(stem)
    return isOutput || (stem !== '' && steps.includes(stem))
  })
}
