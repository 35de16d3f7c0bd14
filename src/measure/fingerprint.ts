import type { Ratchet } from '../model/ratchet.js'
import { digest } from '../support/digest.js'
import { FORMATS } from './build/formats/index.js'
import type { Scope } from './tree/selection.js'

/** Raise this with any change that could make the same definition count the same files differently. */
const SCANNER_VERSION = 2

/** A report's base cannot be recounted, so its fingerprint has to tell which reader stored it. No hash holds this. */
const SECOND_READING = 'v2'

/** Equal for two runs exactly when they would measure a commit alike. */
export function fingerprintOf(ratchet: Ratchet, { inline, unscanned }: Scope): string {
  // Allowances go by name, so a renamed ratchet may count differently.
  const scope = ratchet.kind === 'tree' ? [SCANNER_VERSION, ratchet.name, inline, unscanned] : []
  const isRecounted = ratchet.kind === 'build' && FORMATS[ratchet.definition.format ?? '']?.recounted
  return digest(JSON.stringify([ratchet.definition, ...scope])) + (isRecounted ? SECOND_READING : '')
}

/** Whether a stored value was counted by version 1.0.0, given that its format is counted differently since. */
export function isFirstReading(fingerprint: string | undefined): boolean {
  return fingerprint !== undefined && !fingerprint.endsWith(SECOND_READING)
}

/** The part of a fingerprint that the configuration alone decides. */
export function definitionIn(fingerprint: string): string {
  return fingerprint.replace(SECOND_READING, '')
}
