/** Two bits for each make a number that V8 stores without a box. */
const LINES_A_WORD = 15
const [MEASURED, RAN] = [1, 2]

/** Whether each line of one source ran. A report may list tens of millions of lines, so each takes two bits. */
export class LineHits {
  covered = 0
  total = 0
  private readonly words: number[] = []

  static canHold(line: number): boolean {
    return Number.isInteger(line) && line >= 0 && line < 2 ** 30
  }

  /** A line that comes twice ran if either says so. */
  add(line: number, ran: boolean): void {
    const at = (line / LINES_A_WORD) | 0
    const shift = 2 * (line % LINES_A_WORD)
    const word = this.words[at] ?? 0
    const gained = (ran ? MEASURED | RAN : MEASURED) & ~(word >> shift)
    if (gained & MEASURED) this.total++
    if (gained & RAN) this.covered++
    this.words[at] = word | (gained << shift)
  }

  toMap(): Map<number, boolean> {
    const ran = new Map<number, boolean>()
    for (const [at, word] of Object.entries(this.words)) {
      for (let rest = word, line = Number(at) * LINES_A_WORD; rest !== 0; rest >>= 2, line++)
        if (rest & MEASURED) ran.set(line, (rest & RAN) !== 0)
    }
    return ran
  }
}
