import { groupBy } from '../support/collections.js'

/** Languages by the endings of their files. Each names its preset, which runs with no configuration. */
const ENDINGS: Readonly<Record<string, string>> = {
  typescript: 'js jsx ts tsx mjs cjs mts cts vue svelte astro',
  python: 'py pyi',
  go: 'go',
  rust: 'rs',
  java: 'java',
  ruby: 'rb',
  csharp: 'cs',
  // Not `kts`, in which Java's builds are written too.
  kotlin: 'kt',
  php: 'php',
  cpp: 'c h cc cpp cxx hh hpp',
  swift: 'swift',
}

/** The same for languages that have no preset. */
const OTHER_ENDINGS: Readonly<Record<string, string>> = {
  Clojure: 'clj cljs cljc',
  Crystal: 'cr',
  Dart: 'dart',
  Elixir: 'ex exs',
  Elm: 'elm',
  Erlang: 'erl',
  'F#': 'fs',
  Fortran: 'f f90 F90',
  GDScript: 'gd',
  Groovy: 'groovy',
  Haskell: 'hs',
  Julia: 'jl',
  Lua: 'lua',
  Nim: 'nim',
  'Objective-C or MATLAB': 'm mm',
  OCaml: 'ml',
  Perl: 'pl pm',
  PowerShell: 'ps1 psm1',
  R: 'R r',
  Scala: 'scala',
  Shell: 'sh bash zsh',
  Solidity: 'sol',
  Terraform: 'tf',
  'Visual Basic': 'vb',
  Zig: 'zig',
}

const BY_ENDING = new Map(
  Object.entries({ ...ENDINGS, ...OTHER_ENDINGS }).flatMap(([name, endings]) =>
    endings.split(' ').map((ending) => [`.${ending}`, name]),
  ),
)

/** Besides the largest, a language is a main one with this share of the source files, and this many. */
const MAIN = { share: 1 / 5, files: 5 }

/** What lies in these says nothing about how the project is written. */
const NOT_OWN =
  /(?:^|\/)(?:node_modules|vendor|(?:third|3rd)[-_]?party|Pods|Carthage|testdata|(?:__)?(?:fixtures?|tests?)(?:__)?|e2e|(?:[\w.]+[-_])?examples?|samples?|demos?|templates?|starters?|playgrounds?|sandbox(?:es)?|bench(?:marks?|es)?)\//i

/** `com/example/` is a package's name. */
const JVM_PACKAGE =
  /(?<=^|\/)(?:src\/\w*[mM]ain\/(?:java|kotlin|scala|groovy)|com|org|net|io)\/.*\/(?=[^/]+\.(?:java|kt|scala|groovy)$)/

/** Whether a file is neither an example, a test nor other people's. */
export function isOwn(path: string): boolean {
  return !NOT_OWN.test(path.replace(JVM_PACKAGE, ''))
}

function languageOf(path: string): string | undefined {
  return BY_ENDING.get(path.slice(path.lastIndexOf('.')))
}

export function presetsFor(paths: readonly string[]): string[] {
  const found = new Set(paths.map(languageOf))
  return Object.keys(ENDINGS).filter((name) => found.has(name))
}

/** A sentence for each main language that has no preset, so that a few scripts beside it do not make it look guarded. */
export function unguardedLanguages(paths: readonly string[]): string[] {
  const sources = paths.filter((path) => languageOf(path) !== undefined && isOwn(path))
  const least = Math.max(MAIN.files, sources.length * MAIN.share)
  return [...groupBy(sources, languageOf)]
    .map(([name = '', { length }]) => ({ name, files: length }))
    .sort((a, b) => b.files - a.files || Number(b.name in ENDINGS) - Number(a.name in ENDINGS))
    .filter(({ name, files }, rank) => name in OTHER_ENDINGS && (rank === 0 || files >= least))
    .map(
      ({ name, files }) =>
        `${name} is not guarded: no preset is for it, and it has ${files} of the ${sources.length} source files. Write rules for it with "ratchet add".`,
    )
}
