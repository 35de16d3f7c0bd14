import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Job, treeAt } from '../../check/job.js'
import { checkTrees } from '../../check/trees.js'
import { Survey } from '../../measure/survey.js'
import { findingOf } from '../../measure/tree/findings.js'
import { type Hit, isCounted, type Matcher } from '../../measure/tree/matcher.js'
import type { Sink } from '../../measure/tree/scanner.js'
import { selectionOf } from '../../measure/tree/selection.js'
import type { SourceFile } from '../../measure/tree/source-file.js'
import type { Finding } from '../../model/finding.js'
import { type Config, isTree, namedRatchet, type TreeRatchet } from '../../model/ratchet.js'
import { FolderTree } from '../../repo/git/tree.js'
import { Problem } from '../../support/problem.js'
import type { Edit } from './rewrite.js'

export interface Fix extends Edit {
  ratchet: string
}

export interface Plan {
  /** A file's fixes are in order and apart. */
  files: { file: SourceFile; fixes: Fix[] }[]
  /** Findings that stay, each with the reason. */
  left: string[]
  errors: string[]
}

/** The ratchets that have a fix, or the named ones among them. */
export function fixable(config: Config, names: readonly string[]): TreeRatchet[] {
  const able = config.ratchets.filter(isTree).filter(({ fix }) => fix !== undefined)
  const chosen = names.map((name) => {
    const ratchet = namedRatchet(config, name)
    if (!able.some((other) => other === ratchet))
      throw new Problem(
        `${ratchet.at}: "${ratchet.name}" has no "fix"; give it one, or leave it out of --only`,
      )
    return ratchet
  })
  return able.filter((ratchet) => chosen.length === 0 || chosen.includes(ratchet))
}

/** Works out the fixes of the findings that are new since the job's base; with no base, of all. */
export async function planFixes(
  chosen: readonly TreeRatchet[],
  survey: Survey,
  job: Job | null,
): Promise<Plan> {
  const { tree, context } = survey
  const ratchets = chosen.map(matchByMatch)
  const base = job?.base && (await treeAt(job, job.base.sha))
  const results = base ? await checkTrees(ratchets, [], { job, base, context, owners: {} }) : undefined
  const newPlaces = results?.map((result) => new Set(result.new.map(placeOf)))
  const newPaths = results?.map((result) => new Set(result.new.map(({ path }) => path)))
  const selections = ratchets.map(({ definition }) => selectionOf(definition, context))
  const ratchetsFor = ({ path }: { path: string }): number[] =>
    selections.flatMap((selects, index) => ((newPaths?.[index]?.has(path) ?? selects(path)) ? index : []))

  const scanner = await survey.scanner(ratchets)
  const found = new Map<SourceFile, [ratchet: number, hits: Hit[]][]>()
  const entries = (await tree.list()).filter((entry) => ratchetsFor(entry).length > 0)
  const keep: Sink = (file, index, hits) => {
    const isWanted = (hit: Hit): boolean => newPlaces?.[index]?.has(placeOf(findingOf(file, hit))) ?? true
    found.set(file, [...(found.get(file) ?? []), [index, hits.filter(isCounted).filter(isWanted)]])
  }
  // What gets rewritten is the file as it was saved, not as git would store it.
  const absent = new Set(entries.filter(({ path }) => !existsSync(join(tree.root, path))))
  const saved = entries.flatMap((entry) => (absent.has(entry) ? [] : { path: entry.path }))
  await scanner.scanEntries(new FolderTree(tree.root), saved, ratchetsFor, keep)
  await scanner.scanEntries(tree, [...absent], ratchetsFor, keep)

  const troubles = ratchets.map(
    (_, index) =>
      results?.[index]?.error ?? scanner.errors[index]?.message ?? scanner.matcher(index)?.flawOfFix(),
  )
  const errors = ratchets.flatMap(({ name }, index) =>
    troubles[index] === undefined ? [] : `${name} is not fixed: ${troubles[index]}`,
  )
  const left: string[] = []
  const files = [...found]
    .sort(([a], [b]) => (a.path < b.path ? -1 : 1))
    .map(([file, byRatchet]) => {
      const fixes = byRatchet.flatMap(([index, hits]) => {
        const matcher = troubles[index] === undefined ? scanner.matcher(index) : undefined
        return matcher ? hits.map((hit) => fixOf(matcher, file, hit)) : []
      })
      return { file, fixes: apart(file, fixes, left) }
    })
  return { files: files.filter(({ fixes }) => fixes.length > 0), left, errors }
}

/** However a ratchet counts and groups its findings, each match is a place to mend. */
function matchByMatch(ratchet: TreeRatchet): TreeRatchet {
  const { definition, policy } = ratchet
  return { ...ratchet, definition: { ...definition, count: 'matches' }, policy: { ...policy, per: [] } }
}

function placeOf({ path, line, column }: Finding): string {
  return `${path}:${line}:${column}`
}

/** A fix, or why there is none for this match. */
type Offer = Omit<Fix, 'text'> & { text: string | Problem }

function fixOf({ ratchet, finder }: Matcher, file: SourceFile, hit: Hit): Offer {
  const fix = (ratchet.fix ?? '').replaceAll('\r\n', '\n')
  const start = hit.from ?? hit.start
  const text = finder.replacement?.(file, { ...hit, start }, fix) ?? fix
  return { start, end: hit.end, text, ratchet: ratchet.name }
}

/** Of fixes that overlap, the one that starts first is kept; at a tie, that of the earlier ratchet. */
function apart(file: SourceFile, fixes: readonly Offer[], left: string[]): Fix[] {
  const kept: Fix[] = []
  for (const fix of fixes.toSorted((a, b) => a.start - b.start)) {
    const last = kept.at(-1)
    const leave = (why: string): number =>
      left.push(`${file.path}:${file.lines.lineAt(fix.start)}: left ${fix.ratchet}: ${why}`)
    if (fix.text instanceof Problem) leave(fix.text.message)
    else if (fix.text === file.text.slice(fix.start, fix.end)) leave('its fix changes nothing here')
    else if (!last || fix.start >= last.end) kept.push({ ...fix, text: fix.text })
    else if (fix.start !== last.start || fix.end !== last.end || fix.text !== last.text)
      leave(`it overlaps a fix of ${last.ratchet}; run again if it is still there`)
  }
  return kept
}
