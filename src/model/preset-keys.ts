import * as v from 'valibot'

// Keys that only the bundled presets may use, so they are no promise to users.

const text = v.string()
const texts = v.union([text, v.array(text)])

const convention = v.strictObject({
  /** Only files that match this are sampled. `sampled` says so in words: "files with colours". */
  'shows-in': text,
  sampled: text,
  /** Files that seldom show it. They are sampled only when there are too few others. */
  'seldom-in': v.optional(texts),
  /** A file follows it when this matches more often than `outnumbers`. `sign` says so in words. */
  pattern: text,
  outnumbers: v.optional(text),
  sign: text,
  /** How many of the sampled files must follow it, from 0 to 1. */
  share: v.number(),
  /** A rule that fails for the same lines. Where that one is enforced, this one is not. */
  'second-to': v.optional(text),
})

/** While the rule named in `to` is on, this rule skips what that one counts. */
const wayGiven = v.strictObject({
  to: text,
  /** The files with this ending that the other rule includes. */
  files: v.optional(text),
  /** The lines that match this regular expression. */
  lines: v.optional(text),
  /** Names one of this rule's `ast.utils`. The nodes that it matches are skipped. */
  nodes: v.optional(text),
})

/**
 * How a setting can get weaker. A `floor` may not fall or go, and a `ceiling` may not rise or go. A `guard` may not
 * go, and a `gap` may not appear or grow. A list has expressions for the values, the weakest first, with `unset` among them.
 * A `parent` names a file whose settings hold here too. `includes` and `excludes` are entries in a tool's list of files,
 * by the group `glob` or `regex`, and may leave out no more of the files in `among`.
 */
const scale = v.union([
  v.picklist(['floor', 'ceiling', 'guard', 'gap', 'parent', 'includes', 'excludes']),
  v.array(text),
])

/**
 * What a rule looks for in one language or tool. White space in its expressions is only layout. They may have the
 * groups `key` (a name), `keys` (a list of names), `shown` (a fuller name for a failure) and `value`. A match of the
 * group `passed` is no finding, and hides those in it.
 */
const variant = v.strictObject({
  /** By default, all the rule's files. A rule with no `include` selects those of its variants. */
  in: v.optional(texts),
  /** Searches the file's text. */
  pattern: v.optional(text),
  /** Searches each setting, written as `compilerOptions.strict=true`. A script's command is `=npm test`. */
  setting: v.optional(text),
  /** Must match a setting of the same mapping or script, or one nested in that. */
  beside: v.optional(text),
  /** Must match none of those. */
  'not-beside': v.optional(text),
  /** The name of what it finds, in place of a group's. */
  key: v.optional(text),
  /** A rule in which any variant has one, or has `setting`, is about settings. There the default is `gap`. */
  scale: v.optional(scale),
  among: v.optional(v.array(text)),
  /** The keys of the greater settings that take this one in. A group `whole` gives one more. */
  'part-of': v.optional(v.array(text)),
  noun: v.optional(text),
  /** What a failure says of a new gap, in place of `was added`. */
  deed: v.optional(text),
})

export const PRESET_KEYS = {
  convention: v.optional(convention),
  'gives-way': v.optional(v.array(wayGiven)),
  /** Another preset's rule. This one is a copy, which is left out while that one is on. */
  'same-as': v.optional(text),
  /** In place of `pattern`: one short variant for each language or tool, under its name. */
  patterns: v.optional(v.record(text, v.union([text, variant]))),
  /** Expressions that the variants share, as `(?&name)`. */
  terms: v.optional(v.record(text, text)),
  /**
   * What a failure calls a finding: `test`, or for a setting `the coverage floor`. A rule that has one is about the
   * checks, so a package that comes or goes whole cannot fail it.
   */
  noun: v.optional(text),
  /** The names by which a tool finds its files. A file that is renamed out of them, in its folder, loses its findings. */
  'found-by': v.optional(texts),
}

export type Convention = v.InferOutput<typeof convention>
export type WayGiven = v.InferOutput<typeof wayGiven>
export type Variant = v.InferOutput<typeof variant>
export type PresetKeys = v.InferOutput<v.ObjectSchema<typeof PRESET_KEYS, undefined>>
