import { accessSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { SgNode, SgRoot } from '@ast-grep/wasm'
import type { Node, Tree } from 'web-tree-sitter'
import { bundled } from '../../../../support/bundled.js'
import { messageOf, Problem } from '../../../../support/problem.js'
import type { SourceFile } from '../../source-file.js'
import type { Span } from '../finder.js'
import type { Language } from './languages.js'
import type { Query } from './query.js'
import type { Runtime } from './runtime.js'
import { type Bounds, shortlist, standInFor } from './shortlist.js'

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
  tree: Tree
  top: Node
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

  /** Makes the engine ready for a language. Undefined when it is. */
  static prepare(language: Language): Promise<void> | undefined {
    return Engine.loaded(language) ? undefined : Engine.load(language).then(() => undefined)
  }

  static prepared(language: Language): Engine {
    const engine = Engine.loaded(language)
    if (!engine) throw new Error(`The ${language.name} parser was used before it was prepared`)
    return engine
  }

  private static loaded(language: Language): Engine | undefined {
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
  search(
    file: SourceFile,
    language: Language,
    { query, kinds }: { query: Query; kinds?: string[] },
    bounds: Bounds,
    variables: readonly string[] = [],
  ): Match[] {
    const { root, tree, top } = this.parse(file, language)
    return this.call(() => {
      const listed = shortlist(top, kinds, bounds)
      if (listed?.length === 0) return []
      Object.defineProperty(tree, 'rootNode', {
        value: listed ? standInFor(listed) : top,
        configurable: true,
      })
      const start = root.root()
      const matches = start.findAll(listed ? { ...query, rule: { inside: { all: [query.rule] } } } : query)
      start.free()
      return matches.map((found) => {
        const captured = variables.map((variable) => capture(found, variable, file.text))
        const span = release(found)
        return variables.length > 0 ? { ...span, captures: new Map(captured.flat()) } : span
      })
    })
  }

  /** What the grammar could not fit into the tree: the tokens that it passed over, and the places of those it missed. */
  slips(file: SourceFile, language: Language): Span[] {
    const { top } = this.parse(file, language)
    return this.call(() => {
      const slips: Span[] = []
      const open = top.hasError ? [top] : []
      for (let node = open.pop(); node; node = open.pop()) {
        if (node.childCount === 0) slips.push({ start: node.startIndex, end: node.endIndex })
        const { isError, children } = node
        for (const child of children)
          if (child.hasError || (isError && child.childCount === 0)) open.push(child)
      }
      return slips
    })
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
      const { root, tree } = this.read(language, text)
      const node = tree.rootNode.namedDescendantForIndex(start, end)
      root.free()
      return node?.startIndex === start && node.endIndex === end ? node.type : undefined
    })
  }

  private parse(file: SourceFile, language: Language): Parsed {
    if (this.parsed?.file === file) return this.parsed
    return this.call(() => {
      this.parsed?.root.free()
      this.parsed?.tree.delete()
      const { root, tree } = this.read(language, file.text)
      // `call` deletes every tree that is still listed.
      this.runtime.trees.pop()
      return (this.parsed = { file, root, tree, top: tree.rootNode })
    })
  }

  /** ast-grep gives out only copies of its tree, so the tree itself is taken from the parser. */
  private read(language: Language, text: string): { root: SgRoot; tree: Tree } {
    const root = this.runtime.astGrep.parse(language.name, text)
    const tree = this.runtime.trees.at(-1)
    if (!tree) throw new Error('no tree')
    return { root, tree }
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
