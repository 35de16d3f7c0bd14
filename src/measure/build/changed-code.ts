import { posix } from 'node:path'
import type { FileSides } from '../../model/change.js'
import { ChangeMap } from '../../model/code/map.js'
import { outlinesOf } from '../../model/code/outlines.js'
import { WrittenLines } from '../../model/code/written.js'
import { changedFiles, withTexts } from '../../repo/git/changed-files.js'
import { CommitTree } from '../../repo/git/commit-tree.js'
import { Tree } from '../../repo/git/tree.js'
import type { Lines } from '../../support/source/lines.js'
import { regionsOf } from '../../support/source/regions.js'
import { Wrapping } from '../../support/source/wrapping.js'

/** A file's head, with the lines that a change really wrote. */
export interface ChangedCode {
  lines: Lines
  wrapping: Wrapping
  /** Ascending. Comments, blank lines and code that only moved or was reformatted are not among them. */
  written: number[]
}

export interface CodeChange {
  files: Map<string, ChangedCode>
  /** How many lines of each of the base's files lost code, other than by a move. */
  removed: Map<string, number>
}

/** What a change does to the files with these extensions. */
export async function changedCode(
  base: CommitTree,
  head: Tree,
  extensions: readonly string[],
): Promise<CodeChange> {
  const wanted = (path: string): boolean => extensions.includes(posix.extname(path))
  return codeChangeOf(await withTexts(base, head, await changedFiles(base, head, wanted)))
}

export function codeChangeOf(files: readonly FileSides[]): CodeChange {
  const written = new WrittenLines(new ChangeMap(files), files.map(outlinesOf))
  const change: CodeChange = { files: new Map(), removed: new Map() }
  for (const sides of files) {
    const { basePath, headPath, headText = '' } = sides
    const outlines = outlinesOf(sides)
    if (basePath !== undefined) change.removed.set(basePath, written.lostIn(outlines))
    if (headPath === undefined) continue
    const wrapping = new Wrapping(headText, regionsOf(headPath, headText))
    change.files.set(headPath, { lines: outlines.head.lines, wrapping, written: written.of(outlines) })
  }
  return change
}
