import type { Node } from 'web-tree-sitter'
import { isMapping } from '../../../../support/mapping.js'
import { countUpTo } from '../../../../support/source/lines.js'
import type { PatternNode } from './engine.js'
import type { Query } from './query.js'

// ast-grep crosses into JavaScript several times for each node that it visits, which takes far longer than parsing.
// So it is shown only the nodes that could match. It alone decides which of them do.

/** What is known of every match beforehand. */
export interface Bounds {
  /** Lists of offsets, each in order. A match holds one offset of every list. */
  marks: readonly (readonly number[])[]
  leastLines: number
}

/** The nodes that could match, outer ones first. Undefined when any could. */
export function shortlist(root: Node, kinds: string[] | undefined, bounds: Bounds): Node[] | undefined {
  const { marks, leastLines } = bounds
  if (marks.length === 0 && leastLines === 1) return kinds && root.descendantsOfType(kinds)
  const found: Node[] = []
  const open = [root]
  for (let node = open.pop(); node; node = open.pop()) {
    if (!kinds || kinds.includes(node.type)) found.push(node)
    // A node knows its start. Its end takes a call to the parser, so the start of the next stands in for it.
    let [end, lastRow] = [node.endIndex, leastLines > 1 ? node.endPosition.row : Infinity]
    for (const child of node.children.toReversed()) {
      const { startIndex, startPosition } = child
      const isLong = lastRow - startPosition.row + 1 >= leastLines
      if (isLong && marks.every((each) => countUpTo(each, end - 1) > countUpTo(each, startIndex - 1)))
        open.push(child)
      ;[end, lastRow] = [startIndex, startPosition.row]
    }
  }
  return found
}

type ReadPattern = (source: string, selector?: string) => PatternNode | undefined

/** The kinds of node that a query can match. Undefined when it does not say. */
export function kindsOf({ rule, utils }: Query, read: ReadPattern): string[] | undefined {
  const ofRule = (part: unknown, entered: readonly string[]): string[] | undefined => {
    if (!isMapping(part)) return undefined
    const { kind, pattern, all, any, matches } = part
    // A `kind` can also be a selector, such as `call_expression > identifier`.
    if (typeof kind === 'string' && /^\w+$/.test(kind)) return [kind]
    const choices = Array.isArray(any) ? any.map((each) => ofRule(each, entered)) : [undefined]
    const isUtil = typeof matches === 'string' && isMapping(utils) && !entered.includes(matches)
    return [
      ofPattern(pattern, read),
      choices.every((choice) => choice !== undefined) ? choices.flat() : undefined,
      isUtil ? ofRule(utils[matches], [...entered, matches]) : undefined,
      ...[all].flat().map((each) => ofRule(each, entered)),
    ].find((kinds) => kinds !== undefined)
  }
  return ofRule(rule, [])
}

function ofPattern(pattern: unknown, read: ReadPattern): string[] | undefined {
  const { context, selector, strictness } = isMapping(pattern) ? pattern : { context: pattern }
  if (typeof context !== 'string' || strictness !== undefined) return undefined
  const node = read(context, typeof selector === 'string' ? selector : undefined)
  return node?.pattern === 'internal' && node.kind !== 'ERROR' ? [node.kind] : undefined
}

/**
 * A tree to search in place of the file's. Each leaf has one listed node as its parent,
 * so `inside: RULE` finds the listed nodes that RULE matches, and visits no others.
 */
export function standInFor(nodes: readonly Node[]): object {
  return { parent: null, children: nodes.map((parent) => ({ parent, children: [] })) }
}
