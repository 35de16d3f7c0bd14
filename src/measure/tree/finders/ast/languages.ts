import { globTest } from '../../../../support/globs.js'
import { markCSharp, markPhp } from './stand-ins.js'

export interface Language {
  /** Also the name of its grammar in the bundle. */
  name: string
  extensions: readonly string[]
  /** Stands in for `$` where that cannot be part of a name. */
  expando?: string
  /** Code round a `…` in which a pattern may parse that is no program by itself. */
  contexts: readonly string[]
  /** Kinds of node that the grammar may take a pattern for only because it stands alone. */
  misreading?: readonly string[]
  /** What stands before any code, since the grammar takes all else for text. */
  opening?: string
  /** Marks the places in a pattern that the grammar must be shown in another spelling. */
  respell?: (pattern: string) => string
}

const SCRIPT_CONTEXTS = ['try {} …', 'class x { … }', 'class x { … x() {} }', 'switch (x) { … }', 'x = { … }']
const JSX_CONTEXTS = [...SCRIPT_CONTEXTS, 'x = <x … />']
/** What `Promise<void>` is when it stands alone. */
const TYPE_AS_VALUE = ['instantiation_expression']

/** TSX comes first because it accepts the most patterns, and a rule is checked until one language has. */
const LANGUAGES: readonly Language[] = [
  { name: 'tsx', extensions: ['tsx'], contexts: [...JSX_CONTEXTS, 'type x = …'], misreading: TYPE_AS_VALUE },
  {
    name: 'typescript',
    extensions: ['ts', 'mts', 'cts'],
    contexts: [...SCRIPT_CONTEXTS, 'type x = …'],
    misreading: TYPE_AS_VALUE,
  },
  { name: 'javascript', extensions: ['js', 'jsx', 'mjs', 'cjs'], contexts: JSX_CONTEXTS },
  {
    name: 'python',
    extensions: ['py', 'pyi'],
    expando: 'µ',
    contexts: ['try: pass\n…\n', 'if x: pass\n…\n', '…\ndef x(): pass'],
  },
  {
    name: 'go',
    extensions: ['go'],
    expando: 'µ',
    contexts: ['func x() {\n…\n}', '…\n', 'func x() { switch {\n…\n} }', 'var x …\n'],
    misreading: ['type_conversion_expression'],
  },
  {
    name: 'rust',
    extensions: ['rs'],
    expando: 'µ',
    contexts: ['fn x() { … }', 'fn x() { match x { … } }', 'fn x(x: …) {}'],
  },
  {
    name: 'java',
    extensions: ['java'],
    contexts: ['class x { { try {} … } }', 'class x { … }', 'class x { int x = …; }', 'class x { … x; }'],
  },
  {
    name: 'ruby',
    extensions: ['rb', 'rbw', 'rake', 'gemspec', 'ru'],
    expando: 'µ',
    contexts: ['begin\n…\nend', 'case x\n…\nend', 'x(…)'],
    misreading: ['call'],
  },
  {
    name: 'php',
    extensions: ['php', 'phtml'],
    expando: 'µ',
    opening: '<?php ',
    respell: markPhp,
    contexts: ['…;', '…', 'class x { … }', 'try {} …', '… function x() {}', 'switch (x) { … }', '[…];'],
  },
  {
    name: 'c-sharp',
    extensions: ['cs'],
    expando: 'µ',
    contexts: ['… class x {}', 'void x() { try {} … }', 'class x { … }', 'var x = …;', 'class x { … x; }'],
    misreading: ['local_function_statement', 'bracketed_argument_list'],
    respell: markCSharp,
  },
]

export function languageOf(path: string): Language | undefined {
  const extension = path.slice(path.lastIndexOf('.') + 1)
  return LANGUAGES.find(({ extensions }) => extensions.includes(extension))
}

/** The languages whose files these globs could select. A glob that does not end in their extensions could select any. */
export function languagesReached(globs: readonly string[]): readonly Language[] {
  const reached = globs
    .filter((glob) => !glob.startsWith('!'))
    .flatMap((glob) => {
      const ending = /\.[^./]+$/.exec(glob)?.[0]
      // Folders are called chart.js and next.js too.
      if (!ending || (ending === '.js' && !/\*[^/]*$/.test(glob))) return LANGUAGES
      const fits = globTest([`*${ending}`])
      const named = LANGUAGES.filter(({ extensions }) => extensions.some((each) => fits(`x.${each}`)))
      return named.length > 0 ? named : LANGUAGES
    })
  return LANGUAGES.filter((language) => reached.length === 0 || reached.includes(language))
}
