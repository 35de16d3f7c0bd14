import { LIMITS } from '../../../../support/limits.js'
import { clip } from '../../../../support/plain.js'
import { Problem } from '../../../../support/problem.js'
import { keptIn } from '../../../../support/remembered.js'
import type { SourceFile } from '../../source-file.js'
import type { TimeLimit } from '../finder.js'
import { type Dialect, dialectOf } from './dialect.js'
import { Engine, type Match } from './engine.js'
import type { Language } from './languages.js'
import { type Query, queryOf, type RuleObject } from './query.js'
import type { Bounds } from './shortlist.js'

/** The value of one `ast` or `inner` key, in whichever language a file calls for. */
export class Search {
  readonly query: Query
  private readonly dialects = new Map<Language, Dialect>()

  constructor(
    written: string | RuleObject,
    /** Starts an error: `ratchet.yml:3: "ast"`. */
    private readonly where: string,
  ) {
    this.query = queryOf(written, where)
  }

  /** Throws unless every part of the query is at home in one of the languages. It loads no more of them than it must. */
  async check(languages: readonly Language[]): Promise<void> {
    let homeless: Dialect['foreign'] | undefined
    let objection: string | undefined
    let runs = false
    for (const language of languages) {
      const dialect = this.dialect(language, await Engine.load(language))
      const { foreign } = dialect
      homeless = homeless?.filter((part) => foreign.some(({ shown }) => shown === part.shown)) ?? foreign
      objection ??= dialect.objection
      runs ||= dialect.query !== undefined
      if (runs && homeless.length === 0) return
    }
    const names = languages.map(({ name }) => name).join(', ')
    const [part] = homeless ?? []
    if (part !== undefined) {
      const [fault, mend] = part.isPattern
        ? ['does not parse', 'write one whole expression, statement or declaration']
        : ['does not exist', "ast-grep's playground shows the names that a grammar uses"]
      throw new Problem(`${this.where}: the ${clip(part.shown, 200)} ${fault} in ${names}; ${mend}`)
    }
    throw this.refusal(objection ?? `its parts belong to different languages among ${names}`)
  }

  run(file: SourceFile, language: Language, bounds: Bounds, variables?: readonly string[]): Match[] {
    const engine = Engine.prepared(language)
    const { query, kinds } = this.dialect(language, engine)
    return query ? engine.search(file, language, { query, kinds }, bounds, variables) : []
  }

  private dialect(language: Language, engine: Engine): Dialect {
    const dialect = keptIn(this.dialects, language, () => dialectOf(this.query, language, engine))
    // With a part left out, the objection may only be to the metavariables that went with it.
    if (dialect.objection !== undefined && dialect.foreign.length === 0) throw this.refusal(dialect.objection)
    return dialect
  }

  private refusal(objection: string): Problem {
    const cause = (objection.split('|->').at(-1) ?? '').replace(/\s+/g, ' ').trim()
    return new Problem(`${this.where} is not a valid ast-grep rule (${clip(cause, 300)}); mend it`)
  }
}

/** A quarter of a megabyte parses in well under a second, so a busy machine does not come near the limit. */
export function timeToParse({ size }: SourceFile): TimeLimit {
  const seconds = LIMITS.expressionSeconds * Math.max(1, Math.ceil(size / 250_000))
  return {
    seconds,
    exceeded: `took more than ${seconds} s to parse and search, as code does that is very large or deeply nested; add it to "exclude"`,
  }
}
