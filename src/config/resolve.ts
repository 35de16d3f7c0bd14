import type { Variant } from '../model/preset-keys.js'
import { folderGlobs, type Policy, type Ratchet } from '../model/ratchet.js'
import {
  AID_KEYS,
  BUILD_POLICY_KEYS,
  FINDER_KEYS,
  MODIFIER_KEYS,
  type RatchetKeys,
  READER_KEYS,
  SHARED_KEYS,
  SOURCE_KEYS,
} from '../model/schema.js'
import { keysOf, listOf } from '../support/collections.js'
import { compileExpression, groupsOf } from '../support/expression.js'
import { grepisms } from '../support/grepisms.js'
import { messageOf } from '../support/problem.js'
import { parseQuantity, type Quantity } from '../support/quantity.js'
import { checkReader, checkSizes, type Complain, defaultGoal, type Key } from './combinations.js'
import { Flaws, keyText, placeText } from './flaws.js'
import type { ParsedRatchet } from './parse.js'

/** A ratchet with what `extends` added to it. */
export interface Draft extends ParsedRatchet {
  preset: string | null
  ignored: string[]
  folder?: string
  scopes?: readonly string[]
  /** The `ast` that a preset writes beside a `pattern`, to say which of its matches count. */
  confirmedBy?: RatchetKeys['ast']
  variants?: Variant[]
}

export const MEASURE_KEYS: readonly Key[] = [...keysOf(FINDER_KEYS), ...keysOf(SOURCE_KEYS)]
const TREE_ONLY: readonly Key[] = [...keysOf(MODIFIER_KEYS), ...keysOf(AID_KEYS)].filter(
  (key) => !SHARED_KEYS.some((shared) => shared === key),
)
const BUILD_ONLY: readonly Key[] = [...keysOf(READER_KEYS), ...keysOf(BUILD_POLICY_KEYS)].filter(
  (key) => key !== 'size-from',
)
const EXPRESSION_KEYS = [
  'pattern',
  'require',
  'if-contains',
  'unless-contains',
  'unless',
  'capture',
  'size-from',
] as const

/** Each key means something only beside one of these. */
const NEEDS: Partial<Record<Key, readonly Key[]>> = {
  within: ['unless'],
  unless: ['text', 'pattern', 'ast', 'imports', 'layers', 'cycles', 'dependencies', 'each'],
  skip: ['text', 'pattern', 'ast', 'imports', 'layers', 'cycles', 'require', 'each', 'files'],
  fix: ['text', 'pattern', 'ast', 'imports'],
  'min-lines': ['ast', 'files', 'metric'],
  inner: ['ast'],
  'min-inner': ['inner'],
  exact: ['max'],
  timeout: ['run', 'base-setup'],
  'exit-codes': ['run'],
  compress: ['size'],
  capture: ['file', 'run'],
  format: ['file', 'run'],
  pick: ['capture'],
  fields: ['format'],
  'size-from': ['pattern', 'file', 'run'],
  metric: ['format'],
  'min-files': ['file', 'size'],
  'tolerance-from': ['tolerance'],
}

/** Checks that a ratchet's keys make sense together, and fills in the defaults. */
export function resolveRatchet(draft: Draft, flaws = new Flaws()): Ratchet | null {
  const { name, at, preset, keys, places } = draft
  const complain: Complain = (key, message) => flaws.add((key && places[key]) ?? at, message)
  checkExpressions(draft, complain)
  const amounts = readAmounts(keys, complain)
  // The refused key may be the very one that would be reported as missing.
  if (draft.flawed) return null

  const [measure, second] = MEASURE_KEYS.filter((key) => key in keys)
  if (!measure || second) {
    if (second)
      complain(second, `"${name}" has both "${measure ?? ''}" and "${second}"; make it two ratchets`)
    else complain(null, `"${name}" does not say what to measure; give it one of ${MEASURE_KEYS.join(', ')}`)
    return null
  }
  const finder = keysOf(FINDER_KEYS).find((key) => key === measure)
  checkCompany(keys, measure, complain)
  checkGroups(keys, complain)
  checkLinked(keys, complain)
  checkSizes(keys, finder !== undefined, complain)

  const policy: Policy = {
    goal: keys.goal ?? (finder ? 'decrease' : defaultGoal(draft, complain)),
    ...amounts,
    toleranceFrom: keys['tolerance-from'] ?? 'best',
    exact: keys.exact ?? false,
    strict: keys.strict ?? false,
    per: listOf(keys.per),
    severity: keys.severity ?? 'error',
    onMissingBase: keys['on-missing-base'] ?? 'pass',
  }
  const status = keys.status ?? (preset === null ? undefined : false)
  const common = {
    name,
    at: placeText(at),
    place: at,
    preset,
    policy,
    message: keys.message?.trim(),
    suggest: keys.suggest?.trim(),
    status,
  }
  if (finder) {
    for (const key of ['max', 'min'] as const) {
      if (amounts[key]?.unit) complain(key, `"${key}" is a count here; leave out "${amounts[key].unit}"`)
    }
    const definition = {
      finder,
      ...pick(keys, [finder, ...keysOf(MODIFIER_KEYS), 'size-from']),
      ...(draft.confirmedBy !== undefined && { ast: draft.confirmedBy }),
      ignored: draft.ignored,
      ...(draft.variants && { variants: draft.variants }),
      ...(draft.scopes && { scopes: draft.scopes }),
    }
    return {
      kind: 'tree',
      ...common,
      definition,
      fix: keys.fix,
      examples: keys.examples,
      convention: keys.convention,
      noun: keys.noun,
      foundBy: keys['found-by'],
    }
  }
  checkReader(keys, complain)
  if ('base-setup' in keys && policy.onMissingBase !== 'measure')
    complain('base-setup', '"base-setup" works only with "on-missing-base: measure"; add that or remove it')
  const definition = pick(keys, [...keysOf(SOURCE_KEYS), ...keysOf(READER_KEYS), ...SHARED_KEYS])
  return { kind: 'build', ...common, definition: { ...definition, folder: draft.folder } }
}

/** Each key must fit the way of measuring, and have the keys that it needs. */
function checkCompany(keys: RatchetKeys, measure: Key, complain: Complain): void {
  for (const key of keysOf<RatchetKeys>(keys)) {
    const needs = NEEDS[key]
    if ((measure in FINDER_KEYS ? BUILD_ONLY : TREE_ONLY).includes(key)) {
      complain(key, `"${key}" does not apply to a "${measure}" ratchet; remove it`)
    } else if (needs && !needs.some((other) => other in keys)) {
      complain(
        key,
        `"${key}" works only with ${needs.map((other) => `"${other}"`).join(' or ')}; add that or remove it`,
      )
    } else if (Array.isArray(keys[key]) && keys[key].length === 0 && (key === measure || key === 'include')) {
      complain(key, `"${key}" is an empty list, so nothing would be measured; fill it in`)
    }
  }
}

/** In the order of `names`, so that moving a key in the file does not change a definition. */
function pick<K extends Key>(keys: RatchetKeys, names: readonly K[]): Pick<RatchetKeys, K> {
  const present = names.filter((name) => name in keys)
  return Object.fromEntries(present.map((name) => [name, keys[name]])) as Pick<RatchetKeys, K>
}

function checkExpressions({ keys, places, variants }: Draft, complain: Complain): void {
  for (const key of EXPRESSION_KEYS) {
    const source = keys[key]
    if (source === undefined || (key === 'pattern' && variants)) continue
    const named = keyText(key, places[key])
    try {
      const expression = compileExpression(source)
      if (source.includes('\b')) complain(key, `YAML read \\b in ${named} as a backspace; use single quotes`)
      if (key !== 'capture' && key !== 'size-from') continue
      // Beside a format, even a misspelt one, it is not about one number.
      if (key === 'capture' && 'format' in places) continue
      const { count, names } = groupsOf(expression)
      if (count !== 1 && !names.includes('value')) {
        complain(
          key,
          `${named} has ${count} groups; put ( ) round the number alone, or name its group (?<value>…)`,
        )
      }
    } catch (error) {
      const mend = key === 'pattern' ? ', or use "text" for a literal string' : ''
      complain(key, `${named} is not a valid regular expression (${messageOf(error)}); mend it${mend}`)
    }
  }
}

/** Valid expressions that likely do not mean here what their author meant. They count as they always have. */
export function doubtsAbout({ name, at, preset, definition }: Ratchet): string[] {
  if (preset !== null) return []
  const keys: Partial<Pick<RatchetKeys, (typeof EXPRESSION_KEYS)[number]>> = definition
  return EXPRESSION_KEYS.flatMap((key) =>
    grepisms(keys[key] ?? '').map((doubt) => `${at}: warning: in the "${key}" of "${name}", ${doubt}.`),
  )
}

function checkLinked({ cycles, count, layers }: RatchetKeys, complain: Complain): void {
  if ([...listOf(layers), ...listOf(cycles)].some((glob) => glob.startsWith('!')))
    complain(
      layers ? 'layers' : 'cycles',
      'a folder glob cannot start with "!" here; name that folder in "exclude"',
    )
  if (cycles === undefined) return
  if (cycles !== 'file' && !/[*?[{]/.test(cycles))
    complain(
      'cycles',
      `"cycles" cannot be "${cycles}", since a cycle takes several folders; write "file", or a glob such as packages/*`,
    )
  if (count !== undefined) complain('count', '"cycles" says itself what it counts; remove "count"')
}

/** Any other word is a folder's name, so these slips would make one group of everything. */
function checkGroups({ per }: RatchetKeys, complain: Complain): void {
  for (const way of folderGlobs(listOf(per))) {
    const [slip, word] = /^(?:(?:code)?(file|rule|owner)s?|folder|directory|dir)$/i.exec(way) ?? []
    if (slip === undefined) continue
    const mend = word
      ? `did you mean "${word.toLowerCase()}"?`
      : 'name the folders with a glob, such as packages/*.'
    complain('per', `"per" cannot be "${way}"; ${mend} For a folder of that name, write **/${way}`)
  }
}

function readAmounts(keys: RatchetKeys, complain: Complain): Pick<Policy, 'tolerance' | 'max' | 'min'> {
  const amounts: Partial<Record<'tolerance' | 'max' | 'min', Quantity>> = {}
  for (const key of ['tolerance', 'max', 'min'] as const) {
    const written = keys[key]
    if (written === undefined) continue
    const amount = parseQuantity(String(written), typeof written === 'number' ? '.' : keys.decimal)
    if (!amount) complain(key, `"${key}" cannot be "${written}"; write a number such as 10, 0.5% or 500 kB`)
    else if (key === 'tolerance' && amount.value < 0)
      complain(key, '"tolerance" cannot be negative; drop the sign')
    else amounts[key] = amount
  }
  const { max, min } = amounts
  if (max && min && max.unit === min.unit && min.value > max.value) {
    complain('min', '"min" is above "max", so no value could pass; swap them')
  }
  return amounts
}
