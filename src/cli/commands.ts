import type { Command } from './command.js'

interface Listed {
  summary: string
  load: () => Promise<{ default: Command }>
}

export const COMMANDS: Readonly<Record<string, Listed>> = {
  check: {
    summary: 'Compare your work with its base, and show what it adds',
    load: () => import('./check/index.js'),
  },
  list: {
    summary: 'Show the current values, and the findings left to fix',
    load: () => import('./list/index.js'),
  },
  history: { summary: 'Show how the values moved over time', load: () => import('./history/index.js') },
  init: { summary: 'Write ratchet.yml and the workflow', load: () => import('./init/index.js') },
  add: { summary: 'Append a rule, and print its count', load: () => import('./add/index.js') },
  tighten: { summary: 'Lower every "max" to the present value', load: () => import('./tighten/index.js') },
  validate: { summary: 'Check ratchet.yml, and run its examples', load: () => import('./validate/index.js') },
  fix: { summary: 'Apply the "fix" replacements to new findings', load: () => import('./fix/index.js') },
  import: { summary: "Turn another tool's file into ratchets", load: () => import('./import/index.js') },
  stat: { summary: 'Follow one number, with no configuration', load: () => import('./stat/index.js') },
  mcp: { summary: 'Serve the rules and checks to a coding agent', load: () => import('./mcp/index.js') },
}
