import type { PathTest } from '../support/globs.js'
import type { Finding } from './finding.js'

export type Side = 'base' | 'head'

/** One file on both sides. A side's path is missing where the file is not, and its text where nothing needs it. */
export interface FileSides {
  basePath?: string
  headPath?: string
  baseText?: string
  headText?: string
}

/** The lines that only one side has. */
export function editedLines({ baseText = '', headText = '' }: FileSides): string[] {
  const [before, after] = [new Set(baseText.split('\n')), new Set(headText.split('\n'))]
  return [...before, ...after].filter((line) => before.has(line) !== after.has(line))
}

/** Why a file's findings are not counted. */
export interface Exemption {
  /** It finishes the sentence "…, because". */
  cause: string
  /** The cause is in the file's code, so its findings are mended and not only hidden. */
  mends?: boolean
}

/** One ratchet's amounts in one file, on both sides. */
export interface FileAmounts {
  sides: FileSides
  /** The file is new to the ratchet: it was added, or it moved in from outside the globs. */
  arrived?: boolean
  base: Finding[]
  head: Finding[]
  /** The sides whose findings are outside the count. */
  exempt?: Partial<Record<Side, Exemption>>
}

/** The findings that count on one side, in the files that `selects` wants. */
export function countedIn(files: readonly FileAmounts[], side: Side, selects?: PathTest): Finding[] {
  const findings = files.flatMap((file) => (file.exempt?.[side] ? [] : file[side]))
  return findings.filter(({ path, allowed }) => !allowed && (!selects || selects(path ?? '')))
}
