import type { Command } from '../command.js'

interface Listed {
  summary: string
  load: () => Promise<{ default: Command }>
}

export const COMMANDS: Readonly<Record<string, Listed>> = {
  check: {
    summary: 'Compare your work with its base, and show what it adds',
    load: () => import('./check.js'),
  },
  list: { summary: 'Show the current values, and the findings left to fix', load: () => import('./list.js') },
  history: { summary: 'Show how the values moved over time', load: () => import('./history.js') },
  init: { summary: 'Write ratchet.yml and the workflow', load: () => import('./init.js') },
  add: { summary: 'Append a rule, and print its count', load: () => import('./add.js') },
  tighten: { summary: 'Lower every "max" to the present value', load: () => import('./tighten.js') },
  validate: { summary: 'Check ratchet.yml, and run its examples', load: () => import('./validate.js') },
  fix: { summary: 'Apply the "fix" replacements to new findings', load: () => import('./fix.js') },
  import: { summary: "Turn another tool's file into ratchets", load: () => import('./import.js') },
  stat: { summary: 'Follow one number, with no configuration', load: () => import('./stat.js') },
  mcp: { summary: 'Serve the rules and checks to a coding agent', load: () => import('./mcp.js') },
}
