import type { Variant } from '../../../model/preset-keys.js'
import { listOf } from '../../../support/collections.js'
import { compileExpression } from '../../../support/expression.js'
import { globTest } from '../../../support/globs.js'
import { Problem } from '../../../support/problem.js'
import { keptIn, once } from '../../../support/remembered.js'
import { settingsIn } from '../../../support/settings/index.js'
import type { Setting } from '../../../support/settings/setting.js'
import type { SourceFile } from '../source-file.js'
import type { CreateFinder, Finder, Span } from './finder.js'
import { expressionFinder } from './pattern.js'

/** Looks for each of a preset rule's variants in the files that it is for. */
export const createVariants: CreateFinder = ({ definition: { variants = [] } }) => {
  const all = variants.map((variant) => ({
    isFor: variant.in === undefined ? () => true : globTest(listOf(variant.in)),
    finder: once(() => (variant.setting === undefined ? textFinder(variant) : settingFinder(variant))),
  }))
  const findersFor = ({ path }: SourceFile): Finder[] =>
    all.filter(({ isFor }) => isFor(path)).map(({ finder }) => finder())
  return {
    clues() {
      if (variants.some(({ setting }) => setting !== undefined)) return undefined
      const clues = all.map(({ finder }) => finder().clues?.())
      return clues.every((some) => some !== undefined) ? clues.flat() : undefined
    },
    find: (file, sightings) =>
      findersFor(file)
        .flatMap((finder) => finder.find(file, sightings))
        .sort((a, b) => a.start - b.start),
    replacement: (file, span, fix) =>
      findersFor(file)
        .map((finder) => finder.replacement?.(file, span, fix))
        .find((text) => typeof text === 'string') ?? new Problem('no pattern matches here'),
  }
}

function compiled(source = ''): RegExp {
  return compileExpression(`(?x)${source}`)
}

function textFinder(variant: Variant): Finder {
  return expressionFinder(compiled(variant.pattern), (span, match) =>
    named(variant, span, match.groups ?? {}),
  )
}

type Line = Setting & { text: string }

const read = new WeakMap<SourceFile, Line[]>()

function linesIn(file: SourceFile): Line[] {
  return keptIn(read, file, () =>
    settingsIn(file.path, file.text).map((setting) => {
      const path = setting.steps.filter((step) => typeof step === 'string').join('.')
      return { ...setting, text: `${path}=${setting.value}` }
    }),
  )
}

function settingFinder(variant: Variant): Finder {
  const expression = compiled(variant.setting)
  const [wanted, unwanted] = [variant.beside, variant['not-beside']].map(
    (source) => source && compiled(source),
  )
  const spansAt = (line: Line, _: number, lines: readonly Line[]): Span[] => {
    const { text, steps, start, end, value } = line
    // In `rule: [warn, 2]` the first item is the level, and the rest are options.
    if (text.search(expression) === -1 || (Array.isArray(variant.scale) && Number(steps.at(-1)) > 0))
      return []
    const neighbour = wanted ? neighbourOf(line, lines, wanted) : line
    if (!neighbour || (unwanted && neighbourOf(line, lines, unwanted))) return []
    const what =
      neighbour === line ? value : `${neighbour.value} (${text.replace(/^[^=]*\./, '').replace('=', ': ')})`
    return [...text.matchAll(expression)].flatMap(({ groups }) =>
      named(variant, { start, end }, { what, ...groups }),
    )
  }
  return { find: (file) => linesIn(file).flatMap(spansAt) }
}

/** A setting that matches, in or under the mapping that holds this one. */
function neighbourOf({ steps }: Line, lines: readonly Line[], expression: RegExp): Line | undefined {
  const ownKey = steps.findLastIndex((step) => typeof step === 'string')
  const holder = steps.filter((_, at) => at < ownKey)
  return lines.find(
    (other) => holder.every((step, at) => other.steps[at] === step) && other.text.search(expression) >= 0,
  )
}

/** A span for each name that a match holds. `what` is shown where no group gives a name. */
function named(variant: Variant, span: Span, groups: Partial<Record<string, string>>): Span[] {
  const { scale, noun = '', deed, among } = variant
  const { glob, regex, key = glob ?? regex, keys, shown, value, whole, passed, what = '' } = groups
  if (passed !== undefined) return []
  if (scale === undefined) {
    const size = value === undefined ? undefined : Number(value)
    return [{ ...span, key, size, weight: size }]
  }
  const level = levelOf(scale, value)
  if (level === undefined) return []
  const partOf = [...listOf(variant['part-of']), ...listOf(whole)]
  const list = among && { includes: scale === 'includes', isRegex: regex !== undefined, among }
  const strength = { noun, deed, value, level, partOf, isParent: scale === 'parent', list }
  return (keys?.match(/[^\s,;'"]+/g) ?? [key ?? what]).map((name) => ({
    ...span,
    key: variant.key ?? name,
    strength: { ...strength, name: shown ?? name },
  }))
}

/** Undefined for a value that is not on the scale. */
function levelOf(scale: NonNullable<Variant['scale']>, value?: string): number | undefined {
  const amount = Number(value ?? 1)
  if (scale === 'floor' || scale === 'guard') return amount
  if (scale === 'ceiling') return 1 / (1 + amount)
  if (!Array.isArray(scale)) return scale === 'gap' ? -amount : 0
  if (value === undefined) return undefined
  const rank = (word: string): number =>
    scale.findIndex((words) => words.split('|').includes(word.toLowerCase()))
  return rank(value) === -1 ? undefined : rank(value) - rank('unset')
}
