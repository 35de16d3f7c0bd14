import type { Config } from '../../model/ratchet.js'
import type { Notes } from './notes.js'
import type { Statuses } from './statuses.js'
import type { Store } from './store.js'

/** The stores to read, in order of preference. Notes come first because they also hold findings. */
export function openStores(config: Config, statuses: Statuses | null, notes: Notes | null): Store[] {
  const posted = config.store.includes('statuses') ? statuses : null
  return [notes?.ours, posted?.ours, posted?.commitstat, notes?.gitRatchet].filter(
    (store) => store !== undefined,
  )
}
