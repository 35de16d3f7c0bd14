import { posix } from 'node:path'
import { editedLines, type FileAmounts, type FileSides } from '../model/change.js'
import { type Finding, inOrder } from '../model/finding.js'
import { groupBy, indexBy } from '../support/collections.js'
import { remembered } from '../support/remembered.js'
import { viewOf } from './file-view.js'

/** A guess is not worth a longer list. */
const MOST = 20

/** The head's findings on the lines that a change adds or edits. */
export function onEditedLines(files: readonly FileAmounts[]): Finding[] {
  const findings = files.flatMap(({ sides, head }) => {
    const view = viewOf(sides)
    // A finding with a size, such as a complex function, can grow by an edit on any line of its file.
    return head.filter(
      ({ line, size }) =>
        sides.basePath === undefined ||
        (view.hasText && (size !== undefined || (line !== null && view.alignment.isAdded(line)))),
    )
  })
  return inOrder(findings)
}

/**
 * The `count` findings that a change most likely caused, though they are on none of its lines. A finding scores for
 * each rare word that it shares with those lines, for lying in a changed file or in one that names a changed file,
 * and a little for being of a rare rule.
 */
export function likeliest(
  findings: readonly Finding[],
  count: number,
  changed: readonly FileSides[],
  texts: ReadonlyMap<string, string>,
): Finding[] {
  const edited = new Set(changed.flatMap(editedLines).flatMap(wordsOf))
  const paths = new Set(changed.map(({ headPath }) => headPath))
  const modules = new Set(
    changed.flatMap(({ basePath, headPath }) => wordsOf(moduleOf(basePath ?? headPath ?? ''))),
  )
  const linesOf = remembered((path: string) => (texts.get(path) ?? '').split('\n'))
  const nearness = remembered((path: string) => {
    if (paths.has(path)) return 1
    return wordsOf(texts.get(path) ?? '').some((word) => modules.has(word)) ? 0.5 : 0
  })
  const sharing = indexBy(findings, ({ path, line, text }) =>
    wordsOf(`${text} ${linesOf(path ?? '')[(line ?? 0) - 1] ?? ''}`).filter((word) => edited.has(word)),
  )
  const scores = new Map(findings.map((finding) => [finding, nearness(finding.path ?? '')]))
  const raise = (groups: Iterable<Finding[]>, weight: number): void => {
    for (const group of groups)
      for (const finding of group) scores.set(finding, (scores.get(finding) ?? 0) + weight / group.length)
  }
  raise(sharing.values(), 1)
  raise(groupBy(findings, ({ rule }) => rule).values(), 0.1)
  return [...scores]
    .sort(([, a], [, b]) => b - a)
    .slice(0, Math.min(Math.ceil(count), MOST))
    .map(([finding]) => finding)
}

function wordsOf(text: string): string[] {
  return [...new Set(text.match(/[\p{L}_][\p{L}\d_-]+/gu))]
}

/** What other files call it. */
function moduleOf(path: string): string {
  const { dir, name } = posix.parse(path)
  return /^(?:index|__init__|mod)$/.test(name) ? posix.basename(dir) : name
}
