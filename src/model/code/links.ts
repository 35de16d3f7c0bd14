import type { Outline, Statement } from './statements.js'
import { ownWords } from './wording.js'

/** A statement of the base that lives on in one of the head. */
export interface Link {
  base: Statement
  head: Statement
  /** They differ at most in their layout. A statement has no more than one such link. */
  isExact: boolean
  hasMoved: boolean
}

const NONE: readonly Link[] = []

/** The links of a change, and which statements they account for. */
export class Links {
  /** In the order in which they were made. */
  readonly links: Link[] = []
  /** By a statement's index, since a map with a key for each takes far more time and memory. */
  private readonly byOutline = new Map<Outline, (readonly Link[])[]>()

  linksOf({ outline, index }: Statement): readonly Link[] {
    return this.byOutline.get(outline)?.[index] ?? NONE
  }

  exactLinkOf(statement: Statement): Link | undefined {
    const [first] = this.linksOf(statement)
    return first?.isExact ? first : undefined
  }

  areLinked(base: Statement | undefined, head: Statement | undefined): boolean {
    return head !== undefined && this.linksOf(head).some((link) => link.base === base)
  }

  protected link(base: Statement, head: Statement, hasMoved: boolean): void {
    const isExact = base.key === head.key && !this.exactLinkOf(base) && !this.exactLinkOf(head)
    const link = { base, head, isExact, hasMoved }
    this.links.push(link)
    const alone = [link]
    for (const { outline, index } of [base, head]) {
      const lists = this.byOutline.get(outline) ?? outline.statements.map(() => NONE)
      const others = lists[index] ?? NONE
      if (others.length === 0) lists[index] = alone
      else lists[index] = isExact ? [link, ...others] : [...others, link]
      this.byOutline.set(outline, lists)
    }
  }

  /** Whether neither has a link yet, or they share a word that no link accounts for. */
  protected hasRoom(old: Statement, now: Statement): boolean {
    const [ours, theirs] = [this.linksOf(old), this.linksOf(now)]
    if (ours.length + theirs.length === 0) return true
    if (this.exactLinkOf(old) ?? this.exactLinkOf(now)) return false
    const partners = [...ours.map(({ head }) => head), ...theirs.map(({ base }) => base)]
    // An edit counts for nothing when its other end turns out to have moved.
    const spent = partners.filter((other) => other !== old && !this.exactLinkOf(other)).map(ownWords)
    return ownWords(old).some(
      (word) => ownWords(now).includes(word) && !spent.some((words) => words.includes(word)),
    )
  }
}
