// A metavariable is parsed as a name, and some places allow none. There a pattern gets a mark, a code point that
// Unicode keeps out of all text, and the grammar is shown a stand-in of the same length.

/** The `$` of a PHP superglobal, which would be taken for a metavariable. */
const LITERAL = '\ufdd0'
/** The `$` of a metavariable that stands for a PHP variable. */
const VARIABLE = '\ufdd1'
/** The first `$` of a `$$$` that stands for C# statements. An empty block stands in for them. */
const STATEMENTS = '\ufdd2'

const SUPERGLOBAL = /\$(?=(?:_(?:GET|POST|REQUEST|COOKIE|SESSION|SERVER|FILES|ENV)|GLOBALS)\b)/g
const AS_VARIABLE = [
  /(?<!\$|->|::|const )\$(?=[A-Z_]\w*\s*(?:\+\+|--|(?:[-+*/.%&|^]|\?\?|\*\*|<<|>>)?=(?![=>])))/g,
  /(?<=\+\+|--|\bunset\(|\b(?:global|static|public|protected|private)\b[^;(){}=]* (?<!const ))\$(?=[A-Z_]\w*\s*(?:[,;)]|$))/g,
  /(?<=\b(?:catch|function|fn)\b[^(){}]*\([^(){}]*)(?<!\$|catch\s*\(|=\s*)\$(?=[A-Z_]\w*\s*[,)])/g,
]

export function markPhp(pattern: string): string {
  const code = pattern.replace(/^\s*<\?php\s+/, '').replace(SUPERGLOBAL, LITERAL)
  return AS_VARIABLE.reduce((marked, place) => marked.replace(place, VARIABLE), code)
}

export function markCSharp(pattern: string): string {
  const inBody =
    /(?<=(?:^|[;{}])\s*(?:(?:else )?if|else|while|do|for|foreach|using|lock)\b[^{}]*\{\s*)\$\$\$/g
  return pattern.replace(inBody, `${STATEMENTS}µµ`)
}

/** What the grammar parses of a marked pattern, and what ast-grep reads. Undefined for any other text. */
export function viewsOf(text: unknown): { parsed: string; read: string } | undefined {
  if (typeof text !== 'string' || !/[\ufdd0-\ufdd2]/.test(text)) return undefined
  const literal = text.replaceAll(LITERAL, '$')
  return {
    parsed: literal
      .replaceAll(VARIABLE, '$')
      .replace(/\ufdd2µµ(\w*)/g, (_, name: string) => `{ ${' '.repeat(name.length)}}`),
    read: literal.replaceAll(VARIABLE, 'µ').replaceAll(STATEMENTS, 'µ'),
  }
}
