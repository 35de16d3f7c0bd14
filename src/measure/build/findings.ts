import type { Finding } from '../../model/finding.js'
import { formatOf } from '../../model/formats.js'
import type { BuildDefinition } from '../../model/ratchet.js'
import { clip, plural } from '../../support/plain.js'
import { caught, Problem } from '../../support/problem.js'
import { remembered } from '../../support/remembered.js'
import { sizeReader } from '../sizes.js'
import { finishesInTime, TOO_SLOW } from '../time-limit.js'
import { selectionOf } from '../tree/selection.js'
import { FindingFilter } from './finding-filter.js'
import type { Recount, ReportFinding } from './formats/format.js'
import { normalisePath } from './locate.js'
import type { ReportPaths } from './report-paths.js'

/** Takes a report's findings one by one, and keeps those that pass the ratchet's filters. */
export class ReportFindings {
  private readonly filter: FindingFilter
  /** Until `finish`, their paths are as the tool wrote them. */
  private readonly byReport = new Map<string, Finding[]>()
  /** The lines that an older reader counted differently, each with the finding that it is today. */
  private readonly recounts: { recount: Recount; report: string; taken?: Finding; isDropped?: boolean }[] = []
  private count = 0
  /** Paths and rules repeat, and each copy would take as much memory as half a finding. */
  private readonly shared = remembered((text: string | null) => text)

  constructor(
    private readonly definition: BuildDefinition,
    private readonly paths: ReportPaths,
  ) {
    this.filter = new FindingFilter(definition)
  }

  readonly take = (found: ReportFinding, report: string): void => {
    const { path, line, column, message: text, rule, recount, isDropped } = found
    let taken: Finding | undefined
    if (!isDropped) {
      this.count++
      if (this.filter.admits(found))
        taken = { path: this.shared(path), line, column, text, rule: this.shared(rule), foreign: false }
    }
    // Each field that a finding has takes memory, even an undefined one.
    if (taken && found.key !== undefined) taken.key = found.key
    if (taken && found.size !== undefined) taken.size = taken.weight = found.size
    if (taken && found.package !== undefined) taken.package = found.package
    if (taken && !this.byReport.get(report)?.push(taken)) this.byReport.set(report, [taken])
    if (recount) this.recounts.push({ recount, report, taken, isDropped })
  }

  get hasRecounts(): boolean {
    return this.recounts.length > 0
  }

  /** The selected findings, with paths as the repository has them. Call it once, after the last `take`. */
  finish(): { findings: Finding[]; warnings: string[] } {
    const { include, 'size-from': sizeFrom } = this.definition
    const sizeOf = sizeFrom === undefined ? undefined : sizeReader(sizeFrom, this.definition)
    const selects = selectionOf(this.definition)
    const unplaced: string[] = []
    const lists = Array.from(this.byReport, ([report, taken]) => {
      const kept = taken.filter((finding) => {
        const written = finding.path
        const path = written === null ? null : this.paths.locate(written, report)
        finding.path = path ?? written
        finding.foreign = path === null
        if (written === null ? include === undefined : selects(path ?? normalisePath(written))) return true
        if (path === null && include !== undefined) unplaced.push(written ?? '(no file)')
        return false
      })
      return { kept, hasSize: sizeOf && addSizes(kept, sizeOf, report) }
    })
    if (unplaced.length > 0 && this.paths.mapsNone) {
      throw new Problem(
        `${[...this.byReport.keys()][0] ?? ''}: none of its paths is a file of this repository (one is ${unplaced[0] ?? ''}), so "include" cannot select among them; run the tool from the repository's root`,
      )
    }
    const findings = lists.length === 1 && lists[0] ? lists[0].kept : lists.flatMap(({ kept }) => kept)
    for (const finding of findings) finding.text = clip(finding.text, 500)
    const warnings = [
      ...(formatOf(this.definition)?.isOfTests
        ? []
        : this.paths.warnings('its findings cannot be shown on their lines')),
      unplaced.length > 0 &&
        `"include" leaves out ${plural(unplaced.length, 'finding')} whose path is no one file of this repository, such as ${unplaced[0] ?? ''}.`,
      ...this.filter.doubts(),
      sizeFrom !== undefined &&
        findings.length > 0 &&
        !lists.some(({ hasSize }) => hasSize) &&
        `"size-from" matches no message, so each finding has size 1. Compare it with what the tool says: "${clip(findings[0]?.text ?? '', 200)}"`,
    ]
    return { findings, warnings: warnings.filter((warning) => warning !== false) }
  }

  /** What an older version of the reader had in place of today's findings. */
  countedBy(version: number, today: readonly Finding[], commandFailed: boolean): readonly Finding[] {
    const changed = this.recounts.filter(({ recount }) => recount.since > version)
    const older = new ReportFindings(this.definition, this.paths)
    for (const { recount, report } of changed) {
      const before = recount.before?.(version)
      if (before) older.take({ ...before, recount: undefined }, report)
    }
    const seen = this.count - changed.filter(({ isDropped }) => !isDropped).length + older.count
    // That version would have refused this report. A base that it accepted had none of these, and needs no adjusting.
    if (seen === 0 && (commandFailed || changed.some(({ recount }) => recount.refusedAlone))) return today
    const replaced = new Set<Finding | undefined>(changed.map(({ taken }) => taken))
    return [...today.filter((finding) => !replaced.has(finding)), ...older.finish().findings]
  }
}

/** Gives each finding the size that `size-from` finds in its message, or 1. False when it finds none. */
function addSizes(
  findings: readonly Finding[],
  sizeOf: (text: string) => number | undefined,
  report: string,
): boolean {
  let sizes: (number | undefined)[] = []
  const isInTime = caught(() => finishesInTime(() => (sizes = findings.map(({ text }) => sizeOf(text)))))
  if (isInTime instanceof Problem) throw new Problem(`${report}: ${isInTime.message}`)
  if (!isInTime) throw new Problem(`"size-from" ${TOO_SLOW}`)
  for (const [at, finding] of findings.entries()) finding.size = finding.weight = sizes[at] ?? 1
  return sizes.some((size) => size !== undefined)
}
