import { LIMITS, pastTheHeap, TOO_MANY_FINDINGS } from '../../../support/limits.js'
import { normalisePath } from '../locate.js'
import type { Contents, Level, Reader, ReadOptions, Report, ReportFinding } from './format.js'
import { quote, refusal, stoppedEarly } from './refusal.js'

const FEWER = 'have the tool report fewer rules or files'

export type AddFinding = (finding: ReportFinding) => void

/** A sign that the tool could not check a file. */
export interface Stop {
  path: string | null
  sign: string
  mend?: string
  /** The tool checks files together, so it may have left the others unchecked too. */
  hidesOthers?: boolean
}

/** What a parser has to say beside its findings. */
export interface Remarks {
  warn: (warning: string) => void
  /** Refuses the report, unless `include` and `exclude` leave the file out. */
  gaveUp: (stop: Stop) => void
  /** Says that nobody can tell what version 1 of the reader counted in this report. */
  cannotRecount: () => void
}

export function findingsReader(
  parse: (report: Report, add: AddFinding, options: ReadOptions, remarks: Remarks) => void,
): Reader {
  return (reports, options) => {
    const warnings: string[] = []
    const contents: Contents = { kind: 'findings', count: 0, errors: 0, warnings }
    let [taken, characters] = [0, 0]
    let excess: string | undefined
    for (const report of reports) {
      const paths = new Set<string | null>()
      const left: { stop?: Stop } = {}
      const add: AddFinding = (finding) => {
        if (++taken > LIMITS.findings) throw refusal(report, `it ${TOO_MANY_FINDINGS}`, FEWER)
        characters += finding.message.length
        if (taken % 10_000 === 0) excess ??= pastTheHeap(taken, characters)
        // The rest are only counted, since a larger heap is no mend for a report past the limit.
        if (excess) return
        finding.package ??= report.package
        options.take(respelled(finding), report.name)
        if (finding.isDropped) return
        contents.count++
        if (finding.level === 'error') contents.errors++
        paths.add(finding.path)
      }
      const remarks: Remarks = {
        warn: (warning) => warnings.push(`${report.name}: ${warning}`),
        cannotRecount: () => (contents.countedBy = (version) => (version < 2 ? null : contents)),
        gaveUp: (stop) => {
          if (isSelected(stop.path, report, options)) throw stoppedEarly(report, stop.sign, stop.mend)
          if (stop.hidesOthers) left.stop ??= stop
        },
      }
      parse(report, add, options, remarks)
      if (excess) throw refusal(report, `it ${excess}`, FEWER)
      if (!left.stop) continue
      // Only a finding in a selected file shows that the tool went on past the excluded one.
      const wentOn = [...paths].some((path) => path !== null && isSelected(path, report, options))
      const reach = 'that file is left out here, but it can keep the tool from checking others'
      if (!wentOn) throw stoppedEarly(report, left.stop.sign, `${reach}, so fix it or have the tool skip it`)
      remarks.warn(`the tool gave up on a file (${quote(left.stop.sign)}); ${reach}.`)
    }
    return contents
  }
}

/** In any format, PHPStan puts a class after the path of its trait, and clang-tidy lists each name of a check. */
function respelled(finding: ReportFinding): ReportFinding {
  const context = finding.path?.indexOf(' (in context of ') ?? -1
  if (context > 0) return amended(finding, { path: finding.path?.slice(0, context) })
  const [alias, rule] = /^([a-z]\w*-[\w.+-]+),[\w.+,-]+$/.exec(finding.rule ?? '') ?? []
  return rule === undefined ? finding : amended(finding, { rule, alias })
}

/** The finding with the changes that a version of the readers brought, and a recount that undoes them. */
export function amended<T extends ReportFinding>(finding: T, changes: Partial<ReportFinding>, since = 3): T {
  const { recount } = finding
  const before = (version: number): ReportFinding | null =>
    recount && version < recount.since ? (recount.before?.(version) ?? null) : finding
  return { ...finding, ...changes, recount: { ...recount, since, before } }
}

/** The finding on a line of a log. Under a task runner, its path starts from the package that printed it. */
export function placed<T extends ReportFinding>(finding: T, { place }: Report, line: number): T {
  const changes = place?.(line, finding.path)
  if (changes?.package === undefined) return finding
  const owned = { ...finding, package: changes.package }
  return changes.path === finding.path ? owned : amended(owned, changes)
}

export function describe({ path, line, rule, message }: ReportFinding): string {
  const place = path === null ? '' : `${path}${line === null ? '' : `:${line}`}: `
  return `${place}${rule === null ? '' : `${rule} `}${message}`
}

/** Tools write 0 or -1 for a line or column that they do not know. */
export function position(value: unknown): number | null {
  const number = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN
  return Number.isSafeInteger(number) && number > 0 ? number : null
}

/** For formats whose specification fixes the words. */
export function levelOf(severity: string): Level {
  if (/^warn/i.test(severity)) return 'warning'
  return /^(?:note|none|info|hint|style|suggestion|message)/i.test(severity) ? 'note' : 'error'
}

const LEVEL_WORDS: Readonly<Record<Level, string>> = {
  error: 'error err e fatal f failure severe blocker critical major high ✖ × x',
  warning: 'warning warn w minor medium performance portability ⚠ ‼ !',
  note: 'note notice info information i hint style suggestion advice convention c refactor r low ℹ',
}

const LEVELS: ReadonlyMap<string, Level> = new Map(
  (['error', 'warning', 'note'] as const).flatMap((level) =>
    LEVEL_WORDS[level].split(' ').map((word) => [word, level] as const),
  ),
)

/** For a tool's own word, letter or sign. */
export function statedLevel(word: string | undefined): Pick<ReportFinding, 'level' | 'unlevelled'> {
  const level = word === undefined ? undefined : LEVELS.get(word.toLowerCase())
  return { level: level ?? 'error', unlevelled: level === undefined }
}

/** False for a file that `include` and `exclude` leave out, whose troubles are not the report's. */
export function isSelected(path: string | null, report: Report, { selects, locate }: ReadOptions): boolean {
  return path === null || !selects || selects(locate(path, report.name) ?? normalisePath(path))
}
