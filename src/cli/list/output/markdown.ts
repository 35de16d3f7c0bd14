import { predicateOf } from '../../../output/amounts.js'
import { block, code, prose, proseWithCode } from '../../../output/markdown-text.js'
import { place } from '../../../output/wording.js'
import { clip } from '../../../support/plain.js'
import type { ListedFinding, ListedRatchet, Listing } from '../listing.js'
import {
  blameText,
  figureRows,
  type ListingOptions,
  roomOf,
  rowCount,
  SEE_ALL,
  valueText,
} from './wording.js'

export function renderMarkdown({ ratchets, errors, remarks }: Listing, options: ListingOptions): string {
  const room = roomOf(ratchets, options)
  const values = ratchets.map((ratchet) => `| ${code(ratchet.name)} | ${prose(valueText(ratchet))} |`)
  const sections = [
    ...errors.map(block),
    values.length > 0 ? ['| Ratchet | Value |', '| :-- | --: |', ...values].join('\n') : '',
    ...ratchets.flatMap((ratchet) => section(ratchet, room)),
    ratchets.some((ratchet) => rowCount(ratchet) > room) ? SEE_ALL : '',
    ...remarks.map(prose),
  ]
  return `${sections.filter(Boolean).join('\n\n')}\n`
}

function section(ratchet: ListedRatchet, room: number): string[] {
  const { name, error, message, suggest, findings, warnings } = ratchet
  const heading = `### ${code(name)}`
  if (error !== null) return [heading, block(error)]
  if (rowCount(ratchet) + warnings.length === 0) return []
  const items =
    figureRows(ratchet, room)?.map((row) => `${code(row.name)}: ${row.figure}`) ??
    findings.slice(0, room).map(item)
  if (rowCount(ratchet) > room) items.push(`and ${rowCount(ratchet) - room} more`)
  return [
    heading,
    message ? `**Why:** ${proseWithCode(message)}` : '',
    suggest ? `**Instead:** ${proseWithCode(suggest)}` : '',
    ...(ratchet.advice?.() ?? []).map((line) => prose(line.trim())),
    items.map((text) => `- ${text}`).join('\n'),
    ...warnings.map(prose),
  ]
}

function item(finding: ListedFinding): string {
  const { text, path, rule, blame } = finding
  return [
    code(place(finding)),
    predicateOf(finding),
    text && text !== path && code(clip(text, 200)),
    rule && code(rule),
    blame !== undefined && `(${prose(blameText(finding))})`,
  ]
    .filter(Boolean)
    .join(' ')
}
