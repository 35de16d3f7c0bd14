import { stripVTControlCharacters } from 'node:util'
import { sumOf } from '../../model/amount.js'
import type { Marked } from '../../model/finding.js'
import type { BuildDefinition } from '../../model/ratchet.js'
import { listOf } from '../../model/schema.js'
import { attempt, Problem } from '../../support/problem.js'
import { FIRST_FATAL_CODE, lastWords, type Output, quoted } from '../shell.js'
import { selectionOf } from '../tree/selection.js'
import { reportFindings } from './findings.js'
import type { Contents, ReadOptions, Report } from './formats/format.js'
import { FORMATS } from './formats/index.js'
import type { Locator } from './locate.js'
import { captures, readNumber } from './number.js'
import { ReportPaths } from './report-paths.js'

/** What one ratchet reads. */
export interface Source {
  reports: Report[]
  /** Present when a command printed them. */
  output?: Output
}

type Context = Locator & Pick<ReadOptions, 'asFirstRelease'>

export function reportOf({ stdout, stderr }: Output, { run = '', format, capture }: BuildDefinition): Report {
  const name = `the output of ${quoted(run)}`
  const { bothStreams, gives } = FORMATS[format ?? ''] ?? {}
  if (bothStreams) return { name, text: [stdout, stderr].filter(Boolean).join('\n') }
  if (format === 'lines') return { name, text: stdout, stderr }
  // Some tools print their summary, or their whole report, on standard error.
  const inStderr =
    capture === undefined
      ? gives === 'findings' && stdout.trim() === '' && /^\s*(?:\{\s*"|\[\s*[{\]]|<[?a-z])/m.test(stderr)
      : !captures({ name, text: stdout }, capture) && stderr.trim() !== ''
  return { name, text: inStderr ? stderr : stdout }
}

/** A command that failed is believed only when it lists a finding, or the ratchet expects its exit code. */
export async function readSource(
  source: Source,
  definition: BuildDefinition,
  context: Context,
): Promise<Contents> {
  const { output } = source
  if (!output || output.code === 0 || listOf(definition['exit-codes']).includes(output.code))
    return readReports(source, definition, context)
  const { code } = output
  const contents = await attempt(() => readReports(source, definition, context))
  if (!(contents instanceof Problem) && contents.kind === 'findings' && contents.findings.length > 0) {
    // Checkstyle exits with its number of errors, of which a shell keeps one byte. Its XML shows that it
    // finished. A log that a kill cut short could hold that many by chance.
    const errors = contents.findings.filter(({ level }) => level === 'error').length
    if (code < FIRST_FATAL_CODE || (definition.format === 'checkstyle' && code === errors % 256))
      return contents
  }
  const cause = contents instanceof Problem && definition.format ? `\n${contents.message}` : ''
  const mend =
    code < FIRST_FATAL_CODE ? 'mend it, or list the code under "exit-codes"' : 'it is missing or was killed'
  throw new Problem(
    `${quoted(definition.run ?? '')} exited with ${code}; ${mend}${cause}${lastWords(output)}`,
  )
}

async function readReports(
  { reports, output }: Source,
  definition: BuildDefinition,
  context: Context,
): Promise<Contents> {
  const { path, decimal, capture, include, exclude } = definition
  const format = FORMATS[definition.format ?? '']
  if (!format) return { kind: 'number', quantity: readNumber(reports, definition) }
  const { load, recounted, metrics = {} } = format
  const { read } = await (context.asFirstRelease && typeof recounted === 'function' ? recounted : load)()
  return read(reports, {
    ...context,
    metric: definition.metric ?? Object.keys(metrics)[0],
    path,
    decimal,
    capture,
    exitCode: output?.code ?? null,
    exitIsListed: output && listOf(definition['exit-codes']).includes(output.code),
    selects: (include ?? exclude) === undefined ? undefined : selectionOf(definition),
  })
}

/** What version 1.0.0 would have measured, by a row's name or else under an empty one. Nothing where it would have refused. */
export async function formerValues(
  { reports, output }: Source,
  definition: BuildDefinition,
  { locate, isAmbiguous }: Locator,
): Promise<Map<string, { value: number; findings?: Marked[] }>> {
  // It knew no `capture` beside a format.
  if (definition.capture !== undefined) return new Map()
  // It read standard error only for compilers, and stripped halves of colour codes too.
  const printed = FORMATS[definition.format ?? '']?.bothStreams ? undefined : output?.stdout
  const source = {
    output,
    reports: reports.map(({ name, text }) => ({ name, text: stripVTControlCharacters(printed ?? text) })),
  }
  const paths = new ReportPaths(locate, definition)
  const values = await attempt(async () => {
    const contents = await readSource(source, definition, {
      locate: paths.locate,
      isAmbiguous,
      asFirstRelease: true,
    })
    if (contents.kind === 'rows') return contents.rows.map(({ name, value }) => [name, { value }] as const)
    if (contents.kind === 'number') return [['', { value: contents.quantity.value }] as const]
    const { findings } = reportFindings(contents.findings, definition, paths)
    return [['', { value: sumOf(findings).weight, findings }] as const]
  })
  return new Map(values instanceof Problem ? [] : values)
}
