import { statSync } from 'node:fs'
import { join } from 'node:path'
import * as v from 'valibot'
import { Conventions } from '../../../check/conventions.js'
import { judgeTree } from '../../../check/tree-verdict.js'
import { readOwners } from '../../../config/owners.js'
import { Survey } from '../../../measure/survey.js'
import { addHits } from '../../../measure/tree/changes.js'
import type { Sink } from '../../../measure/tree/scanner.js'
import { selectionOf } from '../../../measure/tree/selection.js'
import { SourceFile } from '../../../measure/tree/source-file.js'
import { sumOf } from '../../../model/amount.js'
import { countedIn, type FileAmounts, type FileSides } from '../../../model/change.js'
import { decided } from '../../../model/outcome.js'
import { followsImports, hasLimit, type TreeRatchet } from '../../../model/ratchet.js'
import { EMPTY_RUN, type Facts, unmeasured } from '../../../model/result.js'
import type { Git } from '../../../repo/git/git.js'
import { inTurn } from '../../../support/collections.js'
import { attempt, Problem } from '../../../support/problem.js'
import { measureAll } from '../../list/measure.js'
import { tool } from '../tool.js'
import { verdictOf } from '../verdict.js'
import { offered } from '../workspace.js'

export const checkContent = tool(
  'Returns the findings that a file would gain if it held this content, compared with the file as it is now. It writes nothing, and the file need not exist. Mend what it finds, or ask a person; never weaken a check or write your own excuse.',
  {
    path: v.pipe(v.string(), v.nonEmpty(), v.description("The file, from the repository's root.")),
    content: v.pipe(v.string(), v.description('The whole proposed text of the file.')),
  },
  async ({ path: given, content }, workspace) => {
    const { git, tree, config, survey } = workspace
    if (given.includes('\0')) throw new Problem('"path" holds a NUL character; give the name of a file')
    const path = tree.locate(given)
    if (statSync(join(tree.root, path), { throwIfNoEntry: false })?.isDirectory())
      throw new Problem(`${given}: is a folder; give the path of a file`)
    if (survey.context.unscanned.includes(path))
      throw new Problem(
        `${path}: holds the rules, which are not scanned; check_changes judges an edit to them`,
      )
    const selecting = offered(config.ratchets).filter(({ definition }) =>
      selectionOf(definition, survey.context)(path),
    )
    const ignored = await isIgnored(git, path)
    const ratchets = ignored ? [] : await judge(selecting, new SourceFile(path, Buffer.from(content)), survey)
    const why = ignored ? 'Git ignores this file' : "No ratchet's globs select this file"
    const remarks = config.remarks.concat(ratchets.length === 0 ? `${why}, so it is not scanned.` : [])
    return { path, ...verdictOf(decided({ ...EMPTY_RUN, ratchets, remarks }), config.ratchets) }
  },
)

async function judge(
  ratchets: readonly TreeRatchet[],
  proposed: SourceFile,
  survey: Survey,
): Promise<Facts[]> {
  const { tree } = survey
  const { path } = proposed
  const scanner = await survey.scanner(ratchets)
  const all = [...ratchets.keys()]
  const current = (await tree.list()).filter((entry) => entry.path === path)
  const sides: FileSides = { basePath: current[0]?.path, headPath: path }
  const found = ratchets.map((): FileAmounts => ({ sides, base: [], head: [] }))
  const keep =
    (side: 'base' | 'head'): Sink =>
    (file, index, hits) => {
      if (found[index]) addHits(found[index], side, file, hits)
    }
  await scanner.scanEntries(tree, current, () => all, keep('base'))
  const tasks = [{ file: proposed, ratchets: all }]
  await scanner.scan(() => tasks.pop(), keep('head'))

  const owners = ratchets.some(({ policy }) => policy.per.includes('owner'))
    ? { head: await readOwners(tree) }
    : {}
  // Only a limit turns on the other files.
  const totals = await measureAll(ratchets.filter(hasLimit), survey)
  const conventions = new Conventions(survey.config.ratchets, tree)
  return inTurn(ratchets.entries(), async ([index, ratchet]) => {
    if (followsImports(ratchet)) {
      const { measureProposed } = await import('../../../measure/links/index.js')
      const scan = await attempt(() => measureProposed(ratchet, proposed, tree, survey.context))
      return scan instanceof Problem
        ? unmeasured(ratchet, scan.message)
        : judgeTree(ratchet, scan, { conventions, owners })
    }
    const total = totals.find(({ name }) => name === ratchet.name)
    const error = scanner.errors[index]?.message ?? total?.error
    if (error) return unmeasured(ratchet, error)
    const files = found.slice(index, index + 1)
    const [before, amounts] = [countedIn(files, 'base'), countedIn(files, 'head')]
    const value = total ? (total.value ?? 0) - sumOf(before).weight + sumOf(amounts).weight : null
    const head = { name: ratchet.name, value, unit: '', kind: 'findings', amounts } as const
    return judgeTree(ratchet, { head, files, from: 'git' }, { conventions, owners })
  })
}

async function isIgnored(git: Git, path: string): Promise<boolean> {
  // This command refuses literal pathspecs; the leading dot keeps a colon from meaning anything.
  const options = { env: { GIT_LITERAL_PATHSPECS: '0' } }
  return (await git.ask(['check-ignore', '--', `./${path}`], options)) !== null
}
