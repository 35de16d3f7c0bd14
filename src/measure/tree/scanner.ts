import { setImmediate } from 'node:timers/promises'
import { ALLOW_MARK } from '../../model/allowance.js'
import { type Scope, takesAllowances, type TreeRatchet } from '../../model/ratchet.js'
import type { Entry } from '../../repo/git/disk.js'
import type { Tree } from '../../repo/git/tree.js'
import { LIMITS, megabytes } from '../../support/limits.js'
import { attempt, messageOf, Problem } from '../../support/problem.js'
import { finishesInTime, SLICE_MILLISECONDS, TOO_SLOW } from '../time-limit.js'
import { type Clue, ClueSearch } from './clues.js'
import type { FinderContext, TimeLimit } from './finders/finder.js'
import { FINDERS } from './finders/index.js'
import { type Hit, Matcher } from './matcher.js'
import { SourceFile } from './source-file.js'

export interface ScanContext extends FinderContext, Scope {}

/** A file, and the indexes of the ratchets that look at it. */
export interface Task {
  file: SourceFile
  ratchets: readonly number[]
}

export type Sink = (file: SourceFile, ratchet: number, hits: Hit[]) => void

/** Plain data, since it crosses threads. */
export interface ScanError {
  message: string
  /** The file at fault, if one is. */
  path?: string
  timedOut?: boolean
}

/** Where a scan stands. It lives outside the time guard, so that a scan can go on after a stopped expression. */
interface Cursor {
  task: Task | undefined
  step: number
  /** Holds this file's clues, if they were looked for. */
  search: ClueSearch | undefined
  /** The limit of the guard that the scan runs under. */
  seconds: number
  prepared: boolean
  pending: Promise<void> | undefined
  done: boolean
}

const FOR_EXPRESSIONS: TimeLimit = {
  seconds: LIMITS.expressionSeconds,
  exceeded: `${TOO_SLOW}, or exclude the file`,
}
const ALLOW_CLUE = [0]
/** Bytes times ratchets. Below this, working out the clues takes longer than doing without. */
const WORTH_CLUES = 10_000_000
const BATCH_BYTES = 8_000_000

/** Runs many ratchets over each file, which is read, searched for clues and decoded once for all of them. */
export class Scanner {
  /** Why a ratchet has no result. Once it has an error it is left out of every later file. */
  readonly errors: (ScanError | undefined)[]
  /** The files that a ratchet could not search, where that is no error. */
  readonly passedOver: { ratchet: number; path: string }[] = []
  private readonly matchers: (Matcher | undefined)[]
  private clueIndexes: (number[] | undefined)[] = []
  private search: ClueSearch | undefined
  private hasAllClues = false
  private effort = 0

  private constructor(
    compiled: (Matcher | Problem)[],
    readonly ratchets: readonly TreeRatchet[],
    readonly context: ScanContext,
  ) {
    this.errors = compiled.map((matcher) =>
      matcher instanceof Problem ? { message: matcher.message } : undefined,
    )
    this.matchers = compiled.map((matcher) => (matcher instanceof Problem ? undefined : matcher))
    // To prepare a file that could be passed over is never cheap.
    const isCostly = (matcher?: Matcher): boolean => matcher?.finder.prepare !== undefined
    if (this.matchers.some(isCostly)) this.useClues(isCostly)
  }

  static async create(ratchets: readonly TreeRatchet[], context: ScanContext): Promise<Scanner> {
    const compiled: (Matcher | Problem)[] = []
    for (const ratchet of ratchets) {
      const { create } = FINDERS[ratchet.definition.finder]
      compiled.push(await attempt(async () => new Matcher(ratchet, await create(ratchet, context))))
    }
    return new Scanner(compiled, ratchets, context)
  }

  matcher(ratchet: number): Matcher | undefined {
    return this.matchers[ratchet]
  }

  unsearched(ratchet: number): string[] {
    return [...new Set(this.passedOver.flatMap((each) => (each.ratchet === ratchet ? each.path : [])))]
  }

  /** From now on a ratchet runs only on files that hold one of its clues. By default that goes for all of them. */
  useClues(isFor?: (matcher: Matcher) => boolean): void {
    this.hasAllClues = !isFor
    const clues: Clue[] = [{ text: ALLOW_MARK, ignoreCase: false }]
    const indexOf = (clue: Clue): number => {
      const known = clues.findIndex(
        ({ text, ignoreCase }) => text === clue.text && ignoreCase === clue.ignoreCase,
      )
      return known === -1 ? clues.push(clue) - 1 : known
    }
    this.clueIndexes = this.matchers.map((matcher) =>
      matcher && (isFor?.(matcher) ?? true) ? matcher.clues()?.map(indexOf) : undefined,
    )
    this.search = new ClueSearch(clues)
  }

  /** Takes tasks from `next` until it has none. `onPause` is called about ten times a second. */
  async scan(next: () => Task | undefined, sink: Sink, onPause?: () => void): Promise<void> {
    const cursor: Cursor = {
      task: undefined,
      step: 0,
      search: undefined,
      seconds: LIMITS.expressionSeconds,
      prepared: false,
      pending: undefined,
      done: false,
    }
    for (;;) {
      const { seconds } = cursor
      const finished = finishesInTime(() => {
        const deadline = performance.now() + SLICE_MILLISECONDS
        while (!cursor.done && !cursor.pending && performance.now() < deadline)
          this.advance(cursor, next, sink)
      }, seconds)
      if (!finished) this.abandon(cursor, this.limitAt(cursor).exceeded, true)
      if (cursor.done) return
      onPause?.()
      await (cursor.pending?.catch((error: unknown) => this.abandon(cursor, messageOf(error))) ??
        setImmediate())
      cursor.pending = undefined
    }
  }

  /** Scans files that have to come through a tree, a bounded batch at a time. */
  async scanEntries(
    tree: Tree,
    entries: readonly Entry[],
    ratchetsFor: (file: SourceFile) => readonly number[],
    sink: Sink,
  ): Promise<void> {
    const batch: Task[] = []
    let bytes = 0
    for await (const [{ path }, content] of tree.read(entries)) {
      const file = new SourceFile(path, content.bytes, content.size)
      batch.push({ file, ratchets: ratchetsFor(file) })
      bytes += content.bytes.length
      if (bytes < BATCH_BYTES) continue
      bytes = 0
      await this.scan(() => batch.pop(), sink)
    }
    if (batch.length > 0) await this.scan(() => batch.pop(), sink)
  }

  /** Does one piece of work: opens the next file, or runs the next ratchet that could match in this one. */
  private advance(cursor: Cursor, next: () => Task | undefined, sink: Sink): void {
    const { task } = cursor
    if (!task) {
      const opened = next()
      cursor.done = !opened
      cursor.search = opened && this.searched(opened)
      cursor.step = 0
      cursor.task = opened
      return
    }
    const { file, ratchets } = task
    for (; cursor.step < ratchets.length; cursor.step++) {
      const ratchet = ratchets[cursor.step] ?? -1
      const matcher = this.matchers[ratchet]
      if (!matcher || this.errors[ratchet] !== undefined) continue
      if (!matcher.finder.pathsOnly && file.encoding === 'binary') continue
      if (!matcher.finder.pathsOnly && file.size > LIMITS.scannedBytes) {
        const sizes = `${megabytes(file.size)}, past the limit of ${megabytes(LIMITS.scannedBytes)}`
        return this.abandon(cursor, `is ${sizes} for a scanned file; add it to "exclude"`)
      }
      const clues = this.clueIndexes[ratchet]
      if (clues && cursor.search && !cursor.search.holdsAny(clues)) continue
      return this.run(cursor, file, ratchet, matcher, sink)
    }
    cursor.task = undefined
  }

  private searched({ file, ratchets }: Task): ClueSearch | undefined {
    this.effort += file.bytes.length * ratchets.length
    if (!this.hasAllClues && this.effort > WORTH_CLUES) this.useClues()
    if (file.encoding !== 'utf-8') return undefined
    this.search?.search(file.bytes)
    return this.search
  }

  private run(cursor: Cursor, file: SourceFile, ratchet: number, matcher: Matcher, sink: Sink): void {
    const { seconds } = this.limitAt(cursor)
    if (seconds !== cursor.seconds) {
      // A guard's limit is fixed, so this file is left to the next one.
      Object.assign(cursor, { seconds, pending: Promise.resolve() })
      return
    }
    try {
      cursor.pending = cursor.prepared ? undefined : matcher.finder.prepare?.(file)
      cursor.prepared = cursor.pending !== undefined
      if (cursor.prepared) return
      const clues = this.clueIndexes[ratchet]
      const mayAllow =
        takesAllowances(matcher.ratchet, this.context) && (cursor.search?.holdsAny(ALLOW_CLUE) ?? true)
      const hits = matcher.hits(file, mayAllow, clues && cursor.search?.sightings(clues))
      if (hits.length > 0) sink(file, ratchet, hits)
      cursor.step++
    } catch (error) {
      const overflow = error instanceof RangeError ? '; simplify the expression, or exclude the file' : ''
      this.abandon(cursor, messageOf(error) + overflow)
    }
  }

  private limitAt({ task, step }: Cursor): TimeLimit {
    return (
      (task && this.matchers[task.ratchets[step] ?? -1]?.finder.timeLimit?.(task.file)) ?? FOR_EXPRESSIONS
    )
  }

  private abandon(cursor: Cursor, cause: string, timedOut = false): void {
    const ratchet = cursor.task?.ratchets[cursor.step]
    if (!cursor.task || ratchet === undefined) {
      throw new Problem(
        `Reading one file took more than ${LIMITS.expressionSeconds} s; check the disk and run again`,
      )
    }
    const { path } = cursor.task.file
    if (this.matchers[ratchet]?.finder.isIncidental?.(path)) {
      this.passedOver.push({ ratchet, path })
      cursor.step++
    } else this.errors[ratchet] = { message: `${path}: ${cause}`, path, timedOut }
    cursor.prepared = false
  }
}
