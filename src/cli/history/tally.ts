import type { ScanError } from '../../measure/tree/scanner.js'
import type { Entry } from '../../repo/git/disk.js'
import type { Change } from '../../repo/git/tree.js'
import type { PathTest } from '../../support/globs.js'

/** Each costs the full time limit, and the file may have hundreds of versions. */
const MAX_TIMEOUTS = 3

/** One ratchet's count, file by file, as a tree changes under it. */
export class Tally {
  total = 0
  /** The files to scan before the total is true. They pile up while there is a failure. */
  readonly unscanned = new Map<string, Entry>()
  /** It stands until its file changes, and for good when it has none. */
  failure: ScanError | undefined
  private readonly counts = new Map<string, number>()
  private timeouts = 0

  constructor(readonly selects: PathTest) {}

  apply({ path, head }: Change): void {
    if (!this.selects(path)) return
    this.set(path, 0)
    if (head) this.unscanned.set(path, head)
    else this.unscanned.delete(path)
    if (this.failure?.path === path) this.failure = undefined
  }

  set(path: string, count: number): void {
    this.total += count - (this.counts.get(path) ?? 0)
    if (count === 0) this.counts.delete(path)
    else this.counts.set(path, count)
  }

  fail(error: ScanError): void {
    const givesUp = error.timedOut && ++this.timeouts === MAX_TIMEOUTS
    this.failure = givesUp ? { message: error.message } : error
  }
}
