import { normalisePath } from '../locate.js'
import type { Contents, Level, Reader, ReadOptions, Report, ReportFinding } from './format.js'
import { quote, stoppedEarly } from './refusal.js'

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
  /** Says that nobody can tell what older versions of the reader counted in this report. */
  cannotRecount: () => void
}

export function findingsReader(
  parse: (report: Report, add: AddFinding, options: ReadOptions, remarks: Remarks) => void,
): Reader {
  return (reports, options) => {
    const findings: (ReportFinding & { report: string })[] = []
    const warnings: string[] = []
    const older = { differs: false, isUnknown: false }
    for (const report of reports) {
      const first = findings.length
      const left: { stop?: Stop } = {}
      const add: AddFinding = ({ path, line, column, rule, alias, level, unlevelled, message, recount }) => {
        older.differs ||= recount !== undefined
        findings.push({
          path,
          line,
          column,
          rule,
          alias,
          level,
          unlevelled,
          message,
          recount,
          report: report.name,
        })
      }
      const remarks: Remarks = {
        warn: (warning) => warnings.push(`${report.name}: ${warning}`),
        cannotRecount: () => (older.isUnknown = true),
        gaveUp: (stop) => {
          if (isSelected(stop.path, report, options)) throw stoppedEarly(report, stop.sign, stop.mend)
          if (stop.hidesOthers) left.stop ??= stop
        },
      }
      parse(report, add, options, remarks)
      if (!left.stop) continue
      // Only a finding in a selected file shows that the tool went on past the excluded one.
      const wentOn = findings
        .slice(first)
        .some(({ path }) => path !== null && isSelected(path, report, options))
      const reach = 'that file is left out here, but it can keep the tool from checking others'
      if (!wentOn) throw stoppedEarly(report, left.stop.sign, `${reach}, so fix it or have the tool skip it`)
      remarks.warn(`the tool gave up on a file (${quote(left.stop.sign)}); ${reach}.`)
    }
    if (!older.differs && !older.isUnknown) return { kind: 'findings', findings, warnings }
    const today: Contents = {
      kind: 'findings',
      findings: findings.filter(({ recount }) => !recount?.isRepeat),
      warnings,
    }
    return {
      ...today,
      countedBy: (version) => (older.isUnknown ? null : (countedBy(version, findings, options) ?? today)),
    }
  }
}

/**
 * The findings of an older version of the reader, going by their marks. Undefined where that version would have refused
 * the report: a base that it accepted had none of these findings, and needs no adjusting.
 */
function countedBy(
  version: number,
  all: readonly (ReportFinding & { report: string })[],
  { exitCode, exitIsListed }: ReadOptions,
): Contents | undefined {
  const findings = all.flatMap((finding) => {
    const { recount, report } = finding
    if (!recount || recount.since <= version) return finding
    const before = recount.before?.(version)
    return before ? { ...before, report } : []
  })
  const hasFailed = exitCode !== null && exitCode !== 0 && !exitIsListed
  const wasRefused = findings.length === 0 && (hasFailed || all.some(({ recount }) => recount?.refusedAlone))
  return wasRefused ? undefined : { kind: 'findings', findings }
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
