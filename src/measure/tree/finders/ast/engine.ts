import { accessSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { SgNode, SgRoot } from '@ast-grep/wasm'
import type { Tree } from 'web-tree-sitter'
import { bundled } from '../../../../bundled.js'
import { messageOf, Problem } from '../../../../problem.js'
import type { SourceFile } from '../../source-file.js'
import type { Span } from '../finder.js'
import type { Language } from './languages.js'
import type { Query } from './query.js'
import type { Runtime } from './runtime.js'

export interface Match extends Span {
  /** The text of the metavariables that were asked for, by their spelling: `$A`, `$$$REST`. */
  captures?: Map<string, string>
}

/** A pattern as ast-grep reads it. */
export interface PatternNode {
  kind: string
  pattern?: 'metaVar' | 'terminal' | 'internal'
  start: { line: number; column: number }
  children: PatternNode[]
}

interface Parsed {
  file: SourceFile
  root: SgRoot
  node: SgNode
  trees: Tree[]
}

/** The one gateway to ast-grep. It keeps the latest file's tree, which all rules share, and frees all else at once. */
export class Engine {
  private static current: Engine | undefined
  private static loading: Promise<unknown> = Promise.resolve()
  private static started = 0

  private readonly languages = new Set<Language>()
  private parsed: Parsed | undefined
  /** Stays true after a call that trapped or ran out of time, which leaves its memory in no known state. */
  private inCall = false

  private constructor(private readonly runtime: Runtime) {}

  /** The engine, if it is ready for this language. */
  static loaded(language: Language): Engine | undefined {
    const engine = Engine.current
    return engine?.languages.has(language) && !engine.inCall ? engine : undefined
  }

  static load(language: Language): Promise<Engine> {
    const loading = Engine.loading.then(async () => {
      try {
        if (!Engine.current || Engine.current.inCall) Engine.current = await Engine.start()
        return await Engine.current.learn(language)
      } catch (error) {
        throw new Problem(
          `the ${language.name} parser could not be loaded (${messageOf(error)}); install ratchet-action again`,
        )
      }
    })
    Engine.loading = loading.catch(() => undefined)
    return loading
  }

  private static async start(): Promise<Engine> {
    // Both libraries keep their memory in module state, and only a new address gives a new module.
    const address = `${pathToFileURL(bundled('ast', 'runtime.js')).href}?${Engine.started++}`
    const module = (await import(/* webpackIgnore: true */ address)) as typeof import('./runtime.js')
    return new Engine(await module.start())
  }

  private async learn(language: Language): Promise<this> {
    if (this.languages.has(language)) return this
    const libraryPath = bundled('ast', `${language.name}.wasm`)
    accessSync(libraryPath)
    await this.runtime.astGrep.registerDynamicLanguage({
      [language.name]: { libraryPath, expandoChar: language.expando },
    })
    this.languages.add(language)
    return this
  }

  /** In the order of their starts, outer matches first. */
  search(file: SourceFile, language: Language, query: Query, variables: readonly string[] = []): Match[] {
    const { node } = this.parse(file, language)
    return this.call(() =>
      node.findAll(query).map((found) => {
        const captured = variables.map((variable) => capture(found, variable, file.text))
        const span = release(found)
        return variables.length > 0 ? { ...span, captures: new Map(captured.flat()) } : span
      }),
    )
  }

  /** Why ast-grep refuses a query in a language, if it does. */
  objection(language: Language, query: Query): string | undefined {
    return this.call(() => {
      const root = this.runtime.astGrep.parse(language.name, '')
      const node = root.root()
      const outcome = refusable(() => node.find(query)?.free())
      node.free()
      root.free()
      return outcome instanceof Error ? outcome.message : undefined
    })
  }

  /** Undefined when ast-grep makes no pattern of it. */
  readPattern(language: Language, source: string, selector?: string): PatternNode | undefined {
    const outcome = this.call(() =>
      refusable(() => this.runtime.astGrep.dumpPattern(language.name, source, selector) as PatternNode),
    )
    return outcome instanceof Error ? undefined : outcome
  }

  /** The kind of the innermost node that takes up exactly this part of a text. */
  kindAt(language: Language, text: string, { start, end }: Span): string | undefined {
    return this.call(() => {
      const root = this.runtime.astGrep.parse(language.name, text)
      const node = (root.getInnerTree() as Tree).rootNode.namedDescendantForIndex(start, end)
      root.free()
      return node?.startIndex === start && node.endIndex === end ? node.type : undefined
    })
  }

  private parse(file: SourceFile, language: Language): Parsed {
    if (this.parsed?.file === file) return this.parsed
    return this.call(() => {
      this.parsed?.node.free()
      this.parsed?.root.free()
      for (const tree of this.parsed?.trees ?? []) tree.delete()
      const root = this.runtime.astGrep.parse(language.name, file.text)
      return (this.parsed = { file, root, node: root.root(), trees: this.runtime.trees.splice(0) })
    })
  }

  private call<T>(work: () => T): T {
    this.inCall = true
    try {
      const result = work()
      for (const tree of this.runtime.trees.splice(0)) tree.delete()
      this.inCall = false
      return result
    } catch (error) {
      throw new Problem(
        `the parser gave up (${messageOf(error)}), as it does on code that is very large or deeply nested; add the file to "exclude"`,
      )
    }
  }
}

/** ast-grep refuses with a plain `Error`. A trap or an overflow is of another class. */
function refusable<T>(work: () => T): T | Error {
  try {
    return work()
  } catch (error) {
    if (error instanceof Error && error.name === 'Error') return error
    throw error
  }
}

/** Frees a node and gives its place. Offsets count UTF-16 units, as a string's do. */
function release(node: SgNode): Span {
  const range = node.range()
  const { start, end } = range
  const span = { start: start.index, end: end.index }
  for (const owned of [start, end, range, node]) owned.free()
  return span
}

function capture(match: SgNode, variable: string, text: string): [string, string][] {
  const name = variable.replace(/^\$+/, '')
  const single = match.getMatch(name)
  const spans = (single ? [single] : match.getMultipleMatches(name)).map(release)
  const value = spans[0] ? text.slice(spans[0].start, spans.at(-1)?.end) : match.getTransformed(name)
  return value === undefined && !variable.startsWith('$$$') ? [] : [[variable, value ?? '']]
}
