import type { BuildDefinition } from '../../model/ratchet.js'
import { compileExpression } from '../../support/expression.js'
import { clip } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { convert, difference, parseQuantity, type Quantity } from '../../support/quantity.js'
import { finishesInTime, TOO_SLOW } from '../time-limit.js'
import type { Report } from './formats/format.js'

type Options = Pick<BuildDefinition, 'capture' | 'pick' | 'decimal'>

/** The number that the reports are, or that `capture` finds in them. */
export function readNumber(
  reports: readonly Report[],
  { capture, pick = 'first', decimal }: Options,
): Quantity {
  const [first] = reports
  if (capture === undefined && reports.length > 1) {
    throw new Problem(
      `${first?.name ?? ''} is one of ${reports.length} files; name one, or add "capture" and "pick"`,
    )
  }
  const texts = reports.flatMap((report) => {
    if (report.text.trim() === '')
      throw new Problem(`${report.name}: is empty; make sure that the tool finished`)
    return (capture === undefined ? [report.text] : captured(report, capture)).map((text) => ({
      report,
      text,
    }))
  })
  const picked = { first: texts.slice(0, 1), last: texts.slice(-1), sum: texts, min: texts, max: texts }[pick]
  const quantities = picked.map(({ report, text }) => {
    const quantity = parseQuantity(text, decimal)
    if (quantity) return quantity
    const mend =
      capture === undefined
        ? 'say how to read it with "capture" (for "ratchet stat", --regex) or "format"'
        : 'narrow the group in "capture"'
    throw new Problem(`${report.name}: "${clip(text.trim(), 60)}" is not one number; ${mend}`)
  })
  return quantities.reduce((total, quantity) => {
    const value = convert(quantity, total.unit)
    if (value === null) {
      const units = `"${total.unit}" and "${quantity.unit}"`
      throw new Problem(
        `${first?.name ?? ''}: "capture" finds numbers in ${units}, which do not convert; narrow it`,
      )
    }
    const combined = {
      sum: difference(total.value, -value),
      min: Math.min(total.value, value),
      max: Math.max(total.value, value),
    }
    return { value: combined[pick as keyof typeof combined], unit: total.unit }
  })
}

/** Whether `capture` finds anything in a text. */
export function captures(report: Report, capture: string): boolean {
  return matchesIn(report, capture).length > 0
}

function captured(report: Report, capture: string): string[] {
  const texts = matchesIn(report, capture)
  if (texts.length > 0) return texts
  throw new Problem(
    `${report.name}: the capture /${capture}/ finds nothing; compare it with what the tool prints now`,
  )
}

function matchesIn({ name, text }: Report, capture: string): string[] {
  const expression = compileExpression(capture)
  let texts: string[] = []
  const finished = finishesInTime(() => {
    texts = Array.from(text.matchAll(expression), (match) => match.groups?.value ?? match[1] ?? '').filter(
      Boolean,
    )
  })
  if (!finished) throw new Problem(`${name}: "capture" ${TOO_SLOW}`)
  return texts
}
