import type { Finding } from '../model/finding.js'
import type { PartDelta, RatchetResult } from '../model/result.js'
import { formatQuantity, signed } from '../support/quantity.js'

// How sizes, uncovered lines and parts are put into words. It is raw text: each format escapes it in its own way.

/** `4,383`. `Intl` would take longer to load than a small run takes. */
export function grouped(figure: number | string): string {
  return String(figure).replace(/(?<!\.\d*)\B(?=(?:\d{3})+(?!\d))/g, ',')
}

/** What follows a finding's place: `grew from 4,383 to 4,683 lines; the limit is 1,000`. Empty when its text says all. */
export function predicateOf({ size, baseSize, scale, line, endLine }: Finding): string {
  if (endLine !== undefined) return endLine === line ? 'is not covered by tests' : 'are not covered by tests'
  if (size === undefined) return ''
  const rest = scale ? ` ${scale.noun}; the limit is ${grouped(scale.limit)}` : ''
  if (baseSize !== undefined)
    return `${size < baseSize ? 'shrank' : 'grew'} from ${grouped(baseSize)} to ${grouped(size)}${rest}`
  return scale ? `has ${grouped(size)}${rest}` : ''
}

/** A finding's text, after its key if that is not in it. A note keeps only the key. */
export function namedText({ key, text }: Finding): string {
  return key === undefined || text.includes(key) ? text : [key, text].filter(Boolean).join(': ')
}

/** A finding's predicate as a sentence that needs no place before it. */
export function amountSentence(finding: Finding): string {
  const { path, line, endLine } = finding
  const predicate = predicateOf(finding)
  if (predicate === '') return ''
  if (endLine !== undefined)
    return `${endLine === line ? `Line ${line}` : `Lines ${line} to ${endLine}`} ${predicate}.`
  return `${line === null ? (path ?? 'It') : 'It'} ${predicate}.`
}

export interface PartsTable {
  title: string
  headings: string[]
  /** A file's name, then its figures. */
  rows: string[][]
  /** So many of the first rows make up most of a failure. */
  culprits: number
  more: number
  hint: string
}

const NO_PARTS =
  'To see what grew, set "on-missing-base: measure" with a "base-setup", or add notes to "store".'

/** The files that moved most, or for want of those the largest. On a failure, the ones that got worse come first. */
export function partsTable(
  { parts, largest, unit, reasons }: RatchetResult,
  most: number,
): PartsTable | null {
  const show = (value: number | null, other: number | null): string =>
    value === null ? '–' : formatQuantity(value, unit, [other])
  if (largest?.length) {
    const rows = largest.slice(0, most).map(({ name, value }) => [name, show(value, null)])
    return { title: 'Largest files', headings: ['File', 'Size'], rows, culprits: 0, more: 0, hint: NO_PARTS }
  }
  if (!parts?.length) return null
  const ranked =
    reasons.length > 0 ? parts.toSorted((a, b) => Number(b.rise > 0) - Number(a.rise > 0)) : parts
  const rows = ranked
    .slice(0, most)
    .map(({ name, value, base, rise }) => [
      name,
      base === null ? 'new' : show(base, value),
      value === null ? 'gone' : show(value, base),
      signed(rise, unit === '%' ? '' : unit),
    ])
  const headings = ['File', 'Base', 'Head', unit === '%' ? 'Uncovered' : 'Change']
  const culprits = reasons.length > 0 ? culpritsAmong(ranked) : 0
  return { title: 'Moved most', headings, rows, culprits, more: parts.length - rows.length, hint: '' }
}

/** Those that rose by at least a third as much as the first. */
function culpritsAmong(ranked: readonly PartDelta[]): number {
  return ranked.filter(({ rise }) => rise > 0 && 3 * rise >= (ranked[0]?.rise ?? 0)).length
}

/** The first rows of that table, for formats with room for one line. */
export function partsSentence(facts: RatchetResult): string {
  const table = partsTable(facts, 3)
  if (!table) return ''
  const cells = table.rows.map(([name = '', first = '', second]) =>
    second === undefined
      ? `${name} (${first})`
      : first === 'new'
        ? `${name} (new, ${second})`
        : second === 'gone'
          ? `${name} (gone, was ${first})`
          : `${name} (${first} to ${second})`,
  )
  return `${table.title}: ${cells.join(', ')}. ${table.hint}`.trim()
}
