import { compileExpression, escapeLiteral, groupsOf } from '../../../text/expression.js'
import { requiredLiterals } from '../literals.js'
import type { CreateFinder, Finder, Span } from './finder.js'

export const createText: CreateFinder = ({ definition: { text = '' } }) => ({
  ...expressionFinder(new RegExp(escapeLiteral(text.replaceAll('\r\n', '\n')), 'g')),
  // A literal has no captures, so a dollar sign in its fix is just that.
  replacement: undefined,
  flawOf: undefined,
})

export const createPattern: CreateFinder = ({ definition: { pattern = '' } }) =>
  expressionFinder(compileExpression(pattern))

function expressionFinder(expression: RegExp): Finder {
  let required: ReturnType<typeof requiredLiterals>
  return {
    clues: () => (required = requiredLiterals(expression))?.clues,
    find({ text, bytes }, sightings) {
      if (!sightings || !required || Number.isNaN(required.lead)) return spansOf(expression, text)
      // Decoding only ever shortens a text, so a byte offset is at most this far past its character's.
      const reach = required.lead + bytes.length - text.length
      let next = 0
      return spansOf(expression, text, (from) => {
        while ((sightings[next] ?? Infinity) < from) next++
        const sighting = sightings[next]
        return sighting === undefined ? text.length + 1 : Math.max(from, sighting - reach)
      })
    },
    replacement({ text }, { start, end }, fix) {
      // Matching again in place lets look-arounds see their surroundings.
      const once = new RegExp(expression.source, expression.flags.replace('g', 'y'))
      once.lastIndex = start
      const replaced = text.replace(once, fix)
      return replaced.slice(start, replaced.length - (text.length - end))
    },
    flawOf: (fix) => strayReference(fix, expression),
  }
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

/** The matches of a global expression, empty ones aside. `skip` may move each search past text that has none. */
export function spansOf(expression: RegExp, text: string, skip = (from: number): number => from): Span[] {
  const spans: Span[] = []
  for (let from = 0; ;) {
    expression.lastIndex = skip(from)
    const match = expression.exec(text)
    if (!match) return spans
    from = expression.lastIndex
    if (match[0] !== '') spans.push({ start: match.index, end: from })
    else from += expression.unicode && (text.codePointAt(from) ?? 0) > 0xffff ? 2 : 1
  }
}
