import * as v from 'valibot'
import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isScalar,
  LineCounter,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml'
import { PRESET_KEYS, type PresetKeys } from '../model/preset-keys.js'
import type { Place } from '../model/ratchet.js'
import {
  configSchema,
  type RatchetKeys,
  ratchetSchema,
  SETTING_KEYS,
  type SettingKeys,
} from '../model/schema.js'
import { LIMITS, megabytes } from '../support/limits.js'
import { isMapping, type Mapping } from '../support/mapping.js'
import { messageOf } from '../support/problem.js'
import { decode } from '../support/source/decode.js'
import { suggestion } from '../support/suggestion.js'
import { Flaws, keyText } from './flaws.js'

/** Keys that passed the schema, with the place of each. */
interface Located<Keys> {
  keys: Keys
  at: Place
  /** For every key that was written, the refused ones too. */
  places: Partial<Record<string, Place>>
}

export interface ParsedRatchet extends Located<RatchetKeys & PresetKeys> {
  name: string
  off: boolean
  /** Some key was refused, so what is missing from `keys` may be there in the file. */
  flawed: boolean
}

export interface ParsedFile extends Located<SettingKeys> {
  ratchets: ParsedRatchet[]
}

/** Where `404` or `true` means those characters. */
const TEXT_KEYS = new Set([
  'text',
  'pattern',
  'require',
  'unless',
  'if-contains',
  'unless-contains',
  'fix',
  'size-from',
  'run',
])

/** In the first column, where no configuration has such a line. `conflict-marker-size` can make them longer. */
const CONFLICT_MARKER = /^(?:(?:<{7,}|\|{7,}|>{7,})(?: .*)?|={7,} *)$/

export function yamlDocument(bytes: Buffer, lineCounter?: LineCounter): Document.Parsed {
  // The parser takes a lone carriage return for text, so one comment would swallow such a file.
  const text = decode(bytes).replaceAll('\r', '\n')
  return parseDocument(text, { lineCounter, merge: true, prettyErrors: false, stringKeys: true })
}

/** Checks one file against the schema. */
export function parseConfig(file: string, bytes: Buffer, flaws = new Flaws(), isPreset = false): ParsedFile {
  const nothing: ParsedFile = { keys: {}, at: { file, line: 1 }, places: {}, ratchets: [] }
  const refuse = (place: Place, text: string): ParsedFile => (flaws.add(place, text), nothing)
  if (bytes.length > LIMITS.configBytes)
    return refuse(
      { file },
      `larger than the limit of ${megabytes(LIMITS.configBytes)}; split it with "extends"`,
    )
  const marker = decode(bytes)
    .split(/[\r\n]/)
    .findIndex((line) => CONFLICT_MARKER.test(line))
  if (marker !== -1)
    return refuse({ file, line: marker + 1 }, 'holds a merge conflict; resolve it and remove the markers')
  const lineCounter = new LineCounter()
  const document = yamlDocument(bytes, lineCounter)
  const atOffset = (offset: number): Place => ({ file, line: lineCounter.linePos(offset).line })
  const before = flaws.found.length
  for (const error of [...document.errors, ...document.warnings])
    flaws.add(atOffset(error.pos[0]), explain(error))
  for (const { range, source } of looseAliases(document))
    flaws.add(atOffset(range?.[0] ?? 0), `YAML reads *${source} as an alias; write '*${source}'`)
  if (flaws.found.length > before) return nothing

  keepSpelling(document)
  let data: unknown
  try {
    data = document.toJS({ maxAliasCount: LIMITS.yamlAliases }) ?? {}
    // An alias inside its own anchor makes a cycle, which nothing later could walk.
    JSON.stringify(data)
  } catch (error) {
    const cause = messageOf(error).split('\n')[0] ?? ''
    return refuse(
      { file },
      `its aliases cannot be expanded (${cause}); use fewer than ${LIMITS.yamlAliases}, none in itself`,
    )
  }
  if (!isMapping(data)) return refuse(nothing.at, 'expected a mapping; start the file with "ratchets:"')

  const at = (...path: string[]): Place => atOffset(offsetOf(document, path))
  const { ratchets = null, ...settings } = data
  const parsed = checkKeys<SettingKeys>(settings, SETTING_KEYS, Object.keys(configSchema.entries), at, flaws)
  if (ratchets !== null && !isMapping(ratchets)) {
    return refuse(
      at('ratchets'),
      `"ratchets" must be a mapping from names to ratchets, such as "todo: { text: TODO }"`,
    )
  }
  const entries = Object.entries(ratchets ?? {})
  return {
    ...parsed,
    ratchets: entries.map(([name, body]) =>
      parseRatchet(name, body, (...key) => at('ratchets', name, ...key), flaws, isPreset),
    ),
  }
}

export function parseRatchet(
  name: string,
  body: unknown,
  at: (...key: string[]) => Place,
  flaws: Flaws,
  isPreset = false,
): ParsedRatchet {
  const before = flaws.found.length
  if (!/^[^\s,\p{Cc}](?:[^,\p{Cc}]*[^\s,\p{Cc}])?$/u.test(name)) {
    flaws.add(
      at(),
      `${JSON.stringify(name)} cannot be a name; leave out commas, line breaks and outer spaces`,
    )
  }
  if (body !== false && !isMapping(body)) {
    flaws.add(at(), `"${name}" must be a mapping, such as "{ text: TODO }", or false to switch it off`)
  }
  const entries = { ...ratchetSchema.entries, ...(isPreset && PRESET_KEYS) }
  const located = checkKeys<RatchetKeys>(
    isMapping(body) ? body : {},
    entries,
    Object.keys(entries),
    at,
    flaws,
  )
  return { ...located, name, off: body === false, flawed: flaws.found.length > before }
}

function checkKeys<Keys>(
  mapping: Mapping,
  schemas: Record<string, v.GenericSchema>,
  validKeys: string[],
  at: (...key: string[]) => Place,
  flaws: Flaws,
): Located<Keys> {
  const keys: Mapping = {}
  const places: Record<string, Place> = {}
  for (const [key, value] of Object.entries(mapping)) {
    const place = (places[key] = at(key))
    const schema = Object.hasOwn(schemas, key) ? schemas[key] : undefined
    if (!schema) {
      flaws.add(place, `unknown key "${key}"; ${suggestion(key, validKeys)}`)
      continue
    }
    const [issue] = v.safeParse(schema, value).issues ?? []
    if (issue) flaws.add(place, `${keyText(key, place)} ${describe(key, value, issue)}`)
    else keys[key] = value
  }
  return { keys: keys as Keys, at: at(), places }
}

function describe(key: string, value: unknown, issue: v.BaseIssue<unknown>): string {
  const shown = value === null ? 'empty' : JSON.stringify(value).slice(0, 60)
  if (issue.type === 'picklist') {
    const choices = [...(issue.expected ?? '').matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? '')
    return `cannot be ${shown}; ${suggestion(typeof value === 'string' ? value : shown, choices)}`
  }
  const quotable = typeof value === 'object' && TEXT_KEYS.has(key)
  const mend = quotable ? "; put it in single quotes if it starts with # [ or {, or holds ': '" : ''
  return `must be ${issue.message}, not ${shown}${mend}`
}

function explain(error: YAMLError): string {
  const mends: Partial<Record<YAMLError['code'], string>> = {
    BAD_DQ_ESCAPE: 'use single quotes, which keep backslashes',
    DUPLICATE_KEY: 'remove or rename one of the two',
    TAB_AS_INDENT: 'indent with spaces',
    MULTIPLE_DOCS: 'remove the "---" line',
  }
  const cause = error.message.split(/\n|; /)[0] ?? ''
  return `not valid YAML: ${cause}; ${mends[error.code] ?? 'check the indentation, and put values that hold special characters in single quotes'}`
}

/** `include: *.py` is the commonest slip: YAML reads it as an alias. */
function looseAliases(document: Document): Alias[] {
  const anchors = new Set<string>()
  const loose: Alias[] = []
  visit(document, {
    Node(_, node) {
      if (isAlias(node) && !anchors.has(node.source)) loose.push(node)
      else if (node.anchor) anchors.add(node.anchor)
    },
  })
  return loose
}

function keepSpelling(document: Document): void {
  visit(document, {
    Pair(_, { key, value }, path) {
      // Shallower pairs are settings and the ratchets' names.
      if (path.length < 6 || !isScalar(key) || !TEXT_KEYS.has(String(key.value))) return
      if (isScalar(value) && typeof value.value !== 'string' && value.source) value.value = value.source
    },
  })
}

/** The offset of the deepest key on the path that is written out in the file. */
function offsetOf(document: Document, path: string[]): number {
  let offset = 0
  let node: unknown = document.contents
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined
    if (!pair || !isScalar(pair.key)) break
    offset = pair.key.range?.[0] ?? offset
    node = isAlias(pair.value) ? pair.value.resolve(document) : pair.value
  }
  return offset
}
