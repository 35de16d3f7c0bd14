import { pastTheHeap } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import type { FileSides, Side } from '../change.js'
import { Outline } from './statements.js'

export type Outlines = Record<Side, Outline>

/** A larger file is nearly always generated, and its tokens would take hundreds of megabytes. */
const MOST_CHARACTERS = 1_000_000

const known = new WeakMap<FileSides, Outlines>()

/** Both sides of a file as statements. All ratchets share one reading. */
export function outlinesOf(sides: FileSides): Outlines {
  const { basePath, headPath, baseText = '', headText = '' } = sides
  const byLine = Math.max(baseText.length, headText.length) > MOST_CHARACTERS
  const read = known.get(sides) ?? {
    base: new Outline(basePath ?? '', baseText, byLine),
    head: new Outline(headPath ?? '', headText, byLine),
  }
  known.set(sides, read)
  return read
}

export function outlinesOfAll(files: readonly FileSides[]): Outlines[] {
  const texts = files
    .filter((sides) => !known.has(sides))
    .flatMap(({ baseText = '', headText = '' }) => [baseText, headText])
  const statements = texts.reduce((sum, text) => sum + (text.match(/[\n;]+/g)?.length ?? 0), 0)
  const excess = pastTheHeap(statements, 0, 'statements')
  if (excess) throw new Problem(`The change ${excess}`)
  return files.map(outlinesOf)
}
