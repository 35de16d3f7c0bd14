import { posix } from 'node:path'
import { indexBy } from '../../support/collections.js'
import { digest } from '../../support/digest.js'

// Git's own detection knows nothing of untracked files, gives up past a limit that users set, and loses
// a file that a formatter rewrapped. This one compares pairs of neighbouring words.

/** What is kept of a file to recognise it under another name. */
export interface Sketch {
  path: string
  /** Equal for equal content. */
  identity: string
  /** The smallest hashes of its word pairs, ascending: a fair sample, the same for like files. */
  sample: Uint32Array
}

const SAMPLE_SIZE = 128
const LEAST_LIKENESS = 0.5
/** What a file's name adds to that. One that is ported to another language keeps its place and little else. */
const SAME_NAME = 0.15
const SAME_STEM = 0.5
/** A word pair in more files than this, as of a licence, says nothing about which is which. */
const TOO_COMMON = 16
const CANDIDATES = 4

export function sketchOf(path: string, text: string, bytes: Buffer): Sketch {
  const hashes = new Uint32Array(Math.floor(text.length / 2) + 1)
  let count = 0
  let previous = 0
  let word = 0
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0
    if (code > 127 || (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122)) {
      word = Math.imul(word ^ code, 0x01000193) | 1
    } else if (word !== 0) {
      hashes[count++] = Math.imul(word ^ (word >>> 15) ^ Math.imul(previous, 31), 0x85ebca6b)
      previous = word
      word = 0
    }
  }
  const distinct = hashes
    .subarray(0, count)
    .sort()
    .filter((hash, at, all) => hash !== all[at - 1])
  return { path, identity: digest(bytes, 20), sample: distinct.slice(0, SAMPLE_SIZE) }
}

/** A path without its extension. */
export function stemOf(path: string): string {
  return path.slice(0, path.length - posix.extname(path).length)
}

/** For each added file that is a deleted one under a new name, that old name. */
export function detectRenames(deleted: readonly Sketch[], added: readonly Sketch[]): Map<string, string> {
  const renames = new Map<string, string>()
  const taken = new Set<Sketch>()
  const accept = (from: Sketch, to: Sketch): void => {
    if (taken.has(from) || taken.has(to)) return
    taken.add(from).add(to)
    renames.set(to.path, from.path)
  }
  const name = ({ path }: Sketch): string => posix.basename(path)
  const stem = ({ path }: Sketch): string => stemOf(path)
  for (const label of [name, stem, () => '']) {
    const key = (file: Sketch): string => file.identity + label(file)
    const twins = indexBy(deleted.filter((file) => !taken.has(file)).reverse(), (file) => [key(file)])
    for (const file of added) {
      const twin = taken.has(file) ? undefined : twins.get(key(file))?.pop()
      if (twin) accept(twin, file)
    }
  }

  const features = (file: Sketch): (number | string)[] => [name(file), stem(file), ...file.sample]
  const holders = indexBy(
    deleted.filter((file) => !taken.has(file)),
    features,
  )
  const likely = added
    .filter((to) => !taken.has(to))
    .flatMap((to) => {
      const votes = new Map<Sketch, number>()
      for (const feature of features(to)) {
        const files = holders.get(feature) ?? []
        if (files.length <= TOO_COMMON) for (const from of files) votes.set(from, (votes.get(from) ?? 0) + 1)
      }
      const favourites = [...votes].sort((a, b) => b[1] - a[1]).slice(0, CANDIDATES)
      return favourites.map(([from]) => ({
        from,
        to,
        score:
          likeness(from, to) +
          (stem(from) === stem(to) ? SAME_STEM : name(from) === name(to) ? SAME_NAME : 0),
      }))
    })
  for (const { from, to, score } of likely.sort((a, b) => b.score - a.score)) {
    if (score >= LEAST_LIKENESS) accept(from, to)
  }
  return renames
}

/** The share of the larger file's word pairs that the other has too, as far as both samples reach. */
function likeness(a: Sketch, b: Sketch): number {
  const reach = Math.min(a.sample[SAMPLE_SIZE - 1] ?? Infinity, b.sample[SAMPLE_SIZE - 1] ?? Infinity)
  const ours = new Set(a.sample.filter((hash) => hash <= reach))
  const theirs = b.sample.filter((hash) => hash <= reach)
  return theirs.filter((hash) => ours.has(hash)).length / Math.max(ours.size, theirs.length, 1)
}
