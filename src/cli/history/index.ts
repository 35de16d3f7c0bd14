import { EXIT_CODES } from '../../model/result.js'
import { keysOf } from '../../support/collections.js'
import { Problem } from '../../support/problem.js'
import { command, CONFIG_FLAG } from '../command.js'
import { inProject } from '../project/project.js'
import { warn } from '../say.js'
import { withProgress } from '../screen.js'
import { branchOf } from './branch.js'
import { gatherHistory } from './gather.js'
import { HISTORY_FORMATS } from './output/formats.js'
import { parseSince } from './period.js'

export default command({
  operands: ['[NAME]'],
  flags: {
    backfill: { value: 'N', help: 'Recount tree ratchets at the latest N commits, or N spread over --since' },
    since: { value: 'WHEN', help: 'Start at a day (2026-01-31), or that long ago (30d, 8w, 6m, 1y)' },
    branch: { value: 'REF', help: 'Follow this branch, not the default one' },
    config: CONFIG_FLAG,
    format: { choices: keysOf(HISTORY_FORMATS), help: 'The output' },
  },
  example: 'ratchet history --backfill 100 --since 1y --format html > history.html',
  async run(values, [name]) {
    if (values.backfill !== undefined && !/^0*[1-9]\d*$/.test(values.backfill))
      throw new Problem(`--backfill cannot be "${values.backfill}"; write a number of commits, such as 100`)
    const backfill = values.backfill === undefined ? undefined : Number(values.backfill)
    const since = values.since === undefined ? undefined : parseSince(values.since, Date.now())
    const found = await inProject((project) =>
      withProgress('commits', async (onProgress) => {
        const { git, history } = project
        if (!git) throw new Problem('History is kept on commits; run this inside a git repository')
        const config = await project.loadConfig(values.config)
        const branch = await branchOf(git, history, values.branch)
        await history.obtain(branch.sha)
        return gatherHistory({ ...project, git, config, branch, name, since, backfill, onProgress })
      }),
    )
    process.stdout.write(HISTORY_FORMATS[values.format ?? 'table'](found))
    for (const remark of [...found.warnings, ...found.errors]) warn(remark)
    return found.errors.length > 0 ? EXIT_CODES.error : EXIT_CODES.pass
  },
})
