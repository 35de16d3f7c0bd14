import { paragraphs } from '../../../output/paragraphs.js'
import { type Paint, painter } from '../../../output/terminal.js'
import { place } from '../../../output/wording.js'
import { plain, plainLines, plural } from '../../../support/plain.js'
import type { ListedRatchet, Listing } from '../listing.js'
import {
  blameText,
  figureRows,
  findingText,
  type ListingOptions,
  roomOf,
  rowCount,
  SEE_ALL,
  valueText,
} from './wording.js'

/** Past this many, ratchets that found nothing share one line. */
const QUIET_ROWS = 8
const WIDEST_COLUMN = 50
const LONGEST_TEXT = 100

export function renderPretty({ ratchets, errors, remarks }: Listing, options: ListingOptions): string {
  const paint = painter(options.colour)
  const room = roomOf(ratchets, options)
  const clean = ratchets.filter(({ kind, value, warnings }) => kind === 'tree' && value === 0 && !warnings[0])
  const folded = new Set(clean.length > QUIET_ROWS ? clean : [])
  const skipped = ratchets.filter((ratchet) => ratchet.skipped).map(({ name }) => name)
  const shown = ratchets.filter((ratchet) => !ratchet.skipped && !folded.has(ratchet))
  const width = widthOf(shown.map(({ name }) => name))
  const title = (ratchet: ListedRatchet): string =>
    `${paint('bold', plain(ratchet.name.padEnd(width)))}  ${plain(valueText(ratchet))}`
  const isBare = (ratchet: ListedRatchet): boolean =>
    rowCount(ratchet) + ratchet.warnings.length === 0 && ratchet.error === null
  return paragraphs([
    remarks.map((remark) => paint('dim', plain(remark))),
    ...shown
      .filter((ratchet) => !isBare(ratchet))
      // What could not be measured comes last, where a terminal leaves the eye.
      .sort((a, b) => Number(a.error !== null) - Number(b.error !== null))
      .map((ratchet) => [title(ratchet), ...details(ratchet, paint, room).map((line) => `  ${line}`)]),
    shown.filter(isBare).map(title),
    [
      folded.size > 0 ? `${plural(folded.size, 'ratchet')} found nothing.` : '',
      skipped.length > 0 ? `Skipped: ${skipped.join(', ')}. Name one, or add --all.` : '',
      shown.some((ratchet) => rowCount(ratchet) > room) ? SEE_ALL : '',
    ]
      .filter(Boolean)
      .map((line) => paint('dim', plain(line))),
    errors.map((error) => paint('red', plainLines(error))),
  ])
}

function details(ratchet: ListedRatchet, paint: Paint, room: number): string[] {
  const { error, message, suggest, warnings } = ratchet
  const lines = (text: string | null): string[] => (text ? plainLines(text.trim()).split('\n') : [])
  if (error !== null) return lines(error).map((line) => paint('red', line))
  const more = rowCount(ratchet) - room
  return [
    ...lines(message).map((line) => paint('dim', line)),
    ...lines(room === Infinity && suggest ? `Instead: ${suggest}` : null).map((line) => paint('dim', line)),
    ...(ratchet.advice?.() ?? []).map(plain),
    ...rows(ratchet, paint, room),
    ...(more > 0 ? [paint('dim', `and ${more} more`)] : []),
    ...warnings.flatMap(lines).map((line) => paint('yellow', line)),
  ]
}

function rows(ratchet: ListedRatchet, paint: Paint, room: number): string[] {
  const figures = figureRows(ratchet, room)
  if (figures) {
    const width = widthOf(figures.map(({ figure }) => figure))
    return figures.map(({ name, figure }) => `${figure.padStart(width)}  ${paint('cyan', plain(name))}`)
  }
  const cells = ratchet.findings.slice(0, room).map((finding) => {
    const said = `${findingText(finding, LONGEST_TEXT)}${finding.rule ? ` (${finding.rule})` : ''}`
    return { blame: plain(blameText(finding)), at: plain(place(finding, true)), said: plain(said) }
  })
  const [blameWidth, placeWidth] = [
    widthOf(cells.map(({ blame }) => blame)),
    widthOf(cells.map(({ at }) => at)),
  ]
  return cells.map(({ blame, at, said }) =>
    [paint('dim', blame.padEnd(blameWidth)), paint('cyan', said ? at.padEnd(placeWidth) : at), said]
      .filter(Boolean)
      .join('  '),
  )
}

function widthOf(texts: readonly string[]): number {
  return Math.min(
    WIDEST_COLUMN,
    texts.reduce((widest, { length }) => Math.max(widest, length), 0),
  )
}
