import type { Command } from '../command.js'

interface Listed {
  summary: string
  load: () => Promise<{ default: Command }>
}

export const COMMANDS: Readonly<Record<string, Listed>> = {
  check: {
    summary: 'Compare your work with its base, and show what it adds',
    load: () => import('./check.js') },
  history: { summary: 'Show how the values moved over time', load: () => import('./history.js') },,
}
