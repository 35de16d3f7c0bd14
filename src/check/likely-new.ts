import { likeliest } from '../compare/likely-new.js'
import { type Finding, inOrder } from '../model/finding.js'
import { type Facts, findingsToShow } from '../model/result.js'
import { changedFiles, withTexts } from '../repo/git/changed-files.js'
import { decode } from '../support/source/decode.js'
import { type Job, treeAt } from './job.js'

/** Reading more files than this would cost more than a guess is worth. */
const MOST_FILES = 2000

const ADVICE =
  'A newer tool can be the cause. With "on-missing-base: measure", the same tool measures the base, and just what this change adds can fail.'

/** For a failure against a stored value: adds the findings that may explain it where the changed lines do not. */
export async function withLikelyCauses(facts: Facts, findings: readonly Finding[], job: Job): Promise<Facts> {
  if (!job.base || !facts.breaches.some(({ kind }) => kind === 'worse')) return facts
  const advised = { ...facts, remarks: [...facts.remarks, ADVICE] }
  const guessed = findingsToShow(facts)
  const base = facts.likely && (await treeAt(job, facts.baseCommit?.sha ?? job.base.sha))
  const unexplained = (facts.delta ?? 0) - guessed.length
  // One finding with a size can explain any rise.
  if (!base || unexplained <= 0 || guessed.some(({ size }) => size !== undefined)) return advised

  const { head } = job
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
  const listed = new Set(guessed.map(({ path, line }) => `${path ?? ''}:${line ?? ''}`))
  const others = findings.filter(({ path, line }) => !listed.has(`${path ?? ''}:${line ?? ''}`))
  return {
    ...advised,
    onlyShown: inOrder([...guessed, ...likeliest(others, unexplained, changed, texts)]),
  }
}
