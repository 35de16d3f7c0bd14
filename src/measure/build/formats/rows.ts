import { LIMITS } from '../../../support/limits.js'
import type { Report, Row } from './format.js'
import { quote, refusal } from './refusal.js'

/** Named numbers. Each becomes a ratchet, so their names must differ as status contexts do. */
export class Rows {
  readonly all: Row[] = []
  private readonly origins = new Map<string, Report>()

  add(row: Row, report: Report): void {
    if (this.all.length === LIMITS.rows) {
      const mend = 'each row is a ratchet, so add them up into fewer'
      throw refusal(report, `it has more rows than the limit of ${LIMITS.rows}`, mend)
    }
    if (row.name.trim() === '')
      throw refusal(report, `the number ${row.value} has no name`, 'give each its own')
    const origin = this.origins.get(row.name.toLowerCase())
    if (origin) {
      const where = origin === report ? 'comes twice' : `is in ${origin.name} too`
      throw refusal(
        report,
        `the name ${quote(row.name)} ${where}`,
        'give each row its own name, which differs by more than case',
      )
    }
    this.origins.set(row.name.toLowerCase(), report)
    this.all.push(row)
  }
}
