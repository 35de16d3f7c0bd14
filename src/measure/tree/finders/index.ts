import type { FinderKey } from '../../../model/schema.js'
import { createFiles } from './files.js'
import type { CreateFinder } from './finder.js'
import { HAS_IMPORTS } from './imports/languages.js'
import { createPattern, createText } from './pattern.js'
import { createRequire } from './require.js'

interface FinderKind {
  /** The only files that it can read, where that is not all of them. */
  reach?: RegExp
  /** Heavy finders import their code here, so that other runs never load it. */
  create: CreateFinder
}

const IMPORTS: FinderKind = {
  reach: HAS_IMPORTS,
  create: async (ratchet, context) => (await import('./imports/index.js')).createImports(ratchet, context),
}

export const FINDERS: Readonly<Record<FinderKey, FinderKind>> = {
  text: { create: createText },
  pattern: {
    async create(ratchet, context) {
      const { variants, ast } = ratchet.definition
      if (variants) return (await import('./variants.js')).createVariants(ratchet, context)
      return (ast === undefined ? createPattern : (await import('./ast/confirmed.js')).createConfirmed)(
        ratchet,
        context,
      )
    },
  },
  ast: {
    reach: /\.(?:[cm]?[jt]s|[jt]sx|pyi?|go|rs|java|rbw?|rake|gemspec|ru|php|phtml|cs)$/,
    create: async (ratchet, context) => (await import('./ast/index.js')).createAst(ratchet, context),
  },
  imports: IMPORTS,
  layers: IMPORTS,
  cycles: IMPORTS,
  dependencies: {
    reach: /(?:^|\/)package\.json$/,
    create: async (ratchet, context) =>
      (await import('./dependencies.js')).createDependencies(ratchet, context),
  },
  require: { create: createRequire },
  files: { create: createFiles },
  each: {
    create: async (ratchet, context) => (await import('./each/index.js')).createEach(ratchet, context),
  },
}
