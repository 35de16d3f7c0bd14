import { posix } from 'node:path'
import { sumOf } from '../../model/amount.js'
import type { FileSides } from '../../model/change.js'
import type { Finding } from '../../model/finding.js'
import { findingsOf, type Measurement } from '../../model/measurement.js'
import { LOCK_FILE } from '../../model/packages.js'
import type { Stored } from '../../model/stored.js'
import { mappingIn } from '../../support/mapping.js'
import { plural } from '../../support/plain.js'
import { parsePackage } from './packages.js'
import { isOf, NOT_FOUND, quotedIn } from './unbuilt-files.js'

// The base is measured with the head's packages. Where the change removes one or asks for another version, the old
// code that used it has findings which the real base never had. Each would pay for a new one.

const PYTHON_MANIFEST =
  /(?:^|\/)(?:requirements[^/]*(?:\/[^/]*)?\.(?:txt|in)|[^/]*-requirements\.txt|pyproject\.toml|setup\.(?:cfg|py)|Pipfile)$/
const OTHER_PINS =
  /(?:^|\/)(?:pnpm-workspace\.yaml|\.yarnrc\.yml|Gemfile|composer\.json|constraints\.txt|environment\.ya?ml)$/
const PINNING_KEY = /dependencies$|^(?:overrides|resolutions|pnpm|catalogs?|workspaces)$/i
const PYTHON_IMPORT = /^[ \t]*(?:from|import)[ \t]+(\w+)/gm

/** The base's values without the findings that the change may only seem to fix. The base had its own of `reinstalled`. */
export function withoutMisfits(
  measured: Stored[],
  head: readonly Measurement[],
  changed: readonly FileSides[],
  reinstalled: readonly string[] = [],
): Stored[] {
  const replaced = lackedBy(changed, reinstalled)
  if (replaced.length === 0) return measured
  const among = (names: readonly string[]): string | undefined =>
    replaced.find((dependency) => names.some((name) => provides(dependency, name)))
  const users = new Map(changed.map((file) => [file.basePath, among(importsOf(file.baseText ?? ''))]))
  const renamed = new Map(changed.map(({ basePath, headPath }) => [basePath, headPath]))
  const atHead = head.flatMap(findingsOf)
  const messages = new Set(atHead.map(({ text }) => text))
  const kinds = new Set(atHead.map(({ path, rule }) => `${path}\0${rule ?? ''}`))
  const causeOf = ({ path, rule, text }: Finding): string | undefined => {
    if (messages.has(text)) return undefined
    const missing = NOT_FOUND.test(text) ? among(quotedIn(text)) : undefined
    const mayRemain = path === null || kinds.has(`${renamed.get(path)}\0${rule ?? ''}`)
    return missing ?? (mayRemain ? undefined : users.get(path))
  }

  return measured.map((base) => {
    const causes = findingsOf(base).flatMap((finding) => causeOf(finding) ?? [])
    if (causes.length === 0) return base
    const amounts = findingsOf(base).filter((finding) => causeOf(finding) === undefined)
    const value = sumOf(amounts).weight
    const warning = `The base was measured without its own ${[...new Set(causes)].join(', ')}, which this change removes or replaces, so ${plural(causes.length, 'finding')} there did not count. "base-setup" can install the base's own packages.`
    return { ...base, amounts, value, best: value, warnings: [warning] }
  })
}

/** Whether a file can decide which packages are installed into the project. Cargo and Go fetch each side's own. */
export function pinsPackages(path: string): boolean {
  return (
    isManifest(path) || OTHER_PINS.test(path) || (LOCK_FILE.test(path) && !/Cargo\.lock$|\.sum$/.test(path))
  )
}

/** A file whose change can put other packages in place of the base's, unless the base installed its own. */
export function upgradeIn(
  changed: readonly FileSides[],
  reinstalled: readonly string[] = [],
): string | undefined {
  if (replacedBy(changed).length > 0 && lackedBy(changed, reinstalled).length === 0) return undefined
  const asked = (path: string, text = ''): string => {
    if (posix.basename(path) !== 'package.json') return text
    return JSON.stringify(Object.entries(mappingIn(text) ?? {}).filter(([key]) => PINNING_KEY.test(key)))
  }
  const pins = changed.map((file) => ({ ...file, path: file.headPath ?? file.basePath ?? '' }))
  return pins.find(
    ({ path, baseText, headText }) => pinsPackages(path) && asked(path, baseText) !== asked(path, headText),
  )?.path
}

function isManifest(path: string): boolean {
  return posix.basename(path) === 'package.json' || PYTHON_MANIFEST.test(path)
}

function lackedBy(changed: readonly FileSides[], reinstalled: readonly string[]): string[] {
  const spelled = (name: string): string => name.toLowerCase().replace(/[-.]/g, '_')
  const own = new Set(reinstalled.map(spelled))
  return replacedBy(changed).filter((name) => !own.has(spelled(name)))
}

/** The packages that the base asks for, and the head does not ask for in the same words. */
function replacedBy(changed: readonly FileSides[]): string[] {
  const replaced = changed.flatMap(({ basePath = '', baseText = '', headText = '' }) => {
    const kept = new Set(requirementsOf(basePath, headText).map((each) => each.join()))
    return requirementsOf(basePath, baseText).filter((each) => !kept.has(each.join()))
  })
  // The repository's own packages are the base's copies.
  const own = changed.map(({ basePath = '', baseText = '' }) =>
    posix.basename(basePath) === 'package.json' ? parsePackage(baseText, '')?.name : undefined,
  )
  return replaced.flatMap(([name, version]) =>
    own.includes(name) || /^(?:workspace|file|link):/.test(version) ? [] : name,
  )
}

function requirementsOf(path: string, text: string): [name: string, version: string][] {
  if (!isManifest(path)) return []
  if (path.endsWith('.json'))
    return Object.entries(parsePackage(text, '')?.needs ?? {}).map(([name, source]) => [name, String(source)])
  // One a line, or a list of strings.
  return Array.from(
    text.matchAll(
      /(?:^[ \t]*["']?|[[,][ \t]*["'])([a-z][\w.-]*)((?:\[[^\]\n]*\])?[^[#\n]*?)(?=["']?(?:,[ \t]*["']|[[\]#]|,?\s*$))/gim,
    ),
    ([, name = '', version = '']) => [name, version.replace(/[\s"']/g, '')],
  )
}

function importsOf(text: string): string[] {
  const scripts = text.matchAll(/\b(?:from|import|require)[\s(]*['"]([^'"\s]+)['"]/g)
  return [...scripts, ...text.matchAll(PYTHON_IMPORT)].map(([, name = '']) => name)
}

/** Whether an import of `name` is served by the package, or typed by it. */
function provides(dependency: string, name: string): boolean {
  const typed = dependency.replace(/^@types\/(?:(.+)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ''))
  const module = (text: string): string =>
    text
      .toLowerCase()
      .replace(/^(?:types-)?(?:python-|py)?|-stubs$/g, '')
      .replaceAll('-', '_')
  return isOf(name, typed) || module(name.split('.', 1)[0] ?? '') === module(dependency)
}
