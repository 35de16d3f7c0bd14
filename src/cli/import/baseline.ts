import { posix } from 'node:path'
import * as v from 'valibot'
import { decode } from '../../support/source/decode.js'
import { parseToml } from '../../support/toml.js'
import type { Inherited } from '../add/addition.js'
import { baselineRatchets } from './baseline-rules.js'
import {
  beside,
  carry,
  type Conversion,
  type Convert,
  shaped,
  type Source,
  strayKeys,
  textOf,
} from './conversion.js'

const ALLOW_MARK = 'baseline:allow-'

const texts = v.optional(v.array(v.string()), [])
const rules = v.optional(v.array(v.looseObject({})), [])
const scopedSchema = v.object({
  preset: v.union([v.string(), v.array(v.string())]),
  path: v.string(),
  exclude_rules: texts,
})
const settings = v.looseObject({
  exclude: texts,
  extends: texts,
  plugins: texts,
  scoped: v.optional(v.array(scopedSchema), []),
})
const fileSchema = v.looseObject({ baseline: v.optional(settings, {}), rule: rules })

/** Settings that change no count there. */
const INERT = ['name', 'include']

/** Our preset on the same subject as one of theirs. */
const SUBJECTS: Readonly<Record<string, RegExp>> = {
  tailwind: /^shadcn|^dual-|tailwind/,
  react: /^react(?!-native)|^accessibility$/,
  'react-native': /^react-native/,
  nextjs: /^nextjs/,
  security: /^security$/,
  shortcuts: /^ai-codegen$/,
}

export const convert: Convert = async (source) => {
  const { path, tree } = source
  const file = shaped(fileSchema, parseToml(path, source.text), path)
  const { baseline } = file
  const conversion: Conversion = {
    ratchets: [],
    left: [
      ...strayKeys(file, Object.keys(fileSchema.entries), path),
      ...strayKeys(baseline, [...Object.keys(settings.entries), ...INERT], `${path}, [baseline]`),
    ],
    remarks: [],
  }
  conversion.presets = presetsOf(source, baseline, conversion)

  if (conversion.presets.length > 0 && baseline.exclude.length > 0) {
    conversion.left.push(
      `exclude (${baseline.exclude.join(', ')}), for the presets: put it under the top-level "exclude"`,
    )
  }
  const tables = [...file.rule]
  for (const plugin of baseline.plugins.map((given) => beside(source, given))) {
    const bytes = plugin.startsWith('../') ? null : await tree.readFile(plugin)
    if (bytes) tables.push(...shaped(fileSchema, parseToml(plugin, textOf(plugin, bytes)), plugin).rule)
    else conversion.left.push(`the plugin ${plugin}: the repository has no such file`)
  }
  const context = { source, conversion, exclude: baseline.exclude, allowances: await allowancesIn(source) }
  for (const [index, table] of tables.entries()) {
    const at = typeof table.id === 'string' ? table.id : `rule ${index + 1}`
    carry(conversion, () => baselineRatchets(table, at, context))
  }
  if (conversion.ratchets.some(({ keys }) => keys.severity === 'warning')) {
    conversion.remarks.push(
      'A rule with no severity was a warning, and still is. Remove "severity: warning" to make it block.',
    )
  }
  if (conversion.ratchets.some(({ keys }) => keys.max)) {
    conversion.remarks.push(
      'A count may no longer rise below its "max" either. "goal: none" leaves only the ceiling.',
    )
  }
  return conversion
}

function presetsOf(
  source: Source,
  baseline: v.InferOutput<typeof settings>,
  { left }: Conversion,
): Inherited[] {
  const uses = [
    ...baseline.extends.map((preset) => ({ preset, folder: posix.dirname(source.path), dropped: [] })),
    ...baseline.scoped.flatMap(({ preset: presets, path, exclude_rules: dropped }) =>
      [presets].flat().map((preset) => ({ preset, folder: beside(source, path), dropped })),
    ),
  ]
  return uses.flatMap(({ preset, folder, dropped }) => {
    const [use] = Object.entries(SUBJECTS).find(([, subject]) => subject.test(preset)) ?? []
    const instead =
      use === undefined
        ? 'no preset here has its subject'
        : `the preset ${use} stands in, with rules of its own`
    left.push(`the preset ${preset}: ${instead}`)
    if (dropped.length > 0)
      left.push(`exclude_rules of ${preset} (${dropped.join(', ')}): write "NAME: false" for ours`)
    if (use === undefined) return []
    return folder === '.' ? use : { use, in: folder }
  })
}

/** The text of each file that holds one of its allow comments. */
async function allowancesIn({ tree, path }: Source): Promise<Map<string, string>> {
  const folder = path.slice(0, path.lastIndexOf('/') + 1)
  const entries = (await tree.list()).filter((entry) => entry.path.startsWith(folder) && entry.path !== path)
  const files = new Map<string, string>()
  for await (const [entry, { bytes }] of tree.read(entries)) {
    if (bytes.includes(ALLOW_MARK)) files.set(entry.path, decode(bytes))
  }
  return files
}
