import type { FileSides } from '../../model/change.js'
import type { BuildDefinition } from '../../model/ratchet.js'

/** What is safe to put into a command with no quotes. */
const PLAIN_PATH = /^\.?\w[\w@./-]*$/

/** The base's name for each file and folder that the change moves whole. The lists hold each side's files. */
export function movesOf(
  changed: readonly FileSides[],
  basePaths: readonly string[],
  headPaths: readonly string[],
): Map<string, string> {
  // A work tree lists a file that was moved until the move is staged.
  const gone = new Set(changed.flatMap(({ basePath, headPath }) => (basePath === headPath ? [] : basePath)))
  const atBase = new Set(basePaths.flatMap(withFolders))
  const atHead = new Set(headPaths.filter((path) => !gone.has(path)).flatMap(withFolders))
  const moves = new Map<string, string>()
  for (const { basePath, headPath } of changed) {
    const [old, now] = [basePath?.split('/') ?? [], headPath?.split('/') ?? []]
    while (old.length > 0 && now.length > 0) {
      const [from, to] = [old.join('/'), now.join('/')]
      if (!atBase.has(to) && !atHead.has(from) && PLAIN_PATH.test(from)) moves.set(to, from)
      if (old.pop() !== now.pop()) break
    }
  }
  return moves
}

/** The head's definition with the base's names for the paths in it. Undefined when it names none that moved. */
export function beforeMoves(
  definition: BuildDefinition,
  moves: ReadonlyMap<string, string>,
): BuildDefinition | undefined {
  const former = (path: string): string => {
    const moved = withFolders(path).findLast((each) => moves.has(each))
    return moved === undefined ? path : `${moves.get(moved) ?? ''}${path.slice(moved.length)}`
  }
  const reworded = (text: string): string =>
    text.replace(/(?<=^|[\s"'=;&|(!]|(?<![\w.])\.\/)(?!\.\/)[\w@./-]+/g, former)
  // Inside a folder, the other paths are relative to it.
  const keys = definition.folder ? ['folder'] : ['run', 'base-setup', 'file', 'size', 'include', 'exclude']
  const entries = Object.entries(definition).map(([key, value]: [string, unknown]) => {
    if (!keys.includes(key) || value === undefined) return [key, value]
    return [key, Array.isArray(value) ? value.map(reworded) : reworded(value as string)]
  })
  const earlier = Object.fromEntries(entries) as BuildDefinition
  return JSON.stringify(earlier) === JSON.stringify(definition) ? undefined : earlier
}

/** A path after each folder that it lies in. */
export function withFolders(path: string): string[] {
  return [...Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index)), path]
}
