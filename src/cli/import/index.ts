import { isAbsolute } from 'node:path'
import { yamlText } from '../../config/yaml-text.js'
import { needsOnlyFiles, valuesText } from '../../measure/survey.js'
import { EXIT_CODES } from '../../model/result.js'
import { plural } from '../../support/plain.js'
import { Problem } from '../../support/problem.js'
import { Addition } from '../add/addition.js'
import { columns, command, CONFIG_FLAG } from '../command.js'
import { renewalAdvice } from '../init/workflows.js'
import { surveyOf } from '../project/job.js'
import { inProject, type Project } from '../project/project.js'
import { say } from '../say.js'
import { measured } from '../screen.js'
import { textOf } from './conversion.js'
import { takeIn } from './take-in.js'
import { convertFile } from './tools.js'

export default command({
  operands: ['FILE'],
  flags: { 'dry-run': { help: 'Print what would be added, and write nothing' }, config: CONFIG_FLAG },
  example: 'ratchet import baseline.toml --dry-run',
  run: ({ 'dry-run': dry, config: file }, [given = '']) =>
    inProject(async (project) => {
      const { tree } = project
      const path = project.named(given)
      const bytes = await tree.readFile(path)
      if (!bytes) throw new Problem(`${given}: no such file; check the path`)
      if (isAbsolute(path))
        throw new Problem(
          `${given}: is outside the repository, and its paths start from its folder; copy it in`,
        )
      const conversion = await convertFile({ path, text: textOf(path, bytes), tree })
      const addition = await Addition.open(project, file)
      const added = takeIn(conversion, addition)
      const presets = (conversion.presets ?? []).filter((preset) => addition.extend(preset))
      const list = (title: string, lines: readonly string[]): string[] =>
        lines.length === 0 ? [] : [title, ...lines.map((line) => `  - ${line}`)]
      const left = list('Not carried over:', conversion.left)
      if (added.size + presets.length === 0) {
        say([`Nothing was imported from ${path}.`], left)
        return EXIT_CODES.error
      }

      const counts = await countsOf(project, addition, added)
      if (!dry) addition.save()
      const what = [
        plural(added.size, 'ratchet'),
        ...(presets.length > 0 ? [plural(presets.length, 'preset')] : []),
      ]
      const entries = {
        extends: presets.length > 0 ? presets : undefined,
        ratchets: Object.fromEntries(added),
      }
      say(
        dry ? [yamlText(entries)] : [],
        [`${dry ? 'Would add' : 'Added'} ${what.join(' and ')} from ${path} to ${addition.path}.`, ...counts],
        left,
        list('Good to know:', conversion.remarks),
        await renewalAdvice(tree, addition.before, await addition.load()),
      )
      return EXIT_CODES.pass
    }),
})

/** For comparing with the old tool's. A command that has just been copied from a file is not run unasked. */
async function countsOf(
  project: Project,
  addition: Addition,
  added: ReadonlyMap<string, unknown>,
): Promise<string[]> {
  const config = await addition.load()
  const ratchets = config.ratchets.filter(({ name }) => added.has(name))
  const scanned = ratchets.filter(needsOnlyFiles)
  const values = await measured(surveyOf(project, config), scanned)
  const rows = ratchets.map((ratchet): [string, string] => {
    const present = values.get(ratchet)
    if (!present) return [ratchet.name, 'runs a command; "ratchet check --all" measures it']
    return [
      ratchet.name,
      present instanceof Problem ? `not measured: ${present.message}` : valuesText(present),
    ]
  })
  return rows.length > 0 ? [columns(rows)] : []
}
