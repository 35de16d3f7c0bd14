import { RegExpParser } from '@eslint-community/regexpp'
import type { AST } from '@eslint-community/regexpp'
import { isClueCharacter, MIN_CLUE } from './clues.js'
import type { Clue } from './clues.js'

/** More alternatives than this cost more to look for than they save. */
const MAX_CHOICES = 64

interface Knowledge {
  /** Every string that the part can match, when they are few and known. */
  exact: string[] | null
  /** Wherever the part matches, the file holds one of these. */
  required: string[] | null
}

const UNKNOWN: Knowledge = { exact: null, required: null }

/** Literals of which any file with a match must hold one. Undefined when the expression has no such set. */
export function requiredLiterals(expression: RegExp): Clue[] | undefined {
  const { source, unicode, ignoreCase } = expression
  let pattern: AST.Pattern
  try {
    pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode })
  } catch {
    return undefined
  }
  // With both flags, s and k also match characters beyond ASCII.
  const usable = (code: number): boolean =>
    isClueCharacter(code) && !(unicode && ignoreCase && 'sSkK'.includes(String.fromCharCode(code)))
  const { required } = ofAlternatives(pattern.alternatives, usable)
  return required && shortest(required) >= MIN_CLUE
    ? required.map((text) => ({ text, ignoreCase }))
    : undefined
}

type Usable = (code: number) => boolean

function ofAlternatives(alternatives: readonly AST.Alternative[], usable: Usable): Knowledge {
  const parts = alternatives.map(({ elements }) => ofSequence(elements, usable))
  const union = (sets: (string[] | null)[]): string[] | null =>
    sets.every((set) => set !== null) ? [...new Set(sets.flat())] : null
  return {
    exact: union(parts.map(({ exact }) => exact)),
    required: union(parts.map(({ required }) => required)),
  }
}

function ofSequence(elements: readonly AST.Element[], usable: Usable): Knowledge {
  let best: string[] | null = null
  let run = ['']
  let whole = true
  for (const element of elements) {
    const { exact, required } = ofElement(element, usable)
    best = better(best, required)
    if (exact && run.length * exact.length <= MAX_CHOICES)
      run = run.flatMap((left) => exact.map((right) => left + right))
    else [run, whole] = [exact ?? [''], false]
    best = better(best, run)
  }
  return { exact: whole ? run : null, required: best }
}

function ofElement(element: AST.Element, usable: Usable): Knowledge {
  switch (element.type) {
    case 'Character':
      return usable(element.value) ? { exact: [String.fromCharCode(element.value)], required: null } : UNKNOWN
    case 'CharacterClass': {
      const members = element.elements.map((member) => (member.type === 'Character' ? member.value : -1))
      const plain = !element.negate && members.length > 0 && members.length <= 4 && members.every(usable)
      return plain ? { exact: members.map((code) => String.fromCharCode(code)), required: null } : UNKNOWN
    }
    case 'Group':
      return element.modifiers ? UNKNOWN : ofAlternatives(element.alternatives, usable)
    case 'CapturingGroup':
      return ofAlternatives(element.alternatives, usable)
    case 'Quantifier': {
      const { exact, required } = ofElement(element.element, usable)
      if (element.min > 0)
        return { exact: element.max === 1 ? exact : null, required: better(required, exact) }
      return { exact: exact && element.max === 1 ? ['', ...exact] : null, required: null }
    }
    case 'Assertion': {
      const looksFor = (element.kind === 'lookahead' || element.kind === 'lookbehind') && !element.negate
      return {
        exact: [''],
        required: looksFor ? ofAlternatives(element.alternatives, usable).required : null,
      }
    }
    default:
      return UNKNOWN
  }
}

function shortest(literals: readonly string[]): number {
  return literals.reduce((least, { length }) => Math.min(least, length), Infinity)
}

/** Longer literals are rarer, up to a point; then fewer are better. */
function better(a: string[] | null, b: string[] | null): string[] | null {
  const worth = (literals: string[] | null): number =>
    literals && shortest(literals) > 0 ? Math.min(shortest(literals), 12) - Math.log2(literals.length) / 8 : 0
  return worth(b) > worth(a) ? b : a
}
