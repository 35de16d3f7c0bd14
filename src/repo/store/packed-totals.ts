import { type Config, isTree, type TreeRatchet } from '../../model/ratchet.js'
import { digest } from '../../support/digest.js'

// A ratchet that posts no status has nowhere to store its total, and each pull request would count it in full.
// So the overall status carries them all. The format is documented in docs/stored-formats.md.

/** A number is written five bits a letter, lowest first. A letter from the second half says that more follow. */
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const BASE = LETTERS.length / 2
/** This leaves 20 of a description's 140 characters for words. */
const MOST_LETTERS = 102
const PACKED = /\[r1t (\w+) ([\w+/]+)\]$/

export function postingNone({ ratchets }: Config): TreeRatchet[] {
  return ratchets.filter(isTree).filter(({ status }) => status === false)
}

/** The end of a description. Empty when there is no total. Those that do not fit are left out, and recounted. */
export function packTotals(totals: readonly { fingerprint: string; value: number | null }[]): string {
  if (totals.every(({ value }) => value === null)) return ''
  let letters = ''
  for (const { value } of totals) {
    // Zero stands for "not measured", and for a sum of sizes that is not whole.
    const next = spelt(value === null || !Number.isSafeInteger(value) ? 0 : value + 1)
    if (letters.length + next.length > MOST_LETTERS) break
    letters += next
  }
  return ` [r1t ${keyOf(totals.map(({ fingerprint }) => fingerprint))} ${letters}]`
}

/** The totals by fingerprint. Null unless the description holds those of exactly these definitions. */
export function unpackTotals(
  description: string,
  fingerprints: readonly string[],
): Map<string, number> | null {
  const [, key, letters = ''] = PACKED.exec(description) ?? []
  if (key !== keyOf(fingerprints)) return null
  const numbers: number[] = []
  let [number, scale] = [0, 1]
  for (const letter of letters) {
    const digit = LETTERS.indexOf(letter)
    number += (digit % BASE) * scale
    scale *= BASE
    if (digit >= BASE) continue
    numbers.push(number)
    ;[number, scale] = [0, 1]
  }
  return new Map(
    fingerprints.flatMap((fingerprint, at) => (numbers[at] ? [[fingerprint, numbers[at] - 1]] : [])),
  )
}

function keyOf(fingerprints: readonly string[]): string {
  return digest(fingerprints.join())
}

function spelt(number: number): string {
  if (number < BASE) return LETTERS.charAt(number)
  return LETTERS.charAt(BASE + (number % BASE)) + spelt(Math.floor(number / BASE))
}
