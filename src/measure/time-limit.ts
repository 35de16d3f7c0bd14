import { Script } from 'node:vm'
import { LIMITS } from '../support/limits.js'
import { codeOf } from '../support/problem.js'

/** A caller may start work for this long inside one guard, and its last piece still gets the full limit. */
export const SLICE_MILLISECONDS = 100

export const TOO_SLOW =
  `took more than ${LIMITS.expressionSeconds} s; simplify the expression ` +
  '(nested repeats such as (a+)+ backtrack without end)'

const WORK = Symbol.for('ratchet.work')
const guard = new Script("globalThis[Symbol.for('ratchet.work')]()")

/**
 * False when the work had to be stopped. Only a script's timeout can interrupt a regular expression,
 * and stopped work runs no `finally` block.
 */
export function finishesInTime(work: () => void, seconds: number = LIMITS.expressionSeconds): boolean {
  Object.assign(globalThis, { [WORK]: work })
  try {
    guard.runInThisContext({ timeout: seconds * 1000 + SLICE_MILLISECONDS })
    return true
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false
    throw error
  }
}
