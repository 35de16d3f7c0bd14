import {
  EMPTY_RUN,
  type Facts,
  findingsToShow,
  type RatchetOutcome,
  reasonsOf,
  type Result,
  type Run,
} from './result.js'

/** The one place that says when a ratchet fails. */
export function outcomeOf(facts: Facts): RatchetOutcome {
  const { skipped, error, severity, excuse, accepted } = facts
  if (skipped) return 'skipped'
  if (error !== null) return 'error'
  const reasons = reasonsOf(facts)
  if (reasons.length === 0) return 'pass'
  if (!reasons.some(({ blocks, byBase }) => blocks && (byBase || severity === 'error'))) return 'warning'
  if (excuse) return 'excused'
  return accepted ? 'warning' : 'fail'
}

/** Whether the facts so far make it fail. */
export function fails(facts: Facts): boolean {
  return outcomeOf(facts) === 'fail'
}

/** A run with each ratchet's outcome and its own. An error wins over a failure. */
export function decided(run: Run): Result {
  const ratchets = run.ratchets.map((facts) => ({
    ...facts,
    outcome: outcomeOf(facts),
    reasons: reasonsOf(facts),
    shown: findingsToShow(facts),
  }))
  const broken = run.errors.length > 0 || ratchets.some(({ outcome }) => outcome === 'error')
  return { ...run, ratchets, outcome: broken ? 'error' : ratchets.some(fails) ? 'fail' : 'pass' }
}

export type Messages = Partial<Pick<Run, 'errors' | 'warnings' | 'remarks'>>

/** The run with more to say, decided afresh. */
export function withMessages(run: Run, { errors = [], warnings = [], remarks = [] }: Messages): Result {
  return decided({
    ...run,
    errors: [...new Set([...run.errors, ...errors])],
    warnings: [...new Set([...run.warnings, ...warnings])],
    remarks: [...run.remarks, ...remarks],
  })
}

export function failedRun(error: string): Result {
  return withMessages(EMPTY_RUN, { errors: [error] })
}
