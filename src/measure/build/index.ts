import { resolve } from 'node:path'
import { sumOf } from '../../model/amount.js'
import { formatOf } from '../../model/formats.js'
import { type ChangedLines, type Measurement, ONLY_TOTAL } from '../../model/measurement.js'
import { type BuildDefinition, type BuildRatchet, isOfChange } from '../../model/ratchet.js'
import { CommitTree } from '../../repo/git/commit-tree.js'
import type { Tree } from '../../repo/git/tree.js'
import { listOf } from '../../support/collections.js'
import { LIMITS } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import { keptIn, once, remembered } from '../../support/remembered.js'
import { decode } from '../../support/source/decode.js'
import { type Output, runShell } from '../shell.js'
import { selectionOf } from '../tree/selection.js'
import { coverageOfChange, extensionsOf, measuredFiles } from './change-coverage.js'
import { changedCode } from './changed-code.js'
import { committedReports, findFiles, readReport, requireFiles, sizesOf } from './files.js'
import { ReportFindings } from './findings.js'
import type { Contents, Report } from './formats/format.js'
import { type Locator, pathLocator } from './locate.js'
import { measurementsOf } from './measurements.js'
import { PackageFinder } from './packages/index.js'
import { stopsSilently } from './packages/stopping.js'
import { hasFailed, readSource, reportOf, type Source } from './read-source.js'
import { ReportPaths } from './report-paths.js'

/** Where build ratchets are measured. */
export interface Site {
  head: Tree
  env: Record<string, string>
  /** What the changed lines differ from. */
  base?: () => Promise<CommitTree | null>
  /** Stands in for the file `-`. */
  input?: Report
  /** Reports are read from `head` itself, which is a commit, and not from the disk. */
  isCommit?: boolean
  /** The folder that `head` is a temporary copy of. */
  copyOf?: string
  /** Whether a path in a report may be one of `head`'s files. It may throw a `Problem`. */
  admits?: (written: string) => boolean
}

/** Measures build ratchets. A command that several of them share runs once. */
export class Builds {
  private readonly outputs = new Map<string, Promise<Output>>()
  private readonly locator = once(async () => {
    const { head } = this.site
    return pathLocator(head.root, await head.paths(), (path) =>
      decode(head.readFromDisk(path) ?? Buffer.of()),
    )
  })

  private readonly packages: PackageFinder

  /** Both sides' texts are read once for all coverage ratchets. */
  private readonly changes = remembered(async (extensions: string) => {
    const base = await this.site.base?.()
    return base ? changedCode(base, this.site.head, extensions.split('/')) : null
  })

  constructor(private readonly site: Site) {
    this.packages = new PackageFinder(site.head)
  }

  /** Whether measuring this would start a command that has not run already. */
  wouldRun(definition: BuildDefinition): boolean {
    return definition.run !== undefined && !this.outputs.has(commandKey(definition))
  }

  /** Throws where no package has a report, or none that one of the globs names. */
  async measure(ratchet: BuildRatchet): Promise<Measurement[]> {
    const measurements = await this.measureSeen(ratchet)
    const gap = measurements[0]?.report?.ground?.gap
    if (gap !== undefined) throw new Problem(gap)
    return measurements
  }

  /** Measures the packages that the run saw. The caller answers for the others. */
  async measureSeen(ratchet: BuildRatchet): Promise<Measurement[]> {
    const { name, definition } = ratchet
    const { size, format, run } = definition
    if (size !== undefined) return [{ name, ...(await this.weigh(definition)) }]
    const locator = format ? await this.locator() : null
    const locate: Locator['locate'] = (written, report) =>
      locator && (this.site.admits?.(written) ?? true) ? locator.locate(written, report) : null
    const source = await (run === undefined ? this.fromFiles(definition) : this.fromCommand(definition))
    const { reports, logs, ground } = await this.packages.find(source, ratchet, locate)
    const measurements: Measurement[] =
      ground?.seen?.length === 0 && reports.every(({ text }) => text.trim() === '')
        ? [{ name, value: null, unit: '', ...ONLY_TOTAL }]
        : await this.read(
            ratchet,
            { ...source, reports },
            { locate, isAmbiguous: locator?.isAmbiguous ?? (() => false) },
          )
    const code = source.output?.code ?? 0
    const isExpected = code !== 0 && !hasFailed(source, definition)
    if (!isExpected) for (const log of logs) log.requireFindingsOfFailures()
    // After a pipe or `|| true`, the exit code does not say whether the command failed.
    const mayHaveFailed = code !== 0 || /\|(?!\s*xargs)/.test(run ?? '')
    const mayHaveStopped = mayHaveFailed && stopsSilently(run ?? '', ground?.seen !== undefined)
    const packages = ground?.seen && { count: ground.seen.length, folders: ground.seen }
    return measurements.map((each) => ({
      ...each,
      packages,
      report: { ...each.report, ground, mayHaveStopped },
    }))
  }

  private async read(ratchet: BuildRatchet, source: Source, locator: Locator): Promise<Measurement[]> {
    const { name, definition } = ratchet
    const { reports } = source
    const paths = new ReportPaths(locator.locate, definition)
    const findings = new ReportFindings(definition, paths)
    const { head, isCommit } = this.site
    const { sources } = formatOf(definition) ?? {}
    const kept =
      isCommit && sources && (await head.readFiles((await head.paths()).filter((path) => sources.test(path))))
    const textOf = (path: string): string =>
      decode((kept ? kept.get(path) : head.readFromDisk(path)) ?? Buffer.of())
    const context = { ...locator, locate: paths.locate, take: findings.take, textOf }
    const read = (metric?: string): Promise<Contents> =>
      readSource(source, { ...definition, metric }, context)
    const contents = await read(definition.metric)
    const changedLines = async (): Promise<ChangedLines | null> => {
      const isOfLines = !['branches', 'functions'].includes(definition.metric ?? '')
      const byLines = isOfLines ? contents : await read('lines')
      const files = measuredFiles(byLines.kind === 'number' ? byLines.coverage : undefined, reports)
      const changed = await this.changes(extensionsOf(files).join('/'))
      const context = {
        name,
        reports,
        selects: selectionOf(definition),
        root: this.site.head.root,
        isStrict: isOfChange(ratchet) && ratchet.policy.strict === true,
      }
      return changed && coverageOfChange(changed, files, context)
    }
    const isCoverage = contents.kind === 'number' && contents.coverage !== undefined
    return measurementsOf(contents, ratchet, {
      paths,
      findings,
      commandFailed: hasFailed(source, definition),
    }).map((measurement) =>
      isCoverage ? { ...measurement, report: { ...measurement.report, changedLines } } : measurement,
    )
  }

  private async weigh(definition: BuildDefinition): Promise<Omit<Measurement, 'name'>> {
    const { size, compress, folder = '' } = definition
    const { root } = this.site.head
    const { files: found, gap } = await findFiles(root, folder, listOf(size))
    if (gap !== undefined) throw new Problem(gap)
    const files = found.filter(selectionOf(definition))
    if (files.length === 0)
      throw new Problem(
        `${listOf(size).join(', ')}: "include" and "exclude" select none of its files (one is ${found[0] ?? ''}); mend the globs`,
      )
    requireFiles(files, definition)
    const parts = await sizesOf(root, files, compress, this.site.copyOf)
    return { value: sumOf(parts).weight, unit: 'B', kind: 'files', amounts: parts }
  }

  private async fromFiles(definition: BuildDefinition): Promise<Source> {
    const { input, head } = this.site
    if (input && definition.file === '-') return { reports: [input] }
    if (this.site.isCommit) return { reports: await committedReports(head, definition) }
    const { files, gap } = await findFiles(head.root, definition.folder ?? '', listOf(definition.file))
    requireFiles(files, definition)
    return { reports: files.map((file) => readReport(head.root, file)), gap }
  }

  private async fromCommand(definition: BuildDefinition): Promise<Source> {
    const { run: line = '', folder = '', timeout: seconds = LIMITS.commandSeconds } = definition
    const { head, env } = this.site
    const output = await keptIn(this.outputs, commandKey(definition), () =>
      runShell({ line, cwd: resolve(head.root, folder), env, seconds, otherwise: 'raise "timeout"' }),
    )
    return { reports: [reportOf(output, definition)], output }
  }
}

function commandKey({ run, folder }: BuildDefinition): string {
  return JSON.stringify([run, folder])
}
