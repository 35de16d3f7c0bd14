import type { Result } from '../model/result.js'
import { plainJson } from '../support/plain.js'
import { resultJson } from './json.js'
import { renderTerminal, type TerminalOptions } from './terminal.js'

type Render = (result: Result, options: TerminalOptions) => string | Promise<string>

/** The formats of `check --format`. The first is the default. */
export const RESULT_FORMATS = {
  pretty: renderTerminal,
  json: (result) => `${plainJson(resultJson(result))}\n`,
  compact: async (result) => (await import('./compact.js')).renderCompact(result),
  markdown: async (result) => (await import('./summary.js')).renderSummary(result),
  github: async (result) => (await import('./github.js')).renderGithub(result),
  sarif: async (result) => (await import('./sarif.js')).renderSarif(result),
  junit: async (result) => (await import('./junit.js')).renderJunit(result),
} satisfies Record<string, Render>
