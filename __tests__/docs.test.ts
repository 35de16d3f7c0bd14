import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { format } from 'prettier'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { COMMANDS } from '../src/cli/commands.js'
import { configFrom } from '../src/config/load.js'
import { configSchema, ratchetSchema } from '../src/model/schema.js'
import { TOPICS } from '../src/support/help.js'
import { blocksIn } from './harness/manual.js'
import { workflowFlaws } from './harness/workflow.js'

const DOCS = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)
const PAGES = ['README.md', 'skills/ratchet/SKILL.md', ...DOCS]
const read = (page) => readFileSync(page, 'utf8')
const manifest = parse(read('action.yml'))

test.each(PAGES.flatMap((page) => blocksIn(page, 'yaml').map((block, index) => [page, index + 1, block])))(
  'in %s, YAML example %i loads',
  async (page, _, block) => {
    const data = parse(block)
    if (data.jobs) {
      expect(await workflowFlaws(block)).toEqual([])
      const steps = Object.values(data.jobs)
        .flatMap((job) => job.steps)
        .filter(({ uses }) => uses?.includes('ratchet-action'))
      expect(Object.keys(manifest.inputs)).toEqual(
        expect.arrayContaining(steps.flatMap((step) => Object.keys(step.with ?? {}))),
      )
    } else if (/^# \.[\w-]+\.ya?ml\n/.test(block)) {
      expect(data).toBeTypeOf('object')
    } else {
      const { ratchets } = await configFrom({ path: page, bytes: Buffer.from(block) }, async () => null, {
        tracked: async () => ['exemptions.json'],
      })
      expect(ratchets.length).toBeGreaterThan(0)
    }
  },
)

test.each(PAGES)(
  'every link in %s leads somewhere, and nothing fetches the npm name that is not ours',
  (page) => {
    const links = [
      ...read(page)
        .replace(/```[^]*?```|`[^`\n]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ]
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page
      const slugs = () =>
        [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        )
      return !existsSync(target) || (anchor && !slugs().includes(anchor))
    })
    expect(broken.map(([link]) => link)).toEqual([])
    expect(read(page)).not.toMatch(/\b(?:npx|npm (?:i|install|exec))(?: -\S+)* ratchet(?![\w-])/)
  },
)

test('the README lists every page, and the pages name every key, command and flag', async () => {
  expect(DOCS.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([])
  const reference = read('docs/configuration.md') + read('docs/finders.md')
  expect(
    Object.keys({ ...configSchema.entries, ...ratchetSchema.entries }).filter(
      (key) => !reference.includes(`\`${key}`),
    ),
  ).toEqual([])
  const manual = read('docs/command-line.md') + read('docs/history.md')
  for (const [name, { load }] of Object.entries(COMMANDS)) {
    const words = [
      `ratchet ${name}`,
      ...Object.keys((await load()).default.flags)
        .filter((flag) => name !== 'add' || !(flag in ratchetSchema.entries))
        .map((flag) => `--${flag}`),
    ]
    expect(words.filter((word) => !manual.includes(word))).toEqual([])
  }
})

test('the topics that messages point to are the headings of the troubleshooting page', () => {
  expect(read('docs/troubleshooting.md').match(/(?<=^## ).*/gm)).toEqual(Object.values(TOPICS))
})

test("the action's page has the inputs and outputs of action.yml", async () => {
  const rows = (entries, cells) =>
    Object.entries(entries)
      .map(([name, entry]) => `| \`${name}\` | ${cells(entry)} |`)
      .join('\n')
  const inputs = rows(
    manifest.inputs,
    (input) => `${input.description} | ${input.default ? `\`${input.default}\`` : ''}`,
  )
  const outputs = rows(manifest.outputs, (output) => output.description)
  const tables = `## Inputs\n\n| Input | Meaning | Default |\n| :-- | :-- | :-- |\n${inputs}\n\n## Outputs\n\n| Output | Meaning |\n| :-- | :-- |\n${outputs}`
  const page = read('docs/action.md').replace(/(?<=part\. -->\n)[^]*(?=<!-- End)/, () => `\n${tables}\n\n`)
  await expect(
    await format(page, { parser: 'markdown', embeddedLanguageFormatting: 'off' }),
  ).toMatchFileSnapshot('../docs/action.md')
})
