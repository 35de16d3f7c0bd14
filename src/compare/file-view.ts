import { ALLOW_MARK } from '../model/allowance.js'
import type { FileSides, Side } from '../model/change.js'
import type { Finding } from '../model/finding.js'
import { Alignment } from '../support/source/alignment.js'
import { Lines } from '../support/source/lines.js'

/** How many letters before and after a finding tell it from its like in the same statement. */
const CONTEXT = { before: 16, after: 32 }
/** A line with so many untouched lines above it is surely the code that it was. */
const QUIET_LINES = 3

const views = new WeakMap<FileSides, FileView>()

/** All ratchets share one view of a file, so it is diffed once. */
export function viewOf(sides: FileSides): FileView {
  const view = views.get(sides) ?? new FileView(sides)
  views.set(sides, view)
  return view
}

/** A file's lines on both sides. */
export class FileView {
  /** False for a file that a report speaks of and the change did not touch. */
  readonly hasText: boolean
  private aligned: Alignment | undefined
  private readonly lines: Partial<Record<Side, Lines>> = {}

  constructor(private readonly sides: FileSides) {
    this.hasText = sides.baseText !== undefined || sides.headText !== undefined
  }

  get alignment(): Alignment {
    return (this.aligned ??= Alignment.ofLines(this.text('base'), this.text('head')))
  }

  /** The same number on both sides for a line that both have. */
  keptLine(side: Side, line: number | null): number | undefined {
    const place = line !== null && this.hasText ? this.alignment.place(side, line) : 0
    return place > 0 && place % 2 === 0 ? place / 2 : undefined
  }

  /**
   * That number for a line that has no edit close above it, and null for any other. Most findings are on such lines,
   * which spares reading the file's statements.
   */
  quietPlace(side: Side, line: number | null): number | null {
    if (line === null || !this.hasText) return line ?? 0
    const place = this.keptLine(side, line)
    for (let step = -QUIET_LINES; step < 0 && place !== undefined; step++) {
      const other = this.alignment.place(side, line + step)
      if (other !== 0 && other !== 2 * (place + step)) return null
    }
    return place ?? null
  }

  /** What stands where a line of the base stood. Null where the file is gone. */
  headLineFor(line: number | null): number | null {
    if (line === null || this.sides.headPath === undefined) return null
    const [place, last] = [this.alignment.place('base', line), this.text('head').trimEnd().split('\n').length]
    let own = 1
    while (own < last && this.alignment.place('head', own) < place) own++
    return own
  }

  /** A file's closing line feed starts no line. */
  isLastLine(side: Side, line: number): boolean {
    const lines = this.linesOf(side)
    return this.hasText && line >= lines.count - 1 && lines.get(line + 1) === ''
  }

  /** The letters and digits round a finding, each read away from it. A formatter leaves them alone. */
  context(side: Side, finding: Finding): [before: string, after: string] {
    const at = this.offsetOf(side, finding)
    const letters = (from: number, to: number): string =>
      this.text(side)
        .slice(Math.max(from, 0), to)
        .replace(/ratchet-allow:.*|[^\w\u0080-\uffff]/g, '')
        .toLowerCase()
    const before = Array.from(letters(at - 200, at).slice(-CONTEXT.before))
      .reverse()
      .join('')
    return [before, letters(at, at + 300).slice(0, CONTEXT.after)]
  }

  /** The words from the allowance before a finding up to it, and from it to the end of the next allowance's names. */
  waysToAllowances(side: Side, finding: Finding): (string | undefined)[] {
    const [text, at] = [this.text(side), this.offsetOf(side, finding)]
    const [before, after] = [text.lastIndexOf(ALLOW_MARK, at), text.indexOf(ALLOW_MARK, at)]
    const reason = after === -1 ? -1 : text.indexOf(' -- ', after)
    return [
      before === -1 ? undefined : text.slice(before, at),
      reason === -1 ? undefined : text.slice(at, reason),
    ].map((way) => way?.replace(/\W/g, ''))
  }

  private offsetOf(side: Side, { line, column }: Finding): number {
    return this.linesOf(side).start(line ?? 1) + (column ?? 1) - 1
  }

  private linesOf(side: Side): Lines {
    return (this.lines[side] ??= new Lines(this.text(side)))
  }

  private text(side: Side): string {
    return (side === 'base' ? this.sides.baseText : this.sides.headText) ?? ''
  }
}
