import * as v from 'valibot'
import { parse } from 'yaml'
import { doubtsAbout } from '../../config/resolve.js'
import { valuesText } from '../../measure/survey.js'
import { isOfChange, measuresBase, namedRatchet } from '../../model/ratchet.js'
import { EXIT_CODES } from '../../model/result.js'
import { type RatchetKeys, ratchetSchema } from '../../model/schema.js'
import { keysOf } from '../../support/collections.js'
import { Problem, quietly } from '../../support/problem.js'
import { command, CONFIG_FLAG, type Flag } from '../command.js'
import { renewalAdvice } from '../init/workflows.js'
import { localJob, surveyOf } from '../project/job.js'
import { inProject } from '../project/project.js'
import { say } from '../say.js'
import { measured, onStep } from '../screen.js'
import { Addition, flawsOf } from './addition.js'
import { MEASURE, obstacleToMeasuring, wishToMeasure } from './measured-base.js'

const KEYS = keysOf(ratchetSchema.entries).filter((key) => key !== 'examples')
type Key = (typeof KEYS)[number]

const SWITCHES: Partial<Record<Key, Omit<Flag, 'help'>>> = { exact: {}, strict: { variant: 'new-files' } }
/** Their items hold no comma, unlike a glob's. */
const COMMA_LISTS: readonly Key[] = ['imports', 'layers', 'dependencies', 'skip', 'level', 'exit-codes']

const UNMEASURED =
  'It is compared with stored values, because "on-missing-base: measure" does not work for it'

/** Every key of a ratchet is a flag. */
const keyFlags = Object.fromEntries(
  KEYS.map((key): [Key, Flag] => {
    const help = (v.getDescription(ratchetSchema.entries[key].wrapped) ?? '').replace(/\.$/, '')
    const commas = COMMA_LISTS.includes(key)
    return [key, { help, ...(SWITCHES[key] ?? { value: 'VALUE', multiple: true, commas }) }]
  }),
)

export default command({
  operands: ['NAME'],
  flags: { ...keyFlags, config: CONFIG_FLAG },
  example: "ratchet add legacy-fetch --text 'legacyFetch(' --include 'src/**/*.ts' --message 'Use apiFetch.'",
  async run({ config: file, ...flagged }, [name = '']) {
    const given = keysFrom(flagged)
    const flaws = flawsOf(name, 'base-setup' in given ? { ...MEASURE, ...given } : given, 'ratchet add')
    if (flaws.length > 0) throw new Problem(flaws.join('\n'))
    return inProject(async (project) => {
      let addition = await Addition.open(project, file)
      const { path, isNew, before } = addition
      const place = addition.placeOf(name)
      if (place !== undefined) throw new Problem(`"${name}" is taken, by ${place}; choose another name`)
      const wish = wishToMeasure(given, before.store.includes('notes'))
      addition.addRatchet(name, wish ? { ...given, ...MEASURE } : given)
      let config = await addition.load()
      const added = namedRatchet(config, name)
      const [present] = (await measured(surveyOf(project, config), [added])).values()
      if (!present || present instanceof Problem) {
        throw new Problem(`"${name}" could not be measured, so it was not added.\n${present?.message ?? ''}`)
      }
      const obstacle =
        added.kind === 'build' && measuresBase(added)
          ? await obstacleToMeasuring({ ...(await localJob(project, config, {})), onStep }, added, present)
          : undefined
      if (obstacle !== undefined && wish === 'may') {
        addition = await Addition.open(project, file)
        addition.addRatchet(name, given)
        config = await addition.load()
      }
      addition.save()
      const presets = [...new Set(before.ratchets.map(({ preset }) => preset))]
      const kept = presets.length > 0 ? `, with the presets that ran without it: ${presets.join(', ')}` : ''
      say(
        [
          ...(isNew ? [`Created ${path}${kept}.`] : []),
          `Added ${name} to ${path}. It ${isOfChange(added) ? 'judges each change' : `is at ${valuesText(present)}`}.`,
          ...doubtsAbout(added),
          ...(obstacle === undefined
            ? []
            : [`${wish === 'may' ? UNMEASURED : 'Its base cannot be measured yet'}: ${obstacle}`]),
        ],
        await renewalAdvice(project.tree, before, config),
      )
      return EXIT_CODES.pass
    })
  },
})

function keysFrom(flagged: Partial<Record<Key, string[] | string | boolean>>): RatchetKeys {
  const entries = KEYS.flatMap((key): [Key, unknown][] => {
    const given = flagged[key]
    if (!Array.isArray(given)) return given ? [[key, given]] : []
    const items = given.map((text) => typed(key, text))
    return items.length === 0 ? [] : [[key, items.length === 1 ? items[0] : items]]
  })
  return Object.fromEntries(entries)
}

/** `--max 404` is a number, and `--text 404` is not. `--fields` takes YAML: `key: id, rule: severity`. */
function typed(key: Key, text: string): unknown {
  if (key === 'fields')
    return quietly((): unknown => parse(`{${text.replace(/^\s*\{([^]*)\}\s*$/, '$1')}}`)) ?? text
  const literal: unknown = /^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?)$/.test(text) ? JSON.parse(text) : text
  return v.is(ratchetSchema.entries[key], literal) ? literal : text
}
