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

  /** One at a time, since the library's eager query overflows the stack on a long list. */
  *nodesIn(document: unknown): Generator<JsonNode> {
    try {
      yield* this.query.lazyQuery(document as JSONValue)
    } catch (error) {
      throw new Problem(messageOf(error))
    }
  }
}
