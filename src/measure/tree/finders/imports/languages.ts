import { keysOf } from '../../../../support/collections.js'

/** The languages whose imports are read: their files, what parts a name from its subpath, and a character of a part. */
export const IMPORT_LANGUAGES = {
  script: { files: /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/, separator: '[/?]', character: '[^/?]' },
  python: { files: /\.pyi?$/, separator: '\\.', character: '\\w' },
  go: { files: /\.go$/, separator: '/', character: '[^/]' },
  jvm: { files: /\.(?:java|kts?)$/, separator: '\\.', character: '[^.]' },
  rust: { files: /\.rs$/, separator: '::', character: '\\w' },
}

export type ImportLanguage = keyof typeof IMPORT_LANGUAGES

export const HAS_IMPORTS = new RegExp(
  Object.values(IMPORT_LANGUAGES)
    .map(({ files }) => files.source)
    .join('|'),
)

export function languageOf(path: string): ImportLanguage {
  return keysOf(IMPORT_LANGUAGES).find((language) => IMPORT_LANGUAGES[language].files.test(path)) ?? 'script'
}
