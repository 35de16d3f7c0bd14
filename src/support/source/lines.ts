/** Turns offsets in a text into lines, which count from 1. */
export class Lines {
  private readonly starts: number[] = [0]

  constructor(readonly text: string) {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1)
  }

  get count(): number {
    return this.starts.length
  }

  lineAt(offset: number): number {
    return countUpTo(this.starts, offset)
  }

  start(line: number): number {
    return this.starts[line - 1] ?? this.text.length
  }

  /** The offset of the line's line feed, or the end of the text. */
  end(line: number): number {
    return (this.starts[line] ?? this.text.length + 1) - 1
  }

  get(line: number): string {
    return line < 1 ? '' : this.text.slice(this.start(line), this.end(line))
  }
}

/** How many of the ascending numbers are at most `limit`. */
export function countUpTo(ascending: readonly number[], limit: number): number {
  let low = 0
  let high = ascending.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if ((ascending[middle] ?? Infinity) <= limit) low = middle + 1
    else high = middle
  }
  return low
}

/** Without any white space. */
export function squeeze(text: string): string {
  return text.replace(/\s+/g, '')
}

/** How many characters two texts start with alike. */
export function commonStart(a: string, b: string): number {
  let length = 0
  while (length < a.length && a[length] === b[length]) length++
  return length
}
