import { countUpTo } from '../../text/lines.js'
import { syntaxOf } from './syntaxes.js'
import type { Syntax } from './syntaxes.js'

export type RegionKind = 'comments' | 'strings'

/** The comments and strings of a file, in order. */
export class Regions {
  private readonly starts: number[] = []
  private readonly ends: number[] = []
  private readonly kinds: RegionKind[] = []

  add(kind: RegionKind, start: number, end: number): void {
    this.starts.push(start)
    this.ends.push(end)
    this.kinds.push(kind)
  }

  /** Null in code. */
  kindAt(offset: number): RegionKind | null {
    const index = countUpTo(this.starts, offset) - 1
    return offset < (this.ends[index] ?? 0) ? (this.kinds[index] ?? null) : null
  }
}

export function regionsOf(path: string, text: string): Regions | null {
  const syntax = syntaxOf(path)
  return syntax ? lex(text, syntax) : null
}

const TEMPLATE_STOP = /\\[^]|`|\$\{/g

function lex(text: string, syntax: Syntax): Regions {
  const regions = new Regions()
  const tokens = syntax.tokens()
  // For each open `${`, the braces opened inside it since.
  const holes: number[] = []
  const template = (start: number): void => {
    TEMPLATE_STOP.lastIndex = start + 1
    let stop = TEMPLATE_STOP.exec(text)
    while (stop?.[0].startsWith('\\')) stop = TEMPLATE_STOP.exec(text)
    tokens.lastIndex = stop ? TEMPLATE_STOP.lastIndex : text.length
    regions.add('strings', start, tokens.lastIndex)
    if (stop?.[0] === '${') holes.push(0)
  }
  tokens.lastIndex = 0
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const { comment, string, nesting } = token.groups ?? {}
    if (comment !== undefined) regions.add('comments', token.index, tokens.lastIndex)
    else if (string !== undefined) regions.add('strings', token.index, tokens.lastIndex)
    else if (nesting === '`') template(token.index)
    else if (nesting !== undefined && holes.length > 0) {
      const depth = (holes.pop() ?? 0) + (nesting === '{' ? 1 : -1)
      if (depth < 0) template(token.index)
      else holes.push(depth)
    }
  }
  return regions
}
