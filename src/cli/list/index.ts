import { requireRatchets } from '../../config/load.js'
import { EXIT_CODES } from '../../model/result.js'
import { keysOf } from '../../support/collections.js'
import { explain, Problem } from '../../support/problem.js'
import { command, CONFIG_FLAG, type Values } from '../command.js'
import { surveyOf } from '../project/job.js'
import { inProject, type Project } from '../project/project.js'
import { warn } from '../say.js'
import { wantsColour, withProgress } from '../screen.js'
import { withBlame } from './blame.js'
import { GROUP_KINDS, groupingBy, groupsOf } from './groups.js'
import { isComplete, type Listing } from './listing.js'
import { measureAll, namedOrAll } from './measure.js'
import { LISTING_FORMATS } from './output/formats.js'

const flags = {
  config: CONFIG_FLAG,
  all: { help: 'Measure build ratchets too, as naming one does' },
  blame: { help: "Add each finding's author, date and commit, newest first" },
  by: { choices: GROUP_KINDS, help: 'Count the findings of each group' },
  format: { choices: keysOf(LISTING_FORMATS), help: 'The output' },
} as const

export default command({
  operands: ['[NAME]'],
  flags,
  example: 'ratchet list legacy-fetch --blame',
  async run(values, [name]) {
    const { format = 'pretty' } = values
    const listing = await inProject((project) => list(project, name, values)).catch((error: unknown) => {
      // Programs that asked for a format get one whatever happens.
      if (format === 'pretty') throw error
      warn(explain(error))
      return { ratchets: [], errors: [explain(error)], remarks: [] }
    })
    const options = { colour: wantsColour(), overview: name === undefined }
    process.stdout.write(LISTING_FORMATS[format](listing, options))
    return isComplete(listing) ? EXIT_CODES.pass : EXIT_CODES.error
  },
})

async function list(
  project: Project,
  name: string | undefined,
  { config: file, all, blame, by }: Values<typeof flags>,
): Promise<Listing> {
  const { git, tree } = project
  if (blame && !git) throw new Problem('--blame needs a git repository; run it inside one')
  const config = await project.loadConfig(file)
  requireRatchets(config)
  const wanted = namedOrAll(config, name)
  const groupOf = by && (await groupingBy(by, tree))
  const measured = await withProgress('files', (onProgress) =>
    measureAll(wanted, surveyOf(project, config), { builds: all || name !== undefined, onProgress }),
  )
  const ratchets = measured.map((ratchet) => ({ ...ratchet, groups: groupOf && groupsOf(ratchet, groupOf) }))
  const listing = { ratchets, errors: [], remarks: config.remarks }
  return blame && git
    ? withProgress('files blamed', (onProgress) => withBlame(listing, git, onProgress))
    : listing
}
