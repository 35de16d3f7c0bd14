import type { Imported } from '../../../../model/imported.js'
import { followsImports } from '../../../../model/ratchet.js'
import { listOf } from '../../../../support/collections.js'
import { keptIn, remembered } from '../../../../support/remembered.js'
import { MIN_CLUE } from '../../clues.js'
import type { SourceFile } from '../../source-file.js'
import type { CreateFinder, Span } from '../finder.js'
import { anyName } from '../package-names.js'
import { goImports } from './go.js'
import { jvmImports } from './jvm.js'
import { IMPORT_LANGUAGES, type ImportLanguage, languageOf } from './languages.js'
import { pythonImports } from './python.js'
import type { ImportReader } from './reader.js'
import { rustImports } from './rust.js'
import { scriptImports } from './script.js'

const READERS: Record<ImportLanguage, ImportReader> = {
  script: scriptImports,
  python: pythonImports,
  go: goImports,
  jvm: jvmImports,
  rust: rustImports,
}

const known = new WeakMap<SourceFile, Imported[]>()

function importsOf(file: SourceFile): Imported[] {
  return keptIn(known, file, READERS[languageOf(file.path)])
}

/** Finds the imports that are spelt as a ratchet names them. For measure/links/ it finds all that it does not take out. */
export const createImports: CreateFinder = (ratchet, { allImports }) => {
  const all = listOf(ratchet.definition.imports).map((name) => name.replace(/(?<=.)\/$/, ''))
  const names = all.filter((name) => !name.startsWith('!'))
  const named = nameSearch(names)
  const dropped = nameSearch(all.filter((name) => name.startsWith('!')).map((name) => name.slice(1)))
  const wanted = (file: SourceFile): Imported[] => importsOf(file).filter((each) => !dropped(each, file))
  if (allImports && followsImports(ratchet)) {
    return {
      find: (file) =>
        wanted(file).map((imported) => {
          const span = named(imported, file)
          return {
            ...(span ?? { start: imported.start, end: imported.end }),
            imported: { ...imported, isNamed: !!span },
          }
        }),
    }
  }
  // One word of each name, since Python may write the package a.b as `from a import b`.
  const words = names.map((name) => name.split(/[^\w/@]/).reduce((a, b) => (b.length >= a.length ? b : a)))
  return {
    clues: () =>
      words.length > 0 && words.every(({ length }) => length >= MIN_CLUE)
        ? words.map((text) => ({ text, ignoreCase: false }))
        : undefined,
    find(file) {
      if (!words.some((word) => file.text.includes(word))) return []
      const spans = wanted(file).flatMap((imported) => named(imported, file) ?? [])
      // `from a import b, c` names `a` once.
      return [...new Map(spans.map((span) => [span.start, span])).values()]
    },
    replacement(file, { start, end }, fix) {
      const written = file.text.slice(start, end)
      const stem = importsOf(file)
        .flatMap(withStems)
        .find((each) => each.start === start)?.stem?.name
      if (stem === undefined) return fix
      // In `from a import b` only b can be replaced, so a package outside a is left to a person.
      const [, rest] = /^(?:\.|::)(\w+)$/.exec(fix.slice(stem.length)) ?? []
      return fix.startsWith(stem) && rest !== undefined ? rest : written
    },
  }
}

function withStems(imported: Imported): Imported[] {
  return [imported, ...(imported.stem ? withStems(imported.stem) : [])]
}

/** Finds where an import spells one of the names, without any subpath. */
function nameSearch(names: readonly string[]): (imported: Imported, file: SourceFile) => Span | undefined {
  const expressionFor = remembered((language: ImportLanguage) => {
    const { separator, character } = IMPORT_LANGUAGES[language]
    // Rust spells a crate's dashes as underscores.
    const spelt = language === 'rust' ? names.map((name) => name.replaceAll('-', '_')) : names
    return new RegExp(`^${anyName(spelt, character)}(?=$|${separator})`)
  })
  return (imported, { path }) => {
    const length =
      names.length > 0 ? expressionFor(languageOf(path)).exec(imported.name)?.[0].length : undefined
    if (!length) return undefined
    const piece = withStems(imported).findLast(({ name }) => name.length >= length) ?? imported
    return { start: piece.start, end: piece.end - (piece.name.length - length) }
  }
}
