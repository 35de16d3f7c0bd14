import type { FileAmounts, FileSides, Side } from '../model/change.js'
import type { Link } from '../model/code/links.js'
import { ChangeMap } from '../model/code/map.js'
import { outlinesOf } from '../model/code/outlines.js'
import type { Statement } from '../model/code/statements.js'
import type { Finding } from '../model/finding.js'
import type { TreeDefinition } from '../model/ratchet.js'
import { groupBy, indexBy } from '../support/collections.js'
import { once } from '../support/remembered.js'
import { commonStart } from '../support/source/lines.js'
import { viewOf } from './file-view.js'
import { type Code, isAboutProject, Sayings } from './sayings.js'

type Pair = [base: Finding, head: Finding]

export interface Paired {
  pairs: Pair[]
  headOnly: Finding[]
  baseOnly: Finding[]
}

export interface PairingOptions {
  /** For `count: files`. */
  oneAFile?: boolean
  /** What found the findings, when it is a tree ratchet. */
  definitions?: readonly TreeDefinition[]
}

/** Findings of both sides that are about the same thing: some code, a file or the project. */
interface Subject extends Record<Side, readonly Finding[]> {
  code?: Code
}

/** Above this many comparisons, look-alikes are paired in order. */
const MAX_COMPARISONS = 2500
/** A line with more tokens than this is minified, and says nothing of which statement a finding is about. */
const TOKENS_A_LINE = 200

/** Two findings are the same when they have the same name, or else say the same thing about the same code. */
export function pair(
  all: readonly FileAmounts[],
  { oneAFile, definitions = [] }: PairingOptions = {},
): Paired {
  const pairing = new Pairing(all, definitions)
  const only = (isNamed: boolean): FileAmounts[] =>
    all.map((file) => {
      const wanted = ({ key }: Finding): boolean => (key !== undefined && !oneAFile) === isNamed
      return { ...file, base: file.base.filter(wanted), head: file.head.filter(wanted) }
    })
  const [named, files] = [only(true), only(false)]
  for (const file of named) {
    pairing.pairEqual(file, ({ weight = 1 }) => weight)
    pairing.pairEqual(pairing.left(file), () => 0)
  }
  const anywhere = { base: named.flatMap(({ base }) => base), head: named.flatMap(({ head }) => head) }
  pairing.pairEqual(pairing.left(anywhere), () => 0)
  for (const file of files) {
    if (oneAFile) pairing.join(file.base, file.head)
    else
      pairing.pairEqual(file, (finding, side) =>
        isAboutProject(finding) ? null : viewOf(file.sides).quietPlace(side, finding.line),
      )
  }
  const open = files.map((file) => ({ sides: file.sides, ...pairing.left(file) }))
  if (open.some(({ base }) => base.length > 0) && open.some(({ head }) => head.length > 0)) {
    // A message may hold a name that was renamed in any file.
    const mapped = open.filter(
      ({ sides, base, head }) =>
        viewOf(sides).hasText && (definitions.length === 0 || base.length + head.length > 0),
    )
    const byToken = once(() => placed(mapped, false))
    const map = new ChangeMap(
      mapped.map(({ sides }) => sides),
      (statement) => byToken().has(statement),
    )
    for (const subject of sameCode(byToken(), map, true)) pairing.pairAgreeing(subject, map)
    // A tool's column is not always a token's, as when it says where a line gets too long.
    const byLine = placed(
      mapped.map((file) => ({ sides: file.sides, ...pairing.left(file) })),
      true,
    )
    for (const subject of sameCode(byLine, map, false)) pairing.pairAgreeing(subject, map)
    for (const subject of sameWhole(open)) pairing.pairAgreeing(subject, map)
  }
  const left = [anywhere, ...open].map((file) => pairing.left(file))
  return {
    pairs: pairing.pairs,
    headOnly: left.flatMap(({ head }) => head),
    baseOnly: left.flatMap(({ base }) => base),
  }
}

/** The findings at both ends of each link, the surest links first. */
function* sameCode(
  findings: ReadonlyMap<Statement, Finding[]>,
  map: ChangeMap,
  isSure: boolean,
): Generator<Subject> {
  const links = map.links.filter(({ base, head }) => findings.has(base) && findings.has(head))
  const byDoubt = groupBy(links, (link) => doubtOf(link, map))
  for (const link of [0, 1, 2, 3].flatMap((doubt) => byDoubt.get(doubt) ?? [])) {
    const [base = [], head = []] = [findings.get(link.base), findings.get(link.head)]
    yield { base, head, code: { link, isKept: isSure && link.base.key === link.head.key } }
  }
}

/** Where a statement is edited in place and its old text turns up elsewhere by itself, that copy is the new one. */
function doubtOf({ base, head, isExact, hasMoved }: Link, map: ChangeMap): number {
  if (!isExact) return hasMoved || map.exactLinkOf(head) ? 3 : 1
  const hasCompany = (['parent', 'previous', 'next'] as const).some((way) =>
    map.areLinked(base[way], head[way]),
  )
  return !hasMoved || hasCompany ? 0 : 2
}

/** Both sides' findings by the statement at their column, or by all the statements on their line. */
function placed(files: readonly FileAmounts[], byLine: boolean): Map<Statement, Finding[]> {
  const found = new Map<Statement, Finding[]>()
  const place = (finding: Finding, sides: FileSides, side: Side): void => {
    for (const statement of statementsOf(finding, sides, side, byLine))
      if (!found.get(statement)?.push(finding)) found.set(statement, [finding])
  }
  for (const { sides, base, head } of files) {
    for (const finding of base) place(finding, sides, 'base')
    for (const finding of head) place(finding, sides, 'head')
  }
  return found
}

function statementsOf(finding: Finding, sides: FileSides, side: Side, byLine: boolean): Statement[] {
  const { line, column, match } = finding
  if (line === null || isAboutProject(finding) || (byLine && match)) return []
  const outline = outlinesOf(sides)[side]
  const statement = outline.at(line, column)
  if (!byLine) return [statement]
  // Some tools take a function to start at its decorator.
  const decorated = statement.key.startsWith('@') && statement.next ? [statement.next] : []
  return [...outline.on(line, TOKENS_A_LINE), ...decorated]
}

/** The findings that are about a whole file, and then those about the whole project. */
function* sameWhole(files: readonly FileAmounts[]): Generator<Subject> {
  for (const { sides, base, head } of files) {
    const byPlace = (findings: readonly Finding[], side: Side): Map<unknown, Finding[]> =>
      indexBy(findings, (finding) => (isAboutProject(finding) ? [] : placesInFile(finding, sides, side)))
    const heads = byPlace(head, 'head')
    for (const [place, olds] of byPlace(base, 'base')) {
      // Where the change did not touch a file, each line is the code that it was.
      const code = place === null || viewOf(sides).hasText ? undefined : { isKept: true }
      yield { base: olds, head: heads.get(place) ?? [], code }
    }
  }
  const all = (side: Side): Finding[] => files.flatMap((file) => file[side])
  yield { base: all('base').filter(isAboutProject), head: all('head').filter(isAboutProject) }
  // A report's path maps on one side only when the change adds or removes a file that it could be.
  for (const { base, head } of files.filter(({ sides }) => sides.headPath === '')) {
    yield { base, head: all('head') }
    yield { base: all('base'), head }
  }
}

/**
 * A finding about a whole file has no line. Or it stays at the start of one line whatever stands there, or on the last,
 * as limits on a file's length do. A note keeps no figures, so only the head's message can show that it is a limit.
 */
function placesInFile({ line, column, match, text }: Finding, sides: FileSides, side: Side): unknown[] {
  const view = viewOf(sides)
  if (line === null || !view.hasText) return [line]
  if (match) return []
  const figures = side === 'base' ? [line] : (text.match(/\b\d+\b/g) ?? []).map(Number)
  // Where the base's line was mended, another that takes its number is other code.
  const staysPut = line === 1 || figures.length > 0 || view.keptLine('base', line) !== undefined
  const isLast = view.isLastLine(side, line) && figures.includes(line)
  return [...(staysPut && (column ?? 1) <= 1 ? [line] : []), ...(isLast ? ['last'] : [])]
}

/** What tells a finding from its like in the same statement. */
interface Setting {
  finding: Finding
  letters: readonly string[]
  keptLine: number | undefined
}

function likenessOf(old: Setting, now: Setting): number {
  const common = old.letters.reduce(
    (sum, letters, at) => sum + commonStart(letters, now.letters[at] ?? ''),
    0,
  )
  const isSameLine = old.keptLine !== undefined && old.keptLine === now.keptLine
  const same = (field: keyof Finding): number => Number(old.finding[field] === now.finding[field])
  // In a file that was not read, only the line's number tells two namesakes apart.
  const isUnread = old.letters.join('') === ''
  return (isSameLine ? 100 : 0) + common + same('allowed') / 2 + (isUnread ? same('line') / 4 : 0)
}

function inTheirOrder(base: readonly Finding[], head: readonly Finding[]): Pair[] {
  return base.flatMap((old, index) => head.slice(index, index + 1).map((now): Pair => [old, now]))
}

class Pairing {
  readonly pairs: Pair[] = []
  private readonly paired = new Set<Finding>()
  private readonly sayings: Sayings
  private readonly byPath: Record<Side, Map<unknown, FileSides>>

  constructor(files: readonly FileAmounts[], definitions: readonly TreeDefinition[]) {
    this.sayings = new Sayings(definitions, files)
    const byPath = (side: Side): Map<unknown, FileSides> =>
      new Map(files.map(({ sides }) => [sides[`${side}Path`], sides]))
    this.byPath = { base: byPath('base'), head: byPath('head') }
  }

  left({ base, head }: Subject): Record<Side, Finding[]> {
    const isLeft = (finding: Finding): boolean => !this.paired.has(finding)
    return { base: base.filter(isLeft), head: head.filter(isLeft) }
  }

  /** Pairs those that say the same in the same words, and have the same place. Null is no place. */
  pairEqual({ base, head }: Subject, placeOf: (finding: Finding, side: Side) => number | null): void {
    if (base.length === 0 || head.length === 0) return
    const grouped = (findings: readonly Finding[], side: Side): Map<string, Finding[]> =>
      indexBy(findings, (finding) => {
        const place = placeOf(finding, side)
        return place === null ? [] : [`${place}\0${this.sayings.keyOf(finding)}`]
      })
    const heads = grouped(head, 'head')
    for (const [key, olds] of grouped(base, 'base')) this.join(olds, heads.get(key) ?? [])
  }

  pairAgreeing(subject: Subject, map: ChangeMap): void {
    this.pairEqual(this.left(subject), () => 0)
    const { base, head } = this.left(subject)
    if (base.length === 0 || head.length === 0) return
    const heads = groupBy(head, ({ rule }) => rule)
    for (const [rule, olds] of groupBy(base, ({ rule }) => rule))
      this.join(olds, heads.get(rule) ?? [], (old, now) =>
        this.sayings.agree(old, now, map.renames, subject.code),
      )
  }

  join(base: readonly Finding[], head: readonly Finding[], accepts?: (...pair: Pair) => boolean): void {
    for (const [old, now] of this.candidates(base, head)) {
      if (this.paired.has(old) || this.paired.has(now) || accepts?.(old, now) === false) continue
      this.paired.add(old).add(now)
      this.pairs.push([old, now])
    }
  }

  /** Possible pairs, likeliest first. When some must be left over, their lines and the letters round them say which. */
  private candidates(base: readonly Finding[], head: readonly Finding[]): Pair[] {
    const comparisons = base.length * head.length
    if (comparisons <= 1 || comparisons > MAX_COMPARISONS) return inTheirOrder(base, head)
    // Namesakes pair from the largest down, so that none is said to grow without need.
    const bySize = (a: Finding, b: Finding): number => (b.weight ?? 1) - (a.weight ?? 1)
    if (base.some((old) => old.key !== undefined && old.weight !== head[0]?.weight))
      return inTheirOrder(base.toSorted(bySize), head.toSorted(bySize))
    const described = (findings: readonly Finding[], side: Side): Setting[] =>
      findings.map((finding) => {
        const sides = this.byPath[side].get(finding.path)
        const view = sides && viewOf(sides)
        return {
          finding,
          letters: view?.context(side, finding) ?? [],
          keptLine: view?.keptLine(side, finding.line),
        }
      })
    const heads = described(head, 'head')
    return described(base, 'base')
      .flatMap((old) =>
        heads.map((now) => ({ pair: [old.finding, now.finding] as Pair, score: likenessOf(old, now) })),
      )
      .sort((a, b) => b.score - a.score)
      .map(({ pair }) => pair)
  }
}
