import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import { createHash } from 'node:crypto'
import { LIMITS } from '../limits.js'
import { Problem } from '../problem.js'
import { SNIFFED_BYTES } from '../text/decode.js'

/** Of a file past the size limit only the start is kept, which is enough to tell a binary one. */
export interface Content {
  bytes: Buffer
  size: number
}

export function keptBytes(size: number): number {
  return size > LIMITS.scannedBytes ? SNIFFED_BYTES : size
}

/** Whether these bytes are the blob with that id. */
export function isBlob(oid: string, bytes: Buffer): boolean {
  const hash = createHash(oid.length === 64 ? 'sha256' : 'sha1')
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === oid
}

interface Request {
  oid: string
  done: (content: Content) => void
  fail: (problem: Problem) => void
}

/** The two ends of a `git cat-file --batch`. Answers come in the order of the requests. */
export class ObjectReader {
  private readonly waiting: Request[] = []
  private header = ''
  private body: (Content & { received: number }) | null = null
  private stderr = ''
  private ended = false

  constructor(private readonly child: ChildProcessWithoutNullStreams) {
    child.stdout.on('data', (chunk: Buffer) => this.receive(chunk))
    child.stderr.on('data', (chunk: Buffer) => (this.stderr += chunk.toString()))
    child.on('error', (error) => (this.stderr += error.message))
    child.on('close', () => {
      this.ended = true
      for (const request of this.waiting.splice(0)) this.refuse(request)
    })
  }

  read(oid: string): Promise<Content> {
    return new Promise((done, fail) => {
      if (this.ended) return this.refuse({ oid, done, fail })
      this.waiting.push({ oid, done, fail })
      this.child.stdin.write(`${oid}\n`)
    })
  }

  close(): void {
    this.child.stdin.end()
  }

  private refuse({ oid, fail }: Request): void {
    const cause = this.stderr.trim() || 'it is missing'
    fail(new Problem(`git cannot read the object ${oid} (${cause}); fetch it, or check out afresh`))
  }

  private receive(chunk: Buffer): void {
    let at = 0
    while (at < chunk.length)
      at = this.body ? this.receiveBody(this.body, chunk, at) : this.receiveHeader(chunk, at)
  }

  private receiveHeader(chunk: Buffer, at: number): number {
    const end = chunk.indexOf('\n', at)
    this.header += chunk.toString('latin1', at, end === -1 ? undefined : end)
    if (end === -1) return chunk.length
    const size = Number(this.header.split(' ')[2])
    this.header = ''
    if (Number.isNaN(size)) this.waiting.splice(0, 1).forEach((request) => this.refuse(request))
    else this.body = { bytes: Buffer.allocUnsafe(keptBytes(size)), size, received: 0 }
    return end + 1
  }

  private receiveBody(body: Content & { received: number }, chunk: Buffer, at: number): number {
    // A line feed follows the content.
    const end = Math.min(chunk.length, at + body.size + 1 - body.received)
    if (body.received < body.bytes.length) chunk.copy(body.bytes, body.received, at, end)
    body.received += end - at
    if (body.received > body.size) {
      this.body = null
      this.waiting.shift()?.done({ bytes: body.bytes, size: body.size })
    }
    return end
  }
}
