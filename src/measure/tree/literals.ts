import { type AST, RegExpParser } from '@eslint-community/regexpp'
import { quietly } from '../../support/problem.js'
import { type Clue, isClueCharacter, MIN_CLUE } from './clues.js'

/** More alternatives than this cost more to look for than they save. */
const MAX_CHOICES = 64
/** The bytes that a line feed in decoded text can stand for. */
const LINE_FEEDS = ['\n', '\r\n']
/** The first bytes of what `$` can be followed by. The last starts U+2028 and U+2029. */
const LINE_ENDS = ['\n', '\r', '\xe2']

/** Wherever a part of an expression matches, one of the literals is there too. */
interface Requirement {
  literals: string[]
  /** The most characters from the start of the match to the literal. NaN when the literal may come first. */
  lead: number
}

interface Knowledge {
  /** Every string that the part can match, when they are few and known. */
  exact?: string[]
  /** For a repeat: every string that its first and its last round can match. */
  round?: string[]
  required?: Requirement
  /** The most characters that it can take. */
  width: number
}

/** Literals of which any file with a match must hold one. Undefined when the expression has no such set. */
export function requiredLiterals(expression: RegExp): { clues: Clue[]; lead: number } | undefined {
  const { source, unicode, ignoreCase } = expression
  const pattern = quietly(() => new RegExpParser().parsePattern(source, 0, source.length, { unicode }))
  if (!pattern) return undefined
  const { required } = ofAlternatives(pattern.alternatives, expression)
  if (!required || shortest(required.literals) < MIN_CLUE) return undefined
  return { clues: required.literals.map((text) => ({ text, ignoreCase })), lead: required.lead }
}

function ofAlternatives(alternatives: readonly AST.Alternative[], flags: RegExp): Knowledge {
  const parts = alternatives.map(({ elements }) => ofSequence(elements, flags))
  const exacts = parts.map(({ exact }) => exact)
  const requirements = parts.map(({ required }) => required)
  const most = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b))
  return {
    exact: exacts.every((exact) => exact !== undefined) ? [...new Set(exacts.flat())] : undefined,
    required: requirements.every((required) => required !== undefined)
      ? {
          literals: [...new Set(requirements.flatMap(({ literals }) => literals))],
          lead: most(requirements.map(({ lead }) => lead)),
        }
      : undefined,
    width: most(parts.map(({ width }) => width)),
  }
}

function ofSequence(elements: readonly AST.Element[], flags: RegExp): Knowledge {
  let best: Requirement | undefined
  /** What the latest elements can match together. */
  let run: Requirement = { literals: [''], lead: 0 }
  let whole = true
  let width = 0
  const followedBy = (next: string[] | undefined): Requirement | undefined =>
    next && run.literals.length * next.length <= MAX_CHOICES
      ? { literals: run.literals.flatMap((left) => next.map((right) => left + right)), lead: run.lead }
      : undefined

  for (const element of elements) {
    const part = ofElement(element, flags)
    const isLineEnd = element.type === 'Assertion' && element.kind === 'end'
    best = better(best, part.required && { ...part.required, lead: width + part.required.lead })
    best = better(best, followedBy(isLineEnd ? LINE_ENDS : part.round))
    const longer = followedBy(part.exact)
    whole &&= longer !== undefined
    run = longer ?? {
      literals: part.exact ?? part.round ?? [''],
      lead: part.exact ? width : width + part.width,
    }
    width += part.width
    best = better(best, run)
  }
  return { exact: whole ? run.literals : undefined, required: best, width }
}

function ofElement(element: AST.Element, flags: RegExp): Knowledge {
  switch (element.type) {
    case 'Character':
      return ofCharacters([element], flags)
    case 'CharacterClass':
      return ofCharacters(element.negate ? [] : element.elements, flags)
    case 'CharacterSet':
      return ofCharacters([], flags)
    case 'Group':
      return element.modifiers ? { width: Infinity } : ofAlternatives(element.alternatives, flags)
    case 'CapturingGroup':
      return ofAlternatives(element.alternatives, flags)
    case 'Quantifier': {
      const once = ofElement(element.element, flags)
      const width = once.width * element.max || 0
      if (element.min === 0)
        return { exact: once.exact && element.max === 1 ? ['', ...once.exact] : undefined, width }
      return element.max === 1 ? once : { round: once.exact, required: once.required, width }
    }
    case 'Assertion': {
      const looksFor = (element.kind === 'lookahead' || element.kind === 'lookbehind') && !element.negate
      const found = looksFor ? ofAlternatives(element.alternatives, flags).required : undefined
      return {
        exact: [''],
        required: found && element.kind === 'lookbehind' ? { ...found, lead: NaN } : found,
        width: 0,
      }
    }
    default:
      return { width: Infinity }
  }
}

/** One character out of these. */
function ofCharacters(
  members: readonly AST.CharacterClassElement[],
  { unicode, ignoreCase }: RegExp,
): Knowledge {
  const spellings = members.map((member) => {
    const code = member.type === 'Character' ? member.value : -1
    const character = String.fromCharCode(code)
    if (code === 10) return LINE_FEEDS
    // With both flags, s and k also match characters beyond ASCII.
    return isClueCharacter(code) && !(unicode && ignoreCase && 'sSkK'.includes(character)) ? [character] : []
  })
  const known = members.length > 0 && members.length <= 4 && spellings.every(({ length }) => length > 0)
  return { exact: known ? spellings.flat() : undefined, width: unicode ? 2 : 1 }
}

function shortest(literals: readonly string[]): number {
  return literals.reduce((least, { length }) => Math.min(least, length), Infinity)
}

/** Longer literals are rarer. Past a point that counts for little, and fewer are better. */
function better(a: Requirement | undefined, b: Requirement | undefined): Requirement | undefined {
  const worth = (required: Requirement | undefined): number => {
    const length = required ? shortest(required.literals) : 0
    if (!required || length === 0) return 0
    return Math.min(length, 12) + length / 100 - Math.log2(required.literals.length) / 8
  }
  return worth(b) > worth(a) ? b : a
}
