import { isUtf8 } from 'node:buffer'
import { posix } from 'node:path'
import * as v from 'valibot'
import type { RatchetKeys } from '../../model/schema.js'
import type { Tree } from '../../repo/git/tree.js'
import { caught, Problem } from '../../support/problem.js'
import { decode, encodingOf } from '../../support/source/decode.js'
import type { Inherited } from '../add/addition.js'

/** Another tool's file. */
export interface Source {
  /** From the repository's root. */
  path: string
  text: string
  tree: Tree
}

export interface Converted {
  name: string
  /** A key that is undefined or an empty list is not written. */
  keys: RatchetKeys
}

export interface Conversion {
  ratchets: Converted[]
  presets?: Inherited[]
  /** What could not be carried over, each with its reason. */
  left: string[]
  /** What now works in another way, and what remains to be done. */
  remarks: string[]
}

export type Convert = (source: Source) => Conversion | Promise<Conversion>

/** All these formats are Unicode. A guessed code page would be written into the configuration for good. */
export function textOf(path: string, bytes: Buffer): string {
  if (isUtf8(bytes) || encodingOf(bytes).startsWith('utf-16')) return decode(bytes)
  throw new Problem(`${path}: is not UTF-8 text; save it as UTF-8 and import again`)
}

/** A path or glob that starts beside the source, as one that starts at the root. */
export function beside({ path }: Pick<Source, 'path'>, relative: string): string {
  return posix.join(posix.dirname(path), relative)
}

/** A glob that selects this one path, from the root. */
export function literalGlob(path: string): string {
  return path.replace(/[*?[\]{}]/g, '\\$&')
}

/** A glob for the source's folder, as one for the repository. */
export function globBeside({ path }: Pick<Source, 'path'>, glob: string): string {
  const folder = posix.dirname(path)
  if (folder !== '.')
    return `${literalGlob(folder)}/${glob.includes('/') ? glob.replace(/^\//, '') : `**/${glob}`}`
  return glob
}

/** The data in its expected shape. `at` names it in the problem otherwise. */
export function shaped<T>(schema: v.GenericSchema<unknown, T>, data: unknown, at: string): T {
  const parsed = v.safeParse(schema, data)
  if (parsed.success) return parsed.output
  const [issue] = parsed.issues
  const key = v.getDotPath(issue)
  const cause = issue.input === undefined ? 'is missing' : `cannot be ${issue.received}`
  throw new Problem(`${at}: ${key === null ? 'it' : `"${key}"`} ${cause}; mend it and import again`)
}

/** Converts one rule. One that cannot be is listed, and does not stop the others. */
export function carry(conversion: Conversion, convert: () => Converted[]): void {
  const converted = caught(convert)
  if (converted instanceof Problem) conversion.left.push(converted.message)
  else conversion.ratchets.push(...converted)
}

/** One line for the keys that no ratchet has a counterpart of, if there are any. */
export function strayKeys(table: object, known: readonly string[], at: string): string[] {
  const stray = Object.keys(table).filter((key) => !known.includes(key))
  return stray.length === 0
    ? []
    : [`${at}: no counterpart here for ${stray.map((key) => `"${key}"`).join(', ')}`]
}
