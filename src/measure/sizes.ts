import type { RatchetKeys } from '../model/schema.js'
import { compileExpression } from '../support/expression.js'
import { clip } from '../support/plain.js'
import { Problem } from '../support/problem.js'
import { difference, inBaseUnit, parseQuantity } from '../support/quantity.js'

/**
 * Reads a finding's size from its text, by `size-from`. Under `count: excess` that is how far the group `value` is
 * from the group `limit`. Undefined where the expression does not match.
 */
export function sizeReader(
  source: string,
  { count, pattern }: Pick<RatchetKeys, 'count' | 'pattern'>,
): (text: string) => number | undefined {
  const expression = compileExpression(source)
  const numberIn = (text: string): number => {
    const size = parseQuantity(text)
    // Stored sums of a report's sizes are in the unit that its tool prints.
    if (size && size.value >= 0) return pattern === undefined ? size.value : inBaseUnit(size)
    throw new Problem(
      `"size-from" finds "${clip(text, 60)}", which is no size; narrow its group to the number`,
    )
  }
  return (text) => {
    expression.lastIndex = 0
    const match = expression.exec(text)
    const value = match?.groups?.value ?? match?.[1]
    if (value === undefined) return undefined
    const limit = count === 'excess' ? match?.groups?.limit : undefined
    return limit === undefined ? numberIn(value) : Math.abs(difference(numberIn(value), numberIn(limit)))
  }
}
