import type { FileAmounts, Side } from '../model/change.js'
import { detailOf, type Finding } from '../model/finding.js'
import type { TreeDefinition } from '../model/ratchet.js'
import { groupBy } from '../support/collections.js'
import { commonStart } from '../support/source/lines.js'
import { type Located, viewOf } from './file-view.js'
import { Likeness } from './likeness.js'

type Pair = [base: Finding, head: Finding]

export interface Paired {
  pairs: Pair[]
  headOnly: Finding[]
  baseOnly: Finding[]
}

/** One way of telling that two findings are the same. */
interface Step {
  /** Only findings with equal keys can be. Null sits the step out. */
  key: (item: Located) => string | null
  /** The pairs among them, likeliest first. By default any two will do. */
  pairs?: (base: Located[], head: Located[]) => [Located, Located][]
}

export interface PairingOptions {
  /** For `count: files`. */
  oneAFile?: boolean
  /** What found the findings, when it is a tree ratchet. */
  definitions?: readonly TreeDefinition[]
}

/** Above this many comparisons, look-alikes are paired in order. */
const MAX_COMPARISONS = 2500

const ruleOf = ({ finding }: Located): string => finding.rule ?? ''
const kindOf = (item: Located): string => `${ruleOf(item)}\0${detailOf(item.finding)}`
const isReported = ({ finding }: Located): boolean => finding.rule !== undefined
const onKeptLine = (item: Located, rest: string): string | null =>
  item.file.place(item) % 2 === 0 ? `${item.file.place(item)}\0${rest}` : null

const isPlaced = ({ file, finding }: Located): boolean => file.changed && finding.line !== null

/** A report's path maps on one side only when the change adds or removes a file that it could be. */
const unmappedOn = (side: Side): Step => ({
  key: (item) => (isReported(item) && (item.side !== side || item.file.unmapped) ? kindOf(item) : null),
})

/** Each list goes from the surest evidence to the weakest. */
function stepsBy(likeness: Likeness): Record<'equal' | 'moved' | 'inFile' | 'anywhere', Step[]> {
  const sort = (item: Located): string => `${ruleOf(item)}\0${likeness.kindOf(item.finding)}`
  const equalLine = (item: Located): string => `${item.file.line(item)}\0${kindOf(item)}`
  // Pairs that are made in order say nothing of their surroundings.
  const pairs = (base: Located[], head: Located[]): [Located, Located][] =>
    candidates(base, head).filter(
      ([old, now]) => base.length * head.length > MAX_COMPARISONS || likeness.canBeSame(old, now),
    )
  const moved: Step = { key: (item) => (isPlaced(item) ? equalLine(item) : null), pairs }
  return {
    equal: [{ key: (item) => onKeptLine(item, kindOf(item)) }, { key: equalLine, pairs }],
    moved: [moved],
    inFile: [
      // A message that changed though its line did not.
      { key: (item) => (item.finding.line === null ? null : onKeptLine(item, ruleOf(item))) },
      // A long function whose first line was rewritten still ends where it did.
      {
        key: (item) =>
          item.finding.lastLine === undefined
            ? null
            : onKeptLine({ ...item, finding: { ...item.finding, line: item.finding.lastLine } }, ''),
      },
      // Rewrapped, perhaps beyond its hunk.
      { key: (item) => (isPlaced(item) ? `${item.file.context(item).join('\0')}\0${ruleOf(item)}` : null) },
      // Edited in place.
      {
        key: (item) => (item.file.place(item) % 2 === 1 ? `${item.file.place(item)}\0${sort(item)}` : null),
        pairs: (base, head) => candidates(base, head).filter(([old, now]) => likeness.isEdit(old, now)),
      },
      // Reported at a line number whatever stands there, as a limit on a file's length is.
      { key: (item) => (isReported(item) ? `${item.finding.line}\0${kindOf(item)}` : null) },
    ],
    anywhere: [
      moved,
      unmappedOn('base'),
      unmappedOn('head'),
      // Moved, with other quotes, wrapping or keywords.
      { key: (item) => (isPlaced(item) ? `${likeness.gist(item)}\0${sort(item)}` : null), pairs },
      // Moved, with a small edit.
      {
        key: (item) => (isPlaced(item) ? sort(item) : null),
        pairs: (base, head) => likeness.moves(base, head),
      },
    ],
  }
}

/** Tells which findings of the changed files are the same on both sides. */
export function pair(files: readonly FileAmounts[], { oneAFile, definitions }: PairingOptions = {}): Paired {
  const steps = stepsBy(new Likeness(definitions))
  const equal: Pair[] = []
  const rest = files.flatMap(({ sides, base, head }) => {
    const file = viewOf(sides)
    const on = (side: Side, findings: readonly Finding[]): Located[] =>
      findings.map((finding) => ({ finding, side, file }))
    const items = on('base', base).concat(on('head', head))
    return pairByEach(oneAFile ? [{ key: () => '' }] : steps.equal, items, equal)
  })
  const finish = (first: readonly Step[]): Paired => {
    const kept = [...equal]
    const byFile = groupBy(pairByEach(first, rest, kept), ({ file }) => file)
    const left = [...byFile.values()].flatMap((items) => pairByEach(steps.inFile, items, kept))
    const unpaired = pairByEach(steps.anywhere, left, kept)
    const on = (wanted: Side): Finding[] =>
      unpaired.filter(({ side }) => side === wanted).map(({ finding }) => finding)
    return { pairs: kept, headOnly: on('head'), baseOnly: on('base') }
  }
  const editsFirst = finish([])
  if (editsFirst.headOnly.length === 0 || editsFirst.baseOnly.length === 0) return editsFirst
  // A line that moves in where another moved out looks like an edit, and then both their partners are left over.
  const movesFirst = finish(steps.moved)
  return movesFirst.headOnly.length < editsFirst.headOnly.length ? movesFirst : editsFirst
}

function pairByEach(steps: readonly Step[], items: Located[], kept: Pair[]): Located[] {
  return steps.reduce((rest, step) => pairBy(step, rest, kept), items)
}

/** Moves the pairs that the step makes into `kept`, and returns the other items in their order. */
function pairBy({ key, pairs = candidates }: Step, items: Located[], kept: Pair[]): Located[] {
  if (!items.some(({ side }) => side === 'base') || !items.some(({ side }) => side === 'head')) return items
  // A key that only heads have makes no group, which for a large change is most of them.
  const groups = new Map<string, { base: Located[]; head?: Located[] }>()
  for (const item of items) {
    const name = item.side === 'base' ? key(item) : null
    if (name !== null && !groups.get(name)?.base.push(item))
      groups.set(name, { base: [item], head: undefined })
  }
  for (const item of groups.size > 0 ? items : []) {
    const name = item.side === 'head' ? key(item) : null
    const group = name === null ? undefined : groups.get(name)
    if (group && !group.head?.push(item)) group.head = [item]
  }
  const paired = new Set<Located>()
  for (const { base, head } of groups.values()) {
    for (const [old, now] of head ? pairs(base, head) : []) {
      if (paired.has(old) || paired.has(now)) continue
      paired.add(old).add(now)
      kept.push([old.finding, now.finding])
    }
  }
  return paired.size > 0 ? items.filter((item) => !paired.has(item)) : items
}

/** Possible pairs, likeliest first. When some must be left over, their surroundings say which. */
function candidates(base: Located[], head: Located[]): [Located, Located][] {
  const comparisons = base.length * head.length
  if (comparisons <= 1 || comparisons > MAX_COMPARISONS) {
    return base.flatMap((old, index) =>
      head.slice(index, index + 1).map((now): [Located, Located] => [old, now]),
    )
  }
  const described = (items: Located[]): { item: Located; before: string; after: string }[] =>
    items.map((item) => {
      const [before, after] = item.file.context(item)
      return { item, before: Array.from(before).reverse().join(''), after }
    })
  const heads = described(head)
  return described(base)
    .flatMap((old) =>
      heads.map((now) => {
        const sameAllowance = Number(old.item.finding.allowed === now.item.finding.allowed) / 2
        const score = commonStart(old.before, now.before) + commonStart(old.after, now.after) + sameAllowance
        return { old: old.item, now: now.item, score }
      }),
    )
    .sort((a, b) => b.score - a.score)
    .map(({ old, now }) => [old, now])
}
