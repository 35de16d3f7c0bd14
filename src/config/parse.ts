import * as v from 'valibot'
import { isAlias, isMap, isScalar, LineCounter, parseDocument, visit } from 'yaml'
import type { Document, YAMLError } from 'yaml'
import { LIMITS, megabytes } from '../limits.js'
import { isMapping, type Mapping } from '../mapping.js'
import { messageOf } from '../problem.js'
import { decode } from '../text/decode.js'
import { suggestion } from '../text/nearest.js'
import { configSchema, ratchetSchema, SETTING_KEYS } from './schema.js'
import type { RatchetKeys, SettingKeys } from './schema.js'

/** Keys that passed the schema, with the place of each. */
interface Located<Keys> {
  keys: Keys
  at: string
  /** `file:line` for every key that was written, the refused ones too. */
  places: Partial<Record<string, string>>
}

export interface ParsedRatchet extends Located<RatchetKeys> {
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
  'run',
])

export function yamlDocument(bytes: Buffer, lineCounter?: LineCounter): Document.Parsed {
  // The parser takes a lone carriage return for text, so one comment would swallow such a file.
  const text = decode(bytes).replaceAll('\r', '\n')
  return parseDocument(text, { lineCounter, merge: true, prettyErrors: false, stringKeys: true })
}

/** Checks one file against the schema. Every mistake goes into `errors`, so that one run shows them all. */
export function parseConfig(file: string, bytes: Buffer, errors: string[]): ParsedFile {
  const nothing: ParsedFile = { keys: {}, at: `${file}:1`, places: {}, ratchets: [] }
  const refuse = (...messages: string[]): ParsedFile => {
    errors.push(...messages)
    return nothing
  }
  if (bytes.length > LIMITS.configBytes) {
    return refuse(
      `${file}: larger than the limit of ${megabytes(LIMITS.configBytes)}; split it with "extends"`,
    )
  }
  const lineCounter = new LineCounter()
  const document = yamlDocument(bytes, lineCounter)
  const atOffset = (offset: number): string => `${file}:${lineCounter.linePos(offset).line}`
  const flaws = [...document.errors, ...document.warnings].map(
    (error) => `${atOffset(error.pos[0])}: ${explain(error)}`,
  )
  flaws.push(...looseAliases(document, atOffset))
  if (flaws.length > 0) return refuse(...new Set(flaws))

  keepSpelling(document)
  let data: unknown
  try {
    data = document.toJS({ maxAliasCount: LIMITS.yamlAliases }) ?? {}
    // An alias inside its own anchor makes a cycle, which nothing later could walk.
    JSON.stringify(data)
  } catch (error) {
    const cause = messageOf(error).split('\n')[0] ?? ''
    return refuse(
      `${file}: its aliases cannot be expanded (${cause}); use fewer than ${LIMITS.yamlAliases}, none in itself`,
    )
  }
  if (!isMapping(data)) return refuse(`${file}:1: expected a mapping; start the file with "ratchets:"`)

  const at = (...path: string[]): string => atOffset(offsetOf(document, path))
  const { ratchets = null, ...settings } = data
  const parsed = checkKeys<SettingKeys>(settings, SETTING_KEYS, Object.keys(configSchema.entries), at, errors)
  if (ratchets !== null && !isMapping(ratchets)) {
    return refuse(
      `${at('ratchets')}: "ratchets" must be a mapping from names to ratchets, such as "todo: { text: TODO }"`,
    )
  }
  const entries = Object.entries(ratchets ?? {})
  return {
    ...parsed,
    ratchets: entries.map(([name, body]) =>
      parseRatchet(name, body, (...key) => at('ratchets', name, ...key), errors),
    ),
  }
}

export function parseRatchet(
  name: string,
  body: unknown,
  at: (...key: string[]) => string,
  errors: string[],
): ParsedRatchet {
  const before = errors.length
  if (!/^[^\s,\p{Cc}](?:[^,\p{Cc}]*[^\s,\p{Cc}])?$/u.test(name)) {
    errors.push(
      `${at()}: ${JSON.stringify(name)} cannot be a name; leave out commas, line breaks and outer spaces`,
    )
  }
  if (body !== false && !isMapping(body)) {
    errors.push(`${at()}: "${name}" must be a mapping, such as "{ text: TODO }", or false to switch it off`)
  }
  const { entries } = ratchetSchema
  const located = checkKeys<RatchetKeys>(
    isMapping(body) ? body : {},
    entries,
    Object.keys(entries),
    at,
    errors,
  )
  return { ...located, name, off: body === false, flawed: errors.length > before }
}

function checkKeys<Keys>(
  mapping: Mapping,
  schemas: Record<string, v.GenericSchema>,
  validKeys: string[],
  at: (...key: string[]) => string,
  errors: string[],
): Located<Keys> {
  const keys: Mapping = {}
  const places: Record<string, string> = {}
  for (const [key, value] of Object.entries(mapping)) {
    const place = (places[key] = at(key))
    const schema = Object.hasOwn(schemas, key) ? schemas[key] : undefined
    if (!schema) {
      errors.push(`${place}: unknown key "${key}"; ${suggestion(key, validKeys)}`)
      continue
    }
    const [issue] = v.safeParse(schema, value).issues ?? []
    if (issue) errors.push(`${place}: ${describe(key, value, issue)}`)
    else keys[key] = value
  }
  return { keys: keys as Keys, at: at(), places }
}

function describe(key: string, value: unknown, issue: v.BaseIssue<unknown>): string {
  const shown = value === null ? 'empty' : JSON.stringify(value).slice(0, 60)
  if (issue.type === 'picklist') {
    const choices = [...(issue.expected ?? '').matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? '')
    return `"${key}" cannot be ${shown}; ${suggestion(typeof value === 'string' ? value : shown, choices)}`
  }
  const quotable = typeof value === 'object' && TEXT_KEYS.has(key)
  const mend = quotable ? "; put it in single quotes if it starts with # [ or {, or holds ': '" : ''
  return `"${key}" must be ${issue.message}, not ${shown}${mend}`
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
function looseAliases(document: Document, at: (offset: number) => string): string[] {
  const anchors = new Set<string>()
  const flaws: string[] = []
  visit(document, {
    Node(_, node) {
      if (!isAlias(node)) {
        if (node.anchor) anchors.add(node.anchor)
      } else if (!anchors.has(node.source)) {
        flaws.push(
          `${at(node.range?.[0] ?? 0)}: YAML reads *${node.source} as an alias; write '*${node.source}'`,
        )
      }
    },
  })
  return flaws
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
