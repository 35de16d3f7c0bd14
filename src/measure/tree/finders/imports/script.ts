import type { SourceFile } from '../../source-file.js'
import { anyName } from '../package-names.js'
import { ending, type ImportReader, isCode } from './reader.js'

/** White space and comments, such as a bundler's hints. */
const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|//.*\n)*`
/** A method that is called `require` is something else, but `...require()` is not. */
const KEYWORD = String.raw`(?<![\w$]|(?<!\.)\.)(?:(?<call>import|require)${GAP}\(|from|import)`

export const scriptImports: ImportReader = (names) => {
  const name = anyName(names, '[^\'"`/?\\n]')
  const expression = new RegExp(`${KEYWORD}${GAP}(?<quote>['"\`])(?<name>${name})(?=\\k<quote>|[/?])`, 'g')
  return (file) => {
    const spans = []
    expression.lastIndex = 0
    for (let match = expression.exec(file.text); match; match = expression.exec(file.text)) {
      const { call, name = '' } = match.groups ?? {}
      if (isCode(file, match.index) && (call || !inMarkup(file, match.index))) spans.push(ending(match, name))
      // A comment that ends in "from" must not take the import below it along.
      else expression.lastIndex = match.index + 1
    }
    return spans
  }
}

/** A component's template holds prose, where `from "moment"` imports nothing. */
function inMarkup({ path, text }: SourceFile, offset: number): boolean {
  return (
    /\.(?:vue|svelte)$/.test(path) &&
    text.lastIndexOf('<script', offset) <= text.lastIndexOf('</script', offset)
  )
}
