import diffModule from '@jest/diff-sequences'
import { squeeze } from './lines.js'

// Node and bundlers disagree on where a CommonJS module's default export ends up.
const diffSequences = (diffModule as unknown as { default?: typeof diffModule }).default ?? diffModule

/** Comparisons that one stretch may cost for each of its lines. Past that it stays one hunk, and time stays linear. */
const EFFORT_PER_LINE = 400
const MAX_DEPTH = 32

type Stretch = [baseFrom: number, baseTo: number, headFrom: number, headTo: number]

class TooHard extends Error {}

/**
 * A line diff that ignores white space. A line's *place* is the same number on both sides: even for a
 * line that both have, and odd for all the lines of one hunk.
 */
export class Alignment {
  private readonly base: Int32Array
  private readonly head: Int32Array
  /** For each head line, the index of its twin in the base, or -1. */
  private readonly twins: Int32Array
  private readonly basePlaces: Int32Array
  private readonly headPlaces: Int32Array

  constructor(baseText: string, headText: string) {
    const ids = new Map<string, number>()
    const idsOf = (text: string): Int32Array =>
      Int32Array.from(text.split('\n'), (line) => {
        const key = squeeze(line)
        return ids.get(key) ?? (ids.set(key, ids.size), ids.size - 1)
      })
    this.base = idsOf(baseText)
    this.head = idsOf(headText)
    this.twins = new Int32Array(this.head.length).fill(-1)
    this.align([0, this.base.length, 0, this.head.length], 0)

    this.basePlaces = new Int32Array(this.base.length)
    let last = -1
    this.headPlaces = this.twins.map((twin) => {
      if (twin !== -1) this.basePlaces[(last = twin)] = 2 * twin + 2
      return 2 * last + (twin === -1 ? 3 : 2)
    })
    let hunk = 1
    for (const [index, place] of this.basePlaces.entries()) {
      if (place === 0) this.basePlaces[index] = hunk
      else hunk = place + 1
    }
  }

  place(side: 'base' | 'head', line: number): number {
    return (side === 'base' ? this.basePlaces : this.headPlaces)[line - 1] ?? 0
  }

  isAdded(headLine: number): boolean {
    return this.twins[headLine - 1] === -1
  }

  /** Where a head line is in the base. For an added line, the line after the last one that both have. */
  baseLine(headLine: number): number {
    return Math.min(Math.ceil(this.place('head', headLine) / 2), this.base.length) || headLine
  }

  /** Lines that occur once on each side are the surest guides; the stretches between them are done in turn. */
  private align(stretch: Stretch, depth: number): void {
    const { base, head, twins } = this
    let [baseFrom, baseTo, headFrom, headTo] = stretch
    while (baseFrom < baseTo && headFrom < headTo && base[baseFrom] === head[headFrom])
      twins[headFrom++] = baseFrom++
    while (baseFrom < baseTo && headFrom < headTo && base[baseTo - 1] === head[headTo - 1])
      twins[--headTo] = --baseTo
    if (baseFrom === baseTo || headFrom === headTo) return

    const anchors = depth < MAX_DEPTH ? this.anchors([baseFrom, baseTo, headFrom, headTo]) : []
    if (anchors.length === 0) return this.shortestEdit([baseFrom, baseTo, headFrom, headTo])
    for (const [baseAt, headAt] of anchors) {
      this.align([baseFrom, baseAt, headFrom, headAt], depth + 1)
      twins[headAt] = baseAt
      baseFrom = baseAt + 1
      headFrom = headAt + 1
    }
    this.align([baseFrom, baseTo, headFrom, headTo], depth + 1)
  }

  /** The longest run of unique lines that are in the same order on both sides. */
  private anchors([baseFrom, baseTo, headFrom, headTo]: Stretch): [number, number][] {
    const inBase = uniquePositions(this.base, baseFrom, baseTo)
    interface Link {
      pair: [number, number]
      before: Link | undefined
    }
    const tails: Link[] = []
    for (const [id, headAt] of uniquePositions(this.head, headFrom, headTo)) {
      const baseAt = inBase.get(id) ?? -1
      if (baseAt === -1 || headAt === -1) continue
      let [low, high] = [0, tails.length]
      while (low < high) {
        const middle = (low + high) >>> 1
        if ((tails[middle]?.pair[0] ?? 0) < baseAt) low = middle + 1
        else high = middle
      }
      tails[low] = { pair: [baseAt, headAt], before: tails[low - 1] }
    }
    const chain: [number, number][] = []
    for (let link = tails.at(-1); link; link = link.before) chain.push(link.pair)
    return chain.reverse()
  }

  private shortestEdit([baseFrom, baseTo, headFrom, headTo]: Stretch): void {
    // Lines that only one side has cannot pair, and leaving them out makes most stretches easy.
    const shared = (ids: Int32Array, from: number, to: number, other: Int32Array): number[] => {
      const known = new Set(other)
      return Array.from({ length: to - from }, (_, at) => from + at).filter((at) => known.has(ids[at] ?? -1))
    }
    const olds = shared(this.base, baseFrom, baseTo, this.head.subarray(headFrom, headTo))
    const news = shared(this.head, headFrom, headTo, this.base.subarray(baseFrom, baseTo))
    let effort = EFFORT_PER_LINE * (olds.length + news.length)
    const same = (oldAt: number, newAt: number): boolean => {
      if (effort-- < 0) throw new TooHard()
      return this.base[olds[oldAt] ?? -1] === this.head[news[newAt] ?? -1]
    }
    try {
      diffSequences(olds.length, news.length, same, (count, oldAt, newAt) => {
        for (let step = 0; step < count; step++)
          this.twins[news[newAt + step] ?? -1] = olds[oldAt + step] ?? -1
      })
    } catch (error) {
      if (!(error instanceof TooHard)) throw error
    }
  }
}

/** Each id's position, or -1 for an id that occurs more than once. */
function uniquePositions(ids: Int32Array, from: number, to: number): Map<number, number> {
  const positions = new Map<number, number>()
  for (let at = from; at < to; at++) {
    const id = ids[at] ?? -1
    positions.set(id, positions.has(id) ? -1 : at)
  }
  return positions
}
