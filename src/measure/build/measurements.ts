import { partOf, ratioOf, type Sum, sumOf } from '../../model/amount.js'
import type { Finding } from '../../model/finding.js'
import { type Measurement, ONLY_TOTAL } from '../../model/measurement.js'
import type { BuildDefinition, BuildRatchet } from '../../model/ratchet.js'
import { caught, Problem } from '../../support/problem.js'
import { remembered } from '../../support/remembered.js'
import { ReportFindings } from './findings.js'
import type { Contents, Coverage } from './formats/format.js'
import { ReportPaths } from './report-paths.js'

/** What the reading left besides its contents. */
interface Read {
  paths: ReportPaths
  findings: ReportFindings
  commandFailed: boolean
}

/** What a ratchet measures in the contents of its reports: one measurement, or one for each row. */
export function measurementsOf(
  contents: Contents,
  ratchet: BuildRatchet,
  { paths, findings, commandFailed }: Read,
): Measurement[] {
  if (contents.kind === 'findings') return [ofFindings(contents, ratchet, findings, commandFailed)]
  const measurements = ofNumbers(contents, ratchet, paths)
  const { countedBy } = contents
  if (!countedBy) return measurements
  const olderByName = remembered((version: number) => {
    const older = countedBy(version)
    return new Map(
      (older && older.kind !== 'findings' ? ofNumbers(older, ratchet, paths) : []).map((each) => [
        each.name,
        each,
      ]),
    )
  })
  return measurements.map((measurement) => ({
    ...measurement,
    report: {
      ...measurement.report,
      countedBy: (version) => olderByName(version).get(measurement.name) ?? null,
    },
  }))
}

function ofFindings(
  contents: Contents,
  { name }: BuildRatchet,
  taken: ReportFindings,
  commandFailed: boolean,
): Measurement {
  const of = (amounts: readonly Finding[]): Measurement => ({
    name,
    value: sumOf(amounts).weight,
    unit: '',
    kind: 'findings',
    amounts,
  })
  const { findings, warnings } = taken.finish()
  const countedBy = (version: number): Measurement | null => {
    const older =
      contents.countedBy?.(version) === null
        ? null
        : caught(() => taken.countedBy(version, findings, commandFailed))
    return older === null || older instanceof Problem ? null : of(older)
  }
  const report = contents.countedBy || taken.hasRecounts ? { countedBy } : undefined
  return { ...of(findings), warnings: [...(contents.warnings ?? []), ...warnings], report }
}

function ofNumbers(
  contents: Exclude<Contents, { kind: 'findings' }>,
  { name, definition }: BuildRatchet,
  paths: ReportPaths,
): Measurement[] {
  if (contents.kind === 'rows')
    return contents.rows.map((row) => ({ ...row, ...ONLY_TOTAL, name: `${name}/${row.name}` }))
  const { quantity, coverage } = contents
  const warnings = [...(contents.warnings ?? []), ...paths.warnings('it may be of other code')]
  return [
    { name, ...quantity, ...ONLY_TOTAL, warnings, ...(coverage && coverageAmounts(coverage, definition)) },
  ]
}

function coverageAmounts(
  { covered, total, files }: Coverage,
  { metric }: BuildDefinition,
): Partial<Measurement> {
  const weigh = (tally: Pick<Coverage, 'covered' | 'total'>): Sum =>
    metric === 'uncovered'
      ? { weight: tally.total - tally.covered }
      : { weight: tally.covered, whole: tally.total }
  const ratio = ratioOf(weigh({ covered, total }))
  if (!files) return { ratio }
  return {
    ratio,
    kind: 'files',
    amounts: files.filter((file) => file.total > 0).map((file) => partOf(file.path, weigh(file))),
    report: { emptyFiles: files.filter((file) => file.total === 0).map(({ path }) => path) },
  }
}
