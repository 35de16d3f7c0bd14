import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { USUAL_TOOLS } from '../../src/cli/init/usual-tools.js'

const ROWS = readFileSync('docs/linters.md', 'utf8')
  .split(/^## /m)
  .find((section) => section.startsWith('By language\n'))
  .match(/^\|.*/gm)
  .map((row) => row.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|')))
  .map(([, , , linter, format, coverage]) => ({ linter, format, coverage }))

// Each tool for coverage comes right after the linter of its language.
test.each(USUAL_TOOLS.filter(({ name }) => !name.endsWith('-coverage')))(
  'the table by language has $name as init offers it',
  (tool) => {
    expect(ROWS).toContainEqual({
      linter: expect.stringContaining(`\`${tool.run}\``),
      format: `\`${tool.format}\``,
      coverage: `\`${USUAL_TOOLS[USUAL_TOOLS.indexOf(tool) + 1].format}\``,
    })
  },
)
