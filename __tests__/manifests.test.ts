import { readdirSync, readFileSync } from 'node:fs'
import { NoOperationTraceWriter } from '@actions/workflow-parser'
import { parseAction } from '@actions/workflow-parser/actions/action-parser'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { workflowFlaws } from './harness/workflow.js'

test.each(readdirSync('.github/workflows'))(
  "GitHub's parser accepts %s, and not a misspelt copy",
  async (name) => {
    const content = readFileSync(`.github/workflows/${name}`, 'utf8')
    expect(await workflowFlaws(content)).toEqual([])
    expect(await workflowFlaws(content.replace('steps:', 'step:'))).not.toEqual([])
  },
)

test("GitHub's parser accepts action.yml, and its description fits the Marketplace", () => {
  const content = readFileSync('action.yml', 'utf8')
  const flaws = (text) =>
    parseAction(
      { name: 'action.yml', content: text },
      new NoOperationTraceWriter(),
    ).context.errors.getErrors()
  expect(flaws(content)).toEqual([])
  expect(flaws(content.replace('runs:', 'run:'))).not.toEqual([])
  expect(parse(content).description.length).toBeLessThan(125)
})
