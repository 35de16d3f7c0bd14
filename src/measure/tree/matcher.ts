import { ALLOW_MARK } from '../../model/allowance.js'
import { sumOf } from '../../model/amount.js'
import type { Exemption } from '../../model/change.js'
import type { Scale } from '../../model/finding.js'
import type { TreeRatchet } from '../../model/ratchet.js'
import { listOf } from '../../support/collections.js'
import { compileExpression } from '../../support/expression.js'
import { countUpTo } from '../../support/source/lines.js'
import { sizeReader } from '../sizes.js'
import { allowedLines, type Reached } from './allowances.js'
import type { Clue } from './clues.js'
import { exemptionBy } from './exemptions.js'
import type { Finder, Span } from './finders/finder.js'
import { spansOf } from './finders/pattern.js'
import { requiredLiterals } from './literals.js'
import type { SourceFile } from './source-file.js'

/** An allowance with an empty reason leaves the hit counted. */
export interface Hit extends Span, Reached {
  /** Its whole file is left out, for what else it holds. */
  exemption?: Exemption
  scale?: Scale
}

export function isCounted(hit: Hit): boolean {
  return !hit.allowance && !hit.exemption
}

/** What the hits add to the value. */
export function weightOf(hits: readonly Hit[]): number {
  return sumOf(hits.filter(isCounted)).weight
}

/** A finder with its ratchet's modifiers. */
export class Matcher {
  private readonly ifContains: RegExp | undefined
  private readonly unlessContains: RegExp | undefined
  private readonly unless: RegExp | undefined
  private readonly skipped: readonly string[]
  private readonly sizeOf: ((text: string) => number | undefined) | undefined

  constructor(
    readonly ratchet: TreeRatchet,
    readonly finder: Finder,
  ) {
    const { definition } = ratchet
    const compile = (source?: string): RegExp | undefined =>
      source === undefined ? undefined : compileExpression(source)
    this.ifContains = compile(definition['if-contains'])
    this.unlessContains = compile(definition['unless-contains'])
    this.unless = compile(definition.unless)
    // `require` applies `skip` to the text that it looks for, `files` to its length, and what `imports` finds is often a string.
    this.skipped = listOf(definition.skip).filter(
      (kind) =>
        !['require', 'files'].includes(definition.finder) &&
        (!['imports', 'layers', 'cycles'].includes(definition.finder) || kind === 'tests'),
    )
    const { 'size-from': sizeFrom } = definition
    this.sizeOf = sizeFrom === undefined ? undefined : sizeReader(sizeFrom, definition)
  }

  clues(): readonly Clue[] | undefined {
    return this.finder.clues?.() ?? (this.ifContains && requiredLiterals(this.ifContains)?.clues)
  }

  /** It is no error of the configuration, since a check never uses the fix. */
  flawOfFix(): string | undefined {
    const { fix, at, name } = this.ratchet
    const flaw = fix === undefined ? undefined : this.finder.flawOf?.(fix)
    return flaw && `${at}: the "fix" of "${name}" ${flaw}`
  }

  /** `mayAllow` is false when the file is known to hold no allowance, or none counts. */
  hits(file: SourceFile, mayAllow: boolean, sightings?: readonly number[]): Hit[] {
    if (this.ifContains && file.text.search(this.ifContains) === -1) return []
    let hits: Hit[] = this.finder.find(file, sightings)
    if (hits.length === 0) return []
    if (this.skipped.length > 0) hits = hits.filter(({ start }) => !file.isSkipped(start, this.skipped))
    if (this.unless) hits = this.awayFrom(this.unless, hits, file)
    if (mayAllow && file.text.includes(ALLOW_MARK)) {
      const lineOf = (hit: Hit): number | null => (hit.placeless ? null : file.lines.lineAt(hit.start))
      const reached = allowedLines(file, this.ratchet.name, new Set(hits.map(lineOf)))
      hits = hits.map((hit) => ({ ...hit, ...reached.get(lineOf(hit)) }))
    }
    const exemption = hits.length > 0 && this.unlessContains && exemptionBy(this.unlessContains, file)
    const counted = this.sized(this.counted(hits, file), file)
    return exemption ? counted.map((hit) => ({ ...hit, exemption })) : counted
  }

  private awayFrom(unless: RegExp, hits: Hit[], { text, lines }: SourceFile): Hit[] {
    const within = this.ratchet.definition.within ?? 0
    const lastLine = ({ start, end }: Span): number => lines.lineAt(Math.max(start, end - 1))
    const near = spansOf(unless, text)
    const firstLines = near.map(({ start }) => lines.lineAt(start))
    return hits.filter((hit) => {
      const nearest = near[countUpTo(firstLines, lastLine(hit) + within) - 1]
      return !nearest || lastLine(nearest) < lines.lineAt(hit.start) - within
    })
  }

  /** Sizes are kept where they decide the value, and for files, which have no line to show. */
  private sized(hits: Hit[], file: SourceFile): Hit[] {
    const { sizeOf } = this
    if (sizeOf) {
      return hits.map((hit) => {
        const size = sizeOf(file.text.slice(hit.start, hit.end)) ?? 1
        return { ...hit, size, weight: size }
      })
    }
    const { count, finder, 'min-lines': lines, 'min-inner': inner } = this.ratchet.definition
    const least = lines ?? inner
    if (least === undefined || (count !== 'excess' && finder !== 'files')) return hits
    const scale = { noun: lines === undefined ? 'inner matches' : 'lines', limit: least - 1 }
    return hits.map((hit) => ({
      ...hit,
      scale,
      weight: count === 'excess' ? (hit.size ?? least) - scale.limit : 1,
    }))
  }

  private counted(hits: Hit[], file: SourceFile): Hit[] {
    const count = hits[0]?.imported ? undefined : this.ratchet.definition.count
    if (count === 'files') return hits.some(isCounted) ? hits.filter(isCounted).slice(0, 1) : hits.slice(0, 1)
    if (count !== 'lines') return hits
    let lineEnd = -1
    return hits.filter(({ start, placeless }) => {
      if (placeless) return true
      if (start <= lineEnd) return false
      const feed = file.text.indexOf('\n', start)
      lineEnd = feed === -1 ? Infinity : feed
      return true
    })
  }
}
