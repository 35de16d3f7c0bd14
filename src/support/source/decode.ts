import { isAscii, isUtf8 } from 'node:buffer'

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'binary'

/** Git looks this far for a NUL byte too. */
export const SNIFFED_BYTES = 8000

/** Windows-1252 differs from Latin-1 in these 32 places. Node's own decoder has mixed the two up. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g

/** `utf-8` also stands for the legacy code pages, which agree with it on ASCII. */
export function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const start = bytes.length > SNIFFED_BYTES ? bytes.subarray(0, SNIFFED_BYTES) : bytes
  if (!start.includes(0)) return 'utf-8'
  if (looksLikeUtf16(start, 0)) return 'utf-16le'
  if (looksLikeUtf16(start, 1)) return 'utf-16be'
  return looksLikeText(start) ? 'utf-8' : 'binary'
}

/** A stray NUL in a string does not make a source binary. One byte in ten of packed data is a control code. */
function looksLikeText(bytes: Buffer): boolean {
  const controls = bytes.filter((byte) => byte < 9 || (byte > 13 && byte < 32 && byte !== 27)).length
  // The sample may end inside a character.
  const readable = isUtf8(bytes.subarray(0, bytes.lastIndexOf('\n') + 1 || undefined))
  return controls * (readable ? 10 : 100) <= bytes.length
}

/** With no byte-order mark, UTF-16 shows as mostly ASCII characters and no control codes. */
function looksLikeUtf16(bytes: Buffer, lowByte: 0 | 1): boolean {
  if (bytes.length % 2 === 1) return false
  let ascii = 0
  for (let at = 0; at < bytes.length; at += 2) {
    const unit = lowByte === 0 ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at)
    if (unit < 9 || (unit > 13 && unit < 32 && unit !== 27)) return false
    if (unit < 127) ascii++
  }
  return ascii * 4 > bytes.length
}

/** Text as people save it, with no byte-order mark and with CRLF read as LF. */
export function decode(bytes: Buffer, encoding: Encoding = encodingOf(bytes)): string {
  const text = decodeVerbatim(bytes, encoding)
  const bare = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text
  return bare.includes('\r') ? bare.replaceAll('\r\n', '\n') : bare
}

function decodeVerbatim(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-16le') return bytes.toString('utf16le')
  if (encoding === 'utf-16be') {
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le')
  }
  if (isAscii(bytes)) return bytes.toString('latin1')
  if (isUtf8(bytes)) return bytes.toString('utf8')
  // Piece by piece, so that one stray byte does not change how the rest of a UTF-8 file reads.
  return bytes.toString('latin1').replace(SEQUENCE_OR_STRAY, (piece) => {
    if (piece.length > 1) return Buffer.from(piece, 'latin1').toString('utf8')
    return WINDOWS_1252[piece.charCodeAt(0) - 0x80] ?? piece
  })
}
