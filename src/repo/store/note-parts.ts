import * as v from 'valibot'
import { type Amount, partOf } from '../../model/amount.js'
import type { Stored } from '../../model/stored.js'
import { commonStart } from '../../support/source/lines.js'

// A note's lines for whole files. One line serves all ratchets and spells only what its path does not share with
// the line before, so that a note for 10,000 files stays far below a megabyte.

const cellSchema = v.nullable(v.union([v.number(), v.tuple([v.number(), v.number()])]))
const lineSchema = v.tupleWithRest([v.number(), v.string()], cellSchema)

type Cell = v.InferOutput<typeof cellSchema>

/** `[shared characters, rest of the path, …]`, with a cell for each value that has parts. */
export function partLines(values: readonly Stored[]): v.InferOutput<typeof lineSchema>[] {
  const columns = values.flatMap(({ kind, amounts }) =>
    kind === 'files' ? new Map(amounts.map((part) => [part.path ?? '', part])) : [],
  )
  const paths = [...new Set(columns.flatMap((column) => [...column.keys()]))].sort()
  return paths.map((path, index) => {
    const shared = commonStart(path, paths[index - 1] ?? '')
    return [shared, path.slice(shared), ...columns.map((column) => cellOf(column.get(path)))]
  })
}

function cellOf(part: Amount | undefined): Cell {
  if (!part) return null
  const { weight = 1, whole } = part
  return whole === undefined ? weight : [weight, whole]
}

/** The parts of each of so many values. None if a line is damaged, since the paths after it would be wrong. */
export function partsIn(lines: readonly unknown[], count: number): Amount[][] {
  if (count === 0 || lines.slice(0, -1).includes(undefined)) return []
  const columns = Array.from({ length: count }, (): Amount[] => [])
  let path = ''
  for (const line of lines) {
    if (!v.is(lineSchema, line)) continue
    const [shared, rest, ...cells] = line
    path = path.slice(0, shared) + rest
    for (const [index, cell] of cells.entries()) {
      if (cell !== null)
        columns[index]?.push(
          partOf(path, typeof cell === 'number' ? { weight: cell } : { weight: cell[0], whole: cell[1] }),
        )
    }
  }
  return columns
}
