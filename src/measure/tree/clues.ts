/** A literal whose presence makes a file worth searching. Printable ASCII, at least `MIN_CLUE` long. */
export interface Clue {
  text: string
  ignoreCase: boolean
}

export const MIN_CLUE = 2

/** These are the same bytes in UTF-8 and every legacy code page, whatever the line ends. */
export function isClueCharacter(code: number): boolean {
  return code === 9 || (code >= 32 && code < 127)
}

const BUCKETS = 16
const WINDOW = 4

/** Characters from the commonest in source code to the rarest. Those left out are rarer still. */
const BY_FREQUENCY = ' e_t\trinsao0cdl,upfm)(ESTA;RCIg*-LNDPhO=x.bM1v/F'

interface Probe {
  clue: number
  /** Lower case, when case is ignored. */
  bytes: Buffer
  ignoreCase: boolean
  /** Where in the clue the window starts. It may hang over either end. */
  offset: number
}

/**
 * Looks for many literals in one pass over a file's bytes.
 *
 * The file is read as aligned byte pairs. Each literal has a four-byte window for either parity of its
 * position, and each window belongs to a bucket. One table look-up tells in which buckets a pair can be a
 * window's first half (low bits) or second half (high bits). Only where two neighbouring pairs agree on
 * a bucket are that bucket's literals compared.
 */
export class ClueSearch {
  private readonly table = new Int32Array(0x10000)
  private readonly buckets: Probe[][] = Array.from({ length: BUCKETS }, () => [])
  private readonly seen: Uint8Array

  constructor(clues: readonly Clue[]) {
    this.seen = new Uint8Array(clues.length)
    let count = 0
    for (const [clue, { text, ignoreCase }] of clues.entries()) {
      const bytes = Buffer.from(ignoreCase ? text.toLowerCase() : text, 'latin1')
      for (const parity of [0, 1]) {
        this.add({ clue, bytes, ignoreCase, offset: rarestWindow(text, parity) }, count++ % BUCKETS)
      }
    }
  }

  /** For each clue, 1 if the bytes hold it. The answer is good until the next search. */
  search(bytes: Buffer): Uint8Array {
    const { table, seen } = this
    seen.fill(0)
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    const whole = bytes.length & ~3
    // Before the first byte and after the last, anything may stand.
    let previous = 0xffff
    for (let at = 0; at < whole; at += 4) {
      const word = view.getInt32(at, true)
      const first = table[word & 0xffff] ?? 0
      const second = table[word >>> 16] ?? 0
      const early = previous & (first >>> 16)
      const late = first & (second >>> 16)
      previous = second
      if ((early | late) === 0) continue
      this.compare(bytes, at - 2, early)
      this.compare(bytes, at, late)
    }
    for (let at = whole - 2; at < bytes.length; at += 2) this.compare(bytes, at, 0xffff)
    return seen
  }

  private compare(bytes: Buffer, windowAt: number, buckets: number): void {
    for (let rest = buckets; rest !== 0; rest &= rest - 1) {
      for (const probe of this.buckets[31 - Math.clz32(rest & -rest)] ?? []) {
        if (this.seen[probe.clue] === 0 && holdsAt(bytes, windowAt - probe.offset, probe))
          this.seen[probe.clue] = 1
      }
    }
  }

  private add(probe: Probe, bucket: number): void {
    this.buckets[bucket]?.push(probe)
    for (const half of [0, 1]) {
      const bit = 1 << (bucket + half * BUCKETS)
      const highs = spellings(probe, probe.offset + half * 2 + 1)
      for (const low of spellings(probe, probe.offset + half * 2)) {
        for (const high of highs) this.table[low | (high << 8)] = (this.table[low | (high << 8)] ?? 0) | bit
      }
    }
  }
}

const ANY_BYTE = Array.from({ length: 256 }, (_, byte) => byte)

/** The bytes that may stand at one place of a clue. */
function spellings({ bytes, ignoreCase }: Probe, index: number): readonly number[] {
  const byte = bytes[index]
  if (byte === undefined) return ANY_BYTE
  return ignoreCase && byte >= 97 && byte <= 122 ? [byte, byte - 32] : [byte]
}

function rarestWindow(text: string, parity: number): number {
  const rarity = (character: string | undefined): number =>
    character === undefined ? 0 : Math.log2(8 + 4 * ((BY_FREQUENCY.indexOf(character) >>> 0) & 63))
  let best = { offset: -parity, score: -1 }
  for (let offset = -parity; offset < text.length - 1; offset += 2) {
    let score = 0
    for (let index = offset; index < offset + WINDOW; index++) score += rarity(text[index])
    if (score > best.score) best = { offset, score }
  }
  return best.offset
}

function holdsAt(bytes: Buffer, start: number, probe: Probe): boolean {
  const { length } = probe.bytes
  if (start < 0 || start + length > bytes.length) return false
  for (let index = 0; index < length; index++) {
    const byte = bytes[start + index] ?? 0
    if ((probe.ignoreCase && byte >= 65 && byte <= 90 ? byte + 32 : byte) !== probe.bytes[index]) return false
  }
  return true
}
