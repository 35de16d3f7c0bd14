import { excuseLabel, excuseLine } from '../compare/excuses.js'
import type { Finding } from '../model/finding.js'
import type { Breach, RatchetOutcome, RatchetResult, Result } from '../model/result.js'
import { groupBy } from '../support/collections.js'
import type { Topic } from '../support/help.js'
import { clip, firstFew, plural, shortSha } from '../support/plain.js'
import { formatChange, formatQuantity, signed } from '../support/quantity.js'

// The sentences that every format shares. They are raw text: each format escapes them in its own way.

const NAMED = 10
const ASK_A_REVIEWER =
  'If this is intended, ask a reviewer who may push to the repository to put this line in their approval, then re-run the job:'
const URGENCY: readonly RatchetOutcome[] = ['error', 'fail', 'excused', 'warning', 'pass', 'skipped']

export function byUrgency(ratchets: readonly RatchetResult[]): RatchetResult[] {
  return ratchets.toSorted((a, b) => URGENCY.indexOf(a.outcome) - URGENCY.indexOf(b.outcome))
}

export function withOutcome({ ratchets }: Result, outcome: RatchetOutcome): RatchetResult[] {
  return ratchets.filter((ratchet) => ratchet.outcome === outcome)
}

export function headline(result: Result): string {
  const count = (outcome: RatchetOutcome): number => withOutcome(result, outcome).length
  const ran = result.ratchets.length - count('skipped')
  const of = (some: number): string => (ran === 1 ? '1 ratchet' : `${some} of ${ran} ratchets`)
  if (count('error') > 0) {
    return `${of(count('error'))} could not be checked${count('fail') > 0 ? `, and ${count('fail')} failed` : ''}`
  }
  if (result.outcome === 'error') return 'The check could not be completed'
  if (count('fail') > 0) return `${of(count('fail'))} failed`
  if (ran === 0) return 'No ratchet ran'
  const improved = withOutcome(result, 'pass').filter(isImprovement).length
  const uncompared = result.base ? result.ratchets.filter(isUncompared).length : 0
  if (uncompared === ran) return 'Nothing failed, but nothing was compared'
  const remarks = [
    uncompared > 0 && `${uncompared} not compared`,
    improved > 0 && `${improved} improved`,
    count('excused') > 0 && `${count('excused')} excused`,
    count('warning') > 0 && plural(count('warning'), 'warning'),
  ].filter(Boolean)
  const verdict =
    uncompared > 0 ? 'Nothing failed' : `${ran === 1 ? '1 ratchet' : `All ${ran} ratchets`} passed`
  return `${verdict}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`
}

export function isImprovement({ goal, delta }: RatchetResult): boolean {
  return delta !== null && ((goal === 'decrease' && delta < 0) || (goal === 'increase' && delta > 0))
}

export function baseName({ base }: Result): string {
  return base ? (base.name ?? shortSha(base.sha)) : 'the base'
}

export function figures(ratchet: RatchetResult): Record<'value' | 'base' | 'change', string | null> {
  const { value, base, delta, unit } = ratchet
  return {
    value: value === null ? null : formatQuantity(value, unit, [base]),
    base: base === null ? null : formatQuantity(base, unit, [value]),
    change: delta === null ? null : signed(delta, unit),
  }
}

/** `46 (down 1 from 47 on main)` */
export function valueLine(ratchet: RatchetResult, result: Result): string {
  const { delta, unit, outcome } = ratchet
  const { value, base } = figures(ratchet)
  const step = delta ? `${delta > 0 ? 'up' : 'down'} ${formatChange(Math.abs(delta), unit)}` : null
  if (ratchet.ofChange)
    return value === null
      ? 'no changed line is measured'
      : `${value} of ${plural(ratchet.changedLines?.whole ?? 0, 'changed line')}`
  if (value === null && delta !== null) return step ?? 'no change'
  if (value === null) return outcome === 'error' ? 'could not be checked' : 'not measured'
  if (base === null) return result.base ? `${value} (nothing to compare with on ${baseName(result)})` : value
  return `${value} (${step ? `${step} from ${base} on` : 'same as'} ${baseName(result)})`
}

export function place({ path, line, endLine, column }: Finding, withColumn = false): string {
  if (endLine !== undefined && endLine !== line) return `${path}:${line}-${endLine}`
  return [path ?? '(no file)', line, withColumn && line !== null ? column : null]
    .filter((part) => part !== null)
    .join(':')
}

/** `4 new, 190 fixed`, or where more is better `4 added, 2 lost` */
export function deltaCounts({ shown, fixed, likely, goal }: RatchetResult): string {
  const counted = (findings: readonly Finding[], whole: string, resized: string): string[] => {
    const some = findings.filter(isResized).length
    return [
      ...(findings.length > some ? [`${findings.length - some} ${whole}`] : []),
      ...(some > 0 ? [`${some} ${resized}`] : []),
    ]
  }
  const [added, gone] = goal === 'increase' ? ['added', 'lost'] : [likely ? 'likely new' : 'new', 'fixed']
  return [...counted(shown, added, 'grown'), ...counted(fixed, gone, 'shrunk')].join(', ')
}

/** For formats that cannot point at them: the findings that were lost, or the new ones that have a name and no file. */
export function namesLine(ratchet: RatchetResult): string {
  const isLoss = ratchet.goal === 'increase'
  const findings = isLoss
    ? goneFindings(ratchet)
    : flagged(ratchet).filter(({ key, path, foreign }) => key && (path === null || foreign))
  const names = findings.map((finding) => clip(finding.key ?? place(finding), 200))
  const isSaid = ratchet.reasons.some(({ text }) => text.includes(firstFew(names, NAMED)))
  return names.length > 0 && !isSaid
    ? `${isLoss ? 'Lost' : ratchet.likely ? 'Likely new' : 'New'}: ${firstFew(names, NAMED)}.`
    : ''
}

export function likelyRemark(ratchet: RatchetResult): string {
  const guess = hasSizes(ratchet)
    ? 'the findings in files that this change edits, among which the ones that grew should be'
    : 'the likely new ones, going by what this change touches'
  return `Only a total is known for the base, so these are ${guess}.`
}

function isResized({ baseSize }: Finding): boolean {
  return baseSize !== undefined
}

function hasSizes(ratchet: RatchetResult): boolean {
  return ratchet.shown[0]?.size !== undefined
}

/**
 * A new finding is bad news unless the ratchet only watches. What adds most comes first. Where more findings are
 * better, the bad news is one that shrank.
 */
export function flagged(ratchet: RatchetResult): readonly Finding[] {
  const { goal, changedLines, reasons } = ratchet
  const blocks = ({ kind, blocks }: Breach): boolean =>
    blocks && (goal === 'increase' ? kind === 'max' : kind !== 'worse')
  const isBad = goal === 'decrease' || changedLines || reasons.some(blocks)
  if (!isBad) return goal === 'increase' && reasons.length > 0 ? ratchet.fixed.filter(isResized) : []
  const rise = ({ size = 0, baseSize, scale }: Finding): number => size - (baseSize ?? scale?.limit ?? 0)
  return hasSizes(ratchet) ? ratchet.shown.toSorted((a, b) => rise(b) - rise(a)) : ratchet.shown
}

/** Whether a ratchet has more to say than its row in the table. */
export function needsDetail(ratchet: RatchetResult): boolean {
  const { outcome, allowances, warnings } = ratchet
  return (
    (outcome !== 'pass' && outcome !== 'skipped') ||
    flagged(ratchet).length + allowances.length + warnings.length > 0
  )
}

/** `4 of 7 changed lines are not covered`, or empty. */
export function uncoveredShare({ changedLines }: RatchetResult): string {
  const { weight: covered = 0, whole: measured = 0 } = changedLines ?? {}
  const missed = measured - covered
  return missed > 0
    ? `${missed} of ${plural(measured, 'changed line')} ${missed === 1 ? 'is' : 'are'} not covered`
    : ''
}

/** Why a ratchet's new findings are shown. */
export function verdictLine(ratchet: RatchetResult): string {
  if (ratchet.error !== null) return ratchet.error
  const uncovered = uncoveredShare(ratchet)
  const texts = ratchet.reasons.map(({ text }) => text).concat(uncovered ? `${uncovered}.` : [])
  if (texts.length > 0) return texts.join(' ')
  if (flagged(ratchet).length === 0) return ''
  const why = isUncompared(ratchet)
    ? 'Nothing was compared, since the base has no value.'
    : 'It passes, because the total did not get worse.'
  return `${deltaCounts(ratchet)}. ${why}`
}

function isUncompared({ kind, goal, value, base, outcome }: RatchetResult): boolean {
  return kind === 'build' && outcome === 'pass' && goal !== 'none' && value !== null && base === null
}

/** The findings that went, where a reader wants to see them: they are the loss, or they did not make up for a new one. */
export function goneFindings({ reasons, fixed, goal }: RatchetResult): readonly Finding[] {
  return reasons.some(({ kind }) => goal === 'increase' || kind === 'strict' || kind === 'per')
    ? fixed.filter((finding) => !isResized(finding))
    : []
}

/** How to accept a failure on purpose: a sentence, and the line to paste. */
export function excuseAdvice(
  { name }: RatchetResult,
  { excuses }: Result,
): { text: string; line: string | null } {
  const places = [
    excuses.includes('trailer') && 'a commit message',
    excuses.includes('variable') && 'the variable RATCHET_EXCUSE',
    excuses.includes('body') && "the pull request's description",
  ]
  const where = places.filter(Boolean).join(' or ')
  const label = excuses.includes('label')
  if (where) return { text: `If this is intended, put this line in ${where}:`, line: excuseLine(name) }
  if (label)
    return { text: 'If this is intended, add this label to the pull request:', line: excuseLabel(name) }
  if (excuses.includes('review')) return { text: ASK_A_REVIEWER, line: excuseLine(name) }
  return { text: 'The configuration accepts no excuse that this run can read.', line: null }
}

export function ratchetEdits({ edited }: Result): [verb: string, names: string[]][] {
  const edits: [string, string[]][] = [
    ['adds', edited.added],
    ['changes', edited.changed],
    ['removes', edited.removed],
  ]
  return edits.filter(([, names]) => names.length > 0)
}

/** What the reader of this result may be puzzled by. */
export function puzzles({ base, ratchets }: Result): Topic[] {
  const lacksBase = (ratchet: RatchetResult): boolean =>
    isUncompared(ratchet) || ratchet.reasons.some(({ kind }) => kind === 'missing-base')
  const isGuessed = ({ outcome, likely }: RatchetResult): boolean => outcome === 'fail' && likely
  const isLetIn = (ratchet: RatchetResult): boolean =>
    ratchet.outcome === 'pass' && ratchet.kind === 'tree' && flagged(ratchet).length > 0
  const tests = { red: isGuessed, green: isLetIn, base: lacksBase }
  return base ? (['red', 'green', 'base'] as const).filter((topic) => ratchets.some(tests[topic])) : []
}

export function skippedNames(result: Result): string[] {
  const skipped = withOutcome(result, 'skipped')
  const names = (isOwn: boolean): string[] =>
    skipped.filter(({ place }) => !!place === isOwn).map(({ name }) => name)
  // The user's own ratchets come first, since a long list is cut.
  return byFamily([...names(true), ...names(false)], result)
}

/** The names, with one for each preset whose rules are all among them. */
export function byFamily(names: readonly string[], { ratchets }: Result): string[] {
  const familyOf = (name: string): string => name.replace(/\/.*/, '/*')
  const others = ratchets.filter(({ name }) => !names.includes(name)).map(({ name }) => familyOf(name))
  return [...groupBy(names, familyOf)].flatMap(([family, members]) =>
    members.length > 2 && !others.includes(family) ? family : members,
  )
}
