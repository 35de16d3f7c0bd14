import { posix } from 'node:path'
import picomatch from 'picomatch'
import { holderAmong } from '../../../model/packages.js'
import { anchor, globExpression, globTest } from '../../../support/globs.js'

/** The packages of a `file` key: the folders of the repository that a wildcard in one of its globs matches. */
export class ReportFolders {
  private readonly globs: { folders: RegExp; start: string; report: string }[]
  private readonly isDropped: (path: string) => boolean

  constructor(
    globs: readonly string[],
    folder: string,
    private readonly paths: readonly string[],
  ) {
    const fromRoot = (glob: string): string => posix.join(folder, anchor(glob))
    this.globs = globs.filter((glob) => !/^[!/]/.test(glob)).flatMap((glob) => partsOf(fromRoot(glob)))
    this.isDropped = globTest(
      globs.filter((glob) => glob.startsWith('!')).map((glob) => `/${fromRoot(glob.slice(1))}`),
    )
  }

  /** The packages among the folders of these files. */
  readonly among = (paths: readonly string[]): string[] => {
    const all = new Set<string>()
    for (const path of this.globs.length > 0 ? paths : [])
      for (let up = posix.dirname(path); up !== '.' && !all.has(up); up = posix.dirname(up)) all.add(up)
    return [...all].filter((folder) =>
      this.globs.some(
        ({ folders, start, report }) =>
          folder !== start && folders.test(folder) && !this.isDropped(`${folder}/${report}`),
      ),
    )
  }

  /** Each report's package, where it has one. A folder that holds nothing but reports is none. */
  readonly ofReports = (reports: readonly string[]): Map<string, string> => {
    const isReport = new Set(reports)
    const holderOf = holderAmong(this.among(this.paths.filter((path) => !isReport.has(path))))
    return new Map(
      reports.flatMap((report) => {
        const holder = holderOf(report)
        return holder === undefined ? [] : [[report, holder] as const]
      }),
    )
  }
}

/** Cuts a glob after its first run of folders with wildcards: `apps/*` and `coverage/lcov.info`. */
function partsOf(glob: string): ReportFolders['globs'] {
  const steps = picomatch.scan(glob, { parts: true }).parts ?? []
  const isWild = steps.slice(0, -1).map((step) => picomatch.scan(step).isGlob)
  const first = isWild.indexOf(true)
  if (first === -1) return []
  // In `apps/*/packages/*/lint.json`, either wildcard may stand for a package.
  return isWild.flatMap((wild, at) =>
    wild && !isWild[at + 1] && (at === first || steps[at] !== '**')
      ? {
          folders: globExpression([steps.slice(0, at + 1).join('/')]),
          start: steps.slice(0, first).join('/'),
          report: steps.slice(at + 1).join('/'),
        }
      : [],
  )
}
