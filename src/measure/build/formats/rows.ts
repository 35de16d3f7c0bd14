import { digest } from '../../../support/digest.js'
import { LIMITS } from '../../../support/limits.js'
import type { Report, Row } from './format.js'
import { quote, refusal } from './refusal.js'

/** Named numbers. Each becomes a ratchet, and a status's context ignores case, so a name that differs only by that gets a hash. */
export class Rows {
  readonly all: Row[] = []
  private readonly origins = new Map<string, Report>()
  private readonly folded = new Set<string>()

  add(row: Row, report: Report): void {
    if (this.all.length === LIMITS.rows) {
      const mend = 'each row is a ratchet, so add them up into fewer'
      throw refusal(report, `it has more rows than the limit of ${LIMITS.rows}`, mend)
    }
    if (row.name.trim() === '')
      throw refusal(report, `the number ${row.value} has no name`, 'give each its own')
    const origin = this.origins.get(row.name)
    if (origin) {
      const where = origin === report ? 'comes twice' : `is in ${origin.name} too`
      throw refusal(report, `the name ${quote(row.name)} ${where}`, 'give each row its own name')
    }
    this.origins.set(row.name, report)
    if (this.folded.has(row.name.toLowerCase())) row.name += `~${digest(row.name)}`
    this.folded.add(row.name.toLowerCase())
    this.all.push(row)
  }
}
