import { posix, resolve } from 'node:path'
import type { BuildDefinition, BuildRatchet } from '../../config/model.js'
import { listOf } from '../../config/schema.js'
import type { Tree } from '../../git/tree.js'
import { LIMITS } from '../../limits.js'
import { attempt, Problem } from '../../problem.js'
import type { BuildValue } from '../measurement.js'
import { FIRST_FATAL_CODE, lastWords, quoted, runShell } from '../shell.js'
import type { Output } from '../shell.js'
import { findFiles, readReport, totalSize } from './files.js'
import { reportFindings } from './findings.js'
import type { Reading, ReadOptions, Report } from './formats/format.js'
import { FORMATS } from './formats/index.js'
import { pathLocator } from './locate.js'
import { captures, readNumber } from './number.js'

/** Measures build ratchets. A command that several of them share runs once. */
export class Builds {
  private readonly outputs = new Map<string, Promise<Output>>()
  private locator: Promise<ReadOptions['locate']> | undefined

  constructor(
    private readonly head: Tree,
    private readonly env: Record<string, string>,
    /** Stands in for the file `-`. */
    private readonly input?: Report,
  ) {}

  /** Whether measuring this would start a command that has not run already. */
  wouldRun(definition: BuildDefinition): boolean {
    return definition.run !== undefined && !this.outputs.has(commandKey(definition))
  }

  async measure({ name, definition }: BuildRatchet): Promise<BuildValue[]> {
    const { root } = this.head
    const { size, compress, folder = '' } = definition
    if (size !== undefined) {
      const value = await totalSize(root, await findFiles(root, folder, listOf(size)), compress)
      return [{ name, value, unit: 'B', warnings: [] }]
    }
    const reading = await (definition.run === undefined
      ? this.fromFiles(definition)
      : this.fromCommand(definition))
    if (reading.kind === 'number') return [{ name, ...reading.quantity, warnings: [] }]
    if (reading.kind === 'rows')
      return reading.rows.map((row) => ({ ...row, name: `${name}/${row.name}`, warnings: [] }))
    const { findings, warnings } = reportFindings(reading.findings, definition, await this.locate(folder))
    return [{ name, value: findings.length, unit: '', findings, warnings }]
  }

  private async fromFiles(definition: BuildDefinition): Promise<Reading> {
    if (this.input && definition.file === '-') return this.read([this.input], definition, null)
    const paths = await findFiles(this.head.root, definition.folder ?? '', listOf(definition.file))
    return this.read(
      paths.map((path) => readReport(this.head.root, path)),
      definition,
      null,
    )
  }

  private async fromCommand(definition: BuildDefinition): Promise<Reading> {
    const { run: line = '', folder = '', timeout: seconds = LIMITS.commandSeconds } = definition
    const running =
      this.outputs.get(commandKey(definition)) ??
      runShell({
        line,
        cwd: resolve(this.head.root, folder),
        env: this.env,
        seconds,
        otherwise: 'raise "timeout"',
      })
    this.outputs.set(commandKey(definition), running)
    const output = await running
    const { code } = output
    const reading = await attempt(() => this.read([reportOf(output, definition)], definition, code))
    const hasFindings =
      !(reading instanceof Problem) && reading.kind === 'findings' && reading.findings.length > 0
    if (
      code === 0 ||
      listOf(definition['exit-codes']).includes(code) ||
      (hasFindings && code < FIRST_FATAL_CODE)
    ) {
      if (reading instanceof Problem) throw reading
      return reading
    }
    const cause = reading instanceof Problem && definition.format ? `\n${reading.message}` : ''
    const mend =
      code < FIRST_FATAL_CODE ? 'mend it, or list the code under "exit-codes"' : 'it is missing or was killed'
    throw new Problem(`${quoted(line)} exited with ${code}; ${mend}${cause}${lastWords(output)}`)
  }

  private async read(
    reports: Report[],
    definition: BuildDefinition,
    exitCode: number | null,
  ): Promise<Reading> {
    const { path, decimal, folder = '' } = definition
    const format = FORMATS[definition.format ?? '']
    if (!format) return { kind: 'number', quantity: readNumber(reports, definition) }
    const metric = definition.metric ?? Object.keys(format.metrics ?? {})[0]
    const [{ read }, locate] = await Promise.all([format.load(), this.locate(folder)])
    return read(reports, { metric, path, decimal, exitCode, locate })
  }

  private async locate(folder: string): Promise<ReadOptions['locate']> {
    const locate = await (this.locator ??= this.head.list().then((entries) =>
      pathLocator(
        this.head.root,
        entries.map(({ path }) => path),
      ),
    ))
    // A command's paths start from the folder it ran in, as a report's start from its own.
    return (path, report) =>
      locate(path, report.startsWith(OUTPUT_OF) ? posix.join(folder, 'output') : report)
  }
}

const OUTPUT_OF = 'the output of '

function commandKey({ run, folder }: BuildDefinition): string {
  return JSON.stringify([run, folder])
}

/** Some tools print their summary on standard error, so `capture` looks there when standard output has no match. */
function reportOf({ stdout, stderr }: Output, { run = '', format, capture }: BuildDefinition): Report {
  const name = OUTPUT_OF + quoted(run)
  if (FORMATS[format ?? '']?.bothStreams) return { name, text: [stdout, stderr].filter(Boolean).join('\n') }
  const inStderr = capture !== undefined && !captures({ name, text: stdout }, capture) && stderr.trim() !== ''
  return { name, text: inStderr ? stderr : stdout }
}
