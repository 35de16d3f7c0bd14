import { listOf } from '../../../support/collections.js'
import type { SourceFile } from '../source-file.js'
import type { CreateFinder } from './finder.js'

/** The globs have done the work by the time a file gets here, unless its length counts. */
export const createFiles: CreateFinder = ({ definition: { 'min-lines': least, skip } }) => ({
  pathsOnly: least === undefined,
  find(file) {
    const span = { start: 0, end: 0, text: file.path, placeless: true }
    if (least === undefined) return [span]
    const all = linesIn(file)
    const size = skip && all >= least ? linesLeft(file, listOf(skip)) : all
    return size >= least ? [{ ...span, size }] : []
  },
})

/** As an editor numbers them: a last line feed starts no further line. Most files are short, and are not decoded. */
function linesIn(file: SourceFile): number {
  const content = file.encoding === 'utf-8' ? file.bytes : Buffer.from(file.text)
  let [lines, next] = [0, 0]
  for (; next < content.length; lines++) next = content.indexOf(0x0a, next) + 1 || Infinity
  return lines
}

/** Where comments are skipped, so are blank lines. */
function linesLeft(file: SourceFile, skip: readonly string[]): number {
  const { text, regions, lines } = file
  const skipsComments = skip.includes('comments')
  const rows = ((skipsComments && regions?.masked(text)) || text).split('\n').slice(0, linesIn(file))
  const tests = skip.includes('tests') ? file.tests : []
  const inTests = new Array<boolean>(rows.length)
  for (const [start, end] of tests) inTests.fill(true, lines.lineAt(start) - 1, lines.lineAt(end - 1))
  return rows.filter((row, at) => !inTests[at] && (!skipsComments || /\S/.test(row))).length
}
