import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs'
import { codeOf, messageOf, Problem } from '../../support/problem.js'
import { type Content, isBlob, keptBytes } from './objects.js'

export interface Entry {
  /** From the root, with forward slashes. */
  path: string
  /** The blob that the file is. With none, it is whatever is on disk. */
  oid?: string
}

/** Not following links keeps every read inside the tree; not blocking keeps a named pipe from hanging it. */
const FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK
const NO_FILE = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'EMLINK', 'ENXIO'])

/** One buffer for file after file. Fresh memory costs more than the read that fills it. */
export class ReadBuffer {
  buffer = Buffer.allocUnsafeSlow(1 << 20)

  holding(length: number): Buffer {
    if (length > this.buffer.length) this.buffer = Buffer.allocUnsafeSlow(2 * length)
    return this.buffer
  }
}

/**
 * The entry's content from disk, or null when no regular file is there or the file is not the entry's blob.
 * Hashing a file is several times quicker than having git unpack it, and no filter or earlier step can fool it.
 * Content that is read into `reused` is good only until the next read.
 */
export function readEntry(root: string, { path, oid }: Entry, reused?: ReadBuffer): Content | null {
  try {
    const content = readRegularFile(`${root}/${path}`, reused)
    return oid === undefined || !content ? content : asBlob(oid, content)
  } catch (error) {
    if (oid !== undefined) return null
    // Such a name cannot be spelled in a string, so the file only seems to be absent.
    if (NO_FILE.has(codeOf(error) ?? '') && !path.includes('\ufffd')) return null
    throw new Problem(
      `${path}: cannot be read (${messageOf(error)}); mend its name or permissions, or exclude it`,
    )
  }
}

/** Most checkouts that differ from their blobs do so only in their line ends. */
function asBlob(oid: string, content: Content): Content | null {
  if (isBlob(oid, content.bytes)) return content
  if (!content.bytes.includes('\r\n')) return null
  const bytes = Buffer.from(content.bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1')
  return isBlob(oid, bytes) ? { bytes, size: bytes.length } : null
}

function readRegularFile(path: string, reused: ReadBuffer | undefined): Content | null {
  const descriptor = openSync(path, FLAGS)
  try {
    // A regular file gives all that it has in one read, so most files need no second call and no size.
    const start = reused?.buffer.subarray(0, readSync(descriptor, reused.buffer, 0, reused.buffer.length, 0))
    if (start && start.length < (reused?.buffer.length ?? 0)) return { bytes: start, size: start.length }
    const stats = fstatSync(descriptor)
    if (!stats.isFile()) return null
    const length = keptBytes(stats.size)
    const buffer = reused ? reused.holding(length) : Buffer.allocUnsafe(length)
    let filled = 0
    for (let read = 1; read > 0 && filled < length; filled += read) {
      read = readSync(descriptor, buffer, filled, length - filled, filled)
    }
    return { bytes: buffer.subarray(0, filled), size: stats.size }
  } finally {
    closeSync(descriptor)
  }
}
