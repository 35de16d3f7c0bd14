import { isUtf8 } from 'node:buffer'
import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml'
import { decode, encodingOf } from '../support/source/decode.js'
import { yamlText } from './yaml-text.js'

type Splice = readonly [start: number, end: number, text: string]

/**
 * A configuration file that is edited by splicing its text, so that every byte outside an edit stays.
 * Printing the parsed document again would keep the comments, but not the layout.
 */
export class ConfigText {
  private readonly encoding: 'utf8' | 'latin1' | 'utf16le'
  private readonly swapped: boolean
  private readonly mark: string
  private readonly newline: string
  /** Every line ends in a lone CR, which the parser would take for text. */
  private readonly returnsOnly: boolean
  private text: string
  private document: Document

  constructor(bytes: Buffer) {
    const encoding = encodingOf(bytes)
    this.swapped = encoding === 'utf-16be'
    // Latin-1 hands back any byte as it came, whatever the code page really is.
    this.encoding = encoding.startsWith('utf-16') ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1'
    const whole = (this.swapped ? Buffer.from(bytes).swap16() : bytes).toString(this.encoding)
    this.mark = /^(?:\ufeff|\xef\xbb\xbf)/.exec(whole)?.[0] ?? ''
    this.newline = whole.includes('\r\n') ? '\r\n' : '\n'
    this.returnsOnly = whole.includes('\r') && !whole.includes('\n')
    this.text = (this.returnsOnly ? whole.replaceAll('\r', '\n') : whole).slice(this.mark.length)
    this.document = parse(this.text)
  }

  get bytes(): Buffer {
    const text = this.returnsOnly ? this.text.replaceAll('\n', '\r') : this.text
    const bytes = Buffer.from(this.mark + text, this.encoding)
    return this.swapped ? bytes.swap16() : bytes
  }

  /** The node that gives the value at a path, wherever aliases and merge keys lead. */
  find(path: readonly string[], from: unknown = this.document.contents): Node | undefined {
    const node = isAlias(from) ? from.resolve(this.document) : from
    const [key, ...rest] = path
    if (key === undefined) return isNode(node) ? node : undefined
    if (isSeq(node)) return node.items.map((merged) => this.find(path, merged)).find(Boolean)
    if (!isMap(node)) return undefined
    const [own, merged] = [this.pair(node, key), this.pair(node, '<<')]
    return own ? this.find(rest, own.value) : merged && this.find(path, merged.value)
  }

  /** Gives scalars new values, in the quotes that they have. */
  replace(values: ReadonlyMap<Scalar, string | number>): void {
    this.splice(
      ...[...values].map(([node, value]): Splice => {
        const [start, end] = rangeOf(node)
        const [quote = ''] = /^['"]/.exec(this.text.slice(start, end)) ?? []
        const [trailing = ''] = /\s*$/.exec(this.text.slice(start, end)) ?? []
        return [start, end - trailing.length, quote ? `${quote}${value}${quote}` : this.inline(value)]
      }),
    )
  }

  addRatchet(name: string, keys: object): void {
    const pair = this.pair(this.document.contents, 'ratchets')
    if (!pair) return this.addSetting('ratchets', { [name]: keys })
    if (isMap(pair.value)) return this.append(pair.value, { [name]: keys })
    const [start, end] = rangeOf(pair.value)
    const { contents } = this.document
    if (isMap(contents) && contents.flow)
      return this.splice([start, end, ` ${this.inline({ [name]: keys })}`])
    const column = this.columnOf(pair.key)
    const at = this.pastComments(end, column)
    this.splice([start, end, ''], this.lines(at, this.block({ [name]: keys }), column + this.step))
  }

  /** Adds to a top-level list, which may be missing or be written as a single value. */
  addItem(key: string, item: unknown): void {
    const node = this.pair(this.document.contents, key)?.value
    if (!isNode(node)) return this.addSetting(key, [item])
    if (!isSeq(node)) {
      const [start, end] = [rangeOf(node)[0], endOf(node)]
      return this.splice([start, end, this.inline([node.toJS(this.document), item])])
    }
    this.append(node, [item])
  }

  private addSetting(key: string, value: unknown): void {
    const { contents } = this.document
    const ratchets = this.pair(contents, 'ratchets')
    const entry = { [key]: value }
    if (!isMap(contents)) return this.splice(this.lines(this.text.length, this.block(entry), 0))
    if (contents.flow || !ratchets) return this.append(contents, entry)
    // Settings go above the ratchets and the comment that introduces them, but below the file's heading.
    const column = this.columnOf(ratchets.key)
    const previous = contents.items[contents.items.indexOf(ratchets) - 1]
    const at = previous ? this.pastComments(endOf(previous), column) : rangeOf(ratchets.key)[0] - column
    this.splice(this.lines(at, this.block(entry), column))
  }

  private append(collection: YAMLMap | YAMLSeq, more: object): void {
    const last = collection.items.at(-1)
    const [start, end] = rangeOf(collection)
    const inside = this.inline(more).slice(1, -1).trim()
    if (last === undefined) return this.splice([start + 1, start + 1, inside])
    const after = endOf(last)
    if (collection.flow) {
      const lineEnd = this.lineEnd(after)
      if (lineEnd >= end) return this.splice([after, after, `, ${inside}`])
      const hasComma = /^(?:\s|#.*)*,/.test(this.text.slice(after, end))
      const column = this.columnOf(isPair(last) ? last.key : last)
      const line = this.lines(lineEnd, hasComma ? `${inside},` : inside, column)
      return this.splice([after, after, hasComma ? '' : ','], line)
    }
    const column = this.columnOf(isPair(last) ? last.key : collection)
    const at = this.pastComments(after, column)
    if (!isPair(last)) {
      const items = Object.values(more).map((item) => `- ${this.inline(item)}`)
      return this.splice(this.lines(at, items.join('\n'), column))
    }
    const onOneLine = isMap(last.value) && last.value.flow === true
    const spaced =
      /\n\r?\n/.test(this.text.slice(start, after)) || (collection.items.length === 1 && !onOneLine)
    this.splice(this.lines(at, `${spaced ? '\n' : ''}${onOneLine ? inside : this.block(more)}`, column))
  }

  /** How far the file indents. */
  private get step(): number {
    const outer = this.pair(this.document.contents, 'ratchets')
    const inner = isMap(outer?.value) && !outer.value.flow ? outer.value.items[0] : undefined
    return inner ? this.columnOf(inner.key) - this.columnOf(outer?.key) : 2
  }

  private block(data: unknown): string {
    return yamlText(data, { indent: this.step, ascii: this.encoding === 'latin1' })
  }

  private inline(data: unknown): string {
    return yamlText(data, { flow: true, ascii: this.encoding === 'latin1' })
  }

  private pair(map: unknown, name: string): Pair | undefined {
    const spelling = (key: Scalar): string =>
      this.encoding === 'latin1' ? decode(Buffer.from(key.source ?? '', 'latin1')) : (key.source ?? '')
    return isMap(map) ? map.items.find(({ key }) => isScalar(key) && spelling(key) === name) : undefined
  }

  private columnOf(node: unknown): number {
    const [start] = rangeOf(node)
    return start - (this.text.slice(0, start).lastIndexOf('\n') + 1)
  }

  /** Just past the line break that ends the text before an offset. */
  private lineEnd(offset: number): number {
    return this.text.indexOf('\n', offset - 1) + 1 || this.text.length
  }

  /** Comments that are indented past the column belong to what is above them. */
  private pastComments(offset: number, column: number): number {
    const at = this.lineEnd(offset)
    const comments = new RegExp(String.raw`^(?:(?:[ \t]*\r?\n)* {${column + 1},}#.*(?:\r?\n|$))*`)
    return at + (comments.exec(this.text.slice(at))?.[0].length ?? 0)
  }

  private lines(at: number, text: string, column: number): Splice {
    const unended = at > 0 && this.text[at - 1] !== '\n'
    const lines = text.split('\n').map((line) => (line && ' '.repeat(column) + line) + this.newline)
    return [at, at, (unended ? this.newline : '') + lines.join('')]
  }

  private splice(...splices: Splice[]): void {
    for (const [start, end, text] of splices.sort((a, b) => a[0] - b[0]).reverse()) {
      this.text = this.text.slice(0, start) + text + this.text.slice(end)
    }
    this.document = parse(this.text)
  }
}

function parse(text: string): Document {
  return parseDocument(text, { merge: true, stringKeys: true })
}

function rangeOf(node: unknown): [start: number, end: number] {
  const [start = 0, end = 0] = (isNode(node) ? node.range : undefined) ?? []
  return [start, end]
}

/** Where the last value ends. A block collection's own range takes in the comments after it. */
function endOf(node: unknown): number {
  if (isPair(node)) return endOf(node.value ?? node.key)
  return isCollection(node) && !node.flow ? endOf(node.items.at(-1)) : rangeOf(node)[1]
}
