import { groupBy, runsOf } from '../../support/collections.js'
import { Alignment } from '../../support/source/alignment.js'
import type { Side } from '../change.js'
import type { Link } from './links.js'
import type { ChangeMap } from './map.js'
import type { Outlines } from './outlines.js'
import type { Outline, Statement } from './statements.js'
import { isShort, isStock } from './wording.js'

/** No edit splits a statement into more pieces than this, and to compare it with more takes too long. */
const MOST_PARTNERS = 64

/** One token of a statement. */
interface Spot {
  text: string
  start: number
  statement: Statement
  /** It counts even on a line that the change leaves as it was. */
  isSure?: boolean
}

function spotsOf(statement: Statement): Spot[] {
  const texts = statement.key.split('\n')
  return statement.starts.map((start, at) => ({ text: texts[at] ?? '', start, statement }))
}

const isCode = ({ kind }: Statement): boolean => kind !== 'comment' && kind !== 'file'
const keyOf = ({ key }: Statement): string => key
const textOf = ({ text }: Spot): string => text
const lineOf = ({ statement, start }: Spot): number => statement.outline.lines.lineAt(start)

/** The lines that a change really wrote. Code that only moved or was reformatted is not among them. */
export class WrittenLines {
  /** In a head the tokens that were written, and in a base those that were lost. */
  private readonly spots = new Map<Outline, Spot[]>()

  constructor(
    private readonly map: ChangeMap,
    files: readonly Outlines[],
  ) {
    for (const { base, head } of files) this.spots.set(base, []).set(head, [])
    for (const { base, head } of files) {
      const stayed = this.stayedInOrder({ base, head })
      const mayDiffer = (statement: Statement): boolean => isCode(statement) && !stayed.has(statement)
      for (const statement of head.statements.filter(mayDiffer)) {
        const link = map.exactLinkOf(statement)
        if (!link) this.compare(statement, 'base')
        else if (this.isDisplaced(link)) this.add(spotsOf(statement)[0], statement.kind === 'code')
      }
      for (const statement of base.statements.filter(mayDiffer))
        if (!map.exactLinkOf(statement)) this.compare(statement, 'head')
    }
  }

  /** Ascending. */
  of(file: Outlines): number[] {
    const lines = onEditedLines(this.spots.get(file.head) ?? [], file).map(lineOf)
    return [...new Set(lines)].sort((a, b) => a - b)
  }

  /** How many of the base's lines lost code, other than by a move. */
  lostIn({ base }: Outlines): number {
    return new Set(this.spots.get(base)?.map(lineOf)).size
  }

  /** Where indentation means nothing, a statement that follows the same one as before is in the same block. */
  private stayedInOrder({ base, head }: Outlines): Set<Statement> {
    if (!head.dialect.hasEndWords) return new Set()
    const [before, after] = [base.statements.filter(isCode), head.statements.filter(isCode)]
    const { twins } = new Alignment(before.map(keyOf), after.map(keyOf))
    const pairs = after.flatMap((now, at) => {
      const old = before[twins[at] ?? -1]
      if (!old || twins[at] !== (twins[at - 1] ?? -1) + 1) return []
      const isCopy = !isStock(now) && !this.map.exactLinkOf(now) && !!this.map.exactLinkOf(old)
      return isCopy ? [] : [old, now]
    })
    return new Set(pairs)
  }

  private add(spot: Spot | undefined, isSure = false): void {
    if (spot) this.spots.get(spot.statement.outline)?.push({ ...spot, isSure })
  }

  /** What has an exact partner is accounted for, so it is no other's, and a copy of it is new code. */
  private partnersOf(statement: Statement, other: Side): Statement[] {
    const exact = this.map.exactLinkOf(statement)
    if (exact) return [exact[other]]
    const linked = this.map
      .linksOf(statement)
      .slice(0, MOST_PARTNERS)
      .map((link) => link[other])
    return linked.filter((partner) => !this.map.exactLinkOf(partner))
  }

  private arePartners(base: Statement | undefined, head: Statement | undefined): boolean {
    return !!base && !!head && this.partnersOf(head, 'base').includes(base)
  }

  /** Adds the tokens that a statement's partners on the `other` side lack. A loss changes what stands beside it. */
  private compare(statement: Statement, other: Side): void {
    const partners = new Set(this.partnersOf(statement, other).filter(isCode))
    const own = spotsOf(statement)
    if (partners.size === 0) {
      // One token of each line is enough to keep, also of a change that adds thousands of files.
      for (const [spot] of groupBy(own, lineOf).values()) this.add(spot, statement.kind === 'code')
      return other === 'head' ? this.addBeside(statement) : undefined
    }
    const theirs = [...partners].flatMap(spotsOf).sort((a, b) => a.start - b.start)
    const { twins } = new Alignment(theirs.map(textOf), own.map(textOf))
    const twinAt = (at: number): Spot | undefined => theirs[twins[at] ?? -1]
    const unmatched = [...own.keys()].filter((at) => !twinAt(at))
    for (const run of runsOf(unmatched, (last, next) => next === last + 1)) {
      const [from, to] = [run[0], run[0] + run.length]
      // The comma that comes or goes with an item changes nothing on the line before. A long list keeps none.
      const isLoneComma = run.length === 1 && own[from]?.text === ',' && partners.size === 1
      const spots = own.slice(from, to).filter(({ text }) => text !== ',' || isLoneComma)
      for (const spot of spots) this.add(spot, isLoneComma)
      const isReplaced = (twins[to] ?? theirs.length) > (twins[from - 1] ?? -1) + 1
      if (other === 'base' || spots.length === 0 || isReplaced) continue
      const isSure = isLoneComma || (from === 0 && statement.kind === 'code')
      for (const at of [from - 1, to]) this.add(twinAt(at), isSure)
    }
    // Where one statement is two on the other side, the comma or line end between them is the edit.
    for (const partner of partners) {
      if (!partner.previous || !partners.has(partner.previous)) continue
      const at = own.findIndex((_, index) => twinAt(index)?.statement === partner)
      if (own[at - 1]?.text !== ',') this.add(other === 'base' ? own[at] : twinAt(at))
    }
  }

  /** A statement that is gone has changed the line that it shared with another. */
  private addBeside({ previous, next, parent, firstChild, starts, outline: { lines } }: Statement): void {
    const sharesLine = (start = -1): boolean => lines.lineAt(start) === lines.lineAt(starts[0] ?? 0)
    const isAfter = sharesLine(previous?.starts.at(-1))
    const beside = isAfter
      ? previous
      : [firstChild, next, parent].find((other) => sharesLine(other?.starts[0]))
    const head = beside && this.partnersOf(beside, 'head').find(isCode)
    const start = head?.starts.at(isAfter ? -1 : 0)
    if (head && start !== undefined) this.add({ text: '', start, statement: head })
  }

  /** Whether a statement reads as before, but means something else where it now stands. */
  private isDisplaced({ base, head, hasMoved }: Link): boolean {
    const [from, to] = [base.parent, head.parent]
    if (!from || !to) return false
    if (this.arePartners(from, to)) {
      const earlier = head.kind === 'item' && head.previous && this.map.exactLinkOf(head.previous)?.base
      return !!earlier && earlier.parent === from && earlier.index > base.index
    }
    // A block that is new or gone is what counts, and not the statements that it wraps. A value is its list's.
    if (this.partnersOf(to, 'base').length === 0) return false
    // The statement whose place it takes. Of two equal ones, the link may be to the wrong one.
    const ousted = this.partnersOf(head.previous ?? to, 'base')[0]?.[head.previous ? 'next' : 'firstChild']
    if (ousted !== base && ousted?.key === head.key) return false
    const swapsItem = head.kind === 'member' && to.kind === 'item' && this.arePartners(from.parent, to.parent)
    if (head.kind === 'item' || swapsItem) return true
    if (this.partnersOf(from, 'head').length === 0) return false
    const leftBlock = ancestorsOf(from).some((block) => this.arePartners(block, to))
    const enteredBlock = ancestorsOf(to).some((block) => this.arePartners(from, block))
    if (leftBlock || enteredBlock) return !hasMoved || !head.firstChild
    const isSwap = !!ousted && this.arePartners(from, this.map.exactLinkOf(ousted)?.head.parent)
    if (isSwap && !head.firstChild) return true
    if (this.arePartners(base.previous, head.previous) || this.arePartners(base.next, head.next)) return false
    return isShort(head) && !!from.parent && !!to.parent
  }
}

/**
 * Equal tokens can be paired in several ways, so an edit may show on a line beside its own. A line that is as it was
 * counts only for an edit to its statement that shows nowhere else. So it is no edit to delete an argument's whole line.
 */
function onEditedLines(spots: Spot[], { base, head }: Outlines): Spot[] {
  if (spots.length === 0) return []
  const diff = new Alignment(linesOf(base), linesOf(head))
  const isEdited = (spot: Spot): boolean => spot.isSure === true || diff.isAdded(lineOf(spot))
  const wholeOf = ({ statement }: Spot): Statement =>
    [statement, ...ancestorsOf(statement)].find(({ kind }) => kind === 'code') ?? statement
  return [...groupBy(spots, wholeOf)].flatMap(([{ starts }, own]) => {
    if (own.some(isEdited)) return own.filter(isEdited)
    const all = [...starts, ...own.map(({ start }) => start)].sort((a, b) => a - b)
    // Its first and last line may hold only a needless parenthesis, which is no token.
    const [first, last] = [head.lines.lineAt(all[0] ?? 0) - 1, head.lines.lineAt(all.at(-1) ?? 0) + 1]
    for (let line = Math.max(first, 1); line <= last; line++) if (diff.isAdded(line)) return own
    return []
  })
}

/** Without indentation, and with a comma after the last item of each list, where no comment is in the way. */
function linesOf({ lines }: Outline): string[] {
  const trimmed = lines.text.split('\n').map((line) => line.trim())
  const lacksComma = (line: string, next = ''): boolean =>
    /^[)\]}]/.test(next) && !/[,([{/]$|\/\/ |# /.test(line)
  return trimmed.map((line, at) => (lacksComma(line, trimmed[at + 1]) ? `${line},` : line))
}

function ancestorsOf(statement: Statement): Statement[] {
  const ancestors: Statement[] = []
  for (let outer = statement.parent; outer && ancestors.length < 50; outer = outer.parent)
    ancestors.push(outer)
  return ancestors
}
