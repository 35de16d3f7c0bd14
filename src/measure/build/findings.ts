import picomatch from 'picomatch'
import type { BuildDefinition } from '../../config/model.js'
import { listOf } from '../../config/schema.js'
import { clip } from '../../text/plain.js'
import { withoutPlace } from '../tree/findings.js'
import type { Marked } from '../tree/findings.js'
import type { ReadOptions, ReportFinding } from './formats/format.js'

/** A class, because a report may hold a million findings and most runs never ask for their hashes. */
class Reported implements Marked {
  constructor(
    readonly path: string | null,
    readonly line: number | null,
    readonly column: number | null,
    readonly text: string,
    readonly rule: string | null,
    readonly foreign: boolean,
  ) {}

  get detail(): string {
    return withoutPlace(this.text)
  }
}

/** A report's findings that pass the ratchet's filters, with paths as the repository has them. */
export function reportFindings(
  all: readonly (ReportFinding & { report: string })[],
  { rules, level }: BuildDefinition,
  locate: ReadOptions['locate'],
): { findings: Marked[]; warnings: string[] } {
  const levels = listOf(level)
  const ruleCounts = ruleTest(listOf(rules))
  const kept = all.filter(
    (found) => (levels.length === 0 || levels.includes(found.level)) && ruleCounts(found.rule ?? ''),
  )
  // For each report that names files: one of its paths, until some path turns out to be in the repository.
  const unmapped = new Map<string, string | null>()
  const findings = kept.map(({ path: written, line, column, rule, message, report }): Marked => {
    const path = written === null ? null : locate(written, report)
    if (written !== null && unmapped.get(report) !== null)
      unmapped.set(report, path === null ? written : null)
    return new Reported(path ?? written, line, column, clip(message, 500), rule, path === null)
  })
  const warnings = [...unmapped].flatMap(([report, example]) =>
    example === null
      ? []
      : `None of the paths in ${report} is a file of this repository (one is ${example}), so its findings cannot be shown on their lines. Run the tool from the repository's root.`,
  )
  return { findings, warnings }
}

/** A rule id is no path, so `*` also spans the slash of `@typescript-eslint/no-explicit-any`. */
function ruleTest(globs: readonly string[]): (rule: string) => boolean {
  const flat = (text: string): string => text.replaceAll('/', '\x01')
  const matcher = (some: readonly string[]): picomatch.Matcher => picomatch(some.map(flat), { dot: true })
  const wanted = globs.filter((glob) => !glob.startsWith('!'))
  const [yes, no] = [
    matcher(wanted),
    matcher(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))),
  ]
  return globs.length === 0
    ? () => true
    : (rule) => (wanted.length === 0 || yes(flat(rule))) && !no(flat(rule))
}
