import { isMainThread } from 'node:worker_threads'
import { listOf } from '../../../../support/collections.js'
import { compileExpression } from '../../../../support/expression.js'
import { LIMITS, megabytes } from '../../../../support/limits.js'
import { Problem } from '../../../../support/problem.js'
import { namesEnding } from '../../../../support/source/endings.js'
import { countUpTo } from '../../../../support/source/lines.js'
import type { SourceFile } from '../../source-file.js'
import type { CreateFinder, Span } from '../finder.js'
import { Engine, type Match } from './engine.js'
import { type Language, languageOf, languagesReached } from './languages.js'
import { marksOf, needsOf, needsOfExpression, rarest, testOf } from './needs.js'
import { Search, timeToParse } from './search.js'
import { filledIn, strayVariable, variablesIn, wholePattern } from './template.js'

/** Languages that a release did not read, so that a rule written for another one may reach them by chance. */
const LATER = /\.(?:rbw?|rake|gemspec|ru|php|phtml|cs)$/

export const createAst: CreateFinder = async ({ at, preset, definition }) => {
  const outer = new Search(definition.ast ?? '', `${at}: "ast"`)
  const inner = definition.inner === undefined ? undefined : new Search(definition.inner, `${at}: "inner"`)
  // Presets are checked by their examples, and a counting thread gets only rules that the main one has seen.
  if (preset === null && isMainThread) {
    const languages = languagesReached(listOf(definition.include))
    await outer.check(languages)
    await inner?.check(languages)
  }
  const needs = [
    ...needsOf(outer.query),
    ...(inner ? needsOf(inner.query) : []),
    ...needsOfExpression(definition['if-contains'] ?? ''),
  ]
  const meetsNeeds = testOf(needs)
  const outerMarks = marksOf(needsOf(outer.query, ['has']))
  const innerMarks = marksOf(inner ? needsOf(inner.query, ['has']) : [])
  const {
    'min-lines': leastLines = 1,
    'min-inner': leastInner = 1,
    'unless-contains': exempting,
  } = definition

  /** Undefined for a file that is not worth parsing. */
  const languageFor = (file: SourceFile): Language | undefined =>
    meetsNeeds(file.text) && (leastLines === 1 || file.lines.count >= leastLines)
      ? languageOf(file.path)
      : undefined

  const matchesIn = (file: SourceFile, variables?: readonly string[]): Match[] => {
    const language = languageFor(file)
    if (!language) return []
    if (file.size > LIMITS.parsedBytes) {
      if (exempting && file.text.search(compileExpression(exempting)) !== -1) return []
      const sizes = `${megabytes(file.size)}, past the limit of ${megabytes(LIMITS.parsedBytes)}`
      throw new Problem(`is ${sizes} for a file that "ast" parses; add it to "exclude"`)
    }
    const parts = inner?.run(file, language, { marks: innerMarks(file.text), leastLines: 1 })
    if (parts && parts.length < leastInner) return []
    const marks = [...outerMarks(file.text), ...(parts ? [parts.map(({ start }) => start)] : [])]
    const matches = outer
      .run(file, language, { marks, leastLines }, variables)
      .filter((match) => leastLines === 1 || lengthInLines(file, match) >= leastLines)
    const held = parts ? holding(matches, parts, leastInner) : matches
    return 'min-lines' in definition
      ? held.map((match) => ({ ...match, size: lengthInLines(file, match) }))
      : held
  }

  let fixing: { file: SourceFile; fix: string; matches: Map<string, Match> } | undefined
  const pattern = wholePattern(outer.query)
  const keyOf = ({ start, end }: Span): string => `${start}-${end}`
  return {
    clues: () => rarest(needs),
    prepare(file) {
      const language = languageFor(file)
      return language && Engine.prepare(language)
    },
    isIncidental: (path) => LATER.test(path) && !namesEnding(listOf(definition.include), path),
    timeLimit: timeToParse,
    find: (file) => matchesIn(file),
    replacement(file, span, fix) {
      if (fixing?.file !== file || fixing.fix !== fix) {
        const matches = matchesIn(file, variablesIn(`${fix} ${pattern ?? ''}`))
        fixing = { file, fix, matches: new Map(matches.map((match) => [keyOf(match), match])) }
      }
      const captures = fixing.matches.get(keyOf(span))?.captures ?? new Map<string, string>()
      const indent = /^[ \t]*/.exec(file.lines.get(file.lines.lineAt(span.start)))?.[0] ?? ''
      return filledIn(fix, pattern, { text: file.text.slice(span.start, span.end), indent, captures })
    },
    flawOf: (fix) => strayVariable(fix, outer.query),
  }
}

function lengthInLines({ lines }: SourceFile, { start, end }: Span): number {
  return lines.lineAt(Math.max(start, end - 1)) - lines.lineAt(start) + 1
}

/** The matches with at least so many of the inner ones inside, which is their size. A match is not inside itself. */
function holding(matches: readonly Match[], inner: readonly Span[], least: number): Match[] {
  const starts = inner.map(({ start }) => start)
  return matches.flatMap((match) => {
    const { start, end } = match
    const near = inner.slice(countUpTo(starts, start - 1), countUpTo(starts, end - 1))
    const size = near.filter((each) => each.end <= end && each.end - each.start < end - start).length
    return size >= least ? { ...match, size } : []
  })
}
