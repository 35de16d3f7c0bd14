import type { Ground } from '../../../model/packages.js'
import { type BuildDefinition, type BuildRatchet, readsCommit } from '../../../model/ratchet.js'
import type { Tree } from '../../../repo/git/tree.js'
import { listOf } from '../../../support/collections.js'
import { Problem } from '../../../support/problem.js'
import { remembered } from '../../../support/remembered.js'
import { memberFolders, Workspace } from '../../workspace.js'
import type { Report } from '../formats/format.js'
import { refusal } from '../formats/refusal.js'
import type { Locator } from '../locate.js'
import type { Source } from '../read-source.js'
import { workingFolder } from '../report-paths.js'
import { ReportFolders } from './report-folders.js'
import { TaskLog } from './task-log.js'

/** The formats that can be read from a task runner's log. */
const LOGS: readonly (string | undefined)[] = ['tsc', 'gnu', 'lines']

/** Told so, pnpm prints nothing of the packages that it runs side by side. */
const SILENCED = /\bpnpm(?=.* (?:-r|--recursive)\b).* (?:-s|--silent|--reporter[= ]silent)\b/

/** A ratchet's reports, with what is known of their packages. */
export interface Packaged {
  reports: Report[]
  logs: TaskLog[]
  ground?: Ground
}

/** Finds out which of a tree's packages a ratchet's reports are about. */
export class PackageFinder {
  private readonly workspaceAt = remembered(async (from: string) =>
    Workspace.onDisk(this.tree, await this.tree.paths(), from),
  )

  constructor(private readonly tree: Tree) {}

  /** Throws where a runner stopped or hid output. */
  async find({ reports, gap }: Source, ratchet: BuildRatchet, locate: Locator['locate']): Promise<Packaged> {
    const { definition } = ratchet
    const { file, folder = '', format } = definition
    if (readsCommit(ratchet) && gap === undefined) return { reports: await this.tracked(reports), logs: [] }
    // A number in one file, or from a command, needs no list of the repository's files.
    const paths = (format ?? /[*?[{(]/.test(listOf(file).join())) ? await this.tree.paths() : []
    const { among, ofReports } = new ReportFolders(listOf(file), folder, paths)
    const folders = ofReports(reports.map(({ name }) => name))
    if (folders.size > 0 || (gap !== undefined && among(paths).length > 0)) {
      const mend = `have an earlier step write its report, ${listOf(file).join(' or ')}`
      return {
        reports: reports.map((report) => ({ ...report, package: folders.get(report.name) })),
        logs: [],
        ground: { seen: [...new Set(folders.values())], among, mend, gap },
      }
    }
    const isWorkspace = LOGS.includes(format) && memberFolders(paths).some((each) => each !== '.')
    if (gap !== undefined) throw new Problem(gap)
    return isWorkspace ? this.inLogs(reports, definition, locate) : { reports, logs: [] }
  }

  /** These have no packages, since one is missing only where somebody deleted it. */
  private async tracked(reports: readonly Report[]): Promise<Report[]> {
    const paths = new Set(await this.tree.paths())
    const other = reports.find(({ name }) => !paths.has(name))
    if (!other) return reports.map((report) => ({ ...report, isTracked: true }))
    const mend = 'write it in "base-setup", or compare with stored values by "on-missing-base: pass"'
    throw refusal(
      other,
      "the base's reports are read from its commit, and this is no plain file in git",
      mend,
    )
  }

  private async inLogs(
    written: Report[],
    definition: BuildDefinition,
    locate: Locator['locate'],
  ): Promise<Packaged> {
    const { run, format } = definition
    const workspace = await this.workspaceAt(workingFolder(definition))
    const logs: TaskLog[] = []
    const [first] = written
    if (format !== 'tsc' && first?.text.trim() === '' && SILENCED.test(run ?? ''))
      throw refusal(first, 'pnpm does not show the output of any package', 'drop --silent')
    const reports = written.map((report): Report => {
      const log = TaskLog.read(report, workspace, run)
      if (!log) return report
      log.requireWhole(format === 'tsc')
      logs.push(log)
      const place: Report['place'] = (line, path) => {
        const folder = log.packageOfFinding(line)
        const file = folder !== undefined && path && locate(path, `${folder}/output`)
        return { package: folder, path: file || path }
      }
      // A `capture` was written for the lines as they stand.
      return { ...report, text: format === 'lines' ? report.text : log.text, place }
    })
    const isListed = logs.length === reports.length && logs.every(({ account }) => account.ran)
    const ran = logs.flatMap(({ account }) => account.ran ?? [])
    const { name = '', advice } = logs[0]?.runner ?? {}
    const able = new Set(
      [...new Set(ran.map(({ script }) => script))]
        .flatMap((script) => workspace.having(script))
        .map(({ folder }) => folder),
    )
    const ground: Ground = {
      seen: isListed ? [...new Set(ran.map(({ member }) => member.folder))].sort() : undefined,
      among: memberFolders,
      idle: able.size > 0 ? memberFolders(await this.tree.paths()).filter((folder) => !able.has(folder)) : [],
      mend:
        advice?.runAll ??
        'run the task runner without --since, --filter or --silent, or edit "run" if there no longer is one',
      gap:
        isListed && ran.length === 0
          ? `${first?.name ?? ''}: ${name} ran the task in no package; ${advice?.runAll ?? ''}`
          : undefined,
    }
    return { reports, logs, ground }
  }
}
