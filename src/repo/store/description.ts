import type { Ratio } from '../../model/amount.js'
import type { Packages } from '../../model/packages.js'
import { digest } from '../../support/digest.js'
import { clip } from '../../support/plain.js'
import { parseQuantity, type Quantity } from '../../support/quantity.js'

// The format is documented in docs/stored-formats.md. Descriptions written by any release must stay readable.

/** `trunk` and `own` values were measured on the commit itself, a `merge` value on a test merge. */
export type Origin = 'trunk' | 'own' | 'merge'

export interface Tag extends Quantity {
  best: number
  fingerprint: string
  origin: Origin
  ratio?: Ratio
  packages?: Pick<Packages, 'count'>
}

const DESCRIPTION_LENGTH = 140
const CONTEXT_LENGTH = 255
const ORIGINS: readonly Origin[] = ['trunk', 'own', 'merge']
/** These stand before the tag, where a release that does not know them takes them for words. */
const PACKAGES = /\[r1p (\d+)\] (?:\[r1\+ [^[]*)?\[r1 [^[]*$/
const RATIO = /\[r1\+ (\d+)\/(\d+)\] \[r1 [^[]*$/
const TAG = /\[r1 ([^\s|]+)\|([^\s|]*)\|([^\s|]*)\|(\w+)\|([tom])\]$/

/** GitHub refuses characters beyond U+FFFF. */
function acceptable(text: string): string {
  return text.replace(/[\ud800-\udfff]+/g, '?').replace(/\p{Cc}/gu, ' ')
}

/** The words give way to the data, never the other way round. */
export function ending(words: string, data: string): string {
  // Words that end like a tag, as a branch's name or an error could, must not be read as one.
  const safe = acceptable(words).replace(/\[(?=r1[+pt]? )/g, '(')
  return clip(safe, DESCRIPTION_LENGTH - data.length) + data
}

export function describe(words: string, tag?: Tag): string {
  if (!tag) return ending(words, '')
  const { value, best, unit, fingerprint, origin, ratio, packages } = tag
  const count = packages ? ` [r1p ${packages.count}]` : ''
  const sums = ratio ? ` [r1+ ${ratio.weight}/${ratio.whole}]` : ''
  const written = `${count}${sums} [r1 ${[value, best === value ? '' : best, unit, fingerprint, origin.charAt(0)].join('|')}]`
  return ending(words, written)
}

export function readTag(description: string): Tag | null {
  const [, written, best = '', unit = '', fingerprint = '', letter = ''] = TAG.exec(description) ?? []
  const value = Number(written)
  const origin = ORIGINS.find((name) => name.startsWith(letter))
  if (!origin || !Number.isFinite(value) || !Number.isFinite(Number(best))) return null
  const [, weight, whole] = RATIO.exec(description) ?? []
  const sums = whole === undefined ? {} : { ratio: { weight: Number(weight), whole: Number(whole) } }
  const count = PACKAGES.exec(description)?.[1]
  const packages = count === undefined ? {} : { packages: { count: Number(count) } }
  return { value, best: best === '' ? value : Number(best), unit, fingerprint, origin, ...sums, ...packages }
}

/** The tag has no field for this, so the words that stand before it are part of the format. */
export function tellsOfExcuse(description: string): boolean {
  return description.includes('; excused')
}

/** A name as it appears in a context. One that GitHub would refuse is cut, and told apart by a hash. */
export function statusName(prefix: string, name: string): string {
  const room = CONTEXT_LENGTH - prefix.length - 1
  if (name.length <= room && acceptable(name) === name) return name
  return `${acceptable(name).slice(0, room - 11)}~${digest(name.toLowerCase())}`
}

/** The value that a commitstat description starts with, unless it starts with something else. */
export function readCommitstat(description: string): Quantity | null {
  // An old form has the ref and the value the other way round, and a ref may look like a number.
  const [, other = ''] = / - nothing to compare on (\S+)/.exec(description) ?? []
  if (parseQuantity(other, '.') && !/^(?=\d*[a-f])[\da-f]{7,}$/.test(other)) return null
  const [start = ''] = description.split(/ - | is /, 1)
  return parseQuantity(start, '.')
}
