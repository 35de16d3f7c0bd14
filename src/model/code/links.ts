import type { Outline, Statement } from './statements.js'
import { declaredName, ownWords } from './wording.js'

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

  /** It reads as before, and stands where it stood. */
  isKept(statement: Statement): boolean {
    return this.exactLinkOf(statement)?.hasMoved === false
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

  /** Whether a statement has no link, or a word that none of its links accounts for. */
  protected isOpen(statement: Statement): boolean {
    return this.linksOf(statement).length === 0 || this.wordsLeft(statement).length > 0
  }

  /**
   * Whether the two may be linked. One that has a link already can only give what that link leaves over, and this must be
   * half of the shorter statement. So a statement can be split, but one that was mended pays for no other.
   */
  protected hasRoom(old: Statement, now: Statement): boolean {
    if (this.linksOf(old).length + this.linksOf(now).length === 0) return true
    const theirs = this.wordsLeft(now)
    const { length } = this.wordsLeft(old).filter((word) => theirs.includes(word))
    const sizeOf = (each: Statement): number =>
      ownWords(each).length - (declaredName(each) === undefined ? 0 : 1)
    return length > 0 && 2 * length >= Math.min(sizeOf(old), sizeOf(now))
  }

  private wordsLeft(statement: Statement): readonly string[] {
    if (this.exactLinkOf(statement)) return []
    const partners = this.linksOf(statement).map(({ base, head }) => (base === statement ? head : base))
    // An edit counts for nothing when its other end turns out to have moved.
    const spent = partners.filter((other) => !this.exactLinkOf(other)).map(ownWords)
    return ownWords(statement).filter((word) => !spent.some((words) => words.includes(word)))
  }
}
