import { parse } from 'csv-parse/sync'
import { codeOf, messageOf } from '../../../support/problem.js'
import { parseQuantity } from '../../../support/quantity.js'
import type { Contents, Reader, ReadOptions, Report, Row } from './format.js'
import { eachLine, refuseBinary, refuseCrash, startsDocument } from './log.js'
import { quote, refusal, wrongFormat } from './refusal.js'
import { Rows } from './rows.js'

const EXPECTED = 'CSV with "name,value" rows'

/** A first row with one of these is a measurement that failed, not a header. */
const NO_VALUE =
  /^(?:#.*|n\/?a|nan|null|nil|none|undefined|unknown|error|failed|-?inf(?:inity)?|\P{L}*|\d.*)$/iu

/** A comment, Excel's `sep=;`, or a banner of npm or yarn. */
const NOISE = /^(?:#|sep=|[>$] |yarn run v|Done in \d)/

export const read: Reader = (reports, options) => {
  const named = new Rows()
  const rows = named.all
  const byVersion1 = new Map<Row, Row>()
  for (const report of reports) {
    const before = rows.length
    readRows(report, options, (row, older) => {
      if (older) byVersion1.set(row, older)
      named.add(row, report)
    })
    if (rows.length === before) throw wrongFormat(report, EXPECTED, 'it has no such row')
  }
  const countedBy = (): Contents => ({ kind: 'rows', rows: rows.map((row) => byVersion1.get(row) ?? row) })
  return { kind: 'rows', rows, countedBy: byVersion1.size > 0 ? countedBy : undefined }
}

/** `older` is the row as version 1 of the reader took it, which did not work out the file's decimal mark. */
function readRows(report: Report, options: ReadOptions, add: (row: Row, older?: Row) => void): void {
  refuseBinary(report, EXPECTED)
  if (startsDocument(/\S.*/.exec(report.text)?.[0] ?? '')) throw wrongFormat(report, EXPECTED)
  const delimiter = delimiterOf(report.text)
  const decimal = options.decimal ?? decimalMarkOf(report, delimiter)
  const top: { passed: boolean; title?: Error } = { passed: false }
  eachRecord(report, delimiter, (cells, number) => {
    const [name = '', text = ''] = cells
    const filled = cells.findLastIndex((cell) => cell !== '') + 1
    const quantity = filled === 2 && name !== '' ? parseQuantity(text, decimal) : null
    if (quantity) {
      // Only a header shows that the lone cell above it was a title, not a name without its value.
      if (top.title) throw top.title
      top.passed = true
      // Semicolons are what a spreadsheet writes where the decimal mark is a comma.
      const isInDoubt = decimal === undefined && delimiter === ';' && /[.,]/.test(text)
      const warnings = isInDoubt ? [doubtAbout(report, text, quantity.value)] : undefined
      const older = decimal === options.decimal ? null : parseQuantity(text)
      add(
        { name, value: quantity.value, unit: quantity.unit, warnings },
        older && older.value !== quantity.value ? { name, ...older } : undefined,
      )
      return
    }
    if (filled === 0 || (NOISE.test(name) && (filled === 1 || !top.passed))) return
    refuseCrash(report, name)
    const mend =
      filled > 2
        ? 'keep two columns, and put a value with a comma in quotes'
        : 'write each row as "name,value"'
    const problem = refusal(
      report,
      `row ${number} is not a name and a number (${quote(cells.join(' | '))})`,
      mend,
    )
    if (top.passed || filled > 2 || (filled === 2 && NO_VALUE.test(text))) throw problem
    top.passed = filled === 2
    top.title = top.passed ? undefined : (top.title ?? problem)
  })
}

/** The one mark that the file's numbers allow. `20.480` allows both, and `1.234,5` only the comma. */
function decimalMarkOf(report: Report, delimiter: string): '.' | ',' | undefined {
  const shown: Partial<Record<'.' | ',', string>> = {}
  eachRecord(report, delimiter, ([name = '', text = '']) => {
    if (!/[.,]/.test(text) || NOISE.test(name)) return
    const [byPoint, byComma] = [parseQuantity(text, '.'), parseQuantity(text, ',')]
    if (!byPoint !== !byComma) shown[byPoint ? '.' : ','] ??= text
  })
  const { '.': point, ',': comma } = shown
  if (comma === undefined) return point === undefined ? undefined : '.'
  if (point === undefined) return ','
  const cause = `${quote(point)} needs a decimal point and ${quote(comma)} a decimal comma`
  throw refusal(report, cause, 'write all its numbers one way')
}

function doubtAbout({ name }: Report, text: string, value: number): string {
  return `${name}: ${quote(text)} is read as ${value}, since no number in the file shows which mark is the decimal one. Set "decimal".`
}

function eachRecord(
  report: Report,
  delimiter: string,
  visit: (cells: string[], number: number) => void,
): void {
  const { text } = report
  // Without quotes a line is a record, and splitting is several times faster than parsing.
  const needless = new RegExp(`(?<=^|${delimiter})"([^"${delimiter}\\r\\n]*)"(?=${delimiter}|$)`, 'gm')
  const unquoted = text.replace(needless, '$1')
  if (!unquoted.includes('"')) {
    eachLine(unquoted, (line, number) =>
      visit(
        line.split(delimiter).map((cell) => cell.trim()),
        number,
      ),
    )
    return
  }
  let records: string[][]
  try {
    records = parse(text, { delimiter, trim: true, relax_column_count: true, relax_quotes: true })
  } catch (error) {
    const endsInQuote =
      codeOf(error) === 'CSV_QUOTE_NOT_CLOSED' && !text.slice(text.lastIndexOf('"')).trimEnd().includes('\n')
    throw refusal(
      report,
      `the CSV is ${endsInQuote ? 'cut short' : 'broken'} (${quote(messageOf(error))})`,
      'close each quoted field',
    )
  }
  records.forEach((cells, index) =>
    visit(
      cells.map((cell) => cell.trim()),
      index + 1,
    ),
  )
}

/** A comma comes last because it may be a decimal mark in a file that uses one of the others. */
function delimiterOf(text: string): string {
  const lines = text
    .slice(0, 10_000)
    .replace(/"[^"]*"/g, 'x')
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter((line) => /[\t;,]/.test(line) && !NOISE.test(line))
  return (
    ['\t', ';'].find((mark) => lines.filter((line) => line.includes(mark)).length * 2 > lines.length) ?? ','
  )
}
