import { posix } from 'node:path'
import * as v from 'valibot'
import type { RatchetKeys } from '../../model/schema.js'
import { listOf } from '../../support/collections.js'
import { escapeLiteral } from '../../support/expression.js'
import { globTest } from '../../support/globs.js'
import { Problem } from '../../support/problem.js'
import { builtInKeys } from './baseline-built-ins.js'
import {
  beside,
  type Conversion,
  type Converted,
  globBeside,
  literalGlob,
  shaped,
  type Source,
  strayKeys,
} from './conversion.js'
import { withinLines } from './line-by-line.js'

const text = v.optional(v.string())
const texts = v.optional(v.array(v.string()), [])
const flag = v.optional(v.boolean(), false)
const ruleSchema = v.object({
  id: v.string(),
  type: v.string(),
  severity: text,
  message: text,
  suggest: text,
  glob: text,
  exclude_glob: texts,
  file_contains: text,
  file_not_contains: text,
  pattern: text,
  condition_pattern: text,
  regex: flag,
  skip_strings: flag,
  packages: texts,
  manifest: text,
  required_files: texts,
  forbidden_files: texts,
  max_count: v.optional(v.number()),
})
type Rule = v.InferOutput<typeof ruleSchema>

export interface Context {
  source: Source
  conversion: Conversion
  /** The file's own `exclude`. */
  exclude: readonly string[]
  /** The files that hold allow comments, by path. */
  allowances: ReadonlyMap<string, string>
}

const WINDOW_LINES = 10
/** It never scans a file or folder whose name starts with a dot. */
const HIDDEN = '.*'

/** What each type counts. A ban is a ceiling of 0. */
const TYPES: Readonly<Record<string, (rule: Rule) => RatchetKeys>> = {
  ratchet: (rule) => ({ ...matches(rule), max: rule.max_count }),
  'banned-pattern': (rule) => ({ ...matches(rule), max: 0 }),
  'banned-import': ({ packages }) => ({
    imports: packages,
    include: '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}',
    max: 0,
  }),
  'banned-dependency': ({ id, packages, manifest = 'package.json' }) => {
    if (posix.basename(manifest) === 'package.json')
      return { dependencies: packages, include: manifest.includes('/') ? manifest : undefined, max: 0 }
    throw new Problem(`${id}: "dependencies" reads package.json only; write a "pattern" for ${manifest}`)
  },
  'required-pattern': (rule) => ({
    require: expression(rule, needed(rule, 'pattern')),
    'if-contains': rule.condition_pattern && expression(rule, rule.condition_pattern),
    max: 0,
  }),
  'window-pattern': (rule) => ({
    ...matches(rule),
    count: 'lines',
    unless: withinLines(expression(rule, needed(rule, 'condition_pattern')), rule.id),
    within: rule.max_count ?? WINDOW_LINES,
    max: 0,
  }),
}

export function baselineRatchets(table: object, at: string, context: Context): Converted[] {
  const rule = shaped(ruleSchema, table, at)
  const { id, type, message, suggest } = rule
  const { source, conversion } = context
  conversion.left.push(...strayKeys(table, Object.keys(ruleSchema.entries), id))
  const policy: RatchetKeys = {
    severity: /^error$/i.test(rule.severity ?? '') ? undefined : 'warning',
    ...(message && { message }),
    ...(suggest && { suggest }),
  }
  if (type === 'file-presence') return presence(rule, source, policy)

  const own = Object.hasOwn(TYPES, type) ? TYPES[type] : undefined
  const { max, ...keys } = own ? own(rule) : builtInKeys(rule, conversion)
  const globs = (written: readonly string[]): string[] =>
    written.map((glob) => globBeside(source, unanchored(glob)))
  const included =
    rule.glob === undefined ? [keys.include ?? (source.path.includes('/') ? '**' : [])].flat() : [rule.glob]
  const counted: RatchetKeys = {
    ...keys,
    include: globs(included),
    exclude: globs([...new Set([...context.exclude, ...rule.exclude_glob, HIDDEN])]),
    'if-contains': both(keys['if-contains'], rule.file_contains && literal(rule.file_contains)),
    'unless-contains': rule.file_not_contains ? literal(rule.file_not_contains) : keys['unless-contains'],
  }
  // The file quotes what it forbids, and is about to be deleted.
  const scansIt =
    (keys.text ?? keys.pattern) && (rule.glob === undefined || globTest(globs(included))(source.path))
  if (scansIt) counted.exclude = [...listOf(counted.exclude), `/${literalGlob(source.path)}`]
  return [{ name: id, keys: { ...counted, unless: unlessAllowed(id, counted, context), max, ...policy } }]
}

function needed(rule: Rule, key: 'pattern' | 'condition_pattern'): string {
  const value = rule[key]
  if (!value) throw new Problem(`${rule.id}: "${key}" is missing; mend it and import again`)
  return value
}

function literal(written: string): string {
  return escapeLiteral(written).replaceAll('\\/', '/')
}

function expression({ regex }: Rule, written: string): string {
  return regex ? written : literal(written)
}

function matches(rule: Rule): RatchetKeys {
  const pattern = needed(rule, 'pattern')
  const finder = rule.regex ? { pattern: withinLines(pattern, rule.id) } : { text: pattern }
  return { ...finder, skip: rule.skip_strings ? 'strings' : undefined }
}

/** An expression for a file that holds both. */
function both(first: string | undefined, second: string | undefined): string | undefined {
  if (!first || !second) return first ?? second
  const [flags = ''] = /^\(\?[a-z]+\)/.exec(first) ?? []
  return String.raw`${flags}\A(?=[\s\S]*?(?:${first.slice(flags.length)}))(?=[\s\S]*?${second})`
}

/** There a glob matches at any depth, and a `*` crosses folders. */
function unanchored(glob: string): string {
  const bare = glob.replace(/^\.\//, '')
  if (!bare.includes('/')) return bare
  const deep = bare.replace(/(?<!\*\*)\/\*(?!\*)/g, '/**/*')
  return /^(?:\*\*)?\//.test(deep) ? deep : `**/${deep}`
}

/** Its allow comments go on working through `unless`, where the ratchet has that key free. */
function unlessAllowed(
  id: string,
  keys: RatchetKeys,
  { allowances, conversion }: Context,
): string | undefined {
  const names = `(?:${literal(id)}|all)`
  const [here, next] = [`baseline:allow-${names}`, `baseline:allow-next-line ${names}`]
  const selects = globTest([...listOf(keys.include), ...listOf(keys.exclude).map((glob) => `!${glob}`)])
  const used = (marker: string): boolean =>
    [...allowances].some(([path, code]) => selects(path) && new RegExp(marker).test(code))
  const markers = [...(used(here) ? [here] : []), ...(used(next) ? [String.raw`(?<=${next}.*\n).`] : [])]
  if (markers.length === 0 || keys.require !== undefined) return keys.unless
  if (keys.unless === undefined) return markers.join('|')
  conversion.left.push(
    `${id}: the baseline:allow comments; write "ratchet-allow: ${id} -- reason" in their place`,
  )
  return keys.unless
}

function presence(rule: Rule, source: Source, policy: RatchetKeys): Converted[] {
  const { id, required_files: required, forbidden_files: forbidden } = rule
  if (required.length + forbidden.length === 0)
    throw new Problem(`${id}: it names no file; mend it and import again`)
  const glob = (path: string): string => `/${literalGlob(beside(source, path))}`
  // A count says that some file is there, not which, so each required one needs its own.
  const alone = required.length === 1 && forbidden.length === 0
  const musts = required.map((path): Converted => {
    const name = alone ? id : `${id}/${path.replaceAll(',', '-')}`
    return { name, keys: { files: glob(path), goal: 'none', min: 1, ...policy } }
  })
  return forbidden.length === 0
    ? musts
    : [...musts, { name: id, keys: { files: forbidden.map(glob), max: 0, ...policy } }]
}
