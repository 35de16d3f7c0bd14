import diffModule from '@jest/diff-sequences'
import { squeeze } from './lines.js'

// Node and bundlers disagree on where a CommonJS module's default export ends up.
const diffSequences = (diffModule as unknown as { default?: typeof diffModule }).default ?? diffModule

/** Comparisons that one stretch may cost for each of its lines. Past that it stays one hunk, and time stays linear. */
const EFFORT_PER_LINE = 400
const MAX_DEPTH = 32

const [ABSENT, REPEATED] = [-1, -2]

type Stretch = [baseFrom: number, baseTo: number, headFrom: number, headTo: number]

class TooHard extends Error {}

/**
 * A diff of two lists of lines, statements or tokens. A line's *place* is the same number on both sides: even for a
 * line that both have, and odd for all the lines of one hunk.
 */
export class Alignment {
  private readonly base: Int32Array
  private readonly head: Int32Array
  /** For each head line, the index of its twin in the base, or -1. */
  readonly twins: Int32Array
  /** For each id, where its one line is in the stretch at hand. Reused, since a map for each stretch takes far more memory. */
  private readonly positions: Record<'base' | 'head', Int32Array>
  private readonly basePlaces: Int32Array
  private readonly headPlaces: Int32Array

  constructor(base: Iterable<string>, head: Iterable<string>) {
    const ids = new Map<string, number>()
    const idOf = (key: string): number => ids.get(key) ?? (ids.set(key, ids.size), ids.size - 1)
    this.base = Int32Array.from(base, idOf)
    this.head = Int32Array.from(head, idOf)
    this.positions = {
      base: new Int32Array(ids.size).fill(ABSENT),
      head: new Int32Array(ids.size).fill(ABSENT),
    }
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

  /** The diff of two texts' lines, which ignores white space. */
  static ofLines(baseText: string, headText: string): Alignment {
    return new Alignment(baseText.split('\n').map(squeeze), headText.split('\n').map(squeeze))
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

  /**
   * Lines that occur once on each side are the surest guides; the stretches between them are done in turn.
   * A common ending is no such guide, since a function that is added after another may end as that one does.
   */
  private align(stretch: Stretch, depth: number): void {
    const { base, head, twins } = this
    const [, baseTo, , headTo] = stretch
    let [baseFrom, , headFrom] = stretch
    while (baseFrom < baseTo && headFrom < headTo && base[baseFrom] === head[headFrom])
      twins[headFrom++] = baseFrom++
    if (baseFrom === baseTo || headFrom === headTo) return

    const rest: Stretch = [baseFrom, baseTo, headFrom, headTo]
    const anchors = depth < MAX_DEPTH ? this.withPositions(rest, () => this.anchors(rest)) : []
    if (anchors.length === 0) return this.withPositions(rest, () => this.shortestEdit(rest))
    for (const [baseAt, headAt] of anchors) {
      this.align([baseFrom, baseAt, headFrom, headAt], depth + 1)
      twins[headAt] = baseAt
      baseFrom = baseAt + 1
      headFrom = headAt + 1
    }
    this.align([baseFrom, baseTo, headFrom, headTo], depth + 1)
  }

  private withPositions<T>([baseFrom, baseTo, headFrom, headTo]: Stretch, work: () => T): T {
    const sides = [
      { ids: this.base.subarray(baseFrom, baseTo), from: baseFrom, positions: this.positions.base },
      { ids: this.head.subarray(headFrom, headTo), from: headFrom, positions: this.positions.head },
    ]
    for (const { ids, from, positions } of sides)
      ids.forEach((id, at) => (positions[id] = positions[id] === ABSENT ? from + at : REPEATED))
    const result = work()
    for (const { ids, positions } of sides) for (const id of ids) positions[id] = ABSENT
    return result
  }

  /** The longest run of unique lines that are in the same order on both sides. */
  private anchors([, , headFrom, headTo]: Stretch): [number, number][] {
    interface Link {
      pair: [number, number]
      before: Link | undefined
    }
    const tails: Link[] = []
    for (let headAt = headFrom; headAt < headTo; headAt++) {
      const id = this.head[headAt] ?? 0
      const baseAt = this.positions.base[id] ?? ABSENT
      if (baseAt < 0 || this.positions.head[id] === REPEATED) continue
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
    const shared = (ids: Int32Array, from: number, to: number, other: Int32Array): Int32Array =>
      new Int32Array(to - from).map((_, at) => from + at).filter((at) => other[ids[at] ?? 0] !== ABSENT)
    const olds = shared(this.base, baseFrom, baseTo, this.positions.head)
    const news = shared(this.head, headFrom, headTo, this.positions.base)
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
