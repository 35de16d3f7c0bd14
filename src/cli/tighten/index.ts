import { valuesText } from '../../measure/survey.js'
import { isTree, namedRatchet, type Ratchet } from '../../model/ratchet.js'
import { EXIT_CODES } from '../../model/result.js'
import { Problem } from '../../support/problem.js'
import { formatQuantity } from '../../support/quantity.js'
import { command, CONFIG_FLAG, ONLY_FLAG } from '../command.js'
import { surveyOf } from '../project/job.js'
import { inProject } from '../project/project.js'
import { say, warn } from '../say.js'
import { measured } from '../screen.js'
import { lowestMax } from './ceiling.js'
import { lowerLimits } from './lowering.js'

export default command({
  flags: {
    config: CONFIG_FLAG,
    only: { ...ONLY_FLAG, help: 'Just these ratchets, build ratchets too' },
    all: { help: 'Build ratchets too' },
  },
  example: 'ratchet tighten --all',
  run: (values) =>
    inProject(async (project) => {
      const config = await project.loadConfig(values.config)
      const only = [...new Set(values.only.map((name) => namedRatchet(config, name)))]
      const limited = (only.length > 0 ? only : config.ratchets).filter(({ policy }) => policy.max)
      // Where more is better, a max at the present value would forbid every improvement.
      const rises = ({ policy }: Ratchet): boolean => policy.goal === 'increase'
      const wanted = limited.filter(
        (ratchet) => !rises(ratchet) && (isTree(ratchet) || values.all || only.length > 0),
      )

      const floors = new Map<Ratchet, number>()
      const figures = new Map<Ratchet, string>()
      for (const [ratchet, current] of await measured(surveyOf(project, config), wanted)) {
        const floor = current instanceof Problem ? current : lowestMax(ratchet, current)
        if (!(current instanceof Problem)) figures.set(ratchet, valuesText(current))
        if (!(floor instanceof Problem)) floors.set(ratchet, floor)
        else warn(`${ratchet.name} is left alone: ${floor.message}`)
      }
      const lowered = await lowerLimits(project.tree, config, floors)

      const lines = limited.map((ratchet) => {
        const { name, policy } = ratchet
        const [edit, figure, floor] = [lowered.get(ratchet), figures.get(ratchet), floors.get(ratchet)]
        if (edit) return `${name}: lowered max from ${edit.from} to ${edit.to} in ${edit.path}`
        if (rises(ratchet)) return `${name}: skipped, since its goal is to increase`
        if (!wanted.includes(ratchet)) return `${name}: skipped; --all measures build ratchets`
        if (figure === undefined || floor === undefined || !policy.max) return `${name}: not measured`
        const { value, unit } = policy.max
        const why = floor < value ? ', which a preset sets or other ratchets share' : ''
        return `${name}: at ${figure}; kept its max of ${formatQuantity(value, unit)}${why}`
      })
      say(lines.length > 0 ? lines : ['There is no "max" to lower.'])
      return floors.size < wanted.length ? EXIT_CODES.error : EXIT_CODES.pass
    }),
})
