import { partOf, ratioOf, type Sum, sumOf } from '../../model/amount.js'
import { type Measurement, ONLY_TOTAL } from '../../model/measurement.js'
import type { BuildDefinition, BuildRatchet } from '../../model/ratchet.js'
import { caught, Problem } from '../../support/problem.js'
import { remembered } from '../../support/remembered.js'
import { reportFindings } from './findings.js'
import type { Contents, Coverage } from './formats/format.js'
import { ReportPaths } from './report-paths.js'

/** What a ratchet measures in the contents of its reports: one measurement, or one for each row. */
export function measurementsOf(contents: Contents, ratchet: BuildRatchet, paths: ReportPaths): Measurement[] {
  const measurements = measure(contents, ratchet, paths)
  const { countedBy } = contents
  if (!countedBy) return measurements
  const olderByName = remembered((version: number) => {
    const older = countedBy(version)
    const measured = older ? caught(() => measure(older, ratchet, paths)) : []
    return new Map((measured instanceof Problem ? [] : measured).map((each) => [each.name, each]))
  })
  return measurements.map((measurement) => ({
    ...measurement,
    report: {
      ...measurement.report,
      countedBy: (version) => olderByName(version).get(measurement.name) ?? null,
    },
  }))
}

function measure(contents: Contents, { name, definition }: BuildRatchet, paths: ReportPaths): Measurement[] {
  if (contents.kind === 'rows')
    return contents.rows.map((row) => ({ ...row, ...ONLY_TOTAL, name: `${name}/${row.name}` }))
  const own = contents.warnings ?? []
  if (contents.kind === 'findings') {
    const { findings: amounts, warnings } = reportFindings(contents.findings, definition, paths)
    return [
      {
        name,
        value: sumOf(amounts).weight,
        unit: '',
        kind: 'findings',
        amounts,
        warnings: [...own, ...warnings],
      },
    ]
  }
  const { quantity, coverage } = contents
  const warnings = [...own, ...paths.warnings('it may be of other code')]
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
