import type { Result } from '../model/result.js'
import { plain } from '../support/plain.js'
import { type Diagnostic, diagnosticsOf } from './diagnostics.js'

export function renderCompact(result: Result): string {
  return compactLines(diagnosticsOf(result))
}

/** `path:line:column: level: message [name]`. Editors need all three, so a whole file is placed at its start. */
export function compactLines(diagnostics: readonly Diagnostic[]): string {
  return diagnostics
    .map(({ level, name, message, finding }) => {
      const place = finding?.path ? `${finding.path}:${finding.line ?? 1}:${finding.column ?? 1}` : 'ratchet'
      return `${plain(`${place}: ${level}: ${message}${name === null ? '' : ` [${name}]`}`)}\n`
    })
    .join('')
}
