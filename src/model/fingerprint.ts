import { listOf } from '../support/collections.js'
import { digest } from '../support/digest.js'
import { endingsOf } from '../support/source/endings.js'
import { formatOf } from './formats.js'
import { type Ratchet, type Scope, takesAllowances, type TreeDefinition } from './ratchet.js'

/** Raise this with any change that could make the same definition count the same files differently. */
const SCANNER_VERSION = 2
const STARTS_WITH_SPACE = /(?:^|\^|\|)(?:\((?:\?:)?)*\[?\\[snr]/

/** A later version than the others counts imports, and a pattern that can start on the blank lines above its finding. */
function isCountedAnew({ finder, pattern = '' }: TreeDefinition): boolean {
  return finder === 'imports' || STARTS_WITH_SPACE.test(pattern)
}

/** The endings whose grammar, comments and strings are read as they were in version 2. */
const READ_ALIKE = /^(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro|pyi?|go|rs|java|s?css|json|ya?ml|toml)$/

/** A later version still counts what goes by a file's syntax, unless its globs keep it to those endings. */
function isReadAnew({ finder, skip, include, files }: TreeDefinition): boolean {
  const keepsTo = (globs: string[]): boolean =>
    globs.length > 0 &&
    globs.map(endingsOf).every((all) => all.length > 0 && all.every((each) => READ_ALIKE.test(each)))
  const wanted = [include, files].map((globs) => listOf(globs).filter((glob) => !glob.startsWith('!')))
  return (finder === 'ast' || skip !== undefined) && !wanted.some(keepsTo)
}

/**
 * Equal for two runs exactly when they would measure a commit alike. It is a hash of the definition and, from
 * version 2 of a format's reader on, `v` and that version.
 */
export function fingerprintOf(ratchet: Ratchet, scope: Scope): string {
  // Allowances go by name, so a renamed ratchet may count differently.
  const setting =
    ratchet.kind === 'tree'
      ? [
          SCANNER_VERSION +
            Number(isCountedAnew(ratchet.definition)) +
            2 * Number(isReadAnew(ratchet.definition)),
          ratchet.name,
          takesAllowances(ratchet, scope),
          scope.unscanned,
        ]
      : []
  const version = ratchet.kind === 'build' ? formatOf(ratchet.definition)?.version : undefined
  return digest(JSON.stringify([ratchet.definition, ...setting])) + (version ? `v${version}` : '')
}

export function readFingerprint(fingerprint: string): { definition: string; readerVersion: number } {
  const [definition = '', version = 1] = fingerprint.split('v')
  return { definition, readerVersion: Number(version) }
}
