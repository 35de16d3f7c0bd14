import { readdirSync, readFileSync } from 'node:fs'
import { bundled } from '../support/bundled.js'
import { digest } from '../support/digest.js'
import { quietly } from '../support/problem.js'
import type { Flaws } from './flaws.js'
import { parseConfig, type ParsedFile } from './parse.js'

export function presetNames(): string[] {
  return readdirSync(bundled('presets'))
    .filter((file) => file.endsWith('.yml'))
    .map((file) => file.slice(0, -'.yml'.length))
}

export function readPreset(name: string): Buffer | null {
  return presetNames().includes(name) ? readFileSync(bundled('presets', `${name}.yml`)) : null
}

/** A bundle holds each preset parsed, since reading their YAML would take a third of a small run. */
export function parsedPreset(name: string, flaws?: Flaws): ParsedFile | null {
  const bytes = readPreset(name)
  if (!bytes) return null
  const ready = quietly(() => readFileSync(bundled(parsedPath(bytes)), 'utf8'))
  return ready ? (JSON.parse(ready) as ParsedFile) : parseConfig(`presets/${name}.yml`, bytes, flaws, true)
}

export function parsedPath(bytes: Buffer): string {
  return `parsed/${digest(bytes)}.json`
}
