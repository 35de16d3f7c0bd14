import type { Place } from '../model/ratchet.js'

export function placeText({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`
}

/** A key as its writer knows it. */
export function keyText(key: string, place: Place | undefined): string {
  return place?.flag ?? `"${key}"`
}

/** Collects mistakes, so that one run shows them all. */
export class Flaws {
  readonly found: { place: Place; text: string }[] = []

  add(place: Place, text: string): void {
    this.found.push({ place, text: `${placeText(place)}: ${text}` })
  }

  /** Each once, from the top of each file down. */
  get lines(): string[] {
    const order = (a: string, b: string): number => (a < b ? -1 : Number(a > b))
    const sorted = this.found.toSorted(
      ({ place: a, text }, { place: b, text: other }) =>
        order(a.file, b.file) || (a.line && b.line ? a.line - b.line : order(text, other)),
    )
    return [...new Set(sorted.map(({ text }) => text))]
  }
}
