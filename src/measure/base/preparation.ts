import type { BuildDefinition } from '../../model/ratchet.js'

/** How the base's files are made ready. Ratchets that agree on it share a layout. */
export function preparationOf({ 'base-setup': setup, folder }: BuildDefinition): string {
  return setup === undefined ? 'lent' : JSON.stringify([setup, folder])
}
