import { formatOf } from '../model/formats.js'
import { listOf } from '../support/collections.js'
import type { Key } from './combinations.js'
import { placeText } from './flaws.js'
import type { Draft } from './resolve.js'

/** An expression of nothing but anchors and look-arounds. */
const ONLY_EMPTY = /^(?:\(\?\w+\))*(?:[$^]|\\[bAzZ]|\(\?<?[=!](?:[^()\\]|\\.|\([^()]*\))*\))+$/
/** A line break that an expression asks for: not one in a class of other characters, nor an optional one. */
const LINE_BREAK =
  /^(?!\(\?\w*x)(?:\\.|\[(?:\\.|[^\]\\])*\]|[^\\[])*?(?<!\|)(?:\n|\\n|\[(?:\\[rn])+\])(?![?*|])/

/** Warnings of keys that can do nothing beside the others. Releases have accepted them, so they are no errors. */
export function idleSettings({ name, at, keys, places }: Draft): string[] {
  const { format, capture = '', strict, metric } = keys
  const gives = keys.size ? 'bytes' : (keys.file ?? keys.run) ? (formatOf(keys)?.gives ?? 'number') : 'tree'
  const isFigure = gives === 'number' || gives === 'rows'
  const hasFindings = gives === 'tree' || gives === 'findings'
  const per = listOf(keys.per)
  const named = keys.fields ? Object.keys(keys.fields) : undefined
  const lacks = (group: string): boolean =>
    named ? !named.includes(group) : format === 'lines' && !capture.includes(`<${group}>`)
  const needs = (group: string): string =>
    named ? `needs "${group}" in "fields"` : `needs a group (?<${group}>…) in "capture"`
  const hasNoPath = (capture !== '' || !!named) && lacks('path')
  const isShown = keys.goal === 'none' || metric === 'changed-lines'
  const hasLimit = 'min' in keys || 'max' in keys
  const isStrict = hasFindings && strict === true
  const causes: [key: Key, applies: boolean, cause: string][] = [
    [
      'per',
      per.includes('rule') && gives === 'tree' && !keys.pattern?.includes('<rule>'),
      'needs a "pattern" with a group (?<rule>…)',
    ],
    ['per', per.includes('rule') && lacks('rule'), needs('rule')],
    ['per', per.some((way) => way !== 'rule') && hasNoPath, needs('path')],
    ['per', isShown && !hasFindings, 'holds each group to the goal, and that is none; set one'],
    ['strict', strict === 'new-files' && hasNoPath, needs('path')],
    ['rules', lacks('rule'), needs('rule')],
    ['level', lacks('level'), needs('level')],
    ['capture', format === 'lines' && LINE_BREAK.test(capture), 'sees single lines; take out the line break'],
    ['pattern', ONLY_EMPTY.test(keys.pattern ?? ''), 'matches only empty text; let it take in a character'],
    ['unless', ONLY_EMPTY.test(keys.unless ?? ''), 'matches only empty text; let it take in a character'],
    [
      'imports',
      listOf(keys.imports).every((name) => name.startsWith('!')),
      'only takes names out; add one to count',
    ],
    [
      'layers',
      /^[^*?[{,]*$/.test(listOf(keys.layers).join()),
      'has one layer, with none above it; add the others',
    ],
    ['count', keys.count === 'lines' && !!(keys.files ?? keys.require), 'counts whole files here; remove it'],
    [
      'tolerance',
      isShown && !(hasFindings && per.length > 0),
      'softens a goal, never a limit, and the goal is none; set one',
    ],
    ['tolerance', !isShown && isStrict, 'allows what "strict" forbids; keep one'],
    ['min', !isFigure && /^(?:-|[0.,]+[^\d.,]*$)/.test(String(keys.min)), 'lets every value pass; raise it'],
    ['min-lines', metric === 'changed-lines' && !hasLimit, 'needs "min"'],
    ['strict', metric === 'changed-lines' && !hasLimit, 'needs "min"'],
    ['severity', isShown && !hasLimit && !strict && !per.length, 'needs a goal or a limit that can fail'],
    ['decimal', !isFigure && !hasLimit && !keys.tolerance, 'is not used by this reader; remove it'],
  ]
  return causes
    .filter(([key, applies]) => applies && key in keys)
    .map(
      ([key, , cause]) =>
        `${placeText(places[key] ?? at)}: "${key}" can do nothing in "${name}": it ${cause}.`,
    )
}
