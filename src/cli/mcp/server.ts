import { Server } from '@modelcontextprotocol/sdk/server/index.js'
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js'
import {
  CallToolRequestSchema,
  type CallToolResult,
  ListToolsRequestSchema,
} from '@modelcontextprotocol/sdk/types.js'
import { toJsonSchema } from '@valibot/to-json-schema'
import { version } from '../../support/bundled.js'
import { plainJson, plainLines } from '../../support/plain.js'
import { explain, Problem } from '../../support/problem.js'
import { suggestion } from '../../support/suggestion.js'
import type { Tool } from './tool.js'
import { checkChanges } from './tools/check-changes.js'
import { checkContent } from './tools/check-content.js'
import { listFindings } from './tools/list-findings.js'
import { listRules } from './tools/list-rules.js'
import { MEND_OR_ASK } from './verdict.js'
import { inWorkspace } from './workspace.js'

const TOOLS = new Map<string, Tool>([
  ['list_rules', listRules],
  ['check_changes', checkChanges],
  ['check_content', checkContent],
  ['list_findings', listFindings],
])

const INSTRUCTIONS =
  'A ratchet counts something that this repository wants less of, and fails a change that adds more. ' +
  MEND_OR_ASK

/** Git's words when `GIT_ALLOW_PROTOCOL` stops it, and the advice for workflows that follows them. */
const REFUSED_FETCH = /transport '\w+' not allowed[^]*/

export async function serve(configFile: string | undefined): Promise<void> {
  // In a partial clone git fetches what it lacks unasked. No transport has this name.
  process.env.GIT_ALLOW_PROTOCOL = 'none'
  const server = new Server(
    { name: 'ratchet', version: version() },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  )
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: [...TOOLS].map(([name, { description, input }]) => ({
      name,
      description,
      inputSchema: toJsonSchema(input),
      annotations: { readOnlyHint: true, openWorldHint: false },
    })),
  }))
  server.setRequestHandler(CallToolRequestSchema, ({ params }) =>
    call(params.name, params.arguments ?? {}, configFile),
  )
  await server.connect(new StdioServerTransport())
}

async function call(name: string, given: unknown, configFile: string | undefined): Promise<CallToolResult> {
  try {
    const tool = TOOLS.get(name)
    if (!tool) throw new Problem(`There is no tool "${name}"; ${suggestion(name, [...TOOLS.keys()])}`)
    const answer = await inWorkspace(configFile, (workspace) => tool.call(given, workspace))
    return {
      content: [{ type: 'text', text: plainJson(answer, 0) }],
      structuredContent: answer,
      isError: answer.outcome === 'error',
    }
  } catch (error) {
    const text = explain(error).replace(REFUSED_FETCH, 'this server never fetches; run "ratchet check" once')
    return { content: [{ type: 'text', text: plainLines(text) }], isError: true }
  }
}
