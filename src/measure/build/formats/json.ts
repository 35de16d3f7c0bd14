import { isMapping } from '../../../support/mapping.js'
import { convert, parseQuantity, type Quantity } from '../../../support/quantity.js'
import { suggestion } from '../../../support/suggestion.js'
import type { Reader, ReadOptions, Report } from './format.js'
import { isList, parseJson } from './json-document.js'
import { namesOf, quote, refusal } from './refusal.js'

const BRACKETS = /^\[(?:(-?\d+)|"([^"]*)"|'([^']*)')\]/

/** Only a key's name tells a count, which adds up, from a percentage or a score that happens to be whole. */
const COUNT = /(?:count|size|bytes|length|errors|warnings|failures|issues|problems|violations)\W{0,2}$/i
const NO_COUNT = /pct|percent|ratio|rate\b|average|avg|mean|median|score|\b(?:max|min)/i

/** Where a path led: `rest` is empty when all of it was followed. */
interface End {
  value: unknown
  rest: string
}

export const read: Reader = (reports, options) => {
  const path = options.path ?? ''
  const quantities = reports.map((report) => quantityAt(report, path, options))
  const unit = quantities[0]?.unit ?? ''
  let value = 0
  for (const quantity of quantities) {
    const converted = convert(quantity, unit)
    if (converted === null || (quantities.length > 1 && !addsUp(quantity, path))) {
      const cause = `the values at ${quote(path)} are not plainly counts, sizes or durations, so their sum could mislead`
      throw refusal(namesOf(reports), cause, 'name one file, or give each its own ratchet')
    }
    value += converted
  }
  return { kind: 'number', quantity: { value, unit } }
}

function addsUp(quantity: Quantity, path: string): boolean {
  if (NO_COUNT.test(path)) return false
  if (quantity.unit === '') return Number.isInteger(quantity.value) && COUNT.test(path)
  return convert(quantity, 'B') !== null || convert(quantity, 's') !== null
}

function quantityAt(report: Report, path: string, { decimal }: ReadOptions): Quantity {
  const document = parseJson(report, 'JSON')
  const spellings = new Set([path, path.replace(/^\$?\.|^\$(?=\[|$)/, '')])
  const ends = [...spellings].flatMap((spelling) => follow(document, spelling))
  const [end, other] = ends.filter(({ rest }) => rest === '')
  if (other)
    throw refusal(
      report,
      `${quote(path)} leads to two values`,
      'put each key in brackets, as in ["a.b"]["c"]',
    )
  if (!end) {
    const { value, rest } = ends.reduce((a, b) => (b.rest.length < a.rest.length ? b : a))
    throw refusal(report, `there is nothing at ${quote(path)}`, hint(value, rest))
  }
  const { value } = end
  if (typeof value === 'number' && Number.isFinite(value)) return { value: value + 0, unit: '' }
  const quantity = typeof value === 'string' ? parseQuantity(value, decimal) : null
  if (quantity) return quantity
  const found = isList(value) ? 'a list' : isMapping(value) ? 'an object' : quote(String(value))
  const mend = isList(value) ? 'add an index, or ".length" to count it' : 'point "path" at a number'
  throw refusal(report, `${quote(path)} is ${found}, not a number`, mend)
}

/** Any dot may be part of a key, so every way to split the path is followed. */
export function follow(value: unknown, rest: string): End[] {
  if (rest === '') return [{ value, rest }]
  const bracket = BRACKETS.exec(rest)
  const splits: [key: string, length: number][] = bracket
    ? [[bracket[1] ?? bracket[2] ?? bracket[3] ?? '', bracket[0].length]]
    : Array.from(rest.matchAll(/[.[]|$/g), ({ index }) => [rest.slice(0, index), index])
  const ends = splits.flatMap(([key, length]) => {
    const next = child(value, key)
    return next === undefined || length === 0 ? [] : follow(next, rest.slice(length).replace(/^\./, ''))
  })
  return ends.length > 0 ? ends : [{ value, rest }]
}

export function child(value: unknown, key: string): unknown {
  if (isMapping(value)) return Object.hasOwn(value, key) ? value[key] : undefined
  if (!isList(value)) return undefined
  if (key === 'length') return value.length
  return /^-?\d+$/.test(key) ? value.at(Number(key)) : undefined
}

function hint(value: unknown, rest: string): string {
  if (isList(value))
    return `before ${quote(rest)} comes a list of ${value.length}, so use an index or "length"`
  if (!isMapping(value)) return `take ${quote(rest)} off the end`
  const [key = ''] = rest.split('.')
  return `for ${quote(key)}, ${suggestion(key, Object.keys(value).slice(0, 1000))}`
}
