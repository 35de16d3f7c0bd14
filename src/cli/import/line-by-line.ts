import { type AST, RegExpParser } from '@eslint-community/regexpp'
import { compileExpression } from '../../support/expression.js'
import { messageOf, Problem } from '../../support/problem.js'

// Other tools search each line on its own, and ours searches the whole file. These rewrite an expression
// so that it finds in a file what it found in the lines.

/** How `compileExpression` spells `\A` and `\Z`. */
const TEXT_START = '(?<![^])'
const TEXT_END = '(?![^])'

const WITHOUT_BREAK: Readonly<Record<string, string>> = {
  '.': '.',
  '\\s': '[^\\S\\n]',
  '\\W': '[^\\w\\n]',
  '\\D': '[^\\d\\n]',
}

/** For a tool that searches a line without its line break, and counts every match. */
export function withinLines(pattern: string, at: string): string {
  const rewriter = new Rewriter(pattern, at, false)
  return rewriter.prefix + rewriter.inside(rewriter.tree)
}

/** For a tool that searches a line with its line break, and counts the lines that match, if only emptily. */
export function matchingLines(pattern: string, at: string): string {
  const rewriter = new Rewriter(pattern, at, true)
  const { tree, prefix } = rewriter
  const body = rewriter.either(tree)
  if (!mayBeEmpty(tree)) return prefix + body
  // An empty match is no finding, so the line's first character stands for it.
  return `${prefix}^(?=.*?(?:${body}${rewriter.fitsAfterBreak([tree]) ? '|\\n' : ''}))[\\s\\S]`
}

type Node = AST.Pattern | AST.Element

class Rewriter {
  readonly tree: AST.Pattern
  readonly prefix: string
  private readonly flags: string

  constructor(
    pattern: string,
    private readonly at: string,
    private readonly seesBreak: boolean,
  ) {
    try {
      const { source, flags, unicode } = compileExpression(pattern)
      this.tree = new RegExpParser().parsePattern(source, 0, source.length, { unicode })
      this.flags = flags.replace(/[gm]/g, '')
    } catch (error) {
      throw new Problem(
        `${at}: its regular expression does not work here (${messageOf(error)}); rewrite it by hand`,
      )
    }
    this.prefix = this.flags.includes('i') ? '(?i)' : ''
  }

  /** The node's matches that stop short of the line break. */
  inside(node: Node): string {
    if (node.raw === TEXT_START) return '^'
    if (node.raw === TEXT_END) return this.seesBreak ? '\\z' : '$'
    if (node.type === 'Quantifier') return this.inside(node.element) + node.raw.slice(node.element.raw.length)
    if ('alternatives' in node) {
      const opening = node.raw.slice(0, (node.alternatives[0]?.start ?? node.start) - node.start)
      if (node.type === 'Assertion' && node.kind === 'lookahead' && this.seesBreak)
        return `${opening}${this.either(node)})`
      return opening + this.choices(node) + (node.type === 'Pattern' ? '' : ')')
    }
    if (!this.takesBreak(node)) return node.raw === '\\/' ? '/' : node.raw
    if (node.type === 'Character') return '(?!)'
    if (node.type === 'CharacterClass' && node.negate) return `[^\\n${node.raw.slice(2).replace(/^-/, '\\-')}`
    return WITHOUT_BREAK[node.raw] ?? `(?:(?!\\n)${node.raw})`
  }

  either(node: AST.Pattern | AST.LookaheadAssertion): string {
    const through = node.alternatives.flatMap(({ elements }) => this.sequenceThroughBreak(elements))
    if (through.length > 0 && /\\[1-9k]/.test(this.tree.raw)) {
      throw new Problem(
        `${this.at}: it has a back-reference and can match the line break; rewrite it by hand`,
      )
    }
    // The copies must not repeat a group's name.
    const copies = through.map((source) => source.replace(/(?<!\\)\(\?<\w+>/g, '(?:'))
    return [this.choices(node), ...copies].join('|')
  }

  /** Whether these all match with nothing left of the line, not even its break. */
  fitsAfterBreak(nodes: readonly Node[]): boolean {
    const source = nodes.map(({ raw }) => `(?:${raw.replace(/\\(?:[1-9]|k<\w+>)/g, '')})`).join('')
    return new RegExp(`^\\n${source}`, this.flags).test('\n')
  }

  private choices({ alternatives }: { alternatives: AST.Alternative[] }): string {
    return alternatives
      .map(({ elements }) => elements.map((element) => this.inside(element)).join(''))
      .join('|')
  }

  /** The ways of matching that end with the line break. */
  private sequenceThroughBreak(elements: readonly AST.Element[]): string[] {
    return elements.flatMap((element, index) => {
      if (!this.fitsAfterBreak(elements.slice(index + 1))) return []
      const before = elements.slice(0, index).map((earlier) => this.inside(earlier))
      return this.throughBreak(element).map((ending) => before.join('') + ending)
    })
  }

  private throughBreak(node: AST.Element): string[] {
    if (node.type === 'Assertion') {
      const looksBack = node.kind === 'lookbehind' ? node.alternatives : []
      if (looksBack.some(({ elements }) => this.sequenceThroughBreak(elements).some((way) => way !== '\\n')))
        throw new Problem(`${this.at}: it can look back from beyond the line break; rewrite it by hand`)
      return []
    }
    if ('alternatives' in node)
      return node.alternatives.flatMap(({ elements }) => this.sequenceThroughBreak(elements))
    if (node.type !== 'Quantifier') return this.takesBreak(node) ? ['\\n'] : []
    const { min, max, element } = node
    // What is optional finds no further line by taking the break, unless something after it can tell.
    if (max === 0 || (min === 0 && !/\(\?<?[=!]|\\B/.test(this.tree.raw))) return []
    const fewest = this.fitsAfterBreak([element]) ? 0 : Math.max(min - 1, 0)
    const times = `{${fewest},${max === Infinity ? '' : max - 1}}`.replace('{0,}', '*')
    return this.throughBreak(element).map(
      (ending) => (max === 1 ? '' : this.inside(element) + times) + ending,
    )
  }

  private takesBreak(node: Node): boolean {
    return node.type.includes('Character') && new RegExp(node.raw, this.flags).test('\n')
  }
}

function mayBeEmpty(node: Node): boolean {
  if (node.type === 'Assertion' || node.type === 'Backreference') return true
  if (node.type === 'Quantifier') return node.min === 0 || mayBeEmpty(node.element)
  return 'alternatives' in node && node.alternatives.some(({ elements }) => elements.every(mayBeEmpty))
}
