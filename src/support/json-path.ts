import { jsonpath, type JSONValue } from 'json-p3'
import { messageOf, Problem } from './problem.js'

/** A value in a document, with the names and indexes that lead to it. */
export interface JsonNode {
  value: unknown
  location: readonly (string | number)[]
}

/** A JSONPath as RFC 9535 defines it. The library evaluates no code. */
export class JsonPath {
  private readonly query: jsonpath.JSONPathQuery

  /** Throws a `Problem` that says what is wrong with it. */
  constructor(readonly text: string) {
    try {
      this.query = jsonpath.compile(text)
    } catch (error) {
      throw new Problem(messageOf(error))
    }
  }

  /** The names and indexes before its first wildcard, filter or search. */
  get start(): (string | number)[] {
    const steps: (string | number)[] = []
    for (const { selectors, token } of this.query.segments) {
      const [only] = selectors.length === 1 && token.kind !== jsonpath.TokenKind.DDOT ? selectors : []
      if (only instanceof jsonpath.selectors.NameSelector) steps.push(only.name)
      else if (only instanceof jsonpath.selectors.IndexSelector) steps.push(only.index)
      else break
    }
    return steps
  }

  /** Whether it can select only one value. */
  get isSingular(): boolean {
    return this.query.singularQuery()
  }

  /** Whether it holds a regular expression, which could run for ever. */
  get hasExpression(): boolean {
    return /\b(?:match|search)\s*\(/.test(this.text)
  }

  /** One at a time, since the library's eager query overflows the stack on a long list. It throws past its depth limit. */
  nodesIn(document: unknown): Iterable<JsonNode> {
    return this.query.lazyQuery(document as JSONValue)
  }

  /** The name that it looks for in vain, with one of the values that lack it. Undefined where it ends for another reason. */
  deadEnd(document: unknown): { name: string; place: unknown } | undefined {
    let nodes = [new jsonpath.JSONPathNode(document as JSONValue, [], document as JSONValue)]
    for (const segment of this.query.segments) {
      const [[first], [selector]] = [nodes, segment.selectors]
      nodes = [...segment.lazyResolve(nodes)]
      if (first && nodes.length === 0 && selector instanceof jsonpath.selectors.NameSelector)
        return { name: selector.name, place: first.value }
    }
    return undefined
  }
}
