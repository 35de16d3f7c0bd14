import { groupBy, indexBy } from '../../support/collections.js'
import { Alignment } from '../../support/source/alignment.js'
import type { FileSides, Side } from '../change.js'
import { Likeness } from './likeness.js'
import { type Link, Links } from './links.js'
import { DoubtfulMoves } from './moves.js'
import { type Outlines, outlinesOfAll } from './outlines.js'
import type { Statement } from './statements.js'
import { isDefinition, isStock, wordsIn } from './wording.js'

/** A word that more statements than this share does not say which is which. */
const TOO_COMMON = 50

/**
 * What became of each statement in a change. One that was kept or moved has an exact link, and one that was added or
 * removed has none. One that was edited may have several, since an edit can split a statement or join two.
 */
export class ChangeMap extends Links {
  private readonly files: Outlines[]
  private readonly likeness: Likeness
  private readonly doubtfulMoves = new DoubtfulMoves(this)
  /** How many of the links have been followed to their neighbours. */
  private followed = 0
  /** How many of them have been searched for renames. */
  private learnt = 0

  /** Of several statements that could be the one that moved, those that are marked are taken first. */
  constructor(
    files: readonly FileSides[],
    private readonly isMarked: (statement: Statement) => boolean = () => false,
  ) {
    super()
    this.files = outlinesOfAll(files)
    this.likeness = new Likeness(
      new Set(files.flatMap(({ basePath, headPath }) => wordsIn(`${basePath ?? ''} ${headPath ?? ''}`))),
    )
    for (const file of this.files) this.linkKept(file)
    this.linkOthers((statement) => !isStock(statement))
    for (const { basePath, headPath } of files)
      if (basePath && headPath) this.likeness.learn(basePath, headPath)
    if (this.files.every(({ base }) => base.statements.every((old) => !this.isOpen(old)))) return
    // With the renames known, more can be told. And a stock statement now has few others that could be in its place.
    this.learnRenames()
    this.linkOthers(() => true)
  }

  /** The new names of each name that the change replaces, in code or in a path. */
  get renames(): ReadonlyMap<string, ReadonlySet<string>> {
    this.learnRenames()
    return this.likeness.renames
  }

  private linkKept({ base, head }: Outlines): void {
    this.link(base.file, head.file, false)
    const [before = [], after = []] = [base, head].map(({ statements }) =>
      statements.filter((each) => !isStock(each)),
    )
    const keysOf = (statements: Statement[]): string[] => statements.map(({ key }) => key)
    const { twins } = new Alignment(keysOf(before), keysOf(after))
    for (const [at, now] of after.entries()) {
      const old = before[twins[at] ?? -1]
      if (old) this.link(old, now, false)
    }
  }

  private linkOthers(mayBeEdited: (statement: Statement) => boolean): void {
    for (const file of this.files) {
      for (const [before, after] of this.hunksOf(file, mayBeEdited))
        this.linkAlike(before, after, false, (old, now) =>
          this.isInPlace(old, now) ? this.likeness.asEdit(old, now) : 0,
        )
    }
    const before = this.movable('base')
    const after = before.length > 0 ? this.movable('head') : []
    const equal = this.withEqualKeys(before, after)
    for (const wanted of [this.isMarked, () => true])
      this.linkEqual(equal.base.filter(wanted), equal.head.filter(wanted))
    this.followLinks()
    for (const wanted of [this.isMarked, () => true]) {
      const olds = before.filter((old) => this.isOpen(old) && wanted(old))
      const nows = olds.length > 0 ? after.filter((now) => !this.exactLinkOf(now) && wanted(now)) : []
      this.linkAlike(olds, nows, true, (old, now) => {
        const score = this.likeness.asMove(old, now, !!old.parent?.parent && this.isInSameBlock(old, now))
        return score > 0 && this.doubtfulMoves.allows(old, now) ? score : 0
      })
    }
    this.followLinks()
  }

  private movable(side: Side): Statement[] {
    return this.files.flatMap((file) =>
      file[side].statements.filter((each) => !this.exactLinkOf(each) && !isStock(each)),
    )
  }

  private withEqualKeys(
    before: readonly Statement[],
    after: readonly Statement[],
  ): Record<Side, Statement[]> {
    const among = (own: readonly Statement[], others: readonly Statement[]): Statement[] => {
      const keys = new Set(others.map(({ key }) => key))
      return own.filter(({ key }) => keys.has(key))
    }
    const head = among(after, before)
    return { base: among(before, head), head }
  }

  private learnRenames(): void {
    for (const { base, head } of this.links.slice(this.learnt))
      if (!this.exactLinkOf(base)) this.likeness.learnFrom(base, head)
    this.learnt = this.links.length
  }

  /** The statements that lie between the same two that stayed in place, on both sides. */
  private hunksOf(file: Outlines, wanted: (statement: Statement) => boolean): [Statement[], Statement[]][] {
    const hunks = (side: Side): Map<Statement | undefined, Statement[]> => {
      let after: Statement | undefined
      return indexBy(file[side].statements, (statement) => {
        const link = this.linksOf(statement).find(({ hasMoved }) => !hasMoved)
        after = link?.base ?? after
        return !link && !this.exactLinkOf(statement) && wanted(statement) ? [after] : []
      })
    }
    const heads = hunks('head')
    return [...hunks('base')].map(([after, statements]) => [statements, heads.get(after) ?? []])
  }

  /** A stock statement is in its place only inside the same block: the `except:` of another `try` is another. */
  private isInPlace(old: Statement, now: Statement): boolean {
    if (!isStock(old) && !isStock(now)) return true
    const hasBody = old.firstChild !== undefined && !isStock(old.firstChild)
    return this.isInSameBlock(old, now) || (hasBody && this.likeness.isSameBlock(old, now))
  }

  /** Blocks that the change adds or removes are passed over, unless they are functions. */
  private isInSameBlock(old: Statement, now: Statement): boolean {
    const [outer, other] = [old, now].map(({ parent }) => {
      while (parent && this.linksOf(parent).length === 0 && !isDefinition(parent)) parent = parent.parent
      return parent
    })
    return this.areLinked(outer, other)
  }

  /** Among equal statements, those with equal surroundings go together. */
  private linkEqual(before: readonly Statement[], after: readonly Statement[]): void {
    const keys: ((statement: Statement) => string)[] = [
      ({ key, parent, previous, next }) => [key, parent?.key, previous?.key, next?.key].map(start).join('\0'),
      ({ key, parent }) => `${start(key)}\0${start(parent?.key)}`,
      ({ key }) => key,
    ]
    for (const keyOf of keys) {
      const origins = groupBy(before.filter((old) => this.isOpen(old)).reverse(), keyOf)
      for (const now of origins.size > 0 ? after : []) {
        const equal = this.exactLinkOf(now) ? undefined : origins.get(keyOf(now))
        const old = equal?.at(-1)
        if (
          old?.key !== now.key ||
          !this.likeness.takesItsBody(old, now) ||
          !this.doubtfulMoves.allows(old, now)
        )
          continue
        equal?.pop()
        this.link(old, now, true)
      }
    }
  }

  /** Links the likeliest first. A word is accounted for once, so a statement that was mended pays for no other. */
  private linkAlike(
    before: readonly Statement[],
    after: readonly Statement[],
    hasMoved: boolean,
    scoreOf: (old: Statement, now: Statement) => number,
  ): void {
    if (before.length === 0 || after.length === 0) return
    const holders = indexBy(before, (old) => this.likeness.termsOf(old, 'base'))
    const candidates = after.flatMap((now, rank) => {
      const lists = this.likeness
        .termsOf(now, 'head')
        .flatMap((term) => (holders.has(term) ? [holders.get(term) ?? []] : []))
      const rare = lists.filter(({ length }) => length <= TOO_COMMON)
      // Where all its words are common, the statements are much alike, and go by their order.
      const olds =
        rare.length > 0 ? new Set(rare.flat()) : lists.slice(0, 1).flatMap((list) => list[rank] ?? [])
      return [...olds].flatMap((old) => {
        const score = scoreOf(old, now)
        const hasSameParent = this.areLinked(old.parent, now.parent) || old.parent?.key === now.parent?.key
        return score > 0 ? { old, now, score: score + Number(hasSameParent) / 2 } : []
      })
    })
    for (const { old, now } of candidates.sort((a, b) => b.score - a.score))
      if (this.hasRoom(old, now) && !this.areLinked(old, now) && scoreOf(old, now) > 0)
        this.link(old, now, hasMoved)
  }

  /** What stands next to a statement on both sides has stayed or moved with it. */
  private followLinks(): void {
    // What a block holds says more of which one it is than what stands beside it.
    for (const link of this.links.slice(this.followed)) this.linkBlocks(link)
    for (let link = this.links[this.followed]; link; link = this.links[++this.followed]) {
      const { base, head, hasMoved } = link
      if (hasMoved && !isStock(base)) this.doubtfulMoves.record(base, head)
      for (const [old, now] of neighboursOf(base, head)) {
        if (!old || !now || this.exactLinkOf(now) || this.areLinked(old, now)) continue
        // The diff may have taken the base's statement for a look-alike that stayed behind.
        const mayBeCopy = !isStock(old) && this.linksOf(now).length === 0
        const isEqual = old.key === now.key && (!this.exactLinkOf(old) || mayBeCopy)
        if (isEqual || (this.hasRoom(old, now) && this.likeness.asEdit(old, now) > 0))
          this.link(old, now, hasMoved)
      }
      this.linkBlocks(link)
      if (!link.isExact) this.linkPieces(link)
    }
  }

  /** An edited statement may fall into pieces, as when its list grows long, and pieces may become one statement. */
  private linkPieces({ base, head, hasMoved }: Link): void {
    const piecesAt = (statement: Statement, whole: Statement): Statement[] => {
      const isFree = (other?: Statement): boolean => !!other && this.linksOf(other).length === 0
      const near = [statement.previous, statement.next].filter(isFree)
      for (let item = statement.firstChild, count = 0; item && count < TOO_COMMON; item = item.next, count++)
        if (item.kind !== 'code' || isFree(item)) near.push(item)
      return near.flatMap((piece) =>
        piece && !this.isKept(piece) && this.likeness.isPieceOf(piece, whole) ? piece : [],
      )
    }
    if (this.linksOf(base).length + this.linksOf(head).length > TOO_COMMON) return
    for (const piece of piecesAt(head, base))
      if (!this.areLinked(base, piece)) this.link(base, piece, hasMoved)
    for (const piece of piecesAt(base, head))
      if (!this.areLinked(piece, head)) this.link(piece, head, hasMoved)
  }

  /** Links the blocks round two statements. One may have been put in between, or a body have left its first line behind. */
  private linkBlocks({ base: { parent: outer }, head: { parent: other }, hasMoved }: Link): void {
    if (!outer?.parent || !other?.parent || this.areLinked(outer, other)) return
    const isEqual = (old: Statement, now: Statement): boolean =>
      old.key === now.key && !this.exactLinkOf(old) && !this.exactLinkOf(now)
    const pairs = [
      [outer, other],
      [outer, other.parent],
      [outer.parent, other],
    ] as const
    const [old, now] = pairs.find((pair) => isEqual(...pair)) ?? pairs[0]
    const isEdit = this.hasRoom(old, now) && this.likeness.asEdit(old, now) > 0
    const isFree = this.linksOf(old).length === 0 || this.linksOf(now).length === 0
    if (isEqual(old, now) || isEdit || (isFree && this.likeness.isSameBlock(old, now)))
      this.link(old, now, hasMoved)
  }
}

/** Enough of a statement to tell it from others. A long one may be the parent of thousands. */
function start(key = ''): string {
  return key.slice(0, 500)
}

/** The statements that stand alike beside two others. */
function neighboursOf(old: Statement, now: Statement): (Statement | undefined)[][] {
  const comment = (statement?: Statement): Statement | undefined =>
    statement?.kind === 'comment' ? statement : undefined
  return [
    [old.firstChild, now.firstChild],
    [old.lastChild, now.lastChild],
    [old.next, now.next],
    [old.previous, now.previous],
    [nearestCode(old, 'next'), nearestCode(now, 'next')],
    [nearestCode(old, 'previous'), nearestCode(now, 'previous')],
    // A comment may go from the end of a line to the line above, or back.
    [comment(old.lastChild), comment(now.previous)],
    [comment(old.previous), comment(now.lastChild)],
  ]
}

/** A comment that comes or goes does not part two statements. */
function nearestCode(statement: Statement, way: 'next' | 'previous'): Statement | undefined {
  let other = statement.kind === 'comment' ? undefined : statement[way]
  while (other?.kind === 'comment') other = other[way]
  return other
}
