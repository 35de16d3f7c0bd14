import { formatOf } from '../../model/formats.js'
import type { BuildDefinition } from '../../model/ratchet.js'
import { listOf } from '../../support/collections.js'
import { attempt, Problem } from '../../support/problem.js'
import { FIRST_FATAL_CODE, lastWords, type Output, quoted } from '../shell.js'
import { selectionOf } from '../tree/selection.js'
import type { Contents, ReadOptions, Report } from './formats/format.js'
import { READERS } from './formats/index.js'
import type { Locator } from './locate.js'
import { captures, readNumber, readRows } from './number.js'

/** What one ratchet reads. */
export interface Source {
  reports: Report[]
  /** Present when a command printed them. */
  output?: Output
  /** The error of a glob that selects no file. */
  gap?: string
}

type Context = Locator & Pick<ReadOptions, 'take' | 'textOf'>

export function reportOf({ stdout, stderr }: Output, definition: BuildDefinition): Report {
  const { run = '', format, capture } = definition
  const name = `the output of ${quoted(run)}`
  const { bothStreams, gives } = formatOf(definition) ?? {}
  if (bothStreams) return { name, text: [stdout, stderr].filter(Boolean).join('\n'), stderrAt: stdout.length }
  if (format === 'lines') return { name, text: stdout, stderr }
  // Some tools print their summary, or their whole report, on standard error.
  const inStderr =
    capture === undefined
      ? gives === 'findings' && stdout.trim() === '' && /^\s*(?:\{\s*"|\[\s*[{\]]|<[?a-z])/m.test(stderr)
      : !captures({ name, text: stdout }, capture) && stderr.trim() !== ''
  return { name, text: inStderr ? stderr : stdout }
}

export function hasFailed({ output }: Source, definition: BuildDefinition): boolean {
  return output !== undefined && output.code !== 0 && !listOf(definition['exit-codes']).includes(output.code)
}

/** A command that failed is believed only when it lists a finding, or the ratchet expects its exit code. */
export async function readSource(
  source: Source,
  definition: BuildDefinition,
  context: Context,
): Promise<Contents> {
  const { output } = source
  if (!output || !hasFailed(source, definition)) return readReports(source, definition, context)
  const { code } = output
  const contents = await attempt(() => readReports(source, definition, context))
  // A test runner exits with 1 for a test that failed, and with other codes when it is interrupted.
  const isOfFailures = ['failures', 'errors'].includes(definition.metric ?? '')
  const explains = !formatOf(definition)?.isOfTests || (isOfFailures && code === 1)
  if (explains && !(contents instanceof Problem) && contents.kind === 'findings' && contents.count > 0) {
    // Checkstyle exits with its number of errors, of which a shell keeps one byte. Its XML shows that it
    // finished. A log that a kill cut short could hold that many by chance.
    if (code < FIRST_FATAL_CODE || (definition.format === 'checkstyle' && code === contents.errors % 256))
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
  const { path, decimal, capture, include, exclude, fields } = definition
  const { metrics = {}, gives } = formatOf(definition) ?? {}
  if (gives === 'rows' && !definition.format) return { kind: 'rows', rows: readRows(reports, definition) }
  if (!definition.format) return { kind: 'number', quantity: readNumber(reports, definition) }
  const { read } = await (fields ? import('./formats/json-fields.js') : READERS[definition.format]())
  return read(reports, {
    ...context,
    metric: definition.metric ?? Object.keys(metrics)[0],
    path,
    fields,
    gives,
    decimal,
    capture,
    levels: listOf(definition.level),
    exitCode: output?.code ?? null,
    exitIsListed: output && listOf(definition['exit-codes']).includes(output.code),
    selects: (include ?? exclude) === undefined ? undefined : selectionOf(definition),
  })
}
