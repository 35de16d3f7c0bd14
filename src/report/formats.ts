import type { Result } from '../result.js'
import { plainJson } from '../text/plain.js'
import { resultJson } from './json.js'
import { renderTerminal } from './terminal.js'
import type { TerminalOptions } from './terminal.js'

type Render = (result: Result, options: TerminalOptions) => string | Promise<string>

/** The formats of `check --format`. The first is the default. */
export const RESULT_FORMATS = {
  pretty: renderTerminal,
  json: (result) => `${plainJson(resultJson(result))}\n`,
  markdown: async (result) => (await import('./summary.js')).renderSummary(result),
} satisfies Record<string, Render>
