import type { Fields } from '../../../model/schema.js'
import { keysOf } from '../../../support/collections.js'
import { type JsonNode, JsonPath } from '../../../support/json-path.js'
import { isMapping } from '../../../support/mapping.js'
import { messageOf, Problem } from '../../../support/problem.js'
import { inBaseUnit, parseQuantity, type Quantity } from '../../../support/quantity.js'
import { finishesInTime, TOO_SLOW } from '../../time-limit.js'
import { findingsReader, position, type Remarks, statedLevel } from './findings.js'
import type { Reader, ReadOptions, Report } from './format.js'
import { eachJsonObject, isJsonStream, isList, parseJson } from './json-document.js'
import { child, follow } from './json.js'
import { quote, refusal, wrongFormat } from './refusal.js'
import { Rows } from './rows.js'

// Turns any JSON into findings or named numbers: `path` selects the items, and `fields` says where their parts are.

type Field = keyof Fields
type Item = Partial<Record<Field, unknown>>

const NAMES_SHOWN = 12

export const read: Reader = (reports, options) => {
  if (options.gives !== 'rows') return readFindings(reports, options)
  const rows = new Rows()
  for (const report of reports) {
    for (const item of itemsIn(report, options))
      rows.add({ name: textOf(item.key) ?? '', ...quantityOf(item, report, options) }, report)
    if (rows.all.length === 0)
      throw refusal(report, `"path" selects no item`, 'check that the tool measured some')
  }
  return { kind: 'rows', rows: rows.all }
}

const readFindings: Reader = findingsReader((report, add, options, { warn }) => {
  const hasSize = options.fields?.value !== undefined
  for (const item of itemsIn(report, options, warn)) {
    const key = textOf(item.key)
    const size = hasSize ? inBaseUnit(quantityOf(item, report, options)) : undefined
    if (size !== undefined && size < 0)
      throw refusal(report, `the "value" ${size} is no size`, 'point it at a number that is 0 or more')
    add({
      path: textOf(item.path) ?? (report.isTracked ? report.name : null),
      line: position(item.line),
      column: position(item.column),
      rule: textOf(item.rule)?.trim() ?? null,
      ...statedLevel(textOf(item.level)),
      message: textOf(item.message) ?? key ?? '',
      key,
      size,
    })
  }
})

/** The fields of each item. */
function* itemsIn(
  report: Report,
  { path = '$', fields = {} }: ReadOptions,
  warn?: Remarks['warn'],
): Generator<Item> {
  const query = new JsonPath(path)
  const document = documentIn(report, query)
  const nodes = nodesOf(query, document, report)
  const [first] = nodes
  const lacking = first ? undefined : query.deadEnd(document)
  if (lacking)
    warn?.(
      `it has no item, since ${quote(lacking.name)} is nowhere that "path" looks for it: there is ${describe(lacking.place)}. If that is no clean report, mend "path".`,
    )
  const readers = keysOf(fields).map((field) => {
    const parts = [fields[field]].flat().map((written) => {
      const text = String(written ?? '~')
      const read = readerOf(text, document)
      if (!first || nodes.some((node) => fits(field, read(node)))) return read
      const place = readerOf(/^\^*/.exec(text)?.[0] ?? '', document)(first)
      const found =
        read(first) === undefined
          ? `the first has ${describe(place)} in that place`
          : `it is ${describe(read(first))}`
      throw refusal(
        report,
        `no item has ${quote(text)} for its "${field}" (${found})`,
        'mend "fields" or "path"',
      )
    })
    return { field, parts }
  })
  for (const node of nodes) {
    const item: Item = {}
    for (const { field, parts } of readers)
      item[field] =
        parts.length === 1 ? parts[0]?.(node) : parts.map((read) => textOf(read(node)) ?? '').join(' ')
    yield item
  }
}

function nodesOf(query: JsonPath, document: unknown, report: Report): JsonNode[] {
  let nodes: JsonNode[] = []
  try {
    if (!query.hasExpression) return [...query.nodesIn(document)]
    if (finishesInTime(() => (nodes = [...query.nodesIn(document)]))) return nodes
  } catch (error) {
    throw refusal(
      report,
      `"path" cannot be followed (${messageOf(error)})`,
      'name its steps, in place of ".."',
    )
  }
  throw new Problem(`${report.name}: the regular expression in "path" ${TOO_SLOW}`)
}

function documentIn(report: Report, query: JsonPath): unknown {
  const takesLines = /^\$\[\s*[*?]/.test(query.text)
  if (takesLines && (isJsonStream(report) || !/^\s*[[{]/m.test(report.text))) {
    const lines: unknown[] = []
    const other = eachJsonObject(report, (object) => lines.push(object))
    if (other !== undefined)
      throw wrongFormat(report, 'JSON with one document a line', `a line is ${quote(other)}`)
    return lines
  }
  const document = parseJson(report, 'JSON')
  if (takesLines && !isList(document))
    throw refusal(
      report,
      `it is ${describe(document)}, and no list`,
      'for the members of an object, start "path" with $.*',
    )
  let place = document
  for (const step of query.start) {
    const next = child(place, String(step))
    if (next === undefined) {
      const cause = `this is another document than "path" expects: in place of ${quote(String(step))} there is ${describe(place)}`
      throw refusal(report, cause, 'check that the tool ran, or mend "path"')
    }
    place = next
  }
  // Go writes an empty list as null.
  if (typeof place !== 'object' && !query.isSingular)
    throw refusal(report, `where "path" expects its items there is ${describe(place)}`, 'mend "path"')
  return document
}

/** Each leading `^` climbs one level from the item, and `~` is the name under which that place stands. */
function readerOf(field: string, document: unknown): (node: JsonNode) => unknown {
  const [, climbs = '', rest = ''] = /^(\^*)\.?([^]*)$/.exec(field) ?? []
  const steps = rest === '' ? [] : rest.split('.')
  const isPlain = !/[.[]/.test(rest)
  return ({ value, location }) => {
    const depth = location.length - climbs.length
    if (depth < 0) return undefined
    if (rest === '~') return location[depth - 1]
    const start = climbs === '' ? value : location.slice(0, depth).map(String).reduce(child, document)
    const found = steps.reduce(child, start)
    // A dot may also be part of a name.
    return found !== undefined || isPlain ? found : follow(start, rest).find((end) => end.rest === '')?.value
  }
}

/** Null says that a finding has no such part, but findings that all lack their key cannot be told apart. */
function fits(field: Field, value: unknown): boolean {
  if (value === undefined || value === null) return value === null && field !== 'key'
  return (field !== 'line' && field !== 'column') || /^-?\d+$/.test(textOf(value) ?? '')
}

function quantityOf({ value, key }: Item, report: Report, { decimal }: ReadOptions): Quantity {
  const quantity = typeof value === 'string' ? parseQuantity(value, decimal) : undefined
  if (quantity) return quantity
  if (typeof value === 'number' && Number.isFinite(value)) return { value: value + 0, unit: '' }
  const whose = key === undefined ? 'an item' : quote(textOf(key) ?? '')
  throw refusal(
    report,
    `the "value" of ${whose} is ${describe(value)}, not a number`,
    'mend "fields", or leave such items out with a filter in "path"',
  )
}

function textOf(value: unknown): string | undefined {
  if (value === undefined || value === null || value === '') return undefined
  return typeof value === 'string' ? value : JSON.stringify(value)
}

function describe(value: unknown): string {
  if (value === undefined) return 'missing'
  if (isList(value)) return `a list of ${value.length}`
  if (!isMapping(value)) return typeof value === 'string' ? quote(value) : JSON.stringify(value)
  const names = Object.keys(value)
  return names.length > 0
    ? `an object with ${quote(names.slice(0, NAMES_SHOWN).join(', '))}`
    : 'an empty object'
}
