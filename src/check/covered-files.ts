import { codeOf, isRunnable } from '../measure/build/runnable.js'
import { burdenOf, partOf } from '../model/amount.js'
import type { FileAmounts, FileSides } from '../model/change.js'
import type { ChangedLines, Measurement } from '../model/measurement.js'
import type { BuildDefinition } from '../model/ratchet.js'
import { inTurn } from '../support/collections.js'
import { attempt, Problem } from '../support/problem.js'

const LEFT = { cause: 'the report no longer measures it, though it is still there' }
const ENTERED = { cause: 'the report did not measure it' }

/**
 * Marks the files that leave or enter a coverage report though their code is on both sides. One that enters keeps
 * only the amounts that the change wrote. `present` are the head's files that the report should list.
 */
export async function withComingsAndGoings(
  files: readonly FileAmounts[],
  { report }: Measurement,
  { metric }: BuildDefinition,
  present: ReadonlySet<string>,
): Promise<FileAmounts[]> {
  const empty = new Set(report?.emptyFiles)
  let changed: ChangedLines | Problem | null | undefined
  return inTurn(files, async (file) => {
    const { basePath, headPath, baseText, headText } = file.sides
    const [part] = file.head
    if (!basePath || !headPath || !present.has(headPath) || (part && file.base.length > 0)) return file
    const isSame = hasSameCode(file.sides)
    if (!part) {
      const isHollowed = !isSame && (empty.has(headPath) || !isRunnable(headPath, headText))
      return isHollowed ? file : { ...file, exempt: { head: LEFT } }
    }
    if (isSame) return { ...file, head: [], exempt: { base: ENTERED } }
    // A report does not say which branches and functions a change wrote.
    if (metric === 'branches' || metric === 'functions' || !isRunnable(basePath, baseText)) return file
    changed ??= await attempt(async () => report?.changedLines?.())
    if (!changed || changed instanceof Problem) return file
    const own = changed.byFile.get(headPath)
    const head = own?.whole ? [partOf(headPath, part.whole ? own : { weight: burdenOf(own) })] : []
    return { ...file, head, exempt: { base: ENTERED } }
  })
}

function hasSameCode({ basePath, headPath, baseText, headText }: FileSides): boolean {
  return codeOf(basePath, baseText).replace(/\s/g, '') === codeOf(headPath, headText).replace(/\s/g, '')
}
