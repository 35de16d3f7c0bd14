import { NO_CHANGED_LINE } from '../../../measure/survey.js'
import { burdenOf, sumOf, valueOf } from '../../../model/amount.js'
import { namedText, predicateOf } from '../../../output/amounts.js'
import { clip, shortSha } from '../../../support/plain.js'
import { formatQuantity } from '../../../support/quantity.js'
import type { ListedFinding, ListedRatchet } from '../listing.js'

export interface ListingOptions {
  colour: boolean
  /** Nobody named a ratchet, so formats for people show the first findings of each. */
  overview: boolean
}

/** The findings or groups that an overview shares out. */
const OVERVIEW_ROWS = 60
const FEWEST_ROWS = 2
const MOST_ROWS = 10

export const SEE_ALL = '"ratchet list NAME" shows all of one ratchet.'

export function rowCount({ groups, parts, findings }: ListedRatchet): number {
  return (groups ?? parts ?? findings).length
}

/** The groups that were asked for, else the parts, each with its figure. Undefined when the rows are findings. */
export function figureRows(
  { groups, parts, unit }: ListedRatchet,
  room: number,
): { name: string; figure: string }[] | undefined {
  const rows =
    groups?.slice(0, room) ??
    parts
      ?.slice(0, room)
      .map((part) => ({ name: part.path ?? '', count: burdenOf(part), value: valueOf(sumOf([part])) }))
  return rows?.map(({ name, count, value }) => ({
    name,
    figure:
      value === undefined
        ? String(count)
        : formatQuantity(value, unit) + (unit === '%' ? ` (${count} uncovered)` : ''),
  }))
}

/** A finding's text, after its size if it has one. */
export function findingText(finding: ListedFinding, most: number): string {
  const { text, path } = finding
  return [predicateOf(finding), text === path ? '' : clip(namedText(finding), most)]
    .filter(Boolean)
    .join(': ')
}

/** How many findings or groups each ratchet may show. */
export function roomOf(ratchets: readonly ListedRatchet[], { overview }: ListingOptions): number {
  const counts = ratchets.map(rowCount).filter(Boolean)
  if (!overview || counts.reduce((sum, count) => sum + count, 0) <= OVERVIEW_ROWS) return Infinity
  return Math.min(MOST_ROWS, Math.max(FEWEST_ROWS, Math.floor(OVERVIEW_ROWS / counts.length)))
}

export function valueText({ value, unit, skipped, error }: ListedRatchet): string {
  if (value !== null) return formatQuantity(value, unit)
  return skipped ? 'skipped' : error === null ? NO_CHANGED_LINE : 'could not be measured'
}

/** `2024-03-01 1a2b3c4 Author`, or empty when nobody asked. */
export function blameText({ blame }: ListedFinding): string {
  if (blame === undefined) return ''
  if (blame === null) return 'no history'
  const { commit, author, date } = blame
  return commit === null ? 'not committed' : [date?.slice(0, 10), shortSha(commit), author].join(' ')
}
