import { likeliest } from '../compare/likely-new.js'
import { tidy } from '../model/finding.js'
import type { BuildValue } from '../model/measurement.js'
import type { Facts } from '../model/result.js'
import { changedFiles, withTexts } from '../repo/git/changed-files.js'
import { decode } from '../support/source/decode.js'
import type { Past } from './stored-base.js'

/** Reading more files than this would cost more than a guess is worth. */
const MOST_FILES = 2000

const ADVICE =
  'A newer tool can be the cause. With "on-missing-base: measure", the same tool measures the base, and just what this change adds can fail.'

/** For a failure against a stored value: where to look when the changed lines do not explain it, and how to know. */
export async function withSuspects(facts: Facts, values: readonly BuildValue[], past: Past): Promise<Facts> {
  const { findings } = values.find(({ name }) => name === facts.name) ?? {}
  const isWorse = facts.breaches.some(({ kind }) => kind === 'worse')
  if (!findings || !isWorse || !past.start) return facts
  const advised = { ...facts, remarks: [...facts.remarks, ADVICE] }
  const base = facts.likely && (await past.treeAt(facts.baseCommit?.sha ?? past.start.sha))
  const rise = facts.delta ?? 0
  if (!base || rise <= facts.new.length) return advised
  // A size can rise by any amount in one finding.
  if (facts.new.some(({ size }) => size !== undefined)) return advised

  const { head } = past
  const changed = await withTexts(
    base,
    head,
    (await changedFiles(base, head, () => true)).slice(0, MOST_FILES),
  )
  const reported = new Set(findings.map(({ path }) => path))
  const texts = new Map<string, string>()
  const entries = (await head.list()).filter(({ path }) => reported.has(path))
  for await (const [{ path }, { bytes }] of head.read(entries.slice(0, MOST_FILES)))
    texts.set(path, decode(bytes))
  const listed = new Set(facts.new.map(({ path, line }) => `${path ?? ''}:${line ?? ''}`))
  const others = findings.filter(({ path, line }) => !listed.has(`${path ?? ''}:${line ?? ''}`))
  return {
    ...advised,
    new: tidy([...facts.new, ...likeliest(others, rise - facts.new.length, changed, texts)]),
  }
}
