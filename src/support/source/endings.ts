/** The endings that a glob spells out, as `*.{c,h}` does. None where it may select files of any kind. */
export function endingsOf(glob: string): string[] {
  return /\*[^/]*\.[{@(]*([\w,|+]+)[})]?$/.exec(glob)?.[1]?.split(/[,|]/) ?? []
}

export function namesEnding(globs: readonly string[], path: string): boolean {
  return globs.some(
    (glob) => !glob.startsWith('!') && endingsOf(glob).some((ending) => path.endsWith(`.${ending}`)),
  )
}
