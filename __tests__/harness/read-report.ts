import type { ReadOptions, Report, ReportFinding } from '../../src/measure/build/formats/format.js'
import { READERS } from '../../src/measure/build/formats/index.js'
import { FORMATS } from '../../src/model/formats.js'
import { Problem } from '../../src/support/problem.js'

type Input = string | readonly (string | Report)[]
type Options = Partial<ReadOptions>

/** Reads texts as the reports `report-1`, `report-2` and so on. */
export async function read(format: string, input: Input, options: Options = {}) {
  const { metrics = {} } = FORMATS[format]
  const reports = [input]
    .flat()
    .map((text, index) => (typeof text === 'string' ? { name: `report-${index + 1}`, text } : text))
  const defaults = {
    metric: Object.keys(metrics)[0],
    path: undefined,
    decimal: undefined,
    exitCode: null,
    locate: () => null,
    isAmbiguous: () => false,
  }
  const findings = []
  const take = (finding, report) => finding.isDropped || findings.push({ ...finding, report })
  return { ...(await READERS[format]()).read(reports, { ...defaults, take, ...options }), findings }
}

export async function valueOf(format: string, input: Input, options?: Options): Promise<number> {
  const contents = await read(format, input, options)
  if (contents.kind === 'findings' && FORMATS[format].isOfTests) return contents.count
  if (contents.kind !== 'number') throw new Error(`${format} gave ${contents.kind}`)
  return contents.quantity.value
}

export async function findingsOf(format: string, input: Input, options?: Options): Promise<ReportFinding[]> {
  const contents = await read(format, input, options)
  if (contents.kind !== 'findings') throw new Error(`${format} gave ${contents.kind}`)
  return contents.findings
}

/** Each finding as `path:line:column level rule message`, with `-` for what it lacks. */
export async function linesOf(format: string, input: Input, options?: Options): Promise<string[]> {
  return (await findingsOf(format, input, options)).map(
    ({ path, line, column, level, rule, message }) =>
      `${path ?? '-'}:${line ?? '-'}:${column ?? '-'} ${level} ${rule ?? '-'} ${message}`,
  )
}

export async function refusalOf(format: string, input: Input, options?: Options): Promise<string> {
  try {
    return `accepted as ${(await read(format, input, options)).kind}`
  } catch (error) {
    if (error instanceof Problem) return error.message
    throw error
  }
}

export async function warningsOf(format: string, input: Input, options?: Options): Promise<string> {
  return ((await read(format, input, options)).warnings ?? []).join('\n')
}
