import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import { createHash } from 'node:crypto'
import { LIMITS } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import { SNIFFED_BYTES } from '../../support/source/decode.js'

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

export interface GitObject extends Content {
  oid: string
  type: string
}

interface Request {
  done: (object: GitObject | null) => void
  fail: (problem: Problem) => void
}

type Arriving = GitObject & { received: number }

/** The two ends of a `git cat-file --batch`. Answers come in the order of the requests. */
export class ObjectReader {
  private readonly waiting: Request[] = []
  private header = ''
  private body: Arriving | null = null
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

  /** The object that a name such as `HEAD^{commit}` stands for, or null. The name holds no line break. */
  find(name: string): Promise<GitObject | null> {
    return new Promise((done, fail) => {
      if (this.ended) return this.refuse({ done, fail })
      this.waiting.push({ done, fail })
      this.child.stdin.write(`${name}\n`)
    })
  }

  async read(name: string): Promise<GitObject> {
    const object = await this.find(name)
    if (!object) throw new Problem(`git cannot find the object ${name}; fetch it, or check out afresh`)
    return object
  }

  close(): void {
    this.child.stdin.end()
  }

  private refuse({ fail }: Request): void {
    fail(new Problem(`git cannot read the repository (${this.stderr.trim()}); check out afresh`))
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
    const [oid = '', type = '', length] = this.header.split(' ')
    const size = Number(length)
    this.header = ''
    if (Number.isNaN(size)) this.waiting.shift()?.done(null)
    else this.body = { oid, type, bytes: Buffer.allocUnsafe(keptBytes(size)), size, received: 0 }
    return end + 1
  }

  private receiveBody(body: Arriving, chunk: Buffer, at: number): number {
    // A line feed follows the content.
    const end = Math.min(chunk.length, at + body.size + 1 - body.received)
    if (body.received < body.bytes.length) chunk.copy(body.bytes, body.received, at, end)
    body.received += end - at
    if (body.received > body.size) {
      this.body = null
      this.waiting.shift()?.done(body)
    }
    return end
  }
}
