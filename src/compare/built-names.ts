import { type Amount, partOf, sumOf } from '../model/amount.js'
import type { Side } from '../model/change.js'
import { groupBy } from '../support/collections.js'

const MARK = '[hash]'

/** Hex of any usual length, or the 8 to 22 letters and digits of Rollup's, esbuild's and Next's alphabets. */
const CANDIDATE =
  /(?<=^|[/._~-])(?:[\da-f]{5,64}(?=$|[/._-])|[\w-]{8}(?=[/.])|[^\W_]{6,22}(?=[/.])|[\w-]{21}(?=\/))/g
/** `settings`, `SemiBold`, `date-fns`, `base64`, `icon-512x512`, `20240131`. */
const WORDS =
  /^(?:[A-Z]?[a-z]{2,}|[A-Z]{2,3}(?![a-z]?[A-Z]))(?:[_-]?[A-Z][a-z]{2,}|[_-][a-z]+|[A-Z]{2,3}$)*[_-]?\d*$|^\d+(?:x\d+)?$|^[A-Z]+$/

/** Marks the pieces that are certainly hashes, whatever names the other side has. */
function withoutSureHashes(path: string): string {
  return path.replace(CANDIDATE, (piece, at: number) => {
    const isHex = /^(?=.*\d)(?=.*[a-f])[\da-f]{8,}$/.test(piece)
    const isMixed =
      piece.length === 8 && /[A-Z]/.test(piece) && !WORDS.test(piece) && /[._-]/.test(path.charAt(at - 1))
    return isHex || isMixed ? MARK : piece
  })
}

/** A name that a file may have on both sides. */
interface Guess {
  name: string
  /** What was taken for a hash reads as a word. By chance one hash may, but hardly both sides'. */
  isWord: boolean
}

/** The path as it is, then with each piece in turn taken for a hash, the last one first. */
function guesses(path: string): Guess[] {
  const others = Array.from(path.matchAll(CANDIDATE), ({ 0: piece, index }) => {
    const isWholeName = !/[._~-]/.test(path.charAt(index - 1))
    if (isWholeName && WORDS.test(piece)) return []
    const isWord = WORDS.test(piece) && /[g-z]/.test(piece)
    return { name: path.slice(0, index) + MARK + path.slice(index + piece.length), isWord }
  })
  return [{ name: path, isWord: false }, ...others.flat().reverse()]
}

/**
 * Both sides' built files by names that leave out their content hashes.
 * A piece that may as well be a word is a hash only if that joins a file that went with one that came.
 */
function byName(base: readonly Amount[], head: readonly Amount[]): Map<string, Amount[]>[] {
  const [before, now] = [base, head].map((parts) => new Set(parts.map(({ path }) => path ?? '')))
  const unmatched = (own = new Set<string>(), other = new Set<string>()): string[] => {
    const known = new Set([...other].map(withoutSureHashes))
    return [...own].filter((path) => !other.has(path) && !known.has(withoutSureHashes(path)))
  }
  const guessesOf = (path: string): Guess[] => guesses(withoutSureHashes(path))
  const names = new Map<string, string>()
  for (const [own, other] of [
    [before, now],
    [now, before],
  ]) {
    const theirs = groupBy(
      [
        ...unmatched(other, own).flatMap(guessesOf),
        ...Array.from(other ?? [], (path) => ({ name: withoutSureHashes(path), isWord: false })),
      ],
      ({ name }) => name,
    )
    const joins = ({ name, isWord }: Guess): boolean =>
      theirs.get(name)?.some((their) => !(isWord && their.isWord)) ?? false
    for (const path of unmatched(own, other))
      names.set(path, guessesOf(path).find(joins)?.name ?? withoutSureHashes(path))
  }
  const nameOf = ({ path }: Amount): string => names.get(path ?? '') ?? withoutSureHashes(path ?? '')
  return [groupBy(base, nameOf), groupBy(head, nameOf)]
}

/** Files of one name are one part. */
export function withoutHashes(base: readonly Amount[], head: readonly Amount[]): Record<Side, Amount[]> {
  const [before = [], now = []] = byName(base, head).map((side) =>
    Array.from(side, ([name, own]) => partOf(name, sumOf(own))),
  )
  return { base: before, head: now }
}

/** The names of the parts in which one file's growth can hide behind another file. */
export function sharedNames(base: readonly Amount[], head: readonly Amount[]): string[] {
  const [before, now = []] = byName(base, head)
  return [...now].flatMap(([name, own]) => {
    const old = new Set(before?.get(name)?.map(({ path }) => path))
    const isClear = old.size === own.length && own.filter(({ path }) => !old.has(path)).length < 2
    return old.size === 0 || isClear ? [] : name
  })
}
