import { parsedPreset } from '../../config/presets.js'
import { PRESET_KEYS } from '../../model/preset-keys.js'
import type { RatchetKeys } from '../../model/schema.js'
import { Problem } from '../../support/problem.js'
import type { Conversion } from './conversion.js'

interface Counterpart {
  /** A rule of one of our presets. */
  rule: string
  /** What `max_count` means for the type. */
  threshold?: (count: number) => RatchetKeys
}

/** The types whose logic is built into baseline. */
const COUNTERPARTS: Readonly<Record<string, Counterpart>> = {
  'tailwind-dark-mode': { rule: 'tailwind/dark-mode' },
  'tailwind-theme-tokens': { rule: 'tailwind/theme-token' },
  'max-component-size': { rule: 'react/long-component', threshold: (count) => ({ 'min-lines': count + 1 }) },
  'no-nested-components': { rule: 'react/nested-component' },
  'prefer-use-reducer': { rule: 'react/many-states', threshold: (count) => ({ 'min-inner': count }) },
  'no-cascading-set-state': {
    rule: 'react/many-setters-in-effect',
    threshold: (count) => ({ 'min-inner': count }),
  },
  'no-derived-state-effect': { rule: 'react/state-only-effect' },
  'no-regexp-in-render': { rule: 'react/regexp-in-render' },
  'no-object-dep-array': { rule: 'react/literal-dependency' },
  'require-img-alt': { rule: 'react/img-alt' },
  'no-outline-none': { rule: 'react/outline-none' },
  'no-div-click-handler': { rule: 'react/click-without-role' },
  'no-span-click-handler': { rule: 'react/click-without-role' },
}

/** The keys of our rule on the same subject. */
export function builtInKeys(
  { id, type, max_count: count }: { id: string; type: string; max_count?: number },
  { remarks }: Conversion,
): RatchetKeys {
  const counterpart = Object.hasOwn(COUNTERPARTS, type) ? COUNTERPARTS[type] : undefined
  const [preset = ''] = counterpart?.rule.split('/') ?? []
  const ratchets = parsedPreset(preset)?.ratchets ?? []
  const ours = ratchets.find(({ name }) => name === counterpart?.rule)
  if (!ours) throw new Problem(`${id}: no counterpart here for the type "${type}"`)
  remarks.push(`${id} is a copy of ${ours.name}, which has the same subject. Its count may differ.`)
  return {
    ...Object.fromEntries(Object.entries(ours.keys).filter(([key]) => !(key in PRESET_KEYS))),
    examples: undefined,
    // Only presets pass over generated files.
    'unless-contains': undefined,
    max: 0,
    ...(count !== undefined && counterpart?.threshold?.(count)),
  }
}
