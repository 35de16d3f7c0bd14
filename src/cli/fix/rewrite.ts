import { isUtf8 } from 'node:buffer'
import type { SourceFile } from '../../measure/tree/source-file.js'
import { Problem } from '../../support/problem.js'
import { decode } from '../../support/source/decode.js'

/** A stretch of a file's decoded text, and what takes its place. */
export interface Edit {
  start: number
  end: number
  text: string
}

/** In bytes read as Latin-1: whatever `decode` does not take one for one. */
const PIECE = /\r\n|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g
const NO_BOUNDARY = -1

/** The file's bytes with edits from `inBytes`. All other bytes are copied, never decoded. */
export function rewrite(bytes: Buffer, edits: readonly Edit[]): Buffer {
  const parts = edits.flatMap(({ start, text }, index) => [
    bytes.subarray(edits[index - 1]?.end ?? 0, start),
    Buffer.from(text, 'latin1'),
  ])
  return Buffer.concat([...parts, bytes.subarray(edits.at(-1)?.end ?? 0)])
}

/** Edits of the decoded text, which are in order and apart, as edits of the bytes read as Latin-1. */
export function inBytes(file: SourceFile, edits: readonly Edit[]): Edit[] {
  const offsets = byteOffsets(file)
  const bytesOf = (start: number, end: number): Buffer => file.bytes.subarray(offsets[start], offsets[end])
  const encode = encoderOf(file)
  return edits.map((edit) => {
    const { start, end, text } = narrowed(file.text, edit, offsets)
    const line = file.lines.lineAt(start)
    const refusal = (cause: string): Problem => new Problem(`${file.path}:${line}: ${cause}`)
    if (offsets[start] === NO_BOUNDARY || offsets[end] === NO_BOUNDARY || /\p{Cs}/u.test(text))
      throw refusal('the match takes half of a character; widen the expression')

    // A captured character goes back as the file spelled it, whichever code page that really is.
    const spelled = new Map<string, Buffer>()
    for (const { 0: character, index } of file.text.slice(start, end).matchAll(/[^\0-\x7f]/gu))
      spelled.set(character, bytesOf(start + index, start + index + character.length))
    const feed = file.lines.end(Math.min(line, file.lines.count - 1))
    if (file.lines.count > 1) spelled.set('\n', bytesOf(feed, feed + 1))

    const parts: Buffer[] = []
    for (const character of text) {
      const bytes = spelled.get(character) ?? encode(character)
      if (!bytes)
        throw refusal(`the file's code page has no "${character}"; save it as UTF-8, or change the fix`)
      parts.push(bytes)
    }
    return {
      start: offsets[start] ?? 0,
      end: offsets[end] ?? 0,
      text: Buffer.concat(parts).toString('latin1'),
    }
  })
}

/** Without what the edit leaves as it is at either end, so that those bytes are copied too. */
function narrowed(whole: string, { start, end, text }: Edit, offsets: Int32Array): Edit {
  const most = Math.min(end - start, text.length)
  let lead = 0
  while (lead < most && whole[start + lead] === text[lead]) lead++
  while (lead > 0 && offsets[start + lead] === NO_BOUNDARY) lead--
  let tail = 0
  while (tail < most - lead && whole[end - tail - 1] === text[text.length - tail - 1]) tail++
  while (tail > 0 && offsets[end - tail] === NO_BOUNDARY) tail--
  return { start: start + lead, end: end - tail, text: text.slice(lead, text.length - tail) }
}

/** For each offset in the decoded text, its end too, the offset in the bytes. */
function byteOffsets({ bytes, text, encoding }: SourceFile): Int32Array {
  const offsets = new Int32Array(text.length + 1).fill(NO_BOUNDARY)
  const width = encoding === 'utf-8' ? 1 : 2
  const units =
    encoding === 'utf-8'
      ? bytes.toString('latin1')
      : inByteOrder(Buffer.from(bytes.subarray(0, bytes.length & ~1)), encoding).toString('utf16le')
  const mark = width === 1 ? '\xef\xbb\xbf' : '\ufeff'
  let unit = units.startsWith(mark) ? mark.length : 0
  let offset = 0
  const stepTo = (limit: number): void => {
    while (unit < limit) offsets[offset++] = width * unit++
  }
  for (const { 0: piece, index } of units.matchAll(
    width === 1 ? PIECE : /\r\n|[\ud800-\udbff][\udc00-\udfff]/g,
  )) {
    if (index < unit) continue
    stepTo(index)
    offsets[offset] = width * unit
    offset += piece === '\r\n' ? 1 : width === 2 ? 2 : Buffer.from(piece, 'latin1').toString().length
    unit += piece.length
  }
  stepTo(units.length + 1)
  return offsets
}

function inByteOrder(bytes: Buffer, encoding: SourceFile['encoding']): Buffer {
  return encoding === 'utf-16be' ? bytes.swap16() : bytes
}

/** Gives undefined for a character that the file cannot hold. */
function encoderOf({ bytes, text, encoding }: SourceFile): (character: string) => Buffer | undefined {
  const endsLinesInCr = !text.includes('\n') && text.includes('\r')
  const codePage = encoding === 'utf-8' && isLegacy(bytes) ? windows1252() : undefined
  return (written) => {
    const character = written === '\n' && endsLinesInCr ? '\r' : written
    if (encoding !== 'utf-8') return inByteOrder(Buffer.from(character, 'utf16le'), encoding)
    return codePage ? codePage.get(character) : Buffer.from(character)
  }
}

/** A UTF-8 file may hold a stray byte, and a legacy one a pair of bytes that happens to be UTF-8. */
function isLegacy(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return false
  const beyondAscii = (text: string): number => text.replace(/[^\x80-\xff]+/g, '').length
  const raw = bytes.toString('latin1')
  return 2 * beyondAscii(raw.replace(PIECE, '')) >= beyondAscii(raw)
}

function windows1252(): Map<string, Buffer> {
  const all = Array.from({ length: 256 }, (_, byte) => Buffer.of(byte))
  return new Map(all.map((byte) => [decode(byte, 'utf-8'), byte]))
}
