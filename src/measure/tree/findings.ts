import type { Finding } from '../../model/finding.js'
import { LIMITS, pastTheHeap, TOO_MANY_FINDINGS } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import type { Hit } from './matcher.js'
import type { SourceFile } from './source-file.js'

/** How much of a long line is kept before and after the start of its match. */
const BEFORE = 80
const AFTER = 220

/** Counts each ratchet's findings before they are made, and refuses those past the limit. */
export function findingsLimit(): (ratchet: number, hits: readonly Hit[]) => void {
  const counts: number[] = []
  // All ratchets share the heap.
  let [findings, characters] = [0, 0]
  return (ratchet, hits) => {
    const { length } = hits
    const text = Math.min((hits.at(-1)?.end ?? 0) - (hits[0]?.start ?? 0), length * (BEFORE + AFTER))
    counts[ratchet] = (counts[ratchet] ?? 0) + length
    const excess =
      counts[ratchet] > LIMITS.findings
        ? TOO_MANY_FINDINGS
        : pastTheHeap(findings + length, characters + text)
    if (excess)
      throw new Problem(`with this file, the ratchet ${excess}; narrow it with "include" or "exclude"`)
    findings += length
    characters += text
  }
}

export function findingOf(file: SourceFile, hit: Hit): Finding {
  const { path } = file
  const finding: Finding = hit.placeless ? { path, line: null, column: null, text: '' } : located(file, hit)
  if (hit.text !== undefined) Object.assign(finding, { text: hit.text, match: undefined })
  const { scale, size, weight, key, rule } = hit
  if (weight !== undefined) Object.assign(finding, { scale, size, weight })
  if (key ?? rule) Object.assign(finding, { key, rule })
  if (hit.imported) finding.imported = hit.imported
  if (hit.strength) finding.strength = hit.strength
  if (hit.allowance) finding.allowed = hit.allowance
  else if (hit.allowance === '') finding.unexplained = true
  if (hit.stranded) finding.stranded = true
  return finding
}

function located({ path, text, lines }: SourceFile, { start, end }: Hit): Finding {
  const line = lines.lineAt(start)
  const [lineStart, lineEnd] = [lines.start(line), lines.end(line)]
  const long = lineEnd - lineStart > BEFORE + AFTER
  const from = long ? Math.max(lineStart, start - BEFORE) : lineStart
  const to = long ? Math.min(lineEnd, start + AFTER) : lineEnd
  const piece = `${from > lineStart ? '…' : ''}${text.slice(from, to)}${to < lineEnd ? '…' : ''}`
  const shown = piece.trim()
  const shift = from - Number(from > lineStart) + piece.length - piece.trimStart().length
  const inside = (offset: number): number => Math.min(Math.max(offset - shift, 0), shown.length)
  return { path, line, column: start - lineStart + 1, text: shown, match: [inside(start), inside(end)] }
}
