import type { Amount } from './amount.js'
import type { Imported } from './imported.js'
import { hashedWords, withoutPlace } from './message.js'

export interface Scale {
  noun: string
  limit: number
}

/** How strong a tool's setting makes its check. */
export interface Strength {
  /** What a failure calls it: `the coverage floor`, `lines` and `90`. */
  noun: string
  name: string
  value?: string
  deed?: string
  /** Above 0 it is stronger than no setting, and below 0 weaker. */
  level: number
  /** The keys of the settings that take it in. */
  partOf: readonly string[]
  /** Its key names a file whose settings hold here too. */
  isParent: boolean
  /** Its name is an entry in a list of the files that a tool includes, or excludes. `among` are those that matter. */
  list?: { includes: boolean; isRegex: boolean; among: readonly string[] }
}

/** The folder that a file of settings is about, with its last slash. One in `.github` or `scripts` is about the folder above. */
export function folderRuledBy(path: string): string {
  return path.replace(/[^/]*$/, '').replace(/(?<=^|\/)(?:\.|(?:scripts?|configs?|ci)\/).*/, '')
}

/** Equal for two findings of the same setting. */
export function settingOf(finding?: Finding): string {
  return `${finding?.strength?.noun ?? ''}\0${finding?.key ?? ''}`
}

/** An amount at a line: a match in the tree, or an entry of a report. */
export interface Finding extends Amount {
  /** The last of a run of uncovered lines. */
  endLine?: number
  /** A report's finding always has this field, which is null where the tool names no rule. A pattern's may. */
  rule?: string | null
  /** Its name. Two findings with names are the same exactly when those and their rules are equal. */
  key?: string
  /** Where the match lies in `text`. */
  match?: [start: number, end: number]
  /** A report's path that is no file of the repository, so nothing can link to it. */
  foreign?: boolean
  /** The package whose report or task gave it. A note keeps this only where the path does not tell. */
  package?: string
  /** A note keeps no message, only one hash of it all and the `hashedWords`. Earlier releases kept only the first. */
  detail?: string
  words?: string

  /** For an import that is yet to be resolved. */
  imported?: Imported
  strength?: Strength

  /** Its length, or the figure that `size-from` found. */
  size?: number
  /** The size that it grew or shrank from. */
  baseSize?: number
  /** What the size counts, and the largest size that is no finding. */
  scale?: Scale

  /** The reason of the `ratchet-allow` comment that takes it out of the count. */
  allowed?: string
  /** Its allowance gives no reason, so it still counts. */
  unexplained?: boolean
  /** Its statement has an allowance, but that reaches another of the statement's lines. */
  stranded?: boolean
}

/** Whether its text is a report's message, and not a line of source. */
export function isReported({ rule, match }: Finding): boolean {
  return rule !== undefined && !match
}

export function detailOf({ detail, text }: Finding): string {
  return detail ?? withoutPlace(text)
}

/** False for one that was read from an earlier release's note. */
export function hasWords({ words, detail }: Finding): boolean {
  return words !== undefined || detail === undefined
}

/** A message may name its own file, which says nothing new and changes with a rename. */
export function wordsOf({ words, text, path }: Finding): string {
  return words ?? hashedWords(path ? text.replaceAll(path.slice(path.lastIndexOf('/') + 1), '') : text)
}

/** Sorted by path, line and column. */
export function inOrder(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => {
    const [first, second] = [a.path ?? '', b.path ?? '']
    if (first !== second) return first < second ? -1 : 1
    return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
  })
}
