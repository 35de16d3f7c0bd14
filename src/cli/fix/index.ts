import type { SourceFile } from '../../measure/tree/source-file.js'
import { EXIT_CODES } from '../../model/result.js'
import { groupBy } from '../../support/collections.js'
import { plain, plural } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { command, CONFIG_FLAG, ONLY_FLAG } from '../command.js'
import { localJob, surveyOf } from '../project/job.js'
import { inProject } from '../project/project.js'
import { applyFixes } from './apply.js'
import { patchOf, readableDiff } from './patch.js'
import { type Fix, fixable, planFixes } from './plan.js'
import type { Edit } from './rewrite.js'

export default command({
  flags: {
    all: { help: 'Every finding, not only the new ones' },
    'dry-run': { help: 'Print a unified diff and write nothing' },
    only: ONLY_FLAG,
    base: { value: 'REF', help: 'New means since HEAD left this branch, not the nearest trunk' },
    config: CONFIG_FLAG,
  },
  example: 'ratchet fix --all --only legacy-fetch --dry-run',
  run: ({ all, 'dry-run': dry, only, base, config: named }) =>
    inProject(async (project) => {
      const { git, tree } = project
      if (all && base !== undefined) throw new Problem('--all takes old findings too; leave out --base')
      const config = await project.loadConfig(named)
      const ratchets = fixable(config, only)
      // A dry run keeps standard output for the diff, so that it can be piped.
      const remarks = dry ? process.stderr : process.stdout
      if (ratchets.length === 0) {
        print(remarks, ['No ratchet has a "fix", so there is nothing to apply.'])
        return EXIT_CODES.pass
      }
      if (!all && !git) throw new Problem('There is no git repository, so no finding is new; add --all')
      const job = all ? null : await localJob(project, config, { base, totals: false, cache: false })
      const plan = await planFixes(ratchets, surveyOf(project, config), job)
      const { files: done, left, errors } = applyFixes(plan, tree, dry ? show : undefined)
      const count = done.reduce((sum, { fixes }) => sum + fixes.length, 0)
      const total = `${plural(count, all ? 'finding' : 'new finding')} in ${plural(done.length, 'file')}`
      const idle = count + left.length + errors.length === 0
      print(remarks, [
        ...(dry ? [] : done.map(({ file, fixes }) => `${file.path}: fixed ${tally(fixes)}`)),
        ...left,
        idle
          ? `Nothing to fix${all ? '' : ' among the new findings; --all takes the old ones too'}.`
          : `${dry ? 'Would fix' : 'Fixed'} ${total}.`,
      ])
      print(process.stderr, errors)
      return errors.length > 0 ? EXIT_CODES.error : EXIT_CODES.pass
    }),
})

/** Whatever is not a terminal may be `git apply`, which needs every byte. */
function show(file: SourceFile, edits: readonly Edit[]): void {
  if (process.stdout.isTTY) print(process.stdout, readableDiff(file, edits))
  else process.stdout.write(patchOf(file, edits))
}

function tally(fixes: readonly Fix[]): string {
  const byRatchet = groupBy(fixes, ({ ratchet }) => ratchet)
  return [...byRatchet].map(([name, { length }]) => `${name} (${length})`).join(', ')
}

function print(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  stream.write(lines.map((line) => `${plain(line)}\n`).join(''))
}
