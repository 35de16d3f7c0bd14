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

const LINE_GROUPS = ['path', 'line', 'column', 'rule', 'level', 'message', 'key']
const GROUP_FOR = [
  ['rules', 'rule'],
  ['level', 'level'],
  ['include', 'path'],
  ['exclude', 'path'],
] as const

function groupNames(source: string | undefined): string[] | undefined {
  const expression = source === undefined ? undefined : caught(() => compileExpression(source))
  // An expression that does not compile has been complained of.
  return expression instanceof RegExp ? groupsOf(expression).names : undefined
}

export function checkSizes(keys: RatchetKeys, isTree: boolean, complain: Complain): void {
  const { count, skip, fields } = keys
  const hasLimit = ['value', 'limit'].every((name) => groupNames(keys['size-from'])?.includes(name))
  const hasThreshold = isTree && ('min-lines' in keys || 'min-inner' in keys)
  if (count === 'excess' && !hasLimit && !hasThreshold) {
    const groups = 'a "size-from" with the groups (?<value>…) and (?<limit>…)'
    const mend = isTree && !keys.pattern ? '"min-lines" or "min-inner"' : groups
    complain(
      'count',
      `"count: excess" adds up how far findings are past a threshold, and there is none; add ${mend}`,
    )
  } else if (
    count !== undefined &&
    count !== 'excess' &&
    (!isTree || ('size-from' in keys && count !== 'matches'))
  )
    complain(
      'count',
      `"count: ${count}" does not apply ${isTree ? 'beside "size-from"' : 'to a report'}; remove it`,
    )
  if (fields && 'value' in fields && 'size-from' in keys)
    complain('size-from', '"size-from" and the "value" of "fields" both give a size; keep one')
  if (keys.files === undefined || skip === undefined) return
  if (!('min-lines' in keys) || listOf(skip).includes('strings'))
    complain(
      'skip',
      'on "files", "skip" only takes comments or tests out of "min-lines"; write "skip: comments" beside that key, or remove it',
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
  else if (keys.format && keys.capture !== undefined)
    complain('capture', '"capture" and "format" are both readers; keep one, or use "format: lines"')
  const metrics = Object.keys(format?.metrics ?? {})
  if (keys.format && keys.metric !== undefined && !metrics.includes(keys.metric)) {
    const mend = metrics.length > 0 ? suggestion(keys.metric, metrics) : 'remove "metric"'
    complain('metric', `the ${keys.format ?? ''} format has no metric "${keys.metric}"; ${mend}`)
  }
  if (keys.format === 'json' && keys.path === undefined) {
    const lack = keys.fields
      ? 'the items are; add "path", such as $.results[*]'
      : 'the number is; add "path", such as total.lines.pct'
    complain('format', `the json format needs to know where ${lack}`)
  } else if (keys.format !== 'json' && keys.path !== undefined) {
    complain('path', '"path" works only with "format: json"; to name a report, use "file"')
  }
  checkNames(keys, complain)
  checkPlaces(keys, format, complain)
  checkOfChange(keys, complain)
}

function checkLineCapture(keys: RatchetKeys, complain: Complain): void {
  const names = groupNames(keys.capture)
  if (!names) return
  for (const name of names.filter((each) => !LINE_GROUPS.includes(each)))
    complain('capture', `a finding has no part "${name}"; ${suggestion(name, LINE_GROUPS)}`)
  if ('pick' in keys) complain('pick', 'with "format: lines", every line that matches counts; remove "pick"')
  for (const [key, group] of GROUP_FOR) {
    if (key in keys && !names.includes(group))
      complain(key, `"${key}" needs each finding's ${group}; add a group (?<${group}>…) to "capture"`)
  }
}

/** `fields` and `pick: each`. */
function checkNames(keys: RatchetKeys, complain: Complain): void {
  const { fields, format, pick, capture } = keys
  const groups = pick === 'each' && !format ? groupNames(capture) : undefined
  if (groups && !(groups.includes('key') && groups.includes('value')))
    complain(
      'pick',
      '"pick: each" needs a name and a number; give "capture" the groups (?<key>…) and (?<value>…)',
    )
  if (!fields || !format) return
  if (format !== 'json') complain('fields', '"fields" works only with "format: json"; remove it')
  for (const [key, field] of formatOf(keys)?.gives === 'findings' ? GROUP_FOR : []) {
    if (key in keys && !(field in fields))
      complain(key, `"${key}" needs each finding's ${field}; add "${field}" to "fields"`)
  }
}

/** Selecting and grouping take amounts that have a place. */
function checkPlaces(keys: RatchetKeys, format: Format | undefined, complain: Complain): void {
  if (format?.gives === 'findings') return
  const hasParts = keys.size !== undefined || format?.gives === 'coverage'
  const mend = keys.fields ? 'add "message" to "fields"' : 'add one'
  for (const key of ['rules', 'level', 'strict', 'size-from'] as const) {
    if (keys[key] && !(key === 'strict' && keys.strict === true && keys.metric === CHANGED_LINES))
      complain(key, `"${key}" needs a format that lists findings, such as sarif; ${mend} or remove "${key}"`)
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
