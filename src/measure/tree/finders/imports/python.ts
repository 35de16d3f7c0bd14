import type { Span } from '../finder.js'
import { anyName } from '../package-names.js'
import { ending, type ImportReader, isCode } from './reader.js'

const SPACE = String.raw`(?:[ \t]|\\\n)`
const NAME = String.raw`[\p{ID_Continue}.]+`
const START = new RegExp(
  String.raw`\b(?=from|import)(?<=(?:^|[;:])[ \t]*)(?:(?<before>from${SPACE}+)(?<parent>${NAME})${SPACE}+)?import\b`,
  'gmu',
)
const LIST = /[ \t]*\((?:[^#)]|#.*)*|(?:[^#;\n\\]|\\\n)*/y
const ITEM = new RegExp(String.raw`#.*|(?<item>${NAME})(?:(?:\s|\\\n)+as(?:\s|\\\n)+${NAME})?`, 'gu')

export const pythonImports: ImportReader = (names) => {
  const name = anyName(names, '\\w')
  const within = new RegExp(`^${name}(?=$|\\.)`)
  const dynamic = new RegExp(String.raw`\b(?:import_module|__import__)\(\s*['"](${name})(?=['".])`, 'g')

  return (file) => {
    const { text } = file
    const found: [keyword: number, span: Span][] = []
    for (const statement of text.matchAll(START)) {
      const { before = '', parent } = statement.groups ?? {}
      const add = (start: number, length: number): void =>
        void found.push([statement.index, { start, end: start + length }])
      const whole = within.exec(parent ?? '')
      if (whole) {
        add(statement.index + before.length, whole[0].length)
        continue
      }
      // `from a import b` is an import of the package a.b too.
      const prefix = parent === undefined ? '' : `${parent}.`
      const listStart = (LIST.lastIndex = statement.index + statement[0].length)
      for (const { groups, index } of (LIST.exec(text)?.[0] ?? '').matchAll(ITEM)) {
        const named = groups?.item === undefined ? null : within.exec(prefix + groups.item)
        if (named) add(listStart + index, named[0].length - prefix.length)
      }
    }
    for (const call of text.matchAll(dynamic)) found.push([call.index, ending(call, call[1] ?? '')])
    return found
      .flatMap(([keyword, span]) => (isCode(file, keyword) ? span : []))
      .sort((a, b) => a.start - b.start)
  }
}
