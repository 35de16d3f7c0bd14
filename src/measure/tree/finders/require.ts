import { listOf } from '../../../support/collections.js'
import { compileExpression } from '../../../support/expression.js'
import type { CreateFinder } from './finder.js'

export const createRequire: CreateFinder = ({ definition: { require: source = '', skip } }) => {
  const expression = compileExpression(source)
  const skipped = listOf(skip)
  return {
    find(file) {
      for (const { index } of file.text.matchAll(expression)) {
        if (skipped.length === 0 || !file.isSkipped(index, skipped)) return []
      }
      return [{ start: 0, end: 0, text: `lacks ${source}`, placeless: true }]
    },
  }
}
