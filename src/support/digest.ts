import { createHash } from 'node:crypto'

/** A short hash, for telling texts apart and never for secrecy. */
export function digest(text: string | Buffer, length = 10): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length)
}
