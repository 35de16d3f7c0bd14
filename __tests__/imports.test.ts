import { ESLint } from 'eslint'
import typescript from 'typescript-eslint'
import { expect, test } from 'vitest'

const RULE = 'local/imports-one-way'
const eslint = new ESLint({
  // These files are not on disk, so the compiler cannot know them.
  overrideConfig: typescript.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ruleId === RULE,
})

test.each([
  ['model/a.ts', "import type { A } from '../config/load.js'", 1],
  ['repo/git/a.ts', "export type A = import('../../measure/shell.js').Output", 1],
  ['config/a.ts', "await import('../measure/shell.js')", 1],
  ['action/a.ts', "export * from '../cli/run.js'", 1],
  ['support/a.ts', "import '../../src/model/amount.js'", 1],
  ['compare/a.ts', "import type { Tree } from '../repo/git/tree.js'", 1],
  ['utils/a.ts', '', 1],
  ['measure/tree/a.ts', "import '../../repo/git/tree.js'\nimport '../shell.js'\nimport 'yaml'", 0],
  ['cli/list/a.ts', "import './output/formats.js'\nimport '../../action/run.js'", 0],
])('in src/%s, ESLint finds against the order of the folders in %j: %i', async (path, code, count) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${path}` })
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill(RULE))
})
