/** Starts a comment that takes one finding out of the count. */
export const ALLOW_MARK = 'ratchet-allow:'

/** A source line as it was before an allowance was put on it. */
export function withoutAllowance(line: string): string {
  const at = line.indexOf(ALLOW_MARK)
  return at === -1 ? line : line.slice(0, at).replace(/(?:\{?\/\*+|\/\/+|<!--|--|#+|%+)\s*$/, '')
}
