import { compileExpression, escapeLiteral } from '../../../text/expression.js'
import { requiredLiterals } from '../literals.js'
import type { CreateFinder, Finder, Span } from './finder.js'

export const createText: CreateFinder = ({ definition: { text = '' } }) =>
  expressionFinder(new RegExp(escapeLiteral(text.replaceAll('\r\n', '\n')), 'g'))

export const createPattern: CreateFinder = ({ definition: { pattern = '' } }) =>
  expressionFinder(compileExpression(pattern))

function expressionFinder(expression: RegExp): Finder {
  return {
    clues: requiredLiterals(expression),
    find: ({ text }) => spansOf(expression, text),
    replacement({ text }, { start, end }, fix) {
      // Matching again in place lets look-arounds see their surroundings.
      const once = new RegExp(expression.source, expression.flags.replace('g', 'y'))
      once.lastIndex = start
      const replaced = text.replace(once, fix)
      return replaced.slice(start, replaced.length - (text.length - end))
    },
  }
}

/** The matches of a global expression, empty ones aside. */
export function spansOf(expression: RegExp, text: string): Span[] {
  const spans: Span[] = []
  expression.lastIndex = 0
  for (let match = expression.exec(text); match; match = expression.exec(text)) {
    if (match[0] !== '') spans.push({ start: match.index, end: expression.lastIndex })
    else expression.lastIndex += expression.unicode && (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1
  }
  return spans
}
