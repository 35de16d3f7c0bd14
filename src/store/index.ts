import type { Config } from '../config/model.js'
import type { Statuses } from './statuses.js'
import type { Store } from './store.js'

/** The stores that a configuration reads, in order of preference. */
export function openStores(config: Config, statuses: Statuses | null): Store[] {
  return statuses && config.store.includes('statuses') ? [statuses.ours, statuses.commitstat] : []
}
