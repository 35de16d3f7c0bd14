import type { Strength } from '../../../model/finding.js'
import type { Imported } from '../../../model/imported.js'
import type { TreeRatchet } from '../../../model/ratchet.js'
import type { Problem } from '../../../support/problem.js'
import type { Clue } from '../clues.js'
import type { SourceFile } from '../source-file.js'

/** A match, by its offsets in the file's `text`. */
export interface Span {
  start: number
  end: number
  /** Where the match begins, if that is in blank lines before `start`. A fix replaces those too. */
  from?: number
  /** Shown in place of the source line. */
  text?: string
  /** The finding is the file itself, or has no line. */
  placeless?: boolean
  /** For a finder with a threshold. */
  size?: number
  /** From the groups of a pattern. */
  key?: string
  rule?: string
  imported?: Imported
  strength?: Strength
  weight?: number
}

export interface TimeLimit {
  seconds: number
  exceeded: string
}

export interface Finder {
  /** Literals of which a file with a match holds at least one, if there is such a set. Other files may be passed over. */
  clues?: () => readonly Clue[] | undefined
  /** It goes by paths alone, so binary files count too. */
  pathsOnly?: boolean
  /** A file that the ratchet may not be meant for. If it cannot be searched, that is a warning and no error. */
  isIncidental?: (path: string) => boolean
  /** For work whose time grows with a file's size: how long a file may take, and the error past that. */
  timeLimit?: (file: SourceFile) => TimeLimit
  /** Slow work that `find` relies on: loading a grammar, running a command. Undefined when there is none to wait for. */
  prepare?: (file: SourceFile) => Promise<void> | undefined
  /**
   * The matches in order. It runs under the time limit, and throws a `Problem` for a file it cannot judge.
   * `sightings` are the byte offsets of its clues, if it gave any and they were looked for.
   */
  find: (file: SourceFile, sightings?: readonly number[]) => Span[]
  /** What a `fix` text becomes for one match, once its captures are filled in. A `Problem` says why this one must stay. */
  replacement?: (file: SourceFile, span: Span, fix: string) => string | Problem
  /** Why a `fix` text cannot be filled in at all, with the mend. */
  flawOf?: (fix: string) => string | undefined
}

export interface FinderContext {
  root: string
  /** For commands. It holds no token. */
  env: Record<string, string>
  /** The caller resolves imports, so a ratchet that follows them finds them all. */
  allImports?: boolean
}

export type CreateFinder = (ratchet: TreeRatchet, context: FinderContext) => Finder | Promise<Finder>
