import type { Ratio } from './amount.js'
import type { Finding } from './finding.js'
import type { Measurement } from './measurement.js'
import type { Goal, Place, Policy, Ratchet } from './ratchet.js'

type BreachKind = 'worse' | 'max' | 'min' | 'exact' | 'strict' | 'per' | 'unit' | 'missing-base' | 'loosening'

/** One way in which a change goes against a ratchet. */
export interface Breach {
  kind: BreachKind
  text: string
  /** False for a limit that was already broken, which only warns. */
  blocks: boolean
  /** What a change that loosens the configuration does. It finishes the sentence "This change …". */
  deed?: string
  /** The base's ratchets found it, so the head's `severity` has no say. */
  byBase?: boolean
  /** Why it no longer counts. A breach is never taken back in any other way. */
  waived?: string
}

export function loosening(deed: string): Breach {
  return { kind: 'loosening', text: `Loosening: this change ${deed}`, blocks: true, deed }
}

export interface Excuse {
  name: string
  reason: string
  /** Where it was found: `commit 1a2b3c4`, `the label on pull request 7`. */
  source: string
}

/** One file's value on both sides. Null where the file is not. */
export interface PartDelta {
  name: string
  value: number | null
  base: number | null
  /** By how much its burden rose: in bytes, or in uncovered lines, branches or functions. */
  rise: number
}

export type Outcome = 'pass' | 'fail' | 'error'
export type RatchetOutcome = Outcome | 'warning' | 'excused' | 'skipped'
export type BaseSource = 'git' | 'status' | 'notes' | 'commitstat' | 'measured'

/** All that the stages have found out about one ratchet. What was not measured is null, never 0. */
export type Facts = Readonly<{
  name: string
  /** The configured ratchet's name, which differs for a row of a `csv` report. */
  ratchetName: string
  kind: 'tree' | 'build'
  /** Where it is configured, unless a preset brought it. */
  place: Place | null
  goal: Goal
  severity: Policy['severity']
  /** This run left it out. */
  skipped: boolean
  value: number | null
  /** In the head's unit. */
  base: number | null
  delta: number | null
  unit: string
  baseFrom: BaseSource | null
  /** Set when the base value was stored for an ancestor of the base. */
  baseCommit: { sha: string; distance: number } | null
  /** The best value so far, this one included. */
  best: number | null
  /** The findings that the change adds and removes. Both are empty where the base's findings are not known. */
  new: readonly Finding[]
  fixed: readonly Finding[]
  /** Findings that are shown in place of `new`, and decide nothing: guesses, uncovered lines, or the base definition's. */
  onlyShown?: readonly Finding[]
  /** Only a total is known for the base, so the findings that are shown are guesses. */
  likely: boolean
  /** Set when the findings that are shown are the uncovered ones of so many changed lines. */
  changedLines?: Ratio
  /** It is about the change alone, so it has no base value. */
  ofChange?: boolean
  /** The files that moved, those that moved most first. Undefined when the base's are not known. */
  parts?: readonly PartDelta[]
  /** The largest files, shown where `parts` is not known. */
  largest?: readonly PartDelta[]
  /** The allowances that the change adds. */
  allowances: readonly Finding[]
  breaches: readonly Breach[]
  excuse: Excuse | null
  /** This commit passed with the same value when it landed. */
  accepted: boolean
  error: string | null
  /** Things that deserve a look and change no verdict. */
  warnings: readonly string[]
  /** How the figures came about. */
  remarks: readonly string[]
  message: string | null
  suggest: string | null
  /** Earlier values, oldest first, where a store had them at hand. */
  trend: readonly number[]
  /** Of the definition that measured the value. */
  fingerprint?: string
  ratio?: Ratio
  /** The amounts that a note keeps beside a build ratchet's value. */
  toStore?: Pick<Measurement, 'kind' | 'amounts' | 'packages'>
}>

/** The facts of a ratchet that nothing has been found out about yet. */
export function noFacts({ name, kind, policy, message, suggest, place, preset }: Ratchet): Facts {
  return {
    name,
    ratchetName: name,
    kind,
    place: preset === null ? place : null,
    goal: policy.goal,
    severity: policy.severity,
    skipped: false,
    value: null,
    base: null,
    delta: null,
    unit: '',
    baseFrom: null,
    baseCommit: null,
    best: null,
    new: [],
    fixed: [],
    likely: false,
    allowances: [],
    breaches: [],
    excuse: null,
    accepted: false,
    error: null,
    warnings: [],
    remarks: [],
    message: message ?? null,
    suggest: suggest ?? null,
    trend: [],
  }
}

export function unmeasured(ratchet: Ratchet, error: string): Facts {
  return { ...noFacts(ratchet), error }
}

/** Whether the value moved against its goal. */
export function worsened({ goal, delta }: Facts): boolean {
  return delta !== null && (goal === 'increase' ? delta < 0 : goal === 'decrease' && delta > 0)
}

export function reasonsOf({ breaches }: Facts): Breach[] {
  return breaches.filter(({ waived }) => waived === undefined)
}

export function findingsToShow(facts: Facts): readonly Finding[] {
  return facts.onlyShown ?? facts.new
}

export function warned(facts: Facts, ...warnings: string[]): Facts {
  return { ...facts, warnings: [...facts.warnings, ...warnings] }
}

/** All that a run has found out. */
export type Run = Readonly<{
  base: { sha: string; name: string | null } | null
  /** `linesAt` is the commit whose line numbers the new findings carry, when that is not `sha`. */
  head: { sha: string | null; linesAt?: string }
  /** The configuration's file, if there is one. */
  config: string | null
  ratchets: readonly Facts[]
  /** How the change edits the configuration. */
  edited: { added: string[]; changed: string[]; removed: string[] }
  /** The accepted places for an excuse that this run reads. `variable` is RATCHET_EXCUSE. */
  excuses: readonly string[]
  /** What could not be done, beyond single ratchets. */
  errors: readonly string[]
  warnings: readonly string[]
  remarks: readonly string[]
}>

export const EMPTY_RUN: Run = {
  base: null,
  head: { sha: null },
  config: null,
  ratchets: [],
  edited: { added: [], changed: [], removed: [] },
  excuses: [],
  errors: [],
  warnings: [],
  remarks: [],
}

// Only `decided` in outcome.ts makes these two.
export type RatchetResult = Facts &
  Readonly<{
    outcome: RatchetOutcome
    /** The breaches that were not waived. */
    reasons: readonly Breach[]
    /** The findings to point at. */
    shown: readonly Finding[]
  }>
export type Result = Omit<Run, 'ratchets'> &
  Readonly<{ outcome: Outcome; ratchets: readonly RatchetResult[] }>

export const EXIT_CODES: Readonly<Record<Outcome, number>> = { pass: 0, fail: 1, error: 2 }
