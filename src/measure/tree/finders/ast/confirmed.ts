import { compileExpression } from '../../../../support/expression.js'
import { isMapping } from '../../../../support/mapping.js'
import { caught, Problem } from '../../../../support/problem.js'
import { countUpTo } from '../../../../support/source/lines.js'
import { scriptsOf } from '../../../../support/source/regions.js'
import { syntaxOf } from '../../../../support/source/syntaxes.js'
import { SourceFile } from '../../source-file.js'
import type { CreateFinder, Span } from '../finder.js'
import { createPattern } from '../pattern.js'
import { Engine } from './engine.js'
import { type Language, languageOf } from './languages.js'
import { Search } from './search.js'

/** In a larger file, the pattern's matches count without a parse. */
const MOST_BYTES = 1_000_000

/** What the grammar is given of a file, with the file's own offsets. */
interface Parsable {
  code: SourceFile
  language: Language
  /** The parts that are code, where the rest is markup. */
  scripts?: Span[]
}

interface Candidates {
  file: SourceFile
  spans: Span[]
  inCode: Span[]
  /** Undefined when the pattern has the last word. */
  parsable: Parsable | undefined
}

const parsables = new WeakMap<SourceFile, Parsable | undefined>()

/**
 * A preset's rule with both `pattern` and `ast`. The pattern's matches are the findings, less those in which
 * no `ast` match starts. So only a file with a match is parsed, and where the grammar fails the pattern still counts.
 * An `if-contains` inside `ast` spares the parse of files whose code has nothing that the tree could rule out.
 */
export const createConfirmed: CreateFinder = async (ratchet, context) => {
  const pattern = await createPattern(ratchet, context)
  const { ast } = ratchet.definition
  const { 'if-contains': condition, ...query } = isMapping(ast) ? ast : { pattern: ast }
  const search = new Search(query, `${ratchet.at}: "ast"`)
  const doubt = typeof condition === 'string' ? compileExpression(condition) : undefined
  const isInDoubt = (file: SourceFile): boolean =>
    !doubt || syntaxOf(file.path)?.holdsScripts === true || codeOf(file).search(doubt) !== -1

  let latest: Candidates | undefined
  const candidatesIn = (file: SourceFile): Candidates => {
    if (latest?.file === file) return latest
    const spans = pattern.find(file)
    // Comments and strings are left to `skip`.
    const inCode = spans.filter(({ start }) => !file.regions?.kindAt(start))
    return (latest = {
      file,
      spans,
      inCode,
      parsable: inCode.length > 0 && isInDoubt(file) ? parsableOf(file) : undefined,
    })
  }

  const refuted = (spans: readonly Span[], { code, language }: Parsable): Span[] => {
    const marks = spans.flatMap(({ start, end }) =>
      Array.from({ length: end - start }, (_, at) => start + at),
    )
    const starts = search.run(code, language, { marks: [marks], leastLines: 1 }).map(({ start }) => start)
    const unmatched = spans.filter(
      ({ start, end }) => countUpTo(starts, end - 1) === countUpTo(starts, start - 1),
    )
    const slips = unmatched.length > 0 ? Engine.prepared(language).slips(code, language) : []
    const lineOf = (offset: number): number => code.lines.lineAt(offset)
    return unmatched.filter(
      (span) =>
        !slips.some(
          ({ start, end }) => lineOf(start) <= lineOf(span.end) && lineOf(span.start) <= lineOf(end),
        ),
    )
  }

  return {
    ...pattern,
    prepare(file) {
      const { parsable } = candidatesIn(file)
      return parsable && Engine.prepare(parsable.language)
    },
    find(file) {
      const { spans, inCode, parsable } = candidatesIn(file)
      if (!parsable) return spans
      const isScript = ({ start }: Span): boolean =>
        parsable.scripts?.some((script) => script.start <= start && start < script.end) ?? true
      const judged = caught(() => refuted(inCode.filter(isScript), parsable))
      const prose = inCode.filter((span) => !isScript(span) && !isInBraces(file, span))
      const dropped = new Set([...(judged instanceof Problem ? [] : judged), ...prose])
      return spans.filter((span) => !dropped.has(span))
    },
  }
}

/** All rules get the same view of a file, so that they share its tree. */
function parsableOf(file: SourceFile): Parsable | undefined {
  if (!parsables.has(file)) parsables.set(file, file.size > MOST_BYTES ? undefined : read(file))
  return parsables.get(file)
}

function read(file: SourceFile): Parsable | undefined {
  const { path, text } = file
  const scripts = scriptsOf(path, text)
  const language = languageOf(scripts ? (/\blang=["']?[jt]sx/.test(text) ? '.tsx' : '.ts') : path)
  if (!language || !scripts) return language && { code: file, language }
  let code = ''
  for (const { start, end } of scripts)
    code += text.slice(code.length, start).replace(/[^\n]/g, ' ') + text.slice(start, end)
  return { code: new SourceFile(path, Buffer.from(code)), language, scripts }
}

function codeOf({ text, regions }: SourceFile): string {
  return regions?.masked(text) ?? text
}

/** In a component's markup, only what stands in braces is code. */
function isInBraces(file: SourceFile, { start }: Span): boolean {
  const before = codeOf(file).slice(0, start)
  return before.split('{').length > before.split('}').length
}
