import type { Imported } from '../../../../model/imported.js'
import type { SourceFile } from '../../source-file.js'
import { ending, type ImportReader, isCode } from './reader.js'

const SPACE = String.raw`(?:[ \t]|\\\n)`
const NAME = String.raw`[\p{ID_Continue}.]+`
const START = new RegExp(
  String.raw`\b(?=from|import)(?<=(?:^|[;:])[ \t]*)(?:(?<before>from(?:${SPACE}+|(?=\.)))(?<parent>${NAME})(?:${SPACE}+|(?<=\.)))?import\b`,
  'gmu',
)
const LIST = /[ \t]*\((?:[^#)]|#.*)*|(?:[^#;\n\\]|\\\n)*/y
const ITEM = new RegExp(String.raw`#.*|(?<item>${NAME})(?:(?:\s|\\\n)+as(?:\s|\\\n)+${NAME})?`, 'gu')
const DYNAMIC = /\b(?:import_module|__import__)\(\s*['"]([\w.]+)(?=['"])/g
/** The start of a block that does not run when its module loads. */
const DEFERS =
  /^\s*(?:(?:async\s+)?def\s|(?:el)?if(?![^:]*\bor\b)(?:[^:]*\band)?[\s(]+(?:(?:\w+\.)?TYPE_CHECKING\b|__name__\s*==\s*.__main__))/
const AT_RUN_TIME = /^\s*if[\s(]+not[\s(]+(?:\w+\.)?TYPE_CHECKING\b[\s)]*:/

export const pythonImports: ImportReader = (file) => {
  const { text } = file
  const imports: Imported[] = []
  for (const statement of text.matchAll(START)) {
    if (!isCode(file, statement.index)) continue
    const { before = '', parent } = statement.groups ?? {}
    const isDeferred = file.path.endsWith('.pyi') || isInDeferredBlock(file, statement.index)
    const stem = parent ? ending(parent, statement.index + before.length + parent.length) : undefined
    // `from a import b` is an import of the package a.b too.
    const prefix = parent === undefined || parent.endsWith('.') ? (parent ?? '') : `${parent}.`
    const listStart = (LIST.lastIndex = statement.index + statement[0].length)
    const items = [...(LIST.exec(text)?.[0] ?? '').matchAll(ITEM)].flatMap(
      ({ groups: { item } = {}, index }) =>
        item === undefined
          ? []
          : { ...ending(item, listStart + index + item.length), name: prefix + item, stem },
    )
    for (const each of items.length > 0 || !stem ? items : [stem]) imports.push({ ...each, isDeferred })
  }
  for (const { 0: call, 1: name = '', index } of text.matchAll(DYNAMIC)) {
    if (isCode(file, index))
      imports.push({
        ...ending(name, index + call.length),
        isDeferred: true,
        isComputed: /^\.|\.$/.test(name),
      })
  }
  return imports.sort((a, b) => a.start - b.start)
}

/** Goes up through the lines that are indented less and less. */
function isInDeferredBlock(file: SourceFile, offset: number): boolean {
  const { lines } = file
  let [indent, isInElse] = [Infinity, false]
  for (let line = lines.lineAt(offset); line > 0 && (indent > 0 || isInElse); line--) {
    const own = lines.get(line).search(/\S/)
    // A bracket that closes a signature stands where its `def` does.
    if (isInElse && own === indent && AT_RUN_TIME.test(lines.get(line))) return true
    if (own === indent && !/^\s*(?:#|elif\b)/.test(lines.get(line))) isInElse = false
    if (own === -1 || own >= indent || /^\s*[)\]}]/.test(lines.get(line))) continue
    if (!isCode(file, lines.start(line) + own)) continue
    if (DEFERS.test(lines.get(line))) return true
    indent = own
    isInElse = /^\s*else\b/.test(lines.get(line))
  }
  return false
}
