import { Alignment } from '../../support/source/alignment.js'
import type { Statement } from './statements.js'
import { declaredName, folded, isImport, isStock, ownWords, piecesOf, wordsIn } from './words.js'

/** A statement that stays in its place is the same from here up. */
const EDITED = { shared: 0.45, contained: 0.75 }
/** One that moves must show more, or any finding would pay for any other. */
const MOVED = { shared: 0.8, withBody: 0.5, letters: 4 }
/** So many of the statements inside a block say what it is. */
const BODY = 20

/** The share of both that they have in common, and of the smaller. */
function overlap(a: readonly string[], b: readonly string[]): { shared: number; contained: number; common: string[] } {
  const [ours, theirs] = [new Set(a), new Set(b)]
  const common = [...ours].filter((each) => theirs.has(each))
  return {
    shared: (2 * common.length) / (ours.size + theirs.size || 1),
    contained: common.length / (Math.min(ours.size, theirs.size) || 1),
    common,
  }
}

/** Judges whether a statement of the base and one of the head could be one statement that was edited. */
export class Likeness {
  /** The new names of each name that the change replaces somewhere. */
  readonly renames = new Map<string, Set<string>>()
  /** The same, as own words. They are read into the base's statements. */
  private readonly replacements = new Map<string, string>()

  /** Learns from a statement or a path which names took the place of which. */
  learn(before: string, after: string): void {
    const [old, now] = [piecesOf(before), piecesOf(after)]
    const { twins } = new Alignment(old, now)
    const [oldNames, newNames] = [new Set(old), new Set(now)]
    let from = -1
    for (const [at, name] of now.entries()) {
      from = twins[at] === -1 ? from + 1 : (twins[at] ?? 0)
      const was = old[from] ?? ''
      const isReplaced = twins[at] === -1 && (twins[at + 1] ?? old.length) === from + 1
      if (!isReplaced || !wordsIn(was)[0] || !wordsIn(name)[0] || (newNames.has(was) && oldNames.has(name))) continue
      this.renames.set(was, (this.renames.get(was) ?? new Set<string>()).add(name))
      this.replacements.set(folded(was), folded(name))
    }
  }

  /** An import that names something else is no rename, though the module that it comes from may be renamed. */
  learnFrom(old: Statement, now: Statement): void {
    const sourceOf = ({ key }: Statement): string => /(?:^|\n)from\n([^]*?)(?:\nimport\n|$)/.exec(key)?.[1] ?? ''
    if (!isImport(old)) return this.learn(old.key, now.key)
    const aliasOf = ({ key }: Statement): string => /\nas\n(.*)$/.exec(key)?.[1] ?? ''
    this.learn(sourceOf(old), sourceOf(now))
    this.learn(aliasOf(old), aliasOf(now))
  }

  /** What a statement can be looked up by: its own words, and what is left of it without the name that it declares. */
  termsOf(statement: Statement, side: 'base' | 'head'): string[] {
    const words = ownWords(statement)
    const renamed = side === 'base' ? words.flatMap((word) => this.replacements.get(word) ?? []) : []
    return [...words, ...renamed, `\n${unnamed(statement)}`]
  }

  /** For two statements in one place. Marks count, so that `old(a)` is like `old(b)`. 0 when they are unlike. */
  asEdit(old: Statement, now: Statement): number {
    if ((old.kind === 'comment') !== (now.kind === 'comment')) return 0
    const shapeOf = ({ key }: Statement): string[] => piecesOf(key).map(folded)
    const shape = shapeOf(now)
    const { shared, contained } = overlap(this.renamed(shapeOf(old), shape), shape)
    const isEdit =
      unnamed(old) === unnamed(now) ||
      ((shared >= EDITED.shared || contained >= EDITED.contained) &&
        (this.compare(old, now, ownWords).common.length > 0 || startAlike(old, now)))
    return isEdit ? 1 + shared + this.bodies(old, now) : 0
  }

  /** For two statements in different places. A move may add or drop a little, but says nothing else. */
  asMove(old: Statement, now: Statement): number {
    const [before, after] = [this.renamed(ownWords(old), ownWords(now)), ownWords(now)]
    const { shared, contained, common } = overlap(before, after)
    if (common.join('').length < MOVED.letters) return 0
    // Where a statement is wrapped into several, the words that it lost stand next to it.
    const [longer, shorter] = before.length > after.length ? [before, now] : [after, old]
    const nearby = new Set([shorter.previous, shorter, shorter.next].flatMap((each) => (each ? ownWords(each) : [])))
    const extra = longer.filter((word) => !common.includes(word) && !nearby.has(word)).length
    const isSameFunction =
      /[({]/.test(old.key) && /\{\n\}$|:$/.test(old.key) && declaredName(old) === (declaredName(now) ?? '')
    const isMove =
      shared >= MOVED.shared ||
      (contained === 1 && common.length > 1 && extra < common.length) ||
      (isSameFunction && this.compare(old, now, wordsWithBody).shared >= MOVED.withBody)
    return isMove ? this.asEdit(old, now) : 0
  }

  /** For two blocks of which a statement is known to be the same. A function is its body, whatever it is called. */
  asBlock(old: Statement, now: Statement): boolean {
    return this.asEdit(old, now) > 0 || this.compare(old, now, wordsWithBody).shared >= MOVED.withBody
  }

  /** The words of the base's statement that are in the head's, or were renamed to one that is. */
  keptWords(old: Statement, now: Statement): string[] {
    const theirs = new Set(ownWords(now))
    return ownWords(old).filter((word) => theirs.has(word) || theirs.has(this.replacements.get(word) ?? ''))
  }

  private bodies(old: Statement, now: Statement): number {
    return old.firstChild && now.firstChild ? this.compare(old, now, wordsWithBody).shared : 0
  }

  private compare(old: Statement, now: Statement, words: (statement: Statement) => string[]): ReturnType<typeof overlap> {
    const theirs = words(now)
    return overlap(this.renamed(words(old), theirs), theirs)
  }

  private renamed(words: string[], theirs: readonly string[]): string[] {
    return words.map((word) => {
      const name = this.replacements.get(word)
      return name !== undefined && theirs.includes(name) && !theirs.includes(word) ? name : word
    })
  }
}

function unnamed(statement: Statement): string {
  const name = declaredName(statement)
  return name === undefined ? statement.key : `\n${statement.key}\n`.replace(`\n${name}\n`, '\n\n')
}

/** A stock statement may have no word of its own to keep, as when `except:` becomes `except Exception:`. */
function startAlike(old: Statement, now: Statement): boolean {
  return (isStock(old) || isStock(now)) && piecesOf(old.key)[0] === piecesOf(now.key)[0]
}

function wordsWithBody(statement: Statement): string[] {
  let last = statement
  while (last.lastChild) last = last.lastChild
  const { statements } = statement.outline
  return statements.slice(statement.index, Math.min(last.index, statement.index + BODY) + 1).flatMap(ownWords)
}
