import * as v from 'valibot'
import { sumOf } from '../../model/amount.js'
import { detailOf, type Finding, hasWords, wordsOf } from '../../model/finding.js'
import { findingsOf, ONLY_TOTAL } from '../../model/measurement.js'
import type { Stored } from '../../model/stored.js'
import { shortSha } from '../../support/plain.js'
import { Problem, quietly } from '../../support/problem.js'
import { keptIn } from '../../support/remembered.js'
import { partLines, partsIn } from './note-parts.js'

// The format is documented in docs/stored-formats.md. Notes written by any release must stay readable.

const VERSION = 1

const folders = v.optional(v.array(v.string()))
// Loose, so that fields which a later release adds survive a rewrite by this one.
const valueSchema = v.looseObject({
  name: v.string(),
  value: v.number(),
  unit: v.string(),
  best: v.number(),
  fingerprint: v.optional(v.string()),
  excuse: v.optional(v.string()),
  earlier: v.optional(v.array(v.number())),
  findings: v.optional(v.number()),
  parts: v.optional(v.number()),
  ratio: v.optional(v.object({ weight: v.number(), whole: v.number() })),
  packages: v.optional(v.looseObject({ count: v.number(), folders, outdated: folders })),
})
const headerSchema = v.object({ version: v.number(), values: v.optional(v.array(valueSchema)) })

type FileLine = [
  name: string,
  path: string | null,
  findings: [
    line: number | null,
    column: number | null,
    rule: string | null,
    detail: string,
    size?: number | null,
    key?: string,
  ][],
  words?: string[] | null,
  reporter?: string,
]

export function writeNote(values: readonly Stored[]): string {
  const header = {
    version: VERSION,
    values: values.map(({ kind, amounts, ...rest }) => ({
      ...rest,
      findings: kind === 'findings' ? amounts.length : undefined,
      parts: kind === 'files' ? amounts.length : undefined,
    })),
  }
  const files = new Map<string, FileLine>()
  for (const value of values) {
    for (const finding of findingsOf(value)) {
      const { line, column, rule = null, size, key: named } = finding
      const [name, path, detail] = [value.name, finding.foreign ? null : finding.path, detailOf(finding)]
      const words = hasWords(finding) ? [] : undefined
      const reporter = path?.startsWith(`${finding.package ?? ''}/`) ? undefined : finding.package
      const key = JSON.stringify([name, path, words, reporter])
      const file = keptIn(files, key, (): FileLine => (words ? [name, path, [], words] : [name, path, []]))
      if (reporter !== undefined) file[4] = reporter
      const row: FileLine[2][number] = [line, column, rule, detail]
      if (size !== undefined || named !== undefined) row[4] = size ?? null
      if (named !== undefined) row[5] = named
      file[2].push(row)
      file[3]?.push(named === undefined ? wordsOf(finding) : '')
    }
  }
  // A line a file keeps neighbouring notes alike, which is what lets git pack a year of them small.
  return [header, ...files.values(), ...partLines(values)].map((line) => `${JSON.stringify(line)}\n`).join('')
}

/** A note that was damaged holds nothing, so that the commit before it serves and the next run mends the series. */
export function readNote(sha: string, text: string, withFindings = true): Stored[] {
  const [first = '', ...rest] = text.split('\n', withFindings ? undefined : 1)
  const header = parsed(first)
  if (v.is(v.object({ version: v.number() }), header) && header.version > VERSION) {
    throw new Problem(
      `The note on ${shortSha(sha)} has format ${header.version}, which is newer than this release; update ratchet`,
    )
  }
  if (!v.is(headerSchema, header)) return []
  const byName = new Map<string, Finding[]>()
  const lines = rest.map(parsed)
  for (const file of lines) {
    if (!Array.isArray(file) || !Array.isArray(file[2]) || !file[2].every(Array.isArray)) continue
    const [name, path, rows, words, reporter] = file as FileLine
    const findings = byName.get(name) ?? []
    for (const [at, [line, column, rule, detail, weight, key]] of rows.entries()) {
      const size = weight ?? undefined
      findings.push({
        path,
        line,
        column,
        rule,
        detail,
        key,
        words: words?.[at],
        size,
        weight: size,
        text: '',
        package: reporter,
      })
    }
    byName.set(name, findings)
  }
  const { values = [] } = header
  const parted = values.filter(({ parts }) => parts !== undefined)
  const columns = partsIn(lines, parted.length)
  return values.map((value): Stored => {
    const { findings: findingCount, parts: partCount, ...fields } = value
    const [findings, parts] = [byName.get(value.name) ?? [], columns[parted.indexOf(value)]]
    if (!withFindings) return { ...fields, ...ONLY_TOTAL }
    // With some amounts lost, those would look new at the head. The first release drops sizes when it rewrites a note.
    if (findings.length === findingCount && sumOf(findings).weight === value.value)
      return { ...fields, kind: 'findings', amounts: findings }
    return parts && parts.length === partCount
      ? { ...fields, kind: 'files', amounts: parts }
      : { ...fields, ...ONLY_TOTAL }
  })
}

function parsed(line: string): unknown {
  return quietly((): unknown => JSON.parse(line))
}

/** git-ratchet's rows are `name,value,baseline`, where the baseline is the lowest so far. */
export function readGitRatchetNote(text: string): Stored[] {
  return [...text.matchAll(/^(?:"((?:[^"]|"")*)"|([^,\n]+)),(-?\d+)(?:,(-?\d+))?\r?$/gm)].map(
    ([, quoted, bare = '', value, best]) => ({
      name: quoted?.replaceAll('""', '"') ?? bare,
      value: Number(value),
      best: Number(best ?? value),
      unit: '',
      ...ONLY_TOTAL,
    }),
  )
}
