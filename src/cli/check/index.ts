import { check } from '../../check/check.js'
import { givenExcuses } from '../../compare/excuses.js'
import { failedRun, withMessages } from '../../model/outcome.js'
import { EXIT_CODES, type Result } from '../../model/result.js'
import { RESULT_FORMATS } from '../../output/formats.js'
import { keysOf } from '../../support/collections.js'
import { explain, Problem } from '../../support/problem.js'
import { command, CONFIG_FLAG, ONLY_FLAG, type Values } from '../command.js'
import { buildsByDefault } from '../project/ci.js'
import { baseMessages, blindSpots, localJob, reviewRemarks } from '../project/job.js'
import { inProject } from '../project/project.js'
import { warn } from '../say.js'
import { onStep, wantsColour, withProgress } from '../screen.js'

/** More than this scrolls the verdict's reasons off a terminal. */
const FINDINGS_ON_A_SCREEN = 20

const flags = {
  base: { value: 'REF', help: 'Compare with where HEAD left this branch, not the nearest trunk' },
  config: CONFIG_FLAG,
  only: { ...ONLY_FLAG, help: 'Run just these ratchets, build ratchets too' },
  all: { help: 'Run build ratchets too (the default when CI is set)' },
  changed: { help: 'Tree ratchets on the changed files only, with no totals' },
  staged: { help: 'Compare the index with HEAD, as for a pre-commit hook' },
  excuse: {
    value: '"NAME: reason"',
    multiple: true,
    help: 'Let one ratchet get worse (also RATCHET_EXCUSE)',
  },
  record: { help: "On a trunk, store the commit's values in git notes and push them" },
  'no-cache': { help: 'Count every file, and measure the base, afresh' },
  format: { choices: keysOf(RESULT_FORMATS), help: 'The output' },
} as const

export default command({
  flags,
  example: 'ratchet check --base origin/release --only legacy-fetch',
  async run(values) {
    const { format = 'pretty' } = values
    const result = await judge(values).catch((error: unknown) => {
      // Programs that asked for a format get one whatever happens.
      if (format === 'pretty') throw error
      warn(explain(error))
      return failedRun(explain(error))
    })
    const most = process.stdout.isTTY ? FINDINGS_ON_A_SCREEN : undefined
    const hint = values.only.length === 0 && !values.changed && !values.staged ? ' (--all runs them)' : ''
    process.stdout.write(await RESULT_FORMATS[format](result, { colour: wantsColour(), most, hint }))
    return EXIT_CODES[result.outcome]
  },
})

async function judge(values: Values<typeof flags>): Promise<Result> {
  const { base, only, changed, staged, all, record } = values
  if (changed && all)
    throw new Problem('--changed reads changed files only, so it cannot run build ratchets; leave out --all')
  if (record && (changed || staged))
    throw new Problem('--record measures the whole commit; leave out --changed and --staged')
  const options = {
    base,
    only,
    staged,
    record,
    excuses: [
      ...givenExcuses(values.excuse.join('\n'), '--excuse'),
      ...givenExcuses(process.env.RATCHET_EXCUSE ?? '', 'RATCHET_EXCUSE'),
    ],
    builds: all || record || only.length > 0 || (buildsByDefault() && !staged && !changed),
    totals: !changed,
    cache: !values['no-cache'],
  }
  const judged = await inProject(
    (project) =>
      withProgress('files', async (onProgress) => {
        if (!record) project.tree.prepare()
        const config = await project.loadConfig(values.config)
        const recording = record && (await import('./record.js'))
        if (recording) return recording.checkAndRecord(project, config, { ...options, onProgress, onStep })
        const job = await localJob(project, config, options)
        const checked = await check({ ...job, onProgress, onStep })
        const result = withMessages(checked, baseMessages(job.base, checked))
        return withMessages(result, { remarks: blindSpots(job, result, staged || base !== undefined) })
      }),
    { staged },
  )
  return withMessages(judged, { remarks: reviewRemarks(judged) })
}
