import * as v from 'valibot'
import { keysOf } from '../support/collections.js'
import { FORMATS } from './formats.js'

// The one description of ratchet.yml. Validation, the types and the editors' JSON Schema come from it.
// A schema's message finishes the sentence `"KEY" must be …`.

const text = v.pipe(v.string('text'), v.minLength(1, 'text that is not empty'))
const flag = v.boolean('true or false')
const whole = (least: number): v.GenericSchema<number> => {
  const expected = `a whole number, ${least} or more`
  return v.pipe(v.number(expected), v.integer(expected), v.minValue(least, expected))
}
const amount = v.union([v.number(), v.string()], 'a number, with or without a unit')
const syntaxRule = v.union([text, v.record(v.string(), v.unknown())], 'an ast-grep pattern or rule object')

function list<T>(item: v.GenericSchema<T>, expected: string): v.GenericSchema<T | T[]> {
  return v.union([item, v.array(item)], `${expected}, or a list of them`)
}

function key<T>(
  schema: v.GenericSchema<T>,
  description: string,
): v.OptionalSchema<v.GenericSchema<T>, undefined> {
  return v.optional(v.pipe(schema, v.description(description)))
}

const globs = list(text, 'a glob')
const example = v.union([v.string(), v.strictObject({ path: text, code: v.string() })])

/** YAML reads a bare `~` as null, and an index in a list as a number. */
const field = v.union([v.string(), v.number(), v.null()])
const fields = v.strictObject(
  {
    key: v.optional(
      v.union(
        [field, v.pipe(v.array(field), v.minLength(1))],
        'a mapping in which "key" is a path or a list of them',
      ),
    ),
    ...v.entriesFromList(
      ['path', 'line', 'column', 'rule', 'level', 'message', 'value'],
      v.optional(v.union(field.options, 'a mapping to dotted paths')),
    ),
  },
  'a mapping from key, path, line, column, rule, level, message or value to a dotted path',
)

export const FINDER_KEYS = {
  text: key(text, 'Counts a literal string.'),
  pattern: key(text, 'Counts a regular expression.'),
  ast: key(syntaxRule, 'Counts an ast-grep pattern or rule object.'),
  imports: key(
    list(text, 'a package name'),
    'Counts imports of these packages and their subpaths. A name that starts with / is a glob of the files that they lead to.',
  ),
  layers: key(
    list(text, 'a folder glob'),
    'Folders from the top down. Counts imports of a layer above, or of a sibling.',
  ),
  cycles: key(text, '"file", or a folder glob. Counts the files or folders that lie on a cycle of imports.'),
  dependencies: key(list(text, 'a package name'), 'Counts these packages in package.json files.'),
  require: key(text, 'Counts files that lack this regular expression.'),
  files: key(globs, 'Counts files that match these globs.'),
  each: key(text, 'Counts the lines that this shell command prints for each file.'),
}

export const MODIFIER_KEYS = {
  include: key(globs, 'Only these files count.'),
  exclude: key(globs, 'These files do not count.'),
  count: key(
    v.picklist(['matches', 'lines', 'files', 'excess']),
    'What one finding is, or "excess" to add up how far each is past its threshold. Default: matches.',
  ),
  'if-contains': key(text, 'Only files that match this regular expression count.'),
  'unless-contains': key(text, 'Files that match this regular expression do not count.'),
  unless: key(text, 'No finding when this regular expression is near the match.'),
  within: key(whole(0), 'How many lines away "unless" may be. Default: 0, the same line.'),
  skip: key(
    list(v.picklist(['comments', 'strings', 'tests']), 'comments, strings or tests'),
    'Matches in these do not count.',
  ),
  'min-lines': key(
    whole(1),
    'A file or an "ast" match counts from this many lines, and "changed-lines" is judged from this many.',
  ),
  inner: key(syntaxRule, 'An "ast" match counts only when this matches inside it.'),
  'min-inner': key(whole(1), 'How many "inner" matches it takes. Default: 1.'),
}

export const AID_KEYS = {
  fix: key(v.string('text'), 'What "ratchet fix" puts in place of a match.'),
  examples: key(
    v.strictObject(
      {
        match: v.optional(list(example, 'an example (text, or "path" and "code")')),
        'no-match': v.optional(list(example, 'an example (text, or "path" and "code")')),
      },
      'a mapping with "match" and "no-match" lists',
    ),
    'Code that the rule must and must not find. "ratchet validate" runs them.',
  ),
}

export const SOURCE_KEYS = {
  file: key(globs, 'Reads these reports.'),
  run: key(text, 'Reads what this shell command prints.'),
  size: key(globs, 'Adds up the bytes of these files.'),
}

export const READER_KEYS = {
  timeout: key(
    v.pipe(v.number('seconds'), v.gtValue(0, 'more than 0 seconds')),
    'Seconds that "run" may take, and "base-setup" too.',
  ),
  'base-setup': key(text, 'A shell command that makes the base ready for "on-missing-base: measure".'),
  'exit-codes': key(list(whole(0), 'an exit code'), 'Exit codes of "run" that are no error.'),
  compress: key(v.picklist(['gzip', 'brotli']), 'Measures "size" after compressing each file.'),
  capture: key(
    text,
    'A regular expression whose group holds the number. With "format: lines", each line that it matches is a finding.',
  ),
  pick: key(
    v.picklist(['first', 'last', 'sum', 'min', 'max', 'each']),
    'Which "capture" match counts, or "each" for a ratchet of each. Default: first.',
  ),
  decimal: key(v.picklist(['.', ',']), 'The decimal mark, for numbers such as 1,234.'),
  format: key(v.picklist(keysOf(FORMATS)), "The report's format."),
  metric: key(text, 'Which figure of the format to follow.'),
  path: key(
    text,
    'Where the number is in a JSON report, such as total.lines.pct. With "fields", a JSONPath to the items.',
  ),
  fields: key(
    fields,
    'Where each JSON item has its key, path, line, column, rule, level, message and value.',
  ),
  rules: key(globs, 'Only findings of these rules count.'),
  level: key(
    list(v.picklist(['error', 'warning', 'note']), 'error, warning or note'),
    'Only these levels count.',
  ),
  'size-from': key(text, "A regular expression whose group holds a finding's size, in its message or match."),
  'min-files': key(whole(1), 'Fewer files than this is an error.'),
}

/** The modifiers that build ratchets have too. */
export const SHARED_KEYS = ['include', 'exclude', 'min-lines', 'count'] as const

export const BUILD_POLICY_KEYS = {
  tolerance: key(amount, 'How far the value may be from the best so far.'),
  'tolerance-from': key(v.picklist(['best', 'base']), 'What "tolerance" is measured from. Default: best.'),
  'on-missing-base': key(
    v.picklist(['pass', 'fail', 'measure']),
    'What happens when no base value is stored. "measure" measures the base commit. Default: pass.',
  ),
}

const POLICY_KEYS = {
  goal: key(v.picklist(['decrease', 'increase', 'none']), 'The way the value may move.'),
  max: key(amount, 'A hard upper limit.'),
  min: key(amount, 'A hard lower limit.'),
  exact: key(flag, 'A change that lowers the value must lower "max" with it.'),
  strict: key(
    v.union([flag, v.literal('new-files')], 'true, false or new-files'),
    'Any new finding fails, or any in an added file.',
  ),
  per: key(list(text, 'file, rule, owner or a folder glob'), 'No group may get worse.'),
  severity: key(v.picklist(['error', 'warning']), 'A warning is reported and never blocks.'),
  message: key(text, 'Why it matters. Shown with every failure.'),
  suggest: key(text, 'What to do instead. Shown with every failure.'),
  status: key(flag, 'Whether the ratchet posts a commit status of its own.'),
}

export const ratchetSchema = v.strictObject({
  ...FINDER_KEYS,
  ...MODIFIER_KEYS,
  ...AID_KEYS,
  ...SOURCE_KEYS,
  ...READER_KEYS,
  ...BUILD_POLICY_KEYS,
  ...POLICY_KEYS,
})

export const EXCUSE_KINDS = ['trailer', 'body', 'label', 'review', 'inline'] as const

export const SETTING_KEYS = {
  extends: key(
    list(
      v.union([text, v.strictObject({ use: text, in: v.optional(list(text, 'a folder')) })]),
      'a preset, a file, or a mapping with "use" and "in"',
    ),
    'Presets and local files to take ratchets from.',
  ),
  exclude: key(globs, 'Files that no tree ratchet scans.'),
  context: key(
    v.pipe(text, v.maxLength(50, 'at most 50 characters long')),
    'The prefix of the commit statuses. Default: ratchet.',
  ),
  trunks: key(globs, 'Long-lived branches, besides the default branch.'),
  store: key(list(v.picklist(['statuses', 'notes']), 'statuses or notes'), 'Where values are kept.'),
  excuses: key(
    list(v.picklist(EXCUSE_KINDS), 'trailer, body, label, review or inline'),
    'Which excuses count.',
  ),
}

export const configSchema = v.strictObject({
  ratchets: key(
    v.record(v.string(), v.union([ratchetSchema, v.literal(false)])),
    'The ratchets by name. false switches off one that "extends" brings.',
  ),
  ...SETTING_KEYS,
})

export type RatchetKeys = v.InferOutput<typeof ratchetSchema>
export type SettingKeys = Omit<v.InferOutput<typeof configSchema>, 'ratchets'>
export type Fields = v.InferOutput<typeof fields>
export type FinderKey = keyof typeof FINDER_KEYS
export type ExcuseKind = (typeof EXCUSE_KINDS)[number]
