import type { Imported } from '../../../../model/imported.js'
import { codeOf, ending, type ImportReader } from './reader.js'

/** A declaration that imports, or what opens and closes a block. `use<'a>` is a bound. */
const TOKEN = /\b(?:use\s+(?=[\w:{])|extern\s+crate\s+)([^;]*);|\bmod\s+(\w+)\s*\{|[{}]/g
const PIECE = /\bas\s+\w+|((?:r#)?\w+(?:\s*::\s*(?:r#)?\w+)*)(\s*::\s*\{)?|[{}*]/g

export const rustImports: ImportReader = (file) => {
  const imports: Imported[] = []
  const blocks: (string | undefined)[] = []
  for (const { 0: token, 1: tree, 2: module, index } of codeOf(file).matchAll(TOKEN)) {
    if (token === '}') blocks.pop()
    else if (tree === undefined) blocks.push(module)
    else {
      const within = blocks.filter((name) => name !== undefined)
      const isDeferred = file.isSkipped(index, ['tests'])
      const start = index + token.length - 1 - tree.length
      for (const leaf of leavesOf(tree, start)) imports.push({ ...leaf, within, isDeferred })
    }
  }
  return imports
}

/** `a::{b, c::{d, e}}` imports three paths. */
function leavesOf(tree: string, offset: number): Imported[] {
  const leaves: Imported[] = []
  const stems: (Imported | undefined)[] = []
  for (const { 0: piece, 1: path, 2: opens, index } of tree.matchAll(PIECE)) {
    const stem = stems.at(-1)
    if (piece === '{') stems.push(stem)
    else if (piece === '}') stems.pop()
    else if (stem && (path === 'self' || (piece === '*' && !tree.slice(0, index).trimEnd().endsWith(':'))))
      leaves.push(stem)
    else if (path !== undefined) {
      const name = [stem?.name ?? [], path.replace(/\s|r#/g, '')].flat().join('::')
      const own = { ...ending(path, offset + index + path.length), name, stem }
      if (opens) stems.push(own)
      else leaves.push(own)
    }
  }
  return leaves
}
