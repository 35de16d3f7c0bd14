import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs'
import { codeOf, messageOf, Problem } from '../problem.js'
import { isBlob, keptBytes } from './objects.js'
import type { Content } from './objects.js'

export interface Entry {
  /** From the root, with forward slashes. */
  path: string
  /** The blob that the file is. With none, it is whatever is on disk. */
  oid?: string
}

/** Not following links keeps every read inside the tree; not blocking keeps a named pipe from hanging it. */
const FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK
const NO_FILE = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'EMLINK', 'ENXIO'])

/**
 * The entry's content from disk, or null when no regular file is there or the file is not the entry's blob.
 * Hashing a file is several times quicker than having git unpack it, and no filter or earlier step can fool it.
 * Content that fits `scratch` is read into it, and so is good only until the next read.
 */
export function readEntry(root: string, { path, oid }: Entry, scratch?: Buffer): Content | null {
  try {
    const content = readRegularFile(`${root}/${path}`, scratch)
    return oid === undefined || (content && isBlob(oid, content.bytes)) ? content : null
  } catch (error) {
    if (oid !== undefined) return null
    // Such a name cannot be spelled in a string, so the file only seems to be absent.
    if (NO_FILE.has(codeOf(error) ?? '') && !path.includes('\ufffd')) return null
    throw new Problem(
      `${path}: cannot be read (${messageOf(error)}); mend its name or permissions, or exclude it`,
    )
  }
}

function readRegularFile(path: string, scratch: Buffer | undefined): Content | null {
  const descriptor = openSync(path, FLAGS)
  try {
    if (scratch) {
      const size = fill(descriptor, scratch)
      if (size < scratch.length) return { bytes: scratch.subarray(0, size), size }
    }
    const stats = fstatSync(descriptor)
    if (!stats.isFile()) return null
    const bytes = Buffer.allocUnsafe(keptBytes(stats.size))
    return { bytes: bytes.subarray(0, fill(descriptor, bytes)), size: stats.size }
  } finally {
    closeSync(descriptor)
  }
}

function fill(descriptor: number, buffer: Buffer): number {
  let size = 0
  while (size < buffer.length) {
    const read = readSync(descriptor, buffer, size, buffer.length - size, size)
    if (read === 0) break
    size += read
  }
  return size
}
