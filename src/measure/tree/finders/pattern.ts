import { compileExpression, escapeLiteral, groupsOf } from '../../../support/expression.js'
import { LIMITS, TOO_MANY_FINDINGS } from '../../../support/limits.js'
import { Problem } from '../../../support/problem.js'
import { requiredLiterals } from '../literals.js'
import type { CreateFinder, Finder, Span } from './finder.js'

/** An attempt at one place costs about as much as searching through this many characters. */
const ATTEMPT_COST = 20

export const createText: CreateFinder = ({ definition: { text = '' } }) => ({
  ...expressionFinder(new RegExp(escapeLiteral(text.replaceAll('\r\n', '\n')), 'g')),
  // A literal has no captures, so a dollar sign in its fix is just that.
  replacement: undefined,
  flawOf: undefined,
})

export const createPattern: CreateFinder = ({ definition: { pattern = '', count }, fix = '' }) => {
  const expression = compileExpression(pattern)
  // A line or a file may hold several matches, so none of their keys is its own.
  const names = namingGroups(expression, fix).filter(
    (name) => name === 'rule' || (count !== 'lines' && count !== 'files'),
  )
  const finder = expressionFinder(expression, (span, { groups }) => {
    for (const name of names) if (groups?.[name]) span[name] = groups[name]
    return [span]
  })
  return {
    ...finder,
    find: (file, sightings) => finder.find(file, sightings).map((span) => pastBlankLines(span, file.text)),
  }
}

type Naming = 'key' | 'rule'
/** Adds what a match's groups say. */
type Describe = (span: Span, match: RegExpExecArray) => Span[]

/** The groups that name a finding. One that the fix or a back-reference uses is there for that. */
function namingGroups({ source }: RegExp, fix: string): Naming[] {
  // What opens each group that captures, once escapes and classes are out of the way.
  const openings: string[] =
    source.replace(/\\[^]|\[(?:\\[^]|[^\]])*\]/g, '').match(/\((?!\?)|\(\?<\w+>/g) ?? []
  return (['key', 'rule'] as const).filter((name) => {
    const number = openings.indexOf(`(?<${name}>`) + 1
    const isFilledIn = new RegExp(`\\$(?:<${name}>|0?${number}(?!\\d))`).test(fix.replaceAll('$$', ''))
    const isReferred = new RegExp(`\\\\(?:k<${name}>|${number}(?!\\d))`).test(source.replaceAll('\\\\', ''))
    return number > 0 && !isFilledIn && !isReferred
  })
}

/** `^\s*` also takes in the blank lines above. A finding belongs on the first line on which it matches something. */
function pastBlankLines(span: Span, text: string): Span {
  const [blank] = /^\s*\n(?=[^\S\n]*\S)/.exec(text.slice(span.start, span.end)) ?? []
  return blank ? { ...span, from: span.start, start: span.start + blank.length } : span
}

export function expressionFinder(expression: RegExp, describe?: Describe): Finder {
  let required: ReturnType<typeof requiredLiterals>
  const inPlace = new RegExp(expression, `${expression.flags}y`)
  return {
    clues: () => (required = requiredLiterals(expression))?.clues,
    find({ text, bytes }, sightings) {
      if (!sightings || !required || Number.isNaN(required.lead)) return spansOf(expression, text, describe)
      // Decoding only ever shortens a text, so a byte offset is at most this far past its character's.
      const reach = required.lead + bytes.length - text.length
      const areFew = sightings.length * (reach + 1) * ATTEMPT_COST < text.length
      let next = 0
      return spansOf(areFew ? inPlace : expression, text, describe, (from) => {
        while ((sightings[next] ?? Infinity) < from) next++
        const sighting = sightings[next]
        return sighting === undefined ? text.length : Math.max(from, sighting - reach)
      })
    },
    replacement({ text }, { start }, fix) {
      // Matching again in place lets look-arounds see their surroundings.
      expression.lastIndex = start
      const match = expression.exec(text)
      return match?.index === start ? filledIn(fix, match) : new Problem('the pattern does not match here')
    },
    flawOf: (fix) => strayReference(fix, expression),
  }
}

/** What `String.replace` would put in the match's place, without the copy of the whole text that it makes. */
function filledIn(fix: string, match: RegExpExecArray): string {
  const { 0: whole, index, input, groups } = match
  const isGroup = (digits: string): boolean => Number(digits) > 0 && Number(digits) < match.length
  return fix.replace(/\$([$&`']|\d\d?|<[^>]*>)/g, (written, reference: string) => {
    if (reference === '$') return '$'
    if (reference === '&') return whole
    if (reference === '`') return input.slice(0, index)
    if (reference === "'") return input.slice(index + whole.length)
    if (reference.startsWith('<'))
      return groups ? (groups[reference.slice(1, -1)] ?? '') : `$${filledIn(reference, match)}`
    if (isGroup(reference)) return match[Number(reference)] ?? ''
    // With fewer than ten groups, $10 is the first and a zero.
    const first = reference.charAt(0)
    return isGroup(first) ? (match[Number(first)] ?? '') + reference.slice(1) : written
  })
}

/** JavaScript would write a reference that it cannot fill in as it stands, in place of the captured code. */
function strayReference(fix: string, expression: RegExp): string | undefined {
  const { count, names } = groupsOf(expression)
  const references = [...fix.matchAll(/\$(?:\$|(\d)|<(\w+)>)/g)]
  const stray = references.find(([, digit, name]) =>
    name === undefined ? digit === '0' || Number(digit) > count : !names.includes(name),
  )
  if (stray)
    return `has ${stray[0]}, which is no group of the pattern; write $& for the whole match, or $$ for a dollar sign`
  const [foreign, group = ''] = /\\([1-9])|\\g<\w+>|\$\{\d\}/.exec(fix) ?? []
  if (foreign === undefined || count === 0 || references.length > 0) return undefined
  return `has ${foreign}, which is not filled in; write $${group || '1 or $<name>'}`
}

/**
 * The matches of a global expression, empty ones aside. `skip` may move each search past text that has none.
 * A sticky expression is tried at every place that is not skipped.
 */
export function spansOf(
  expression: RegExp,
  text: string,
  describe: Describe = (span) => [span],
  skip = (from: number): number => from,
): Span[] {
  const spans: Span[] = []
  for (let from = skip(0); from < text.length; from = skip(from)) {
    expression.lastIndex = from
    const match = expression.exec(text)
    if (!match && !expression.sticky) break
    if (match) from = expression.lastIndex
    if (match?.[0]) spans.push(...describe({ start: match.index, end: from }, match))
    else from += expression.unicode && (text.codePointAt(from) ?? 0) > 0xffff ? 2 : 1
    if (spans.length > LIMITS.findings) throw new Problem(`${TOO_MANY_FINDINGS}; add it to "exclude"`)
  }
  return spans
}
