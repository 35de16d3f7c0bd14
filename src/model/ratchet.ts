import { listOf } from '../support/collections.js'
import { Problem } from '../support/problem.js'
import type { Quantity } from '../support/quantity.js'
import { suggestion } from '../support/suggestion.js'
import type { Convention, PresetKeys, Variant } from './preset-keys.js'
import {
  type ExcuseKind,
  type FINDER_KEYS,
  type FinderKey,
  type MODIFIER_KEYS,
  type RatchetKeys,
  type READER_KEYS,
  SHARED_KEYS,
  type SOURCE_KEYS,
} from './schema.js'

/** Where something of the configuration was written: a file, or the flags or inputs that stand in for one. */
export interface Place {
  file: string
  line?: number
  /** The flag that gave a key, when it has another name. */
  flag?: string
}

export type Goal = 'decrease' | 'increase' | 'none'
type StoreName = 'statuses' | 'notes'

/** What makes a measurement fail. An amount with no unit is in the value's unit. */
export interface Policy {
  goal: Goal
  tolerance?: Quantity
  toleranceFrom: 'best' | 'base'
  max?: Quantity
  min?: Quantity
  exact: boolean
  strict: boolean | 'new-files'
  per: string[]
  severity: 'error' | 'warning'
  onMissingBase: 'pass' | 'fail' | 'measure'
}

interface Named {
  name: string
  /** `ratchet.yml:3`, to put before an error. */
  at: string
  place: Place
  /** The preset that brought it, if any. */
  preset: string | null
  policy: Policy
  message?: string
  suggest?: string
  /** Undefined leaves it to the number of ratchets whether a status is worth its request. */
  status?: boolean
}

/** What is counted. Equal definitions give equal counts. */
export type TreeDefinition = Pick<RatchetKeys, FinderKey | keyof typeof MODIFIER_KEYS | 'size-from'> & {
  finder: keyof typeof FINDER_KEYS
  /** The top-level `exclude` of the files that the ratchet came through. */
  ignored: string[]
  /** The folders that a scoped `extends` put its `layers` in. */
  scopes?: readonly string[]
  /** What a preset looks for in place of `pattern`. */
  variants?: readonly Variant[]
}

export type BuildDefinition = Pick<
  RatchetKeys,
  keyof typeof SOURCE_KEYS | keyof typeof READER_KEYS | (typeof SHARED_KEYS)[number]
> & {
  /** Where `run` runs, when a scoped `extends` brought the ratchet. */
  folder?: string
}

export interface TreeRatchet extends Named, Pick<RatchetKeys, 'fix' | 'examples'> {
  kind: 'tree'
  definition: TreeDefinition
  /** A preset's rule that is enforced only where the code follows this. */
  convention?: Convention
  noun?: string
  foundBy?: PresetKeys['found-by']
}

export interface BuildRatchet extends Named {
  kind: 'build'
  definition: BuildDefinition
}

export type Ratchet = TreeRatchet | BuildRatchet

/** What a run adds to every definition. */
export interface Scope {
  /** The configuration files of both sides, which quote what they forbid. */
  unscanned: readonly string[]
  /** Whether `ratchet-allow` comments count. */
  inline: boolean
}

export interface Config {
  /** From the repository's root, or absolute when outside it. Null when there is no file. */
  path: string | null
  /** Where it was looked for, in order, when nobody named it. */
  searched?: string[]
  /** The file and the local files that it extends. They are not scanned. */
  files: string[]
  /** The folders that the main file's `extends` names under `in`. */
  scopes: { folder: string; at: string }[]
  ratchets: Ratchet[]
  context: string
  trunks: string[]
  store: StoreName[]
  excuses: ExcuseKind[]
  /** What the user should know about where these ratchets came from. */
  remarks: string[]
  /** About settings that can do nothing. */
  warnings: string[]
}

/** Names differ by more than case, as status contexts do. */
export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase()
}

export function findRatchet(config: Config | null, name: string): Ratchet | undefined {
  return config?.ratchets.find((ratchet) => sameName(ratchet.name, name))
}

/** The ratchet that someone asked for by name. */
export function namedRatchet(config: Config, name: string): Ratchet {
  const ratchet = findRatchet(config, name)
  if (ratchet) return ratchet
  const names = config.ratchets.map((other) => other.name)
  throw new Problem(`There is no ratchet "${name}"; ${suggestion(name, names)}`)
}

export function isTree(ratchet: Ratchet): ratchet is TreeRatchet {
  return ratchet.kind === 'tree'
}

/** Whether it goes by where imports lead, so that no file can be judged alone. */
export function followsImports({ definition: { layers, cycles, imports } }: TreeRatchet): boolean {
  return (layers ?? cycles) !== undefined || listOf(imports).some((name) => /^!?\//.test(name))
}

export const CHANGED_LINES = 'changed-lines'

export function isOfChange(ratchet: Ratchet): boolean {
  return ratchet.kind === 'build' && ratchet.definition.metric === CHANGED_LINES
}

export function measuresBase({ policy }: Ratchet): boolean {
  return policy.onMissingBase === 'measure'
}

/** Whether its base is the report that the base's commit holds. */
export function readsCommit(ratchet: BuildRatchet): boolean {
  const { file, 'base-setup': setup } = ratchet.definition
  return measuresBase(ratchet) && file !== undefined && setup === undefined
}

/** An allowance takes a finding out of the count, which is of no use where more findings are better. */
export function takesAllowances({ policy }: Ratchet, { inline }: Pick<Scope, 'inline'>): boolean {
  return inline && policy.goal !== 'increase'
}

export function hasLimit({ policy }: Ratchet): boolean {
  return policy.max !== undefined || policy.min !== undefined
}

/** Whether its policy turns on single findings or files, and not on their total alone. */
export function needsFindings(ratchet: Ratchet): boolean {
  const { strict, per } = ratchet.policy
  return !isOfChange(ratchet) && (strict !== false || per.length > 0)
}

/** The ways of grouping that `per` has a word for. Anything else is a folder glob. */
export const GROUP_WORDS: readonly string[] = ['file', 'rule', 'owner']

/** Who owns a path, by CODEOWNERS. */
export type Owners = (path: string) => string
export const NO_OWNER = '(no owner)'

export function folderGlobs(per: readonly string[]): string[] {
  return per.filter((way) => !GROUP_WORDS.includes(way))
}

/** Whether its verdict turns on the base, and not on limits alone. */
export function needsBase(ratchet: Ratchet): boolean {
  return ratchet.policy.goal !== 'none' || needsFindings(ratchet)
}

/** False for a figure that is only shown. */
export function canFail(ratchet: Ratchet): boolean {
  return needsBase(ratchet) || hasLimit(ratchet)
}

export function storesOf(ratchet: Ratchet, config: Config): Config['store'] {
  return config.store.filter((store) => store !== 'statuses' || ratchet.status !== false)
}
