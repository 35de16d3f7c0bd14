import type { FileAmounts, FileSides } from '../model/change.js'
import { type Finding, folderRuledBy, inOrder, settingOf, type Strength } from '../model/finding.js'
import type { TreeRatchet } from '../model/ratchet.js'
import { groupBy, type Some } from '../support/collections.js'
import { clip, firstFew, plural } from '../support/plain.js'
import { type Delta, riseOf } from './delta.js'
import { viewOf } from './file-view.js'

// A setting is as strong as its level, and one that is not there has the level 0. None may get weaker.

type Setting = Finding & { strength: Strength }

/** One setting of one file, on both sides or on one. */
interface Shift {
  sides: FileSides
  base?: Setting
  head?: Setting
}

const NAMED = 10
const FILES_NAMED = 3

const levelOf = (setting?: Setting): number => setting?.strength.level ?? 0
const gainOf = ({ base, head }: Shift): number => levelOf(head) - levelOf(base)

/** Its new findings are the settings that got weaker, each with a sentence that says how. */
export function deltaOfSettings(files: readonly FileAmounts[]): Delta {
  const shifts = files.flatMap(shiftsIn)
  const byName = groupBy(shifts, ({ base, head }) => settingOf(base ?? head))
  const weaker = shifts
    .filter((shift) => gainOf(shift) < 0)
    .map((shift) => followed(shift, (name) => byName.get(name) ?? []))
    .filter((shift) => gainOf(shift) < 0)
  // An allowance is for the change that brings it, or a floor that has one could fall for ever.
  const isAllowed = ({ base, head }: Shift): boolean => !!head?.allowed && head.allowed !== base?.allowed
  // One line may switch off many rules, or leave out many files.
  const alike = groupBy(
    weaker.filter((shift) => !isAllowed(shift)),
    ({ sides, base, head }) =>
      [
        sides.headPath,
        (head ?? base)?.line,
        (head ?? base)?.strength.noun,
        base?.strength.value,
        head?.strength.value,
        !head,
      ].join(),
  )
  const counted = (setting?: Setting): Setting | undefined => (setting?.allowed ? undefined : setting)
  return {
    amounts: shifts.flatMap(({ base, head }) => {
      const at = head ?? base
      return at ? { at, base: counted(base), head: counted(head) } : []
    }),
    new: inOrder([...alike.values()].flatMap(told)),
    fixed: [],
    nowAllowed: [],
    allowances: weaker.filter(isAllowed).flatMap(({ head }) => head ?? []),
    addedFiles: new Set(files.flatMap(({ sides }) => (sides.basePath ? [] : (sides.headPath ?? [])))),
    deletedFiles: new Set(),
    warnings: [],
    remarks: [],
  }
}

/** Pairs a file's namesakes: first those that did not change, then from the strongest down. */
function shiftsIn({ sides, base, head }: FileAmounts): Shift[] {
  const strongestFirst = (findings: readonly Finding[]): Setting[] =>
    findings.filter((each): each is Setting => !!each.strength).sort((a, b) => levelOf(b) - levelOf(a))
  const [olds, nows] = [new Set(strongestFirst(base)), new Set(strongestFirst(head))]
  const shifts: Shift[] = []
  const likenesses = [
    (each: Setting) => `${levelOf(each)} ${each.strength.name} ${each.text}`,
    (each: Setting) => levelOf(each),
    () => '',
  ]
  for (const likeness of likenesses) {
    const nameOf = (each: Setting): string => `${settingOf(each)} ${likeness(each)}`
    const waiting = groupBy(nows, nameOf)
    for (const old of olds) {
      const now = waiting.get(nameOf(old))?.shift()
      if (now && olds.delete(old) && nows.delete(now)) shifts.push({ sides, base: old, head: now })
    }
  }
  return [
    ...shifts,
    ...Array.from(olds, (old) => ({ sides, base: old })),
    ...Array.from(nows, (now) => ({ sides, head: now })),
  ]
}

/**
 * Looks for the other side of a guard that went, or of a gap that came. It may be a greater setting, or a namesake
 * that is left in the guard's file. Either may have moved, and many files may take from one.
 */
function followed(shift: Shift, named: (name: string) => readonly Shift[]): Shift {
  const { sides, base, head } = shift
  const own = base ?? head
  if (!own || (base && head)) return shift
  const isMove = (other: Shift): boolean => gainOf(other) > 0 && areRelated(sides, other.sides)
  const isPartner = (other: Shift): boolean =>
    base
      ? levelOf(other.head) > 0 && (other.sides === sides || isMove(other))
      : levelOf(other.base) < 0 && isMove(other)
  if (own.strength.partOf.some((key) => named(settingOf({ ...own, key })).some(isPartner))) return { sides }
  const [partner] = named(settingOf(own))
    .filter(isPartner)
    .sort((a, b) => levelOf(b.head) - levelOf(a.head))
  return base ? { sides, base, head: partner?.head } : { sides, base: partner?.base, head }
}

/** Whether a setting can move from one file to the other: one takes the other's place, or lies in a folder above it. */
function areRelated(a: FileSides, b: FileSides): boolean {
  if ((!a.headPath && !b.basePath) || (!a.basePath && !b.headPath)) return true
  const [first = '', second = ''] = [a, b].map(({ basePath, headPath }) =>
    folderRuledBy(headPath ?? basePath ?? ''),
  )
  return first.startsWith(second) || second.startsWith(first)
}

/** As a report's finding, whose text is its message. */
function told(shifts: Some<Shift>): Finding[] {
  const [{ sides, base, head }] = shifts
  const subject = head ?? base
  if (!subject) return []
  const { noun, value } = subject.strength
  const names = shifts
    .flatMap((each) => each.head ?? each.base ?? [])
    .map(({ strength, text }) => clip(strength.name || text, 100))
  const text = `${noun.charAt(0).toUpperCase()}${noun.slice(1)} ${deedOf(base, head)}: ${firstFew([...new Set(names)], NAMED)}`
  if (head) return [{ path: head.path, line: head.line, column: head.column, rule: null, text }]
  const [path, line] = [sides.headPath ?? subject.path, viewOf(sides).headLineFor(subject.line)]
  return [
    { path, line, column: null, rule: null, text: value === undefined ? text : `${text} (it was ${value})` },
  ]
}

function deedOf(base?: Setting, head?: Setting): string {
  if (!head) return 'was removed'
  const [before, now] = [base?.strength.value, head.strength.value]
  if (now === undefined) return head.strength.deed ?? 'was added'
  if (before === undefined) return `was set to ${now}`
  const rise = Number(now) - Number(before)
  return `${rise < 0 ? 'fell' : rise > 0 ? 'rose' : 'went'} from ${before} to ${now}`
}

/** Why a rule that has a noun fails: `2 tests were removed: saves, loads.` */
export function lossInWords(
  { noun, policy }: TreeRatchet,
  delta: Delta,
  isOfSettings: boolean,
): string | undefined {
  if (isOfSettings) return `The checks got weaker in ${plural(delta.new.length, 'place')}.`
  const rise = riseOf(delta.amounts)
  if (noun === undefined || policy.strict || rise === 0) return undefined
  const done = (count: number, deed: string): string => `${count === 1 ? 'was' : 'were'} ${deed}`
  if (rise > 0) return `${plural(rise, noun)} ${done(rise, 'added')}.`
  const [lost, added] = [delta.fixed.length, delta.new.length]
  const names = firstFew(
    delta.fixed.flatMap(({ key }) => (key ? clip(key, 100) : [])),
    NAMED,
  )
  const files = firstFew([...new Set(delta.fixed.flatMap(({ path }) => path ?? []))], FILES_NAMED)
  const others = added > 0 ? `, and only ${added} ${done(added, 'added')}` : ''
  return `${plural(lost, noun)} ${done(lost, 'removed')}${others}${names && `: ${names}`} (in ${files}).`
}
