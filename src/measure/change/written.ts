import { runsOf } from '../../support/collections.js'
import { Alignment } from '../../support/source/alignment.js'
import type { Link } from './links.js'
import type { ChangeMap, Outlines } from './map.js'
import type { Statement } from './statements.js'

/** A shorter statement is as likely to be written afresh as to have moved from one block to another. */
const MOVED_LETTERS = 20

interface Spot {
  text: string
  /** A line of the statement's own side. */
  line: number
  statement: Statement
}

function spotsOf(statement: Statement): Spot[] {
  const { key, starts, outline } = statement
  const texts = key.split('\n')
  return starts.map((start, at) => ({ text: texts[at] ?? '', line: outline.lines.lineAt(start), statement }))
}

const isCode = ({ kind }: Statement): boolean => kind !== 'comment' && kind !== 'file'

/** The lines that a change really wrote. Code that only moved or was reformatted is not among them. */
export class WrittenLines {
  private readonly written = new Map<Statement['outline'], Set<number>>()
  private readonly lost = new Map<Statement['outline'], Set<number>>()

  constructor(
    private readonly map: ChangeMap,
    files: readonly Outlines[],
  ) {
    for (const { base, head } of files) {
      for (const statement of head.statements.filter(isCode))
        this.add(this.written, this.writtenIn(statement))
      for (const statement of base.statements.filter(isCode))
        this.add(this.lost, this.without(statement, 'head').rest)
    }
    // A line that lost a token is changed, though all that is left of it was there before.
    for (const { base } of files) {
      const lost = this.lost.get(base) ?? new Set()
      for (const statement of new Set([...lost].flatMap((line) => base.on(line)).filter(isCode))) {
        const { twins } = this.without(statement, 'head')
        this.add(
          this.written,
          twins.flatMap(([old, now]) => (lost.has(old.line) && /\w/.test(old.text) ? now : [])),
        )
      }
    }
  }

  /** Ascending. */
  of({ head }: Outlines): number[] {
    return [...(this.written.get(head) ?? [])].sort((a, b) => a - b)
  }

  /** How many of the base's lines lost code, other than by a move. */
  lostIn({ base }: Outlines): number {
    return this.lost.get(base)?.size ?? 0
  }

  private add(lines: Map<Statement['outline'], Set<number>>, spots: readonly Spot[]): void {
    for (const { statement, line } of spots)
      lines.set(statement.outline, (lines.get(statement.outline) ?? new Set<number>()).add(line))
  }

  private writtenIn(statement: Statement): Spot[] {
    const link = this.map.exactLinkOf(statement)
    if (link) return this.isDisplaced(link) ? spotsOf(statement).slice(0, 1) : []
    return this.without(statement, 'base').rest
  }

  /** Parts a statement's tokens into those that its partners on the other side have too, and the rest. */
  private without(statement: Statement, side: 'base' | 'head'): { twins: [Spot, Spot][]; rest: Spot[] } {
    const exact = this.map.exactLinkOf(statement)
    // What has an exact partner is accounted for, so a copy of it is new code.
    const links = exact
      ? [exact]
      : this.map.linksOf(statement).filter((link) => !this.map.exactLinkOf(link[side]))
    const partners = links
      .map((link) => link[side])
      .filter(isCode)
      .sort((a, b) => a.index - b.index)
    const [own, theirs] = [spotsOf(statement), partners.flatMap(spotsOf)]
    const textsOf = (spots: Spot[]): string[] => spots.map(({ text }) => text)
    const places = exact ? own.keys() : new Alignment(textsOf(theirs), textsOf(own)).twins
    const pairs = Array.from(places, (place, at) => ({ at, spot: own[at], twin: theirs[place] }))
    const runs = runsOf(
      pairs.filter(({ twin }) => !twin),
      (last, next) => next.at === last.at + 1,
    )
    return {
      twins: pairs.flatMap(({ spot, twin }): [Spot, Spot][] => (spot && twin ? [[spot, twin]] : [])),
      // The comma that comes or goes with an item may stand on the line before, and changes nothing there.
      rest: runs
        .flatMap((run) =>
          run.filter(({ spot }) => spot?.text !== ',' || (run.length === 1 && partners.length < 2)),
        )
        .flatMap(({ spot }) => spot ?? []),
    }
  }

  /** Whether a statement reads as before, but means something else where it now stands. */
  private isDisplaced({ base, head, hasMoved }: Link): boolean {
    const { map } = this
    if (map.areLinked(base.parent, head.parent)) {
      const earlier = head.kind === 'item' && head.previous && map.exactLinkOf(head.previous)?.base
      return !!earlier && earlier.parent === base.parent && earlier.index > base.index
    }
    // A block that is new or gone is what counts, and not the statements that it wraps.
    const [from, to] = [base.parent, head.parent]
    if (!from || !to || map.linksOf(from).length === 0 || map.linksOf(to).length === 0) return false
    const [outer, inner] = [
      ancestorsOf(from).some((block) => map.areLinked(block, to)),
      ancestorsOf(to).some((block) => map.areLinked(from, block)),
    ]
    if (outer || inner) return !hasMoved || !head.firstChild
    const isAlone =
      !head.firstChild && !map.areLinked(base.previous, head.previous) && !map.areLinked(base.next, head.next)
    return isAlone && !!from.parent && !!to.parent && head.key.replace(/\W/g, '').length < MOVED_LETTERS
  }
}

function ancestorsOf(statement: Statement): Statement[] {
  const ancestors: Statement[] = []
  for (let outer = statement.parent; outer && ancestors.length < 50; outer = outer.parent)
    ancestors.push(outer)
  return ancestors
}
