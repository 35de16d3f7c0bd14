import { getHeapStatistics } from 'node:v8'
import { megabytes } from '../../../support/limits.js'
import { isMapping } from '../../../support/mapping.js'

// A report of 100 MB takes twice that as a parsed tree. So its long lists are parsed a piece at a time, as they are read.

const PIECE_LENGTH = 250_000
/** Stands for a long list in the rest of the document. No tool's key starts with a NUL. */
const MARK = '\0list'

/** About how many bytes of heap an object, a list and one more item take. */
const COSTS = [
  ['{', 56],
  ['[', 32],
  [',', 16],
] as const
const MOST_BYTES_A_CHARACTER = 50

/** Parsing would take more memory than there is. Past its heap V8 aborts, which nothing can catch. */
export class TooLarge extends Error {}

export class LongList implements Iterable<unknown> {
  constructor(
    private readonly pieces: readonly string[],
    private readonly refuse: (error: unknown) => Error,
  ) {}

  *[Symbol.iterator](): Iterator<unknown> {
    for (const piece of this.pieces) yield* this.itemsIn(piece)
  }

  private itemsIn(piece: string): unknown[] {
    try {
      return parse(`[${piece}]`) as unknown[]
    } catch (error) {
      throw this.refuse(error)
    }
  }
}

/**
 * `JSON.parse`, except that a long list becomes a `LongList` if it is the whole document or stands under `key`.
 * `refuse` makes the error for a fault that shows only when such a list is read.
 */
export function parseWithLongLists(
  text: string,
  key: string | undefined,
  refuse: (error: unknown) => Error,
): unknown {
  if (key === undefined || text.length < PIECE_LENGTH) return parse(text)
  const lists: LongList[] = []
  const opening = new RegExp(String.raw`^\s*\[|(?<=[{,]\s{0,200})"${key}"\s*:\s*\[`, 'g')
  let [rest, from] = ['', 0]
  while (opening.test(text)) {
    const start = opening.lastIndex
    const list = piecesOfList(text, start)
    if (!list) break
    opening.lastIndex = list.end
    if (list.pieces.length === 1) continue
    rest += text.slice(from, start - 1) + JSON.stringify({ [MARK]: lists.length })
    lists.push(new LongList(list.pieces, refuse))
    from = list.end
  }
  if (lists.length === 0) return parse(text)
  return parse(rest + text.slice(from), (_, value) =>
    isMapping(value) && MARK in value ? lists[Number(value[MARK])] : value,
  )
}

/** Cuts a list between its items. `start` is just inside its bracket. Undefined when it does not close properly. */
function piecesOfList(text: string, start: number): { pieces: string[]; end: number } | undefined {
  const pieces: string[] = []
  let [from, depth] = [start, 0]
  for (let at = start; at < text.length; at++) {
    const character = text[at]
    if (character === '"') at = closingQuote(text, at)
    else if (character === '{' || character === '[') depth++
    else if (character === ',' && depth === 0 && at - from > PIECE_LENGTH) {
      pieces.push(text.slice(from, at))
      from = at + 1
    } else if ((character === '}' || character === ']') && --depth < 0) {
      const last = text.slice(from, at)
      const isSound = character === ']' && (pieces.length === 0 || last.trim() !== '')
      return isSound ? { pieces: [...pieces, last], end: at + 1 } : undefined
    }
  }
  return undefined
}

/** The end of the text where the string never closes. */
export function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0
    while (text[at - 1 - backslashes] === '\\') backslashes++
    if (backslashes % 2 === 0) return at
  }
  return text.length
}

function parse(text: string, reviver?: (key: string, value: unknown) => unknown): unknown {
  if (text.length > 4 * PIECE_LENGTH) requireRoom(text)
  return JSON.parse(text, reviver)
}

function requireRoom(text: string): void {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics()
  // A good part of the limit is kept for short-lived objects.
  const room = (limit - used) / 2
  if (text.length * MOST_BYTES_A_CHARACTER < room) return
  let needed = text.length / 2
  for (const [mark, bytes] of COSTS)
    for (let at = text.indexOf(mark); at !== -1; at = text.indexOf(mark, at + 1)) needed += bytes
  if (needed > room)
    throw new TooLarge(
      `parsing it takes about ${megabytes(needed)}, too much for Node's heap of ${megabytes(limit)}`,
    )
}
