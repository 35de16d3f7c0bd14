import * as v from 'valibot'
import type { RatchetKeys } from '../../model/schema.js'
import { decode } from '../../support/source/decode.js'
import { parseToml } from '../../support/toml.js'
import {
  beside,
  carry,
  type Conversion,
  type Convert,
  globBeside,
  shaped,
  type Source,
  strayKeys,
} from './conversion.js'
import { matchingLines } from './line-by-line.js'

const EXCLUSIONS = 'ratchet_excluded.txt'

const rules = v.optional(v.record(v.string(), v.looseObject({})), {})
const kinds = v.looseObject({ regex: rules, shell: rules })
const fileSchema = v.looseObject({
  ratchet: v.optional(kinds, {}),
  'python-tests': rules,
  'custom-tests': rules,
})

const description = v.optional(v.string())
const snippets = v.optional(v.array(v.string()), [])
const regexRule = v.object({ regex: v.string(), valid: snippets, invalid: snippets, description })
const shellRule = v.object({ command: v.string(), description })

export const convert: Convert = async (source) => {
  const { path } = source
  const file = shaped(fileSchema, parseToml(path, source.text), path)
  const conversion: Conversion = {
    ratchets: [],
    left: [
      ...strayKeys(file, Object.keys(fileSchema.entries), path),
      ...strayKeys(file.ratchet, Object.keys(kinds.entries), `${path}, [ratchet]`),
    ],
    remarks: ['ratchet_values.json is no longer needed: the base is counted from git.'],
  }
  const rulesIn = (...sets: Record<string, object>[]): [string, object][] =>
    sets.flatMap(Object.entries<object>)
  const files = { include: globBeside(source, '*.py'), exclude: await exclusions(source, conversion) }

  for (const [name, table] of rulesIn(file.ratchet.regex, file['python-tests'])) {
    conversion.left.push(...strayKeys(table, Object.keys(regexRule.entries), name))
    carry(conversion, () => {
      const { regex, valid, invalid, description: message } = shaped(regexRule, table, name)
      const examples: RatchetKeys['examples'] =
        valid.length + invalid.length > 0 ? { match: invalid, 'no-match': valid } : undefined
      return [
        { name, keys: { pattern: matchingLines(regex, name), count: 'lines', ...files, message, examples } },
      ]
    })
  }
  for (const [name, table] of rulesIn(file.ratchet.shell, file['custom-tests'])) {
    conversion.left.push(...strayKeys(table, Object.keys(shellRule.entries), name))
    carry(conversion, () => {
      const { command, description: message } = shaped(shellRule, table, name)
      return [{ name, keys: { each: command, ...files, message } }]
    })
    if (path.includes('/'))
      conversion.remarks.push(`${name}: its command now starts at the repository's root.`)
  }
  return conversion
}

/** The file is in gitignore syntax. */
async function exclusions(source: Source, { left }: Conversion): Promise<string[]> {
  const path = beside(source, EXCLUSIONS)
  const lines = decode((await source.tree.readFile(path)) ?? Buffer.of())
    .split('\n')
    .map((line) => line.replace(/(?<!\\)\s+$/, ''))
    .filter((line) => line !== '' && !line.startsWith('#'))
  const globs: string[] = []
  for (const line of lines) {
    const negated = line.startsWith('!')
    const glob = line
      .slice(Number(negated))
      .replace(/\\([# ])/g, '$1')
      .replace(/(?<!\\)[{}]/g, '\\$&')
      .replaceAll('[!', '[^')
      // There a slash at the end does not tie a name to the root, and here it does.
      .replace(/^[^/]+\/$/, '**/$&')
    // With nothing before it, a "!" takes nothing back.
    if (!negated || globs.length > 0) globs.push((negated ? '!' : '') + globBeside(source, glob))
  }
  if (globs.some((glob) => glob.startsWith('!'))) {
    left.push(`${path}: the order of its lines; a "!" glob here wins over all the others, so check "exclude"`)
  }
  return globs
}
