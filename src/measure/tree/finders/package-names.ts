import { escapeLiteral } from '../../../support/expression.js'

/** An expression for any of the names, longest first. `*` stands for any part of a name. */
export function anyName(names: readonly string[], nameCharacter: string): string {
  const sources = names
    .toSorted((a, b) => b.length - a.length)
    .map((name) => name.split(/\*+/).map(escapeLiteral).join(`${nameCharacter}*`))
  return `(?:${sources.join('|')})`
}
