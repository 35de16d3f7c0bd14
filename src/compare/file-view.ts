import { ALLOW_MARK, withoutAllowance } from '../model/allowance.js'
import type { FileSides, Side } from '../model/change.js'
import type { Finding } from '../model/finding.js'
import { Alignment } from '../support/source/alignment.js'
import { Lines, squeeze } from '../support/source/lines.js'
import { regionsOf } from '../support/source/regions.js'
import { Statements } from '../support/source/statements.js'

/** A finding in its file, on its side. */
export interface Located {
  finding: Finding
  side: Side
  file: FileView
}

/** Word characters before and after a finding that must agree for it to count as only rewrapped. */
const CONTEXT = { before: 16, after: 32 }
const STATEMENT_LINES = 8
const COMPANY_LINES = 3
const NEXT_LINES = 2

const views = new WeakMap<FileSides, FileView>()

/** All ratchets share one view of a file, so it is diffed once. */
export function viewOf(sides: FileSides): FileView {
  const view = views.get(sides) ?? new FileView(sides)
  views.set(sides, view)
  return view
}

export class FileView {
  /** False for a file that a report speaks of and the change did not touch. Its text is not read. */
  readonly changed: boolean
  private aligned: Alignment | undefined
  private readonly lines: Partial<Record<Side, Lines>> = {}
  private readonly statements: Partial<Record<Side, Statements>> = {}
  /** Findings come in order, and many may share one long line. */
  private latest: { side: Side; line: number; key: string } | undefined

  constructor(private readonly sides: FileSides) {
    this.changed = sides.baseText !== undefined || sides.headText !== undefined
  }

  /** It stands for all the paths in a report that are no file of the repository. */
  get unmapped(): boolean {
    return this.sides.headPath === ''
  }

  get alignment(): Alignment {
    return (this.aligned ??= new Alignment(this.text('base'), this.text('head')))
  }

  place({ side, finding: { line } }: Located): number {
    if (line === null) return 0
    return this.changed ? this.alignment.place(side, line) : 2 * line
  }

  line({ side, finding: { line } }: Located): string {
    if (line === null) return ''
    if (this.latest?.line !== line || this.latest.side !== side)
      this.latest = { side, line, key: squeeze(withoutAllowance(this.linesOf(side).get(line))) }
    return this.latest.key
  }

  /** The letters and digits round a finding: what a formatter leaves alone. */
  context({ side, finding: { line, column } }: Located): [before: string, after: string] {
    const at = this.linesOf(side).start(line ?? 1) + (column ?? 1) - 1
    const words = (from: number, to: number): string =>
      this.text(side)
        .slice(Math.max(from, 0), to)
        .replace(/ratchet-allow:.*|[^\w\u0080-\uffff]/g, '')
        .toLowerCase()
    return [words(at - 200, at).slice(-CONTEXT.before), words(at, at + 300).slice(0, CONTEXT.after)]
  }

  /** The finding's line, or with `whole` the statement that a formatter may have wrapped it into. */
  passage({ side, finding: { line } }: Located, whole: boolean): string {
    const [first, last] = whole
      ? this.statementsOf(side).around(line ?? 1, STATEMENT_LINES)
      : [line ?? 1, line ?? 1]
    const lines = this.linesOf(side)
    return this.text(side).slice(lines.start(first), lines.end(last))
  }

  /** Whether a finding's line is a comment, or only part of a statement. */
  isAttached({ side, finding: { line } }: Located): boolean {
    const statements = this.statementsOf(side)
    const [first, last] = statements.around(line ?? 1, STATEMENT_LINES)
    return first < last || !statements.holdsCode(line ?? 1)
  }

  /** The finding's statement and the lines next to it. */
  surroundings({ side, finding: { line } }: Located): string {
    const [first, last] = this.statementsOf(side).around(line ?? 1, STATEMENT_LINES)
    const lines = this.linesOf(side)
    const near = Array.from({ length: last - first + 1 + 2 * NEXT_LINES }, (_, at) => first - NEXT_LINES + at)
    return near.map((other) => lines.get(other)).join('\n')
  }

  /** The words from the allowance before a finding up to it, and from it to the end of the next allowance's names. */
  waysToAllowances({ side, finding: { line, column } }: Located): (string | undefined)[] {
    const [text, at] = [this.text(side), this.linesOf(side).start(line ?? 1) + (column ?? 1) - 1]
    const [before, after] = [text.lastIndexOf(ALLOW_MARK, at), text.indexOf(ALLOW_MARK, at)]
    const reason = after === -1 ? -1 : text.indexOf(' -- ', after)
    return [
      before === -1 ? undefined : text.slice(before, at),
      reason === -1 ? undefined : text.slice(at, reason),
    ].map((way) => way?.replace(/\W/g, ''))
  }

  /** The changed lines next to a finding: if it moved, those that moved with it. */
  company({ side, finding: { line } }: Located): string {
    const near = Array.from(
      { length: 2 * COMPANY_LINES + 1 },
      (_, index) => (line ?? 1) - COMPANY_LINES + index,
    )
    return near
      .filter((other) => this.alignment.place(side, other) % 2 === 1)
      .map((other) => this.linesOf(side).get(other))
      .join('\n')
  }

  statementsOf(side: Side): Statements {
    const text = this.text(side)
    return (this.statements[side] ??= new Statements(text, regionsOf(this.sides[`${side}Path`] ?? '', text)))
  }

  private text(side: Side): string {
    return (side === 'base' ? this.sides.baseText : this.sides.headText) ?? ''
  }

  private linesOf(side: Side): Lines {
    return (this.lines[side] ??= new Lines(this.text(side)))
  }
}
