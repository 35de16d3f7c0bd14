/** A key, or a place in a list. */
export type Step = string | number

/** One value in a tool's configuration, or one command of a script, by its offsets in the file's text. */
export interface Setting {
  steps: readonly Step[]
  value: string
  start: number
  end: number
}

/** A line, with those that a backslash joins to it. */
const COMMAND = /\S(?:.*\\\n)*.*/g

/** Reads a text of several lines, such as a script, as a list of them. Comments are left out. */
export function linesOf(text: string, steps: readonly Step[] = [], offset = 0): Setting[] {
  return [...text.matchAll(COMMAND)].flatMap(({ 0: written, index }, place) => {
    const line = written.replace(/(?:^|\s+)#(?:\s.*)?$|^#.*/, '').trimEnd()
    const start = offset + index
    const value = line.replace(/\s*\\\n\s*/g, ' ')
    return line === '' ? [] : { steps: [...steps, place], value, start, end: start + line.length }
  })
}
