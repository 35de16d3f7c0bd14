import type { BuildDefinition } from '../../model/ratchet.js'

/** A command that installs gets no loan: through the links, it would change the user's own packages. */
const INSTALLS =
  /\b(?:(?:npm|pnpm|bun|yarn) (?:ci|i|install|add)|(?:pip3?|poetry|pipenv|pdm|bundle|composer) install|(?:uv|pdm|pipenv) sync|pip-sync)(?![\w:-])/

export function installs({ 'base-setup': setup = '', run = '' }: BuildDefinition): boolean {
  return INSTALLS.test(setup) || INSTALLS.test(run)
}

/** How the base's files are made ready. Ratchets that agree on it share a layout. */
export function preparationOf({ 'base-setup': setup, run = '', folder }: BuildDefinition): string {
  if (setup !== undefined) return JSON.stringify([setup, folder])
  return INSTALLS.test(run) ? 'bare' : 'lent'
}
