import type { BuildDefinition } from '../../model/ratchet.js'
import { compileExpression } from '../../support/expression.js'
import { clip } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { convert, difference, parseQuantity, type Quantity } from '../../support/quantity.js'
import { finishesInTime, TOO_SLOW } from '../time-limit.js'
import type { Report, Row } from './formats/format.js'
import { Rows } from './formats/rows.js'

type Options = Pick<BuildDefinition, 'capture' | 'pick' | 'decimal'>

type Captured = Record<'key' | 'value', string>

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
    return (capture === undefined ? [report.text] : captured(report, capture).map(({ value }) => value)).map(
      (text) => ({
        report,
        text,
      }),
    )
  })
  const picked = pick === 'first' ? texts.slice(0, 1) : pick === 'last' ? texts.slice(-1) : texts
  const quantities = picked.map(({ report, text }) => quantityIn(text, report, { capture, decimal }))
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

/** The numbers that `capture` finds, each named by its group `key`. */
export function readRows(reports: readonly Report[], options: Options): Row[] {
  const rows = new Rows()
  for (const report of reports) {
    for (const { key, value } of captured(report, options.capture ?? ''))
      rows.add({ name: key.trim(), ...quantityIn(value, report, options) }, report)
  }
  return rows.all
}

function quantityIn(text: string, report: Report, { capture, decimal }: Options): Quantity {
  const quantity = parseQuantity(text, decimal)
  if (quantity) return quantity
  const mend =
    capture === undefined
      ? 'say how to read it with "capture" (for "ratchet stat", --regex) or "format"'
      : 'narrow the group in "capture"'
  throw new Problem(`${report.name}: "${clip(text.trim(), 60)}" is not one number; ${mend}`)
}

/** Whether `capture` finds anything in a text. */
export function captures(report: Report, capture: string): boolean {
  return matchesIn(report, capture).length > 0
}

function captured(report: Report, capture: string): Captured[] {
  const texts = matchesIn(report, capture)
  if (texts.length > 0) return texts
  throw new Problem(
    `${report.name}: the capture /${capture}/ finds nothing; compare it with what the tool prints now`,
  )
}

function matchesIn({ name, text }: Report, capture: string): Captured[] {
  const expression = compileExpression(capture)
  let texts: Captured[] = []
  const finished = finishesInTime(() => {
    texts = Array.from(text.matchAll(expression), ({ groups, 1: first }) => ({
      key: groups?.key ?? '',
      value: groups?.value ?? first ?? '',
    })).filter(({ value }) => value !== '')
  })
  if (!finished) throw new Problem(`${name}: "capture" ${TOO_SLOW}`)
  return texts
}
