import { readdirSync, readFileSync } from 'node:fs'
import { bundled } from '../support/bundled.js'

/** The presets that run with no configuration, by the files that call for them. */
const LANGUAGES: Readonly<Record<string, RegExp>> = {
  typescript: /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/,
  python: /\.pyi?$/,
  go: /\.go$/,
  rust: /\.rs$/,
  java: /\.java$/,
}

export function presetNames(): string[] {
  return readdirSync(bundled('presets'))
    .filter((file) => file.endsWith('.yml'))
    .map((file) => file.slice(0, -'.yml'.length))
}

export function readPreset(name: string): Buffer | null {
  return presetNames().includes(name) ? readFileSync(bundled('presets', `${name}.yml`)) : null
}

export function presetsFor(paths: readonly string[]): string[] {
  return Object.entries(LANGUAGES)
    .filter(([, extension]) => paths.some((path) => extension.test(path)))
    .map(([name]) => name)
}
