import { syntaxOf } from '../../support/source/syntaxes.js'

/** The few ways in which languages differ when their code is cut into statements. */
export type Dialect = Record<`is${Trait}` | `has${Feature}`, boolean>
type Trait = 'Script' | 'Python' | 'Go' | 'Rust' | 'Markup' | 'Unknown' | 'Indented'
type Feature = 'EndWords' | 'Decorators' | 'BareBodies' | 'Characters'

export function dialectOf(path: string): Dialect {
  const is = (extensions: string): boolean => new RegExp(`\\.(?:${extensions})$`, 'i').test(path)
  const isUnknown = syntaxOf(path) === undefined
  const isScript = is('[cm]?[jt]s|[jt]sx|vue|svelte|astro')
  const hasEndWords =
    is('rb[wi]?|rake|gemspec|ru|podspec|jbuilder|exs?|lua|(?:ba|z)?sh|sql|x?html?|xml|svg') ||
    /(?:^|\/)(?:Gem|Rake|Pod|Fast)file$/.test(path)
  return {
    isScript,
    isPython: is('pyi?'),
    isGo: is('go'),
    isRust: is('rs'),
    isMarkup: is('x?html?|xml|svg|vue|svelte'),
    /** Its strings and comments are not known, so its brackets may be prose and are not followed past a line's end. */
    isUnknown,
    /** Blocks are told by their indentation, and a line seldom goes on outside brackets. */
    isIndented: isUnknown || hasEndWords || is('pyi?|ya?ml|toml|hs|elm'),
    /** A word such as `end`, or a tag, closes its blocks, so their indentation shows them but means nothing. */
    hasEndWords,
    hasDecorators: is('[cm]?[jt]s|[jt]sx|vue|java|kts?|scala|swift|dart'),
    /** The body of an `if` or a loop needs no braces. */
    hasBareBodies: isScript || is('java|csx?|php|phtml|dart|[ch](?:pp|xx)?|cc|hh|inl|[it]pp|mm?'),
    /** `'a'` is a character, and no string. */
    hasCharacters: is('java|csx?|kts?|scala|go|rs|[ch](?:pp|xx)?|cc|hh|inl|[it]pp|mm?'),
  }
}

export const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/))
