// scripts/bundle.js builds this file on its own, as ast/runtime.js beside the .wasm files. Import only its types.
import { readFile } from 'node:fs/promises'
import * as astGrep from '@ast-grep/wasm/wasm_bg.js'
import { Node, Parser, type Tree } from 'web-tree-sitter'
import { viewsOf } from './stand-ins.js'

declare const WebAssembly: {
  instantiate: (
    bytes: Buffer,
    imports: object,
  ) => Promise<{ instance: { exports: { __wbindgen_start: () => void } } }>
}

export interface Runtime {
  astGrep: typeof astGrep
  /**
   * The trees parsed since this list was last emptied, of files and of patterns.
   * They live in tree-sitter's memory, and ast-grep never deletes one, even when its root is freed.
   */
  trees: Tree[]
}

export async function start(): Promise<Runtime> {
  const bytes = await readFile(new URL('ast-grep.wasm', import.meta.url))
  const { exports } = (await WebAssembly.instantiate(bytes, { './wasm_bg.js': astGrep })).instance
  astGrep.__wbg_set_wasm(exports)
  exports.__wbindgen_start()
  // Left alone, it prints a failure as well as throwing it.
  await Parser.init({ printErr: () => undefined })
  await astGrep.initializeTreeSitter()

  forgetChildren()
  rememberParents()
  return { astGrep, trees: recordTrees() }
}

function recordTrees(): Tree[] {
  const trees: Tree[] = []
  const parse = Reflect.get(Parser.prototype, 'parse')
  Parser.prototype.parse = function (text, ...rest) {
    const views = viewsOf(text)
    const tree = parse.call(this, views?.parsed ?? text, ...rest)
    if (tree && views) Object.assign(tree, { textCallback: (index: number) => views.read.slice(index) })
    if (tree) trees.push(tree)
    return tree
  }
  return trees
}

/** tree-sitter finds a parent by walking down from the root, and each `inside` of a rule asks for the same ones. */
function rememberParents(): void {
  const original = Object.getOwnPropertyDescriptor(Node.prototype, 'parent')
  Object.defineProperty(Node.prototype, 'parent', {
    get(this: { knownParent?: unknown }): unknown {
      return (this.knownParent ??= original?.get?.call(this))
    },
  })
}

/**
 * A node keeps its children once asked for them, so a search would leave an object for every node of the file:
 * 100 MB for 1 MB of code, which V8 is slow to take back.
 */
function forgetChildren(): void {
  const original = Object.getOwnPropertyDescriptor(Node.prototype, 'children')
  Object.defineProperty(Node.prototype, 'children', {
    get(this: { _children?: Node[] }): unknown {
      const children: unknown = original?.get?.call(this)
      this._children = undefined
      return children
    },
  })
}
