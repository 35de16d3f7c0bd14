import { posix } from 'node:path'
import { isCounted } from '../../measure/tree/matcher.js'
import { type ScanContext, Scanner } from '../../measure/tree/scanner.js'
import { selectionOf } from '../../measure/tree/selection.js'
import { SourceFile } from '../../measure/tree/source-file.js'
import { followsImports, type TreeRatchet } from '../../model/ratchet.js'
import type { Tree } from '../../repo/git/tree.js'
import { clip } from '../../support/plain.js'
import { attempt, Problem } from '../../support/problem.js'
import type { Example, Illustrated } from './examples.js'
import { samplePaths } from './sample-paths.js'

const QUOTED_CHARACTERS = 120

/** An example's imports are resolved among the tree's files. */
type TrialContext = ScanContext & { tree: Tree }

interface Failure {
  example: Example
  text: string
}

/** Runs a ratchet's examples, and says what is wrong with each that does not hold. */
export async function failuresOf(
  { ratchet, examples }: Illustrated,
  existing: readonly string[],
  context: TrialContext,
): Promise<string[]> {
  const tryAll = async (some: readonly Example[], path: string): Promise<Failure[]> => {
    const failures: Failure[] = []
    for (const example of some) {
      const text = await flawOf(ratchet, example, posix.normalize(example.path ?? path), context)
      if (text !== undefined) failures.push({ example, text })
    }
    return failures
  }
  const placed = examples.filter(({ path }) => path !== undefined)
  const bare = examples.filter(({ path }) => path === undefined)

  let fewest: Failure[] | undefined
  for (const path of bare.length > 0 ? samplePaths(ratchet.definition, existing) : []) {
    const failures = await tryAll(bare, path)
    // Only `skip` makes an unwanted finding a sign of the wrong language. Without it, trying on would
    // end at a language in which the example does not even parse.
    const fits = !failures.some(({ example }) => example.kind === 'match' || ratchet.definition.skip)
    if (fits || !fewest || failures.length < fewest.length) fewest = failures
    if (fits) break
  }
  fewest ??= bare.map((example) => ({
    example,
    text: 'cannot be run, since no path was found that the globs select; give it "path" and "code"',
  }))

  return [...fewest, ...(await tryAll(placed, ''))].map(({ example: { at, kind, code }, text }) => {
    return `${at}: the ${kind} example ${JSON.stringify(clip(code, QUOTED_CHARACTERS))} of "${ratchet.name}" ${text}`
  })
}

async function flawOf(
  ratchet: TreeRatchet,
  { kind, code }: Example,
  path: string,
  context: TrialContext,
): Promise<string | undefined> {
  if (/^(?:\.\.(?:[/\\]|$)|[/\\]|\w:)/.test(path))
    return `has the path ${path}; give one from the repository's root`
  if (!selectionOf(ratchet.definition, context)(path)) {
    return kind === 'match'
      ? `is in ${path}, which the rule does not select; mend the path or the globs`
      : undefined
  }
  const found = await attempt(() => countIn(ratchet, new SourceFile(path, Buffer.from(code)), context))
  if (found instanceof Problem) return `cannot be run: ${found.message}`
  if (found > 0 === (kind === 'match')) return undefined
  return `has ${found > 0 ? 'a' : 'no'} finding as ${path}; mend the rule or the example`
}

async function countIn(
  ratchet: TreeRatchet,
  file: SourceFile,
  { tree, ...context }: TrialContext,
): Promise<number> {
  if (followsImports(ratchet)) {
    const { head } = await (
      await import('../../measure/links/index.js')
    ).measureProposed(ratchet, file, tree, context)
    return head.amounts.filter(({ path }) => path === file.path).length
  }
  // A scanner gives up on a ratchet at its first error, so each example has its own.
  const scanner = await Scanner.create([ratchet], context)
  const tasks = [{ file, ratchets: [0] }]
  let found = 0
  await scanner.scan(
    () => tasks.pop(),
    (_file, _ratchet, hits) => (found = hits.filter(isCounted).length),
  )
  const [error] = scanner.errors
  if (error !== undefined) throw new Problem(error.message)
  return found
}
