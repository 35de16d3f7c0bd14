/** What a source file imports, before anyone knows where that leads. It is plain data, since it crosses threads. */
export interface Imported {
  /** In full. For `from a import b` it is `a.b`. */
  name: string
  /** Where the name, or its last piece, stands in the file. */
  start: number
  end: number
  /** The start of the name, where it stands apart: the `a` of `from a import b`, or of `use a::{b, c}`. */
  stem?: Imported
  /** It does not run when its module loads. */
  isDeferred?: boolean
  /** Only the start of the name is written out. */
  isComputed?: boolean
  /** In Rust, the modules round it that the file itself declares. */
  within?: string[]
  /** For a wildcard in Java or Kotlin, the words of the file. */
  words?: string[]
  /** The ratchet names it as it is spelt. */
  isNamed?: boolean
}
