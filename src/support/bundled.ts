import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The path of a file that ships beside the code: a preset, a grammar, the worker's entry. */
export function bundled(...parts: string[]): string {
  // This module lies one folder below a bundle's package.json, and two below the project's.
  const above = dirname(dirname(fileURLToPath(import.meta.url)))
  return join(existsSync(join(above, 'package.json')) ? above : dirname(above), ...parts)
}

export function version(): string {
  return (JSON.parse(readFileSync(bundled('package.json'), 'utf8')) as { version: string }).version
}
