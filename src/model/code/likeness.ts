import { Alignment } from '../../support/source/alignment.js'
import type { Statement } from './statements.js'
import {
  declaredName,
  folded,
  importSource,
  isDefinition,
  isStock,
  isWord,
  ownWords,
  piecesOf,
  shapeOf,
  wordsIn,
} from './wording.js'

/** A statement that stays in its place is the same from any of these shares up. */
const EDITED = {
  /** Of the words and marks of both. */
  shared: 0.45,
  /** Of those of the shorter. */
  contained: 0.75,
  /** Of the shorter one's own words, if they are two or more. */
  words: 0.6,
}
/** One that moves must show more, or any finding would pay for any other. The shares are of own words. */
const MOVED = {
  shared: 0.8,
  inSameBlock: 0.6,
  /** With the words of the statements inside it. */
  withBody: 0.5,
  someOfBody: 0.3,
  /** Fewer letters in common say nothing, and this many words say enough. */
  letters: 4,
  words: 4,
}
/** So many of the statements inside a block say what it is. */
const BODY = 20
/** A word that gives way to more others than this was not renamed. */
const NEW_NAMES = 5

interface Overlap {
  common: string[]
  /** The share of both that they have in common. */
  shared: number
  /** The share of the smaller one. */
  contained: number
}

/** Judges whether a statement of the base and one of the head could be one statement that was edited. */
export class Likeness {
  /** The new names of each name that the change replaces somewhere. */
  readonly renames = new Map<string, Set<string>>()
  /** Those that are surely renames, since nothing else changed beside them. They are spelt as own words are. */
  private readonly newNames = new Map<string, Set<string>>()

  /** `paths` are the words in the changed files' paths. */
  constructor(private readonly paths: ReadonlySet<string>) {}

  /** Learns from two versions of a statement or a path which names took the place of which. */
  learn(before: string, after: string): void {
    const [old, now] = [piecesOf(before), piecesOf(after)]
    const { twins } = new Alignment(old, now)
    const kept = new Set(twins)
    const replaced: [string, string][] = []
    let from = -1
    for (const [at, name] of now.entries()) {
      if (twins[at] !== -1) from = twins[at] ?? 0
      else if (from + 1 < old.length && !kept.has(from + 1)) replaced.push([old[++from] ?? '', name])
    }
    const isSure = old.length === now.length && replaced.every((names) => names.every(isWord))
    for (const [was, name] of replaced)
      if (isWord(was) && isWord(name) && !(now.includes(was) && old.includes(name)))
        this.rename(was, name, isSure)
  }

  learnFrom(old: Statement, now: Statement): void {
    // Another directive, or another rule in one, is no new name for it.
    if (old.kind === 'comment') return isStock(old) ? undefined : this.learn(old.key, now.key)
    const [was, name] = [declaredName(old), declaredName(now)]
    if (was && name && was !== name && !piecesOf(now.key).includes(was)) this.rename(was, name, true)
    const [before, after] = [importSource(old), importSource(now)]
    if (before === undefined) return this.learn(old.key, now.key)
    // To import something else is no rename. To give it another name is, and so is to follow it to another file of ours.
    const [alias, newAlias] = [aliasOf(old), aliasOf(now)]
    if (alias && newAlias && before === after) this.rename(alias, newAlias, true)
    const ours = (source = ''): string[] => wordsIn(source).filter((word) => this.paths.has(word))
    for (const gone of ours(before)) for (const come of ours(after)) this.rename(gone, come, false)
  }

  /** What a statement can be looked up by: its own words, and what is left of it without the name that it declares. */
  termsOf(statement: Statement, side: 'base' | 'head'): string[] {
    const words = ownWords(statement)
    const renamed = side === 'base' ? words.flatMap((word) => this.newNamesOf(word)) : []
    const rest =
      isStock(statement) || declaredName(statement) !== undefined ? [`\n${unnamed(statement)}`] : []
    return [...words, ...renamed, ...rest]
  }

  /** For two statements in one place. Marks count, so that `old(a)` is like `old(b)`. It is 0 when they are unlike. */
  asEdit(old: Statement, now: Statement): number {
    const { shared, contained } = this.overlap(shapeOf(old), shapeOf(now))
    const words = this.overlap(ownWords(old), ownWords(now))
    // The marks of a long statement outweigh a short one that became part of it, and a long string outweighs its code.
    const isAlike =
      shared >= EDITED.shared ||
      contained >= EDITED.contained ||
      (words.common.length > 1 && words.contained >= EDITED.words) ||
      (words.contained === 1 && (words.shared >= EDITED.words || contained >= EDITED.shared)) ||
      withoutStrings(old) === withoutStrings(now)
    if (!isAlike) return 0
    // A stock statement may have no word of its own to keep, as when `except:` becomes `except Exception:`.
    const staysStock = (isStock(old) || isStock(now)) && shapeOf(old)[0] === shapeOf(now)[0]
    if (words.common.length === 0 && !staysStock && unnamed(old) !== unnamed(now)) return 0
    const sameName = declaresSame(old, now) ? 0.5 : 0
    return (
      1 +
      (shared + 2 * contained) / 3 +
      sameName +
      (old.firstChild && now.firstChild ? this.withBodies(old, now) : 0)
    )
  }

  /**
   * For two statements in different places. A move may add or drop a little, but says nothing else,
   * unless it stays inside its block.
   */
  asMove(old: Statement, now: Statement, isInSameBlock: boolean): number {
    const { shared, contained, common } = this.overlap(wordsAndNumbers(old), wordsAndNumbers(now))
    const isMove =
      shared >= (isInSameBlock ? MOVED.inSameBlock : MOVED.shared) ||
      (contained === 1 && (common.length >= MOVED.words || addsLittle(old, now, common.length))) ||
      ((isDefinition(old) || !!(old.firstChild ?? now.firstChild)) &&
        declaresSame(old, now) &&
        this.isSameBlock(old, now))
    const saysEnough = common.join('').length >= MOVED.letters && this.takesItsBody(old, now)
    return isMove && saysEnough ? Math.max(this.asEdit(old, now), shared) : 0
  }

  /** Whether a statement is a part of another, as an item of its list or a line that it was wrapped into. */
  isPieceOf(piece: Statement, whole: Statement): boolean {
    const words = ownWords(piece)
    if (words.length === 0 || (piece.kind !== 'item' && piece.kind !== 'member'))
      return lettersOf(whole).includes(lettersOf(piece))
    return (
      ownWords(whole).includes(words[0] ?? '') ||
      this.overlap(words, ownWords(whole)).common.length >= words.length / 2
    )
  }

  /** A short first line, such as `def __init__(`, has moved only with some of what it holds. */
  takesItsBody(old: Statement, now: Statement): boolean {
    const isShortHead = old.firstChild && now.firstChild && ownWords(old).length < MOVED.words
    return !isShortHead || this.withBodies(old, now) >= MOVED.someOfBody
  }

  /** For two blocks that are known to share a statement. A function is its body, whatever it is called. */
  isSameBlock(old: Statement, now: Statement): boolean {
    return this.withBodies(old, now) >= MOVED.withBody
  }

  private rename(was: string, name: string, isSure: boolean): void {
    const names = this.renames.get(was) ?? new Set<string>()
    if (was === name || names.size >= NEW_NAMES) return
    this.renames.set(was, names.add(name))
    if (isSure)
      this.newNames.set(folded(was), (this.newNames.get(folded(was)) ?? new Set<string>()).add(folded(name)))
  }

  private newNamesOf(word: string): string[] {
    return [...(this.newNames.get(word) ?? [])]
  }

  private withBodies(old: Statement, now: Statement): number {
    return this.overlap(wordsWithBody(old), wordsWithBody(now)).shared
  }

  /** A word of the base counts as its new name too. */
  private overlap(before: readonly string[], after: readonly string[]): Overlap {
    const isNewName = (name: string): boolean => after.includes(name) && !before.includes(name)
    const common = before.filter((word) => after.includes(word) || this.newNamesOf(word).some(isNewName))
    const count = Math.min(common.length, after.length)
    return {
      common,
      shared: (2 * count) / (before.length + after.length || 1),
      contained: count / (Math.min(before.length, after.length) || 1),
    }
  }
}

/** The name that an import gives to what it takes. */
function aliasOf({ key }: Statement): string | undefined {
  return /(?<=\nas\n|^import\n(?=\w+\n(?:from|,\n\{)))\w+/.exec(key)?.[0]
}

function declaresSame(old: Statement, now: Statement): boolean {
  return declaredName(old) === (declaredName(now) ?? '')
}

function unnamed(statement: Statement): string {
  const name = declaredName(statement)
  return name === undefined ? statement.key : `\n${statement.key}\n`.replaceAll(`\n${name}\n`, '\n\n')
}

function withoutStrings({ key }: Statement): string {
  return key.replace(/^["'`].*/gm, '"')
}

function lettersOf({ key }: Statement): string {
  return piecesOf(key).join('').toLowerCase()
}

function wordsAndNumbers(statement: Statement): readonly string[] {
  const numbers = /\d/.test(statement.key) ? shapeOf(statement).filter((piece) => /^\d/.test(piece)) : []
  return numbers.length > 0 ? [...ownWords(statement), ...numbers] : ownWords(statement)
}

/** Whether the longer of two statements adds fewer words than the two share. */
function addsLittle(old: Statement, now: Statement, shared: number): boolean {
  const [longer, shorter] = ownWords(old).length > ownWords(now).length ? [old, now] : [now, old]
  // Where a statement is wrapped into several, the words that it lost stand next to it.
  const nearby = [shorter.previous, shorter, shorter.next].flatMap((each) => (each ? ownWords(each) : []))
  return shared > Math.max(ownWords(longer).filter((word) => !nearby.includes(word)).length, 1)
}

function wordsWithBody(statement: Statement): string[] {
  const words = new Set(ownWords(statement))
  const inside = new Set<Statement | undefined>([statement])
  for (const other of statement.outline.statements.slice(statement.index + 1, statement.index + 1 + BODY)) {
    if (!inside.has(other.parent)) break
    inside.add(other)
    for (const word of ownWords(other)) words.add(word)
  }
  return [...words]
}
