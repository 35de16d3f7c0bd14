import { compileExpression, escapeLiteral } from '../../../../support/expression.js'
import { isMapping } from '../../../../support/mapping.js'
import { quietly } from '../../../../support/problem.js'
import { type Clue, MIN_CLUE } from '../../clues.js'
import { requiredLiterals } from '../../literals.js'
import { type Query, RELATIONS } from './query.js'

/** Literals of which a file with a match holds at least one. A rule can have many such needs. */
export type Need = readonly Clue[]

/** Long words that say little, since most files hold them. */
const COMMON =
  /^(?:function|return|const|import|export|default|class|public|private|static|string|package|func|self|this)$/
/** Rust reads these as word boundaries and set operations, and JavaScript as plain characters. */
const RUST_ONLY = /\\[<>]|\\b\{|\[[^\]]*(?:\[|&&|--|~~)/
/** ast-grep passes over keywords straight after `$$$`, and some grammars keep no node for a comment's text. */
const NOT_COMPARED = /\$\$\$\w*(?:[\s,]+[a-z]+\b)+|<\?php|\/\/.*|\/\*[^]*?\*\//g

/**
 * Worked out from the query's text alone, so that no parser is loaded for files that cannot match.
 * With `has` as the only relation, they are what the match itself must hold.
 */
export function needsOf({ rule, constraints, utils }: Query, relations = RELATIONS): Need[] {
  const ofRule = (part: unknown, bound: Set<string>, entered: readonly string[]): Need[] => {
    if (!isMapping(part)) return []
    const { pattern, regex, all, any, matches } = part
    const source = comparedSource(pattern)
    for (const [, name = ''] of source.matchAll(/(?<![\w$])\$([A-Z]\w*)/g)) bound.add(name)
    const needs = [
      ...ofPattern(source),
      ...(typeof regex === 'string' && !RUST_ONLY.test(regex) ? needsOfExpression(regex) : []),
      ...[...relations.map((key) => part[key]), all].flat().flatMap((each) => ofRule(each, bound, entered)),
    ]
    if (typeof matches === 'string' && isMapping(utils) && !entered.includes(matches))
      needs.push(...ofRule(utils[matches], bound, [...entered, matches]))
    const choices = Array.isArray(any) ? any.map((each) => rarest(ofRule(each, new Set(), entered))) : []
    if (choices.length > 0 && choices.every((choice) => choice !== undefined)) needs.push(choices.flat())
    return needs
  }
  // A constraint says nothing about a match that leaves its metavariable unbound.
  const bound = new Set<string>()
  const needs = ofRule(rule, bound, [])
  if (isMapping(constraints))
    for (const name of bound) needs.push(...ofRule(constraints[name], new Set(), []))
  return needs
}

export function needsOfExpression(source: string): Need[] {
  const clues = quietly(() => requiredLiterals(compileExpression(source)))?.clues
  // Here `$` is the end of a node, which no line end need follow.
  const cut = clues?.map((clue) => ({ ...clue, text: clue.text.replace(/[\r\n\xe2][^]*/, '') }))
  if (!cut?.every(({ text }) => text.length >= MIN_CLUE)) return []
  return [[...new Map(cut.map((clue) => [clue.text, clue])).values()]]
}

/** The need that is likely to rule out the most files. */
export function rarest(needs: readonly Need[]): Need | undefined {
  const worth = (need: Need): number =>
    Math.min(...need.map(({ text }) => (COMMON.test(text) ? 0 : Math.min(text.length, 12)))) -
    need.length / 64
  return needs.toSorted((a, b) => worth(b) - worth(a))[0]
}

/** Whether a text meets every need. */
export function testOf(needs: readonly Need[]): (text: string) => boolean {
  const expressions = needs.map((need) => expressionOf(need))
  return (text) => expressions.every((expression) => expression.test(text))
}

/** For each need, the offsets at which a text meets it. */
export function marksOf(needs: readonly Need[]): (text: string) => number[][] {
  const expressions = needs.map((need) => expressionOf(need, 'g'))
  return (text) =>
    expressions.map((expression) => {
      const offsets: number[] = []
      // Literals may overlap, so each search starts one past the last find.
      for (let found = expression.exec(text); found; found = expression.exec(text)) {
        offsets.push(found.index)
        expression.lastIndex = found.index + 1
      }
      return offsets
    })
}

function expressionOf(need: Need, flags = ''): RegExp {
  const folding = need.some(({ ignoreCase }) => ignoreCase) ? 'i' : ''
  return new RegExp(need.map(({ text }) => escapeLiteral(text)).join('|'), flags + folding)
}

/** A selector or a lower strictness leaves some of a pattern's words out of the comparison, and only a parser knows which. */
function comparedSource(pattern: unknown): string {
  if (typeof pattern === 'string') return pattern
  if (!isMapping(pattern) || typeof pattern.context !== 'string' || 'selector' in pattern) return ''
  return [undefined, 'cst', 'smart'].some((level) => level === pattern.strictness) ? pattern.context : ''
}

function ofPattern(source: string): Need[] {
  // Of a Python string with an escape in it, only the escape is compared.
  const compared = source.includes('\\') ? source.replace(/["'][^]*["']/, ' ') : source
  const words = compared.replace(NOT_COMPARED, ' ').match(/[\w$]+/g) ?? []
  return words
    .filter((word) => word.length >= MIN_CLUE && !/\$(?![a-z])/.test(word))
    .map((text) => [{ text, ignoreCase: false }])
}
