import { EXIT_CODES } from '../../model/result.js'
import { plural } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { command, CONFIG_FLAG } from '../command.js'
import { surveyOf } from '../project/job.js'
import { inProject } from '../project/project.js'
import { say, warn } from '../say.js'
import { validate } from './validation.js'

export default command({
  flags: { config: CONFIG_FLAG },
  example: 'ratchet validate --config .github/ratchet.yml',
  run: (values) =>
    inProject(async (project) => {
      const config = await project.loadConfig(values.config)
      if (config.path === null && config.ratchets.length === 0) throw new Problem(config.remarks.join('\n'))
      const { examples, errors, warnings } = await validate(surveyOf(project, config))
      for (const warning of warnings) warn(warning)
      if (errors.length > 0) throw new Problem(errors.join('\n'))
      const checked = `${plural(config.ratchets.length, 'ratchet')}, ${plural(examples, 'example')}`
      say(config.remarks, [`${config.path ?? 'The configuration'} is valid: ${checked}.`])
      return EXIT_CODES.pass
    }),
})
