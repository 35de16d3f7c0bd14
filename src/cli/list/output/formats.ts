import { sumOf, valueOf } from '../../../model/amount.js'
import { compactLines } from '../../../output/compact.js'
import { type Diagnostic, findingMessage } from '../../../output/diagnostics.js'
import { findingJson } from '../../../output/json.js'
import { plainJson } from '../../../support/plain.js'
import { isComplete, type ListedRatchet, type Listing } from '../listing.js'
import { renderMarkdown } from './markdown.js'
import { renderPretty } from './pretty.js'
import { blameText, figureRows, type ListingOptions, valueText } from './wording.js'

/** The formats of `list --format`. The first is the default. */
export const LISTING_FORMATS = {
  pretty: renderPretty,
  json: renderJson,
  compact: renderCompact,
  markdown: renderMarkdown,
} satisfies Record<string, (listing: Listing, options: ListingOptions) => string>

/** Programs are written against these fields: add to them, and never rename or remove one. */
function renderJson(listing: Listing): string {
  const { errors } = listing
  const advice = listing.ratchets.flatMap(
    ({ name, advice }) => advice?.().map((line) => `${name}: ${line.trim()}`) ?? [],
  )
  const remarks = [...listing.remarks, ...advice]
  const ratchets = listing.ratchets.map((ratchet) => ({
    ...ratchet,
    findings: ratchet.findings.map((finding) => ({ ...findingJson(finding), blame: finding.blame })),
    parts: ratchet.parts?.map((part) => ({ name: part.path, value: valueOf(sumOf([part])) })),
  }))
  return `${plainJson({ version: 1, outcome: isComplete(listing) ? 'pass' : 'error', ratchets, errors, notes: remarks })}\n`
}

function renderCompact({ ratchets, errors }: Listing): string {
  return compactLines([
    ...ratchets.flatMap(diagnosticsOf),
    ...errors.map((message) => ({ level: 'error', name: null, message }) as const),
  ])
}

function diagnosticsOf(ratchet: ListedRatchet): Diagnostic[] {
  const { name, error, groups, parts, findings, kind, warnings } = ratchet
  if (error !== null) return [{ level: 'error', name, message: error }]
  const rows =
    figureRows(ratchet, Infinity)?.map((row) => ({ message: `${row.figure} in ${row.name}` })) ??
    findings.map((finding) => ({
      finding,
      message: findingMessage(finding, ratchet) + (finding.blame ? ` (${blameText(finding)})` : ''),
    }))
  const needsTotal = kind === 'build' && (rows.length === 0 || (parts && !groups))
  const remarks = needsTotal ? [{ message: valueText(ratchet) }, ...rows] : rows
  return [
    ...remarks.map((remark) => ({ level: 'note', name, ...remark }) as const),
    ...warnings.map((message) => ({ level: 'warning', name, message }) as const),
  ]
}
