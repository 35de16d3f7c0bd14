import { digest } from '../support/digest.js'
import type { Amount } from './amount.js'

export interface Scale {
  noun: string
  limit: number
}

/** An amount at a line: a match in the tree, or an entry of a report. */
export interface Finding extends Amount {
  /** The last of a run of uncovered lines. */
  endLine?: number
  /** Only a report's finding has this field. It is null where the tool names no rule. */
  rule?: string | null
  /** Where the match lies in `text`. */
  match?: [start: number, end: number]
  /** A report's path that is no file of the repository, so nothing can link to it. */
  foreign?: boolean
  /** Tells apart findings that start on equal lines. Read it with `detailOf`. */
  detail?: string

  /** Its length, or the figure that `size-from` found. */
  size?: number
  /** The size that it grew from. */
  baseSize?: number
  /** What the size counts, and the largest size that is no finding. */
  scale?: Scale
  /** Where a finding with a size ends. */
  lastLine?: number

  /** The reason of the `ratchet-allow` comment that takes it out of the count. */
  allowed?: string
  /** Its allowance gives no reason, so it still counts. */
  unexplained?: boolean
  /** Its statement has an allowance, but that reaches another of the statement's lines. */
  stranded?: boolean
}

/** A report's message is hashed only here, because there may be a million and most runs never ask. */
export function detailOf({ detail, rule, text }: Finding): string {
  return detail ?? (rule === undefined ? '' : withoutPlace(text))
}

/** A hash of a message without what changes when code moves: numbers, and the folders of paths. */
export function withoutPlace(message: string): string {
  const kept = message.replace(/[^\s'"`(]+/g, (word) =>
    word.slice(Math.max(word.lastIndexOf('/'), word.lastIndexOf('\\')) + 1),
  )
  return digest(kept.replace(/\d+/g, '0').replace(/\s+/g, ''))
}

/** Sorted by path, line and column. */
export function inOrder(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => {
    const [first, second] = [a.path ?? '', b.path ?? '']
    if (first !== second) return first < second ? -1 : 1
    return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
  })
}
