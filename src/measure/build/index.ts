import { resolve } from 'node:path'
import { sumOf } from '../../model/amount.js'
import type { BuildValue, ChangeCoverage } from '../../model/measurement.js'
import type { BuildDefinition, BuildRatchet } from '../../model/ratchet.js'
import { listOf } from '../../model/schema.js'
import { CommitTree } from '../../repo/git/commit-tree.js'
import type { Tree } from '../../repo/git/tree.js'
import { LIMITS } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import { remembered } from '../../support/remembered.js'
import { type Output, runShell } from '../shell.js'
import { selectionOf } from '../tree/selection.js'
import { coverageOfChange, extensionsOf, measuredFiles } from './change-coverage.js'
import { changedCode } from './changed-code.js'
import { findFiles, readReport, requireFiles, sizesOf } from './files.js'
import { reportFindings } from './findings.js'
import type { Contents, Coverage, Report } from './formats/format.js'
import { FORMATS } from './formats/index.js'
import { type Locator, pathLocator } from './locate.js'
import { formerValues, readSource, reportOf, type Source } from './read-source.js'
import { ReportPaths } from './report-paths.js'

/** Where build ratchets are measured. */
export interface Site {
  head: Tree
  env: Record<string, string>
  /** What the changed lines differ from. */
  base?: () => Promise<CommitTree | null>
  /** Stands in for the file `-`. */
  input?: Report
  /** Whether a path in a report may be one of `head`'s files. It may throw a `Problem`. */
  admits?: (written: string) => boolean
}

/** Measures build ratchets. A command that several of them share runs once. */
export class Builds {
  private readonly outputs = new Map<string, Promise<Output>>()
  private locator: Promise<Locator> | undefined

  /** Both sides' texts are read once for all coverage ratchets. */
  private readonly changes = remembered(async (extensions: string) => {
    const base = await this.site.base?.()
    return base ? changedCode(base, this.site.head, extensions.split(' ')) : null
  })

  constructor(private readonly site: Site) {}

  /** Whether measuring this would start a command that has not run already. */
  wouldRun(definition: BuildDefinition): boolean {
    return definition.run !== undefined && !this.outputs.has(commandKey(definition))
  }

  async measure({ name, definition }: BuildRatchet): Promise<BuildValue[]> {
    const { size, format, run } = definition
    if (size !== undefined) return [{ name, ...(await this.weigh(definition)) }]
    const locator = format ? await this.files() : null
    const locate: Locator['locate'] = (written, report) =>
      locator && (this.site.admits?.(written) ?? true) ? locator.locate(written, report) : null
    const paths = new ReportPaths(locate, definition)
    const source = await (run === undefined ? this.fromFiles(definition) : this.fromCommand(definition))
    const { reports } = source
    const read = (metric?: string): Promise<Contents> => this.read(source, { ...definition, metric }, paths)
    const contents = await read(definition.metric)
    const formerly = this.formerly(source, definition)
    if (contents.kind === 'rows')
      return contents.rows.map((row) => ({
        ...row,
        name: `${name}/${row.name}`,
        warnings: row.warnings ?? [],
        formerly: formerly?.(row.name),
      }))
    const remarks = contents.warnings ?? []
    if (contents.kind === 'findings') {
      const { findings, warnings } = reportFindings(contents.findings, definition, paths)
      return [
        {
          name,
          value: sumOf(findings).weight,
          unit: '',
          findings,
          warnings: [...remarks, ...warnings],
          formerly: formerly?.(),
        },
      ]
    }
    const { quantity, coverage } = contents
    const value = {
      name,
      ...quantity,
      warnings: [...remarks, ...paths.warnings('it may be of other code')],
      formerly: formerly?.(),
    }
    if (!coverage) return [value]
    const ofChange = async (): Promise<ChangeCoverage | null> => {
      const byLines = ['branches', 'functions'].includes(definition.metric ?? '')
        ? await read('lines')
        : contents
      const files = measuredFiles(byLines.kind === 'number' ? byLines.coverage : undefined, reports)
      const changed = await this.changes(extensionsOf(files).join(' '))
      return (
        changed &&
        coverageOfChange(changed, files, {
          reports,
          selects: selectionOf(definition),
          root: this.site.head.root,
        })
      )
    }
    const empty = coverage.files?.flatMap(({ path, total }) => (total === 0 ? path : []))
    return [{ ...value, ...coverageAmounts(coverage, definition), empty, ofChange }]
  }

  private async weigh(definition: BuildDefinition): Promise<Omit<BuildValue, 'name'>> {
    const { size, compress, folder = '' } = definition
    const { root } = this.site.head
    const found = await findFiles(root, folder, listOf(size))
    const files = found.filter(selectionOf(definition))
    if (files.length === 0)
      throw new Problem(
        `${listOf(size).join(', ')}: "include" and "exclude" select none of its files (one is ${found[0] ?? ''}); mend the globs`,
      )
    requireFiles(files, definition)
    const parts = await sizesOf(root, files, compress)
    return { value: sumOf(parts).weight, unit: 'B', parts, warnings: [] }
  }

  private async fromFiles(definition: BuildDefinition): Promise<Source> {
    const { input, head } = this.site
    const piped = input && definition.file === '-'
    const files = piped ? [] : await findFiles(head.root, definition.folder ?? '', listOf(definition.file))
    requireFiles(files, definition)
    return { reports: piped ? [input] : files.map((file) => readReport(head.root, file)) }
  }

  private async fromCommand(definition: BuildDefinition): Promise<Source> {
    const { run: line = '', folder = '', timeout: seconds = LIMITS.commandSeconds } = definition
    const running =
      this.outputs.get(commandKey(definition)) ??
      runShell({
        line,
        cwd: resolve(this.site.head.root, folder),
        env: this.site.env,
        seconds,
        otherwise: 'raise "timeout"',
      })
    this.outputs.set(commandKey(definition), running)
    const output = await running
    return { reports: [reportOf(output, definition)], output }
  }

  private async read(
    source: Source,
    definition: BuildDefinition,
    { locate }: ReportPaths,
  ): Promise<Contents> {
    const isAmbiguous = definition.format ? (await this.files()).isAmbiguous : () => false
    return readSource(source, definition, { locate, isAmbiguous })
  }

  /** Gives `BuildValue.formerly` for a row's name, or for a ratchet's one value. The rows share one contents. */
  private formerly(
    source: Source,
    definition: BuildDefinition,
  ): ((row?: string) => BuildValue['formerly']) | undefined {
    if (!FORMATS[definition.format ?? '']?.recounted) return undefined
    let values: ReturnType<typeof formerValues> | undefined
    return (row = '') =>
      async () => {
        values ??= this.files().then((locator) => formerValues(source, definition, locator))
        return (await values).get(row) ?? null
      }
  }

  private files(): Promise<Locator> {
    return (this.locator ??= this.site.head.list().then((entries) =>
      pathLocator(
        this.site.head.root,
        entries.map(({ path }) => path),
      ),
    ))
  }
}

function coverageAmounts(
  { covered, total, files }: Coverage,
  { metric }: BuildDefinition,
): Pick<BuildValue, 'parts' | 'ratio'> {
  const measured = files?.filter((file) => file.total > 0)
  if (metric === 'uncovered')
    return { parts: measured?.map((file) => ({ path: file.path, weight: file.total - file.covered })) }
  return {
    parts: measured?.map((file) => ({ path: file.path, weight: file.covered, whole: file.total })),
    ratio: { weight: covered, whole: total },
  }
}

function commandKey({ run, folder }: BuildDefinition): string {
  return JSON.stringify([run, folder])
}
