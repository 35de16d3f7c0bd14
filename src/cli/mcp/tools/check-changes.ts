import { existsSync } from 'node:fs'
import { join } from 'node:path'
import * as v from 'valibot'
import { check } from '../../../check/check.js'
import { withMessages } from '../../../model/outcome.js'
import { localJob } from '../../project/job.js'
import { tool } from '../tool.js'
import { verdictOf } from '../verdict.js'
import { offered } from '../workspace.js'

export const checkChanges = tool(
  'Compares the work tree, uncommitted and untracked files included, with where the branch started, and returns the findings that the work adds. Call it before you say that you are done. Mend the code that it points at, or ask a person; never weaken a check or write your own excuse.',
  {
    base: v.optional(
      v.pipe(
        v.string(),
        v.nonEmpty(),
        v.description('The branch or commit to compare with, if not the default branch.'),
      ),
    ),
  },
  async ({ base }, { config, ...project }) => {
    // The others stay in the configuration and are skipped, since dropping them would read as loosening.
    const only = offered(config.ratchets).map(({ name }) => name)
    const job = await localJob(project, config, { base, only, builds: false })
    const checked = await check({ ...job, known: job.known && { ...job.known, put: undefined } })
    // The server stays where it was started when its agent moves to another worktree.
    const elsewhere = `This checked ${project.git.root}. If you work in another worktree, run "ratchet check" there.`
    const hasOthers = existsSync(join(project.git.commonDir, 'worktrees'))
    const result = withMessages(checked, { remarks: hasOthers ? [elsewhere] : [] })
    return { ...verdictOf(result, config.ratchets), base: result.base, rules: result.edited }
  },
)
