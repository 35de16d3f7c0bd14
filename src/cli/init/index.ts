import { EXIT_CODES } from '../../model/result.js'
import { command } from '../command.js'
import { inProject } from '../project/project.js'
import { say } from '../say.js'
import { writeConfig } from './first-config.js'
import {
  CONFIG,
  existingConfig,
  existingWorkflow,
  RENEWAL,
  WORKFLOW,
  workUnderWay,
  writeRenewal,
  writeWorkflow,
} from './workflows.js'

export default command({
  flags: {},
  example: 'ratchet init',
  run: () =>
    inProject(async (project) => {
      const { tree, git } = project
      const [config, workflow] = await Promise.all([existingConfig(tree), existingWorkflow(tree)])
      const told = config === undefined ? await writeConfig(project) : [[`Kept ${config} as it is.`]]
      const done = [
        ...(told.pop() ?? []),
        workflow === undefined ? await writeWorkflow(project) : `Kept ${workflow} as it is.`,
      ]
      const renewal = await writeRenewal(tree)
      if (renewal) done.push(renewal)
      const written = [
        config === undefined && CONFIG,
        workflow === undefined && WORKFLOW,
        renewal && RENEWAL,
      ].filter(Boolean)
      const steps = [
        !git && 'Make this folder a repository, since a change is compared with its base: git init',
        'See the numbers: ratchet check',
        "Add a rule of your own: ratchet add todo --text TODO --message 'Open an issue instead.'",
        written.length > 0 && `Commit and push ${written.join(' and ')}.`,
        'To block merges, make the job "ratchets" a required check on GitHub.',
      ].filter((step) => step !== false)
      say(
        ...told,
        done,
        config === undefined && git ? await workUnderWay(project) : [],
        written.length > 0 ? ['Next:', ...steps.map((step, index) => `  ${index + 1}. ${step}`)] : [],
      )
      return EXIT_CODES.pass
    }),
})
