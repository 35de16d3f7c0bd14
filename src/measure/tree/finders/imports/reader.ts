import type { SourceFile } from '../../source-file.js'
import type { Span } from '../finder.js'

/** Makes a search for imports of the named packages in one language. A span is the package's name, without any subpath. */
export type ImportReader = (names: readonly string[]) => (file: SourceFile) => Span[]

export function isCode({ regions }: SourceFile, offset: number): boolean {
  return !regions?.kindAt(offset)
}

/** The span of a name that ends a match. */
export function ending(match: RegExpExecArray, name: string): Span {
  const end = match.index + match[0].length
  return { start: end - name.length, end }
}
