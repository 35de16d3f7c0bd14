import { syntaxOf } from '../../support/source/syntaxes.js'

/** The few ways in which languages differ when their code is cut into statements. */
export interface Dialect {
  isScript: boolean
  isPython: boolean
  hasDecorators: boolean
  /** Blocks are told by their indentation, and a line goes on only inside brackets. */
  isIndented: boolean
  /** Its strings and comments are not known, so its brackets may be prose and are not followed past a line's end. */
  isUnknown: boolean
  isGo: boolean
}

export function dialectOf(path: string): Dialect {
  const isUnknown = syntaxOf(path) === undefined
  const isIndented = isUnknown || /\.(?:pyi?|rb|exs?|lua|(?:ba|z)?sh|ya?ml|toml|hs|elm|sql)$/i.test(path)
  return {
    isScript: /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/i.test(path),
    isPython: /\.pyi?$/i.test(path),
    hasDecorators: /\.(?:[cm]?[jt]s|[jt]sx|vue|java|kts?|scala|swift|dart)$/i.test(path),
    isIndented,
    isUnknown,
    isGo: /\.go$/i.test(path),
  }
}

export const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/))
