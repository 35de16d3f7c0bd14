import { runsOf } from '../../support/collections.js'
import { Lines } from '../../support/source/lines.js'
import type { Edit } from './rewrite.js'

const CONTEXT = 3

/** Whole lines that give way to others, from the line with the index `at`. */
interface Change {
  at: number
  removed: string[]
  added: string[]
}

/** The hunks of a unified diff, line by line. The edits are in order and apart. */
export function hunksOf(text: string, edits: readonly Edit[]): string[] {
  const old = linesOf(text)
  const endOf = ({ at, removed }: Change): number => at + removed.length
  const output: string[] = []
  let shift = 0
  for (const hunk of runsOf(changesOf(text, edits), (last, next) => next.at - endOf(last) <= 2 * CONTEXT)) {
    const from = Math.max(hunk[0].at - CONTEXT, 0)
    let next = from
    const body = hunk.flatMap((change) => {
      const kept = old.slice(next, change.at)
      next = endOf(change)
      return [...marked(' ', kept), ...marked('-', change.removed), ...marked('+', change.added)]
    })
    const to = Math.min(next + CONTEXT, old.length)
    const growth = hunk.reduce((sum, { added, removed }) => sum + added.length - removed.length, 0)
    output.push(`@@ -${range(from, to - from)} +${range(from + shift, to - from + growth)} @@`)
    for (const line of [...body, ...marked(' ', old.slice(next, to))]) output.push(line)
    shift += growth
  }
  return output
}

function changesOf(text: string, edits: readonly Edit[]): Change[] {
  const lines = new Lines(text)
  return runsOf(edits, (last, next) => lines.lineAt(next.start) <= lines.lineAt(last.end)).map((run) => {
    const first = lines.lineAt(run[0].start)
    let copied = lines.start(first)
    let edited = ''
    for (const edit of run) {
      edited += text.slice(copied, edit.start) + edit.text
      copied = edit.end
    }
    const end = lines.start(lines.lineAt(copied) + 1)
    const removed = linesOf(text.slice(lines.start(first), end))
    const added = linesOf(edited + text.slice(copied, end))
    while (removed.length > 0 && removed.at(-1) === added.at(-1)) {
      removed.pop()
      added.pop()
    }
    const differs = removed.findIndex((line, index) => line !== added[index])
    const same = differs === -1 ? removed.length : differs
    return { at: first - 1 + same, removed: removed.slice(same), added: added.slice(same) }
  })
}

/** Each with its line feed, if it has one. */
function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? []
}

function marked(mark: string, lines: readonly string[]): string[] {
  return lines.flatMap((line) =>
    line.endsWith('\n') ? mark + line.slice(0, -1) : [mark + line, '\\ No newline at end of file'],
  )
}

function range(index: number, length: number): string {
  return `${length === 0 ? index : index + 1},${length}`
}
