import type { Imported } from '../../../../model/imported.js'
import { once } from '../../../../support/remembered.js'
import { countUpTo } from '../../../../support/source/lines.js'
import type { SourceFile } from '../../source-file.js'
import { codeOf, ending, type ImportReader, isCode } from './reader.js'

/** White space and comments, such as a bundler's hints. */
const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|//.*\n)*`
/** What stands before `from` or `require` where a statement imports nothing but types. */
const TYPES = [
  String.raw`type\b\s*(?:\{(?:[^{}/]|//.*\n|/\*(?:[^*]|\*(?!/))*\*/)*\}|\*(?:\s*as\s+[\w$]+)?|[\w$]+\s*=?)`,
  String.raw`\{(?:${GAP}type\s+[\w$]+(?:\s+as\s+[\w$]+)?${GAP}(?:,|(?=\})))+${GAP}\}`,
].join('|')
/** A method that is called `require` is something else, but `...require()` is not. */
const IMPORT = new RegExp(
  String.raw`(?<![\w$]|(?<!\.)\.)(?<types>(?:import|export)\s*(?:${TYPES})\s*)?(?:(?<call>import|require)${GAP}\(|from|import)${GAP}['"\x60](?<name>[^'"\x60\n]*?)(?=['"\x60](?<more>\s*\+)?|(?<hole>\$\{))`,
  'g',
)
/** A bundler gives such a file's text or address, and does not run it. */
const AS_ASSET = /\?(?:raw|url|inline|worker|sharedworker)\b/
/** These have brackets and a block, and are no function. */
const NO_FUNCTION = /\b(?:if|for|while|switch|catch|with)\s*$/

export const scriptImports: ImportReader = (file) => {
  const imports: Imported[] = []
  const isDeclaration = /\.d\.[cm]?ts$/.test(file.path)
  const inFunction = once(() => functionTest(codeOf(file)))
  IMPORT.lastIndex = 0
  for (let match = IMPORT.exec(file.text); match; match = IMPORT.exec(file.text)) {
    const { types, call, name = '', more, hole } = match.groups ?? {}
    if (!isCode(file, match.index) || (!call && inMarkup(file, match.index))) {
      // A comment that ends in "from" must not take the import below it along.
      IMPORT.lastIndex = match.index + 1
      continue
    }
    const isDeferred =
      isDeclaration ||
      !!types ||
      AS_ASSET.test(name) ||
      call === 'import' ||
      (!!call && inFunction()(match.index))
    // A hole may go on with any part of a name, so it stays in it.
    const written = name + (hole ?? '')
    imports.push({
      ...ending(written, IMPORT.lastIndex + written.length - name.length),
      isDeferred,
      isComputed: !!(more ?? hole),
    })
  }
  return imports
}

/** A component's template holds prose, where `from "moment"` imports nothing. */
function inMarkup({ path, text }: SourceFile, offset: number): boolean {
  if (!/\.(?:vue|svelte|astro)$/.test(path)) return false
  // Astro's script stands at the top, between two lines of dashes.
  const frontMatter = path.endsWith('.astro') ? /^\s*---[^]*?\n---/.exec(text) : null
  if (offset < (frontMatter?.[0].length ?? 0)) return false
  return text.lastIndexOf('<script', offset) <= text.lastIndexOf('</script', offset)
}

/** Whether an offset is in a function's body, where a `require` waits until that is called. */
function functionTest(code: string): (offset: number) => boolean {
  /** Where the outermost bodies start and end, in turn. */
  const edges: number[] = []
  const parentheses: number[] = []
  let [depth, lastOpened] = [0, 0]
  for (const { 0: mark, index } of code.matchAll(/[(){}]/g)) {
    if (mark === '(') parentheses.push(index)
    else if (mark === ')') lastOpened = parentheses.pop() ?? 0
    else if (depth > 0) {
      depth += mark === '{' ? 1 : -1
      if (depth === 0) edges.push(index)
    } else if (mark === '{') {
      const before = code.slice(Math.max(0, index - 200), index)
      const hasParameters =
        /\)\s*(?::[^{};]*)?$/.test(before) &&
        !NO_FUNCTION.test(code.slice(Math.max(0, lastOpened - 20), lastOpened))
      if (!hasParameters && !/=>\s*\(?\s*$/.test(before)) continue
      edges.push(index)
      depth = 1
    }
  }
  return (offset) =>
    countUpTo(edges, offset) % 2 === 1 || /=>\s*[^;,\n]*$/.test(code.slice(Math.max(0, offset - 200), offset))
}
