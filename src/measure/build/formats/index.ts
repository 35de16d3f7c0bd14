import type { Reader } from './format.js'

export interface Format {
  gives: 'number' | 'findings' | 'rows'
  /** Each metric with its default goal. The first is the default metric. */
  metrics?: Readonly<Record<string, 'increase' | 'decrease'>>
  /** Parsers load only when a ratchet uses them. */
  load: () => Promise<{ read: Reader }>
}

export const FORMATS: Readonly<Record<string, Format>> = {}
