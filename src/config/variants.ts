import type { Variant } from '../model/preset-keys.js'
import { listOf } from '../support/collections.js'
import type { ParsedRatchet } from './parse.js'
import { parsedPreset } from './presets.js'

export type SpelledOut = ParsedRatchet & { variants?: Variant[] }

/** Turns a preset's `patterns` into a `pattern` rule with variants, so that a user overrides it like any other. */
export function spelledOut(rule: ParsedRatchet): SpelledOut {
  const { patterns, terms = {}, ...keys } = { ...originalOf(rule)?.keys, ...rule.keys }
  if (!patterns) return { ...rule, keys }
  const spelt = (source?: string): string | undefined =>
    source?.replace(/\(\?&([\w-]+)\)/g, (call, name: string) => `(?:${spelt(terms[name]) ?? call}\n)`)
  const written = Object.values(patterns).map((each): Variant =>
    typeof each === 'string' ? { pattern: each } : each,
  )
  const scale = written.some((each) => each.scale ?? each.setting) ? 'gap' : undefined
  const variants = written.map((each): Variant => ({
    scale,
    noun: keys.noun,
    ...each,
    pattern: spelt(each.pattern),
    setting: spelt(each.setting),
    beside: spelt(each.beside),
  }))
  const include = [...new Set(variants.flatMap((each) => listOf(each.in)))]
  // Nothing compiles this. It holds the words that tell one variant's findings from another's.
  const pattern = written.map((each) => each.pattern ?? each.setting).join('|')
  return { ...rule, keys: { include, ...keys, pattern }, variants }
}

function originalOf({ keys: { 'same-as': name } }: ParsedRatchet): ParsedRatchet | undefined {
  return name === undefined
    ? undefined
    : parsedPreset(name.replace(/\/.*/, ''))?.ratchets.find((rule) => rule.name === name)
}
