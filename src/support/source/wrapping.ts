import { Regions } from './regions.js'

/** A line that ends so, or starts so, is half of an expression. */
const OPEN_END = /(?:[=*/%&|^?\\]|=>|(?<!\+)\+|(?<!-)-|(?<!\.)\.|\b(?:and|or))$/
const OPEN_START = /^(?:\.(?!\.)|[?|&]|:(?!:)|\+(?!\+)|=>?\s|(?:as|satisfies|extends|implements|and|or)\s)/
/** After these a brace opens a value or a list of names, and elsewhere a block of statements. */
const BEFORE_LITERAL = /(?:[([,=:<?|&]|\b(?:return|import|export|default|const|let|var|type|in))\s*$/
/** A struct in Go or Rust: `x := T{`, `Some(Point {`. */
const BEFORE_FIELDS = /(?:(?<![=!<>])=|[([]|\breturn)\s*&?(?:\[\]\*?)?(?:\w+(?:\.|::))*[A-Z]\w*\s*$/
const LABEL = /^(?:case\b|default\s*:)/
const OPEN_ANGLE = /<[\w.]*$/
/** An angle bracket that is open for longer was a comparison. */
const ANGLE_LINES = 40

interface Bracket {
  kind: 'list' | 'block' | 'angle'
  line: number
}

export type LineRange = [first: number, last: number]

/**
 * Which lines continue the one before them, as a formatter wraps them. It goes by brackets and operators,
 * so one reading serves every language. Lines count from 1.
 */
export class Wrapping {
  /** Each line without its comments, and with quotes in place of its strings. */
  private readonly code: string[]
  /** The brackets that are open at the start of each line. */
  private readonly depths: number[] = []
  /** The line on which the innermost of them opened, or 0. */
  private readonly openers: number[] = []
  /** The line is inside a bracket that is no block. */
  private readonly listed: boolean[] = []
  /** An operator or a string ties the line to the one before it. */
  private readonly chained: boolean[] = []

  constructor(text: string, regions: Regions | null) {
    this.code = ['', ...(regions?.masked(text) ?? text).split('\n').map((line) => line.trim())]
    const open: Bracket[] = []
    let [previous, offset] = ['', 0]
    for (const [line, code] of this.code.entries()) {
      while (open.at(-1)?.kind === 'angle' && line - (open.at(-1)?.line ?? 0) > ANGLE_LINES) open.pop()
      this.depths.push(open.length)
      this.openers.push(open.at(-1)?.line ?? 0)
      this.listed.push((open.at(-1)?.kind ?? 'block') !== 'block')
      const inString = line > 1 && regions?.kindAt(offset - 1) === 'strings'
      const afterTag = previous.startsWith('<') && previous.endsWith('>')
      this.chained.push(inString || afterTag || OPEN_END.test(previous.slice(-8)) || OPEN_START.test(code))
      follow(open, code, line)
      previous = code || previous
      if (line > 0) offset = text.indexOf('\n', offset) + 1
    }
  }

  /** False for a blank line and for one that is all comment. */
  holdsCode(line: number): boolean {
    return Boolean(this.code[line])
  }

  /** Whether a block of statements starts after this line. */
  opensBlock(line: number): boolean {
    return this.code[line]?.endsWith('{') === true && !this.listed[line + 1]
  }

  /** The earlier line whose statement this one goes on with. Undefined when it starts one. */
  parent(line: number): number | undefined {
    const endsCallback = /^\}\s*[,)].*[\w"]/.test(this.code[line] ?? '')
    if (!this.chained[line] || endsCallback)
      return (this.listed[line] === true || endsCallback ? this.openers[line] : 0) || undefined
    let first = line
    while (first > 1 && (this.chained[first] || !this.holdsCode(first))) {
      first--
      while ((this.depths[first] ?? 0) > (this.depths[line] ?? 0)) first = this.openers[first] ?? 0
    }
    return first < line ? first : undefined
  }

  /** The lines of the statement that a line is part of, at most `reach` away. A block inside it ends it. */
  around(line: number, reach: number): LineRange {
    return this.extent(line, reach, () => true)
  }

  /** What would be one line if it were not wrapped: the line with all that it opens and closes, but not its siblings. */
  unwrapped(line: number, reach: number): LineRange {
    const floor = Math.min(this.depths[line] ?? 0, this.depths[line + 1] ?? 0)
    return this.extent(line, reach, (other) => (this.depths[other] ?? 0) > floor)
  }

  private extent(line: number, reach: number, isInside: (line: number) => boolean): LineRange {
    const continues = (other: number): boolean =>
      other > 1 && (this.chained[other] === true || (this.listed[other] === true && isInside(other)))
    let [first, last] = [line, line]
    while (line - first < reach && continues(first)) first--
    while (last - line < reach && continues(last + 1)) last++
    return [first, last]
  }
}

function follow(open: Bracket[], code: string, line: number): void {
  if (/^\/?>/.test(code) && open.at(-1)?.kind === 'angle') open.pop()
  for (const { 0: mark, index } of code.matchAll(/[()[\]{};]/g)) {
    if (mark === '{') {
      const before = code.slice(Math.max(index - 60, 0), index)
      const isLiteral =
        (BEFORE_LITERAL.test(before.slice(-12)) || BEFORE_FIELDS.test(before)) && !LABEL.test(code)
      // Alone on its line, it is an item of a list or the block of the line before.
      const isItem = index === 0 && open.at(-1)?.kind === 'list'
      open.push({ kind: isLiteral || isItem ? 'list' : 'block', line })
    } else if (mark === '(' || mark === '[') open.push({ kind: 'list', line })
    else {
      while (open.at(-1)?.kind === 'angle') open.pop()
      if (mark !== ';') open.pop()
    }
  }
  if (OPEN_ANGLE.test(code.slice(-80))) open.push({ kind: 'angle', line })
}
