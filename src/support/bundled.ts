import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The path of a file that ships beside the code: a preset, a grammar, the worker's entry. */
export function bundled(...parts: string[]): string {
  return join(dirname(dirname(fileURLToPath(import.meta.url))), ...parts)
}

export function version(): string {
  return (JSON.parse(readFileSync(bundled('package.json'), 'utf8')) as { version: string }).version
}
