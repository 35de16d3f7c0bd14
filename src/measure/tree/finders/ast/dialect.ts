import { isMapping } from '../../../../support/mapping.js'
import { regionsOf } from '../../../../support/source/regions.js'
import type { Engine, PatternNode } from './engine.js'
import type { Language } from './languages.js'
import { type Query, RELATIONS, type RuleObject } from './query.js'
import { kindsOf } from './shortlist.js'

/** A query as one language can run it. */
export interface Dialect {
  /** Undefined when it can match nothing in this language. */
  query?: Query
  /** Of the nodes that it can match, where it says. */
  kinds?: string[]
  /** Its patterns, kinds and fields that the language does not have, each `shown` as `kind "jsx_element"`. */
  foreign: { shown: string; isPattern?: boolean }[]
  /** What else ast-grep has against it. */
  objection?: string
}

const NOTHING = { any: [] }
const NESTED = [...RELATIONS, 'all', 'any', 'not', 'stopBy', 'nthChild', 'ofRule']

/**
 * ast-grep wants a rule for each language and refuses all of it for one unknown part. Here such a part
 * matches nothing, so `any` of a JSX element and a call still finds the calls in a .ts file.
 */
export function dialectOf(written: Query, language: Language, engine: Engine): Dialect {
  const foreign: Dialect['foreign'] = []
  const accepts = (rule: RuleObject): boolean => engine.objection(language, { rule }) === undefined

  const adapt = (rule: unknown): unknown => {
    if (Array.isArray(rule)) return rule.map(adapt)
    if (!isMapping(rule)) return rule
    const { pattern, kind, field } = rule
    const known = foreign.length
    let patterns = typeof pattern === 'string' ? patternsFor(pattern.trim(), language, engine) : undefined
    if (typeof pattern === 'string' && patterns?.length === 0)
      foreign.push({ shown: `pattern "${pattern.trim()}"`, isPattern: true })
    if (isMapping(pattern) && typeof pattern.context === 'string') {
      const selector = typeof pattern.selector === 'string' ? pattern.selector : undefined
      const shown = `pattern "${pattern.context.trim()}"${selector ? ` with selector "${selector}"` : ''}`
      const { opening } = language
      const context = (opening ?? '') + (language.respell?.(pattern.context) ?? pattern.context)
      const placed =
        opening && !selector
          ? patternsFor(pattern.context.trim(), language, engine).at(-1)
          : { context, ...(selector && { selector }) }
      if (isMapping(placed) && isSound(engine.readPattern(language, placed.context, placed.selector)))
        patterns = [{ ...pattern, ...placed }]
      else foreign.push({ shown, isPattern: true })
    }
    if (typeof kind === 'string' && !accepts({ kind })) foreign.push({ shown: `kind "${kind}"` })
    if (typeof field === 'string' && !accepts({ has: { field, regex: '' } }))
      foreign.push({ shown: `field "${field}"` })
    const impossible = foreign.length > known

    const adapted = { ...rule }
    for (const key of NESTED) if (key in rule) adapted[key] = adapt(rule[key])
    if (impossible) return NOTHING
    if (!patterns) return adapted
    if (patterns.length === 1) return { ...adapted, pattern: patterns[0] }
    delete adapted.pattern
    const either = { any: patterns.map((each) => ({ pattern: each })) }
    return { ...adapted, all: [either, adapted.all ?? []].flat() }
  }
  const adaptEach = (rules: unknown): unknown =>
    isMapping(rules)
      ? Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, adapt(rule)]))
      : rules

  const query = {
    ...written,
    rule: adapt(written.rule),
    constraints: adaptEach(written.constraints),
    utils: adaptEach(written.utils),
  }
  const objection = engine.objection(language, query)
  if (objection !== undefined || query.rule === NOTHING) return { foreign, objection }
  const kinds = kindsOf(query, (source, selector) => engine.readPattern(language, source, selector))
  return { query, kinds, foreign }
}

type Pattern = string | { context: string; selector?: string }

/** The ways to hand a pattern to ast-grep. None when it does not parse, alone or in any context. */
function patternsFor(written: string, language: Language, engine: Engine): Pattern[] {
  if (lacksBracket(written, language)) return []
  const { opening = '', expando = '$', misreading = [] } = language
  const pattern = language.respell?.(written) ?? written
  const alone = opening ? undefined : engine.readPattern(language, pattern)
  if (alone && isSound(alone) && !holds(alone, ({ kind }) => misreading.includes(kind))) return [pattern]
  for (const frame of language.contexts) {
    const [before = '', after = ''] = (opening + frame).split('…')
    const context = before + pattern + after
    const span = { start: before.length, end: before.length + pattern.length }
    const expanded = context.replace(/\$+(?=[A-Z_])|\${3}/g, (signs) => expando.repeat(signs.length))
    const selector = engine.kindAt(language, expanded, span)
    // Several statements are no pattern in any language, though Go's grammar has a node for them.
    if (selector === undefined || selector === 'statement_list' || misreading.includes(selector)) continue
    const placed = engine.readPattern(language, context, selector)
    const lines = before.split('\n')
    // A selector takes the first node of its kind, which may be part of the frame.
    if (placed?.start.line !== lines.length - 1 || placed.start.column !== lines.at(-1)?.length) continue
    // Whatever ast-grep's own command finds with the bare pattern is found here too.
    if (isSound(placed)) return [...(alone ? [pattern] : []), { context, selector }]
  }
  return isSound(alone) ? [pattern] : []
}

/** Some grammars supply a missing bracket themselves and report no error, and the pattern then matches nothing. */
function lacksBracket(pattern: string, { extensions }: Language): boolean {
  const regions = regionsOf(`pattern.${extensions[0] ?? ''}`, pattern)
  const brackets = [...pattern.matchAll(/[([{]|([)\]}])/g)].filter(({ index }) => !regions?.kindAt(index))
  return brackets.length !== 2 * brackets.filter(([, closing]) => closing).length
}

/** A metavariable may stand where the grammar allows no name, as in `match $A { $$$ }`. */
function isSound(node: PatternNode | undefined): boolean {
  return !!node && !holds(node, ({ kind, pattern }) => kind === 'ERROR' && pattern !== 'metaVar')
}

function holds(node: PatternNode, test: (node: PatternNode) => boolean): boolean {
  return test(node) || node.children.some((child) => holds(child, test))
}
