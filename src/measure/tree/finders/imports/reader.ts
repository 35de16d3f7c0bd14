import type { Imported } from '../../../../model/imported.js'
import type { SourceFile } from '../../source-file.js'

/** Reads a file's imports in one language. */
export type ImportReader = (file: SourceFile) => Imported[]

export function isCode({ regions }: SourceFile, offset: number): boolean {
  return !regions?.kindAt(offset)
}

/** A name that ends at an offset. */
export function ending(name: string, end: number): Pick<Imported, 'name' | 'start' | 'end'> {
  return { name, start: end - name.length, end }
}

/** The file's text with blanks for its comments, and quotes for its strings. */
export function codeOf({ text, regions }: SourceFile): string {
  return regions?.masked(text) ?? text
}
