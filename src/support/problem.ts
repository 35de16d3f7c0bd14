/** Something could not be done. The message names the file, the cause and the mend, and is shown with no stack. */
export class Problem extends Error {
  override readonly name: string = 'Problem'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** What to tell the user. A stack would say nothing to them, so it shows only on request. */
export function explain(error: unknown): string {
  if (error instanceof Problem) return error.message
  const debugging = process.env.RUNNER_DEBUG ?? process.env.RATCHET_DEBUG
  const cause = (debugging && error instanceof Error ? error.stack : undefined) ?? messageOf(error)
  return `The run broke off: ${cause}\nThis says nothing about your change. RATCHET_DEBUG=1 shows where it happened.`
}

/** The `ENOENT`-style code of a system error. */
export function codeOf(error: unknown): string | undefined {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined
  return typeof code === 'string' ? code : undefined
}

/** Turns a problem into a value, so that one ratchet's trouble leaves the others measured. */
export async function attempt<T>(work: () => Promise<T>): Promise<T | Problem> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof Problem) return error
    throw error
  }
}

/** The same for work that waits for nothing. */
export function caught<T>(work: () => T): T | Problem {
  try {
    return work()
  } catch (error) {
    if (error instanceof Problem) return error
    throw error
  }
}

/** Undefined where the work fails, in whatever way. */
export function quietly<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}
