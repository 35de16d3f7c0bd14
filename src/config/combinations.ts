import { type Format, formatOf } from '../model/formats.js'
import { CHANGED_LINES, type Goal } from '../model/ratchet.js'
import type { RatchetKeys } from '../model/schema.js'
import { listOf } from '../support/collections.js'
import { compileExpression, groupsOf } from '../support/expression.js'
import { caught } from '../support/problem.js'
import { suggestion } from '../support/suggestion.js'

// Which keys of a ratchet make sense together, where that turns on their values.

export type Key = keyof RatchetKeys
export type Complain = (key: Key | null, message: string) => void

/** A value that belongs to one change has nothing to be compared with. */
const NOT_OF_CHANGE: readonly Key[] = ['tolerance', 'per', 'max', 'on-missing-base']

const LINE_GROUPS = ['path', 'line', 'column', 'rule', 'level', 'message']
const GROUP_FOR = [
  ['rules', 'rule'],
  ['level', 'level'],
  ['include', 'path'],
  ['exclude', 'path'],
] as const

export function checkSizes(keys: RatchetKeys, complain: Complain): void {
  if (keys.count === 'excess' && !('min-lines' in keys || 'min-inner' in keys)) {
    complain(
      'count',
      '"count: excess" adds up how far findings are past a threshold, and there is none; add "min-lines" or "min-inner"',
    )
  }
  if (keys.files === undefined || keys.skip === undefined) return
  if (!('min-lines' in keys) || listOf(keys.skip).includes('strings'))
    complain(
      'skip',
      'on "files", "skip" only takes comments out of "min-lines"; write "skip: comments" beside that key, or remove it',
    )
}

export function defaultGoal({ name, keys }: { name: string; keys: RatchetKeys }, complain: Complain): Goal {
  const format = formatOf(keys)
  if (format?.metrics) return format.metrics[keys.metric ?? Object.keys(format.metrics)[0] ?? ''] ?? 'none'
  if (keys.size !== undefined || (format && format.gives !== 'number')) return 'decrease'
  complain(
    null,
    `"${name}" needs a "goal", since a number can be better either way; add decrease, increase or none`,
  )
  return 'none'
}

export function checkReader(keys: RatchetKeys, complain: Complain): void {
  const format = formatOf(keys)
  if (keys.format === 'lines') checkLineCapture(keys, complain)
  else if (format && keys.capture !== undefined)
    complain('capture', '"capture" and "format" are both readers; keep one, or use "format: lines"')
  const metrics = Object.keys(format?.metrics ?? {})
  if (format && keys.metric !== undefined && !metrics.includes(keys.metric)) {
    const mend = metrics.length > 0 ? suggestion(keys.metric, metrics) : 'remove "metric"'
    complain('metric', `the ${keys.format ?? ''} format has no metric "${keys.metric}"; ${mend}`)
  }
  if (keys.format === 'json' && keys.path === undefined) {
    complain(
      'format',
      'the json format needs to know where the number is; add "path", such as total.lines.pct',
    )
  } else if (keys.format !== 'json' && keys.path !== undefined) {
    complain('path', '"path" works only with "format: json"; to name a report, use "file"')
  }
  checkPlaces(keys, format, complain)
  checkOfChange(keys, complain)
}

function checkLineCapture(keys: RatchetKeys, complain: Complain): void {
  const { capture } = keys
  const expression = capture === undefined ? undefined : caught(() => compileExpression(capture))
  // An expression that does not compile has been complained of.
  if (!(expression instanceof RegExp)) return
  const { names } = groupsOf(expression)
  for (const name of names.filter((each) => !LINE_GROUPS.includes(each)))
    complain('capture', `a finding has no part "${name}"; ${suggestion(name, LINE_GROUPS)}`)
  if ('pick' in keys) complain('pick', 'with "format: lines", every line that matches counts; remove "pick"')
  for (const [key, group] of GROUP_FOR) {
    if (key in keys && !names.includes(group))
      complain(key, `"${key}" needs each finding's ${group}; add a group (?<${group}>…) to "capture"`)
  }
}

/** Selecting and grouping take amounts that have a place. */
function checkPlaces(keys: RatchetKeys, format: Format | undefined, complain: Complain): void {
  if (format?.gives === 'findings') return
  const hasParts = keys.size !== undefined || format?.gives === 'coverage'
  for (const key of ['rules', 'level', 'strict', 'size-from'] as const) {
    if (keys[key])
      complain(key, `"${key}" needs a format that lists findings, such as sarif; add one or remove "${key}"`)
  }
  for (const key of ['per', 'include', 'exclude'] as const) {
    if (keys[key] && !hasParts)
      complain(
        key,
        `"${key}" needs a format that lists findings or coverage, or "size"; add one or remove "${key}"`,
      )
  }
  if (hasParts && listOf(keys.per).includes('rule'))
    complain('per', 'files have no rule; group them by file, owner or a folder glob')
}

function checkOfChange(keys: RatchetKeys, complain: Complain): void {
  if (keys.metric !== CHANGED_LINES) {
    if (keys.metric !== undefined && 'min-lines' in keys)
      complain('min-lines', `on a report, "min-lines" works only with "metric: ${CHANGED_LINES}"; remove it`)
    return
  }
  const hasGoal = (keys.goal ?? 'none') !== 'none'
  for (const key of [
    ...NOT_OF_CHANGE.filter((each) => each in keys),
    ...(hasGoal ? ['goal' as const] : []),
  ]) {
    complain(
      key,
      `"${CHANGED_LINES}" is about one change and has no base value, so "${key}" does not apply; remove it, and set "min"`,
    )
  }
}
