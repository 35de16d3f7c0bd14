import picomatch from 'picomatch'
import type { Finding } from '../../model/finding.js'
import type { BuildDefinition } from '../../model/ratchet.js'
import { listOf } from '../../support/collections.js'
import { compileExpression } from '../../support/expression.js'
import { clip, plural } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { parseQuantity } from '../../support/quantity.js'
import { finishesInTime, TOO_SLOW } from '../time-limit.js'
import { selectionOf } from '../tree/selection.js'
import type { ReportFinding } from './formats/format.js'
import { normalisePath } from './locate.js'
import type { ReportPaths } from './report-paths.js'

/** So many messages are searched for a rule that was not read as one. */
const SEARCHED = 2000

/** A report's findings that pass the ratchet's filters, with paths as the repository has them. */
export function reportFindings(
  all: readonly (ReportFinding & { report: string })[],
  definition: BuildDefinition,
  paths: ReportPaths,
): { findings: Finding[]; warnings: string[] } {
  const { rules, level, include, 'size-from': sizeFrom } = definition
  const levels = listOf(level)
  const ruleCounts = ruleTest(listOf(rules))
  const selects = selectionOf(definition)
  const wanted = all.filter(
    (found) => (levels.length === 0 || levels.includes(found.level)) && ruleCounts(namesOf(found)),
  )
  const unplaced: string[] = []
  const kept = wanted.filter(({ path: written, report }) => {
    const path = written === null ? null : paths.locate(written, report)
    if (written === null ? include === undefined : selects(path ?? normalisePath(written))) return true
    if (path === null && include !== undefined) unplaced.push(written ?? '(no file)')
    return false
  })
  const sizes = sizeFrom === undefined ? undefined : sizesIn(kept, sizeFrom)
  const findings = kept.map(({ path: written, line, column, rule, message, report }, index): Finding => {
    const path = written === null ? null : paths.locate(written, report)
    const finding = {
      path: path ?? written,
      line,
      column,
      text: clip(message, 500),
      rule,
      foreign: path === null,
    }
    const size = sizes && (sizes[index] ?? 1)
    return size === undefined ? finding : { ...finding, size, weight: size }
  })
  if (unplaced.length > 0 && paths.mapsNone) {
    throw new Problem(
      `${wanted[0]?.report ?? ''}: none of its paths is a file of this repository (one is ${unplaced[0] ?? ''}), so "include" cannot select among them; run the tool from the repository's root`,
    )
  }
  const warnings = [
    ...paths.warnings('its findings cannot be shown on their lines'),
    unplaced.length > 0 &&
      `"include" leaves out ${plural(unplaced.length, 'finding')} whose path is no one file of this repository, such as ${unplaced[0] ?? ''}.`,
    rules !== undefined && doubtAboutRules(all, listOf(rules)),
    level !== undefined && doubtAboutLevels(all),
    kept.length > 0 &&
      sizes?.every((size) => size === undefined) === true &&
      `"size-from" matches no message, so each finding has size 1. Compare it with what the tool says: "${clip(kept[0]?.message ?? '', 200)}"`,
  ]
  return { findings, warnings: warnings.filter((warning) => warning !== false) }
}

function doubtAboutLevels(all: readonly ReportFinding[]): string | false {
  const count = all.reduce((sum, { unlevelled }) => sum + Number(unlevelled === true), 0)
  const which = count === all.length ? 'any finding' : `${count} of its ${all.length} findings`
  return (
    count > 0 &&
    `The report gives no level for ${which}, so "level" takes them for errors. Select by "rules", or choose an output of the tool that has levels.`
  )
}

/** A filter that finds nothing is right once the rule's findings are fixed, so only signs of another cause are told. */
function doubtAboutRules(all: readonly ReportFinding[], globs: readonly string[]): string | false {
  const ruleless = all.filter(({ rule }) => rule === null).length
  if (ruleless > 0 && ruleless === all.length)
    return 'No finding in the report names a rule, so "rules" cannot tell them apart. Check the tool\'s flags.'
  const wanted = globs.filter((glob) => !glob.startsWith('!'))
  const matches = ruleTest(wanted)
  if (wanted.length === 0 || all.some((found) => matches(namesOf(found)))) return false
  const elsewhere = all.slice(0, SEARCHED).find(({ rule, message }) => {
    const words = `${rule ?? ''} ${clip(message, 500)}`.split(/[\s()[\],]+|:\s/)
    return matches([...words, ...(rule?.split(/[/.:]/) ?? [])].filter(Boolean))
  })
  if (elsewhere)
    return `"rules" matches no rule, but it matches part of a finding whose rule is ${elsewhere.rule === null ? 'not known' : `"${clip(elsewhere.rule, 100)}"`}: "${clip(elsewhere.message, 200)}". Check its spelling.`
  return (
    ruleless > 0 && `"rules" matches no rule, and the report names none for ${plural(ruleless, 'finding')}.`
  )
}

function namesOf({ rule, alias }: ReportFinding): string[] {
  return alias === undefined ? [rule ?? ''] : [rule ?? '', alias, `${rule ?? ''}/${alias}`]
}

/** The number that `size-from` finds in each message. */
function sizesIn(
  findings: readonly (ReportFinding & { report: string })[],
  source: string,
): (number | undefined)[] {
  const expression = compileExpression(source)
  const sizeOf = ({ message, report }: (typeof findings)[number]): number | undefined => {
    expression.lastIndex = 0
    const match = expression.exec(message)
    const text = match?.groups?.value ?? match?.[1]
    if (text === undefined) return undefined
    const size = parseQuantity(text)?.value
    if (size !== undefined && size >= 0) return size
    throw new Problem(
      `${report}: "size-from" finds "${clip(text, 60)}", which is no size; narrow its group to the number`,
    )
  }
  let sizes: (number | undefined)[] = []
  if (!finishesInTime(() => (sizes = findings.map(sizeOf)))) throw new Problem(`"size-from" ${TOO_SLOW}`)
  return sizes
}

/** A rule id is no path, so `*` also spans the slash of `@typescript-eslint/no-explicit-any`. */
function ruleTest(globs: readonly string[]): (names: readonly string[]) => boolean {
  const flat = (text: string): string => text.replaceAll('/', '\x01')
  const matcher = (some: readonly string[]): picomatch.Matcher => picomatch(some.map(flat), { dot: true })
  const wanted = globs.filter((glob) => !glob.startsWith('!'))
  const [yes, no] = [
    matcher(wanted),
    matcher(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))),
  ]
  return globs.length === 0
    ? () => true
    : (names) =>
        (wanted.length === 0 || names.some((name) => yes(flat(name)))) &&
        !names.some((name) => no(flat(name)))
}
